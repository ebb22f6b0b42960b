const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { describeInBrowser, openEditor } = require('../support/browser');
const { gevi, serverAt, simulated } = require('../support/flows');
const { sleep, tempFile, until } = require('../support/lifecycle');
const { ofType, pan, siteWith } = require('../support/mapping-flows');
const { startPeer } = require('../support/peer');
const { edited, rule } = require('../support/set-bytes');

const MARKUP = '<img src=x onerror=window.wasHtml=true>';
const TAB = { id: 'tab', type: 'tab', label: 'Flow' };

describeInBrowser('the sidebar', () => {
  it('shows link, monitors, alarms and actions, makes a node of a line, and rests while hidden', async () => {
    const peer = await startPeer();
    const alarm = gevi('alarm', 'alarm', {
      z: 'tab',
      x: 200,
      y: 60,
      name: MARKUP,
      priority: 'critical',
      cameras: 7,
      monitors: 2,
      startOn: 'Fire()',
    });
    const editor = await openEditor({ flows: [TAB, serverAt(peer), alarm] });
    const { page } = editor;
    const lines = () => page.locator('.gevi-line-text:visible').allTextContents();
    const heard = (count) => page.locator('.gevi-link', { hasText: `${count} heard` }).waitFor();
    await editor.sidebar();
    await heard(0);
    peer.push('Fire()', `CustomAction(1,"${MARKUP}")`, 'InputContact(3,true)');
    await page.locator('.gevi-tile.gevi-critical.gevi-active', { hasText: `Camera 7${MARKUP}` }).waitFor();
    await page.click('.gevi-pause');
    peer.push('Unseen()');
    await heard(4);
    assert.equal((await lines()).length, 3);
    await page.locator('.gevi-log input').pressSequentially('input');
    await until(async () => (await lines()).length === 1);

    await page.click('.gevi-line-text:visible');
    await page.mouse.move(600, 400, { steps: 3 });
    await page.mouse.click(600, 400);
    const [{ server, action, filters }] = ofType(await editor.flows(), 'gevi-action-in');
    assert.deepEqual(
      [server, action, filters.map(({ param, value }) => `${param} ${value}`)],
      ['server', 'InputContact', ['Contact 3', 'State true']],
    );

    await peer.stop();
    await page.locator('.gevi-link', { hasText: 'disconnected' }).waitFor();
    await page.evaluate(() => RED.sidebar.show('info'));
    await sleep(700);
    const requests = [];
    page.on('request', (request) => request.url().includes('/gevi/') && requests.push(request));
    await sleep(1500);
    assert.deepEqual([requests, await page.evaluate(() => window.wasHtml), editor.errors], [[], undefined, []]);
  });

  it('imports mappings in one undo step onto existing servers, and exports an edit after showing it', async () => {
    const bytes = siteWith(rule(1, 7, [pan(1, 1)], { caption: MARKUP }), rule(2, 8, [pan(1, 2, 'off')]));
    const editor = await openEditor({
      flows: [TAB, simulated(), simulated({ id: 'core', name: 'core', product: 'gcore' })],
    });
    const { page } = editor;
    const importThem = async () => {
      await page.getByRole('button', { name: 'Import' }).click();
      return until(async () => ofType(await editor.flows(), 'group').length > 0 && editor.flows());
    };
    const before = await editor.flows();
    await editor.sidebar('Mappings');
    await page.setInputFiles('.gevi-sidebar input[type=file]', tempFile('site.set', bytes));
    await page.locator('.gevi-mapping', { hasText: MARKUP }).waitFor();
    await page.locator('.gevi-sidebar .gevi-warning', { hasText: '"off" is disabled' }).waitFor();

    await importThem();
    await page.evaluate(() => RED.actions.invoke('core:undo'));
    assert.deepEqual(await editor.flows(), before);
    const flows = await importThem();
    assert.deepEqual(
      ofType(flows, 'gevi-server')
        .map(({ name }) => name)
        .sort(),
      ['core', 'main', 'off'],
    );
    const [[input], [output]] = [ofType(flows, 'gevi-action-in'), ofType(flows, 'gevi-action-out')];
    assert.deepEqual([input.server, output.server, output.mirror], ['server', 'core', true]);

    await editor.edit(output.id);
    await editor.save();
    await editor.edit(input.id);
    await page.fill('input.gevi-value', '70');
    await editor.save();
    await page.getByRole('button', { name: 'Export' }).click();
    assert.equal(await page.locator('.gevi-export pre').innerText(), '~ MappingRules/1/VideoInput: 7 -> 70');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Download' }).click(),
    ]);
    assert.deepEqual(
      readFileSync(await download.path()),
      edited(bytes, { op: 'set', path: 'MappingRules/1/VideoInput', value: 70 }),
    );
    assert.deepEqual(
      [download.suggestedFilename(), await page.evaluate(() => window.wasHtml), editor.errors],
      ['site.set', undefined, []],
    );
  });
});

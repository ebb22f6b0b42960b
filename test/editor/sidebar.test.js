const assert = require('node:assert/strict');
const { describeInBrowser, openEditor } = require('../support/browser');
const { gevi, serverAt } = require('../support/flows');
const { sleep, until } = require('../support/lifecycle');
const { ofType } = require('../support/mapping-flows');
const { startPeer } = require('../support/peer');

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
});

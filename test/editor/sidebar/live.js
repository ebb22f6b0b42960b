const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { openEditor } = require('../../support/editor');
const { sharedEditor } = require('../../support/shared-editor');
const { gevi, onTab, serverAt } = require('../../support/flows');
const { becomes, sleep, tempFile, until } = require('../../support/lifecycle');
const { ofType } = require('../../support/mapping-flows');
const { answers, startPeer } = require('../../support/peer');

const MARKUP = '<img src=x onerror=window.wasHtml=true>';

describeInBrowser('the sidebar', () => {
  it('shows link, monitors, alarms and actions, makes a node of a line, and rests while hidden', async () => {
    const peer = await startPeer();
    const alarm = gevi('alarm', 'alarm', {
      name: MARKUP,
      priority: 'critical',
      cameras: 7,
      monitors: 2,
      startOn: 'Fire()',
    });
    const editor = await sharedEditor({ flows: onTab(serverAt(peer), alarm) });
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

  it('serves 120 monitors with alarms first and a filter, acknowledges and stops, and logs names', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const rows = Array.from({ length: 120 }, (_, at) => `monitor,${at + 1},Wall ${at + 1}`);
    const inventoryFile = tempFile('site.csv', ['kind,number,name', 'camera,7,Yard', ...rows].join('\n'));
    const alarm = (name, more) => gevi('alarm', `${name}-node`, { name, startOn: 'Fire()', ...more });
    const flows = onTab(
      serverAt(peer, { inventoryFile }),
      alarm('door', { cameras: 7, monitors: 90 }),
      alarm('fire', { priority: 'critical', cameras: 7, monitors: 119, stopActions: 'OpenContact(1)' }),
      alarm('silent', { priority: 'low' }),
    );
    const editor = await sharedEditor({ flows });
    const { page } = editor;
    const tiles = () => page.locator('.gevi-tile > :first-child').allTextContents();
    const firstOnes = async () => (await tiles()).slice(0, 4);
    await editor.sidebar();
    await becomes(async () => (await tiles()).length, 120);
    peer.push('Fire()');
    await becomes(firstOnes, ['Wall 119', 'Wall 90', 'on no monitor', 'Wall 1']);
    await page.locator('.gevi-line-names', { hasText: 'Yard, Wall 119' }).waitFor();
    await page.getByLabel('Acknowledge: fire').press('Enter');
    await becomes(firstOnes, ['Wall 90', 'on no monitor', 'Wall 119', 'Wall 1']);
    await page.getByLabel('Stop: fire').press('Enter');
    await until(() => peer.lines.includes('OpenContact(1)'));
    await page.fill('.gevi-wall-filter', 'yard');
    await becomes(tiles, ['Wall 90']);

    await page.fill('.gevi-wall-filter', '');
    await becomes(async () => (await tiles()).length, 121);
    const pointerOnNext = page.evaluate(
      () =>
        new Promise((resolve) => {
          const look = () =>
            $('[aria-label="Stop: door"]').length === 0 &&
            resolve($('[aria-label="Stop: silent"]').css('pointer-events'));
          new MutationObserver(look).observe($('.gevi-wall')[0], { childList: true });
        }),
    );
    await page.getByLabel('Stop: door').click();
    assert.equal(await pointerOnNext, 'none');
    assert.deepEqual(editor.errors, []);
  });

  it('counts what comes during a pause, shows it afterwards, and marks what it had no room for', async () => {
    const peer = await startPeer();
    const { page, sidebar } = await sharedEditor({ flows: onTab(serverAt(peer), gevi('action-in', 'in')) });
    const lines = () => page.locator('.gevi-line-text:visible, .gevi-gap:visible').allTextContents();
    const waiting = (count) => becomes(() => page.textContent('.gevi-paused'), `Paused. Waiting: ${count}`);
    await sidebar();
    await page.locator('.gevi-link :is(.gevi-connected, .gevi-unproven)').waitFor();
    await page.click('.gevi-pause');
    peer.push('First()', 'Second()');
    await waiting(2);
    assert.deepEqual(await lines(), []);
    await page.click('.gevi-pause');
    assert.deepEqual(await lines(), ['Second()', 'First()']);

    await page.click('.gevi-pause');
    for (let count = 100; count <= 400; count += 100) {
      peer.push(...Array(100).fill('Many()'));
      await waiting(count);
    }
    await page.click('.gevi-pause');
    assert.deepEqual(await lines(), [...Array(299).fill('Many()'), '101 more not shown']);
    await page.locator('.gevi-log input').pressSequentially('door');
    await becomes(lines, ['101 more not shown']);
  });

  it('keeps the focus with an alarm or area that is redrawn, and never gives it to another button', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const alarm = (name, monitors) => gevi('alarm', `${name}-node`, { name, startOn: 'Fire()', cameras: 7, monitors });
    const flows = onTab(serverAt(peer), gevi('area', 'area', { area: 'Hall' }), alarm('a', 1), alarm('b', 2), {
      ...alarm('c', 3),
      area: 'Hall',
    });
    const { page, sidebar } = await sharedEditor({ flows });
    const press = (label) => page.getByLabel(label, { exact: true }).press('Enter');
    const focusIsOn = (selector) => page.locator(`${selector}:focus`).waitFor();
    const answer = () => page.getByRole('dialog').getByLabel('Reason').press('Enter');
    await sidebar();
    await page.locator('.gevi-link :is(.gevi-connected, .gevi-unproven)').waitFor();
    peer.push('Fire()');
    await press('Acknowledge: a');
    await focusIsOn('.gevi-acknowledged:has([aria-label="Stop: a"])');
    await page.keyboard.press('Tab');
    await focusIsOn('[aria-label="Bypass: a"]');
    await press('Acknowledge with a reason: b');
    await answer();
    await focusIsOn('.gevi-acknowledged:has([aria-label="Stop: b"])');
    await press('Stop: c');
    await focusIsOn('.gevi-wall');
    await press('Disarm: Hall');
    await answer();
    await focusIsOn('.gevi-area.gevi-disarmed');
    await press('Arm: Hall');
    await focusIsOn('.gevi-area.gevi-armed');
  });

  it('keeps the chosen server over a reload, and shows no state while Node-RED is silent or down', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const flows = onTab(
      { ...serverAt(peer), id: 'first', name: 'first', transport: 'simulator' },
      serverAt(peer),
      gevi('area', 'area', { area: 'Hall' }),
      gevi('alarm', 'alarm', { startOn: 'Fire()', cameras: 7, monitors: 2 }),
    );
    const { page, sidebar, nodeRed } = await openEditor({ flows });
    const choice = page.locator('.gevi-sidebar .red-ui-sidebar-header select');
    await sidebar();
    await choice.selectOption('server');
    await page.reload();
    await page.waitForSelector('.red-ui-palette-node[data-palette-type="gevi-ptz"]', { state: 'attached' });
    await page.waitForSelector('#red-ui-loading-progress', { state: 'hidden' });
    await sidebar();
    assert.equal(await choice.inputValue(), 'server');

    const showsNothing = async (reason) => {
      await becomes(() => page.textContent('.gevi-link'), `state unknown${reason}`, 20_000);
      assert.equal(await page.locator(':is(.gevi-monitors, .gevi-guard, .gevi-journal):visible').count(), 0);
    };
    peer.push('Fire()');
    for (const [answer, reason] of [
      [() => {}, 'Node-RED did not answer.'],
      [(route) => route.fulfill({ status: 401 }), 'Your login has ended. Log in again.'],
    ]) {
      await page.locator('.gevi-tile.gevi-active').waitFor();
      await page.route('**/live', answer);
      await showsNothing(reason);
      await page.unroute('**/live');
    }
    await page.locator('.gevi-tile.gevi-active').waitFor();
    nodeRed.run.child.kill('SIGKILL');
    await showsNothing('Node-RED did not answer.');
    assert.match(await page.locator('.gevi-line').first().textContent(), /actions may be missing/);
  });
});

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const example = require('../../examples/Operator panel.json');
const { describeInBrowser } = require('../support/browser');
const { becomes, keptForFile, tempFile, until } = require('../support/lifecycle');
const { startNodeRed } = require('../support/node-red');
const { folderWithDashboard, openPanel } = require('../support/operator-panel');
const { answers, startPeer } = require('../support/peer');
const { startProxy } = require('../support/proxy');

const MARKUP = '<img src=x> {{ 1 + 1 }}';
const LONG_NAME = 'Tiefgarageneinfahrtsüberwachungskamera Nordwest';
const INVENTORY = `type,number,name,ptz,camera,instruction
camera,1,Gate,no,,
camera,2,${MARKUP},no,,
camera,3,Dome,yes,,
camera,4,${LONG_NAME},yes,,
camera,7,Side door,no,,
monitor,1,Desk,,,
monitor,3,Wall left,,,
contact,1,Front,,7,
contact,2,Back,,7,
contact,9,${MARKUP},,2,${MARKUP}`;
const DOORS = example.find(({ name }) => name === 'Doors').id;
const PHONE = { viewport: { width: 360, height: 640 } };

const ORDERS = {
  start: { command: 'start' },
  stop: { command: 'stop' },
  bypass: { command: 'bypass', id: `${DOORS}#2`, reason: MARKUP },
  unbypass: { command: 'unbypass', id: `${DOORS}#2` },
};

const injecting = (id, payload) => ({
  ...{ id, type: 'inject', z: 'other', x: 0, y: 0, wires: [['bare']] },
  props: [{ p: 'payload', v: JSON.stringify(payload), vt: 'json' }],
});
const named = (name) => example.find((node) => node.name === name);
const portOf = ({ url }) => Number(new URL(url).port);

/** The example on a scripted server, with a further alarm node on another tab. The phone's network can fail. */
async function startSite(onConnect = (socket) => socket.write('InputContact(99,false)\r\n')) {
  const peer = await startPeer({ answer: answers.acceptAndPush, onConnect });
  const server = {
    ...named('simulator'),
    ...{ transport: 'telnet', host: '127.0.0.1', port: peer.port, inventoryFile: tempFile('site.csv', INVENTORY) },
  };
  const changed = [server, { ...named('Warehouse'), exitDelay: '' }];
  const flows = [
    ...example.map((node) => changed.find(({ id }) => id === node.id) ?? node),
    { id: 'other', type: 'tab' },
    { id: 'fire', type: 'gevi-alarm', z: 'other', x: 0, y: 0, server: server.id, contacts: '9', priority: 'critical' },
    { id: 'bare', type: 'gevi-alarm', z: 'other', x: 0, y: 0, server: server.id, cameras: '1', monitors: '1' },
    ...Object.entries(ORDERS).map(([id, payload]) => injecting(id, payload)),
  ];
  const nodeRed = await startNodeRed({ flows, folder: folderWithDashboard() });
  const network = await startProxy(portOf(nodeRed));
  const [desk, phone] = [await openPanel(portOf(nodeRed)), await openPanel(network.port, PHONE)];
  return { peer, flows, nodeRed, network, desk, phone };
}

describeInBrowser('the operator panel on the real dashboard', () => {
  it('runs on the simulator as it is, with the picture and the instruction of an alarm', async () => {
    const nodeRed = await startNodeRed({ flows: example, folder: folderWithDashboard() });
    const { page, alarm, area, button, onDesk, problems } = await openPanel(portOf(nodeRed));
    await page.getByText('No alarm').waitFor();
    await button('Gate').click();
    await becomes(onDesk, 'Gate');
    await nodeRed.post(`inject/${named('door opens').id}`);
    const door = alarm('Side door contact');
    await door.getByText(named('Doors').instruction).waitFor();
    await until(() => door.locator('img').evaluate((image) => image.naturalWidth > 0));
    const [first, shownAt] = [await door.locator('img').getAttribute('src'), Date.now()];
    // The simulator writes the second into its pictures.
    await until(() => Date.now() > shownAt + 1000);
    for (const name of ['door closes', 'door opens']) await nodeRed.post(`inject/${named(name).id}`);
    await door.getByText('Triggered again 1×').waitFor();
    assert.ok((await door.locator('img').getAttribute('src')) !== first);
    await button('Disarm').click();
    await becomes(area, ['disarmed']);
    await button('Arm').click();
    await page.getByText('leave by').waitFor();
    assert.deepEqual(problems, []);
    assert.doesNotMatch(nodeRed.run.stdout, /\[error\]|missing types|\[warn\] \[gevi/);
  });

  it('is not calm or green before the server has said anything', async () => {
    const { peer, desk } = await startSite(() => {});
    await desk.says('the video server has not answered yet');
    await becomes(desk.area, ['armed']);
    assert.equal(await desk.page.locator('.calm, .badge.armed').count(), 0);
    peer.push('InputContact(99,false)');
    await becomes(() => desk.page.locator('.calm, .badge.armed').count(), 2);
  });

  describe('with two operators', () => {
    const kept = keptForFile();
    let site, peer, desk, phone;
    const both = (check) => Promise.all([desk, phone].map(check));
    const gets = (start) => until(() => peer.lines.some((line) => line.startsWith(start)));
    const open = (...contacts) => peer.push(...contacts.map((contact) => `InputContact(${contact},true)`));
    const close = (...contacts) => peer.push(...contacts.map((contact) => `InputContact(${contact},false)`));
    const acknowledge = ({ button, alarm }, name) => button('Acknowledge', alarm(name)).click();

    const errorOn = ({ errors }) => until(async () => (await errors())[0]);
    /** However slow the test is, the click is not late. */
    const clickInTime = (button) =>
      button.evaluate((element) => {
        window.site.expires += 60_000;
        element.click();
      });
    const remarks = () =>
      readdirSync(site.nodeRed.folder, { recursive: true })
        .filter((file) => file.endsWith('.jsonl'))
        .flatMap((file) => readFileSync(join(site.nodeRed.folder, file), 'utf8').match(/.*"remarked".*\n/g) ?? [])
        .map((line) => JSON.parse(line).reason);

    beforeEach(async function () {
      this.timeout(90_000);
      site = (await kept.take(() => startSite())).it;
      ({ peer, desk, phone } = site);
      await both(({ page }) => page.getByText('No alarm').waitFor());
      await both(({ page }) => page.evaluate(() => (window.site.errors = {})));
      peer.lines.length = 0;
    });

    afterEach(async function () {
      const problems = [...desk.problems, ...phone.problems];
      if (this.currentTest.state !== 'passed') await kept.discard();
      assert.deepEqual(problems, []);
    });

    it('shows the alarms of every node to both, as text, and after two acknowledges and a reload', async () => {
      open(1, 9);
      await both(({ alarms }) => becomes(alarms, [MARKUP, 'Front']));
      await desk.alarm('Front').getByText('No picture.').waitFor();
      assert.equal(await desk.alarm(MARKUP).locator('.instruction').textContent(), MARKUP);
      await phone.alarm(MARKUP).getByLabel('Reason').fill(MARKUP);
      site.network.mute(true);
      await phone.page.keyboard.press('Enter');
      await desk.alarm(MARKUP).getByLabel('Reason').fill(`${MARKUP}!`);
      await acknowledge(desk, MARKUP);
      await desk.alarm(MARKUP).getByText(`: ${MARKUP}!`).waitFor();
      site.network.mute(false);
      await phone.alarm(MARKUP).getByText(`Remark sent: ${MARKUP}`).waitFor();
      await phone.page.reload();
      await becomes(phone.alarms, ['Front', MARKUP]);
      await phone.alarm(MARKUP).getByText(`: ${MARKUP}!`).waitFor();
      assert.equal(await phone.page.evaluate(() => window.wasCalm), false);
      assert.equal(await phone.page.locator('img[src=x]').count(), 0);
      close(1, 9);
      await acknowledge(phone, 'Front');
    });

    it('lets a second tap neither hit the alarm that moves up, nor undo a disarming', async () => {
      const { page, alarms, alarm, button, middleOf } = desk;
      open(1, 2);
      close(1, 2);
      await becomes(() => page.getByText('Its cause has ended.').count(), 2);
      const [first, second] = await alarms();
      const place = await middleOf(button('Acknowledge', alarm(first)));
      // Taps again at the moment when the first alarm has gone.
      await page.evaluate(({ x, y }) => {
        const observer = new MutationObserver(() => {
          if (document.querySelectorAll('article').length > 1) return;
          observer.disconnect();
          document.elementFromPoint(x, y).click();
        });
        observer.observe(document.body, { childList: true, subtree: true });
      }, place);
      await page.mouse.click(place.x, place.y);
      await becomes(alarms, [second]);
      await button('Disarm').dblclick();
      await both(({ area }) => becomes(area, ['disarmed']));
      assert.deepEqual(await alarms(), [second]);
      await acknowledge(desk, second);
      await button('Arm').dblclick();
      await both(({ area }) => becomes(area, ['armed']));
    });

    it('shows a refused switch as an error to the one who asked, and a camera that is not listed', async () => {
      await desk.button('Gate').click();
      await both(({ onDesk }) => becomes(onDesk, 'Gate'));
      peer.answer = (line) => `3;${line}\r\n`;
      await phone.button('Dome').click();
      assert.match(await until(async () => (await phone.errors())[0]), /refused CrossSwitch\(3,1,0\)/);
      peer.answer = answers.acceptAndPush;
      assert.deepEqual([await both(({ onDesk }) => onDesk()), await desk.errors()], [['Gate', 'Gate'], []]);
      await phone.button('Dismiss').click();
      await becomes(phone.errors, []);
      peer.push('CrossSwitch(55,1,0)');
      await both(({ onDesk }) => becomes(onDesk, 'Camera 55'));
      assert.equal(await desk.page.locator('.cameras [aria-pressed=true]').count(), 0);
    });

    it('fits a phone, with the alarm first and the link in sight', async () => {
      const { page, button, alarm, onDesk } = phone;
      await button(LONG_NAME).click();
      await becomes(onDesk, LONG_NAME);
      open(1);
      await page.getByRole('link', { name: '1 to acknowledge' }).click();
      const { y, height } = await button('Acknowledge', alarm('Front')).boundingBox();
      assert.ok(y > 0 && y + height < PHONE.viewport.height);
      await button('Stop').scrollIntoViewIfNeeded();
      assert.equal((await page.locator('.panel-bar').boundingBox()).y, 0);
      const tooWide = await page
        .locator('html, .panel, .panel button, article')
        .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className));
      assert.deepEqual(tooWide, []);
      close(1);
      await acknowledge(phone, 'Front');
    });

    it('steers by keyboard, mouse and finger, and stops on each kind of letting go', async () => {
      const { page, button, middleOf, touch } = phone;
      const cameras = page.getByLabel('Camera to steer');
      assert.deepEqual(await cameras.locator('option').allInnerTexts(), ['Choose…', 'Dome', LONG_NAME]);
      await cameras.focus();
      for (const key of ['ArrowDown', 'Tab', 'Tab']) await page.keyboard.press(key);
      const moves = async (press, release) => {
        peer.lines.length = 0;
        await press();
        await gets('PanLeft(3,');
        await release();
        await gets('PanStop(3)');
      };
      const { keyboard, mouse } = page;
      await moves(
        () => keyboard.down('Space'),
        () => keyboard.up('Space'),
      );
      // The page's stop covers the zoom too. A move that merely runs out does not.
      await gets('ZoomStop(3)');
      await moves(
        () => keyboard.down('Enter'),
        () => keyboard.press('Tab'),
      );
      await keyboard.up('Enter');
      const { x, y } = await middleOf(button('Left'));
      await moves(
        () => mouse.down(),
        () => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange'))),
      );
      await mouse.up();
      await moves(
        () => mouse.down(),
        () => mouse.up(),
      );
      await moves(
        () => touch('touchStart', { x, y }),
        () => touch('touchMove', { x, y: y - 70 }),
      );
      await touch('touchEnd');
    });

    it('stops the camera, draws no click and says so, while the network holds everything back', async () => {
      const { page, button, says, onDesk, area } = phone;
      peer.push('CrossSwitch(1,1,0)');
      await becomes(onDesk, 'Gate');
      await page.getByLabel('Camera to steer').selectOption('Dome');
      await button('Left').focus();
      await page.keyboard.down('Space');
      await gets('PanLeft(3,');
      site.network.mute(true);
      await gets('PanStop(3)');
      await page.keyboard.up('Space');
      await button('Dome').dispatchEvent('click');
      assert.match(await onDesk(), /Gate$/);
      await says('Not current: no answer from Node-RED');
      assert.deepEqual([await onDesk(), await area()], ['last known: Gate', ['not known']]);
      assert.equal(await page.getByText('No alarm').count(), 0);
      assert.ok(await button('Disarm').isDisabled());
      site.network.mute(false);
      await says('Connected');
    });

    it('refuses the acknowledgement of an earlier run', async () => {
      open(9);
      await phone.alarm(MARKUP).getByLabel('Reason').fill('cleaner');
      site.network.mute(true);
      await clickInTime(phone.button('Acknowledge'));
      close(9);
      await becomes(desk.alarms, []);
      open(9);
      await becomes(desk.alarms, [MARKUP]);
      site.network.mute(false);
      assert.match(await until(async () => (await phone.errors())[0]), /^[\d:\sAPM]+That alarm has ended and started/);
      assert.equal(await desk.page.getByText('Acknowledged at').count(), 0);
      await phone.button('Dismiss').click();
      close(9);
      await phone.button('Discard').click();
      await becomes(phone.alarms, []);
    });

    it('shows each repeat of a latched alarm, and refuses a click that has not seen it', async () => {
      open(1);
      close(1);
      await phone.alarm('Front').getByText('Its cause has ended.').waitFor();
      await phone.reason('Front').fill('wind');
      site.network.mute(true);
      await clickInTime(phone.button('Acknowledge'));
      for (const step of [open, close, open, close]) step(1);
      await desk
        .alarm('Front')
        .getByText(/Triggered again 2×, last at \d/)
        .waitFor();
      site.network.mute(false);
      assert.match(await errorOn(phone), /triggered again/);
      await phone.button('Dismiss').click();
      assert.deepEqual([await desk.alarms(), await phone.reason('Front').inputValue()], [['Front'], 'wind']);
      // Presses Enter at the moment when the next repeat shows.
      await phone.page.evaluate(() => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector('.again').textContent.includes('3×')) return;
          observer.disconnect();
          document.querySelector('article form').requestSubmit();
        });
        observer.observe(document.body, { childList: true, characterData: true, subtree: true });
      });
      open(1);
      await phone.alarm('Front').getByText('3×').waitFor();
      await phone.reason('Front').fill('seen');
      await acknowledge(phone, 'Front');
      await desk
        .alarm('Front')
        .getByText(/Acknowledged at .*: seen/)
        .waitFor();
      close(1);
      await both(({ alarms }) => becomes(alarms, []));
    });

    for (const hasEnded of [false, true])
      it(`keeps a text and its focus when the other acknowledges${hasEnded ? ' and so ends it' : ''}`, async () => {
        open(2);
        await becomes(desk.alarms, ['Back']);
        open(1);
        if (hasEnded) close(1);
        await phone.reason('Front').pressSequentially('ended: ');
        await acknowledge(desk, 'Front');
        await becomes(phone.alarms, ['Back', 'Front']);
        await phone.page.keyboard.type(`${hasEnded}\n`);
        await phone.alarm('Front').getByText(`Remark sent: ended: ${hasEnded}`).waitFor();
        await until(() => remarks().includes(`ended: ${hasEnded}`));
        close(1, 2);
        await acknowledge(desk, 'Back');
        await becomes(phone.alarms, []);
      });

    it('keeps the chosen monitor, the steered camera and a text through a deploy and a reload', async () => {
      const { page, button, reason, redrawnBy } = phone;
      await page.getByRole('button', { name: 'Wall left' }).click();
      await page.getByLabel('Camera to steer').selectOption('Dome');
      open(9);
      await reason(MARKUP).fill('half');
      await redrawnBy(() => site.nodeRed.deploy(site.flows));
      await page.keyboard.type(' typed');
      await page.reload();
      assert.equal(await reason(MARKUP).inputValue(), 'half typed');
      await becomes(() => page.getByLabel('Camera to steer').inputValue(), '3');
      await button('Gate').click();
      await gets('CrossSwitch(1,3,0)');
      await acknowledge(phone, MARKUP);
      await becomes(() => reason(MARKUP).count(), 0);
      close(9);
      await page.getByRole('button', { name: 'Desk' }).click();
      await page.evaluate(() => sessionStorage.clear());
      await page.reload();
    });

    it('shows a bypassed door, and its area not as fully armed', async () => {
      await site.nodeRed.post('inject/bypass');
      await both(({ area }) => becomes(area, ['armed, 1 bypassed']));
      const text = await desk.page.locator('.bypass').innerText();
      assert.ok(text.startsWith('Back (Doors) in Warehouse is bypassed until') && text.endsWith(MARKUP), text);
      assert.equal(await desk.page.locator('.badge.armed').count(), 0);
      await site.nodeRed.post('inject/unbypass');
      await becomes(desk.area, ['armed']);
    });

    it('refuses a disarming that a newer arming has overtaken', async () => {
      site.network.mute(true);
      await clickInTime(phone.button('Disarm'));
      await desk.button('Disarm').click();
      await becomes(desk.area, ['disarmed']);
      await desk.button('Arm').click();
      await becomes(desk.area, ['armed']);
      site.network.mute(false);
      assert.match(await errorOn(phone), /"Warehouse" has changed meanwhile/);
      assert.deepEqual(await desk.area(), ['armed']);
      await phone.button('Dismiss').click();
    });

    it('shows no id for an alarm without a name', async () => {
      await site.nodeRed.post('inject/start');
      await desk.alarm('Unnamed alarm').waitFor();
      await desk.page.locator('.monitors .badge').waitFor();
      assert.equal(await desk.page.locator('[title=bare], [aria-label=bare], :text("bare")').count(), 0);
      await site.nodeRed.post('inject/stop');
    });

    it('refuses late taps in sight, and lets a late stop through', async () => {
      const { page, button, says } = phone;
      await page.getByLabel('Camera to steer').selectOption('Dome');
      site.network.mute(true);
      for (const name of ['Disarm', 'Gate', 'Left']) await button(name).press('Enter');
      await says('Not current: no answer from Node-RED');
      // An answer that was under way may have renewed the page once more.
      const newest = await page.evaluate(() => window.site.alarms.gevi.time);
      await until(() => Date.now() > newest + 6000);
      site.network.mute(false);
      await gets('PanStop(3)');
      await says('Connected');
      assert.match((await phone.errors()).join(), /too late/);
      assert.deepEqual(
        [await desk.area(), peer.lines.filter((line) => /^(PanLeft|Cross)/.test(line))],
        [['armed'], []],
      );
      await button('Dismiss').click();
    });

    it('locks only the buttons that have moved, while a contact chatters', async () => {
      const locked = () =>
        desk.page
          .locator('[aria-label=Front] form button, .areas button')
          .evaluateAll((all) => all.filter((each) => getComputedStyle(each).pointerEvents === 'none').length);
      const { nodeRed, flows } = site;
      await nodeRed.deploy(flows.map((node) => (node.id === 'fire' ? { ...node, priority: 'low' } : node)));
      open(1, 9);
      await becomes(desk.alarms, ['Front', MARKUP]);
      await becomes(locked, 0);
      close(9);
      await becomes(desk.alarms, ['Front']);
      assert.equal(await locked(), 0);
      await acknowledge(desk, 'Front');
      close(1);
      await nodeRed.deploy(flows);
    });

    it('warns for as long as an alarm or area node cannot work, also after a reload', async () => {
      const { nodeRed, flows } = site;
      for (const [id, change, cause] of [
        [named('Doors').id, { contacts: '${NO_DOORS}' }, /Doors.*NO_DOORS/],
        ['fire', { contacts: 'Frnt' }, /Frnt/],
        [named('Warehouse').id, { keySwitch: 'Kei' }, /Warehouse.*Kei/],
      ]) {
        await nodeRed.deploy(flows.map((node) => (node.id === id ? { ...node, ...change } : node)));
        await desk.page.locator('.alarms .warning', { hasText: cause }).waitFor();
        assert.equal(await desk.page.locator('.calm, .badge.armed').count(), 0);
      }
      await phone.page.reload();
      await phone.says('Alarms may be missed');
      assert.equal(await phone.page.evaluate(() => window.wasCalm), false);
      await nodeRed.deploy(flows);
      await both(({ says }) => says('Connected'));
    });

    it('shows no green for an area that guards nothing or has no area node, and drops one that is gone', async () => {
      const { nodeRed, flows } = site;
      const moved = flows.map((node) => (node.id === DOORS ? { ...node, area: 'Yard' } : node));
      const area = (name) => desk.page.getByRole('group', { name, exact: true });
      await desk.redrawnBy(() => nodeRed.deploy(moved));
      await area('Warehouse').getByText('it guards nothing').waitFor();
      await area('Yard').getByText('No area node defines it').waitFor();
      await becomes(() => desk.page.locator('.areas .badge.warning').count(), 2);
      await desk.redrawnBy(() => nodeRed.deploy(flows));
      await becomes(desk.area, ['armed']);
      await desk.page.locator('.badge.armed').waitFor();
      assert.equal(await desk.page.locator('.areas small').count(), 0);
    });

    it('tells two alarms of one door apart', async () => {
      const { nodeRed, flows } = site;
      const held = { name: MARKUP, contacts: '1' };
      await desk.redrawnBy(() =>
        nodeRed.deploy(flows.map((node) => (node.id === 'fire' ? { ...node, ...held } : node))),
      );
      open(1);
      await becomes(() => desk.alarm('Front').locator('.origin').allTextContents(), [MARKUP, 'Doors · Warehouse']);
      close(1);
      await becomes(desk.alarms, ['Front']);
      await acknowledge(desk, 'Front');
      await becomes(desk.alarms, []);
      await desk.redrawnBy(() => nodeRed.deploy(flows));
    });

    it('says when a command is no longer owed', async () => {
      const { page, button, errors } = desk;
      await page.getByLabel('Camera to steer').selectOption('Dome');
      await button('Left').focus();
      await page.keyboard.down('Space');
      await gets('PanLeft(3,');
      await peer.stop();
      const error = page.locator('.panel-errors p', { hasText: 'PanStop(3) is owed' }).first();
      await error.waitFor();
      await page.keyboard.up('Space');
      // The answer about what is owed comes before the second one about the link.
      const asked = await page.evaluate(() => Date.now());
      await page.waitForFunction((time) => window.site.link.asked > time + 2000, asked);
      assert.doesNotMatch((await errors()).join(), /No longer owed/);
      await peer.start();
      await gets('PanStop(3)');
      await error.getByText('No longer owed').waitFor();
    });

    it('says that the server is lost, and still takes an acknowledge', async () => {
      peer.push('CrossSwitch(1,1,0)');
      open(9);
      await becomes(desk.alarms, [MARKUP]);
      await peer.stop();
      await both(({ says }) => says('Not current: no link to the video server'));
      await acknowledge(desk, MARKUP);
      await phone.alarm(MARKUP).getByText('Acknowledged at').waitFor();
      assert.ok(await desk.button('Gate').isDisabled());
      await peer.start();
      await both(({ says }) => says('Connected'));
      await becomes(desk.onDesk, 'last known: Gate');
      close(9);
      await becomes(desk.alarms, []);
      await peer.stop();
      await desk.says('Not current: no link to the video server');
      assert.equal(await desk.page.getByText('No alarm').count(), 0);
      await peer.start();
    });

    it('says that it is not current when the dashboard takes its templates away, as in a slow stop', async () => {
      const { nodeRed, flows } = site;
      await nodeRed.deploy(flows.filter(({ type }) => !['ui-template', 'ui-group'].includes(type)));
      await desk.page.locator('.panel.alarms').waitFor({ state: 'detached' });
      await desk.says('Not current: no answer from Node-RED');
      await nodeRed.deploy(flows);
      await desk.says('Connected');
      assert.equal(await desk.page.locator('.panel-bar').count(), 1);
    });

    it('keeps an alarm in sight through a deploy and a restart', async () => {
      const { nodeRed, flows, network } = site;
      open(1);
      await becomes(phone.alarms, ['Front']);
      await phone.page.evaluate(() => (window.wasCalm = false));
      await phone.redrawnBy(() => nodeRed.deploy(flows));
      open(2);
      await becomes(phone.alarms, ['Back', 'Front']);
      // A slow stop would take the alarms off the phone too.
      await network.cut();
      await nodeRed.run.stop();
      await both(({ says }) => says('Not current: no answer from Node-RED'));
      assert.ok(await phone.button('Acknowledge', phone.alarm('Front')).isDisabled());
      const port = portOf(await startNodeRed({ flows, folder: nodeRed.folder }));
      // Just after its start the dashboard redraws its pages once more, which can swallow a click.
      await (await openPanel(port)).says('Connected');
      network.aim(port);
      await network.restore();
      await phone.says('Connected');
      await acknowledge(phone, 'Front');
      await phone.alarm('Front').getByText('Acknowledged at').waitFor();
      assert.equal(await phone.page.evaluate(() => window.wasCalm), false);
      await kept.discard();
    });
  });
});

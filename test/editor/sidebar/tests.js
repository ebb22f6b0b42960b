const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { describeInBrowser } = require('../../support/browser');
const { gevi, onTab, serverAt } = require('../../support/flows');
const { until } = require('../../support/lifecycle');
const { answers, startPeer } = require('../../support/peer');
const { SAMPLE_PATH } = require('../../support/set-bytes');
const { sharedEditor } = require('../../support/shared-editor');
const { csvOf } = require('../../testing/support/run');

const MARKUP = '<img src=x onerror=window.wasHtml=true>';
const RUN_MS = 120_000;

const doorFlows = (peer) =>
  onTab(
    serverAt(peer, { name: 'Site' }),
    gevi('action-in', 'door', { action: 'InputContact', filters: [] }, 'switch'),
    gevi('crossswitch', 'switch', { name: 'Show the door', command: 'switch', camera: '7', monitor: '2' }),
  );

function panelOf({ page }) {
  const status = page.locator('.gevi-test-status');
  return {
    choose: (buffer, name = 'plan.csv') => page.setInputFiles('.gevi-plan-file', { name, mimeType: '', buffer }),
    async verdict() {
      await status.locator('.gevi-note').waitFor({ timeout: RUN_MS });
      return status.textContent();
    },
    async download(label) {
      const [file] = await Promise.all([page.waitForEvent('download'), page.getByText(label).click()]);
      return readFileSync(await file.path());
    },
  };
}

describeInBrowser('the Tests panel', function () {
  it('runs a plan on undeployed flows, links a failure to its node, and gives the protocol', async function () {
    this.timeout(3 * RUN_MS);
    const peer = await startPeer();
    const editor = await sharedEditor({ flows: doorFlows(peer) });
    const [{ page }, panel] = [editor, panelOf(editor)];
    const setCamera = (camera) =>
      page.evaluate((value) => {
        Object.assign(RED.nodes.node('switch'), { camera: value, changed: true });
        RED.nodes.dirty(true);
      }, camera);
    await editor.sidebar('Tests');
    await panel.choose(Buffer.from(csvOf({ Typo: ['expcet'] })));
    assert.match(await panel.verdict(), /no result/);
    assert.match(await page.textContent('.gevi-tests'), /Row 2.*expcet/);

    await setCamera('8');
    await panel.choose(Buffer.from(csvOf({ [MARKUP]: ['hear||InputContact(1,true)', 'expect||CrossSwitch(7,2)'] })));
    assert.match(await panel.verdict(), /^Not passed: 1 of 1/);
    assert.match(await page.textContent('.gevi-failure'), /Row 3.*CrossSwitch\(8,2/);
    await page.getByText('What happened').click();
    await page.locator('.gevi-happening.gevi-failed', { hasText: 'Row 3' }).waitFor();
    await page.locator('.gevi-failure button', { hasText: 'Show the door' }).press('Enter');
    await page.waitForFunction(() => RED.nodes.node('switch').highlighted);
    assert.match(String(await panel.download('JUnit')), /<failure/);

    await setCamera('7');
    await page.locator('.gevi-outdated').waitFor();
    await page.click('.gevi-run-plan');
    assert.match(await panel.verdict(), /^Passed/);
    assert.equal(await page.isVisible('.gevi-outdated'), false);
    const protocol = String(await panel.download('Protocol in German'));
    assert.match(protocol, /Prüfprotokoll/);
    assert.deepEqual([peer.lines, await page.evaluate(() => window.wasHtml)], [[], undefined]);

    await editor.nodeRed.untilStarted(() =>
      page.evaluate(() => {
        const data = JSON.stringify({ flows: RED.nodes.createCompleteNodeSet() });
        RED.nodes.version(null);
        return $.ajax({ url: 'flows', method: 'POST', contentType: 'application/json', data });
      }),
    );
    const saved = readFileSync(join(editor.nodeRed.folder, 'flows.json'));
    assert.ok(protocol.includes(createHash('sha256').update(saved).digest('hex')));
  });

  it('shows a remark at its test, without a click', async function () {
    this.timeout(2 * RUN_MS);
    const unrun = { id: 'lookup', type: 'function', name: 'Lookup', libs: [{ var: 'os', module: 'os' }], wires: [] };
    const editor = await sharedEditor({ flows: doorFlows(await startPeer()) });
    const panel = panelOf(editor);
    await editor.page.evaluate((node) => {
      const door = RED.nodes.node('door');
      const [added] = RED.nodes.import([{ ...node, z: door.z, x: 300, y: 300 }]).nodes;
      RED.nodes.addLink({ source: door, sourcePort: 0, target: added });
    }, unrun);
    await editor.sidebar('Tests');
    await panel.choose(Buffer.from(csvOf({ Door: ['hear||InputContact(1,true)', 'expect no||CloseContact'] })));
    assert.match(await panel.verdict(), /^Passed.*1 has a remark/);
    assert.match(await editor.page.locator('.gevi-test:visible').innerText(), /Door.*Row 3.*stand-in for "Lookup"/s);
  });

  it('shows progress, refuses a second run meanwhile, and cancels', async function () {
    this.timeout(2 * RUN_MS);
    const ticking = { id: 'tick', type: 'inject', repeat: '100', props: [], wires: [[]] };
    const editor = await sharedEditor({ flows: [...doorFlows(await startPeer()), ...onTab(ticking).slice(1)] });
    const [{ page }, panel] = [editor, panelOf(editor)];
    const years = Array.from({ length: 200 }, (_, at) => [`Year ${at}`, ['wait||365 d', 'expect nothing else']]);
    const plan = csvOf({ Quick: ['hear||InputContact(1,true)', 'shows|2|9'], ...Object.fromEntries(years) });
    await editor.sidebar('Tests');
    await page.setInputFiles('.gevi-setup-file', SAMPLE_PATH);
    await panel.choose(Buffer.from(plan));
    await page.locator('.gevi-test-status', { hasText: /of 201 run, 1 failed/ }).waitFor({ timeout: RUN_MS });
    const second = await page.evaluate((text) => {
      const data = `${JSON.stringify({ flows: [], plan: { name: 'a.csv', size: text.length } })}\n${text}`;
      const request = $.ajax({
        url: 'gevi/tests/start',
        method: 'POST',
        contentType: 'application/octet-stream',
        data,
      });
      return request.catch(({ responseJSON }) => responseJSON);
    }, plan);
    assert.equal(second.key, 'editor.planIsRunning');
    await page.locator('.gevi-run-plan', { hasText: 'Cancel' }).click();
    assert.match(await panel.verdict(), /cancelled/);
    assert.equal(await page.getByText('Protocol in English').count(), 0);
  });

  it('passes a test that was saved from a stretch of the live log', async function () {
    this.timeout(2 * RUN_MS);
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const editor = await sharedEditor({ flows: doorFlows(peer) });
    const [{ page }, panel] = [editor, panelOf(editor)];
    await editor.sidebar('Live');
    await page.locator('.gevi-link', { hasText: '0 heard' }).waitFor();
    peer.push('Earlier()', 'SiteOwnAction(4)', 'InputContact(1,true)');
    await until(async () => (await page.locator('.gevi-line-text').count()) === 4);
    await page.click('.gevi-log-to-test');
    await page.getByLabel('Name of the test').fill('The door');
    await page.locator('.gevi-save-test .gevi-field select').first().selectOption('1');
    const plan = await panel.download('Save as CSV');
    assert.match(
      String(plan),
      /The door.at.*hear unlisted.Site.SiteOwnAction.*hear.Site.*expect.Site."?CrossSwitch\(7,2/s,
    );
    assert.doesNotMatch(String(plan), /Earlier/);
    await editor.sidebar('Tests');
    await panel.choose(plan);
    assert.match(await panel.verdict(), /^Passed/);
    assert.deepEqual(editor.errors, []);
  });
});

const assert = require('node:assert/strict');
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('../../support/shared-editor');
const { onTab, simulated } = require('../../support/flows');
const { startPeer } = require('../../support/peer');
const { until } = require('../../support/lifecycle');

const RELEASED = join(__dirname, '../../fixtures/released/0.2/killed/gevi-state/server-server-41af3f4cb8e5e3f6.json');

describeInBrowser('held records in the sidebar', () => {
  it('are named, and delivered or discarded by keyboard after a question', async () => {
    const [wanted, unwanted] = [await startPeer(), await startPeer()];
    const editor = await sharedEditor({ flows: onTab(simulated()) });
    const { page, nodeRed } = editor;
    mkdirSync(join(nodeRed.folder, 'gevi-state'), { recursive: true });
    for (const { port } of [wanted, unwanted])
      writeFileSync(
        join(nodeRed.folder, `gevi-state/server-gone${port}-0123456789abcdef.json`),
        readFileSync(RELEASED, 'utf8').replaceAll('47707', port).replaceAll('Fire', '<b>Fire</b>'),
      );
    const deployAgain = async () => {
      RED.nodes.version(null);
      await $.ajax({ url: 'flows', method: 'POST', headers: { 'Node-RED-Deployment-Type': 'reload' } });
    };
    await nodeRed.untilStarted(() => page.evaluate(deployAgain));
    await editor.sidebar();
    const cardOf = ({ port }) => page.locator('.gevi-record', { hasText: `127.0.0.1:${port}` });
    assert.match(await cardOf(wanted).textContent(), /alarm "<b>Fire<\/b>", OpenContact\(3\).*an earlier release/);

    const decide = async (peer, label, ...keys) => {
      await cardOf(peer).getByRole('button', { name: label }).focus();
      for (const key of ['Enter', ...keys]) await page.keyboard.press(key);
    };
    await decide(unwanted, 'Deliver…', 'Enter');
    await decide(unwanted, 'Discard…', 'Tab', 'Enter');
    await cardOf(unwanted).waitFor({ state: 'detached' });
    assert.equal(wanted.connections, 0);
    await decide(wanted, 'Deliver…', 'Tab', 'Enter');
    await cardOf(wanted).waitFor({ state: 'detached' });
    await until(() => ['OpenContact(1)', 'OpenContact(3)'].every((line) => wanted.lines.includes(line)));
    assert.equal(unwanted.connections, 0);
  });
});

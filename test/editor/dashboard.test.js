const assert = require('node:assert/strict');
const { mkdirSync, symlinkSync } = require('node:fs');
const { dirname, join } = require('node:path');
const flows = require('../../examples/Operator panel.json');
const { describeInBrowser, openPage } = require('../support/browser');
const { becomes } = require('../support/lifecycle');
const { startNodeRed, userFolder, watchEditor } = require('../support/node-red');
const { ROOT } = require('../support/paths');

const DASHBOARD = 'node_modules/@flowfuse/node-red-dashboard';

describeInBrowser('the operator panel on the real dashboard', () => {
  it('switches a monitor, steers while a button is held, and acknowledges an alarm', async () => {
    const folder = userFolder();
    mkdirSync(dirname(join(folder, DASHBOARD)));
    symlinkSync(join(ROOT, DASHBOARD), join(folder, DASHBOARD), 'junction');
    const nodeRed = await startNodeRed({ flows, folder });
    const { debug } = await watchEditor(nodeRed.url);
    const wire = () => debug.map(({ value }) => value);
    const press = (name) => nodeRed.post(`inject/${flows.find((node) => node.name === name).id}`);
    const page = await openPage();
    await page.goto(`${nodeRed.url}dashboard/video`);

    await page.locator('.v-select', { hasText: 'Desk right' }).click();
    await page.getByRole('option', { name: 'Gate' }).click();
    await becomes(wire, ['CrossSwitch(5,2,0)']);

    await page.getByRole('button', { name: 'Left', exact: true }).hover();
    await page.mouse.down();
    await becomes(() => wire().slice(1), ['PanLeft(3,128)']);
    await page.mouse.up();
    // Sooner than the longest move would end it.
    await becomes(() => wire().slice(2), ['PanStop(3)'], 8000);

    await press('door opens');
    const alarm = page.locator('.v-list-item', { hasText: 'Side door contact' });
    await alarm.getByRole('button', { name: 'Acknowledge' }).click();
    await alarm.getByText('acknowledged').waitFor();
    await press('door closes');
    await page.getByText('No alarm').waitFor();
    assert.doesNotMatch(nodeRed.run.stdout, /\[error\]|missing types/);
  });
});

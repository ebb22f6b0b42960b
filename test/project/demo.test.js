const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const FLOWS = require('../../demo/flows.json');
const { describeInBrowser, openPage } = require('../support/browser');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { watchEditor } = require('../support/node-red');
const { freePort } = require('../support/ports');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');

async function startDemo(folder) {
  const demo = startNode([join(ROOT, 'scripts/demo.mjs')], {
    env: { GEVI_DEMO_DIR: folder, PORT: String(await freePort()) },
  });
  const [, url] = await demo.prints(/Open (http:\/\/127\.0\.0\.1:\d+\/)/);
  return { demo, url };
}

describeInBrowser('the demo in a browser', () => {
  it('opens with the sidebar showing, and a button there raises motion, or opens one of the 60 doors', async () => {
    const [{ url }, page] = await Promise.all([startDemo(tempFolder()), openPage()]);
    await page.goto(url);
    await page.locator('.gevi-simulator button', { hasText: 'Motion' }).click();
    await page.locator('.gevi-line', { hasText: /VSAlarmInField.*Entrance/ }).waitFor();

    await page.selectOption('.gevi-sidebar .red-ui-sidebar-header select', { label: '60 doors' });
    await page.locator('.gevi-area', { hasText: 'Building armed' }).waitFor();
    await page.locator('.gevi-simulator button', { hasText: 'Toggle contact' }).click();
    await page.locator('.gevi-journal-line', { hasText: /Building.*Main entrance/ }).waitFor();
  });
});

describe('the demo', function () {
  this.timeout(90_000);

  it('shows a fire alarm overriding a door alarm, and imported mappings mirroring the simulator', async () => {
    const { url } = await startDemo(tempFolder());
    const { debug, status } = await watchEditor(url);
    await until(
      () => debug.some(({ name }) => name === 'route') && Object.values(status).some(({ text }) => text === 'idle'),
    );
    for (const name of ['play the story', 'camera 42', 'camera 43'])
      await fetch(`${url}inject/${FLOWS.find((node) => node.name === name).id}`, { method: 'POST' });
    const valuesOf = (wanted) => debug.filter(({ name }) => name === wanted).map(({ value }) => value);
    await becomes(() => valuesOf('camera on monitor 3').map(Number).slice(-5), [2, 7, 6, 7, 2], 30_000);
    assert.deepEqual(
      valuesOf('verdict').map(({ verdict }) => verdict),
      ['seen', 'seen', 'seen'],
    );
  });

  it('switches a camera when the door opens, and keeps edits over a restart', async () => {
    const folder = tempFolder();
    const first = await startDemo(folder);
    const { debug } = await watchEditor(first.url);
    const { value } = await until(() =>
      debug.find(({ name, value }) => name === 'route' && value.command === 'switch'),
    );
    assert.deepEqual([value.camera, value.monitor, value.confirmed], [7, 2, true]);
    assert.doesNotMatch(first.demo.stdout, /\[error\]/);
    assert.equal((await first.demo.stop()).code, 0);
    await assert.rejects(fetch(first.url));

    const flows = join(folder, 'flows.json');
    writeFileSync(flows, readFileSync(flows, 'utf8').replace('door opens', 'my own name'));
    const second = await startDemo(folder);
    await second.demo.prints(/Started flows/);
    assert.match(await (await fetch(`${second.url}flows`)).text(), /my own name/);
  });
});

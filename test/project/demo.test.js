const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { tempFolder, until } = require('../support/lifecycle');
const { watchEditor } = require('../support/node-red');
const { ROOT, startNode } = require('../support/processes');

async function startDemo(folder) {
  const demo = startNode([join(ROOT, 'scripts/demo.mjs')], { env: { GEVI_DEMO_DIR: folder, PORT: '0' } });
  const [, url] = await demo.prints(/Open (http:\/\/127\.0\.0\.1:\d+\/)/);
  return { demo, url };
}

describe('the demo', function () {
  this.timeout(90_000);

  it('switches a camera when the door opens, and keeps edits over a restart', async () => {
    const folder = tempFolder();
    const first = await startDemo(folder);
    const { debug } = watchEditor(first.url);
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

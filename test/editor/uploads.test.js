const assert = require('node:assert/strict');
const { readdirSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { simulated } = require('../support/flows');
const { tempFolder } = require('../support/lifecycle');
const { startNodeRed, userFolder } = require('../support/node-red');
const { NODE_RED } = require('../support/paths');
const { CAMERAS } = require('../support/stranger');

describe('an upload', function () {
  this.timeout(60_000);
  const upload = async ({ url }, request, bytes) => {
    const body = Buffer.concat([
      Buffer.from(`${JSON.stringify({ kind: 'inventoryFile', draft: { id: 'server' }, ...request })}\n`),
      bytes,
    ]);
    return (
      await fetch(`${url}gevi/upload`, {
        method: 'POST',
        headers: { 'content-type': 'application/octet-stream' },
        body,
      })
    ).json();
  };

  it('goes into a folder of its own whatever its name, and only within its limit', async () => {
    const nodeRed = await startNodeRed({ flows: [] });
    const values = [];
    for (const name of ['../../settings.js', '..\\..\\Süd.csv', 'NUL', '..', '../../settings.js'])
      values.push((await upload(nodeRed, { name }, CAMERAS)).value);
    assert.deepEqual(
      values.map((value) => value.replace(/^upload:\w{16}\//, '')),
      ['_.._settings.js', '_.._Sud.csv', 'file_NUL', 'file_', '_.._settings.js'],
    );
    assert.equal(
      (await upload(nodeRed, { kind: 'catalogFile', name: 'a' }, Buffer.alloc(5 << 20, ' '))).code,
      'LIMIT_EXCEEDED',
    );
    assert.equal(readdirSync(join(nodeRed.folder, 'gevi-files')).length, 4);
  });

  it('outlasts the disk of a hosted Node-RED, which has a storage module of its own', async () => {
    const [folder, module] = [userFolder(), join(tempFolder(), 'storage.js')];
    const local = require.resolve('@node-red/runtime/lib/storage/localfilesystem', { paths: [NODE_RED] });
    writeFileSync(module, `module.exports = require(${JSON.stringify(local)});`);
    const code = `module.exports.storageModule = require(${JSON.stringify(module)});`;
    const first = await startNodeRed({ flows: [], folder, code });
    const { value } = await upload(first, { name: 'a.csv' }, CAMERAS);
    await first.run.stop();
    rmSync(join(folder, 'gevi-files'), { recursive: true });
    const { post } = await startNodeRed({ flows: [simulated({ inventoryFile: value })], folder, code });
    assert.equal((await (await post('gevi/servers/server/devices')).json()).camera[0].name, 'Wejście główne');
  });
});

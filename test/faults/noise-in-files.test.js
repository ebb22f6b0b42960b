const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { decodeSet } = require('../..');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { flowsOf } = require('../support/mapping-flows');
const { node, server } = require('./support/nodes');
const { Noise, times } = require('./support/noise');
const { startRuntime, tally } = require('./support/runtime');
const { TIMEOUT_MS, scale } = require('./support/scale');
const { SMALL_SITE } = require('./support/small-site');

const CSV = readFileSync(join(__dirname, '../fixtures/inventory.csv'));
const CATALOG = [
  { name: 'OpenGate', params: ['Gate', { name: 'Who', type: 'string' }] },
  { name: 'CrossSwitch', product: 'gevisoft', code: 100, params: ['VideoInput', 'VideoOutput', 'SwitchMode'] },
  { name: 'Fence', event: { type: 'perimeter_breach', severity: 'critical' } },
];

/** Noise that is always refused, or always taken, would test half of a reader. */
function assertBothOutcomes(endings, refusal) {
  const counts = tally(endings);
  assert.ok(counts.ok > 0 && counts[refusal] > 0, JSON.stringify(counts));
}

describe('random bytes', function () {
  this.timeout(TIMEOUT_MS);

  it('in a .set are read or refused, and a refused edit leaves the file alone', async () => {
    const noise = new Noise();
    const path = tempFile('site.set', SMALL_SITE);
    const views = ['tree', 'mappings', 'servers', 'users', 'stats', 'diff'];
    const runtime = await startRuntime([
      ...views.map((select) => node('config-read', `read-${select}`, { select, file: select === 'diff' ? path : '' })),
      node('config-write', 'write', { file: path }),
      server('site', { transport: 'simulator', setupFile: path }),
      node('mappings', 'mappings', { server: 'site', mode: 'run' }),
    ]);
    for (const select of views) {
      const msgs = times(scale(200, 10_000), () => ({ payload: noise.damaged(SMALL_SITE) }));
      assertBothOutcomes(await runtime.sendAll(`read-${select}`, msgs), 'BAD_SET_FILE');
    }
    const edits = [
      { op: 'set', path: 'GETAS/TCPPort', value: 1 },
      { op: 'delete-mapping', id: 1 },
      { op: 'update-server', id: 'core', server: { alias: 'east' } },
    ];
    const endings = [];
    for (let round = 0; round < scale(150, 5000); round++) {
      const bytes = noise.damaged(SMALL_SITE);
      writeFileSync(path, bytes);
      const ending = await runtime.send('write', noise.pick(edits));
      if (ending.code) assert.deepEqual(readFileSync(path), bytes);
      else assert.notDeepEqual(decodeSet(readFileSync(path)), decodeSet(bytes));
      endings.push(ending);
    }
    assertBothOutcomes(endings, 'BAD_SET_FILE');
    await runtime.assertSound();
  });

  it('in an inventory or a catalog fail no more than the nodes that need it', async () => {
    const noise = new Noise();
    const folder = tempFolder();
    const runtime = await startRuntime([]);
    const endings = { inventoryFile: [], catalogFile: [] };
    const contents = { inventoryFile: () => noise.damaged(CSV), catalogFile: () => noise.json(CATALOG) };
    for (let round = 0; round < scale(1, 30); round++) {
      const sites = Object.keys(contents).flatMap((setting) => times(60, (n) => ({ setting, id: `${setting}${n}` })));
      for (const { setting, id } of sites) writeFileSync(join(folder, id), contents[setting]());
      await runtime.deploy(
        sites.flatMap(({ setting, id }) => [
          server(id, { transport: 'simulator', [setting]: join(folder, id) }),
          node('crossswitch', `${id}-switch`, { server: id, monitor: 1 }),
        ]),
      );
      const use = async ({ setting, id }) => {
        const [byNumber, byName] = await runtime.sendAll(`${id}-switch`, [{ payload: 7 }, { payload: 'Yard' }]);
        if (setting === 'inventoryFile') assert.equal(byNumber.message, undefined);
        endings[setting].push(setting === 'inventoryFile' ? byName : byNumber);
      };
      await Promise.all(sites.map(use));
    }
    assertBothOutcomes(endings.inventoryFile, 'UNKNOWN_NAME');
    assertBothOutcomes(endings.catalogFile, 'BAD_FILE');
    await runtime.assertSound();
  });

  it('in mapping flows export a sound file or none, and can be deployed', async () => {
    const noise = new Noise();
    const flows = flowsOf(SMALL_SITE, { run: true });
    const runtime = await startRuntime([]);
    const endings = [];
    for (let round = 0; round < scale(200, 10_000); round++) {
      const body = Buffer.concat([Buffer.from('{"flows":'), noise.json(flows), Buffer.from('}\n'), SMALL_SITE]);
      const answer = await (await fetch(`${runtime.url}gevi/mappings/export`, { method: 'POST', body })).json();
      assert.notEqual(answer.code, 'INTERNAL_ERROR', answer.message);
      if (!answer.code) decodeSet(Buffer.from(answer.file, 'base64'));
      endings.push(answer);
    }
    assertBothOutcomes(endings, 'BAD_FILE');

    // Only the pack's own settings are twisted: ids and wires are Node-RED's, and the server stays a simulator.
    const mapped = flows.filter(({ type }) => /^gevi-action-/.test(type));
    const sent = [];
    for (let round = 0; round < scale(1, 30); round++) {
      const nodes = times(100, (n) => {
        const { type, action, filters, params } = noise.pick(mapped);
        const settings = { action, ...(type === 'gevi-action-in' ? { filters } : { params }) };
        return { ...noise.twisted(settings), id: `node${n}`, type, server: 'site' };
      });
      await runtime.deploy([server('site', { transport: 'simulator' }), ...nodes]);
      const senders = nodes.filter(({ type }) => type === 'gevi-action-out');
      sent.push(...(await Promise.all(senders.map(({ id }) => runtime.send(id)))));
    }
    assertBothOutcomes(sent, 'BAD_SETTINGS');
    await runtime.assertSound();
  });
});

const assert = require('node:assert/strict');
const { mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { recordName } = require('#host/kept-control');
const { startGatewayFor } = require('../support/gateway');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, openSite, outcomes } = require('../support/links');
const { startNodeRed, userFolder, watchEditor } = require('../support/node-red');
const { startPeer } = require('../support/peer');
const { runGevi } = require('../support/processes');
const { PASSWORD, ask } = require('../support/rest');

const RELEASED = join(__dirname, '../fixtures/released');
const releases = readdirSync(RELEASED).filter((name) => /^\d/.test(name));

/** Its complaint shows that the test would see one from a saved node. */
const CANARY = [
  { id: 'canary-tab', type: 'tab' },
  { id: 'canary', z: 'canary-tab', type: 'gevi-ptz', maxMove: 'never', wires: [] },
];

for (const release of releases) {
  describe(`files saved with release ${release}`, function () {
    this.timeout(90_000);
    const path = (...names) => join(RELEASED, release, ...names);
    const readJson = (...names) => JSON.parse(readFileSync(path(...names), 'utf8'));

    it('the flows start with no missing type and no complaint', async () => {
      const all = readdirSync(path('flows')).flatMap((name) => readJson('flows', name));
      // They may share a config node, and nothing else.
      const saved = [...new Set(all.map((node) => JSON.stringify(node)))].map((text) => JSON.parse(text));
      assert.equal(new Set(saved.map(({ id }) => id)).size, saved.length, 'the flows cannot share one Node-RED');
      // Their broker is not ours to connect to.
      const flows = saved.map((node) => (node.type.includes('mqtt') ? { ...node, d: true } : node));
      const { run, url } = await startNodeRed({ flows: [...flows, ...CANARY] });
      const { status } = await watchEditor(url);
      const complaints = () => run.stdout.match(/\[(error|warn)\] \[gevi-.*/g) ?? [];
      const linked = saved.filter(({ type, z }) => z && /^gevi-(?!config-|mqtt|picture)/.test(type));
      await until(() => linked.every(({ id }) => status[id]));

      assert.match(complaints().join('\n'), /^\[error\] \[gevi-ptz:canary\].*maxMove.*$/);
      assert.deepEqual(
        linked.filter(({ id }) => status[id].fill === 'red'),
        [],
      );
    });

    it('the JSON export converts back to the same bytes', async () => {
      const output = join(tempFolder(), 'site.set');
      const { code, stderr } = await runGevi('set', 'from-json', path('site.json'), '-o', output);
      assert.equal(code, 0, stderr);
      assert.deepEqual(readFileSync(output), readFileSync(path('site.set')));
    });

    it('imported mappings are still recognized as those of their file', async () => {
      const output = join(tempFolder(), 'site.set');
      const files = [path('mapping-flows.json'), '--base', path('site.set'), '-o', output];
      const { stdout, stderr } = await runGevi('mappings', 'from-flows', ...files);
      assert.match(stdout, /^0 added, 0 changed, 0 removed/, stderr);
      assert.deepEqual(readFileSync(output), readFileSync(path('site.set')));
    });

    it('each token still has its role and its cameras', async () => {
      const tokenFile = tempFile('tokens.json', readFileSync(path('tokens.json')));
      const { config } = await startGatewayFor(undefined, { tokenFile });
      const found = {};
      for (const [name, token] of Object.entries(readJson('test-only-tokens.json'))) {
        const { link } = await openSite(config, { token });
        const sends = [7, 9].map((camera) => link.send(command(`CrossSwitch(${camera},1,0)`)));
        const [camera7, camera9] = await outcomes(sends);
        found[name] = { role: (await link.gateway.describe()).role, camera7, camera9 };
      }
      assert.deepEqual(found, {
        wall: { role: 'viewer', camera7: 'FORBIDDEN', camera9: 'FORBIDDEN' },
        yard: { role: 'operator', camera7: true, camera9: 'FORBIDDEN' },
        office: { role: 'administrator', camera7: true, camera9: true },
      });
    });

    if (release === '0.1') return;

    it('a user still logs in', async () => {
      const userFile = tempFile('users.json', readFileSync(path('users.json')));
      const gateway = await startGatewayFor(undefined, { userFile });
      const { json } = await ask(gateway, 'POST /auth/login', { body: { username: 'lodge', password: PASSWORD } });
      assert.deepEqual([json.user.role, json.user.cameras], ['operator', [7, 8]]);
    });

    it('sheets, the catalog, the inventory and a recording are read as they were', async () => {
      for (const sheet of ['mappings.csv', 'mappings.xlsx']) {
        const { stdout, stderr } = await runGevi(
          'mappings',
          'from-sheet',
          path(sheet),
          '--base',
          path('site.set'),
          '--dry-run',
          '--prune',
        );
        assert.match(stdout, /^0 added, 0 changed, 0 removed, [1-9]/, stderr);
      }
      assert.deepEqual(
        JSON.parse((await runGevi('inventory', path('inventory.csv'))).stdout),
        readJson('inventory.json'),
      );
      const files = [path('site.set'), '--traffic', path('recording.jsonl'), '--catalog', path('catalog.json')];
      assert.deepEqual(
        JSON.parse((await runGevi('mappings', 'try', ...files, '--json')).stdout),
        readJson('trial.json'),
      );
    });

    it('what was running at a kill is taken up: the pulse is ended, and the alarm can be stopped', async () => {
      const [peer, folder] = [await startPeer(), userFolder()];
      const onPeer = (name) => readFileSync(path('killed', name), 'utf8').replaceAll('47707', peer.port);
      const [record] = readdirSync(path('killed/gevi-state'));
      mkdirSync(join(folder, 'gevi-state'));
      const fileFor = (port) => `${recordName('server', `127.0.0.1:${port}`)}.json`;
      assert.equal(record, fileFor(47707));
      writeFileSync(join(folder, 'gevi-state', fileFor(peer.port)), onPeer(`gevi-state/${record}`));
      const { post } = await startNodeRed({ folder, flows: JSON.parse(onPeer('flows.json')) });
      await until(() => peer.lines.includes('OpenContact(3)'));
      assert.ok(!peer.lines.includes('OpenContact(1)'));
      await post('inject/stop');
      await until(() => peer.lines.includes('OpenContact(1)'));
    });
  });
}

const assert = require('node:assert/strict');
const { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { recordName } = require('#host/kept-control');
const { startGatewayFor } = require('../support/gateway');
const { Histories, Sidebar } = require('../support/history');
const { afterTest, tempFile, tempFolder, until } = require('../support/lifecycle');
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

    /** Starts Node-RED on what the kill has left, with `edit` applied to its record. */
    async function startAfterKill(edit = (record) => record) {
      const [peer, folder] = [await startPeer(), userFolder()];
      const onPeer = (name) => JSON.parse(readFileSync(path('killed', name), 'utf8').replace(/\b47707\b/g, peer.port));
      const fileFor = (port) => `${recordName('server', `127.0.0.1:${port}`)}.json`;
      assert.deepEqual(readdirSync(path('killed/gevi-state')), [fileFor(47707)]);
      cpSync(path('killed'), folder, { recursive: true, filter: (source) => !source.endsWith('gevi-state') });
      mkdirSync(join(folder, 'gevi-state'));
      const record = edit(onPeer(`gevi-state/${fileFor(47707)}`));
      writeFileSync(join(folder, 'gevi-state', fileFor(peer.port)), JSON.stringify(record));
      return { peer, ...(await startNodeRed({ folder, flows: onPeer('flows.json') })) };
    }

    it('what was running at a kill is taken up: the pulse is ended, and the alarm can be stopped', async () => {
      const { peer, post } = await startAfterKill();
      await until(() => peer.lines.includes('OpenContact(3)'));
      assert.ok(!peer.lines.includes('OpenContact(1)'));
      await post('inject/stop');
      await until(() => peer.lines.includes('OpenContact(1)'));
    });

    if (release === '0.2') return;

    it('soon after the kill, the area, the bypass, the reason and the uploaded names are as they were', async () => {
      const { url, deploy, post } = await startAfterKill((record) => ({
        ...record,
        saved: { ...record.saved, time: Date.now() },
      }));
      const selects = ['areas', 'bypassed', 'alarms', 'cameras'];
      const queries = selects.map((select) => ({ id: select, type: 'gevi-query', server: 'server', select }));
      const added = [
        { id: 'ask', type: 'inject', wires: [selects] },
        ...queries.map((query) => ({ ...query, wires: [['answer']] })),
        { id: 'answer', type: 'debug', active: true, wires: [] },
      ].map((node) => ({ ...node, z: 'tab', x: 0, y: 0 }));
      await deploy([...(await (await fetch(`${url}flows`)).json()), ...added], 'nodes');
      const { debug } = await watchEditor(url);
      await post('inject/ask');
      await until(() => debug.length === selects.length);
      const rows = debug.flatMap(({ value }) => value);
      const named = (name) => rows.find((row) => row.name === name);
      assert.deepEqual(
        [named('Hall').state, named('Back door').reason, named('Fire').state, named('Fire').reason],
        ['disarmed', 'Delivery', 'acknowledged', 'Drill'],
      );
      assert.equal(named('Yard').location, 'Outside');
    });

    it('the journal gives its report', async () => {
      const [file] = readdirSync(path('killed/gevi-journal/server'));
      const output = join(tempFolder(), 'report.csv');
      const month = ['--month', file.slice(0, 7), '--time-zone', 'UTC'];
      const { code, stderr } = await runGevi('journal', path('killed'), ...month, '-o', output);
      assert.equal(code, 0, stderr);
      assert.match(readFileSync(output, 'utf8'), /Fire.*lodge.*Drill/);
    });

    it('the history has its revisions, and its flows are up to date', async () => {
      const histories = new Histories();
      afterTest(() => histories.remove());
      cpSync(path('history'), histories.userDir, { recursive: true });
      const sidebar = new Sidebar(histories, 'gevisoft', readJson('history/flows.json'));
      assert.deepEqual(await sidebar.file(1), readFileSync(path('site.set')));
      assert.deepEqual(await sidebar.file(2), readFileSync(path('history/newest.set')));
      const stamped = structuredClone(sidebar.flows);
      await sidebar.update();
      assert.deepEqual(sidebar.flows, stamped);
      sidebar.flows = JSON.parse(JSON.stringify(stamped).replace('"name":"Hoftür"', '"name":"Tür zum Hof"'));
      await sidebar.export();
      assert.deepEqual(await sidebar.file(3), readFileSync(path('site.set')));
    });

    it('the test plan passes on its setup', async () => {
      const { code, stdout, stderr } = await runGevi('test', path('plan.xlsx'), '--setup', path('site.set'));
      assert.equal(code, 0, stdout + stderr);
    });
  });
}

const assert = require('node:assert/strict');
const { cpSync, mkdirSync, promises, readdirSync, readFileSync, utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const sinon = require('sinon');
const { z } = require('zod');
const { SavedState } = require('#src/files/saved-state');
const { gevi, serverAt } = require('../support/flows');
const { becomes, sleep, tempFile, tempFolder, until } = require('../support/lifecycle');
const { userFolder } = require('../support/node-red');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');
const { QUIET, siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');
const { startRuntime } = require('./support/runtime');
const { TIMEOUT_MS } = require('./support/scale');

const FILE_STORE = { contextStorage: { default: { module: 'localfilesystem', config: { cache: false } } } };
const withQuery = (...nodes) => [
  ...nodes.map((node) => (node.wires ? { ...node, wires: [] } : node)),
  gevi('query', 'query'),
];

const stateFiles = (folder) => readdirSync(join(folder, 'gevi-state')).map((name) => join(folder, 'gevi-state', name));
const alarmStates = async (runtime) => (await runtime.ask('query', 'alarms')).map(({ state }) => state);

/** Kills Node-RED, with no chance to close, once its files hold `text`. */
async function killOnceSaved({ run, folder }, text) {
  const holds = () =>
    stateFiles(folder).some((path) => path.endsWith('.json') && text.test(readFileSync(path, 'utf8')));
  await until(() => readdirSync(folder).includes('gevi-state') && holds());
  await run.stop('SIGKILL');
}

/** A mappings node whose firings are heard as the number of the mapping. */
function mappingsOn(peer) {
  const rules = [{ t: 'set', p: 'gevi.text', pt: 'msg', to: 'payload.mapping.id', tot: 'msg' }];
  const server = serverAt(peer, { setupFile: join(__dirname, '../fixtures/site.set') });
  return [
    server,
    gevi('mappings', 'mappings', {}, 'firings'),
    { id: 'firings', type: 'change', rules, wires: [['heard']] },
  ];
}

async function assertFirstIsDisabled(runtime, peer) {
  await peer.connected();
  peer.push('CrossSwitch(101001,3,0)', 'CrossSwitch(101002,3,0)');
  await runtime.until(() => runtime.heard.length > 0);
  await sleep(100);
  assert.deepEqual(runtime.heard, [2]);
}

/** A user folder with the context store as release 0.1 left it. */
function releasedFolder() {
  const folder = userFolder();
  const context = join(folder, 'context/global/global.json');
  cpSync(join(__dirname, '../fixtures/released/0.1/context.json'), context);
  return { folder, context };
}

describe('the saved state', function () {
  this.timeout(TIMEOUT_MS);

  it('outlasts a kill with default settings: the alarm runs on, and a moving camera is stopped', async () => {
    const peer = await startSitePeer();
    const nodes = withQuery(
      serverAt(peer),
      siren({ catchUp: true }),
      gevi('ptz', 'ptz', { camera: 2, maxMove: 600_000 }),
    );
    const first = await startRuntime(nodes);
    await first.send('siren', 'start');
    await first.send('ptz', 'pan_left');
    await killOnceSaved(first, /PanStop/);

    const second = await startRuntime(nodes, { folder: first.folder });
    assert.deepEqual(await alarmStates(second), ['active']);
    await peer.received(5);
    assert.deepEqual([peer.lines.slice(4), peer.state()], [['PanStop(2)'], SOUNDING]);
    await second.send('siren', 'stop');
    assert.deepEqual(peer.state(), QUIET);
  });

  it('reaches its own address alone when the flows were changed while Node-RED was off', async () => {
    const [peer, other] = [await startSitePeer(), await startSitePeer()];
    const first = await startRuntime(withQuery(serverAt(peer), siren()));
    await first.send('siren', 'start');
    await killOnceSaved(first, /"mayBeRunning":true/);
    await peer.stop();

    const second = await startRuntime(withQuery(serverAt(other), siren()), { folder: first.folder });
    await becomes(
      async () => (await second.ask('query', 'owed')).map(({ address }) => address),
      Array(3).fill(`127.0.0.1:${peer.port}`),
    );
    await peer.start();
    await becomes(peer.state, QUIET);
    assert.equal(other.bytes, '');
  });

  it('has every change of a burst that kept the event loop busy', async () => {
    const path = join(tempFolder(), 'state.json');
    // Each turn changes the state and then blocks, and the third ends in a kill.
    const script = `const { SavedState } = require('#src/files/saved-state');
      const state = new SavedState({ path: process.argv[1] }, require('zod').object({}));
      const turn = (count) => {
        if (count === 3) process.kill(process.pid, 'SIGKILL');
        state.save(() => ({ count }));
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150);
        setImmediate(turn, count + 1);
      };
      setImmediate(turn, 1);`;
    await startNode(['-e', script, path], { cwd: ROOT }).ended;
    const state = new SavedState({ path, fallback: { get: async () => undefined } }, z.object({ count: z.int() }));
    assert.equal((await state.load()).count, 2);
  });

  it('keeps a disabled mapping disabled over a kill and a new address', async () => {
    const [peer, other] = [await startSitePeer(), await startSitePeer()];
    const first = await startRuntime(mappingsOn(peer));
    await first.send('mappings', { command: 'disable', id: 1 });
    await killOnceSaved(first, /disabled/);

    const second = await startRuntime(mappingsOn(other), { folder: first.folder });
    await assertFirstIsDisabled(second, other);
    assert.doesNotMatch(second.log, /may be outdated/);
  });

  it('warns that the disabled mappings of a restored backup may be outdated', async () => {
    const peer = await startSitePeer();
    const first = await startRuntime(mappingsOn(peer));
    await first.send('mappings', { command: 'disable', id: 1 });
    await killOnceSaved(first, /disabled/);
    const yesterday = new Date(Date.now() - 86_400_000);
    for (const path of stateFiles(first.folder)) utimesSync(path, yesterday, yesterday);

    const second = await startRuntime(mappingsOn(peer), { folder: first.folder });
    await second.until(() => /\[warn\].*disabled mappings may be outdated: its file was restored/.test(second.log));
    await assertFirstIsDisabled(second, peer);
  });

  it('is set aside with a warning when it is damaged, and the alarm works', async () => {
    const peer = await startSitePeer();
    const nodes = withQuery(serverAt(peer), siren());
    const first = await startRuntime(nodes);
    await first.send('siren', 'start');
    await first.run.stop();
    const [path] = stateFiles(first.folder);
    const damaged = readFileSync(path).subarray(0, 100);
    writeFileSync(path, damaged);

    const second = await startRuntime(nodes, { folder: first.folder });
    assert.equal((await second.send('siren', 'start')).code, undefined);
    const [, aside] = /\[warn\].*state is damaged.*set aside as (\S+)\. .*check sirens/.exec(second.log);
    assert.deepEqual(readFileSync(aside), damaged);
  });

  for (const [failures, outcome, time] of [
    [2, 'taken up', 'a moment'],
    [Infinity, 'set aside with a warning', 'good'],
  ]) {
    it(`is ${outcome} when another program holds its file for ${time}`, async () => {
      const [path, warnings] = [tempFile('state.json', { count: 7, revision: 1 }), []];
      const { open } = promises;
      let attempts = 0;
      sinon.replace(promises, 'open', async (...args) => {
        if (args[0] === path && attempts++ < failures) throw Object.assign(new Error(), { code: 'EBUSY' });
        return open(...args);
      });
      const place = { path, fallback: { get: async () => undefined }, warn: (text) => warnings.push(text) };
      const state = await new SavedState(place, z.object({ count: z.int() })).load();
      if (failures === Infinity)
        assert.match(warnings.join(), /cannot be read.*set aside.*another program has it open/);
      else assert.deepEqual([state.count, warnings], [7, []]);
    });
  }

  for (const [store, settings] of Object.entries({ default: {}, 'uncached file': FILE_STORE })) {
    it(`is in the ${store} context store where its file cannot be written, which a catch node hears once`, async () => {
      const peer = await startSitePeer();
      const folder = userFolder();
      writeFileSync(join(folder, 'gevi-state'), 'a file in the way');
      const nodes = withQuery(serverAt(peer), siren(), gevi('crossswitch', 'switch', { camera: 10, monitor: 1 }));
      const runtime = await startRuntime(nodes, { folder, settings });
      await runtime.send('switch');
      for (let round = 0; round < 10; round++) {
        await runtime.send('siren', 'start');
        await runtime.deploy(nodes);
        await runtime.send('siren', 'stop');
        assert.deepEqual(peer.state(), { ...QUIET, monitors: { 1: 10 } });
      }
      assert.deepEqual([peer.lines.length, runtime.reports.map(({ code }) => code)], [61, ['FILE_ERROR']]);
      assert.match(runtime.reports[0].message, /kept in the context store/);
    });
  }

  it('is taken over from the context store of release 0.1, once', async () => {
    const peer = await startSitePeer();
    const { folder, context } = releasedFolder();
    const { foreignKey } = JSON.parse(readFileSync(context)).gevi_alarm_siren;
    const nodes = withQuery(serverAt(peer), siren());
    const runtime = await startRuntime(nodes, { folder, settings: FILE_STORE });
    await becomes(() => alarmStates(runtime), ['acknowledged']);
    await runtime.until(() => !/gevi_(alarm_siren|monitors|stops)/.test(readFileSync(context, 'utf8')));
    await peer.received(3);
    await runtime.deploy(nodes);
    await runtime.send('siren', 'stop');
    assert.deepEqual(
      [peer.lines.slice(0, 3).sort(), peer.lines.slice(3)],
      [
        ['CrossSwitch(11,2,0)', 'CrossSwitch(20,1,0)', 'PanStop(2)'],
        ['CrossSwitch(10,1,0)', `StopEvent(7,${foreignKey})`, 'OpenContact(5)'],
      ],
    );
  });

  it('has the mappings that release 0.1 left disabled', async () => {
    const peer = await startSitePeer();
    const { folder } = releasedFolder();
    await assertFirstIsDisabled(await startRuntime(mappingsOn(peer), { folder, settings: FILE_STORE }), peer);
  });

  it('opens as the record of format 1 was first written', async () => {
    const peer = await startSitePeer();
    const folder = userFolder();
    const record = readFileSync(join(__dirname, '../fixtures/server-record-1.json'), 'utf8');
    mkdirSync(join(folder, 'gevi-state'));
    writeFileSync(
      join(folder, 'gevi-state/server-gone-0123456789abcdef.json'),
      record.replace('127.0.0.1:7707', `127.0.0.1:${peer.port}`),
    );
    const runtime = await startRuntime([], { folder });
    await runtime.until(() =>
      /still owed: the end of the alarm "Siren".*once a server node has that address/.test(runtime.log),
    );
    await runtime.deploy([serverAt(peer)]);
    assert.deepEqual(
      (await peer.received(4)).map((line) => line.replace(/,\d{10}/, '')),
      ['PanStop(2)', 'OpenContact(5)', 'CrossSwitch(10,1,0)', 'StopEvent(7)'],
    );
  });
});

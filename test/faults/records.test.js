const assert = require('node:assert/strict');
const { existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');
const { FormerServers } = require('#host/former-servers');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { QUIET, siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');
const { backUp, copyOf, restore } = require('./support/folders');
const { startRuntime } = require('./support/runtime');
const { TIMEOUT_MS } = require('./support/scale');

const DAY = 86_400_000;
const FIRE = siren({ priority: 'critical', catchUp: true });
const site = (server) => [server, { ...FIRE, wires: [] }, gevi('query', 'query')];

const untilSaved = ({ folder }, text) =>
  until(() => existsSync(join(folder, 'gevi-state')) && text.test(Object.values(backUp(folder)).join()));

async function post({ url }, path, body = {}) {
  const headers = { 'content-type': 'application/json' };
  return (await fetch(`${url}gevi/${path}`, { method: 'POST', headers, body: JSON.stringify(body) })).json();
}
const heldIn = (runtime) => runtime.until(async () => (await post(runtime, 'records'))[0]);

async function sounding() {
  const peer = await startSitePeer();
  const live = await startRuntime(site(serverAt(peer)));
  await live.send('siren', 'start');
  await untilSaved(live, /"mayBeRunning":true.*"owed":\[\]/);
  return { peer, live };
}

describe('a copy of the user folder, made during an alarm', function () {
  this.timeout(TIMEOUT_MS);

  it('opens no link to the live server when it is set to the simulator, and its record can be discarded', async () => {
    const { peer, live } = await sounding();
    const copy = await startRuntime(site(simulated()), { folder: copyOf(live.folder) });
    const { id, address, commands, reason, canDeliver } = await heldIn(copy);
    assert.deepEqual(
      [address, commands, canDeliver],
      [`127.0.0.1:${peer.port}`, ['the end of the alarm "Siren"'], true],
    );
    assert.match(reason, /another installation wrote it/);
    await copy.until(() => /\[warn\].*record is held.*sidebar/.test(copy.log));
    await copy.deploy([]);
    await heldIn(copy);

    assert.equal((await post(copy, 'records/decide', { id, choice: 'keep' })).code, 'BAD_INPUT');
    assert.deepEqual(await post(copy, 'records/decide', { id, choice: 'discard' }), []);
    assert.equal((await post(copy, 'records/decide', { id, choice: 'deliver' })).code, 'NOT_FOUND');
    assert.ok(!existsSync(join(copy.folder, 'gevi-state', `${id}.json`)));
    assert.deepEqual([peer.connections, peer.state()], [1, SOUNDING]);
  });

  it('carries on at an address that its flows name, but ends that alarm elsewhere only when told to', async () => {
    const { peer, live } = await sounding();
    await live.run.stop('SIGKILL');
    const copy = await startRuntime(site(serverAt(peer)), { folder: copyOf(live.folder) });
    const [{ state, stale }] = await copy.ask('query', 'alarms');
    assert.deepEqual([state, stale], ['active', undefined]);
    await copy.deploy(site(simulated()));
    const { id } = await heldIn(copy);
    assert.deepEqual(peer.state(), SOUNDING);
    await post(copy, 'records/decide', { id, choice: 'deliver' });
    await becomes(peer.state, QUIET);
    await copy.until(() => /"Siren" has been ended, since editor has had its held record delivered/.test(copy.log));
    assert.doesNotMatch(copy.log, /cannot start|stop those that are over/);

    // What it starts itself is its own.
    await copy.deploy(site(serverAt(peer)));
    await copy.send('siren', 'start');
    await copy.deploy(site(simulated()));
    await becomes(peer.state, QUIET);
  });

  it('is stale when the address comes back after the flows have run without it', async () => {
    const { peer, live } = await sounding();
    await live.run.stop('SIGKILL');
    const copy = await startRuntime(site(simulated()), { folder: copyOf(live.folder) });
    await heldIn(copy);
    await copy.deploy(site(serverAt(peer)));
    assert.equal((await copy.ask('query', 'alarms'))[0].stale, true);
    assert.deepEqual(await post(copy, 'records'), []);
  });
});

describe('a restored backup', function () {
  this.timeout(TIMEOUT_MS);

  it('starts nothing that it owed, warns, and lets any new alarm be seen', async () => {
    const peer = await startSitePeer();
    await peer.stop();
    const door = gevi('alarm', 'door', { priority: 'low', cameras: [21], monitors: [1] });
    const nodes = [...site(serverAt(peer, { replyDeadline: 200 })), door];
    const first = await startRuntime(nodes);
    await first.send('siren', 'start');
    await untilSaved(first, /"text":"CloseContact/);
    await first.run.stop('SIGKILL');
    restore(first.folder, backUp(first.folder), 30 * DAY);
    await peer.start();

    const second = await startRuntime(nodes, { folder: first.folder });
    await second.until(async () => (await second.ask('query', 'status')).connected);
    await second.send('door', 'start');
    assert.deepEqual(await peer.received(1), ['CrossSwitch(21,1,0)']);
    assert.match(second.log, /\[warn\].*stale: it is 30 days old.*"Siren"/);
    await second.send('siren', 'start');
    await becomes(peer.state, SOUNDING);
  });

  it('tells the journal of the cause that it drops, and of the stale alarm that gives way', async () => {
    const slow = gevi('alarm', 'slow', { name: 'Held open', delay: 600 });
    const nodes = [...site(serverAt(await startSitePeer())), slow];
    const first = await startRuntime(nodes);
    await first.send('slow', true);
    await first.send('siren', 'start');
    await first.ask('query', 'journal');
    await first.saved('server');
    await first.run.stop('SIGKILL');
    restore(first.folder, backUp(first.folder), 30 * DAY);

    const second = await startRuntime(nodes, { folder: first.folder });
    await second.send('siren', 'start');
    const entries = await second.ask('query', { select: 'journal', types: ['alarm', 'fault'] });
    assert.deepEqual(
      entries.map(({ name, change, stale = false }) => [name, change, stale]),
      [
        ['Siren', 'started', false],
        ['Held open', 'dropped', false],
        ['Siren', 'stopped', true],
        ['Siren', 'started', false],
      ],
    );
    assert.equal(entries[2].startedAt, entries[0].startedAt);
  });
});

describe('a record of this installation', () => {
  it('is saved again while an alarm runs without a change, so that its age is known', async () => {
    const [peer, folder] = [await startSitePeer(), tempFolder()];
    const flow = await startFlow([serverAt(peer, { staleAfter: 1 }), siren()], { settings: { userDir: folder } });
    await flow.input('siren', { payload: 'start' });
    const started = Date.now();
    await untilSaved({ folder }, /"version":2/);
    await until(() => JSON.parse(Object.values(backUp(folder))[0]).saved.time > started + 1000);
  });

  it('can be discarded when its server is gone for good', async () => {
    const [peer, folder] = [await startSitePeer(), tempFolder()];
    const flow = await startFlow([serverAt(peer), siren()], { settings: { userDir: folder } });
    await flow.input('siren', { payload: 'start' });
    await peer.stop();
    await flow.deploy([simulated(), siren()]);
    const { current } = FormerServers;
    const { id, count, canDeliver } = await until(() => current.held()[0]);
    assert.deepEqual([count, canDeliver], [3, false]);
    await current.decide(id, 'discard', 'anna');
    assert.match(flow.warnings('server').join(), /anna has discarded.*OpenContact\(5\)/);
    assert.deepEqual(
      [
        flow.node('server').getServer().owed(),
        readdirSync(join(folder, 'gevi-state')).filter((name) => name.startsWith(id)),
      ],
      [[], []],
    );
  });
});

const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { QUIET, siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');
const { inSubflows } = require('../support/subflows');

const DEPLOY_TYPES = ['full', 'flows', 'nodes'];

async function start(nodesFor) {
  const peer = await startSitePeer();
  const flow = await startFlow(nodesFor(peer), { settings: { userDir: tempFolder() } });
  await flow.shows('server', 'connected');
  return { peer, flow, post: (payload, id = 'siren') => flow.node(id).receive({ payload }) };
}

async function sounding(nodesFor = (peer) => [serverAt(peer), siren()]) {
  const rig = await start(nodesFor);
  rig.post('start');
  await becomes(rig.peer.state, SOUNDING);
  await rig.flow.received('changes');
  await until(() => rig.flow.node('server').getServer().control.reconciler.isSettled);
  return rig;
}

describe('an alarm whose node goes', () => {
  for (const type of DEPLOY_TYPES) {
    for (const depth of [0, 1, 3]) {
      it(`ends at subflow depth ${depth} in a deploy of type ${type}, and starts when it is back`, async () => {
        const nodesFor = (peer) => [serverAt(peer), ...inSubflows(siren(), depth)];
        const { peer, flow, post } = await sounding(nodesFor);
        await flow.deploy(nodesFor(peer).slice(0, -1), type);
        await becomes(peer.state, QUIET);
        await flow.deploy(nodesFor(peer), type);
        post('start');
        await becomes(peer.state, SOUNDING);
      });
    }
  }

  const ways = {
    'it is disabled': (peer) => [serverAt(peer), siren({ d: true })],
    'its server goes with it': () => [],
    'it can no longer start': (peer) => [serverAt(peer), siren({ stopAfter: 'soon' })],
    'its server can no longer start': (peer) => [serverAt(peer, { catalogFile: 'missing.json' }), siren()],
  };
  for (const [way, nodesFor] of Object.entries(ways)) {
    it(`ends when ${way}`, async () => {
      const { peer, flow } = await sounding();
      await flow.deploy(nodesFor(peer));
      await becomes(peer.state, QUIET);
    });
  }

  it('ends once the server is back, with no node left to use the link', async () => {
    const { peer, flow } = await sounding();
    await peer.stop();
    await flow.deploy([serverAt(peer)]);
    await flow.shows('server', 'disconnected, owed');
    await peer.start();
    await becomes(peer.state, QUIET);
  });

  it('goes on when its node has only moved to another tab', async () => {
    const { peer, flow } = await sounding();
    await flow.deploy([serverAt(peer), { id: 'other', type: 'tab' }, siren({ z: 'other' })], 'nodes');
    await flow.input('siren', { payload: 'acknowledge' });
    assert.deepEqual([flow.out.changes.length > 0, peer.state(), peer.lines.length], [true, SOUNDING, 3]);
  });
});

describe('a server node that is replaced', () => {
  for (const type of DEPLOY_TYPES) {
    it(`is followed from inside a subflow in a deploy of type ${type}`, async () => {
      const nodesFor = (peer, name) => [
        serverAt(peer, { name }),
        ...inSubflows(siren(), 2),
        ...inSubflows(gevi('action-out', 'out'), 1),
        ...inSubflows(gevi('action-in', 'in', { action: 'Hello' }, 'heard'), 1),
      ];
      const { peer, flow, post } = await sounding((at) => nodesFor(at, 'before'));
      await flow.deploy(nodesFor(peer, 'after'), type);
      post('Hello()', 'out');
      assert.equal((await flow.received('heard'))[0].gevi.server, 'after');
      assert.deepEqual(peer.state(), SOUNDING);
      post('stop');
      await becomes(peer.state, QUIET);
    });
  }

  it('is followed from inside a subflow once its settings are mended', async () => {
    const nodesFor = (peer, more) => [serverAt(peer, more), gevi('query', 'query'), ...inSubflows(siren(), 1)];
    const { peer, flow, post } = await start(nodesFor);
    await flow.deploy(nodesFor(peer, { replyDeadline: 'soon' }), 'nodes');
    await flow.deploy(nodesFor(peer), 'nodes');
    post('start');
    await becomes(peer.state, SOUNDING);
  });

  it('keeps the routes that it knew, as stale, so the earlier picture returns', async () => {
    const nodesFor = (peer) => [serverAt(peer), siren(), gevi('query', 'query', { select: 'routes' })];
    const { peer, flow } = await start(nodesFor);
    const routes = async () =>
      (await flow.input('query', {})).payload.current.map(({ camera, stale }) => [camera, stale]);
    await peer.connected();
    peer.operate(10, 1);
    await becomes(routes, [[10, false]]);
    await flow.deploy(nodesFor(peer).with(0, serverAt(peer, { replyDeadline: 5000 })));
    assert.deepEqual(await routes(), [[10, true]]);
    for (const payload of ['start', 'stop']) await flow.input('siren', { payload });
    assert.deepEqual(peer.state().monitors, { 1: 10 });
  });
});

describe('a server that hangs', () => {
  it('is still owed its stops after a deploy, and is not taken for one that never replies', async () => {
    const nodesFor = (peer) => [serverAt(peer, { replyDeadline: 500 }), siren()];
    const { peer, flow } = await sounding(nodesFor);
    const { answer } = peer;
    await flow.deploy(nodesFor(peer));
    peer.answer = () => undefined;
    await assert.rejects(flow.input('siren', { payload: 'stop' }), /got no answer, so it is owed/);
    await flow.deploy(nodesFor(peer));
    const before = peer.connections;
    await until(() => peer.connections > before + 1);
    peer.answer = answer;
    await becomes(peer.state, QUIET);
  });
});

describe('two server nodes with one address', () => {
  it('are warned of where both run alarms, and give their recordings different keys', async () => {
    const { peer, flow } = await sounding((at) => [
      serverAt(at),
      siren(),
      serverAt(at, { id: 'twin' }),
      siren({ id: 'other', server: 'twin' }),
    ]);
    await flow.input('other', { payload: 'start' });
    assert.deepEqual(peer.state().recording, [7, 7]);
    assert.match(flow.warnings('twin').join(), /"main" \(server\) also runs alarms/);
  });

  it('send the end of the one that has gone before anything of the other, which gets its earlier picture', async () => {
    const nodesFor = (peer) => [serverAt(peer), siren(), gevi('crossswitch', 'switch', { camera: 10, monitor: 1 })];
    const { peer, flow, post } = await start(nodesFor);
    await flow.input('switch', {});
    await flow.input('siren', { payload: 'start' });
    await peer.stop();
    await flow.deploy([
      serverAt(peer, { id: 'new' }),
      siren({ id: 'again', server: 'new', cameras: [22], catchUp: true }),
    ]);
    post('start', 'again');
    await flow.shows('again', 'active, some owed');
    await peer.start();
    await flow.shows('again', 'active');
    assert.deepEqual([peer.state(), peer.sockets.size], [{ ...SOUNDING, monitors: { 1: 22 } }, 1]);
    await flow.input('again', { payload: 'stop' });
    assert.deepEqual(peer.state(), { ...QUIET, monitors: { 1: 10 } });
  });
});

describe('a server node that gets another address', () => {
  it('ends its alarms at the old one, and tells the flow', async () => {
    const { peer, flow } = await sounding();
    const other = await startSitePeer();
    await flow.deploy([serverAt(other), siren()], 'nodes');
    await becomes(peer.state, QUIET);
    const { change, by } = (await flow.received('changes', 2))[1].payload;
    assert.deepEqual([change, by], ['stopped', 'deploy']);
    await flow.input('siren', { payload: 'stop' });
    await until(() => peer.sockets.size === 0);
    assert.equal(other.bytes, '');
  });

  for (const isPointedBack of [false, true]) {
    it(`sends what is owed to the old one alone, ${isPointedBack ? 'when it is pointed back' : 'when that returns'}`, async () => {
      const { peer, flow, post } = await sounding();
      const other = await startSitePeer();
      await peer.stop();
      post('stop');
      await flow.shows('siren', 'end still owed');
      await flow.deploy([serverAt(other), siren(), gevi('query', 'query', { select: 'owed' })]);
      const addresses = async () => (await flow.input('query', {})).payload.map(({ address }) => address);
      await becomes(addresses, Array(3).fill(`127.0.0.1:${peer.port}`));
      await flow.shows('server', 'commands owed');
      await until(() =>
        new RegExp(`${peer.port}.*still owed.*OpenContact\\(5\\)`).test(flow.warnings('server').join()),
      );
      if (isPointedBack) await flow.deploy([serverAt(peer), siren()]);
      await peer.start();
      await becomes(peer.state, QUIET);
      assert.deepEqual([other.bytes, peer.needlessStops], ['', []]);
    });
  }
});

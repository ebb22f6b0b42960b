const assert = require('node:assert/strict');
const { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const helper = require('node-red-node-test-helper');
const sinon = require('sinon');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { becomes, fakeClock, tempFile, tempFolder, until } = require('../support/lifecycle');
const { deployWhile, heardBy } = require('../support/mid-deploy');
const { answers, startPeer } = require('../support/peer');
const { inSubflows } = require('../support/subflows');

const door = (contact, isOpen) => `InputContact(${contact},${isOpen})`;
const custom = (number) => `CustomAction(${number},"x")`;
const texts = (msgs) => msgs.map(({ gevi: { text } }) => text);
const renamed = (nodes) =>
  nodes.map((node) => (node.type.startsWith('gevi-') && node.server ? { ...node, name: 'new' } : node));
const CATCH = { id: 'catch', type: 'catch', wires: [['caught']] };

async function start(nodes, server, options) {
  const peer = await startPeer({ answer: answers.accept });
  const all = [serverAt(peer, server), ...nodes];
  const flow = await startFlow(all, options);
  await until(() => flow.node('server').getServer().site.link.state === 'connected');
  const { site } = flow.node('server').getServer();
  return { peer, flow, site, nodes: all, hear: (...lines) => heardBy(site, lines.length, () => peer.push(...lines)) };
}

describe('what comes during a deploy', () => {
  for (const type of ['full', 'flows', 'nodes']) {
    it(`reaches each node once and in order after one of type ${type}`, async () => {
      const { peer, flow, nodes, hear } = await start([
        gevi('action-in', 'in', {}, 'actions'),
        gevi('event', 'event', {}, 'events'),
        gevi('state', 'state', { kind: 'contact' }, 'states'),
        gevi('alarm', 'alarm', { contacts: '3' }, 'alarms'),
      ]);
      const lines = [door(3, true), door(3, false), door(4, true)];
      await deployWhile(flow, renamed(nodes), type, () => hear(...lines));
      peer.push(door(3, true));
      assert.deepEqual(texts(await flow.received('actions', 4)), [...lines, door(3, true)]);
      assert.deepEqual(texts(await flow.received('events', 4)), [...lines, door(3, true)]);
      assert.deepEqual(
        (await flow.received('states', 4)).map(({ topic, payload, gevi: { stale } }) => `${topic} ${payload} ${stale}`),
        ['3 true false', '3 false false', '4 true false', '3 true false'],
      );
      assert.deepEqual(
        (await flow.received('alarms', 3)).map(({ payload }) => payload.change),
        ['started', 'stopped', 'started'],
      );
      assert.equal(peer.connections, 1);
    });
  }

  it('keeps its order between two nodes that feed one flow', async () => {
    const when = (value) => ({ action: 'InputContact', filters: [{ param: 'State', op: 'eq', value }] });
    const { flow, nodes, hear } = await start([
      gevi('action-in', 'opens', when('true'), 'all'),
      gevi('action-in', 'closes', when('false'), 'all'),
    ]);
    const lines = [door(3, true), door(3, false), door(3, true)];
    await deployWhile(flow, nodes, 'full', () => hear(...lines));
    assert.deepEqual(texts(await flow.received('all', 3)), lines);
  });

  it('does not reach a new node, nor one for which it is too old', async () => {
    const aged = gevi('action-in', 'aged', { maxAge: 600 }, 'fresh');
    const { peer, flow, nodes, hear } = await start([gevi('action-in', 'in', {}, 'old'), aged]);
    const next = [...nodes.with(2, { ...aged, maxAge: 0.000001 }), gevi('action-in', 'added', {}, 'new')];
    await deployWhile(flow, next, 'full', () => hear(custom(1)));
    await flow.received('old');
    assert.match(flow.warnings('aged')[0], /older than .* s are refused/);
    peer.push(custom(2));
    assert.deepEqual([texts(await flow.received('new')), flow.out.fresh], [[custom(2)], []]);
  });

  it('is no change of the link, which only a new state node tells of', async () => {
    const { peer, flow, nodes } = await start([gevi('state', 'old', { kind: 'link' }, 'before')]);
    await flow.received('before');
    await flow.deploy([...nodes, gevi('state', 'added', { kind: 'link' }, 'since')]);
    await flow.received('since');
    await peer.stop();
    for (const id of ['before', 'since'])
      assert.deepEqual(
        (await flow.received(id, 2)).map(({ payload }) => payload),
        [true, false],
      );
  });

  it('waits for the node that an unchanged one is wired to', async () => {
    const pass = { id: 'pass', type: 'function', func: 'return msg;', outputs: 1, wires: [['all']] };
    const { flow, nodes, hear } = await start([gevi('action-in', 'in', {}, 'pass'), pass]);
    await deployWhile(flow, nodes.with(2, { ...pass, name: 'new' }), 'nodes', () => hear(custom(1)));
    assert.deepEqual(texts(await flow.received('all')), [custom(1)]);
  });

  for (const type of ['full', 'nodes']) {
    it(`reaches a node in nested subflows after one of type ${type}`, async () => {
      const { flow, nodes, hear } = await start(inSubflows(gevi('action-in', 'in', {}, 'all'), 2));
      await deployWhile(flow, nodes.with(0, { ...nodes[0], name: 'other' }), type, () => hear(custom(1), custom(2)));
      assert.deepEqual(
        (await flow.received('all', 2)).map(({ gevi: { server, text } }) => `${server} ${text}`),
        [`other ${custom(1)}`, `other ${custom(2)}`],
      );
    });
  }

  it('comes through a gateway too', async () => {
    const gateway = await startGatewayFor();
    const nodes = [serverAt(gateway, gateway.config), gevi('action-in', 'in', {}, 'all')];
    const flow = await startFlow(nodes);
    await flow.shows('in', 'connected');
    const { site } = flow.node('server').getServer();
    await deployWhile(flow, nodes, 'full', () => heardBy(site, 1, () => gateway.simulator.raise(custom(1))));
    // Other link settings make a new link, which goes on where the old one has stopped.
    const changed = nodes.with(0, { ...nodes[0], replyDeadline: 9000 });
    await deployWhile(flow, changed, 'full', () => heardBy(site, 1, () => gateway.simulator.raise(custom(2))));
    gateway.simulator.raise(custom(3));
    assert.deepEqual(texts(await flow.received('all', 3)), [1, 2, 3].map(custom));
    assert.notEqual(flow.node('server').getServer().site, site);
  });

  it('gives a mirror its verdict, also on a trigger from before', async () => {
    const mirror = { action: 'CustomAction', mirror: true, mirrorWindow: 60_000, ignorePayload: true };
    const params = [
      { name: 'Int', type: 'num', value: '9' },
      { name: 'String', type: 'str', value: 'x' },
    ];
    const { flow, nodes, hear } = await start([
      gevi('action-in', 'in', { action: 'InputContact' }, 'out'),
      { ...gevi('action-out', 'out', { ...mirror, params }), wires: [['shown'], ['verdicts']] },
    ]);
    await hear(door(1, true));
    await flow.received('shown');
    await deployWhile(flow, nodes, 'full', () => hear(custom(9), door(1, true), custom(9)));
    assert.deepEqual(
      (await flow.received('verdicts', 2)).map(({ payload }) => `${payload.verdict} ${payload.seen}`),
      ['seen 1', 'seen 2'],
    );
  });

  it('keeps the hold-off of an event node', async () => {
    const { flow, nodes, hear } = await start([gevi('event', 'event', { holdOff: 600 }, 'all')]);
    await hear(door(1, true));
    await flow.received('all');
    await deployWhile(flow, nodes, 'full', () => hear(door(1, true), door(2, true)));
    assert.deepEqual(texts(await flow.received('all', 2)), [door(1, true), door(2, true)]);
  });

  it('loses the oldest past 100,000, and says so', async () => {
    const last = { action: 'CustomAction' };
    const { flow, nodes, site } = await start([gevi('action-in', 'in', last, 'all'), CATCH]);
    const hearDirectly = (text) => site.link.emit('action', site.traffic.prepare(text));
    await deployWhile(flow, nodes, 'full', () => {
      [custom(1), custom(2), custom(3)].forEach(hearDirectly);
      const filler = site.traffic.prepare('Other()');
      for (let count = 0; count < 99_998; count++) site.link.emit('action', filler);
      hearDirectly(custom(4));
    });
    assert.deepEqual(texts(await flow.received('all', 2)), [custom(3), custom(4)]);
    assert.equal(flow.out.caught[0].error.code, 'EVENTS_MISSED');
    assert.match(flow.out.caught[0].error.message, /More than 100,?000 .* The oldest 2 are lost/);
  });
});

describe('what a node has begun', () => {
  const begun = [
    gevi('ptz', 'ptz', { camera: 2, maxMove: 600_000 }),
    gevi('contact', 'contact', { contact: 5, pulse: 600_000 }),
    gevi('sequence', 'tour', { monitor: 1, steps: [{ camera: '7-9', dwell: 600 }] }),
    gevi('action-out', 'out'),
    CATCH,
  ];
  async function begin() {
    const started = await start(begun);
    await started.flow.input('ptz', { payload: 'pan_left' });
    await started.flow.input('contact', { payload: true });
    await started.flow.input('tour', { payload: true });
    await started.peer.received(3);
    started.peer.lines.length = 0;
    return started;
  }

  it('goes on through a deploy, and is still its own', async () => {
    const { peer, flow, nodes } = await begin();
    await flow.deploy(renamed(nodes).with(0, { ...nodes[0], name: 'other', ptzFullSpeed: 100 }));
    await flow.input('out', { payload: custom(1) });
    assert.deepEqual(peer.lines, [custom(1)]);
    await flow.shows('tour', 'running');
    await flow.input('ptz', { payload: 'pan_right' });
    assert.equal(peer.lines.at(-1), 'PanRight(2,50)');
    await flow.deploy([nodes[0], gevi('action-out', 'out')]);
    await becomes(() => peer.lines.slice(2).sort(), ['OpenContact(5)', 'PanStop(2)']);
  });

  it('ends when its settings change, with an error for each end that is refused', async () => {
    const { peer, flow, nodes } = await begin();
    peer.answer = (line) => `1;${line}\r\n`;
    await flow.deploy(nodes.with(1, { ...nodes[1], camera: 3 }).with(2, { ...nodes[2], pulse: 1000 }));
    const caught = () => flow.out.caught.map(({ error }) => error.message).join();
    await until(() => /PanStop/.test(caught()) && /OpenContact/.test(caught()));
  });

  it('ends when Node-RED shuts down', async () => {
    const { peer } = await begin();
    await helper.unload();
    assert.deepEqual(peer.lines.sort(), ['OpenContact(5)', 'PanStop(2)']);
  });
});

describe('a site', () => {
  it('keeps its link when the dialog has only filled in defaults', async () => {
    const { flow, nodes, site } = await start([gevi('action-in', 'in')]);
    const saved = {
      ...nodes[0],
      port: String(nodes[0].port),
      encoding: 'windows-1252',
      replyMode: 'auto',
      heartbeat: '',
    };
    await flow.deploy(nodes.with(0, saved));
    assert.equal(flow.node('server').getServer().site, site);
  });

  it('gets a new link for a new token', async () => {
    const gateway = await startGatewayFor(undefined, { grants: [{ name: 'flows', role: 'operator' }] });
    const nodes = [serverAt(gateway, gateway.config), gevi('action-in', 'in')];
    const flow = await startFlow(nodes, { credentials: { server: { token: 'wrong' } } });
    await flow.shows('in', 'disconnected');
    await flow.deploy(nodes, 'full', { server: { token: gateway.tokens.flows } });
    await flow.shows('in', 'connected');
  });

  it('closes when its server node is disabled or broken', async () => {
    for (const change of [{ d: true }, { catalogFile: 'missing.json' }]) {
      const { peer, flow, nodes } = await start([gevi('action-in', 'in')]);
      await flow.deploy(nodes.with(0, { ...nodes[0], ...change }));
      await until(() => peer.sockets.size === 0);
      await helper.unload();
    }
  });

  it('closes when the flows do not start again', async () => {
    const { peer, flow, nodes } = await start([gevi('action-in', 'in')]);
    const { warn } = flow.node('server');
    const clock = fakeClock();
    await helper._redNodes.setFlows([...nodes, { id: 'x', type: 'not-installed' }], {}, 'full');
    clock.tick(60_000);
    await until(() => peer.sockets.size === 0);
    assert.match(warn.lastCall.args[0], /stopped for 60 s, so actions from .* are no longer kept/);
  });

  it('gathers no listeners over 200 deploys', async () => {
    const nodesFor = (round) => [
      simulated({ name: `site ${round}` }),
      gevi('action-in', 'in', {}, 'all'),
      gevi('state', 'state', { kind: 'motion', offAfter: round + 1 }),
      gevi('alarm', 'alarm', { contacts: '3' }),
      gevi('sequence', 'tour', { monitor: 1, steps: [{ camera: 1, dwell: round + 1 }] }),
      gevi('ptz', `ptz${round}`),
      gevi('contact', 'contact'),
      gevi('mappings', 'mappings', { mode: round % 2 ? 'run' : 'mirror' }),
    ];
    const flow = await startFlow(nodesFor(0));
    const { site, control, backlog } = flow.node('server').getServer();
    const { traffic, link, routes, moves, history, states } = site;
    const census = async () => {
      await until(() => backlog.isCaughtUp);
      const emitters = [traffic, link, routes, moves, history, control.ptz, control.reconciler, control.alarms];
      return {
        listeners: emitters.map((each) => each.eventNames().map((name) => each.listenerCount(name))),
        subscribers: traffic.subscribers.match(traffic.prepare(custom(1))).length,
        seats: backlog.seats.size,
        motionTables: states.known.motion.size,
        takeovers: site.simulator.mappingTakeovers,
      };
    };
    const before = await census();
    for (let round = 1; round <= 200; round++) await flow.deploy(nodesFor(round));
    assert.deepEqual(await census(), before);
  });
});

describe("a server's files", () => {
  const rows = (...lines) => ['type,number,name', ...lines, ''].join('\n');

  it('are read again by a deploy that leaves the server node alone', async () => {
    const inventoryFile = tempFile('site.csv', rows('camera,1,Yard'));
    const { peer, flow, nodes } = await start([gevi('crossswitch', 'switch', { monitor: 2 })], { inventoryFile });
    writeFileSync(inventoryFile, rows('camera,17,Yard'));
    await flow.deploy([...nodes, CATCH], 'nodes');
    await flow.input('switch', { payload: 'Yard' });
    assert.deepEqual(peer.lines, ['CrossSwitch(17,2,0)']);
  });

  it('are read again without a deploy, and a broken one leaves the last in use', async () => {
    const inventoryFile = tempFile('site.csv', rows('contact,1,Gate'));
    const state = gevi('state', 'state', { kind: 'contact', devices: 'Door' }, 'states');
    const { peer, flow, site, hear } = await start([state, CATCH], { inventoryFile });
    await flow.shows('state', 'unknown name');
    writeFileSync(inventoryFile, rows('contact,1,Gate', 'contact,2,Door'));
    await flow.shows('state', 'connected');
    flow.out.caught.length = 0;
    writeFileSync(inventoryFile, 'not an inventory');
    assert.match(
      (await flow.received('caught'))[0].error.message,
      /site\.csv.*What the file held before stays in use/s,
    );
    await hear(door(2, true));
    assert.equal((await flow.received('states'))[0].topic, 'Door');
    assert.deepEqual([peer.connections, site.inventoryProblems], [1, []]);
  });

  it('include the catalog, for what is heard and what is sent', async () => {
    const catalogWith = (...names) => JSON.stringify([{ name: 'Lift', params: names.map((name) => ({ name })) }]);
    const catalogFile = tempFile('catalog.json', catalogWith('Car', 'Floor'));
    const nodes = [gevi('action-in', 'in', {}, 'all'), gevi('action-out', 'out')];
    const { peer, flow, site, hear } = await start(nodes, { catalogFile });
    const { revision } = site.files;
    writeFileSync(catalogFile, catalogWith('Floor', 'Car'));
    await until(() => site.files.revision > revision);
    await hear('Lift(1,2)');
    assert.deepEqual((await flow.received('all'))[0].payload.params, { Floor: 1, Car: 2 });
    await flow.input('out', { payload: { name: 'Lift', params: { Car: 5, Floor: 6 } } });
    assert.deepEqual(peer.lines, ['Lift(6,5)']);
  });

  it('can be swapped for others on the same link', async () => {
    const { peer, flow, nodes } = await start([gevi('crossswitch', 'switch', { monitor: 2 })]);
    const files = {
      inventoryFile: tempFile('site.csv', rows('camera,4,Yard')),
      auditFile: `${tempFolder()}/audit.jsonl`,
    };
    await flow.deploy(nodes.with(0, { ...nodes[0], ...files }), 'nodes');
    await flow.input('switch', { payload: 'Yard' });
    await flow.deploy(nodes, 'nodes');
    await assert.rejects(flow.input('switch', { payload: 'Yard' }), { code: 'UNKNOWN_NAME' });
    await until(
      () => existsSync(files.auditFile) && /CrossSwitch\(4,2,0\)/.test(readFileSync(files.auditFile, 'utf8')),
    );
    assert.equal(peer.connections, 1);
  });
});

describe('a restart behind a gateway', () => {
  async function restartAfter(whileOff, { isInAlarm = false } = {}) {
    const gateway = await startGatewayFor();
    const settings = { userDir: tempFolder() };
    const nodes = [
      serverAt(gateway, gateway.config),
      gevi('action-in', 'in', {}, 'all'),
      gevi('state', 'state', { kind: 'contact' }, 'states'),
      gevi('alarm', 'alarm', { contacts: '1-2' }, 'alarms'),
    ];
    const before = await startFlow(nodes, { settings });
    await before.shows('in', 'connected');
    gateway.simulator.raise(custom(1));
    await before.received('all');
    if (isInAlarm) await before.input('alarm', { payload: true });
    await helper.unload();
    const raise = (...lines) =>
      heardBy(gateway.site, lines.length, () => lines.forEach((line) => gateway.simulator.raise(line)));
    await whileOff(raise, join(settings.userDir, 'gevi-state'));
    return { flow: await startFlow(nodes, { settings }), raise };
  }

  it('goes on where it stopped', async () => {
    const { flow } = await restartAfter((raise) => raise(custom(2), door(1, true)));
    const msgs = await flow.received('all', 2);
    assert.deepEqual([texts(msgs), msgs[0].gevi.replayed], [[custom(2), door(1, true)], true]);
    assert.equal((await flow.received('alarms'))[0].payload.change, 'started');
  });

  it('starts nothing that is long past, but tells of a door that is still open', async () => {
    const { flow } = await restartAfter(async (raise) => {
      await raise(custom(2), door(1, true), door(1, false), door(2, true));
      const now = performance.now.bind(performance);
      sinon.stub(performance, 'now').callsFake(() => now() + 120_000);
      await raise(custom(3));
    });
    assert.deepEqual(texts(await flow.received('all')), [custom(3)]);
    assert.match(flow.warnings('in')[0], /long before Node-RED started are refused, beginning with CustomAction/);
    assert.deepEqual(
      (await flow.received('alarms')).map(({ payload }) => payload.key),
      ['2'],
    );
    assert.deepEqual(
      (await flow.received('states', 2)).map(({ topic, payload }) => `${topic} ${payload}`),
      ['1 false', '2 true'],
    );
  });

  for (const file of ['resume', 'server'])
    it(`does not go on from a young backup, known by its ${file} file, and says so`, async () => {
      const restore = async (raiseNow, folder) => {
        await raiseNow(custom(2));
        const then = new Date(Date.now() - 20_000);
        for (const name of readdirSync(folder)) if (name.startsWith(file)) utimesSync(join(folder, name), then, then);
      };
      const { flow, raise } = await restartAfter(restore, { isInAlarm: true });
      await until(() => flow.node('server').getServer().site.link.isReady);
      await raise(custom(3));
      assert.deepEqual(texts(await flow.received('all')).slice(0, 1), [custom(3)]);
      const [{ code, message }] = flow.errors('server');
      assert.match(`${code} ${message}`, /^EVENTS_MISSED .*not replayed.*restored or copied/);
    });

  it('does not go on from an old backup', async () => {
    const { flow, raise } = await restartAfter(async (raiseNow) => {
      await raiseNow(custom(2));
      const now = Date.now.bind(Date);
      sinon.stub(Date, 'now').callsFake(() => now() + 86_400_000);
    });
    await flow.shows('in', 'connected');
    await raise(custom(3));
    assert.deepEqual(texts(await flow.received('all')), [custom(3)]);
  });
});

const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { gevi, simulated, startFlow } = require('../support/flows');
const { becomes, tempFile, until } = require('../support/lifecycle');
const { startSitePeer } = require('../support/site-peer');
const { startWired } = require('../support/wired');

const SIREN = { startActions: ['CloseContact(9)'], stopActions: ['OpenContact(9)'], eventType: 5, catchUp: true };
const QUIET = { monitors: {}, closed: [], recording: [] };
const alarm = (settings) => gevi('alarm', 'doors', settings, 'out');
const doors = (more) => alarm({ contacts: '1-200', monitors: '1-2', pool: true, ...SIREN, ...more });
const changes = (flow) => flow.out.out.map(({ payload: { key, change } }) => `${key} ${change}`);

async function start(nodes) {
  const rows = Array.from({ length: 200 }, (_, at) => `contact,${at + 1},Door ${at + 1},${at + 101},`);
  const csv = [
    'type,number,name,camera,preset',
    'camera,500,Dome,,',
    'preset,4,Hatch,Dome,',
    'contact,300,Hatch door,Dome,Hatch',
    ...rows,
  ];
  const rig = await startWired(nodes, { inventoryFile: tempFile('site.csv', csv.join('\n')) }, await startSitePeer());
  const set =
    (state) =>
    (...contacts) =>
      rig.peer.push(...contacts.map((contact) => `InputContact(${contact},${state})`));
  return {
    ...rig,
    open: set(true),
    close: set(false),
    shows: (monitors) => becomes(() => rig.peer.state().monitors, monitors),
  };
}

describe('an alarm node', () => {
  it('refuses a command for one door that would hit all, and warns of one that hits none', async () => {
    const { flow } = await start([alarm({ perTopic: true })]);
    for (const topic of ['d1', 'd2']) await flow.input('doors', { topic, payload: true });
    for (const [payload, code] of [
      [{ command: 'stop', topic: 'd1' }, 'BAD_INPUT'],
      [{ command: 'stop', door: 'd1' }, 'BAD_INPUT'],
      [{ command: 'acknowledge', kye: 'd1' }, 'BAD_INPUT'],
    ])
      await assert.rejects(flow.input('doors', { payload }), { code });
    await flow.input('doors', { payload: { command: 'stop', key: null } });
    await flow.input('doors', { payload: '{"command":"stop","key":"d1","key":"d2"}' });
    await becomes(() => changes(flow), ['d1 started', 'd2 started', 'd2 stopped']);
    assert.match(flow.warnings('doors').join(), /key null means the alarm without a key.*"key"/);
  });

  it('starts on true and stops on false, or the other way round', async () => {
    const { flow, send } = await start([alarm({}), gevi('alarm', 'nc', { invert: true }, 'out')]);
    for (const [id, payload] of [
      ['doors', true],
      ['doors', Buffer.from('OFF')],
      ['nc', false],
      ['nc', [1]],
      ['nc', 'start'],
    ])
      await send(id, payload);
    assert.deepEqual(
      (await flow.received('out', 5)).map(({ payload }) => payload.state),
      ['active', 'idle', 'active', 'idle', 'active'],
    );
    await assert.rejects(send('doors', 'ALARM'), /got "ALARM".*on or off/);
  });

  it('is not started by a loop', async () => {
    const { send } = await start([alarm({})]);
    await assert.rejects(send('doors', true, { gevi: { round: 16 } }), { code: 'LOOP_CUT' });
  });
});

describe('an alarm node with contacts', () => {
  it('takes name, camera and preset from the inventory', async () => {
    const { flow, peer, open } = await start([alarm({ contacts: 'Hatch door', monitors: 1 })]);
    open(1, 300);
    const [{ topic, payload }] = await flow.received('out');
    assert.deepEqual([topic, payload.key, payload.cameras], ['Hatch door', '300', [500]]);
    assert.deepEqual(await peer.received(2), ['CrossSwitch(500,1,0)', 'PrePosCallUp(500,4)']);
  });

  it('fills its pool, displaces the oldest, and lets those that wait move up', async () => {
    const { peer, open, close, shows } = await start([doors()]);
    peer.operate(50, 1);
    open(1, 2, 3, 4);
    await shows({ 1: 103, 2: 104 });
    close(4);
    await shows({ 1: 103, 2: 102 });
    close(1, 3);
    await becomes(peer.state, { monitors: { 1: 50, 2: 102 }, closed: [9], recording: [5] });
    close(2);
    await becomes(peer.state, { ...QUIET, monitors: { 1: 50 } });
    assert.equal(peer.lines.filter((line) => line === 'OpenContact(9)').length, 1);
  });

  it('shares its monitors with other nodes by priority', async () => {
    const { send, open, shows } = await start([
      doors(),
      gevi('alarm', 'fire', { priority: 'high', cameras: 7, monitors: 1 }),
    ]);
    open(1);
    await shows({ 1: 101 });
    await send('fire', true);
    await shows({ 1: 7, 2: 101 });
    open(2);
    await shows({ 1: 7, 2: 102 });
    await send('fire', false);
    await shows({ 1: 101, 2: 102 });
  });

  it('serves normally closed contacts', async () => {
    const { flow, open, close } = await start([doors({ invert: true })]);
    open(1);
    close(2);
    open(2);
    await becomes(() => changes(flow), ['2 started', '2 stopped']);
  });

  it('acknowledges and stops by number, by name, or all', async () => {
    const { flow, peer, send, open } = await start([
      doors({ acknowledgeActions: ['CustomAction(1,"ack")'] }),
      gevi('query', 'q', { select: 'alarms' }),
    ]);
    open(1, 2, 3, 4);
    await flow.shows('doors', 'active (4)');
    await send('doors', { command: 'acknowledge', key: 1 });
    await send('doors', { command: 'stop', key: 'door 2' });
    await assert.rejects(send('doors', { command: 'acknowledge', key: 2 }), { code: 'NOT_FOUND' });
    await assert.rejects(send('doors', { command: 'stop', key: 'Dor 3' }), { code: 'BAD_INPUT' });
    assert.deepEqual(
      (await send('q')).payload.map(({ key, shownOn }) => [key, shownOn]),
      [
        ['1', []],
        ['3', [1]],
        ['4', [2]],
      ],
    );
    await send('doors', 'acknowledge', { topic: 'button' });
    await send('doors', { command: 'stop', key: '*' });
    await becomes(
      () => changes(flow).slice(4).join(),
      '1 acknowledged,2 stopped,3 acknowledged,4 acknowledged,1 stopped,3 stopped,4 stopped',
    );
    assert.deepEqual(peer.state(), QUIET);
    assert.equal(peer.lines.filter((line) => line.includes('ack')).length, 2);
  });

  for (const type of ['full', 'nodes']) {
    it(`keeps each alarm in its place over a deploy of type ${type}, and ends those that it serves no longer`, async () => {
      const { flow, peer, open, close, shows, redeploy } = await start([doors()]);
      open(1, 2, 3, 4);
      await becomes(peer.state, { monitors: { 1: 103, 2: 104 }, closed: [9], recording: [5, 5, 5, 5] });
      await becomes(() => flow.node('server').getServer().control.reconciler.isSettled, true);
      peer.lines.length = 0;
      await redeploy([doors({ name: 'Doors' })], type);
      await flow.shows('doors', 'active (4)');
      await flow.shows('server', 'connected');
      close(4);
      await shows({ 1: 103, 2: 102 });
      assert.deepEqual(
        peer.lines.filter((line) => !line.startsWith('StopEvent')),
        ['CrossSwitch(102,2,0)'],
      );
      await redeploy([doors({ contacts: '1-2' })], type);
      await becomes(peer.state, { monitors: { 1: 101, 2: 102 }, closed: [9], recording: [5, 5] });
      await redeploy([], type);
      await becomes(peer.state, QUIET);
      assert.deepEqual(peer.needlessStops, []);
    });
  }
});

describe('an alarm node with contacts, in trouble', () => {
  it('catches up on what it was not there to hear while a deploy restarted it', async () => {
    const { flow, peer, open, close, shows, redeploy } = await start([
      doors(),
      gevi('action-in', 'in', { action: 'InputContact' }, 'heard'),
    ]);
    open(1);
    await shows({ 1: 101 });
    flow.node('doors').on('close', (done) => {
      close(1);
      open(2);
      flow.received('heard', 3).then(() => done());
    });
    await redeploy([doors({ name: 'Renamed' }), gevi('action-in', 'in', { action: 'InputContact' }, 'heard')], 'nodes');
    await becomes(peer.state, { monitors: { 1: 102 }, closed: [9], recording: [5] });
  });

  it('keeps its alarms while the inventory is broken, and warns that the link was closed', async () => {
    const { flow, peer, open, close, shows } = await start([doors({ contacts: 'Door 1, Door 2' })]);
    open(1, 2);
    await shows({ 1: 101, 2: 102 });
    const { connections } = peer;
    const { config } = flow.node('server');
    writeFileSync(config.inventoryFile, 'broken');
    await flow.deploy([{ ...config, replyDeadline: 9000 }, doors({ contacts: 'Door 1, Door 2' })]);
    await until(() => peer.connections > connections);
    close(1);
    await becomes(peer.state, { monitors: { 2: 102 }, closed: [9], recording: [5] });
    assert.match(flow.warnings('doors').join(), /may have been missed. They count as unchanged: 1, 2/);
  });

  it('does not take a stop for one door as a stop for all', async () => {
    const { flow, send, open } = await start([doors()]);
    open(1, 2, 3);
    await flow.received('out', 3);
    await send('doors', { command: 'stop', contact: 2 });
    await send('doors', { command: 'stop', key: null });
    await assert.rejects(send('doors', { command: 'stop', key: '' }), { code: 'BAD_INPUT' });
    await flow.received('out', 4);
    assert.deepEqual(changes(flow).slice(3), ['2 stopped']);
  });

  it("says when a button's topic makes its stop miss", async () => {
    const { send } = await start([alarm({ perTopic: true })]);
    for (const topic of ['a', 'b']) await send('doors', true, { topic });
    for (const payload of ['stop', 'stop']) await send('doors', payload, { topic: 'a' });
    await assert.rejects(send('doors', 'stop', { topic: 'button' }), { code: 'NOT_FOUND' });
  });
});

describe('an alarm node with one alarm per topic', () => {
  const zones = alarm({ perTopic: true, monitors: '1-2', pool: true, ...SIREN });

  it('takes its cameras from the msg, and keeps them over a deploy and an outage', async () => {
    const { flow, peer, send, cut, redeploy } = await start([zones]);
    await send('doors', true, { topic: 'zone/a#1', cameras: [11] });
    await send('doors', '{"command":"start","key":"b","cameras":"12, 13"}', { topic: 'unused' });
    await becomes(() => peer.state().monitors, { 1: 13, 2: 12 });
    await send('doors', false);
    await cut();
    await redeploy();
    flow.node('doors').receive({ topic: 'b', payload: false });
    await peer.start();
    await becomes(peer.state, { monitors: { 1: 11 }, closed: [9], recording: [5] });
    await send('doors', 'OFF', { topic: 'zone/a#1', cameras: {} });
    assert.deepEqual(peer.state(), QUIET);
  });

  it('runs 10,000, refuses the next, and stops them all', async () => {
    const flow = await startFlow([
      simulated(),
      gevi('alarm', 'doors', { perTopic: true, cameras: 1, monitors: '1-4', pool: true }),
    ]);
    await flow.input('doors', { topic: '0', payload: true });
    const { alarms } = flow.node('server').getServer().control;
    for (let at = 1; at < 10_000; at++) flow.node('doors').receive({ topic: String(at), payload: true });
    await assert.rejects(flow.input('doors', { topic: 'one more', payload: true }), { code: 'LIMIT_EXCEEDED' });
    assert.equal(alarms.summaries().length, 10_000);
    await flow.input('doors', { payload: 'stop' });
    assert.deepEqual([alarms.summaries(), flow.node('server').getServer().site.simulator.monitors.size], [[], 0]);
  });
});

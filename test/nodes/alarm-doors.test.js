const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { becomes, tempFile, until } = require('../support/lifecycle');
const { startSitePeer } = require('../support/site-peer');
const { captionsOf, PICTURE, startCamera } = require('../support/video');
const { startWired } = require('../support/wired');

const inventory = (...rows) =>
  tempFile('site.csv', ['type,number,name,camera,preset,invert,recorder,channel', ...rows].join('\n'));
const DOORS = ['camera,5,Dome,,,,,', 'contact,1,Front,Dome,1,,,', 'contact,2,Back,Dome,2,yes,,'];
const siteOf = (flow, id = 'server') => flow.node(id).getServer().site;

describe('doors from the inventory', () => {
  it('give their camera to an alarm that a state node feeds', async () => {
    const nodes = [gevi('state', 'state', {}, 'alarm'), gevi('alarm', 'alarm', { perTopic: true, monitors: '1' })];
    const { peer } = await startWired(nodes, { inventoryFile: inventory(...DOORS) }, await startSitePeer());
    peer.push('InputContact(1,true)');
    await becomes(() => peer.state().monitors, { 1: 5 });
  });

  it('have their own polarity, and share a dome', async () => {
    const alarm = gevi('alarm', 'alarm', { contacts: '1, 2', monitors: '1' });
    const { peer } = await startWired([alarm], { inventoryFile: inventory(...DOORS) });
    const presets = () => peer.lines.filter((line) => /Pre/.test(line)).map((line) => line.at(-2));
    const steps = ['InputContact(1,true)', 'InputContact(2,false)', 'InputContact(2,true)'];
    for (const [at, line] of steps.entries()) {
      peer.push(line);
      await becomes(presets, ['1', '2', '1'].slice(0, at + 1));
    }
  });
});

describe('an alarm that holds its monitor and has an output', () => {
  const fire = gevi('alarm', 'fire', { cameras: '20', monitors: '1', hold: true, outputContacts: '5', eventType: 7 });

  it('refuses the other nodes until it is acknowledged, and then says that it is not shown', async () => {
    const others = [gevi('crossswitch', 'switch'), gevi('action-out', 'out'), gevi('query', 'query')];
    const { send } = await startWired([fire, ...others]);
    const shownOn = async () => (await send('query', 'alarms')).payload[0].shownOn;
    await send('fire', 'start');
    await assert.rejects(send('switch', { camera: 9, monitor: 1 }), { code: 'MONITOR_HELD' });
    await assert.rejects(send('out', 'CrossSwitch(9,1,0)'), { code: 'MONITOR_HELD' });
    assert.deepEqual(await shownOn(), [1]);
    await send('fire', 'acknowledge');
    await send('switch', { camera: 9, monitor: 1 });
    assert.deepEqual(await shownOn(), []);
  });

  it("gives the monitor's name in the refusal", async () => {
    const inventoryFile = inventory('monitor,1,Wall,,,,,');
    const { send } = await startWired([fire, gevi('crossswitch', 'switch')], { inventoryFile });
    await send('fire', 'start');
    await assert.rejects(send('switch', { camera: 9, monitor: 1 }), {
      message: /^Monitor 1 \(Wall\) was not switched/,
    });
  });

  it('gives a restarted server its camera and siren, and doubts the recording', async () => {
    const { peer, flow, send, cut } = await startWired([fire]);
    await send('fire', 'start');
    await cut();
    peer.lines.length = 0;
    await peer.start();
    await becomes(() => peer.lines.toSorted(), ['CloseContact(5)', 'CrossSwitch(20,1,0)']);
    await until(() => /that recording has ended/.test(flow.warnings('server').join()));
  });

  it('keeps its output on when the inventory loses its name', async () => {
    const inventoryFile = inventory('contact,5,Siren,,,,,');
    const alarm = gevi('alarm', 'fire', { outputContacts: 'Siren' });
    const { peer, flow, send } = await startWired([alarm], { inventoryFile }, await startSitePeer());
    await send('fire', 'start');
    writeFileSync(inventoryFile, 'type,number,name\ncontact,5,Horn');
    await until(() => /action failed.*no contact "Siren"/.test(flow.errors('fire').join()));
    assert.deepEqual(peer.state().closed, [5]);
    await send('fire', 'stop');
    assert.deepEqual(peer.state().closed, []);
  });

  it('shares its output with another node, through a deploy that removes it', async () => {
    const door = gevi('alarm', 'door', { outputContacts: '5' });
    const { peer, send, redeploy } = await startWired([fire, door], {}, await startSitePeer());
    await send('fire', 'start');
    await send('door', 'start');
    await redeploy([door]);
    await becomes(peer.state, { monitors: {}, closed: [5], recording: [] });
    await send('door', 'stop');
    assert.deepEqual(
      peer.lines.filter((line) => /Contact/.test(line)),
      ['CloseContact(5)', 'OpenContact(5)'],
    );
  });
});

describe("a camera's recorder", () => {
  const CAMERAS = ['camera,1,Hall,,,,,', 'camera,2,Yard,,,,North,12', 'camera,3,Gate,,,,south,'];

  async function startThree(nodes, rows = CAMERAS) {
    const [north, south] = [await startSitePeer(), await startSitePeer()];
    const recorders = [
      serverAt(north, { id: 'north', name: 'North' }),
      serverAt(south, { id: 'south', name: 'South' }),
    ];
    const inventoryFile = inventory(...rows);
    const rig = await startWired([...recorders, ...nodes], { inventoryFile }, await startSitePeer());
    for (const id of ['north', 'south']) await rig.flow.shows(id, 'connected');
    const recordings = () => [rig.peer, north, south].map((peer) => peer.state().recording.length);
    return { ...rig, north, inventoryFile, recordings };
  }
  const alarm = gevi('alarm', 'alarm', { perTopic: true, eventType: 7 });
  const start = (cameras) => [{ command: 'start', key: 'door', cameras }];

  it('runs the recording, once for all its cameras, through a deploy', async () => {
    const { send, recordings, redeploy } = await startThree([alarm], [...CAMERAS, 'camera,4,Lot,,,,North,']);
    await send('alarm', ...start([2, 3, 4]));
    await redeploy();
    await send('alarm', { command: 'start', key: 'hall', cameras: [1] });
    assert.deepEqual(recordings(), [1, 1, 1]);
    await send('alarm', 'stop');
    assert.deepEqual(recordings(), [0, 0, 0]);
  });

  it('ends its recording when the inventory names it no longer', async () => {
    const { send, recordings, inventoryFile } = await startThree([alarm]);
    await send('alarm', ...start([2]));
    writeFileSync(inventoryFile, 'number,name,recorder\n2,Yard,South');
    await becomes(recordings, [0, 0, 1]);
  });

  it('is an error if it is unknown, while the others record', async () => {
    const { send, recordings, flow } = await startThree([alarm], [...CAMERAS, 'camera,4,Lot,,,,Nroth,']);
    await assert.rejects(send('alarm', ...start([4, 3])), { code: 'UNKNOWN_NAME', message: /"Nroth".*North/ });
    assert.deepEqual(recordings(), [0, 0, 1]);
    assert.match(flow.warnings('server').join(), /names the recorder "Nroth"/);
  });

  it('is only a note, with a warning, if the column names no server node at all', async () => {
    const inventoryFile = inventory('camera,1,Hall,,,,Rack 2,');
    const { send, peer, flow } = await startWired([alarm], { inventoryFile }, await startSitePeer());
    await send('alarm', ...start([1]));
    assert.deepEqual(peer.state().recording, [7]);
    assert.match(flow.warnings('server').join(), /column "recorder" of the inventory is not used/);
  });

  it("tells the camera's state, which is unknown while its link is down", async () => {
    const recorder = await startSitePeer();
    const nodes = [serverAt(recorder, { id: 'north', name: 'North', product: 'gcore' }), gevi('query', 'query')];
    const { send, flow, cut } = await startWired(nodes, { inventoryFile: inventory(...CAMERAS) });
    const online = async () => (await send('query', 'cameras')).payload.find(({ number }) => number === 2).online;
    await flow.shows('north', 'connected');
    recorder.push('VideoSyncDetected(Channel: 2)');
    await becomes(online, true);
    await cut();
    assert.equal(await online(), true);
    await recorder.stop();
    await becomes(online, null);
    const entries = flow.node('server').getServer().journal.recent();
    assert.deepEqual(
      entries.flatMap(({ camera, change }) => (camera === 2 ? change : [])),
      ['online', 'unknown'],
    );
  });

  it('gives the picture, and the stream of the channel in the row', async () => {
    const north = simulated({ id: 'north', name: 'North', product: 'gcore' });
    const south = simulated({ id: 'south', name: 'South', product: 'gcore', rtspHost: '127.0.0.1:9' });
    const inventoryFile = inventory('camera,2,Yard,,,,North,', 'camera,3,Gate,,,,South,12');
    const { send } = await startWired([north, south, gevi('picture', 'picture'), gevi('query', 'query')], {
      inventoryFile,
    });
    assert.equal(captionsOf((await send('picture', 'Yard')).payload)[0], '2 Yard');
    assert.match(
      (await send('query', { select: 'stream', camera: 'Gate' })).payload,
      /^rtsp:\/\/127\.0\.0\.1:9\?MediaChannelIdentifier=12$/,
    );
  });
});

describe("an alarm's picture", () => {
  const startWith = (server, alarm, picture) =>
    startFlow([
      simulated(server),
      gevi('alarm', 'alarm', alarm, 'picture', 'changes'),
      gevi('picture', 'picture', picture, 'out'),
    ]);
  const escalation = (more) => ({ id: 'a', state: 'active', change: 'escalated', cameras: [2], ...more });

  it('is taken once the dome has reached its preset, and keeps the alarm', async () => {
    const flow = await startWith({ inventoryFile: inventory(...DOORS), settleTime: 300 }, { contacts: '1' });
    await flow.shows('server', 'connected');
    siteOf(flow).simulator.raise('InputContact(1,true)');
    const [[{ payload }], [{ gevi: facts }]] = [await flow.received('changes'), await flow.received('out')];
    assert.ok(Date.parse(facts.timestamp) >= payload.startedAt + 300);
    assert.deepEqual([facts.alarm, facts.warning, payload.preset], [payload, undefined, 1]);
  });

  it("shows the alarm's start for an escalation", async () => {
    const flow = await startWith({ settleTime: 3000 });
    const startedAt = Date.now() - 600_000;
    for (const [preset, ms] of [
      [undefined, 0],
      [1, 3000],
    ]) {
      const msg = await flow.input('picture', { payload: escalation({ startedAt, time: Date.now(), preset }) });
      assert.equal(Date.parse(msg.gevi.timestamp), startedAt + ms);
    }
  });

  it('is live, with a warning, for an escalation whose start nobody has recorded', async () => {
    const camera = await startCamera((_, response) => response.end(PICTURE));
    const flow = await startWith({ snapshotUrl: camera.snapshotUrl });
    const msg = await flow.input('picture', {
      payload: escalation({ startedAt: Date.now() - 600_000, time: Date.now() }),
    });
    assert.equal(msg.gevi.live, true);
    assert.match(msg.gevi.warning, /6\d\d s/);
  });

  for (const passOn of [true, false]) {
    it(`${passOn ? 'passes the msg on' : 'drops the msg'} if it fails, with passOn ${passOn}`, async () => {
      const flow = await startWith({}, {}, { passOn });
      const codes = ['NO_PICTURE', 'UNKNOWN_NAME', 'BAD_INPUT'];
      const payloads = [[999], ['Nowhere'], []].map((cameras) => escalation({ startedAt: Date.now(), cameras }));
      for (const [at, payload] of payloads.entries())
        await assert.rejects(flow.input('picture', { payload }), { code: codes[at] });
      await flow.input('picture', { payload: 2 });
      const failed = (await flow.received('out', passOn ? 4 : 1)).slice(0, -1);
      assert.deepEqual(
        failed.map(({ payload, gevi: { error, alarm } }) => [payload, alarm, error.code]),
        passOn ? payloads.map((payload, at) => [payload, payload, codes[at]]) : [],
      );
    });
  }
});

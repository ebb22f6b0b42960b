const assert = require('node:assert/strict');
const { once } = require('node:events');
const { createServer } = require('node:net');
const sinon = require('sinon');
const { Outbox } = require('#src/mqtt/outbox');
const { SiteTopics } = require('#src/mqtt/site-topics');
const { Site } = require('#src/site/site');
const { gevi, simulated, startFlow } = require('../support/flows');
const { afterTest, becomes, fakeClock, sleep, until } = require('../support/lifecycle');
const { deployWhile } = require('../support/mid-deploy');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { startNodeRed } = require('../support/node-red');
const { startPeer } = require('../support/peer');
const { startProxy } = require('../support/proxy');
const { startSite } = require('../support/site-on-mqtt');
const { PICTURE, TLS_FILES, startCamera } = require('../support/video');

const UP = { 'site/status': 'online', 'site/link': 'ON' };
const contact = (number, state) => `DigitalInput(Contact: ${number}, State: ${state})`;

describeWithMosquitto('a site on Mosquitto', () => {
  it("warns of a path in the broker's address, which is no prefix", async () => {
    const broker = await startMosquitto();
    const { flow } = await startSite({ broker, mqtt: { url: `${broker.url}/plant` } });
    assert.match(flow.warnings('mqtt').join(), /^The path "\/plant" in the broker's address is not used/);
  });

  it('has its states retained and its events not, each change in order', async () => {
    const { peer, retained, on, heard } = await startSite();
    peer.push(
      contact(3, 1),
      contact(3, 0),
      'VideoSyncFailed(Channel: 8)',
      'SensorVideoAlarm(Channel: 7, SensorType: 1, Password: "x")',
    );
    peer.push('ViewerConnectLive(Viewer: 2, Channel: 7)', 'ViewerClear(Viewer: 1)');
    await becomes(() => retained, {
      ...UP,
      'site/contact/3': 'OFF',
      'site/camera/8/online': 'OFF',
      'site/camera/7/motion': 'ON',
      'site/monitor/2': '7',
      'site/monitor/1': '0',
    });
    assert.deepEqual(on('site/contact/3'), ['ON', 'OFF']);
    const { type, event_type, cameraName, late, data } = JSON.parse(on('site/event')[3]);
    assert.deepEqual(
      [type, event_type, cameraName, late, data.Password],
      ['motion_detected', 'motion_detected', 'Tür/Süd #1+', false, '********'],
    );
    assert.ok(heard.every(({ topic, retain }) => retain === !['site/event', 'site/presence'].includes(topic)));
  });

  it('shows no state that the server has not confirmed since an outage or a new link', async () => {
    const { peer, retained, redeploy, on } = await startSite();
    peer.push(contact(3, 1), contact(4, 1));
    await until(() => retained['site/contact/4']);
    await peer.stop();
    await becomes(() => retained, { ...UP, 'site/link': 'OFF' });
    await (await peer.start()).connected();
    peer.push(contact(4, 1));
    await becomes(() => retained, { ...UP, 'site/contact/4': 'ON' });
    await redeploy({ server: { replyDeadline: 5000 } });
    await becomes(() => [retained, on('site/status')], [UP, ['online', 'offline', 'online']]);
  });

  it('keeps its session and topics through a deploy, and acknowledges an alarm whose node is restarting', async () => {
    const nodes = [gevi('alarm', 'fire', {}, 'changes')];
    const { peer, flow, flows, retained, on, publish, heard } = await startSite({ nodes, mqtt: { commands: true } });
    await flow.input('fire', { payload: 'start' });
    peer.push(contact(3, 1));
    await until(() => retained['site/contact/3']);
    await deployWhile(flow, flows(), 'full', async () => {
      await publish('site/alarm/fire/set', 'acknowledge');
      peer.push(contact(4, 1));
      await until(() => retained['site/contact/4']);
    });
    await becomes(() => JSON.parse(retained['site/alarm/fire']).state, 'acknowledged');
    assert.deepEqual([on('site/status'), on('site/contact/3'), on('site/event').length], [['online'], ['ON'], 2]);
    assert.deepEqual(
      heard.filter(({ topic }) => topic === 'site/error'),
      [],
    );
  });

  it('clears what an earlier run has left before it says online, and leaves a site below it alone', async () => {
    const broker = await startMosquitto();
    const { publish } = await broker.watch();
    const foreign = { 'site/annex/contact/1': 'ON', 'site/note': 'x' };
    for (const topic of ['site/contact/99', 'site/camera/5/online', 'site/alarm/gone'])
      await publish(topic, 'ON', { retain: true });
    for (const [topic, payload] of Object.entries(foreign)) await publish(topic, payload, { retain: true });
    assert.deepEqual((await startSite({ broker })).retained, { ...UP, ...foreign });
  });

  it('fills a broker that restarts empty with the states of now, and hands in the events of the outage', async () => {
    const broker = await startMosquitto();
    const proxy = await startProxy(broker.port);
    const { peer, flow, retained, caught } = await startSite({ broker, mqtt: { url: `127.0.0.1:${proxy.port}` } });
    peer.push(contact(3, 1), contact(4, 1));
    await until(() => retained['site/contact/4']);
    await Promise.all([broker.kill(), proxy.cut()]);
    await flow.shows('mqtt', 'no broker');
    peer.push(contact(3, 0), contact(3, 1), contact(3, 0));
    await broker.start();
    const watcher = await broker.watch();
    await proxy.restore();
    await becomes(() => watcher.retained, { ...UP, 'site/contact/3': 'OFF', 'site/contact/4': 'ON' });
    await becomes(
      () =>
        watcher
          .on('site/event')
          .slice(-3)
          .map((text) => JSON.parse(text).data.State),
      [0, 1, 0],
    );
    assert.deepEqual([watcher.on('site/contact/3'), caught()[0]], [['OFF'], 'LINK_DOWN']);
    await flow.shows('mqtt', 'connected');
  });

  it('keeps 10,000 events while the broker is away, and tells both sides how many more were lost', async () => {
    const broker = await startMosquitto();
    const proxy = await startProxy(broker.port);
    const { peer, flow, on, retained } = await startSite({ broker, mqtt: { url: `127.0.0.1:${proxy.port}` } });
    await flow.shows('mqtt', 'connected');
    await proxy.cut();
    await until(() => retained['site/status'] === 'offline');
    peer.push(...Array.from({ length: 10_500 }, () => contact(3, 1)));
    await until(() => flow.node('server').getServer().site.link.counters.received === 10_500);
    await proxy.restore();
    await becomes(
      () => [on('site/error').map((text) => JSON.parse(text).count), on('site/event').length],
      [[500], 10_000],
    );
    const losses = flow.out.caught.filter(({ error }) => error.code === 'EVENTS_MISSED');
    assert.deepEqual(
      losses.map(({ error }) => /\d+ events?/.exec(error.message)[0]),
      ['1 event', '499 events'],
    );
  });

  it('is offline when Node-RED is killed', async () => {
    const broker = await startMosquitto();
    const { retained } = await broker.watch();
    const { run } = await startNodeRed({
      flows: [
        { id: 'tab', type: 'tab' },
        simulated({ name: 'Köln #1/a' }),
        gevi('mqtt', 'mqtt', { z: 'tab', x: 0, y: 0, url: broker.url }),
      ],
    });
    await until(() => retained['geutebruck/Köln__1_a/status'] === 'online');
    await run.stop('SIGKILL');
    await until(() => retained['geutebruck/Köln__1_a/status'] === 'offline');
  });

  it('publishes alarms with their picture, a topic per key, and none of a node that is gone', async () => {
    const { snapshotUrl } = await startCamera((_, response) => response.end(PICTURE));
    const nodes = [gevi('alarm', 'doors', { perTopic: true, cameras: 7 })];
    const { flow, retained, heard, on, redeploy } = await startSite({ nodes, server: { snapshotUrl } });
    const states = (topic) => on(`site/alarm/${topic}`).map((text) => text && JSON.parse(text).state);
    await flow.input('doors', { payload: true, topic: 'a/b #1' });
    await flow.input('doors', { payload: false, topic: 'a/b #1' });
    await becomes(
      () => [states('doors'), states('doors:a%2Fb%20%231')],
      [
        ['idle', 'active', 'idle'],
        ['active', 'idle', ''],
      ],
    );
    const { bytes, retain } = await until(() => heard.find(({ topic }) => topic === 'site/camera/7/picture'));
    assert.deepEqual([bytes, retain], [PICTURE, false]);
    await redeploy({ nodes: [] }, 'nodes');
    await becomes(() => retained, UP);
  });

  it('leaves nothing under an old prefix, nor after its node is deleted', async () => {
    const { retained, redeploy } = await startSite({ mqtt: { discovery: true } });
    const count = Object.keys(retained).length;
    await redeploy({ mqtt: { prefix: 'new/place/' } }, 'nodes');
    await until(
      () =>
        retained['new/place/status'] === 'online' && !retained['site/status'] && Object.keys(retained).length === count,
    );
    await redeploy({ mqtt: null }, 'nodes');
    await becomes(() => retained, {});
  });

  it('clears what a deleted node has left once the broker is back, also after a mistyped prefix', async () => {
    const broker = await startMosquitto();
    const proxy = await startProxy(broker.port);
    const { retained, redeploy } = await startSite({
      broker,
      mqtt: { url: `127.0.0.1:${proxy.port}`, discovery: true },
    });
    await redeploy({ mqtt: { prefix: 'x/#' } }, 'nodes');
    await until(() => retained['site/status'] === 'offline');
    await sleep(500);
    assert.equal(retained['site/link'], 'ON');
    await proxy.cut();
    await redeploy({ mqtt: null }, 'nodes');
    await redeploy({ mqtt: null });
    assert.equal(retained['site/link'], 'ON');
    await proxy.restore();
    await becomes(() => retained, {});
  });

  it('runs neither of two nodes with one prefix, and the copy once the original is deleted', async () => {
    const { flow, broker, retained, redeploy, peer, command } = await startSite();
    const nodes = [gevi('mqtt', 'copy', { url: `localhost:${broker.port}`, prefix: 'site/', commands: true })];
    for (const type of ['nodes', 'full']) {
      await redeploy({ nodes }, type);
      for (const id of ['mqtt', 'copy']) await until(() => flow.status(id)?.fill === 'red');
      await until(() => retained['site/status'] === 'offline');
    }
    assert.match(flow.errors('copy')[0].message, /node mqtt has the prefix site too, so neither runs/);
    await redeploy({ mqtt: null, nodes: [{ ...nodes[0], url: broker.url }] }, 'nodes');
    await until(() => retained['site/status'] === 'online' && retained['site/link'] === 'ON');
    await command('contact/5', 'ON');
    assert.equal(peer.lines.length, 1);
  });

  it('names a twin elsewhere, and mends a will that is not its own', async () => {
    const { publish, caught, on } = await startSite();
    await publish('site/status', 'online', { retain: true });
    await becomes(caught, ['BAD_SETTINGS']);
    await publish('site/status', 'offline', { retain: true });
    await becomes(() => on('site/status').slice(-2), ['offline', 'online']);
  });

  it('logs in over TLS, and names an unknown certificate and a wrong password', async () => {
    const login = { user: 'site', password: 'p@ss: wörd' };
    const broker = await startMosquitto({ login, tls: true });
    const tls = { id: 'tls', type: 'tls-config', ca: TLS_FILES.cert, cert: '', key: '', verifyservercert: true };
    const address = `127.0.0.1:${broker.guardedPort}`;
    const { retained } = await broker.watch();
    const settings = {
      right: { url: `mqtt://${address}`, tls: 'tls' },
      wrong: { url: address, tls: 'tls' },
      stranger: { url: `mqtts://${address}` },
    };
    const nodes = Object.entries(settings).map(([id, more]) => gevi('mqtt', id, { prefix: id, ...more }));
    const flow = await startFlow([simulated(), tls, ...nodes], {
      credentials: { right: login, stranger: login, wrong: { user: 'site', password: 'hidden' } },
    });
    await until(() => retained['right/status'] === 'online');
    await flow.shows('wrong', 'unauthenticated');
    await flow.shows('stranger', 'no broker');
    assert.match(flow.errors('stranger')[0].message, /certificate that is not trusted/);
    assert.deepEqual(
      flow.errors('wrong').map(({ message }) => message),
      [`The broker ${address} refused the login. Check the user and the password.`],
    );
  });

  it('does not show connected while the broker refuses its discovery, and publishes the rest', async () => {
    const broker = await startMosquitto({ acl: 'topic readwrite site/#\n' });
    const { flow } = await startSite({ broker, mqtt: { url: `127.0.0.1:${broker.guardedPort}`, discovery: true } });
    await flow.shows('mqtt', 'forbidden');
    assert.match(flow.out.caught.map(({ error }) => error.message).join('\n'), /^.*refused homeassistant\/device.*$/);
    assert.ok(flow.statuses('mqtt').every(({ text }) => text !== 'connected'));
  });
});

describe('gevi-mqtt', () => {
  it('works with a broker that knows only MQTT 3.1.1', async () => {
    const broker = await (await import('aedes')).Aedes.createBroker();
    const published = {};
    broker.on('publish', ({ topic, payload }) => (published[topic] = String(payload)));
    const server = createServer(broker.handle);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    afterTest(() => new Promise((done) => broker.close(() => server.close(done))));
    const flow = await startFlow([simulated(), gevi('mqtt', 'mqtt', { url: `127.0.0.1:${server.address().port}` })]);
    await flow.shows('mqtt', 'connected');
    assert.deepEqual(
      [published['geutebruck/main/status'], published['geutebruck/main/camera/1/online']],
      ['online', 'ON'],
    );
  });

  for (const [fault, onConnect] of Object.entries({
    'is a web server': (socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'),
    'hangs up': (socket) => socket.end(),
    'accepts and then sends noise': (socket) => socket.write(Buffer.from('2003000000' + 'ff'.repeat(9), 'hex')),
  })) {
    it(`keeps trying, and says so once, if the broker ${fault}`, async () => {
      const peer = await startPeer({ onConnect, answer: () => {} });
      const flow = await startFlow([simulated(), gevi('mqtt', 'mqtt', { url: `127.0.0.1:${peer.port}` })]);
      await until(() => peer.connections >= 4);
      await flow.shows('mqtt', 'no broker');
      assert.deepEqual(
        flow.errors('mqtt').map(({ code }) => code),
        ['LINK_DOWN'],
      );
    });
  }

  for (const settings of [
    { url: 'mqtt://a:hidden@127.0.0.1:1' },
    { url: 'http://127.0.0.1:1' },
    { url: '127.0.0.1:1', prefix: 'a/#' },
    { url: '${NO_BROKER}' },
  ]) {
    it(`refuses ${JSON.stringify(settings)}`, async () => {
      const [{ code, message }] = (await startFlow([simulated(), gevi('mqtt', 'mqtt', settings)])).errors('mqtt');
      assert.deepEqual([code, message.includes('hidden')], ['BAD_SETTINGS', false]);
    });
  }

  it('takes half a minute of silence for no motion, and no less', async () => {
    const site = new Site({ transport: 'simulator' });
    afterTest(() => site.close());
    site.open();
    await until(() => site.link.state === 'connected');
    const clock = fakeClock();
    const topics = new SiteTopics(site, () => ({ all: () => [] }), { changed() {}, allChanged() {} });
    clock.tick(29_999);
    assert.equal(topics.all().get('camera/1/motion'), undefined);
    clock.tick(1);
    assert.equal(topics.all().get('camera/1/motion'), 'OFF');
    sinon.stub(site.states, 'isOnline').returns(false);
    assert.equal(topics.all().get('camera/1/motion'), undefined);
  });

  it('marks late events, drops old ones, and keeps the newest state behind a slow broker', async () => {
    const clock = fakeClock();
    const [sent, lost] = [[], []];
    const outbox = new Outbox({ lost: ({ kind }) => lost.push(kind) });
    for (const [id, wait] of [
      ['old', 58_000],
      ['late', 3000],
      ['new', 0],
    ]) {
      outbox.event('event', { id }, performance.now());
      clock.tick(wait);
    }
    outbox.attach({ window: 1, publish: async (_, payload) => void sent.push(payload) });
    outbox.releaseEvents();
    for (let at = 1; at <= 50_000; at++) outbox.retain('state', String(at));
    await outbox.flushed();
    assert.deepEqual(
      [lost, sent.slice(0, 2).map((text) => JSON.parse(text)), sent.at(-1), sent.length],
      [
        ['event', ...Array(40_000).fill('state')],
        [
          { id: 'late', late: true },
          { id: 'new', late: false },
        ],
        '50000',
        10_002,
      ],
    );
  });
});

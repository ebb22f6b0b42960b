const assert = require('node:assert/strict');
const { once } = require('node:events');
const { EventLog } = require('#src/gateway/event-log');
const { serveSimulator } = require('#src/simulator/server');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, startFlow } = require('../support/flows');
const { listenTo, startGatewayFor } = require('../support/gateway');
const { afterTest, fakeClock, sleep, until } = require('../support/lifecycle');
const { custom, isConnected, openSite, outcomes } = require('../support/links');
const { proxied } = require('../support/proxy');

/** A log whose clock the test can move. */
function movableLog(maxBytes) {
  const log = new EventLog(maxBytes, () => performance.now() + log.skipped);
  return Object.assign(log, { skipped: 0 });
}

async function start(options) {
  const gateway = await startGatewayFor(undefined, options);
  const proxy = await proxied(gateway);
  const site = await openSite({ ...proxy.config, replyDeadline: 5000 });
  const faults = [];
  site.traffic.on('fault', ({ code, message }) => code === 'EVENTS_MISSED' && faults.push(message));
  const raise = async (...texts) => {
    const count = gateway.site.link.counters.received + texts.length;
    for (const text of texts) gateway.simulator.raise(text);
    await until(() => gateway.site.link.counters.received === count);
  };
  const away = async (meanwhile) => {
    await proxy.cut();
    await until(() => site.link.state === 'disconnected');
    await meanwhile();
    await proxy.restore();
    await isConnected(site.link);
  };
  return { gateway, proxy, site, link: site.link, faults, raise, away };
}

describe("the gateway's events", () => {
  it('are numbered, in the form of /ws/events, and filtered on the server', async () => {
    const { gateway, raise } = await start();
    const [all, some] = [await listenTo(gateway), await listenTo(gateway, '?actions=pan*,CrossSwitch&cameras=7,8')];
    await raise('PanStop(1)', 'TiltStop(7)', 'CrossSwitch(7,2,0)', 'PanStop(8)');
    await until(() => some.texts().length === 2 && all.texts().length === 4);
    const { timestamp, age, clock, seq, ...event } = some.messages[1];
    assert.deepEqual(event, {
      type: 'action',
      server: 'upstream',
      action: 'CrossSwitch',
      params: { VideoInput: 7, VideoOutput: 2, SwitchMode: 0 },
      text: 'CrossSwitch(7,2,0)',
    });
    assert.deepEqual(
      [seq - all.messages[0].seq, typeof (age + clock), new Date(timestamp).toISOString()],
      [3, 'number', timestamp],
    );
  });

  it('arrive once and in order, and no command is doubled, while the connection is cut again and again', async function () {
    this.timeout(90_000);
    const { gateway, proxy, link, faults } = await start();
    const [carriedOut, heard, sends] = [[], [], []];
    let raised = 0;
    gateway.simulator.on('action', ({ name, args }) => name === 'CustomAction' && carriedOut.push(args[0]));
    link.on('action', ({ name, args }) => name === 'Tick' && heard.push(args[0]));
    const load = setInterval(() => {
      for (let count = 0; count < 10; count++) gateway.simulator.raise(`Tick(${raised++})`);
      sends.push(outcomes([link.send(custom(sends.length))]));
    }, 2);
    afterTest(() => clearInterval(load));
    for (let cut = 0; cut < 21; cut++) {
      await isConnected(link);
      const { sent } = link.counters;
      await until(() => link.counters.sent > sent + 5);
      const { connects } = link.counters;
      [proxy, proxy.events, proxy][cut % 3].drop();
      await until(() => link.counters.connects > connects);
    }
    clearInterval(load);
    const results = (await Promise.all(sends)).flat();
    await until(() => heard.length >= raised);
    assert.deepEqual([heard, faults], [Array.from({ length: raised }, (_, at) => at), []]);
    assert.ok(carriedOut.every((number, at) => at === 0 || number > carriedOut[at - 1]));
    const wasCarriedOut = new Set(carriedOut);
    assert.ok(
      results.every((result, number) => result === 'LINK_LOST' || (result === true) === wasCarriedOut.has(number)),
    );
  });

  it('are marked when replayed, and refused by nodes with a maximum age', async () => {
    const log = movableLog();
    const gateway = await startGatewayFor(undefined, { log });
    const proxy = await proxied(gateway);
    const flow = await startFlow([
      { id: 'server', type: 'gevi-server', ...proxy.config },
      gevi('action-in', 'in', {}, 'all'),
      gevi('action-in', 'fresh', { maxAge: '30' }, 'young'),
      gevi('alarm', 'alarm', { maxAge: 30, startOn: ['Old()', 'Live()'] }, 'changes'),
    ]);
    await flow.shows('in', 'connected');
    await proxy.cut();
    for (const [text, later] of [
      ['Old()', 60_000],
      ['Young()', 0],
    ]) {
      const { lastSeq } = log;
      gateway.simulator.raise(text);
      await until(() => log.lastSeq > lastSeq);
      log.skipped += later;
    }
    await proxy.restore();
    await flow.received('all', 2);
    gateway.simulator.raise('Live()');
    const outline = (msgs) => msgs.map(({ topic, gevi }) => `${topic} ${gevi.replayed}`);
    assert.deepEqual(outline(await flow.received('all', 3)), ['Old true', 'Young true', 'Live undefined']);
    assert.deepEqual(outline(await flow.received('young', 2)), ['Young true', 'Live undefined']);
    assert.equal((await flow.received('changes'))[0].payload.by, 'Live');
    assert.ok(flow.out.all[1].gevi.time - flow.out.all[0].gevi.time > 50_000);
  });

  it('end an alarm however old its stop is, and leave it its monitor while its names are away', async () => {
    const log = movableLog();
    const gateway = await startGatewayFor(undefined, { log, site: { inventoryFile: INVENTORY_PATH } });
    const proxy = await proxied(gateway);
    const alarm = gevi(
      'alarm',
      'alarm',
      { maxAge: 30, cameras: 'Entrance', monitors: 'Wall', stopOn: 'Over()' },
      'changes',
    );
    const nodes = [{ id: 'server', type: 'gevi-server', ...proxy.config }, alarm];
    const flow = await startFlow(nodes);
    await flow.input('alarm', { payload: 'start' });
    await proxy.cut();
    await flow.deploy(nodes);
    await flow.shows('alarm', 'active');
    await proxy.restore();
    const { site } = flow.node('server').getServer();
    await until(() => site.inventory.knows('monitor', 'Wall') && site.link.state === 'connected');
    await sleep(100);
    assert.equal(gateway.simulator.monitors.get(2), 1);
    await proxy.cut();
    const { lastSeq } = log;
    gateway.simulator.raise('Over()');
    await until(() => log.lastSeq > lastSeq);
    log.skipped += 60_000;
    await proxy.restore();
    await until(() => !gateway.simulator.monitors.has(2));
  });

  it('report a gap after five minutes, and give what is left', async () => {
    const log = movableLog();
    const { link, faults, raise, away } = await start({ log });
    await away(async () => {
      await raise('Lost()');
      log.skipped += 301_000;
      await raise('Kept()');
    });
    await until(() => link.heard.length > 0);
    assert.deepEqual(link.heard, ['Kept()']);
    assert.match(faults.join('\n'), /^[^\n]*longer than the gateway remembers \(up to 1 events\)\.$/);
  });

  it('are bounded in bytes', () => {
    const log = new EventLog(10_000);
    for (let count = 0; count < 1000; count++) log.add({ text: 'x'.repeat(800) });
    assert.deepEqual([log.lastSeq, log.lastSeq - log.forgottenUpTo], [1000, 9]);
  });

  it('report a restarted gateway', async () => {
    const { gateway, link, faults } = await start();
    await gateway.close();
    const successor = await startGatewayFor(undefined, { port: gateway.port, eventsPort: gateway.eventsPort });
    successor.simulator.raise('After()');
    await until(() => link.heard.includes('After()'));
    assert.match(faults[0], /restarted/);
  });

  it('report a lost upstream, also to a client that was away meanwhile', async () => {
    const { gateway, link, faults, away } = await start();
    const { upstream, simulator } = gateway;
    const outage = async (during) => {
      await upstream.server.close();
      await during();
      upstream.server = await serveSimulator(simulator, upstream.server.port);
      await isConnected(gateway.site.link);
    };
    await outage(() => until(() => /has no link to its server/.test(String(link.problem))));
    await away(() => outage(() => until(() => gateway.site.link.state === 'disconnected')));
    await until(() => faults.length === 2);
    assert.match(faults[1], /the gateway lost its server/);
  });

  it('drop a client that does not read, and go on for the others', async () => {
    const { gateway, link, raise } = await start({ log: new EventLog(4_000_000) });
    (await listenTo(gateway)).socket.pause();
    const big = `Big("${'x'.repeat(50_000)}")`;
    let count = 0;
    while (!(await gateway.audit()).some(({ detail }) => /fell behind/.test(detail))) {
      await raise(...Array(10).fill(big));
      count += 10;
      await until(() => link.heard.length === count);
    }
    assert.equal(link.counters.connects, 1);
  });

  it('ping every 30 s, and drop a client after 90 s of silence', async () => {
    const clock = fakeClock();
    const gateway = await startGatewayFor();
    const [alive, silent] = [await listenTo(gateway), await listenTo(gateway, '', { autoPong: false })];
    const closed = once(silent.socket, 'close');
    for (const ms of [30_000, 30_000]) {
      clock.tick(ms);
      await once(alive.socket, 'ping');
      await sleep(30);
    }
    clock.tick(29_000);
    await sleep(30);
    assert.equal(silent.socket.readyState, silent.socket.OPEN);
    clock.tick(1000);
    await closed;
    assert.equal(alive.socket.readyState, alive.socket.OPEN);
  });

  it('are given up by the client when they go mute without closing', async () => {
    const clock = fakeClock();
    const { proxy, link } = await start();
    proxy.events.mute(true);
    clock.tick(20_000);
    assert.match(String(link.problem), /gone silent/);
  });

  it('never carry out a command that was held up on its way', async () => {
    const gateway = await startGatewayFor();
    const proxy = await proxied(gateway);
    const { link } = await openSite({ ...proxy.config, replyDeadline: 400 });
    proxy.requests.mute(true);
    const sent = link.send(custom(1));
    await sleep(600);
    proxy.requests.mute(false);
    await assert.rejects(sent, { code: 'LINK_DOWN', message: /too late/ });
    assert.equal(gateway.site.link.counters.sent, 0);
  });
});

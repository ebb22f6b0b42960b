const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { GeviError } = require('#src/common/errors');
const { verbatim } = require('#src/common/messages');
const { Outbox } = require('#src/mqtt/outbox');
const { interceptRefusals } = require('#src/mqtt/reason-codes');
const { Session } = require('#src/mqtt/session');
const { startHostedBroker } = require('../support/hosted-broker');
const { becomes, fakeClock, until } = require('../support/lifecycle');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { publishSite, settingsFor } = require('../support/published-site');

const FIRE = 'site/alarm/fire';
const QUOTA = 0x97;
const ALL = 'topic readwrite #\n';
const stateIn = (retained) => retained[FIRE] && JSON.parse(retained[FIRE]).state;
const on = (wanted, verdict) => (packet) => packet.topic.startsWith(wanted) && verdict;

async function start({ rules, mosquitto, ...settings } = {}) {
  const broker = await startMosquitto(mosquitto);
  const [watcher, hosted] = [await broker.watch(), await startHostedBroker(broker, rules, broker.guardedPort)];
  return { broker, hosted, ...watcher, ...(await publishSite(hosted.url, settings)) };
}

async function startOnline(options) {
  const site = await start(options);
  site.setAlarm('fire', 'idle');
  await site.reaches('online');
  return site;
}

describeWithMosquitto('what a broker refuses', () => {
  it('is sent again, whatever the reason, on the same connection', async () => {
    const { hosted, retained, setAlarm, reaches, states } = await startOnline();
    for (const reason of [0x80, 0x83, 0x87, 0x90, 0x91, 0x95, 0x96, QUOTA, 0x99]) {
      const verdicts = [reason];
      hosted.rules.onPublish = ({ topic }) => topic === FIRE && verdicts.pop();
      setAlarm('fire', `after ${reason}`);
      await becomes(() => [stateIn(retained), retained['site/status']], [`after ${reason}`, 'online']);
      await reaches('online');
    }
    assert.equal(hosted.connects.length, 1);
    assert.ok(states.some(({ message }) => /refused site\/alarm\/fire: a quota is used up/.test(message)));
  });

  it('takes the site offline while the ACL denies a state, and online only after that state', async () => {
    const {
      broker,
      heard,
      retained,
      setAlarm,
      reaches,
      publisher,
      faults,
      on: payloadsOn,
    } = await startOnline({ mosquitto: { acl: ALL } });
    await broker.setAcl(`topic deny site/alarm/#\n${ALL}`);
    setAlarm('fire', 'active');
    await becomes(() => retained['site/status'], 'offline');
    assert.match((await reaches('FORBIDDEN')).message, /refused site\/alarm\/fire: not authorized/);
    setAlarm('fire', 'acknowledged');
    publisher.event({ id: 1 }, performance.now());
    await until(() => payloadsOn('site/event').length === 1);
    await broker.setAcl(ALL);
    await reaches('online');
    await becomes(() => retained['site/status'], 'online');
    const order = heard.map(({ topic }) => topic).filter((topic) => [FIRE, 'site/status'].includes(topic));
    assert.deepEqual([order.slice(-3), stateIn(retained)], [['site/status', FIRE, 'site/status'], 'acknowledged']);
    assert.match(faults[0].message, /^1 change of a state or alarm did not reach/);
    await becomes(() => payloadsOn('site/error').map((text) => JSON.parse(text).count), [1]);
  });

  it('keeps a user who may not read from saying online, until the ACL allows it', async function () {
    this.timeout(40_000);
    const { broker, reaches, retained, on: payloadsOn } = await start({ mosquitto: { acl: 'topic write #\n' } });
    assert.match((await reaches('FORBIDDEN')).message, /passes nothing below site on to this user/);
    assert.deepEqual([...new Set(payloadsOn('site/status'))], ['offline']);
    await broker.setAcl(ALL);
    await reaches('online');
    await becomes(() => retained['site/status'], 'online');
  });

  it('keeps the site offline over reconnects while a state that has gone can be neither read nor cleared', async () => {
    const { broker, hosted, retained, publisher, reaches } = await startOnline({ mosquitto: { acl: ALL } });
    publisher.set('contact/7', 'ON');
    await becomes(() => retained['site/contact/7'], 'ON');
    await broker.setAcl(`topic deny site/contact/#\n${ALL}`);
    for (const connects of [2, 3]) {
      hosted.drop();
      await until(() => hosted.connects.length === connects);
      await until(() => publisher.isConnected);
      assert.match((await reaches('FORBIDDEN')).message, /refused site\/contact\/7/);
      await becomes(() => retained['site/status'], 'offline');
    }
    await broker.setAcl(ALL);
    await becomes(() => [retained['site/status'], retained['site/contact/7']], ['online', undefined]);
  });

  it('clears a state that has gone and can be written but not read', async () => {
    const { broker, hosted, retained, publisher } = await startOnline({ mosquitto: { acl: ALL } });
    publisher.set('alarm/door:1', 'active');
    await becomes(() => retained['site/alarm/door:1'], 'active');
    await broker.setAcl('topic write #\ntopic read site/+\n');
    hosted.drop();
    await until(() => hosted.connects.length === 2);
    await becomes(() => [retained['site/status'], retained['site/alarm/door:1']], ['online', undefined]);
  });

  it('is not cleared on the next connection if the broker never had it', async () => {
    const { hosted, publisher, reaches } = await startOnline({ rules: { onPublish: on('site/contact/7', 0x87) } });
    publisher.set('contact/7', 'ON');
    await reaches('FORBIDDEN');
    hosted.drop();
    await reaches('online');
  });

  for (const only311 of [false, true]) {
    it(`puts right what another client deletes, changes or adds, in MQTT ${only311 ? '3.1.1' : 5}`, async () => {
      const { retained, publish, hosted } = await startOnline({ rules: { only311 } });
      await becomes(() => retained['site/status'], 'online');
      const before = { ...retained };
      for (const [topic, payload] of Object.entries({ [FIRE]: '', 'site/link': 'ON', 'site/contact/9': 'ON' }))
        await publish(topic, payload, { retain: true });
      await until(() => retained['site/contact/9']);
      await becomes(() => retained, before);
      assert.equal(hosted.connects.length, 1);
    });
  }

  it('does not include the status where only the topic presence is denied', async () => {
    const { states } = await startOnline({ mosquitto: { acl: `topic deny site/presence\n${ALL}` } });
    assert.deepEqual(states, ['online']);
  });

  it('never lets a new connection say online over a refused state, even where an old online stands', async () => {
    const broker = await startMosquitto();
    const { publish, retained, on: payloadsOn } = await broker.watch();
    await publish('site/contact/9', 'ON', { retain: true });
    await publish('site/status', 'online', { retain: true });
    const hosted = await startHostedBroker(broker, { onPublish: on('site/contact/9', QUOTA) });
    const { reaches } = await publishSite(hosted.url);
    await until(() => hosted.published.filter(({ topic }) => topic === 'site/contact/9').length > 3);
    assert.deepEqual(payloadsOn('site/status'), ['online', 'offline']);
    hosted.rules.onPublish = undefined;
    await reaches('online');
    await becomes(() => retained, { 'site/status': 'online', 'site/link': 'OFF' });
  });

  it('leaves offline to the will if the broker refuses that too, also at the end', async () => {
    const { hosted, retained, setAlarm, reaches, close } = await startOnline();
    hosted.rules.onPublish = () => QUOTA;
    setAlarm('fire', 'active');
    await becomes(() => retained['site/status'], 'offline');
    hosted.rules.onPublish = undefined;
    await reaches('online');
    await becomes(() => [stateIn(retained), retained['site/status']], ['active', 'online']);
    hosted.rules.onPublish = () => QUOTA;
    await close();
    await becomes(() => retained['site/status'], 'offline');
  });

  it('includes online itself', async () => {
    const { hosted, retained, reaches } = await start({ rules: { onPublish: on('site/status', QUOTA) } });
    await reaches('REFUSED');
    hosted.rules.onPublish = undefined;
    await reaches('online');
    await becomes(() => retained['site/status'], 'online');
  });

  it('includes events and replies, which each arrive once behind a rate limit', async () => {
    const { hosted, publisher, reaches, faults, on: payloadsOn } = await startOnline();
    let count = 0;
    hosted.rules.onPublish = () => ++count <= 150 && count % 2 === 1 && QUOTA;
    const ids = Array.from({ length: 100 }, (_, id) => id);
    publisher.post('reply', 'done');
    for (const id of ids) publisher.event({ id }, performance.now());
    const arrived = () => payloadsOn('site/event').map((text) => JSON.parse(text).id);
    await becomes(() => [arrived().sort((a, b) => a - b), payloadsOn('site/reply')], [ids, ['done']]);
    await reaches('online');
    assert.deepEqual([faults, payloadsOn('site/status')], [[], ['online']]);
  });

  it('includes discovery, which follows when the ACL allows it', async () => {
    const { broker, retained, reaches } = await start({
      mosquitto: { acl: 'topic readwrite site/#\n' },
      discovery: true,
      cameras: 30,
    });
    await reaches('FORBIDDEN');
    await until(() => retained['site/status'] === 'online');
    await broker.setAcl(ALL);
    await reaches('online');
    await becomes(() => Object.keys(retained).filter((topic) => topic.endsWith('/config')).length, 31);
  });

  it('is found out in MQTT 3.1.1, where Mosquitto gives a receipt for what it drops', async () => {
    const limits = ['message_size_limit 1000'];
    const { retained, setAlarm, reaches } = await startOnline({ rules: { only311: true }, mosquitto: { limits } });
    setAlarm('fire', 'x'.repeat(1000));
    assert.match((await reaches('NO_REPLY')).message, /did not pass on a message to site\/alarm\/fire/);
    await becomes(() => retained['site/status'], 'offline');
    setAlarm('fire', 'active');
    await reaches('online');
    await becomes(() => stateIn(retained), 'active');
  });

  it('by hanging up is named, and keeps nothing else off the broker', async () => {
    const rules = { onPublish: on('homeassistant/', 'hang up') };
    const { hosted, retained, reaches, publisher } = await start({ rules, discovery: true, cameras: 3 });
    await until(() => retained['site/status'] === 'online');
    assert.match((await reaches('FORBIDDEN')).message, /A message to homeassistant\/.* ends the connection/);
    hosted.rules.onPublish = undefined;
    publisher.resume();
    await reaches('online');
    await becomes(() => Object.keys(retained).filter((topic) => topic.endsWith('/config')).length, 4);
  });

  it('before it hangs up, as Mosquitto does with max_queued_messages 0, keeps nothing else off it either', async () => {
    const mosquitto = { acl: 'topic readwrite site/#\n', limits: ['max_queued_messages 0'] };
    const { retained, reaches, setAlarm } = await start({ mosquitto, discovery: true, cameras: 30 });
    await until(() => retained['site/status'] === 'online');
    assert.match((await reaches('FORBIDDEN')).message, /homeassistant\//);
    setAlarm('fire', 'active');
    await becomes(() => stateIn(retained), 'active');
  });

  it('with a DISCONNECT has its reason told, and is sent on the next connection', async () => {
    const { hosted, retained, setAlarm, states } = await startOnline();
    const verdicts = [{ disconnect: 0x96 }];
    hosted.rules.onPublish = () => verdicts.pop();
    setAlarm('fire', 'active');
    await becomes(() => [stateIn(retained), retained['site/status']], ['active', 'online']);
    assert.match(states[1].message, /closed the connection: too many messages/);
  });

  it('by silence ends the connection', async () => {
    const hosted = await startHostedBroker(await startMosquitto(), { onPublish: () => 'ignore' });
    const session = await Session.open(settingsFor(hosted.url), {}, new AbortController().signal);
    const clock = fakeClock();
    const sending = session.publish('site/link', 'ON');
    clock.tick(15_000);
    await assert.rejects(sending, { code: 'LINK_DOWN', message: /left a request unanswered/ });
  });

  for (const [limit, cause] of [
    ['retain_available false', /keeps no retained messages/],
    ['max_qos 0', /does not offer QoS 1/],
  ])
    it(`is named from the start with ${limit}`, async () => {
      const broker = await startMosquitto({ limits: [limit] });
      const { reaches } = await publishSite(broker.url);
      assert.match((await reaches('NOT_SUPPORTED')).message, cause);
    });

  it('is nothing with one message in flight at a time', async () => {
    const broker = await startMosquitto({ limits: ['max_inflight_messages 1'] });
    const { reaches, states } = await publishSite(broker.url, { discovery: true, cameras: 30 });
    await reaches('online');
    assert.deepEqual(states, ['online']);
  });
});

describe('the outbox', () => {
  it('gives up on a refused event after a minute, counts it, and has no refusal left', async () => {
    const clock = fakeClock();
    const lost = [];
    const outbox = new Outbox({ lost: ({ payload }) => lost.push(payload.id), changed() {} });
    outbox.attach({ window: 5, publish: () => Promise.reject(new GeviError('REFUSED', verbatim('quota'))) });
    outbox.releaseEvents();
    for (let id = 0; id < 100; id++) outbox.event('event', { id }, performance.now());
    await clock.tickAsync(59_000);
    assert.deepEqual([lost, outbox.refusals.error.code], [[], 'REFUSED']);
    await clock.tickAsync(7000);
    assert.deepEqual(
      [new Set(lost).size, lost.length, outbox.refusals.error, clock.countTimers()],
      [100, 100, undefined, 0],
    );
  });

  it('ends with the newest value of each topic, whatever is refused in between', async () => {
    const clock = fakeClock();
    let seed = 1;
    const random = (count) => (seed = (seed * 48_271) % 2_147_483_647) % count;
    const [held, wanted] = [{}, {}];
    const outbox = new Outbox({ lost() {}, changed() {} });
    outbox.attach({
      window: 3,
      async publish(topic, payload) {
        const isTaken = random(3) > 0;
        if (isTaken) held[topic] = payload;
        await new Promise((resolve) => setTimeout(resolve, random(40)));
        if (!isTaken) throw new GeviError('REFUSED', verbatim('quota'));
      },
    });
    for (let round = 0; round < 100; round++) {
      for (let step = 0; step < 8; step++) {
        const topic = `t${random(3)}`;
        outbox.retain(topic, (wanted[topic] = `${round}.${step}`));
        await clock.tickAsync(random(60));
      }
      await clock.runAllAsync();
      assert.deepEqual([held, outbox.refusals.hasState, outbox.refusals.hasStuckState], [wanted, false, false]);
    }
  });
});

describe("a receipt's reason code", () => {
  it('is found however the bytes are cut, and not inside another packet', () => {
    const publish = [0x30, 0x82, 0x01, ...Array(26).fill([0x40, 3, 0, 9, 0x95]).flat()];
    const packets = (code) => [0xd0, 0, ...publish, 0x40, 2, 0, 1, 0x40, 4, 1, 2, code, 0, 0x40, 3, 0, 3, 0x10];
    for (const size of [1, 2, 3, 7, 1000]) {
      const [stream, bytes] = [new EventEmitter(), Buffer.from(packets(0x95))];
      const reasons = interceptRefusals(stream);
      for (let at = 0; at < bytes.length; at += size) stream.emit('data', bytes.subarray(at, at + size));
      assert.deepEqual([[...reasons], [...bytes]], [[[258, 0x95]], packets(0x80)]);
    }
  });
});

const assert = require('node:assert/strict');
const { clearSite } = require('#src/mqtt/clear-site');
const { gevi } = require('../support/flows');
const { startHostedBroker } = require('../support/hosted-broker');
const { becomes, until } = require('../support/lifecycle');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { publishSite, settingsFor } = require('../support/published-site');
const { startSite } = require('../support/site-on-mqtt');
const { PICTURE, startCamera } = require('../support/video');

const clear = (url) => clearSite(settingsFor(url), new AbortController().signal);
const configsIn = (retained) => Object.keys(retained).filter((topic) => topic.endsWith('/config'));
const statesIn = (retained) => Object.keys(retained).filter((topic) => /^site\/(alarm|camera|contact)/.test(topic));
/** A JPEG, padded before its end marker. */
const pictureOf = (bytes) =>
  Buffer.concat([PICTURE.subarray(0, -2), Buffer.alloc(bytes - PICTURE.length), PICTURE.subarray(-2)]);

async function startWithCamera(limits, rules) {
  const camera = { picture: PICTURE };
  const { snapshotUrl } = await startCamera((_, response) => response.end(camera.picture));
  const broker = await startMosquitto({ limits });
  const hosted = rules && (await startHostedBroker(broker, rules));
  const mqtt = { commands: true, url: (hosted ?? broker).url };
  const nodes = [gevi('alarm', 'fire', { cameras: 7 })];
  return { camera, hosted, ...(await startSite({ broker, mqtt, nodes, server: { snapshotUrl } })) };
}

describeWithMosquitto('a picture that the broker does not take', () => {
  const hangsUp = ({ payload }) => payload.length > 131_072 && 'hang up';
  for (const [title, bytes, cause, limits, rules] of [
    ['max_packet_size', 2_100_000, /up to 2000000 bytes/, ['max_packet_size 2000000']],
    ['message_size_limit', 150_000, /up to 100000 bytes/, ['message_size_limit 100000']],
    ['the same, with a hang-up', 150_000, /up to 100000 bytes/, ['message_size_limit 100000', 'max_queued_messages 0']],
    ['memory_limit', 6_000_000, /The broker/, ['memory_limit 5000000']],
    ['a broker that hangs up', 150_000, /The broker/, [], { onPublish: hangsUp }],
  ])
    it(`is reported each time, and costs no alarm and no connection: ${title}`, async () => {
      const { camera, flow, on, command, caught } = await startWithCamera(limits, rules);
      camera.picture = pictureOf(bytes);
      for (let count = 1; count <= 3; count++) {
        for (const payload of ['start', 'stop']) await flow.input('fire', { payload });
        await until(() => on('site/error').length === count && caught().length === count);
      }
      for (const text of on('site/error')) {
        assert.match(JSON.parse(text).message, new RegExp(`^The picture of camera 7 \\(${bytes} bytes\\) was not`));
        assert.match(JSON.parse(text).message, cause);
      }
      assert.equal((await command('camera/7/picture', '')).ok, false);
      camera.picture = pictureOf(100_000);
      assert.equal((await command('camera/7/picture', '')).ok, true);
      await becomes(() => on('site/camera/7/picture').length, 1);
      assert.deepEqual(
        [
          on('site/alarm/fire')
            .map((text) => JSON.parse(text).state)
            .filter((state, at, all) => state !== all[at - 1])
            .join(),
          on('site/status'),
        ],
        ['idle,active,idle,active,idle,active,idle', ['online']],
      );
      await flow.shows('mqtt', 'connected');
    });

  it('is counted while the broker is away, for both sides', async () => {
    const { hosted, flow, on, caught } = await startWithCamera([], {});
    hosted.rules.isAway = true;
    hosted.drop();
    await flow.shows('mqtt', 'no broker');
    await flow.input('fire', { payload: 'start' });
    await until(() => caught().includes('EVENTS_MISSED'));
    hosted.rules.isAway = false;
    assert.match(await until(() => on('site/error')[0]), /1 alarm picture was not published/);
  });

  it('is not sent again once the limit is known, and is while only a quota is in the way', async () => {
    const broker = await startMosquitto();
    const quota = [];
    const onPublish = ({ topic, payload }) =>
      payload.length > 5000 ? 0x95 : topic.endsWith('/picture') && quota.pop();
    const hosted = await startHostedBroker(broker, { onPublish });
    const { publisher } = await publishSite(hosted.url);
    for (const bytes of [9000, 5001, 7000])
      await assert.rejects(publisher.pictures.publish(1, Buffer.alloc(bytes)), {
        code: 'LIMIT_EXCEEDED',
        message: /up to 5000 bytes/,
      });
    quota.push(0x97);
    await publisher.pictures.publish(1, Buffer.alloc(5000));
    const pictures = hosted.published.filter(({ topic }) => topic.endsWith('/picture'));
    assert.deepEqual(
      pictures.map(({ payload }) => payload.length),
      [9000, 5000, 5000],
    );
  });

  it('is no success in MQTT 3.1.1 either', async () => {
    const hosted = await startHostedBroker(await startMosquitto({ limits: ['message_size_limit 1000'] }), {
      only311: true,
    });
    const { publisher } = await publishSite(hosted.url);
    await publisher.pictures.publish(1, Buffer.alloc(1000));
    await assert.rejects(publisher.pictures.publish(1, Buffer.alloc(1001)), { code: 'NO_REPLY' });
  });
});

describeWithMosquitto('what a site has left on the broker', () => {
  it('is removed for 1,300 cameras, below a limit of 128 KB', async () => {
    const broker = await startMosquitto({ limits: ['max_packet_size 131072'] });
    const { retained } = await broker.watch();
    const { reaches, close } = await publishSite(broker.url, { cameras: 1300, discovery: true, commands: true });
    await reaches('online');
    await becomes(() => configsIn(retained).length, 1301);
    await close();
    await clear(broker.url);
    await becomes(() => retained, {});
  });

  it('loses the devices and the pages that a smaller inventory no longer has', async () => {
    const broker = await startMosquitto();
    const { retained } = await broker.watch();
    for (const [cameras, pages] of [
      [200, 3],
      [2, 1],
    ]) {
      const { reaches, close } = await publishSite(broker.url, { cameras, discovery: true });
      await reaches('online');
      await close();
      const lists = () => Object.keys(retained).filter((topic) => topic.startsWith('site/discovery'));
      await becomes(() => [configsIn(retained).length, lists().length], [cameras + 1, pages]);
    }
  });

  it('keeps a device listed until the broker takes its removal, over a restart and through a quota', async () => {
    const broker = await startMosquitto();
    const [{ retained }, hosted] = [await broker.watch(), await startHostedBroker(broker)];
    const first = await publishSite(hosted.url, { cameras: 3, discovery: true });
    await first.reaches('online');
    await first.close();
    hosted.rules.onPublish = ({ topic }) => topic.endsWith('/config') && 0x87;
    const second = await publishSite(hosted.url);
    await second.reaches('FORBIDDEN');
    await second.close();
    await assert.rejects(clear(hosted.url), { code: 'FORBIDDEN' });
    assert.equal(configsIn(retained).length, 4);
    let count = 0;
    hosted.rules.onPublish = () => ++count % 3 === 0 && 0x97;
    await clear(hosted.url);
    await becomes(() => retained, {});
  });

  it('is cleared on a broker that gives no retained message to a wildcard', async () => {
    const broker = await startMosquitto();
    const { retained, publish, heard } = await broker.watch();
    const { url } = await startHostedBroker(broker, { hidesRetained: true });
    // As release 0.2 left it, with no index.
    await publish('site/camera/2/motion', 'ON', { retain: true });
    for (const node of ['fire', 'water']) {
      const { reaches, close, setAlarm } = await publishSite(url, { cameras: 2 });
      await reaches('online');
      await until(() => retained['site/status'] === 'online');
      assert.deepEqual([statesIn(retained), heard.at(-1).topic], [[], 'site/status']);
      setAlarm(node, 'active');
      await close();
      await becomes(() => [statesIn(retained), retained['site/status']], [[`site/alarm/${node}`], 'offline']);
    }
    await clear(url);
    await becomes(() => retained, {});
  });

  it('is found there on every page of the index, however it has grown', async () => {
    const broker = await startMosquitto();
    const { retained } = await broker.watch();
    const { url } = await startHostedBroker(broker, { hidesRetained: true });
    const { reaches, close, setAlarm } = await publishSite(url);
    await reaches('online');
    for (let door = 0; door < 100; door++) setAlarm(`doors:${'x'.repeat(200)}${door}`, 'active');
    await becomes(() => [statesIn(retained).length, 'site/index/3' in retained], [100, true]);
    await close();
    await (await publishSite(url)).reaches('online');
    await becomes(() => Object.keys(retained).sort(), ['site/index', 'site/link', 'site/status']);
  });

  it('is no foreign topic, whatever the index lists', async () => {
    const broker = await startMosquitto();
    const { retained, publish } = await broker.watch();
    await publish('site/note', 'x', { retain: true });
    await publish(
      'site/index',
      { version: 1, topics: ['note', 'contact/#', 'contact/\0'], pages: 2 },
      { retain: true },
    );
    await clear(broker.url);
    await becomes(() => retained, { 'site/note': 'x' });
  });

  it("is cleared beyond Mosquitto's max_queued_messages", async () => {
    const broker = await startMosquitto({ limits: ['max_queued_messages 50'] });
    const { publish, retained } = await broker.watch();
    for (let contact = 1; contact <= 300; contact++) await publish(`site/contact/${contact}`, 'ON', { retain: true });
    await (await publishSite(broker.url)).reaches('online');
    await becomes(() => statesIn(retained), []);
  });

  it('is cleared on a broker that shows only as many topics as fit its queue', async () => {
    const broker = await startMosquitto();
    const { retained, publish } = await broker.watch();
    const leave = async () => {
      for (let contact = 1; contact <= 25; contact++) await publish(`site/contact/${contact}`, 'ON', { retain: true });
    };
    const { url } = await startHostedBroker(broker, { mostRetained: 10 });
    await leave();
    const { reaches, close } = await publishSite(url);
    await reaches('online');
    await until(() => retained['site/status'] === 'online');
    assert.deepEqual(statesIn(retained), []);
    await close();
    await leave();
    await clear(url);
    await becomes(() => retained, {});
  });
});

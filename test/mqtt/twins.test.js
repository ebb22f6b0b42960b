const assert = require('node:assert/strict');
const { clearSite } = require('#src/mqtt/clear-site');
const { Presence } = require('#src/mqtt/presence');
const { startHostedBroker } = require('../support/hosted-broker');
const { becomes, until } = require('../support/lifecycle');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { publishSite, settingsFor } = require('../support/published-site');
const { startSite } = require('../support/site-on-mqtt');

describeWithMosquitto('one flow on two Node-REDs with one host name', () => {
  it('is seen by both, which refuse commands and do not say online', async () => {
    const broker = await startMosquitto();
    const hosted = await startHostedBroker(broker);
    const { flow, peer, command, retained, on } = await startSite({
      broker,
      mqtt: { url: hosted.url, commands: true },
    });
    const twin = await publishSite(hosted.url);
    assert.match((await twin.reaches('BAD_SETTINGS')).message, /Another client publishes below site/);
    await until(() => flow.status('mqtt').fill === 'red' && retained['site/status'] === 'offline');
    assert.deepEqual(
      [(await command('contact/5', 'ON')).code, peer.lines, twin.publisher.isShared],
      ['BAD_SETTINGS', [], true],
    );
    assert.deepEqual([hosted.connects.length, on('site/status').lastIndexOf('online')], [2, 0]);
  });

  it('is seen by a third, and by all after a reconnect', async () => {
    const broker = await startMosquitto();
    const [{ on }, hosted] = [await broker.watch(), await startHostedBroker(broker)];
    const sites = [await publishSite(hosted.url), await publishSite(hosted.url)];
    for (const { reaches } of sites) await reaches('BAD_SETTINGS');
    sites.push(await publishSite(hosted.url));
    await sites[2].reaches('BAD_SETTINGS');
    hosted.drop();
    await until(() => hosted.connects.length === 6 && sites.every(({ publisher }) => publisher.isConnected));
    assert.ok(sites.every(({ publisher }) => publisher.isShared));
    await becomes(() => on('site/status').at(-1), 'offline');
  });

  it('keeps its topics and devices when the copy is deleted', async () => {
    const broker = await startMosquitto();
    const { heard } = await broker.watch();
    const { reaches, states } = await publishSite(broker.url, { discovery: true });
    await reaches('online');
    await clearSite(settingsFor(broker.url), new AbortController().signal);
    assert.deepEqual([heard.filter(({ bytes }) => bytes.length === 0), states], [[], ['online']]);
  });
});

describe('a twin', () => {
  it('counts until it has been silent for three reviews, and then all is read anew', () => {
    const [sent, restarts] = [[], []];
    const outbox = { signal: async (topic, payload) => void sent.push(`${topic} ${payload}`) };
    const presence = new Presence('me', 'site', outbox, { changed() {}, restart: () => restarts.push(1) });
    const hear = (topic, text) => presence.onMessage({ topic: `site/${topic}`, payload: Buffer.from(text) });
    hear('presence', 'noise');
    assert.equal(presence.hasTwin, false);
    hear('presence', 'gevi0123456789abcdef');
    for (const status of ['offline', 'offline', '']) hear('status', status);
    for (let review = 0; review < 3; review++) presence.review();
    assert.deepEqual(
      [presence.hasTwin, restarts, sent.slice(0, 2)],
      [true, [], ['site/presence me', 'site/status offline']],
    );
    presence.review();
    assert.deepEqual([presence.hasTwin, restarts], [false, [1]]);
  });
});

describe('the right to read', () => {
  it('is tried after a quiet minute, and its loss ends online', async () => {
    const sent = [];
    const outbox = { signal: async (topic, payload) => void sent.push(`${topic} ${payload}`) };
    const presence = new Presence('me', 'site', outbox, { changed() {} });
    const echo = () => presence.onMessage({ topic: 'site/presence', payload: Buffer.from('me') });
    const review = (times) => Array.from({ length: times }, () => presence.review());
    echo();
    await presence.setTrue(true);
    review(12);
    echo();
    review(11);
    assert.deepEqual([sent, presence.trouble], [['site/status online', 'site/presence me'], undefined]);
    review(3);
    assert.deepEqual([sent.at(-1), presence.trouble.code], ['site/status offline', 'FORBIDDEN']);
  });
});

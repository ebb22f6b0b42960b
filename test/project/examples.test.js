const assert = require('node:assert/strict');
const { once } = require('node:events');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { basename, join } = require('node:path');
const { decodeSet } = require('../..');
const manifest = require('../../package.json');
const { afterTest, keptForFile, until } = require('../support/lifecycle');
const { startNodeRed, watchEditor } = require('../support/node-red');
const { ROOT } = require('../support/paths');
const { captionsOf, describeWithFfmpeg, probeClip } = require('../support/video');

const NEEDS_FFMPEG = 'Picture and clip of each alarm';

async function startBroker() {
  const { Aedes } = await import('aedes');
  const broker = await Aedes.createBroker();
  const published = [];
  const retained = new Set();
  broker.on('publish', ({ topic, payload, retain }, client) => {
    if (client) published.push({ topic, text: String(payload) });
    if (retain) retained[payload.length > 0 ? 'add' : 'delete'](topic);
  });
  const server = createServer(broker.handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => new Promise((done) => broker.close(() => server.close(done))));
  const on = async (wanted, count = 1) => {
    const matching = () => published.filter(({ topic }) => topic === wanted);
    await until(() => matching().length >= count);
    return JSON.parse(matching()[count - 1].text);
  };
  return { port: server.address().port, on, published, retained };
}

const kept = keptForFile();

/** One Node-RED takes the examples in turn, as a user's does. */
async function deployExample(flows, isWoundUp) {
  const { it: nodeRed, isNew } = await kept.take(() => startNodeRed({ flows: [], isLean: false }));
  const logged = isNew ? 0 : nodeRed.run.stdout.length;
  const records = join(nodeRed.folder, 'gevi-state');
  const log = () => nodeRed.run.stdout.slice(logged);
  const remove = async () => {
    await nodeRed.deploy([]);
    // The record of a server that was owed something goes with the deploy after that has been delivered.
    const hasNoRecord = () => !existsSync(records) || readdirSync(records).length === 0;
    await until(() => isWoundUp() && (hasNoRecord() || /Nothing more is owed/.test(log())));
    await nodeRed.deploy([]);
    await until(hasNoRecord);
  };
  await nodeRed.deploy(flows);
  return { ...nodeRed, remove, log };
}

/** Runs a flow as it is, but for the port of its MQTT broker. */
async function run(flows) {
  const brokerNode = flows.find(({ type }) => /^(mqtt-broker|gevi-mqtt)$/.test(type));
  const mqtt = brokerNode && (await startBroker());
  if (mqtt) Object.assign(brokerNode, { port: mqtt.port, url: `mqtt://127.0.0.1:${mqtt.port}` });
  const nodeRed = await deployExample(flows, () => brokerNode?.type !== 'gevi-mqtt' || mqtt.retained.size === 0);
  const { debug, status } = await watchEditor(nodeRed.url);
  const mqttNodes = flows.filter(({ type }) => /^(mqtt in|mqtt out|gevi-mqtt)$/.test(type));
  await until(() => mqttNodes.every(({ id }) => status[id]?.fill === 'green'));
  const press = (name) =>
    nodeRed.post(`inject/${flows.find((node) => node.type === 'inject' && node.name === name).id}`);
  const shown = async (name, count = 1) => {
    const values = () => debug.filter((message) => message.name === name).map(({ value }) => value);
    await until(() => values().length >= count);
    return values();
  };
  return { ...nodeRed, mqtt, press, shown };
}

/** What a plan cannot show, since it replaces files, brokers and pictures. The plans run in example-plans.test.js. */
const OUTCOMES = {
  async 'Back up and change a setup'({ press, shown, folder }) {
    await press('start');
    const [changes] = await shown('what changed');
    assert.deepEqual(
      changes.map(({ after }) => after),
      [8, 'north-wing', 'north-wing'],
    );
    assert.match(
      JSON.stringify(decodeSet(readFileSync(join(folder, 'gevisoft-backup.set')))),
      /"MaxTCPConnections","value":4/,
    );
  },
  async 'Fire panel over MQTT to alarm'({ press, mqtt }) {
    await press('fire');
    const { state, priority } = await mqtt.on('video/alarms/fire');
    await press('all clear');
    assert.deepEqual([state, priority, (await mqtt.on('video/alarms/fire', 2)).state], ['active', 'critical', 'idle']);
  },
  async 'Mirror mappings'({ press, shown }) {
    await press('camera 43');
    const [{ mapping, outputs }] = await shown('firing');
    assert.deepEqual(
      [mapping.id, outputs[0].verdict, await shown('recorder')],
      [3, 'seen', ['ViewerConnectLive(Viewer: 1, Channel: 43)']],
    );
  },
  async 'Nightly backup with diff'({ press, shown }) {
    await press('at 02:00');
    await shown('saved');
    await press('change something');
    await press('at 02:00');
    assert.deepEqual(await shown('changes since'), [
      [{ op: 'change', path: 'GETAS/MaxTCPConnections', before: 4, after: 9 }],
    ]);
    assert.equal(new Set(await shown('saved', 2)).size, 2);
  },
  async [NEEDS_FFMPEG]({ press, shown, folder }) {
    await press('door opens');
    await press('door closes');
    const [[picture], [clip]] = [await shown('saved picture'), await shown('saved clip')];
    assert.deepEqual(
      readdirSync(join(folder, 'alarms')).sort(),
      [clip.file, picture.file].map((file) => basename(file)),
    );
    assert.deepEqual(
      [captionsOf(readFileSync(picture.file))[0], probeClip(clip.file)[0].duration],
      ['7 Side door', '8.000000'],
    );
  },
  async 'Whole site in Home Assistant'({ press, mqtt }) {
    await press('door opens');
    assert.equal(await mqtt.on('geutebruck/recorder/monitor/3'), 7);
    await until(() => mqtt.published.some(({ topic }) => topic === 'geutebruck/recorder/camera/7/picture'));
    assert.ok(mqtt.published.some(({ topic, text }) => topic.startsWith('homeassistant/') && text.includes('"Alarm"')));
  },
};

function flowsIn(folder) {
  return Object.fromEntries(
    readdirSync(folder)
      .filter((file) => file.endsWith('.json'))
      .map((file) => [file.replace(/\.json$/, ''), readFileSync(join(folder, file), 'utf8')]),
  );
}

describe('the examples', function () {
  this.timeout(60_000);
  const examples = flowsIn(join(ROOT, 'examples'));

  it('cover every node', () => {
    const types = new Set(Object.values(examples).flatMap((text) => JSON.parse(text).map(({ type }) => type)));
    assert.deepEqual(
      Object.keys(manifest['node-red'].nodes).filter((type) => !types.has(type)),
      [],
    );
  });

  it('adapt no value with a function or change node', () => {
    assert.deepEqual(
      Object.keys(examples).filter((name) => /"type": "(function|change)"/.test(examples[name])),
      [],
    );
  });

  const check = (name) =>
    it(`"${name}" does its task`, async () => {
      const example = await run(JSON.parse(examples[name]));
      await OUTCOMES[name](example);
      await example.remove();
      assert.doesNotMatch(example.log(), /\[error\]|missing types/);
    });
  // The operator panel is clicked through in test/editor/dashboard.test.js.
  for (const name of Object.keys(OUTCOMES)) if (name !== NEEDS_FFMPEG) check(name);
  describeWithFfmpeg('the example with a clip', () => check(NEEDS_FFMPEG));
});

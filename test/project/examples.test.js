const assert = require('node:assert/strict');
const { once } = require('node:events');
const { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { basename, dirname, join } = require('node:path');
const { decodeSet } = require('../..');
const DEMO = require('../../demo/flows.json');
const manifest = require('../../package.json');
const { afterTest, becomes, keptForFile, until } = require('../support/lifecycle');
const { startNodeRed, userFolder, watchEditor } = require('../support/node-red');
const { ROOT } = require('../support/paths');
const { captionsOf, describeWithFfmpeg, probeClip } = require('../support/video');

const NEEDS_FFMPEG = 'Picture and clip of each alarm';
/** Of the backup that a test damages, an acknowledgement without an alarm, and last month on a new site. */
const FAIR_WARNINGS = /^\[warn\].*(is passed over|acknowledge has changed nothing|journal shows no time)/;
const DASHBOARD = 'node_modules/@flowfuse/node-red-dashboard';

async function startBroker() {
  const { Aedes } = await import('aedes');
  const broker = await Aedes.createBroker();
  const published = [];
  const retained = new Map();
  broker.on('publish', ({ topic, payload, retain }, client) => {
    if (client) published.push({ topic, text: String(payload) });
    if (retain) retained[payload.length > 0 ? 'set' : 'delete'](topic, String(payload));
  });
  const server = createServer(broker.handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => new Promise((done) => broker.close(() => server.close(done))));
  const on = async (wanted, count = 1) => {
    const matching = () => published.filter(({ topic }) => topic === wanted);
    await until(() => matching().length >= count);
    return JSON.parse(matching()[count - 1].text);
  };
  const hangUp = () => Object.values(broker.clients).forEach((client) => client.conn.destroy());
  return { port: server.address().port, on, published, retained, hangUp };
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

/** Starts a broker, and points every broker node of `flows` at it. */
async function brokerFor(flows) {
  const mqtt = await startBroker();
  for (const node of flows)
    if (node.type === 'mqtt-broker') node.port = mqtt.port;
    else if (node.type === 'gevi-mqtt') node.url = `mqtt://127.0.0.1:${mqtt.port}`;
  return mqtt;
}

/** The buttons and debug nodes of one example. */
async function handlesOf(nodeRed, flows, { debug, status }) {
  const mqttNodes = flows.filter(({ type }) => /^(mqtt in|mqtt out|gevi-mqtt)$/.test(type));
  await until(() => mqttNodes.every(({ id }) => status[id]?.fill === 'green'));
  const idOf = (type, name) => flows.find((node) => node.type === type && node.name === name).id;
  const press = (name) => nodeRed.post(`inject/${idOf('inject', name)}`);
  const shown = async (name, count = 1) => {
    const values = () => debug.filter(({ id }) => id === idOf('debug', name)).map(({ value }) => value);
    await until(() => values().length >= count);
    return values();
  };
  return { press, shown };
}

/** Runs a flow as it is, but for the port of its MQTT broker. */
async function run(flows) {
  const mqtt = await brokerFor(flows);
  const clearsTopics = flows.some(({ type }) => type === 'gevi-mqtt');
  const nodeRed = await deployExample(flows, () => !clearsTopics || mqtt.retained.size === 0);
  return { ...nodeRed, mqtt, ...(await handlesOf(nodeRed, flows, await watchEditor(nodeRed.url))) };
}

const connectionsIn = (file) =>
  Number(/"MaxTCPConnections","value":(\d+)/.exec(JSON.stringify(decodeSet(readFileSync(file))))[1]);
const linksOn = ({ retained }) => ['hamburg', 'munich'].map((site) => retained.get(`sites/${site}/link`));

/** What a plan cannot show, since it replaces writes, brokers and pictures. The plans run in example-plans.test.js. */
const OUTCOMES = {
  async 'Back up and change a setup'({ press, shown, folder }) {
    await press('start');
    await shown('what changed');
    await press('start');
    const changes = await shown('what changed', 2);
    assert.deepEqual(
      changes.map((each) => each.map(({ after }) => after)),
      [[8, 'north-wing.example'], []],
    );
    const files = await shown('backup', 2);
    assert.deepEqual([files.map(connectionsIn), basename(dirname(files[0]))], [[4, 8], 'gevi-backups']);
    assert.deepEqual(
      readdirSync(folder).filter((name) => name.endsWith('.set')),
      [],
    );
  },
  async 'Events to MQTT for a building system'({ press, mqtt }) {
    await press('the gate camera fails');
    assert.equal((await mqtt.on('video/events')).cameraName, 'Gate');
  },
  async 'Fire panel over MQTT to alarm'({ press, mqtt }) {
    await press('fire');
    const { state, priority } = await mqtt.on('video/alarms/fire');
    await press('all clear');
    assert.deepEqual([state, priority, (await mqtt.on('video/alarms/fire', 2)).state], ['active', 'critical', 'idle']);
    assert.ok(!mqtt.retained.has('video/alarms/fire'));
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
    const night = async (count) => (await press('at 02:00'), (await shown('saved', count)).at(-1));
    const first = await night(1);
    await press('change something');
    writeFileSync(await night(2), 'damaged');
    const third = await night(3);
    const change = [{ op: 'change', path: 'GETAS/MaxTCPConnections', before: 4, after: 9 }];
    assert.deepEqual((await shown('changes since', 3)).slice(1), [change, change]);
    assert.deepEqual([connectionsIn(first), connectionsIn(third), await night(4)], [4, 9, third]);
  },
  async 'Several sites to one broker'({ press, mqtt }) {
    await becomes(() => linksOn(mqtt), ['true', 'true']);
    await press('a camera fails in Munich');
    assert.equal((await mqtt.on('sites/munich/events')).camera, 1);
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
    assert.equal(await mqtt.on('geutebruck/home/monitor/3'), 7);
    await until(() => mqtt.published.some(({ topic }) => topic === 'geutebruck/home/camera/7/picture'));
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

  it('"Several sites to one broker" leaves no link true after a crash', async () => {
    const flows = JSON.parse(examples['Several sites to one broker']);
    const mqtt = await brokerFor(flows);
    const nodeRed = await startNodeRed({ flows, settings: { mqttReconnectTime: 200 } });
    await becomes(() => linksOn(mqtt), ['true', 'true']);
    mqtt.hangUp();
    await until(() => mqtt.published.filter(({ text }) => text === 'false').length === 2);
    await becomes(() => linksOn(mqtt), ['true', 'true']);
    await nodeRed.run.stop('SIGKILL');
    await becomes(() => linksOn(mqtt), ['false', 'false']);
  });

  it('share no id, server name or topic with each other or the demo, but the recorder that the simulator names', () => {
    const marksOf = ({ id, type, name, topic, willTopic }) => [
      id,
      type === 'gevi-server' && `server ${name.toLowerCase()}`,
      /^mqtt/.test(type) && (topic ?? willTopic),
    ];
    const all = [DEMO, ...Object.values(examples).map((text) => JSON.parse(text))];
    const marks = all.flatMap((flows) => [...new Set(flows.flatMap(marksOf).filter(Boolean))]);
    const [recorder, twin] = all.flat().filter(({ type, name }) => type === 'gevi-server' && name === 'recorder');
    assert.deepEqual(twin, recorder);
    assert.deepEqual(
      marks.filter((mark, at) => marks.indexOf(mark) !== at),
      [recorder.id, 'server recorder'],
    );
  });

  describeWithFfmpeg('all together with the demo', () => {
    it('do their tasks, and take two clicks on every button without an error', async function () {
      this.timeout(120_000);
      const parsed = Object.fromEntries(Object.entries(examples).map(([name, text]) => [name, JSON.parse(text)]));
      const flows = [...new Map([DEMO, ...Object.values(parsed)].flat().map((node) => [node.id, node])).values()];
      const [mqtt, folder] = [await brokerFor(flows), userFolder()];
      mkdirSync(dirname(join(folder, DASHBOARD)));
      symlinkSync(join(ROOT, DASHBOARD), join(folder, DASHBOARD), 'junction');
      const nodeRed = await startNodeRed({ flows, folder });
      const seen = await watchEditor(nodeRed.url);
      for (const [name, outcome] of Object.entries(OUTCOMES))
        await outcome({ ...nodeRed, mqtt, ...(await handlesOf(nodeRed, parsed[name], seen)) });

      for (const { id } of Object.values(parsed)
        .flat()
        .filter(({ type }) => type === 'inject'))
        for (const { status } of [await nodeRed.post(`inject/${id}`), await nodeRed.post(`inject/${id}`)])
          assert.equal(status, 200);
      // The slowest of all that the clicks have begun.
      await (await handlesOf(nodeRed, parsed[NEEDS_FFMPEG], seen)).shown('saved clip', 2);
      const complaints = nodeRed.run.stdout.match(/\[(error|warn)\] \[.*|missing types/g);
      assert.deepEqual(
        complaints.filter((line) => !FAIR_WARNINGS.test(line)),
        [],
      );
    });
  });
});

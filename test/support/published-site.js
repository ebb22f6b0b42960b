const { Publisher } = require('#src/mqtt/publisher');
const { mqttSchema, mqttSettings } = require('#src/mqtt/settings');
const { Site } = require('#src/site/site');
const { afterTest, tempFile, until } = require('./lifecycle');

const settingsFor = (url, more) => mqttSettings(mqttSchema.parse({ url, prefix: 'site', ...more }), 'main', {});

/** A site whose link is never opened, published below `site` with no Node-RED. `setAlarm` changes a state as an alarm node would. */
async function publishSite(url, { cameras = 0, ...more } = {}) {
  const rows = Array.from({ length: cameras }, (_, at) => `${at + 1},Camera ${at + 1}`);
  const inventoryFile = cameras > 0 ? tempFile('site.csv', ['number,name', ...rows].join('\n')) : undefined;
  const site = new Site({ host: '127.0.0.1', inventoryFile });
  const alarms = new Map();
  const topics = { all: () => [...alarms], nodes: () => [], areas: () => [] };
  const source = { name: 'main', site, alarms: () => topics, hasPicture: () => true, isInDoubt: () => false };
  const publisher = new Publisher(settingsFor(url, more), source);
  const [states, faults] = [[], []];
  publisher.on('state', (state) => states.push(state)).on('fault', (error) => faults.push(error));
  let closing;
  const close = () => (closing ??= publisher.close());
  afterTest(async () => (await close(), site.close()));
  return {
    publisher,
    states,
    faults,
    close,
    /** Resolves with the state once it is `online` or has that code. */
    reaches: (wanted) => until(() => (states.at(-1)?.code ?? states.at(-1)) === wanted && states.at(-1), 25_000),
    setAlarm(node, state) {
      const [topic, payload] = [`alarm/${node}`, JSON.stringify({ state })];
      alarms.set(topic, payload);
      publisher.set(topic, payload);
    },
  };
}

module.exports = { publishSite, settingsFor };

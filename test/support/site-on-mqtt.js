const { gevi, serverAt, startFlow } = require('./flows');
const { tempFile, tempFolder, until } = require('./lifecycle');
const { startMosquitto } = require('./mosquitto');
const { absentPeer, answers, startPeer } = require('./peer');

const INVENTORY = `type,number,name,location,ptz,camera
camera,7,Tür/Süd #1+,Hof,yes,
camera,8,Twin,,no,
camera,9,Twin,,,
monitor,2,Wall {{ x }},Lodge,,
contact,3,Side door,Hall,,7
preset,4,Gate,,,7
`;

/** A G-Core that is a scripted peer, published below `site` on a Mosquitto. */
async function startSite({ mqtt, server, nodes = [], broker, credentials, isOnline = true } = {}) {
  broker ??= await startMosquitto();
  const [peer, watcher] = [await startPeer({ answer: answers.acceptAndPush }), await broker.watch()];
  const inventoryFile = tempFile('site.csv', INVENTORY);
  const rtspHost = `127.0.0.1:${(await absentPeer()).port}`;
  const flows = (change = {}) => [
    serverAt(peer, { product: 'gcore', rtspHost, inventoryFile, ...server, ...change.server }),
    ...(change.mqtt === null
      ? []
      : [gevi('mqtt', 'mqtt', { url: broker.url, prefix: 'site', ...mqtt, ...change.mqtt })]),
    { id: 'catch', type: 'catch', scope: ['mqtt'], wires: [['caught']] },
    gevi('query', 'audit', { select: 'audit' }),
    ...(change.nodes ?? nodes),
  ];
  const flow = await startFlow(flows(), { settings: { userDir: tempFolder() }, credentials });
  if (isOnline)
    await until(() => watcher.retained['site/status'] === 'online' && watcher.retained['site/link'] === 'ON');
  return {
    ...watcher,
    broker,
    peer,
    flow,
    flows,
    inventoryFile,
    redeploy: (change, type) => flow.deploy(flows(change), type),
    caught: () => flow.out.caught.map(({ error }) => error.code),
    /** Resolves with the reply. */
    async command(topic, payload, options) {
      const before = watcher.on('site/reply').length;
      await watcher.publish(`site/${topic}/set`, payload, options);
      return JSON.parse(await until(() => watcher.on('site/reply')[before]));
    },
  };
}

module.exports = { INVENTORY, startSite };

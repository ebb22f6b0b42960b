const { sleep, until } = require('../test/support/lifecycle');
const { startGatewayFor } = require('../test/support/gateway');
const { startNodeRed } = require('../test/support/node-red');
const { startPeer } = require('../test/support/peer');
const { report } = require('./report');

const DEPLOYS = 20;
const PAUSE_MS = 250;

const onTab = (...nodes) => [
  { id: 'tab', type: 'tab' },
  ...[...nodes, { id: 'sink', type: 'bench-tally', wires: [] }].map((node) => ({ z: 'tab', x: 0, y: 0, ...node })),
];

const packFlow = (link) => [
  { id: 'server', type: 'gevi-server', ...link },
  ...onTab({ id: 'in', type: 'gevi-action-in', server: 'server', action: 'CustomAction', wires: [['sink']] }),
];

function coreFlow(port) {
  const socket = { server: 'client', host: '127.0.0.1', port, datamode: 'stream', datatype: 'utf8', newline: '\\n' };
  return onTab({ id: 'in', type: 'tcp in', ...socket, wires: [['sink']] });
}

/** Raises numbered actions at 1,000 a second through full deploys, and counts where each has got to. */
async function lossesOf(flows, raise) {
  const nodeRed = await startNodeRed({ flows, settings: { nodesDir: `${__dirname}/probe` } });
  const tally = async () => (await nodeRed.post('bench/tally')).json();
  const action = (number) => `CustomAction(${number},"x")`;
  const arrives = (number) => until(async () => (raise(action(number)), (await tally()).arrived.includes(number)));
  await arrives(0);
  let raised = 0;
  const start = performance.now();
  const timer = setInterval(() => {
    while (raised < performance.now() - start) raise(action(++raised));
  }, 1);
  for (let deploy = 0; deploy < DEPLOYS; deploy++) {
    await nodeRed.deploy(flows);
    await sleep(PAUSE_MS);
  }
  clearInterval(timer);
  await arrives(raised + 1);
  const counted = (numbers) => numbers.filter((number) => number >= 1 && number <= raised);
  const { sent, arrived } = await tally();
  const [left, got] = [counted(sent), counted(arrived)];
  await nodeRed.run.stop();
  return {
    raised,
    lost: raised - new Set(left).size,
    onWires: left.length - got.length,
    disordered: left.filter((number, at) => number <= left[at - 1]).length,
  };
}

async function deploys() {
  const [corePeer, peer, gateway] = [await startPeer(), await startPeer(), await startGatewayFor()];
  const core = await lossesOf(coreFlow(corePeer.port), (line) => corePeer.push(line));
  const links = {
    Telnet: [{ host: '127.0.0.1', port: peer.port }, (line) => peer.push(line)],
    gateway: [gateway.config, (line) => gateway.simulator.raise(line)],
  };
  for (const [name, [link, raise]] of Object.entries(links)) {
    const { raised, lost, onWires, disordered } = await lossesOf(packFlow(link), raise);
    const own = `of ${raised}; ${disordered} repeated or out of order; ${onWires} dropped on wires`;
    const detail = `${own}; core nodes lose ${core.lost} of ${core.raised}`;
    report(
      `actions lost in ${DEPLOYS} full deploys, ${name}`,
      lost + disordered,
      { atMost: 0, goal: 0, unit: '' },
      detail,
    );
  }
}

module.exports = { deploys };

const { once } = require('node:events');
const { createServer } = require('node:net');
const { afterTest, until } = require('../test/support/lifecycle');
const { startNodeRed } = require('../test/support/node-red');

/** A real Node-RED that runs `flowFor(port, consumers)`, and the socket on which it has called us. */
async function startRig(flowFor, consumers) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => sockets.push(socket.on('error', () => socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close());
  const flows = flowFor(server.address().port, consumers);
  const settings = { nodesDir: `${__dirname}/probe` };
  const nodeRed = await startNodeRed({
    flows,
    settings,
    nodeOptions: ['--expose-gc'],
  });
  await until(() => sockets.length > 0);
  return {
    post: nodeRed.post,
    socket: () => sockets.at(-1),
    heap: async (collect = true) => (await nodeRed.post('bench/heap', { collect })).json(),
    deploy: () => nodeRed.deploy(flows),
    /** Writes that many actions at once. Resolves with the ms until the last has reached its consumer. */
    async burst(count) {
      const lines = Array.from(
        { length: count },
        (_, at) => `CrossSwitch(${(at % consumers) + 1},${(at % 16) + 1},0)\r\n`,
      );
      const bytes = Buffer.from(lines.join(''));
      const counted = await nodeRed.post('bench/count', { count });
      const start = performance.now();
      sockets.at(-1).write(bytes);
      await counted.text();
      return performance.now() - start;
    },
  };
}

module.exports = { startRig };

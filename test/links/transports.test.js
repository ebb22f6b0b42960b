const { Catalog } = require('../..');
const { createLink } = require('#src/links/create-link');
const { SimulatorLink } = require('#src/links/simulator-link');
const { serveSimulator } = require('#src/simulator/server');
const { startGatewayFor } = require('../support/gateway');
const { afterTest } = require('../support/lifecycle');
const { freePort } = require('../support/ports');
const { proxied } = require('../support/proxy');
const { startSdkBridge } = require('../support/sdk-bridge');
const { linkContract } = require('./contract');

linkContract('the simulator', (simulator) => ({ link: new SimulatorLink(simulator) }), { canDrop: false });

linkContract('telnet', async (simulator, replyDeadline) => {
  let server = await serveSimulator(simulator, await freePort());
  const { port } = server;
  afterTest(() => server.close());
  return {
    link: createLink({ product: simulator.product, host: '127.0.0.1', port, replyDeadline }, Catalog.builtIn),
    cut: () => server.close(),
    restore: async () => (server = await serveSimulator(simulator, port)),
  };
});

for (const absent of ['primary', 'standby'])
  linkContract(`a pair without its ${absent}`, async (simulator, replyDeadline) => {
    let server = await serveSimulator(simulator, await freePort());
    const { port: live } = server;
    afterTest(() => server.close());
    const [port, standbyPort] = absent === 'primary' ? [await freePort(), live] : [live, await freePort()];
    const config = { product: simulator.product, port, standbyHost: '127.0.0.1', standbyPort, replyDeadline };
    return {
      link: createLink(config, Catalog.builtIn),
      cut: () => server.close(),
      restore: async () => (server = await serveSimulator(simulator, live)),
    };
  });

linkContract('the bridge', async (simulator, replyDeadline) => {
  const gateway = await startGatewayFor(simulator);
  const { config, ...control } = await proxied(gateway);
  return { link: createLink({ ...config, product: simulator.product, replyDeadline }, Catalog.builtIn), ...control };
});

linkContract('the SDK bridge', async (simulator, replyDeadline) => {
  const bridge = await startSdkBridge('full', { simulator });
  const { config, ...control } = await proxied(bridge);
  return {
    link: createLink({ ...config, product: simulator.product, replyDeadline }, Catalog.builtIn, config),
    ...control,
  };
});

const assert = require('node:assert/strict');
const { gevi, onTab } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { startNodeRed } = require('../support/node-red');
const { startPeer } = require('../support/peer');

describeWithMosquitto('Test, while the flows are stopped', () => {
  it('uses the stored password or token, and sends it to no other address', async () => {
    const login = { user: 'site', password: 'test-only' };
    const [broker, stranger] = [await startMosquitto({ login }), await startPeer()];
    const { config, tokens } = await startGatewayFor(undefined, { grants: [{ name: 'lodge', role: 'viewer' }] });
    const url = `127.0.0.1:${broker.guardedPort}`;
    const { post, untilStarted } = await startNodeRed({ flows: [], settings: { runtimeState: { enabled: true } } });
    const flows = onTab(
      { id: 'server', type: 'gevi-server', ...config, credentials: { token: tokens.lodge } },
      gevi('mqtt', 'mqtt', { url, credentials: login }),
    );
    await untilStarted(() => post('flows', flows));
    assert.ok((await post('flows/state', { state: 'stop' })).ok);
    const ask = async (path, body) => (await post(`gevi/draft/${path}`, body)).json();
    const testBroker = (address) =>
      ask('broker', { draft: { id: 'mqtt', config: { url: address } }, serverName: 'main', user: 'site' });
    const testServer = (port) =>
      ask('test', { draft: { id: 'server', config: { ...config, port }, usesStoredToken: true } });

    assert.match(JSON.stringify(await testBroker(url)), /may read and write below geutebruck\/main/);
    assert.equal((await testServer(config.port)).verdict, 'ok');
    const refused = [await testBroker(`127.0.0.1:${stranger.port}`), await testServer(stranger.port)];
    assert.deepEqual([refused.map(({ code }) => code), stranger.connections], [['FORBIDDEN', 'FORBIDDEN'], 0]);
  });
});

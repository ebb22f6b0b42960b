const assert = require('node:assert/strict');
const { once } = require('node:events');
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { gatewayService } = require('#src/links/gateway/contract');
const sinon = require('sinon');
const { startGateway } = require('#src/gateway/gateway');
const { HttpServer } = require('#src/gateway/http-server');
const { createToken, revokeToken } = require('#src/gateway/tokens');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, startFlow } = require('../support/flows');
const { bearer, listenTo, startGatewayFor, TLS, TLS_FILES } = require('../support/gateway');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, newSite, openSite, outcomes } = require('../support/links');
const { startNodeRed } = require('../support/node-red');
const { SAMPLE } = require('../support/set-bytes');

const GRANTS = [
  { name: 'viewer', role: 'viewer' },
  { name: 'operator', role: 'operator' },
  { name: 'administrator', role: 'administrator' },
  { name: 'expired', role: 'administrator', expires: '2020-01-01T00:00:00Z' },
  { name: 'yard', role: 'operator', cameras: [2, 7] },
];

const start = (options) =>
  startGatewayFor(undefined, {
    grants: GRANTS,
    site: { setupFile: tempFile('site.set', SAMPLE), inventoryFile: INVENTORY_PATH },
    ...options,
  });

async function problemOf(config, secrets) {
  const site = newSite(config, secrets);
  site.open();
  return until(() => site.link.problem).then(String);
}

describe('access to the gateway', () => {
  const CALLS = {
    Describe: (client) => client.describe(),
    ListDevices: (client) => client.channel.call(gatewayService().ListDevices, {}, 5000),
    ListRoutes: (client) => client.channel.call(gatewayService().ListRoutes, {}, 5000),
    Send: (client) => client.send([{ text: 'CrossSwitch(7,1,0)' }], '', 5000).next(),
    ReadSetup: (client) => client.readSetup(),
    WriteSetup: (client, revision) => client.writeSetup(SAMPLE, revision),
  };
  const [YES, NO, WHO] = ['allowed', 'FORBIDDEN', 'UNAUTHENTICATED'];
  // In the order of CALLS, and then listening.
  const EXPECTED = {
    viewer: [YES, YES, YES, NO, NO, NO, YES],
    operator: [YES, YES, YES, YES, NO, NO, YES],
    yard: [YES, YES, YES, YES, NO, NO, YES],
    administrator: [YES, YES, YES, YES, YES, YES, YES],
    expired: Array(7).fill(WHO),
    wrong: Array(7).fill(WHO),
    none: Array(7).fill(WHO),
  };

  it('is tried for every call of the contract', () =>
    assert.deepEqual(Object.keys(CALLS), Object.keys(gatewayService())));

  for (const [name, expected] of Object.entries(EXPECTED)) {
    it(`is right for the token "${name}" on every call, and each refusal is audited`, async () => {
      const gateway = await start();
      const token = { ...gateway.tokens, wrong: `${gateway.tokens.administrator}x` }[name];
      const client = newSite(gateway.config, { token }).link.gateway;
      const { revision } = await gateway.site.setup.read();
      const results = [];
      for (const call of Object.values(CALLS))
        results.push(
          await call(client, revision).then(
            () => YES,
            ({ code }) => code,
          ),
        );
      results.push(
        await listenTo(gateway, '', token && bearer(token)).then(
          () => YES,
          ({ message }) => (/401/.test(message) ? WHO : message),
        ),
      );
      client.channel.reset();
      assert.deepEqual(results, expected);
      const records = await gateway.audit();
      assert.deepEqual(
        records.map(({ outcome }) => outcome).filter((outcome) => [NO, WHO].includes(outcome)),
        expected.filter((result) => result !== YES),
      );
      assert.doesNotMatch(JSON.stringify(records), /gevi_/);
    });
  }

  it('with a camera limit denies whatever is not certainly for those cameras', async () => {
    const gateway = await start();
    const { link } = await openSite(gateway.config, { token: gateway.tokens.yard });
    const send = (text) => link.send({ ...command('Any()'), text });
    const denied = [
      'PanLeft(1,9)',
      'OpenContact(1)',
      'CopyCameraOnMonitor(1,2)',
      'OpenContact(1, Camera: 7)',
      'OpenDoor(Camera: 7)',
      'PanLeft(Camera: 7, Camera: 1)',
      'PanLeft(7,9,1)',
      'PanLeft("7x",9)',
      'PanStop()',
    ];
    assert.deepEqual(
      await outcomes(denied.map(send)),
      denied.map(() => 'FORBIDDEN'),
    );
    await send('PanLeft(Speed: 1, Camera: 7)');
    const records = await gateway.audit();
    assert.deepEqual(
      [records.length, records.at(-1).user, records.at(-1).detail],
      [denied.length + 1, 'yard', 'PanLeft(7,1)'],
    );
  });

  it('with a camera limit hides the other cameras from what is heard and listed', async () => {
    const gateway = await start();
    const listener = await listenTo(gateway, '?cameras=1,7', bearer(gateway.tokens.yard));
    for (const text of ['CrossSwitch(1,1,0)', 'InputContact(1,true)', 'CrossSwitch(7,2,0)'])
      gateway.simulator.raise(text);
    await until(() => listener.texts().length > 0);
    const { link } = await openSite(gateway.config, { token: gateway.tokens.yard });
    const { cameras, monitors, presets } = await link.listDevices();
    assert.deepEqual(
      [listener.texts(), cameras.map(({ number }) => number), monitors.map(({ camera }) => camera), presets.length],
      [['CrossSwitch(7,2,0)'], [2, 7], [undefined, 7], 1],
    );
  });

  it('ends for a listener whose token is revoked, and for everyone while the token file is broken', async () => {
    const gateway = await start();
    const { socket } = await listenTo(gateway, '', bearer(gateway.tokens.viewer));
    await revokeToken(gateway.tokenFile, 'viewer');
    await once(socket, 'close');
    assert.match(await problemOf(gateway.config, { token: gateway.tokens.viewer }), /may have been revoked/);
    writeFileSync(gateway.tokenFile, '{');
    await assert.rejects(listenTo(gateway, '', bearer(gateway.tokens.operator)), /401/);
  });

  it('is tested in the editor with a token that is a variable, as after a deploy', async () => {
    const gateway = await start();
    const { post } = await startNodeRed({ flows: [], env: { GATEWAY_TOKEN: gateway.tokens.operator } });
    const draft = { id: 'server', config: gateway.config, token: '${GATEWAY_TOKEN}' };
    assert.match(await (await post('gevi/draft/test', { draft, send: false })).text(), /The role is operator/);
  });

  it('takes no token from the URL, and keeps only hashes, readable by the owner alone', async () => {
    const gateway = await start();
    await assert.rejects(listenTo(gateway, `?token=${gateway.tokens.viewer}`), /401/);
    assert.doesNotMatch(readFileSync(gateway.tokenFile, 'utf8') + JSON.stringify(await gateway.audit()), /gevi_/);
    assert.equal(statSync(gateway.tokenFile).mode & 0o777, 0o600);
  });

  it('is refused to foreign browser origins', async () => {
    const gateway = await start({ grants: undefined, allowedOrigins: ['https://panel.example'] });
    const rebound = { origin: 'http://rebound.example:1', headers: { host: 'rebound.example:1' } };
    for (const options of [
      { origin: 'https://other.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      rebound,
    ])
      await assert.rejects(listenTo(gateway, '', options), /403/);
    for (const origin of ['https://panel.example', `http://127.0.0.1:${gateway.eventsPort}`])
      await listenTo(gateway, '', { origin });
  });

  it('from another address needs tokens, and TLS unless told otherwise', async () => {
    const tokenFile = `${tempFolder()}/tokens.json`;
    await createToken(tokenFile, GRANTS[0]);
    const startOn = (options) =>
      startGateway(newSite({ transport: 'simulator' }), { host: '192.0.2.1', port: 0, eventsPort: 0, ...options });
    await assert.rejects(startOn({ tls: TLS, insecure: true }), /needs tokens/);
    await assert.rejects(startOn({ tokenFile }), /clear text/);
    // Getting as far as listening shows that the guard is passed.
    sinon.stub(HttpServer.prototype, 'listen').rejects(new Error('not in a test'));
    for (const options of [{ insecure: true }, { tls: TLS }])
      await assert.rejects(startOn({ tokenFile, ...options }), { code: 'PORT_UNAVAILABLE' });
  });

  it("uses TLS on both ports, verified through Node-RED's tls-config, with the token as a credential", async () => {
    const gateway = await start({ tls: TLS });
    const nodes = [
      {
        id: 'trust',
        type: 'tls-config',
        cert: '',
        key: '',
        ca: TLS_FILES.cert,
        servername: 'gateway.test',
        verifyservercert: true,
      },
      { id: 'server', type: 'gevi-server', ...gateway.config, tls: 'trust' },
      gevi('action-out', 'out'),
      gevi('action-in', 'in', {}, 'all'),
    ];
    const flow = await startFlow(nodes, { credentials: { server: { token: gateway.tokens.operator } } });
    await flow.input('out', { payload: 'CrossSwitch(7,1,0)' });
    assert.equal((await flow.received('all'))[0].gevi.own, true);
    await assert.rejects(listenTo(gateway, '', bearer(gateway.tokens.viewer)));
  });

  it('gives no token to a certificate that is not trusted, or not for that name, or to plain text', async () => {
    const gateway = await start({ tls: TLS });
    const token = gateway.tokens.viewer;
    assert.match(await problemOf(gateway.config, { token, tls: {} }), /self.signed.*--ca/);
    assert.match(
      await problemOf(gateway.config, { token, tls: { ca: TLS.cert, servername: 'other.test' } }),
      /altnames/,
    );
    assert.throws(
      () => newSite({ ...gateway.config, eventsUrl: 'ws://127.0.0.1:1/ws/events' }, { token, tls: {} }),
      /wss/,
    );
    const flow = await startFlow([
      { id: 'server', type: 'gevi-server', ...gateway.config, tls: 'deleted' },
      gevi('action-out', 'out'),
    ]);
    await assert.rejects(flow.input('out', { payload: 'A()' }), /TLS configuration/);
  });
});

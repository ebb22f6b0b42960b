const assert = require('node:assert/strict');
const { registerAdminRoutes } = require('#editor/api/routes');
const { gevi, serverAt, simulated } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { afterTest, keptForFile, until } = require('../support/lifecycle');
const { PASSWORD, SECURED, startNodeRed } = require('../support/node-red');
const { startPeer } = require('../support/peer');
const { SAMPLE, SAMPLE_PATH, SAMPLE_SECRETS } = require('../support/set-bytes');

function registeredPaths() {
  const paths = [];
  registerAdminRoutes({
    auth: { needsPermission: () => {} },
    httpAdmin: { post: (path) => paths.push(path.slice(1).replace(':id', 'server')) },
  });
  return paths;
}

const kept = keptForFile();

async function start(nodes, credentials = {}) {
  const { post, url, untilStarted } = (await kept.take(() => startNodeRed({ flows: [], settings: SECURED }))).it;
  const login = async (username, scope) => {
    const reply = await post('auth/token', {
      client_id: 'node-red-admin',
      grant_type: 'password',
      scope,
      username,
      password: PASSWORD,
    });
    return { authorization: `Bearer ${(await reply.json()).access_token}` };
  };
  const [admin, reader] = [await login('admin', '*'), await login('reader', 'read')];
  const deploy = (flows) => untilStarted(() => post('flows', flows, admin));
  await deploy([{ id: 'tab', type: 'tab' }, ...nodes.map((node) => ({ ...node, credentials: credentials[node.id] }))]);
  afterTest(() => deploy([]));
  const ask = async (path, body) => (await post(`gevi/${path}`, body, admin)).json();
  return { post, url, admin, reader, ask };
}

describe('the admin routes', function () {
  this.timeout(60_000);

  it('all need a login, and only those that look at what is deployed are open to a reader', async () => {
    const { post, admin, reader } = await start([simulated(), gevi('query', 'query', { z: 'tab', x: 0, y: 0 })]);
    const body = { draft: { config: { transport: 'unknown' } } };
    const allowedFor = async (headers) => {
      const statuses = await Promise.all(
        registeredPaths().map(async (path) => (await post(path, body, headers)).status),
      );
      return registeredPaths().filter((_, at) => statuses[at] !== 401);
    };
    assert.deepEqual(await allowedFor({}), []);
    assert.deepEqual(await allowedFor(reader), [
      ...['actions', 'devices', 'preview', 'parse', 'match', 'check', 'live'].map(
        (name) => `gevi/servers/server/${name}`,
      ),
      'gevi/tests/from-log',
    ]);
    assert.deepEqual(await allowedFor(admin), registeredPaths());
  });

  it('run a plan and show its results only with the permission to deploy', () => {
    const needs = {};
    registerAdminRoutes({
      auth: { needsPermission: (permission) => permission },
      httpAdmin: { post: (path, permission) => (needs[path] = permission) },
    });
    for (const name of ['start', 'state', 'cancel', 'timeline', 'protocol'])
      assert.equal(needs[`/gevi/tests/${name}`], 'flows.write');
  });

  it('give a reader no secret of the live traffic', async () => {
    const peer = await startPeer();
    const { ask } = await start([serverAt(peer), gevi('query', 'query', { z: 'tab', x: 0, y: 0 })]);
    await Promise.all([ask('servers/server/live'), peer.connected()]);
    peer.push('Open(PIN: 4711)', 'Show("rtsp://a:4711@c/")', 'Login(Password: "4711")');
    const { lines } = await until(async () => {
      const live = await ask('servers/server/live');
      return live.lines.length === 3 && live;
    });
    assert.doesNotMatch(JSON.stringify(lines.map(({ text, rows }) => [text, rows])), /4711/);
  });

  it('send a stored token only where it was stored for', async () => {
    const [{ config, tokens }, stranger] = [
      await startGatewayFor(undefined, { grants: [{ name: 'lodge', role: 'viewer' }] }),
      await startPeer(),
    ];
    const { ask } = await start([{ id: 'server', type: 'gevi-server', ...config }], {
      server: { token: tokens.lodge },
    });
    const test = (change) =>
      ask('draft/test', { draft: { id: 'server', config: { ...config, ...change }, usesStoredToken: true } });
    assert.equal((await test({ port: String(config.port) })).verdict, 'ok');
    for (const change of [
      { port: stranger.port },
      { host: 'localhost' },
      { standbyHost: '127.0.0.1', standbyPort: stranger.port },
      { eventsUrl: `ws://127.0.0.1:${stranger.port}/ws/events` },
    ]) {
      assert.equal((await test(change)).code, 'FORBIDDEN');
    }
    assert.equal(stranger.connections, 0);
  });

  it('show no secret of a setup, and name what is wrong with an upload', async () => {
    const { ask, url, admin } = await start([]);
    const upload = async (body) =>
      (
        await fetch(`${url}gevi/mappings/view`, {
          method: 'POST',
          headers: { ...admin, 'content-type': 'application/octet-stream' },
          body,
        })
      ).json();
    const view = await upload(Buffer.concat([Buffer.from('{}\n'), SAMPLE]));
    const paths = await ask('draft/paths', { file: SAMPLE_PATH, below: 'GeViGCoreServer/1' });
    assert.deepEqual(
      [view.mappings.length, paths.length, SAMPLE_SECRETS.test(JSON.stringify([view, paths]))],
      [64, 7, false],
    );
    assert.deepEqual([(await upload('{}\njunk')).code, (await upload('junk')).code], ['BAD_SET_FILE', 'BAD_FILE']);
  });
});

const assert = require('node:assert/strict');
const { readFileSync, symlinkSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, startFlow } = require('../support/flows');
const { startGatewayFor, TLS_FILES } = require('../support/gateway');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { newSite, openSite } = require('../support/links');
const { startPeer } = require('../support/peer');
const { GEVI } = require('../support/paths');
const { runGevi, startGevi, startNode } = require('../support/processes');
const { SAMPLE, edited, file, str } = require('../support/set-bytes');

const setPort = (value) => ({ op: 'set', path: 'GETAS/TCPPort', value });

describe('nodes over the gateway', () => {
  async function start(site, ...nodes) {
    const gateway = await startGatewayFor(undefined, { site });
    return { gateway, flow: await startFlow([{ id: 'server', type: 'gevi-server', ...gateway.config }, ...nodes]) };
  }

  it('get its names and routes', async () => {
    const filters = [{ param: 'Camera', op: 'eq', value: 'Yard' }];
    const { gateway, flow } = await start(
      { inventoryFile: INVENTORY_PATH },
      gevi('ptz', 'ptz'),
      gevi('query', 'query'),
      gevi('action-in', 'in', { filters }, 'yard'),
    );
    gateway.simulator.devices.camera.add(101028);
    await flow.input('ptz', { payload: { camera: 'yard', command: 'goto_preset', preset: 'Gate' } });
    assert.equal((await flow.received('yard'))[0].gevi.text, 'PrePosCallUp(101028,4)');
    gateway.simulator.raise('CrossSwitch(2,1,0)');
    await until(() => gateway.site.routes.get(1));
    const latecomer = await openSite(gateway.config);
    assert.equal((await until(() => latecomer.routes.get(1))).camera, 2);
  });

  it('stop a moving camera on deploy', async () => {
    const { gateway, flow } = await start({}, gevi('ptz', 'ptz', { camera: 5, maxMove: 600_000 }));
    await flow.input('ptz', { payload: 'pan_left' });
    await flow.deploy([]);
    assert.equal(gateway.simulator.ptzCameras.isMoving(5), false);
  });

  it('read, write and watch its setup, with the revision checked', async () => {
    const setupFile = tempFile('site.set', SAMPLE);
    const { flow } = await start(
      { setupFile },
      gevi('config-read', 'read', { select: 'stats', watch: true }, 'emitted'),
      gevi('config-write', 'write'),
    );
    await flow.shows('read', 'watching');
    const { revision } = await flow.input('read', {});
    await flow.input('write', { payload: setPort(1), revision });
    await assert.rejects(flow.input('write', { payload: setPort(2), revision }), { code: 'STALE_REVISION' });
    assert.deepEqual(readFileSync(setupFile), edited(SAMPLE, setPort(1)));
    assert.equal(
      (await until(() => flow.out.emitted.find(({ topic }) => topic === 'changed'))).payload.changes[0].after,
      1,
    );
  });

  it('are told where it has no setup, or serves another product', async () => {
    const { gateway, flow } = await start({}, gevi('config-read', 'read'));
    await assert.rejects(flow.input('read', {}), { code: 'NOT_SUPPORTED', message: /--setup.*sdk-bridge/ });
    const site = newSite({ ...gateway.config, product: 'gcore' });
    site.open();
    assert.match(String(await until(() => site.link.problem)), /serves "gevisoft"/);
  });
});

describe("the gateway's setup", () => {
  it('loses no edit when two clients write at once, and takes no damaged or unread file', async () => {
    const setupFile = tempFile('site.set', SAMPLE);
    const gateway = await startGatewayFor(undefined, { site: { setupFile } });
    const clients = [await openSite(gateway.config), await openSite(gateway.config)];
    const edits = ['A', 'B'].map((path) => ({ op: 'set', path, value: 1, create: true }));
    await Promise.all(clients.map(({ setup }, at) => setup.edit([edits[at]])));
    const { revision } = await clients[0].setup.read();
    await assert.rejects(clients[0].link.gateway.writeSetup(SAMPLE.subarray(0, 500), revision), {
      code: 'BAD_SET_FILE',
    });
    await assert.rejects(clients[0].link.gateway.writeSetup(SAMPLE, ''), { code: 'STALE_REVISION' });
    assert.deepEqual(readFileSync(setupFile), edited(SAMPLE, edits));
  });

  it('may be as large as the limit, and no larger', async function () {
    this.timeout(120_000);
    const large = file(...Array.from({ length: 1020 }, (_, at) => str(`s${at}`, 'x'.repeat(65_535))));
    const setupFile = tempFile('site.set', large);
    const { setup, link } = await openSite((await startGatewayFor(undefined, { site: { setupFile } })).config);
    const { revision } = await setup.edit([{ op: 'set', path: 's0', value: '' }]);
    assert.equal(readFileSync(setupFile).length, large.length - 65_535);
    await assert.rejects(link.gateway.writeSetup(Buffer.alloc(65 * 1024 * 1024), revision), { code: 'LIMIT_EXCEEDED' });
  });
});

describe('gevi bridge and gevi token', () => {
  it('keep no token that could not be written, and never write one over the token file', async () => {
    const tokenFile = join(tempFolder(), 'tokens.json');
    const create = (output) => runGevi('token', 'create', 'lodge', '--tokens', tokenFile, '-o', output);
    const { code, stderr } = await create(tempFolder());
    assert.equal(code, 1);
    assert.match(stderr, /^The token is withdrawn again.*\nCannot write .*: it is a folder/);
    const link = join(tempFolder(), 'link');
    symlinkSync(dirname(tokenFile), link, 'junction');
    assert.equal((await create(join(link, 'tokens.json'))).code, 2);
    const other = await runGevi('token', 'create', 'lodge', '--tokens', `${tokenFile}2`, '-o', tokenFile);
    assert.match(other.stderr, /holds a gateway's tokens, and is not replaced/);
    assert.match((await create(join(link, 'new/'))).stderr, /it is a folder/);
    const unread = startGevi('token', 'create', 'lodge', '--tokens', tokenFile);
    unread.child.stdout.destroy();
    assert.equal((await unread.ended).code, 1);
    assert.deepEqual(JSON.parse(readFileSync(tokenFile)).tokens, []);
  });

  it('serve many clients over one upstream link, with tokens, TLS and the doctor', async () => {
    const [peer, folder] = [await startPeer({ terminator: '\n' }), tempFolder()];
    const tokens = ['--tokens', join(folder, 'tokens.json')];
    const created = await runGevi('token', 'create', 'lodge', '--role', 'operator', '--expires', '90d', ...tokens);
    const token = created.stdout.trim();
    assert.match(created.stderr, /only its hash is kept/);
    assert.match((await runGevi('token', 'list', ...tokens)).stdout, /lodge +operator +all +\d{4}-/);
    const settings = tempFile('doctor.json', { settings: { terminator: 'lf' } });
    const gateway = startGevi(
      'bridge',
      '--upstream',
      `127.0.0.1:${peer.port}`,
      '--settings',
      settings,
      '--port',
      0,
      '--events-port',
      0,
      '--audit',
      join(folder, 'audit.jsonl'),
      '--cert',
      TLS_FILES.cert,
      '--key',
      TLS_FILES.key,
      ...tokens,
    );
    const [, port] = await gateway.prints(/listening on 127\.0\.0\.1:(\d+), events at wss:/);
    const secrets = { token, tls: { ca: readFileSync(TLS_FILES.cert) } };
    for (const number of [1, 2, 3]) {
      const { traffic } = await openSite({ transport: 'bridge', port }, secrets);
      await traffic.send(traffic.prepare(`Hello(${number})`));
    }
    assert.deepEqual([peer.connections, peer.bytes], [1, 'Hello(1)\nHello(2)\nHello(3)\n']);
    const doctor = () =>
      startNode(
        [GEVI, 'doctor', `127.0.0.1:${port}`, '--transport', 'bridge', '--ca', TLS_FILES.cert, '--listen', '0'],
        { env: { GEVI_TOKEN: token } },
      ).ended;
    assert.match((await doctor()).stdout, /The role is operator/);
    await runGevi('token', 'revoke', 'lodge', ...tokens);
    assert.equal((await doctor()).code, 1);
    const { code, stdout, stderr } = await gateway.stop();
    assert.deepEqual([code, (stdout + stderr).includes(token)], [0, false]);
    assert.match(readFileSync(join(folder, 'audit.jsonl'), 'utf8'), /"user":"lodge","action":"Hello"/);
  });

  for (const options of [
    ['--role', 'root'],
    ['--role', 'administrator', '--cameras', '1'],
    ['--cameras', ','],
    ['--expires', '2001-01-01'],
  ]) {
    it(`make no token with ${options.join(' ')}`, async () => {
      const { code, stdout } = await runGevi(
        'token',
        'create',
        'x',
        '--tokens',
        join(tempFolder(), 'tokens.json'),
        ...options,
      );
      assert.deepEqual([code, stdout], [2, '']);
    });
  }
});

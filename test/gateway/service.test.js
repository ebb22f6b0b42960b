const assert = require('node:assert/strict');
const { once } = require('node:events');
const { copyFileSync, readFileSync, writeFileSync } = require('node:fs');
const fs = require('node:fs');
const { connect } = require('node:net');
const { join } = require('node:path');
const sinon = require('sinon');
const { WebSocket } = require('ws');
const { Gatekeeper } = require('#src/gateway/gatekeeper');
const { createToken, revokeToken } = require('#src/gateway/tokens');
const { changePassword } = require('#src/gateway/users');
const { gatewayService, piecesOf } = require('#src/links/gateway/contract');
const { Channel } = require('#src/links/remote/channel');
const { grpc } = require('#src/links/remote/grpc');
const { TLS, TLS_FILES, listenTo } = require('../support/gateway');
const { afterTest, becomes, fakeClock, sleep, tempFolder, until } = require('../support/lifecycle');
const { newSite, openSite } = require('../support/links');
const { startPeer } = require('../support/peer');
const { runGevi, startGevi } = require('../support/processes');
const { PASSWORD, ask, startRest } = require('../support/rest');
const { startSdkBridge } = require('../support/sdk-bridge');
const { SAMPLE, edited } = require('../support/set-bytes');

/** `gevi bridge`, with all of its options in a file. */
async function startService(peer, options = {}, folder = tempFolder()) {
  const config = join(folder, 'gateway.json');
  writeFileSync(config, JSON.stringify({ upstream: `127.0.0.1:${peer.port}`, port: 0, 'events-port': 0, ...options }));
  const run = startGevi('bridge', '--config', config);
  const [, port, eventsPort] = await run.prints(/listening on 127\.0\.0\.1:(\d+), events at \S+:(\d+)\//);
  await run.prints(/Upstream connected/);
  return { run, folder, port: Number(port), eventsPort: Number(eventsPort) };
}

describe('commands over REST', () => {
  async function start(options) {
    const peer = await startPeer(options);
    const service = await startService(peer);
    return { peer, service, post: (path, body) => ask(service, `POST ${path}`, { body }) };
  }

  it('end a pulse although a lasting on was refused meanwhile, and after a kill right at the reply', async () => {
    let closes = 0;
    const { peer, service, post } = await start({
      answer: (line) => `${line === 'CloseContact(6)' && ++closes > 1 ? 3 : 4};${line}\r\n`,
    });
    assert.equal((await post('/contacts/6', '{"state":1,"pulse":"500"}\0\0')).status, 200);
    assert.equal((await post('/contacts/6', { state: 'on' })).status, 409);
    await until(() => peer.lines.includes('OpenContact(6)'));
    assert.equal((await post('/contacts/7', { state: true, pulse: 0 })).status, 400);
    await post('/contacts/7', { pulse: 60_000 });
    await service.run.stop('SIGKILL');
    await startService(peer, {}, service.folder);
    await until(() => peer.lines.includes('OpenContact(7)'));
  });

  it('take their names from an inventory that has changed since the start', async () => {
    const [peer, folder] = [await startPeer(), tempFolder()];
    const inventory = join(folder, 'site.csv');
    writeFileSync(inventory, 'type,number,name\ncontact,1,Barrier\n');
    const service = await startService(peer, { inventory }, folder);
    writeFileSync(inventory, 'type,number,name\ncontact,12,Barrier\n');
    await service.run.prints(/site\.csv has changed, and was read again/);
    await ask(service, 'POST /actions', { body: { action: 'CloseContact', parameters: { Contact: 'Barrier' } } });
    assert.equal(peer.lines.at(-1), 'CloseContact(12)');
  });

  it('are never sent to another upstream than they are owed to, and the log says so', async () => {
    const { service, post } = await start();
    await post('/contacts/7', { pulse: 60_000 });
    await service.run.stop('SIGKILL');
    const other = await startPeer();
    const { run } = await startService(other, {}, service.folder);
    assert.match(run.stderr, /given up: OpenContact\(7\)/);
    assert.deepEqual(other.lines, []);
  });

  it('confirm no move or stop that was not sent', async () => {
    const { peer, post } = await start();
    const moves = () => peer.lines.filter((line) => line.startsWith('Pan'));
    await post('/actions', { text: 'PanRight(9,100)' });
    await post('/cameras/9/ptz', { command: 'move', pan: 0, tilt: '0' });
    assert.deepEqual(moves(), ['PanRight(9,100)', 'PanStop(9)']);
    assert.equal((await post('/cameras/9/ptz', { command: 'move', speed: 50 })).status, 400);
    await post('/cameras/7/ptz', { command: 'pan_left', speed: '100' });
    await post('/actions', { text: 'PanStop(7)' });
    await post('/cameras/7/ptz', { command: 'pan_left', speed: 100 });
    assert.deepEqual(moves().slice(2), ['PanLeft(7,255)', 'PanStop(7)', 'PanLeft(7,255)']);
  });

  it('pass the warnings of the check on, and let a user in again who has a new password', async () => {
    const gateway = await startRest({ users: [{ name: 'anna', role: 'administrator' }] });
    for (let count = 0; count < 5; count++) await gateway.login('anna', 'forgotten');
    assert.equal((await gateway.login('anna')).status, 429);
    await changePassword(gateway.userFile, 'anna', 'a new password');
    const token = await until(async () => (await gateway.login('anna', 'a new password')).json.access_token);
    const path = '/configuration/action-mappings';
    const {
      json: model,
      headers: { etag },
    } = await gateway.ask(`GET ${path}/1`, { token });
    const create = (GCoreServer) => {
      const output_actions = [{ action: 'ViewerConnectLive', parameters: { GCoreServer, Viewr: 1, Channel: 7 } }];
      return gateway.ask(`POST ${path}`, { token, headers: { 'if-match': etag }, body: { ...model, output_actions } });
    };
    assert.match((await create('nowhere')).json.message, /no G-Core server "nowhere"/);
    assert.match((await create('core-east')).json.warnings.join(), /"Viewr" misspelt/);

    const socket = new WebSocket(`ws://127.0.0.1:${gateway.eventsPort}/ws/events`, [`bearer.${token}`]);
    await once(socket, 'open');
    const closing = once(socket, 'close');
    await gateway.ask('POST /auth/logout', { token });
    assert.deepEqual((await closing).map(String), ['1008', 'UNAUTHENTICATED']);
  });
});

describe('the gateway as a service', () => {
  it('takes its options from one file, and its users from "gevi user"', async () => {
    const [peer, folder] = [await startPeer(), tempFolder()];
    const user = (input, ...args) => {
      const run = startGevi('user', ...args, '--users', join(folder, 'users.json'));
      run.child.stdin.on('error', () => {}).end(input);
      return run.ended;
    };
    assert.match((await user('short\n', 'add', 'anna')).stderr, /from 8 to/);
    await user(`${PASSWORD}\r\n`, 'add', 'anna', '--role', 'operator', '--cameras', '7');
    assert.match((await user('', 'list')).stdout, /anna +operator +7/);
    writeFileSync(join(folder, 'telnet.json'), '{ "terminater": "lf" }');
    const service = await startService(peer, { users: 'users.json', settings: 'telnet.json' }, folder);
    assert.match(service.run.stderr, /"terminater", which is no setting.*terminator/);
    const login = (password) => ask(service, 'POST /auth/login', { body: { username: 'anna', password } });
    assert.equal((await login(PASSWORD)).json.user.role, 'operator');
    await user('a new password', 'passwd', 'anna');
    assert.deepEqual([(await login(PASSWORD)).status, (await login('a new password')).status], [401, 200]);
    await user('', 'remove', 'anna');
    assert.deepEqual([(await login('a new password')).status, (await ask(service, 'GET /cameras')).status], [401, 401]);
    writeFileSync(join(folder, 'gateway.json'), '{ "upstream": "simulator", "user": "users.json" }');
    const { code, stderr } = await runGevi('bridge', '--config', join(folder, 'gateway.json'));
    assert.deepEqual([code, /"user" is no option.*users/.test(stderr)], [1, true]);
  });

  it('logs connections and skipped lines with their time, and serves on when nobody reads that', async () => {
    const peer = await startPeer();
    const service = await startService(peer);
    await listenTo(service);
    peer.push('what is this');
    for (const line of [/listens as local/, /what is this/]) await service.run.prints(line);
    assert.ok(
      service.run.stderr
        .trim()
        .split('\n')
        .every((line) => /^\d{4}-\d\d-\d\dT[\d:.]+Z /.test(line)),
    );
    for (const stream of ['stdout', 'stderr']) service.run.child[stream].destroy();
    peer.drop();
    await until(() => peer.connections === 2);
    await listenTo(service);
    await becomes(async () => (await ask(service, 'GET health')).status, 200);
  });

  it('reads its certificate again on SIGHUP, and keeps it if the new one is broken', async () => {
    const folder = tempFolder();
    const put = (name) =>
      ['crt', 'key'].forEach((end) =>
        copyFileSync(TLS_FILES.cert.replace('test-only.crt', `${name}.${end}`), join(folder, end)),
      );
    put('test-only');
    const service = await startService(await startPeer(), { cert: 'crt', key: 'key' }, folder);
    writeFileSync(join(folder, 'key'), 'broken');
    service.run.child.kill('SIGHUP');
    await service.run.prints(/certificate stays as it was/);
    assert.equal((await ask({ ...service, ca: TLS.cert }, 'GET health')).status, 200);
    put('test-only-renewed');
    service.run.child.kill('SIGHUP');
    await service.run.prints(/certificate has been read again/);
    await assert.rejects(ask({ ...service, ca: TLS.cert }, 'GET health'), /self.signed/);
    await openSite({ transport: 'bridge', port: service.port }, { tls: { ca: readFileSync(join(folder, 'crt')) } });
  });

  for (const signal of ['SIGTERM', 'SIGKILL']) {
    it(`leaves no camera moving and no pulse running after ${signal}`, async () => {
      const peer = await startPeer();
      const service = await startService(peer);
      await ask(service, 'POST /cameras/2/ptz', { body: { command: 'pan_left', duration: 600_000 } });
      await ask(service, 'POST /contacts/3', { body: { state: true, pulse: 600_000 } });
      await ask(service, 'POST /actions', { body: { text: 'TiltUp(4,50)' } });
      if (signal === 'SIGKILL')
        await until(() =>
          /OpenContact/.test(readFileSync(join(service.folder, 'gevi-bridge-state.json'), { flag: 'a+' })),
        );
      assert.equal((await service.run.stop(signal)).code, signal === 'SIGTERM' ? 0 : null);
      if (signal === 'SIGKILL') await startService(peer, {}, service.folder);
      const stops = ['OpenContact(3)', 'PanStop(2)', ...(signal === 'SIGTERM' ? ['TiltStop(4)'] : [])];
      await becomes(() => peer.lines.slice(3).sort(), stops);
    });
  }

  it('does not run with a token file that is mounted alone', async () => {
    const tokenFile = join(tempFolder(), 'my tokens.json');
    await createToken(tokenFile, { name: 'a', role: 'viewer' });
    const mount = `36 35 98:0 /tokens.json ${fs.realpathSync(tokenFile).replace(' ', '\\040')} rw - ext4 /dev/root rw\n`;
    sinon.stub(fs, 'readFileSync').callThrough().withArgs('/proc/self/mountinfo').returns(mount);
    assert.throws(() => new Gatekeeper({ tokenFile }, () => {}), /Mount its folder/);
  });
});

describe('the request port', () => {
  const grants = [{ name: 'admin', role: 'administrator' }];
  function clientOf(gateway) {
    const client = newSite(gateway.config, { token: gateway.tokens.admin }).link.gateway;
    afterTest(() => client.channel.reset());
    return client;
  }

  it('refuses a setup whose sender was revoked while it was on its way', async () => {
    const gateway = await startRest({ grants });
    const { path, requestSerialize, responseDeserialize } = gatewayService().WriteSetup;
    const [client, metadata] = [
      new (grpc().Client)(`127.0.0.1:${gateway.port}`, grpc().credentials.createInsecure(), {
        'grpc.enable_http_proxy': 0,
      }),
      new (grpc().Metadata)(),
    ];
    afterTest(() => client.close());
    metadata.set('authorization', `Bearer ${gateway.tokens.admin}`);
    const [piece] = piecesOf(
      edited(SAMPLE, [{ op: 'set', path: 'GETAS/TCPPort', value: 1 }]),
      (await gateway.site.setup.read()).revision,
    );
    const identify = sinon.spy(Gatekeeper.prototype, 'identify');
    const ended = new Promise((resolve) => {
      const call = client.makeClientStreamRequest(path, requestSerialize, responseDeserialize, metadata, resolve);
      call.write(piece, () =>
        until(() => identify.lastCall?.returnValue)
          .then(() => revokeToken(gateway.tokenFile, 'admin'))
          .then(() => call.end()),
      );
    });
    assert.match((await ended).details, /may have been revoked/);
    assert.ok(readFileSync(gateway.setupFile).equals(SAMPLE));
    assert.deepEqual(
      (await gateway.audit()).map(({ user, outcome }) => [user, outcome]),
      [['admin', 'UNAUTHENTICATED']],
    );
  });

  it('audits requests past their limits and a failed read, once each', async () => {
    const gateway = await startRest({ grants });
    const client = clientOf(gateway);
    await assert.rejects(client.send(Array(10_001).fill({ text: 'A()' }), '', 5000).next());
    await assert.rejects(client.send([{ text: 'x'.repeat(5 * 2 ** 20) }], '', 5000).next());
    await assert.rejects(client.writeSetup(Buffer.alloc(65 * 2 ** 20), 'any'));
    writeFileSync(gateway.setupFile, 'damaged');
    await assert.rejects(client.readSetup('other'));
    await becomes(
      () => gateway.site.audit.list().map(({ user, action, outcome }) => `${user} ${action} ${outcome}`),
      ['Send BAD_INPUT', 'Send LIMIT_EXCEEDED', 'WriteSetup LIMIT_EXCEEDED', 'ReadSetup BAD_SET_FILE'].map(
        (text) => `admin ${text}`,
      ),
    );
  });

  it('ends a half-closed connection that makes no call, and keeps one that has', async () => {
    const gateway = await startRest({ grants });
    const open = async () =>
      Number(
        /^gevi_grpc_connections (\d+)/m.exec(
          (await gateway.ask('GET metrics', { token: gateway.tokens.admin })).bytes,
        )[1],
      );
    const clock = fakeClock(Date.now());
    await clientOf(gateway).describe();
    const socket = connect({ port: gateway.port, host: '127.0.0.1', allowHalfOpen: true }).on('error', () => {});
    afterTest(() => socket.destroy());
    await once(socket.resume(), 'connect');
    await becomes(open, 2);
    socket.end('PRI * HTTP/2.0\r\n\r\nSM');
    clock.tick(15_000);
    await becomes(open, 1);
  });
});

describe('a link to the SDK bridge', () => {
  it("stays up through gRPC's half hour without a call", async () => {
    const bridge = await startSdkBridge('full');
    const clock = sinon.useFakeTimers({ now: Date.now(), toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const [channel, seen] = [new Channel({ host: '127.0.0.1', port: bridge.port }), []];
    afterTest(() => channel.reset());
    channel.watch(
      () => seen.push('up'),
      () => seen.push('down'),
    );
    await until(() => seen.length > 0);
    clock.tick(61 * 60_000);
    await sleep(50);
    assert.deepEqual(seen, ['up']);
  });
});

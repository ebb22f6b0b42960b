const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { Simulator } = require('#src/simulator/simulator');
const { readVideoSettings } = require('#src/video/settings');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { answers, startPeer } = require('../support/peer');
const { ROOT } = require('../support/paths');
const { PASSWORD, startRest } = require('../support/rest');
const { SAMPLE } = require('../support/set-bytes');
const { PICTURE, startCamera } = require('../support/video');

const [MAPPINGS, SERVERS] = ['/configuration/action-mappings', '/configuration/servers'];
const fault = ({ status, json }) => `${status} ${json.code}`;

async function beforePeer(answer = answers.acceptAndPush, site = {}) {
  const peer = await startPeer({ answer });
  return { peer, ...(await startRest({ site: { port: peer.port, ...site } })) };
}

describe('the REST API', () => {
  it('switches, and lists cameras, monitors, routes and their history in the documented shapes', async () => {
    const { ask, peer } = await beforePeer();
    const get = async (path) => (await ask(`GET ${path}`)).json;
    assert.deepEqual(await get('/cameras?limit=1&offset=1'), {
      cameras: [
        { id: 2, name: 'Tür Süd', description: 'Hall', has_ptz: true, has_video_sensor: false, status: 'unknown' },
      ],
      total: 3,
    });
    const { route, success } = (await ask('POST /crossswitch', { body: { camera_id: 2, monitor_id: '1' } })).json;
    assert.deepEqual([success, route], [true, { id: route.id, camera_id: 2, monitor_id: 1 }]);
    const [wall] = (await get('/monitors')).monitors;
    assert.deepEqual([wall.status, wall.current_camera_id, wall.known], ['active', 2, true]);
    assert.deepEqual(
      (await get('/monitors/filter/available')).monitors.map(({ id }) => id),
      [2],
    );
    peer.push('CrossSwitch(1,2,0)');
    await ask('POST /crossswitch/clear', { body: { monitor_id: 1 } });
    const rows = (await get('/crossswitch/history')).history;
    assert.deepEqual(
      rows.map((row) => [row.camera_id, row.executed_by, row.is_active, row.cleared_at !== null]),
      [
        [1, null, true, false],
        [2, 'local', false, true],
      ],
    );
    assert.deepEqual([rows[1].id, (await get('/crossswitch/routing')).routes], [route.id, [rows[0]]]);
    await peer.stop();
    await becomes(async () => (await get('/crossswitch/routing')).routes[0].known, false);
  });

  it('sends actions, steers, and switches contacts, each with an audit record', async () => {
    const { ask, peer, audit } = await beforePeer();
    await ask('POST /actions', { body: { action: 'CustomAction', parameters: { Int: 1, String: 'a "b"' } } });
    await ask('POST /cameras/101028/presets/gate');
    await ask('POST /cameras/2/ptz', { body: { command: 'pan_left', duration: 20 } });
    await peer.received(4);
    await ask('POST /contacts/3', { body: { state: true, pulse: 20 } });
    assert.deepEqual(
      (await peer.received(6)).map((line) => line.replace(/\(.*/, '')),
      ['CustomAction', 'PrePosCallUp', 'PanLeft', 'PanStop', 'CloseContact', 'OpenContact'],
    );
    await becomes(async () => (await ask('GET /audit?user=local')).json.total >= 4, true);
    assert.match((await audit())[0].node, /^127\.0\.0\.1:\d+$/);
  });

  it('gives each failure a status, a code and its cause, and sends nothing', async () => {
    const { ask, peer } = await beforePeer();
    for (const [line, body, expected, text] of [
      ['POST /crossswitch', '{', '400 BAD_INPUT', /not JSON/],
      ['POST /crossswitch', { camera_id: 1 }, '400 BAD_INPUT', /monitor_id/],
      ['POST /crossswitch', { camera_id: null, monitor_id: 1 }, '400 BAD_INPUT', /camera_id/],
      ['POST /actions', 'x'.repeat(2 ** 20 + 1), '413 LIMIT_EXCEEDED', /1 MB/],
      ['POST /actions', { text: 'A()\r\nB()' }, '400 BAD_ACTION_TEXT', /./],
      ['POST /contacts/3', { state: true, puls: 5 }, '400 BAD_INPUT', /puls/],
      ['POST /contacts/3', { state: true, pulse: '' }, '400 BAD_INPUT', /pulse/],
      ['POST /cameras/1/ptz', { command: 'pan_left' }, '409 FIXED_CAMERA', /fixed/],
      ['POST /cameras/2/ptz', { command: 'goto_preset' }, '400 BAD_INPUT', /^"preset" is missing. The/],
      ['GET /cameras/99', undefined, '404 NOT_FOUND', /--inventory/],
      ['GET /cameras/1/picture', undefined, '501 NOT_SUPPORTED', /--snapshot-url/],
      ['GET /cameras/1/stream', undefined, '501 NOT_SUPPORTED', /--rtsp-host/],
      ['GET /events?camera=1', undefined, '400 BAD_INPUT', /camera/],
      ['GET /nothing', undefined, '404 NOT_FOUND', /docs/],
      ['POST /auth/login', { username: 'a', password: 'b' }, '501 NOT_SUPPORTED', /--users/],
    ]) {
      const reply = await ask(line, { body });
      assert.deepEqual([line, fault(reply)], [line, expected]);
      assert.match(reply.json.message, text);
    }
    assert.deepEqual(peer.lines, []);
    const bare = await startRest({ site: { setupFile: undefined } });
    assert.match((await bare.ask(`GET ${MAPPINGS}/export`)).json.message, /--setup/);
  });

  it('tells a refusal, a silent server and a lost link from success', async () => {
    const { ask, peer } = await beforePeer(answers.accept, { replyDeadline: 1000, replyMode: 'required' });
    const send = () => ask('POST /crossswitch', { body: { camera_id: 1, monitor_id: 1 } });
    assert.deepEqual([(await send()).json.confirmed, (await ask('GET health')).json], [true, { connected: true }]);
    peer.answer = (line) => `2;${line}\r\n`;
    assert.equal(fault(await send()), '409 REFUSED');
    peer.answer = answers.never;
    assert.equal(fault(await send()), '504 NO_REPLY');
    await peer.stop();
    await becomes(async () => (await ask('GET health')).status, 503);
    assert.equal(fault(await send()), '503 LINK_DOWN');
    const metrics = String((await ask('GET metrics')).bytes);
    for (const line of [
      'gevi_upstream_connected 0',
      'gevi_commands_total{outcome="refused"} 1',
      'gevi_http_requests_total{status="504"} 1',
    ])
      assert.ok(metrics.split('\n').includes(line), line);
  });

  it('lists events, and keeps who has acknowledged one first', async () => {
    const { ask, peer } = await beforePeer();
    await peer.connected();
    peer.push('VSAlarmInField(1)', 'VSAlarmInField(2)');
    await becomes(async () => (await ask('GET /events')).json.events.map(({ camera_id }) => camera_id), [2, 1]);
    const [{ id }] = (await ask('GET /events?camera_id=1')).json.events;
    const first = (await ask(`POST /events/${id}/acknowledge`)).json;
    assert.deepEqual([first.acknowledged_by, (await ask(`POST /events/${id}/acknowledge`)).json], ['local', first]);
    assert.equal((await ask('GET /events?acknowledged=false')).json.total, 1);
  });

  it('gives pictures, stream addresses and recordings', async () => {
    const camera = await startCamera((_, response) => response.end(PICTURE));
    const { ask, simulator } = await startRest({
      simulator: new Simulator('gcore'),
      site: { rtspHost: '127.0.0.1:1' },
      video: readVideoSettings({ snapshotUrl: camera.snapshotUrl }, '.', {}),
    });
    const { bytes, headers } = await ask('GET /cameras/2/picture');
    assert.deepEqual([bytes, headers['content-type'], camera.requests[0].url], [PICTURE, 'image/jpeg', '/picture/2']);
    assert.match((await ask('GET /cameras/2/stream')).json.url, /^rtsp:\/\/127\.0\.0\.1:1\?.*=12$/);
    simulator.raise('EventStarted(EventID: 5, TypeID: "Door", ForeignKey: 9)');
    await becomes(
      async () => (await ask('GET /recordings')).json.recordings.map(({ id, end }) => [id, end]),
      [[5, null]],
    );
  });

  it('answers a client that offers HTTP/2', async () => {
    const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };
    const reply = await (
      await startRest()
    ).ask('POST /crossswitch', { headers, body: { camera_id: 1, monitor_id: 1 } });
    assert.equal(reply.json.success, true);
  });
});

describe('a picture over REST', () => {
  it('names the option for a missing ffmpeg', async () => {
    const video = readVideoSettings({ ffmpegPath: '/absent/ffmpeg' }, '.', {});
    const { ask } = await startRest({ video, site: { rtspHost: '127.0.0.1:1' } });
    const { code, message } = (await ask('GET /cameras/2/picture')).json;
    assert.equal(code, 'NO_FFMPEG');
    assert.match(message, /^Camera 2 \(Tür Süd\): Streams .* or give its path with --ffmpeg\.$/);
  });
});

describe('the setup over REST', () => {
  async function start() {
    const gateway = await startRest();
    const write = async (line, body) => {
      const { etag } = (await gateway.ask(`GET ${SERVERS}`)).headers;
      return gateway.ask(line, { body, headers: { 'if-match': etag } });
    };
    return { ...gateway, write, list: async () => (await gateway.ask(`GET ${MAPPINGS}/export`)).json.mappings };
  }

  it('stays byte for byte when mappings and servers are written back as they were read', async () => {
    const { ask, write, list, setupFile } = await start();
    for (const mapping of (await list()).filter((_, at) => at % 8 === 0))
      assert.equal((await write(`PUT ${MAPPINGS}/${mapping.id}`, mapping)).json.message, 'Nothing has changed.');
    const { servers } = (await ask(`GET ${SERVERS}`)).json;
    for (const server of [servers[0], servers.at(-1)])
      assert.equal(
        (await write(`PUT ${SERVERS}/${server.product}/${server.id}`, server)).json.message,
        'Nothing has changed.',
      );
    assert.ok(readFileSync(setupFile).equals(SAMPLE));
    assert.ok(servers.every(({ password }) => /^\W*$/.test(password)));
  });

  it('is added to, changed and restored', async () => {
    const { write, list } = await start();
    const before = await list();
    assert.equal((await write(`POST ${SERVERS}`, { product: 'gcore', alias: 'New', host: 'new.example' })).status, 200);
    const sent = before.find(({ output_actions: [first] }) => first?.parameters.GCoreServer);
    const output = {
      ...sent.output_actions[0],
      parameters: { ...sent.output_actions[0].parameters, GCoreServer: 'New' },
    };
    const mapping = { name: 'Added', input_actions: sent.input_actions, output_actions: [output] };
    assert.equal((await write(`POST ${MAPPINGS}`, mapping)).status, 200);
    const { id, ...added } = (await list()).at(-1);
    assert.deepEqual(added, mapping);
    assert.equal(fault(await write(`DELETE ${SERVERS}/gcore/New`)), '409 SERVER_IN_USE');
    await write(`PUT ${MAPPINGS}/${id}`, { ...mapping, name: 'Renamed' });
    assert.deepEqual((await list()).at(-1), { id, ...mapping, name: 'Renamed' });
    await write(`DELETE ${MAPPINGS}/${id}`);
    assert.deepEqual([(await write(`DELETE ${SERVERS}/gcore/New`)).status, await list()], [200, before]);
  });

  it('is changed only by a caller who has read its present revision', async () => {
    const { ask, list } = await start();
    const [count, { etag }] = [(await list()).length, (await ask(`GET ${MAPPINGS}/1`)).headers];
    const remove = (headers) => ask(`DELETE ${MAPPINGS}/1`, { headers });
    assert.deepEqual([(await remove()).status, (await remove({ 'if-match': '*' })).status], [428, 428]);
    const twice = await Promise.all([1, 2].map(() => remove({ 'if-match': etag })));
    assert.deepEqual([twice.map(({ status }) => status).sort(), (await list()).length], [[200, 412], count - 1]);
  });
});

describe('a client that is generated from the OpenAPI document', () => {
  it('runs the main calls', async () => {
    const gateway = await startRest({ users: [{ name: 'anna', role: 'administrator' }] });
    const [{ generateSource }, folder] = [await import('oazapfts'), tempFolder()];
    const [document, outfile] = [join(folder, 'openapi.json'), join(folder, 'client.js')];
    writeFileSync(document, (await gateway.ask('GET openapi.json')).bytes);
    const stdin = { contents: await generateSource(document, { optimistic: true }), loader: 'ts', resolveDir: ROOT };
    buildSync({ stdin, outfile, bundle: true, platform: 'node' });
    const api = require(outfile);
    api.defaults.baseUrl = `http://127.0.0.1:${gateway.eventsPort}`;
    await assert.rejects(api.listCameras(), { status: 401 });
    const { refresh_token } = await api.login({ username: 'anna', password: PASSWORD });
    api.defaults.headers.authorization = `Bearer ${(await api.refresh({ refresh_token })).access_token}`;
    assert.equal((await api.listCameras({ limit: 2 })).cameras.length, 2);
    await api.crossSwitch({ camera_id: 2, monitor_id: 1 });
    await until(() => gateway.simulator.monitors.get(1) === 2);
    assert.equal((await api.steerCamera(2, { command: 'home' })).confirmed, true);
    assert.equal((await api.listSwitches({ monitorId: 1 })).history.at(-1).executed_by, 'anna');
    const { revision } = await gateway.site.setup.read();
    await api.updateMapping(1, revision, { ...(await api.getMapping(1)), name: 'Generated' });
    assert.equal((await api.getMapping(1)).name, 'Generated');
    await api.logout();
    await assert.rejects(api.me(), { status: 401 });
  });
});

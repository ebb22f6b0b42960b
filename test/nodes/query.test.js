const assert = require('node:assert/strict');
const { mkdirSync, readFileSync, statSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { SAMPLE } = require('../support/set-bytes');

async function start(serverConfig, ...nodes) {
  const peer = await startPeer({ answer: (line) => (line.includes('99') ? '3\n' : '4\n') });
  const flow = await startFlow([
    serverAt(peer, { product: 'gcore', inventoryFile: INVENTORY_PATH, ...serverConfig }),
    gevi('query', 'query'),
    gevi('action-out', 'out', { name: 'Sender' }),
    ...nodes,
  ]);
  const ask = async (select, more) => (await flow.input('query', { payload: { select, ...more } })).payload;
  const hear = async (...lines) => {
    await peer.connected();
    const count = (await ask('status')).counters.received + lines.length;
    peer.push(...lines);
    await until(async () => (await ask('status')).counters.received === count);
  };
  return { peer, flow, ask, hear };
}

describe('gevi-query', () => {
  it('lists all alarms, or the running ones alone', async () => {
    const ids = ['quiet', 'door', 'fire'];
    const { peer, flow, ask } = await start({}, ...ids.map((id) => gevi('alarm', id, {})));
    await peer.connected();
    for (const [id, payload] of [
      ['door', true],
      ['fire', true],
      ['fire', 'acknowledge'],
    ])
      await flow.input(id, { payload });
    const states = async (select) => Object.fromEntries((await ask(select)).map(({ id, state }) => [id, state]));
    assert.deepEqual(await states('alarms'), { quiet: 'idle', door: 'active', fire: 'acknowledged' });
    assert.deepEqual(await states('running_alarms'), { door: 'active', fire: 'acknowledged' });
  });

  it('lists cameras with their online state, which a drop makes unknown', async () => {
    const { peer, ask, hear } = await start();
    await hear('VideoSyncFailed(2)', 'VideoSyncDetected(77)');
    const cameras = await ask('cameras');
    assert.deepEqual(cameras[1], {
      number: 2,
      name: 'Tür Süd',
      location: 'Hall',
      ptz: true,
      channel: 12,
      online: false,
    });
    assert.deepEqual(
      cameras.map(({ number, online }) => `${number} ${online}`),
      ['1 null', '2 false', '77 true', '101028 null'],
    );
    await peer.stop();
    await until(async () => (await ask('cameras')).every(({ online }) => online === null));
    const { state, connected, problem } = await ask('status');
    assert.deepEqual([state, connected, typeof problem], ['disconnected', false, 'string']);
  });

  it('lists monitors with their camera and alarm, and the alarms', async () => {
    const { flow, ask } = await start({}, gevi('alarm', 'alarm', { name: 'Door', cameras: 'Yard', monitors: 'Wall' }));
    await flow.input('alarm', { payload: 'start' });
    assert.deepEqual((await ask('monitors'))[1], {
      number: 2,
      name: 'Wall',
      location: 'Lodge',
      camera: 101028,
      cameraName: 'Yard',
      stale: false,
      alarm: { name: 'Door', priority: 'medium', state: 'active' },
    });
    assert.deepEqual(
      (await ask('alarms')).map(({ name, state }) => `${name} ${state}`),
      ['Door active'],
    );
  });

  it('keeps the last 1000 changes of routes', async () => {
    const { ask, hear } = await start();
    await hear(...Array.from({ length: 1200 }, (_, at) => `ViewerConnected(1,${at})`), 'ViewerConnected(1,1199)');
    const { current, history } = await ask('routes');
    assert.deepEqual([current[0].camera, history.length, history[0].camera], [1199, 1000, 200]);
    assert.deepEqual(
      (await ask('routes', { limit: 2 })).history.map(({ camera }) => camera),
      [1198, 1199],
    );
  });

  it('gives live and recorded RTSP addresses by channel', async () => {
    const { ask } = await start({ rtspTimeZone: 'Europe/Berlin' });
    assert.equal(await ask('stream', { camera: 'yard' }), 'rtsp://127.0.0.1?MediaChannelIdentifier=101028');
    assert.equal(
      await ask('stream', { camera: 2, start: '2022-01-31T13:05:04.447', end: Date.UTC(2022, 0, 31, 12, 6) }),
      'rtsp://127.0.0.1?MediaChannelIdentifier=12&Start=2022-01-31T13:05:04.447&End=2022-01-31T13:06:00.000',
    );
    for (const more of [{ start: 'x&y=1' }, { end: 5 }, { start: 9, end: 5 }, { camera: '' }])
      await assert.rejects(ask('stream', { camera: 2, ...more }), { code: 'BAD_INPUT' });
  });

  it('has no RTSP address on another product, or with a login in it', async () => {
    const { flow, ask } = await start(
      { product: 'gevisoft' },
      serverAt({ port: 1 }, { id: 'other', rtspHost: 'admin:hunter2@core' }),
    );
    await assert.rejects(ask('stream', { camera: 1 }), { code: 'NOT_SUPPORTED' });
    assert.match(flow.errors('other')[0].message, /^(?!.*hunter2).*rtspHost/);
  });
});

describe('the audit trail', () => {
  const outline = ({ node, user, action, target, outcome }) => [node, user, action, target, outcome];

  it('records each command and write, without secrets, for queries and in a file', async () => {
    const [auditFile, setupFile] = [join(tempFolder(), 'audit.jsonl'), tempFile('site.set', SAMPLE)];
    const { flow, ask } = await start({ auditFile, setupFile }, gevi('config-write', 'write'));
    const since = new Date().toISOString();
    await flow.input('out', { payload: 'CrossSwitch(7,2,0)', user: 'anna\n{"forged":1}' });
    const refusal = await flow
      .input('out', { payload: 'Login(Id: 99, Password: "hunter2")', user: { name: 'ben', token: 'hunter2' } })
      .catch(String);
    await flow.input('write', { payload: { op: 'update-server', id: 1, server: { password: 'hunter2' } } });
    await assert.rejects(flow.input('write', { payload: { op: 'delete-mapping', id: 999 } }));
    const records = (await ask('audit')).filter(({ time }) => time >= since);
    assert.deepEqual(records.map(outline), [
      ['out', 'anna {"forged":1}', 'ViewerConnectLive', 'camera 7, monitor 2', 'confirmed'],
      ['out', 'ben', 'Login', 'main', 'REFUSED'],
      ['write', null, 'update-server', setupFile, 'written'],
      ['write', null, 'delete-mapping', setupFile, 'NOT_FOUND'],
    ]);
    assert.deepEqual([records[0].nodeName, records[2].detail], ['Sender', 'change GeViGCoreServer/1/Password']);
    await flow.deploy([]);
    const text = readFileSync(auditFile, 'utf8');
    assert.deepEqual(
      [
        text
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
        statSync(auditFile).mode & 0o777,
      ],
      [records, 0o600],
    );
    assert.doesNotMatch(text + refusal, /hunter2/);
  });

  it('says once that its file cannot be written, goes on, and catches up', async () => {
    const auditFile = join(tempFolder(), 'later/audit.jsonl');
    const { flow } = await start({ auditFile });
    for (const payload of ['A()', 'B()']) await flow.input('out', { payload });
    await until(() => flow.errors('server').length);
    mkdirSync(dirname(auditFile));
    await flow.input('out', { payload: 'C()' });
    assert.equal(flow.errors('server').length, 1);
    await flow.deploy([]);
    assert.equal(readFileSync(auditFile, 'utf8').trim().split('\n').length, 3);
  });
});

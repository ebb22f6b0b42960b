const assert = require('node:assert/strict');
const { fileNameOf } = require('#src/video/file-name');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { tempFolder } = require('../support/lifecycle');
const { absentPeer } = require('../support/peer');
const { captionsOf } = require('../support/video');

const AT = '2026-01-31T12:05:04.000Z';

async function start(node, ...others) {
  const server = simulated({ rtspTimeZone: 'Europe/Berlin', ffmpegPath: '/absent/ffmpeg' });
  const flow = await startFlow([server, gevi('picture', 'picture', node, 'out'), ...others]);
  return { flow, take: (payload, more) => flow.input('picture', { payload, ...more }) };
}

describe('gevi-picture', () => {
  it("shows a simulated camera's name, time and position, without ffmpeg", async () => {
    const { flow, take } = await start({ camera: 'Car park' }, gevi('ptz', 'ptz', { camera: 3 }));
    const before = (await take({ at: AT })).payload;
    assert.deepEqual(captionsOf(before), ['3 Car park', '2026-01-31 13:05:04 simulated', 'pan 0  tilt 0  zoom 0']);
    flow.node('server').getServer().site.simulator.raise('PanRight(3,25500000)');
    const after = (await take({ at: AT })).payload;
    assert.equal(captionsOf(after)[2], 'pan 100  tilt 0  zoom 0');
    assert.notDeepEqual(after.subarray(-4000), before.subarray(-4000));
  });

  for (const [payload, more] of [
    [{ camera: 'lobby', at: AT }],
    [Buffer.from(JSON.stringify({ camera: '2', at: Date.parse(AT) / 1000 }))],
    [{ camera: 2, at: '2026-01-31 13:05:04' }],
    [{ camera: 2, at: '2026-01-31 13:05:14', before: 10 }],
    [{ cameras: [2], start: AT, end: null }],
    [{ cameras: ['Lobby'], startedAt: Date.parse(AT), state: 'active' }],
    [{ name: 'VSAlarmInField', params: { VideoInput: 2, Group: 0 } }, { gevi: { time: Date.parse(AT) } }],
  ]) {
    it(`finds the camera and the moment in ${Buffer.isBuffer(payload) ? 'a Buffer' : JSON.stringify(payload)}`, async () => {
      const { camera, timestamp, live } = (await (await start()).take(payload, more)).gevi;
      assert.deepEqual([camera, timestamp, live], [2, AT, false]);
    });
  }

  it('takes the camera and time of a picture that comes in, and a bare time', async () => {
    const { flow, take } = await start({ camera: 5 }, gevi('picture', 'next', { before: 4 }));
    const { camera, timestamp } = (await flow.input('next', { ...(await take(AT)) })).gevi;
    assert.deepEqual([camera, timestamp], [5, '2026-01-31T12:05:00.000Z']);
  });

  it('takes any other payload as a trigger, if it has a camera', async () => {
    const { take } = await start({ camera: 5 });
    for (const payload of [Date.now(), true, 'ring', 7, null, [], { timestamp: 5, name: 'bell' }]) {
      const { camera, live } = (await take(payload)).gevi;
      assert.deepEqual([camera, live], [5, true]);
    }
  });

  it("gives a msg for each of an alarm's cameras, at the time of the change less `before`", async () => {
    const { flow } = await start({ before: 3 }, gevi('alarm', 'alarm', { cameras: 'Gate, 2' }, 'picture', 'changes'));
    await flow.input('alarm', { payload: true, topic: 'Fire' });
    const [[{ payload }], pictures] = [await flow.received('changes'), await flow.received('out', 2)];
    assert.deepEqual(
      pictures.map(({ topic, gevi: { camera, timestamp } }) => [topic, camera, payload.time - Date.parse(timestamp)]),
      [
        ['Fire', 5, 3000],
        ['Fire', 2, 3000],
      ],
    );
  });

  it('names once each field that it does not use', async () => {
    const { flow, take } = await start({ camera: 5, before: 2 });
    const payload = {
      camera: 2,
      at: AT,
      start: AT,
      before: 9,
      after: 3,
      befor: 1,
      command: 'clip',
      folder: '/x',
      room: 1,
    };
    await take(payload);
    assert.deepEqual([(await take(payload)).gevi.camera], [5]);
    const instead = (name) => `The field "${name}" is not used. The node's setting ${name} counts instead.`;
    assert.deepEqual(flow.warnings('picture'), [
      'The field "start" is not used.',
      'The field "after" is not used.',
      'The field "befor" is not used. Did you mean "before"?',
      ...['camera', 'before', 'command', 'folder'].map(instead),
    ]);
  });

  it('names a second list of cameras, half a period, and what a cancel does not use', async () => {
    const { flow, take } = await start();
    await take({ camera: 1, cameras: [2], from: AT });
    await take({ command: 'cancel', camra: 1 });
    assert.deepEqual(
      flow.warnings('picture').map((warning) => warning.split('"')[1]),
      ['cameras', 'from', 'camra'],
    );
  });

  it("does not warn of what agrees with the node, nor of an event's or a recording's own fields", async () => {
    const { flow, take } = await start({ camera: 5, before: 2 });
    await take({ camera: 'Gate', before: '2', at: AT });
    await take({ id: 'a', type: 'motion', camera: 2, cameraName: 'Lobby', timestamp: AT });
    await take({ id: 3, cameras: [1, 2], start: AT, end: AT, stale: false });
    await take({ from: 'anna@example.org', subject: 'Bell' });
    assert.deepEqual(flow.warnings('picture'), []);
  });

  it('gives the pictures that it can, and fails for the others', async () => {
    const { flow, take } = await start();
    await assert.rejects(take({ cameras: [1, 'Nowhere', 999] }), {
      code: 'UNKNOWN_NAME',
      message: /1 of 3 went through/,
    });
    assert.equal((await flow.received('out'))[0].gevi.camera, 1);
  });

  for (const [command, payload, code, message] of [
    ['picture', Date.now(), 'BAD_INPUT', /"camera" is missing/],
    ['picture', { camera: null, timestamp: AT }, 'BAD_INPUT', /"camera" is missing/],
    ['picture', { camera: 1, at: 'yesterday' }, 'BAD_INPUT', /at: expected a time/],
    ['picture', { camera: 1, at: '2999-01-01T00:00:00Z' }, 'BAD_INPUT', /in the future/],
    ['picture', { camera: 1, at: '2026-03-29T02:30' }, 'BAD_INPUT', /clock skips/],
    ['picture', { camera: 1, Date: AT }, 'BAD_INPUT', /a moment as "at"/],
    ['clip', { camera: 1, duration: 30 }, 'BAD_INPUT', /length of a clip/],
    ['clip', { camera: 1, start: AT }, 'BAD_INPUT', /a start together with an end/],
    ['clip', { camera: 1, start: AT, end: AT }, 'BAD_INPUT', /before its end/],
    ['clip', { camera: 1, start: AT, end: '2026-01-31T13:05:05Z' }, 'LIMIT_EXCEEDED', /an hour/],
    ['clip', { camera: 1, at: '2999-01-01T00:00:00Z' }, 'BAD_INPUT', /an hour from now/],
    ['clip', { camera: 1, after: 3000 }, 'NO_FFMPEG', /there is no \S*ffmpeg. Install it/],
  ]) {
    it(`refuses a ${command} with ${message}`, async () => {
      await assert.rejects((await start({ command, folder: tempFolder() })).take(payload), { code, message });
    });
  }

  it('says what a server without a source lacks, and that a clip needs a folder', async () => {
    const flow = await startFlow([
      serverAt(await absentPeer()),
      gevi('picture', 'picture', {}),
      gevi('picture', 'clip', { command: 'clip' }),
    ]);
    await assert.rejects(flow.input('picture', { payload: 1 }), { code: 'NOT_SUPPORTED', message: /snapshot URL/ });
    await assert.rejects(flow.input('picture', { payload: { camera: 1, at: AT } }), {
      message: /Only a G-Core gives the past/,
    });
    await assert.rejects(flow.input('clip', { payload: 1 }), {
      code: 'BAD_SETTINGS',
      message: /a clip needs a folder/,
    });
  });

  it("keeps a camera's name from becoming a path", () => {
    assert.equal(fileNameOf(7, '../Tür: "Süd"\\*', AT, 'jpg'), '7_Tür-Süd_2026-01-31T12-05-04.000Z.jpg');
  });
});

describe('gevi-picture with several cameras that fail', () => {
  it('tells each cause once', async () => {
    const flow = await startFlow([simulated(), gevi('picture', 'picture')]);
    const payload = { cameras: [1, 9001, 'Nowhere', 9002], start: new Date(0), end: new Date(1000) };
    const { message } = await flow.input('picture', { payload }).then(assert.fail, (error) => error);
    assert.match(message, /^Item 2.*9001.*Item 3.*"Nowhere"/);
    assert.doesNotMatch(message, /9002/);
  });
});

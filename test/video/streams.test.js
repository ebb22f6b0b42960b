const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { join } = require('node:path');
const { gevi, simulated, startFlow } = require('../support/flows');
const { afterTest, tempFile, tempFolder, until } = require('../support/lifecycle');
const { startNodeRed } = require('../support/node-red');
const {
  LOGIN,
  colourOf,
  describeWithFfmpeg,
  describeWithRtsp,
  ffmpegsOf,
  probeClip,
  startRtspServer,
} = require('../support/video');

const NOON = { start: '2026-01-31T12:00:00Z', end: '2026-01-31T12:00:03Z' };
const LONG = { start: '2026-01-31T12:00:00Z', end: '2026-01-31T12:01:00Z' };

async function start(server, clip, login = LOGIN) {
  const folder = tempFolder();
  const nodes = [
    simulated({ product: 'gcore', rtspTimeZone: 'Europe/Berlin', ...server }),
    gevi('picture', 'picture', {}),
    gevi('picture', 'clip', { command: 'clip', folder, ...clip }, 'out'),
    gevi('query', 'audit', { select: 'audit' }),
  ];
  const flow = await startFlow(nodes, { credentials: { server: login } });
  const ask = (id) => (payload, more) => flow.input(id, { payload, ...more });
  // Writes to files without a server are listed too, and other tests in this process may have made some.
  const audit = async () => (await flow.input('audit', {})).payload.filter(({ action }) => action === 'clip');
  return { flow, nodes, folder, audit, take: ask('picture'), save: ask('clip') };
}

const isCopying = (flow) => until(() => /^\d+ %/.test(flow.status('clip')?.text));

describeWithRtsp("pictures and clips from GStreamer's RTSP server", () => {
  it("gives the live picture of a camera's channel, and that of an event less `before`", async () => {
    const { rtspHost, asked } = await startRtspServer();
    const { take } = await start({ rtspHost, inventoryFile: tempFile('site.csv', 'number,name,channel\n7,Yard,12') });
    const live = await take('Yard');
    const past = await take({ type: 'motion_detected', camera: 7, timestamp: '2026-07-01T10:00:04.447Z', before: 2 });
    assert.deepEqual(
      [live, past].map(({ payload, gevi: facts }) => [colourOf(payload), facts.live, facts.source]),
      [
        ['red', true, 'stream'],
        ['blue', false, 'stream'],
      ],
    );
    assert.match(past.gevi.timestamp, /^2026-07-01T10:00:02\.[45]/);
    assert.deepEqual(asked(), [
      { MediaChannelIdentifier: '12' },
      { MediaChannelIdentifier: '12', Start: '2026-07-01T12:00:02.447', End: '2026-07-01T12:00:13.447' },
    ]);
    assert.equal(ffmpegsOf().size, 0);
  });

  it('gives a past picture the time of its key frame, and says when a clip has a gap', async () => {
    const { flow, take, save, audit } = await start({ rtspHost: (await startRtspServer()).rtspHost });
    const [picture, clip] = await Promise.all([
      take({ camera: 15, at: NOON.start }),
      save({ camera: 16, start: NOON.start, end: '2026-01-31T12:00:05Z' }),
    ]);
    assert.deepEqual(
      [
        Math.round((Date.parse(picture.gevi.timestamp) - Date.parse(NOON.start)) / 1000),
        Math.round(clip.payload.longestPause),
      ],
      [1, 3],
    );
    assert.match(
      flow.warnings('clip')[0] + (await audit())[0].detail,
      /has no frame for 3.*partial.*has no frame for 3/,
    );
  });

  it('names a wrong login and a missing channel', async () => {
    const { rtspHost } = await startRtspServer();
    const { flow, take, save, folder } = await start({ rtspHost });
    await assert.rejects(take(404), { code: 'NO_PICTURE', message: /answered DESCRIBE with RTSP status/ });
    await assert.rejects(save({ camera: 404, ...NOON }), { code: 'NO_PICTURE', message: /RTSP status/ });
    assert.deepEqual(readdirSync(folder), []);
    await flow.deploy([simulated({ rtspHost }), gevi('picture', 'picture', {})], 'full', {
      server: { videoUser: 'viewer', videoPassword: 'x' },
    });
    await assert.rejects(take(1), { code: 'UNAUTHENTICATED', message: /refused the login/ });
  });

  it('copies a clip, names it only when it is whole, replaces nothing, and audits it', async () => {
    const { rtspHost, asked } = await startRtspServer();
    const { flow, folder, save, audit } = await start({ rtspHost });
    const taken = '14_2026-01-31T12-00-00.000Z.mp4';
    writeFileSync(join(folder, taken), 'earlier');
    const saving = save({ camera: 14, ...NOON }, { user: 'anna' });
    await isCopying(flow);
    assert.deepEqual(
      readdirSync(folder).filter((name) => !name.startsWith('.')),
      [taken],
    );
    assert.deepEqual(
      [...ffmpegsOf().values()].map((line) => /viewer|ss:w|ss%3A/.test(line)),
      [false],
    );

    const { file, bytes, sha256, seconds, longestPause, videoStart, missing, ...rest } = (await saving).payload;
    assert.deepEqual(rest, {
      camera: 14,
      cameraName: null,
      start: '2026-01-31T12:00:00.000Z',
      end: '2026-01-31T12:00:03.000Z',
      partial: false,
    });
    assert.ok(Math.abs(Date.parse(videoStart) - Date.parse(NOON.start)) < 200 && missing.inGaps === 0, videoStart);
    assert.deepEqual(
      [file, readdirSync(folder).length, readFileSync(join(folder, taken), 'utf8')],
      [join(folder, taken.replace('.mp4', '_2.mp4')), 2, 'earlier'],
    );
    const content = readFileSync(file);
    assert.deepEqual([bytes, sha256], [content.length, createHash('sha256').update(content).digest('hex')]);
    const [video, ...others] = probeClip(file);
    assert.deepEqual([video.codec_name, video.profile, others], ['h264', 'Constrained Baseline', []]);
    assert.ok(
      video.nb_read_frames >= 70 && Math.abs(seconds - 3) < 0.2 && longestPause < 1,
      `${video.nb_read_frames} frames in ${seconds} s`,
    );
    assert.deepEqual(asked(), [
      { MediaChannelIdentifier: '14', Start: '2026-01-31T13:00:00.000', End: '2026-01-31T13:00:03.000' },
    ]);
    const [record] = await audit();
    assert.deepEqual(
      [record.action, record.target, record.user, record.outcome, record.detail.includes(sha256)],
      ['clip', 'camera 14', 'anna', 'written', true],
    );
    await flow.shows('clip', 'saved');
  });

  it("waits until an event's `after` is past", async () => {
    const { rtspHost, asked } = await startRtspServer();
    const { flow, save } = await start({ rtspHost, rtspTimeZone: 'UTC' }, { before: 1, after: 1.5 });
    const time = Date.now();
    const saving = save({ camera: 1, timestamp: new Date(time).toISOString() });
    await flow.shows('clip', 'waiting');
    await until(() => asked().length > 0);
    assert.ok(Date.now() >= time + 1500);
    const { start: from, end } = (await saving).payload;
    assert.deepEqual([Date.parse(from) - time, Date.parse(end) - time], [-1000, 1500]);
  });

  it('keeps what there is of a recording that ends early, or whose recorder dies', async () => {
    const server = await startRtspServer();
    const { flow, folder, save, audit } = await start({ rtspHost: server.rtspHost });
    const short = (await save({ camera: 13, ...LONG })).payload;
    assert.deepEqual([short.partial, Math.round(short.seconds), Math.round(short.missing.elsewhere)], [true, 1, 59]);
    await flow.shows('clip', 'saved, lacks 59 s');
    const saving = save({ camera: 1, ...LONG });
    await isCopying(flow);
    await server.stop('SIGKILL');
    const cut = (await saving).payload;
    assert.ok(probeClip(cut.file)[0].nb_read_frames > 0);
    assert.deepEqual(
      [readdirSync(folder).map((name) => name.endsWith('_partial.mp4')), (await audit()).map(({ outcome }) => outcome)],
      [
        [true, true],
        ['written', 'written'],
      ],
    );
  });

  it('leaves no process after a cancel or a deploy, and no file of a cancelled clip', async () => {
    const { rtspHost } = await startRtspServer();
    const { flow, folder, save, audit } = await start({ rtspHost });
    const clips = [1, 2, 3, 4, 5, 6].map((camera) => save({ camera, ...LONG }).catch(({ code }) => code));
    await isCopying(flow);
    await until(() => ffmpegsOf().size === 4);
    await assert.rejects(save({ command: 'cancel', camera: 'Loby' }), { code: 'UNKNOWN_NAME' });
    await save({ command: 'cancel', camera: 'Lobby', start: 'nonsense' });
    assert.equal(await clips[1], 'CANCELLED');
    assert.deepEqual(
      (await audit()).map(({ target, outcome }) => [target, outcome]),
      [['camera 2', 'CANCELLED']],
    );
    await save({ command: 'cancel', cameras: [3, 4] });
    assert.deepEqual((await audit()).map(({ target }) => target).sort(), ['camera 2', 'camera 3', 'camera 4']);
    await flow.deploy([]);
    await until(() => ffmpegsOf().size === 0 && readdirSync(folder).every((name) => /^[156]_.*_partial/.test(name)));
    assert.deepEqual(flow.out.out, []);
    await Promise.all(clips);
  });

  it('finishes a clip through a deploy, and the new node emits it', async () => {
    const { rtspHost } = await startRtspServer();
    const { flow, nodes, folder, save } = await start({ rtspHost });
    const saved = save({ camera: 1, ...NOON });
    await until(() => ffmpegsOf().size === 1);
    await flow.deploy(nodes, 'full', { server: LOGIN });
    await saved;
    const [{ payload }] = await flow.received('out');
    assert.deepEqual(
      readdirSync(folder).map((name) => join(folder, name)),
      [payload.file],
    );
  });

  it('leaves no process when Node-RED is killed', async () => {
    const { rtspHost } = await startRtspServer();
    const folder = tempFolder();
    const inject = {
      id: 'go',
      type: 'inject',
      once: true,
      payload: JSON.stringify(LONG),
      payloadType: 'json',
      wires: [['clip']],
    };
    const nodes = [inject, gevi('picture', 'clip', { command: 'clip', camera: 1, folder })].map((node) => ({
      ...node,
      z: 'tab',
      x: 0,
      y: 0,
    }));
    const { run } = await startNodeRed({
      flows: [{ id: 'tab', type: 'tab' }, simulated({ rtspHost }), ...nodes],
      credentials: { server: LOGIN },
    });
    const [id] = await until(() => [...ffmpegsOf(run.child.pid)][0]);
    await until(() => readdirSync(folder).some((name) => readFileSync(join(folder, name)).length > 0));
    await run.stop('SIGKILL');
    await until(() => !existsSync(`/proc/${id}`) || / Z /.test(readFileSync(`/proc/${id}/stat`, 'utf8')));
    assert.deepEqual(
      readdirSync(folder).map((name) => /^\.gevi-\w+\.1_2026.*_recovered\.mp4\.part$/.test(name)),
      [true],
    );
  });
});

async function startRtspPeer(answer) {
  const peer = { heard: '', sockets: [] };
  const server = createServer((socket) => {
    peer.sockets.push(socket.on('error', () => {}));
    socket.on('data', (request) => {
      peer.heard += request;
      const reply = (status, header = 'Server: peer') =>
        socket.write(`RTSP/1.0 ${status} X\r\n${/CSeq.*/.exec(request)[0]}\r\n${header}\r\n\r\n`);
      answer(String(request), reply, socket);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close());
  return Object.assign(peer, { rtspHost: `127.0.0.1:${server.address().port}` });
}

describeWithFfmpeg('pictures from an RTSP peer that misbehaves', () => {
  it('follows no redirect, so the login goes nowhere else', async () => {
    const elsewhere = await startRtspPeer(() => {});
    const peer = await startRtspPeer((request, reply) =>
      request.includes('Authorization')
        ? reply(302, `Location: rtsp://${elsewhere.rtspHost}/`)
        : reply(401, 'WWW-Authenticate: Basic realm="x"'),
    );
    const { take } = await start({ rtspHost: peer.rtspHost });
    await assert.rejects(take(1), { code: 'NO_PICTURE', message: /redirects/ });
    assert.ok(peer.heard.startsWith(`OPTIONS rtsp://${peer.rtspHost}?MediaChannelIdentifier=1 RTSP/1.0`), peer.heard);
    assert.equal(elsewhere.sockets.length, 0);
  });

  for (const [fault, answer, code, message] of [
    ['is mute', () => {}, 'NO_REPLY', /1500 ms/],
    ['hangs up', (_, __, socket) => socket.end(), 'NO_PICTURE', /without a picture/],
    [
      'is a web server',
      (_, __, socket) => socket.write('HTTP/1.1 400 Bad\r\n\r\n'),
      'NO_PICTURE',
      /not answer in RTSP/,
    ],
    [
      'announces an endless reply',
      (_, reply) => reply(200, 'Content-Length: 999999999'),
      'NO_PICTURE',
      /not answer in RTSP/,
    ],
    ['never ends a line', (_, __, socket) => socket.write('x'.repeat(300_000)), 'NO_PICTURE', /not answer in RTSP/],
  ]) {
    it(`fails if it ${fault}`, async () => {
      const peer = await startRtspPeer(answer);
      const { take } = await start({ rtspHost: peer.rtspHost, pictureDeadline: code === 'NO_REPLY' ? 1500 : '' });
      await assert.rejects(take(1), { code, message });
      assert.equal(ffmpegsOf().size, 0);
      await until(() => peer.sockets.every(({ destroyed }) => destroyed));
    });
  }
});

describeWithFfmpeg('a clip on the simulator', () => {
  it('has a picture per second, ten before and ten after by default', async () => {
    const { payload } = await (await start()).save({ camera: 'Gate', at: '2026-01-31 13:00' });
    assert.deepEqual(
      [payload.start, payload.seconds, probeClip(payload.file)[0].nb_read_frames],
      ['2026-01-31T11:59:50.000Z', 20, '20'],
    );
  });

  it('fails before the wait if its folder cannot be written', async () => {
    const { save } = await start({}, { folder: join(tempFile('file', ''), 'clips'), after: 600 });
    await assert.rejects(save(1), { code: 'FILE_ERROR', message: /not a folder/ });
  });
});

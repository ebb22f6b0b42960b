const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { readdirSync, readFileSync } = require('node:fs');
const { gevi, simulated, startFlow } = require('../support/flows');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { absentPeer } = require('../support/peer');
const { runGevi } = require('../support/processes');
const { LOGIN, PICTURE, TLS_FILES, startCamera } = require('../support/video');

const serves = (_, response) => response.end(PICTURE);

async function start(server, { node, more = [], login = LOGIN } = {}) {
  const flow = await startFlow([simulated(server), gevi('picture', 'picture', node, 'out'), ...more], {
    credentials: { server: login },
  });
  return { flow, take: (payload = 2, rest) => flow.input('picture', { payload, ...rest }) };
}

/** A camera that checks a Digest login as RFC 7616 has it. */
function digestCamera(challenge, hashName) {
  const hash = (...parts) => createHash(hashName).update(parts.join(':')).digest('hex');
  return startCamera(({ headers, url }, response) => {
    const given = Object.fromEntries(
      [...(headers.authorization ?? '').matchAll(/(\w+)="?([^",]*)/g)].map(([, ...pair]) => pair),
    );
    let secret = hash(LOGIN.videoUser, 'cam', LOGIN.videoPassword);
    if (challenge.includes('-sess')) secret = hash(secret, 'n1', given.cnonce);
    const middle = challenge.includes('qop') ? ['00000001', given.cnonce, 'auth'] : [];
    const isRight =
      given.response === hash(secret, 'n1', ...middle, hash('GET', url)) && given.uri === url && given.opaque === 'o';
    if (isRight) response.end(PICTURE);
    else
      response
        .writeHead(401, {
          'www-authenticate': ['Basic realm="a, b"', `Digest realm="cam", nonce="n1", opaque="o"${challenge}`],
        })
        .end();
  });
}

describe('a picture over HTTP', () => {
  it('says which camera and time, and has what file, e-mail and dashboard nodes read', async () => {
    const { snapshotUrl, requests } = await startCamera(serves);
    const { take } = await start({ snapshotUrl });
    const before = Date.now();
    const {
      payload,
      contentType,
      topic,
      filename,
      dataUrl,
      gevi: { timestamp, ...facts },
      other,
    } = await take('Car park', { other: 1 });
    assert.deepEqual([payload, contentType, topic, other], [PICTURE, 'image/jpeg', 'Car park', 1]);
    assert.deepEqual(facts, { camera: 3, cameraName: 'Car park', live: true, source: 'snapshot' });
    assert.ok(Date.parse(timestamp) >= before && Date.parse(timestamp) <= Date.now());
    assert.equal(filename, `3_Car-park_${timestamp.replaceAll(':', '-')}.jpg`);
    assert.deepEqual(Buffer.from(await (await fetch(dataUrl)).arrayBuffer()), PICTURE);
    assert.deepEqual(
      requests.map(({ url, headers }) => [url, headers.authorization]),
      [['/picture/3', undefined]],
    );
  });

  it("takes a camera's own address and login first, never a msg's, and shows them nowhere", async () => {
    const { origin, requests } = await startCamera(({ headers, url }, response) => {
      if (url.startsWith('/own') && !headers.authorization) response.writeHead(401, { 'www-authenticate': 'Basic' });
      response.end(/broken|^\/[34]\//.test(url) ? 'no' : PICTURE);
    });
    const own = origin.replace('//', '//cam:hid%40den@');
    const inventoryFile = tempFile(
      'site.csv',
      `number,name,channel,snapshot\n1,A,,${own}/own\n2,B,12,\n3,C,,${own}/broken?pwd=hidden\n4,D,,ftp://hidden`,
    );
    const { flow, take } = await start(
      { snapshotUrl: `${origin}/{channel}/{camera}`, inventoryFile },
      { more: [gevi('query', 'query', { select: 'cameras' })] },
    );
    await take('A');
    await take({ camera: 'B', url: `${origin}/evil`, snapshot: `${origin}/evil` }, { url: `${origin}/evil` });
    assert.deepEqual(
      requests.map(({ url }) => url),
      ['/own', '/own', '/12/2'],
    );
    assert.equal(requests[1].headers.authorization, `Basic ${btoa('cam:hid@den')}`);
    const errors = await Promise.all(
      ['C', 'D'].map((name) => take(name).catch(({ code, message }) => `${code} ${message}`)),
    );
    assert.match(errors.join('\n'), /^NO_PICTURE Camera 3 \(C\).*\nBAD_SETTINGS Camera 4 \(D\)/);
    const { stdout, stderr } = await runGevi('inventory', inventoryFile);
    assert.match(stderr, /snapshot is no http or https address in these rows: 5/);
    assert.doesNotMatch(
      JSON.stringify([errors, stdout, stderr, await flow.input('query', {}), flow.warnings('server')]),
      /hid(%40)?den/,
    );
  });

  for (const [challenge, hashName] of [
    ['', 'md5'],
    [', qop="auth-int,auth"', 'md5'],
    [', qop="auth", algorithm=MD5-sess', 'md5'],
    [', qop="auth", algorithm=SHA-256', 'sha256'],
  ]) {
    it(`logs in with Digest${challenge}, and never with Basic beside it`, async () => {
      const { origin, requests } = await digestCamera(challenge, hashName);
      const { take } = await start({ snapshotUrl: `${origin}/cgi?camera={camera}&size=2` });
      assert.deepEqual((await take()).payload, PICTURE);
      assert.deepEqual(
        requests.map(({ headers }) => headers.authorization?.split(' ')[0]),
        [undefined, 'Digest'],
      );
    });
  }

  it('tries a wrong password once, and says when there is none', async () => {
    const { snapshotUrl, requests } = await digestCamera('', 'md5');
    const { flow, take } = await start({ snapshotUrl }, { login: { videoUser: 'viewer', videoPassword: 'wrong' } });
    await assert.rejects(take(), { code: 'UNAUTHENTICATED', message: /refused the login/ });
    assert.equal(requests.length, 2);
    await flow.deploy([simulated({ id: 'bare', snapshotUrl }), gevi('picture', 'picture', { server: 'bare' })]);
    await assert.rejects(take(), { code: 'UNAUTHENTICATED', message: /asks for a login/ });
  });

  it('trusts only a certificate that the video TLS vouches for', async () => {
    const { snapshotUrl } = await startCamera(serves, { secure: true });
    const { flow, take } = await start({ snapshotUrl });
    await assert.rejects(take(), { code: 'NO_PICTURE', message: /certificate that is not trusted/ });
    const tls = { id: 'tls', type: 'tls-config', ca: TLS_FILES.cert, cert: '', key: '', verifyservercert: true };
    await flow.deploy([simulated({ snapshotUrl, videoTls: 'tls' }), tls, gevi('picture', 'picture', {})]);
    assert.deepEqual((await take()).payload, PICTURE);
  });

  it('follows a redirect on the same server only', async () => {
    const elsewhere = await startCamera(serves);
    const places = { '/picture/1': '/moved', '/picture/2': `${elsewhere.origin}/x`, '/picture/3': '/picture/3' };
    const { snapshotUrl } = await startCamera(({ url }, response) =>
      places[url] ? response.writeHead(302, { location: places[url] }).end() : response.end(PICTURE),
    );
    const { take } = await start({ snapshotUrl });
    assert.deepEqual((await take(1)).payload, PICTURE);
    await assert.rejects(take(2), { message: /redirects to another server/ });
    await assert.rejects(take(3), { message: /again and again/ });
    assert.equal(elsewhere.requests.length, 0);
  });

  const withThumbnail = Buffer.concat([
    PICTURE.subarray(0, 2),
    Buffer.of(0xff, 0xe1, (PICTURE.length + 2) >> 8, (PICTURE.length + 2) & 255),
    PICTURE,
    PICTURE.subarray(2),
  ]);
  const png = Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==',
    'base64',
  );
  const endless = (response) => response.write(Buffer.alloc(1 << 20), (error) => error || endless(response));
  const FAULTS = {
    'never answers': [() => {}, 'NO_REPLY', /within 1000 ms/],
    'stalls in the body': [(response) => response.write(PICTURE.subarray(0, 50)), 'NO_REPLY', /within 1000 ms/],
    'hangs up': [(response) => response.destroy(), 'NO_PICTURE', /cut the connection/],
    'sends less than it announced': [
      (response) => response.writeHead(200, { 'content-length': 9999 }).write(PICTURE, () => response.destroy()),
      'NO_PICTURE',
      /cut the connection/,
    ],
    'ends in mid-picture': [(response) => response.end(PICTURE.subarray(0, -20)), 'NO_PICTURE', /only a part/],
    'ends after the thumbnail': [
      (response) => response.end(withThumbnail.subarray(0, PICTURE.length + 6)),
      'NO_PICTURE',
      /only a part/,
    ],
    'ends in mid-PNG': [(response) => response.end(png.subarray(0, -12)), 'NO_PICTURE', /only a part/],
    'calls its login page a picture': [
      (response) => response.writeHead(200, { 'content-type': 'image/jpeg' }).end('\n<html>Log in'),
      'NO_PICTURE',
      /login page/,
    ],
    'sends nothing': [(response) => response.end(), 'NO_PICTURE', /sent 0 bytes/],
    'gives a picture with an error': [(response) => response.writeHead(500).end(PICTURE), 'NO_PICTURE', /status 500/],
    'speaks no HTTP': [(response) => response.socket.end('SSH-2.0\r\n'), 'NO_PICTURE', /not answer in HTTP/],
    'switches protocols': [
      (response) => response.socket.write('HTTP/1.1 101 X\r\nUpgrade: x\r\nConnection: upgrade\r\n\r\n'),
      'NO_PICTURE',
      /cut the connection/,
    ],
    'announces too much': [
      (response) => response.writeHead(200, { 'content-length': 2 ** 30 }).flushHeaders(),
      'LIMIT_EXCEEDED',
      /20 MB/,
    ],
    'never ends': [endless, 'LIMIT_EXCEEDED', /20 MB/],
  };
  for (const [fault, [answer, code, message]] of Object.entries(FAULTS)) {
    it(`fails if the camera ${fault}, and leaves no connection`, async () => {
      const { snapshotUrl, requests } = await startCamera((_, response) => answer(response));
      const { flow, take } = await start({ snapshotUrl, pictureDeadline: code === 'NO_REPLY' ? 1000 : '' });
      await assert.rejects(take(), { code, message });
      await until(() => requests[0].socket.destroyed);
      assert.deepEqual(flow.out.out, []);
    });
  }

  it('goes by the bytes, whatever the camera calls them, and takes one frame of an endless stream', async () => {
    const part = Buffer.concat([Buffer.from('--b\r\nContent-Type: image/jpeg\r\n\r\n'), PICTURE, Buffer.from('\r\n')]);
    const answers = [
      (response) => response.writeHead(200, { 'content-type': 'text/html' }).end(png),
      (response) => response.end(Buffer.concat([withThumbnail, Buffer.alloc(9)])),
      (response) =>
        response
          .writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary=b' })
          .write(Buffer.concat([part, part])),
      (response) => response.socket.write(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\nServer: old\n\n'), PICTURE])),
    ];
    const { take } = await start({
      snapshotUrl: (await startCamera((_, response, count) => answers[count - 1](response))).snapshotUrl,
    });
    const { contentType, filename } = await take();
    assert.deepEqual([contentType, filename.slice(-4)], ['image/png', '.png']);
    for (const expected of [withThumbnail, PICTURE, PICTURE]) assert.deepEqual((await take()).payload, expected);
  });

  it('names a camera that is not there', async () => {
    const { take } = await start({ snapshotUrl: `http://127.0.0.1:${(await absentPeer()).port}/{camera}` });
    await assert.rejects(take(), {
      code: 'NO_PICTURE',
      message: /^Camera 2 \(Lobby\): 127.0.0.1:\d+ refused the connection/,
    });
  });

  it('shares a fetch, runs four at once, and refuses a flood', async () => {
    const held = [];
    const { snapshotUrl, requests } = await startCamera((_, response) => held.push(response));
    const { flow, take } = await start({ snapshotUrl }, { more: [gevi('picture', 'other', { camera: 1 })] });
    const leaver = assert.rejects(flow.input('other', {}), { code: 'CANCELLED' });
    const pictures = [1, 1, 2, 3, 4, 5, 6].map((camera) => take(camera));
    await until(() => held.length === 4);
    await flow.input('other', { payload: 'cancel' });
    await leaver;
    assert.equal(requests.length, 4);
    await until(() => held.splice(0).forEach((response) => response.end(PICTURE)) ?? flow.out.out.length === 7);
    const [first, second] = await Promise.all(pictures);
    first.payload.fill(0);
    assert.deepEqual([second.payload, requests.length], [PICTURE, 6]);

    const flood = Array.from({ length: 501 }, () => take(1).catch(({ code }) => code));
    assert.equal(await flood[500], 'LIMIT_EXCEEDED');
    await flow.deploy([]);
    assert.deepEqual(new Set(await Promise.all(flood.slice(0, 500))), new Set(['CANCELLED']));
    await until(() => requests.every(({ socket }) => socket.destroyed));
  });

  it('does not wait for the deadline of cameras that hang', async () => {
    const { snapshotUrl } = await startCamera(({ url }, response) => url.endsWith('/9') && response.end(PICTURE));
    const { take } = await start({ snapshotUrl, pictureDeadline: 600_000 });
    for (const camera of [1, 2, 3, 4]) take(camera).catch(() => {});
    assert.deepEqual((await take(9)).payload, PICTURE);
  });

  it('stands in for a moment just now, and for no other', async () => {
    const { snapshotUrl } = await startCamera(serves);
    const { take } = await start({ snapshotUrl, rtspHost: '127.0.0.1:1', ffmpegPath: '/absent/ffmpeg' });
    const fresh = await take({ camera: 1, timestamp: new Date(Date.now() - 1000).toISOString() });
    assert.deepEqual([fresh.gevi.live, fresh.gevi.source], [true, 'snapshot']);
    for (const payload of [
      { camera: 1, at: Date.now() - 60_000 },
      { camera: 1, before: 2 },
    ])
      await assert.rejects(take(payload), { code: 'NO_FFMPEG', message: /apt install ffmpeg/ });
  });

  it('saves into a folder without replacing a file', async () => {
    const folder = `${tempFolder()}/new/folder`;
    const { take } = await start({}, { node: { folder } });
    const saved = await Promise.all([1, 2, 3].map(() => take({ camera: 1, at: '2026-01-31T12:00:00Z' })));
    assert.deepEqual(
      readdirSync(folder).sort(),
      ['', '_2', '_3'].map((ending) => `1_Entrance_2026-01-31T12-00-00.000Z${ending}.jpg`),
    );
    for (const {
      payload,
      gevi: { file, sha256 },
    } of saved)
      assert.deepEqual([readFileSync(file), sha256], [payload, createHash('sha256').update(payload).digest('hex')]);
  });

  for (const [server, message] of [
    [{ snapshotUrl: 'http://admin:hidden@127.0.0.1:1/{camera}' }, /holds a login/],
    [{ snapshotUrl: 'http://127.0.0.1:1/{camera}?pwd=hidden' }, /holds a login/],
    [{ snapshotUrl: 'http://127.0.0.1:1/picture.jpg' }, /every camera would give the same picture/],
    [{ snapshotUrl: 'http://127.0.0.1:1/{kamera}' }, /no placeholder but/],
    [{ snapshotUrl: '${NO_SNAPSHOTS}' }, /NO_SNAPSHOTS is not set/],
    [{ ffmpegPath: '/bin/sh' }, /ending in ffmpeg/],
  ]) {
    it(`refuses ${JSON.stringify(server)}, and the rest of the server works`, async () => {
      const { flow, take } = await start(server, { more: [gevi('crossswitch', 'switch', { camera: 1, monitor: 1 })] });
      await assert.rejects(take(), (error) => message.test(error.message) && !error.message.includes('hidden'));
      assert.equal((await flow.input('switch', {})).gevi.confirmed, true);
    });
  }
});

const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { readdirSync } = require('node:fs');
const sinon = require('sinon');
const { gevi, simulated, startFlow } = require('../support/flows');
const { afterTest, tempFile, tempFolder, until } = require('../support/lifecycle');
const { absentPeer } = require('../support/peer');
const { describeWithMosquitto, startMosquitto } = require('../support/mosquitto');
const { filmOf, startRecorder } = require('../support/recorder');
const { PICTURE, describeWithFfmpeg, startCamera } = require('../support/video');
const { openVideo } = require('../support/video-site');

const serves = (_, response) => response.end(PICTURE);
const noRtsp = async () => `127.0.0.1:${(await absentPeer()).port}`;
const picturesOf = (video, cameras) => Promise.allSettled(cameras.map((camera) => video.picture({ camera })));
/** Refusals are remembered for the whole process. */
const newLogin = () => ({ login: { user: randomUUID(), password: 'x' } });

/** Gives a function that moves `performance.now` on by so many seconds. */
function skippingClock() {
  const real = performance.now.bind(performance);
  let ahead = 0;
  const stub = sinon.stub(performance, 'now').callsFake(() => real() + ahead);
  afterTest(() => stub.restore());
  return (seconds) => (ahead += seconds * 1000);
}

describeWithFfmpeg('where one source of a picture fails', () => {
  it("an alarm's still is the snapshot if the G-Core has no RTSP, and the msg, status and log say so", async () => {
    const [{ snapshotUrl }, folder] = [await startCamera(serves), tempFolder()];
    const flow = await startFlow([
      simulated({ product: 'gcore', snapshotUrl, rtspHost: await noRtsp() }),
      gevi('alarm', 'alarm', { cameras: '2' }, 'picture'),
      gevi('picture', 'picture', { folder }, 'out'),
    ]);
    await flow.input('alarm', { payload: true });
    const [{ payload, gevi: facts }] = await flow.received('out');
    assert.deepEqual([payload, facts.live, facts.source, readdirSync(folder).length], [PICTURE, true, 'snapshot', 1]);
    assert.match(facts.warning, /live picture stands in for the recorded one/);
    await flow.shows('picture', 'substitute picture');
    assert.equal(flow.warnings('server').filter((warning) => warning.includes('stands in')).length, 1);
    assert.equal('warning' in (await flow.input('picture', { payload: 1, gevi: facts })).gevi, false);
  });

  it('the snapshot of the moment does not wait for a recorder that hangs', async () => {
    const { rtspHost } = await startRecorder(filmOf(), { play: () => {} });
    const { snapshotUrl } = await startCamera(serves);
    const { video } = openVideo({ snapshotUrl, rtspHost, pictureDeadline: 600_000 });
    assert.match(String((await video.picture({ camera: 1, at: new Date() })).warning), /no picture within 4 s/);
  });

  it('the live stream stands in for a moment just now that was not recorded, and for no older one', async () => {
    const { rtspHost } = await startRecorder(filmOf(), { refuse: ({ query }) => query.Start && 404 });
    const { video } = openVideo({ rtspHost });
    const { live, source, warning } = await video.picture({ camera: 1, at: new Date() });
    assert.deepEqual([live, source, /status 404/.test(warning)], [true, 'stream', true]);
    await assert.rejects(video.picture({ camera: 1, at: new Date(Date.now() - 60_000) }), { message: /status 404/ });
  });

  it("the camera's own address gives way to the server's, and that to the stream", async () => {
    const { origin, snapshotUrl } = await startCamera(({ url }, response) =>
      url === '/picture/1' ? response.end(PICTURE) : response.writeHead(404).end(),
    );
    const inventoryFile = tempFile('site.csv', `number,name,snapshot\n1,A,${origin}/own\n2,B,${origin}/own`);
    const { video } = openVideo({ snapshotUrl, inventoryFile, rtspHost: (await startRecorder(filmOf())).rtspHost });
    const [first, second] = (await picturesOf(video, [1, 2])).map(({ value }) => value);
    assert.deepEqual([first.source, second.source], ['snapshot', 'stream']);
    assert.match(String(first.warning), /from the next source.*status 404/);
    assert.match(String(second.warning), /status 404.*may show another camera/);
  });

  it('the error names each that has failed, and the simulator never stands in', async () => {
    const { snapshotUrl } = await startCamera((_, response) => response.writeHead(404).end());
    const { video } = openVideo({ snapshotUrl, rtspHost: await noRtsp() });
    await assert.rejects(video.picture({ camera: 1 }), { message: /status 404.*failed too.*refused the connection/ });
  });
});

describe('a live picture that comes long after its moment', () => {
  it('is kept, with its true time and a warning', async () => {
    const clock = sinon.useFakeTimers({ now: Date.now(), toFake: ['Date'] });
    afterTest(() => clock.restore());
    const { snapshotUrl } = await startCamera((_, response) => clock.tick(12_000) && response.end(PICTURE));
    const at = new Date();
    const { timestamp, warning } = await openVideo({ snapshotUrl }).video.picture({ camera: 1, at });
    assert.deepEqual(
      [Date.parse(timestamp) - at, String(warning)],
      [12_000, 'The live picture came 12 s after that moment.'],
    );
  });
});

describe('a busy camera', () => {
  for (const [status, count] of [
    [503, 4],
    [429, 20],
  ]) {
    it(`that answers ${status} gives all of ${count} pictures`, async () => {
      let [isBusy, refused] = [false, 0];
      const { snapshotUrl } = await startCamera((_, response) => {
        if (isBusy) return ++refused && response.writeHead(status).end();
        isBusy = true;
        void until(() => refused >= 3).then(() => response.end(PICTURE, () => (isBusy = false)));
      });
      const outcomes = await picturesOf(openVideo({ snapshotUrl }).video, [...Array(count).keys()]);
      assert.deepEqual(
        outcomes.map(({ value, reason }) => value?.bytes ?? reason),
        Array(count).fill(PICTURE),
      );
    });
  }

  it('is called busy at the deadline, and its address is not blamed', async () => {
    const skip = skippingClock();
    const { snapshotUrl, requests } = await startCamera((_, response) => skip(250) && response.writeHead(503).end());
    await assert.rejects(openVideo({ snapshotUrl, pictureDeadline: 600_000 }).video.picture({ camera: 1 }), {
      code: 'NO_PICTURE',
      message: /stayed busy \(HTTP status 503\)\. Ask it for fewer/,
    });
    assert.equal(requests.length, 3);
  });

  it('is not asked again before its Retry-After', async () => {
    const { snapshotUrl, requests } = await startCamera((_, response) =>
      response.writeHead(503, { 'retry-after': '120' }).end(),
    );
    await assert.rejects(openVideo({ snapshotUrl }).video.picture({ camera: 1 }), { message: /busy/ });
    assert.equal(requests.length, 1);
  });
});

describeWithFfmpeg('a busy recorder', () => {
  it('is asked again, for a picture and for a clip', async () => {
    const statuses = [453, 0, 503];
    const refuse = ({ method }) => method === 'OPTIONS' && statuses.shift();
    const { rtspHost } = await startRecorder(filmOf(), { refuse });
    const { video, save } = openVideo({ rtspHost, pictureDeadline: 600_000 });
    assert.deepEqual([(await video.picture({ camera: 1 })).source, (await save(2)).seconds], ['stream', 2]);
    assert.deepEqual(statuses, []);
  });
});

describe('a refused login', () => {
  async function startDevice(accepts, status = 401) {
    const device = await startCamera(({ headers, url }, response) => {
      if (headers.authorization && accepts(url)) response.end(PICTURE);
      else response.writeHead(headers.authorization ? status : 401, { 'www-authenticate': 'Basic' }).end();
    });
    return { ...device, tries: () => device.requests.filter(({ headers }) => headers.authorization).length };
  }

  for (const status of [401, 403]) {
    it(`(${status}) rests for longer each time, while a wall asks every 15 s for an hour`, async () => {
      const skip = skippingClock();
      const { snapshotUrl, tries } = await startDevice(() => false, status);
      const { video } = openVideo({ snapshotUrl }, newLogin());
      for (let second = 0; second < 3600; second += 15, skip(15)) await picturesOf(video, [1]);
      assert.equal(tries(), 5);
      await assert.rejects(video.picture({ camera: 1 }), { code: 'UNAUTHENTICATED', message: /only after a rest/ });
    });
  }

  it('is tried twice for all cameras of a device, also after a deploy, and works again after its rest', async () => {
    let isRight = false;
    const [skip, login, cameras] = [skippingClock(), newLogin(), [1, 2, 3, 4, 5, 6, 7, 8]];
    const { snapshotUrl, tries } = await startDevice(() => isRight);
    await picturesOf(openVideo({ snapshotUrl }, login).video, cameras);
    const { video } = openVideo({ snapshotUrl }, login);
    await picturesOf(video, cameras);
    assert.equal(tries(), 2);
    isRight = true;
    skip(31);
    assert.deepEqual(new Set((await picturesOf(video, cameras)).map(({ status }) => status)), new Set(['fulfilled']));
  });

  it('for one camera does not hold up the others', async () => {
    const { snapshotUrl, tries } = await startDevice((url) => url !== '/picture/1');
    const { video } = openVideo({ snapshotUrl }, newLogin());
    const outcomes = [];
    for (const camera of [1, 2, 1, 3]) outcomes.push((await picturesOf(video, [camera]))[0].status);
    assert.deepEqual([outcomes, tries()], [['rejected', 'fulfilled', 'rejected', 'fulfilled'], 3]);
  });

  it('for two cameras holds up the others only the first time', async () => {
    const skip = skippingClock();
    const { video } = openVideo(
      { snapshotUrl: (await startDevice((url) => url === '/picture/3')).snapshotUrl },
      newLogin(),
    );
    await picturesOf(video, [1, 2]);
    skip(31);
    await video.picture({ camera: 3 });
    await picturesOf(video, [1, 2]);
    assert.deepEqual((await video.picture({ camera: 3 })).bytes, PICTURE);
  });

  it('does not hold up another password, and a Test that passes ends its rest', async () => {
    let isRight = false;
    const [{ snapshotUrl }, login] = [await startDevice(() => isRight), newLogin()];
    const { video } = openVideo({ snapshotUrl }, login);
    await picturesOf(video, [1, 2]);
    isRight = true;
    await openVideo({ snapshotUrl }, newLogin()).video.picture({ camera: 1 });
    await assert.rejects(video.picture({ camera: 1 }), { message: /after a rest/ });
    await openVideo({ snapshotUrl }, { ...login, isTest: true }).video.picture({ camera: 1 });
    for (const camera of [1, 2]) assert.deepEqual((await video.picture({ camera })).bytes, PICTURE);
  });
});

describeWithFfmpeg('a login that the recorder refuses', () => {
  it('rests for pictures and clips alike', async () => {
    const { rtspHost, requests } = await startRecorder(filmOf(), { refuse: () => 401 });
    const { video, save } = openVideo({ rtspHost }, newLogin());
    await assert.rejects(video.picture({ camera: 1 }), { code: 'UNAUTHENTICATED' });
    await assert.rejects(save(2), { code: 'UNAUTHENTICATED', message: /after a rest/ });
    assert.equal(requests.filter((request) => request.includes('Authorization')).length, 1);
  });
});

describe('a camera without a known media channel', () => {
  async function warningsFor(inventory, cameras) {
    const flow = await startFlow([
      simulated({
        rtspHost: await noRtsp(),
        ffmpegPath: '/absent/ffmpeg',
        inventoryFile: tempFile('site.csv', inventory),
      }),
      gevi('picture', 'picture', {}),
      gevi('query', 'query', { select: 'stream' }),
    ]);
    const [first, ...others] = cameras;
    await flow.input('query', { payload: { camera: first } });
    for (const payload of others) await assert.rejects(flow.input('picture', { payload }), { code: 'NO_FFMPEG' });
    return flow.warnings('server').map((warning) => warning.split(',')[0]);
  }

  it('is named once, for a picture or an address', async () => {
    assert.deepEqual(await warningsFor('number,name,channel\n1,A,1\n2,B,\n3,C,', [2, 1, 2, 3, 3]), [
      'The media channel of camera 2 is not known',
      'The media channel of camera 3 is not known',
    ]);
  });

  it('gives one warning for all, where no channel is known', async () => {
    assert.deepEqual(await warningsFor('number,name\n1,A\n2,B', [1, 2, 1]), ["No camera's media channel is known"]);
  });
});

describeWithMosquitto('500 doors at once, with MQTT on', () => {
  it('each get their picture, from each of two picture nodes', async () => {
    const held = [];
    let isOpen = false;
    const { snapshotUrl } = await startCamera((_, response) => (isOpen ? response.end(PICTURE) : held.push(response)));
    const doors = Array.from({ length: 500 }, (_, index) => index + 1);
    const rows = doors.map((door) => `${door},Camera ${door}`);
    const inventoryFile = tempFile('site.csv', ['number,name', ...rows].join('\n'));
    const broker = await startMosquitto();
    const { retained, heard } = await broker.watch();
    const flow = await startFlow(
      [
        simulated({ snapshotUrl, inventoryFile, pictureDeadline: 600_000 }),
        gevi('mqtt', 'mqtt', { url: broker.url, prefix: 'site' }),
        gevi('alarm', 'alarm', { perTopic: true }, 'first', 'second'),
        ...['first', 'second'].map((id) => gevi('picture', id, {}, 'out')),
      ],
      { settings: { userDir: tempFolder() } },
    );
    await until(() => retained['site/status'] === 'online');
    for (const door of doors)
      await flow.input('alarm', { topic: `door ${door}`, payload: { command: 'start', cameras: [door] } });
    isOpen = true;
    for (const response of held) response.end(PICTURE);
    await until(
      () => flow.out.out.length === 1000 && heard.filter(({ topic }) => topic.endsWith('/picture')).length === 500,
      60_000,
    );
    assert.equal(new Set(flow.out.out.map(({ gevi: { camera } }) => camera)).size, 500);
  }).timeout(120_000);
});

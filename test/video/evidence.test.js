const assert = require('node:assert/strict');
const { copyFileSync, readdirSync, utimesSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { gevi, simulated, startFlow } = require('../support/flows');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { ENDINGS, filmOf, secondShownBy, startRecorder } = require('../support/recorder');
const { describeWithFfmpeg, probeClip } = require('../support/video');
const { NOON, openVideo } = require('../support/video-site');

const AT_NOON = { camera: 1, at: new Date(NOON) };
const period = (seconds) => ({ camera: 1, start: NOON, end: NOON + seconds * 1000 });
const without = (from, to) => (frames) => frames.filter(({ time }) => time < from || time >= to);

async function open(kind, script, settings) {
  const recorder = await startRecorder(filmOf(kind), script);
  return { ...recorder, ...openVideo({ rtspHost: recorder.rtspHost, ...settings }) };
}

async function startNode(kind, script) {
  const [{ rtspHost }, folder] = [await startRecorder(filmOf(kind), script), tempFolder()];
  const nodes = [simulated({ rtspHost }), gevi('picture', 'clip', { command: 'clip', folder }, 'out')];
  return { flow: await startFlow(nodes), folder, nodes };
}

describeWithFfmpeg('a clip that lacks something', () => {
  it('says so in the msg, the status, the log and its name, with a key frame every 4 s', async () => {
    const { flow } = await startNode({ keyEvery: 4 }, { from: 1 });
    const { file, start, videoStart, seconds, partial, missing, warning } = (
      await flow.input('clip', { payload: period(20) })
    ).payload;
    assert.deepEqual(
      [basename(file), start, videoStart, seconds, partial, missing, warning],
      [
        '1_Entrance_2026-01-31T12-00-03.000Z_partial.mp4',
        '2026-01-31T12:00:00.000Z',
        '2026-01-31T12:00:03.000Z',
        17,
        true,
        { atStart: 3, inGaps: 0, elsewhere: 0 },
        'The clip lacks 3 s of the 20 s. Its first key frame comes 3 s after the start.',
      ],
    );
    await flow.shows('clip', 'saved, lacks 3 s');
    assert.deepEqual([flow.status('clip').fill, flow.warnings('clip')], ['yellow', [`${file}: ${warning}`]]);
  });

  it('is kept with a gap of 6 s that the recorder skips', async () => {
    const skip = (frames) => frames.slice(0, -30);
    const clip = await (await open({}, { edit: skip })).save(20);
    assert.deepEqual([clip.seconds, clip.missing], [14, { atStart: 0, inGaps: 0, elsewhere: 6 }]);
    assert.match(String(clip.warning), /6 s short: the recording ends early, or the recorder has skipped a gap/);
  });

  it('is kept with a gap of 6 s that keeps its time, also among B-frames', async () => {
    const clip = await (await open({ bFrames: 2 }, { edit: without(5, 11) })).save(20);
    assert.deepEqual(
      [clip.seconds, clip.longestPause, clip.missing, clip.partial],
      [20, 6.2, { atStart: 0, inGaps: 6, elsewhere: 0 }, true],
    );
  });

  it('is partial if short gaps add up, but not for one, nor for a slower frame rate', async () => {
    const saved = async (edit) => {
      const { missing, partial } = await (await open({}, { edit })).save(20);
      return [missing.inGaps, partial];
    };
    const gaps =
      (...starts) =>
      (frames) =>
        starts.reduce((left, at) => without(at, at + 1)(left), frames);
    const slowAtFirst = (frames) => frames.filter(({ time }, at) => time >= 10 || at % 5 === 0);
    assert.deepEqual(await saved(gaps(3, 7, 11, 15)), [4, true]);
    assert.deepEqual(await saved(gaps(3)), [1, false]);
    assert.deepEqual(await saved(slowAtFirst), [0, false]);
  });

  it('goes on after a gap that is longer than the deadline', async () => {
    const play = ({ frames, send, socket }) => {
      send(frames.slice(0, 10));
      setTimeout(() => send(frames.slice(25)) ?? socket.end(), 1500);
    };
    const clip = await (await open({}, { play }, { pictureDeadline: 1000 })).save(20);
    assert.deepEqual(clip.missing, { atStart: 0, inGaps: 3, elsewhere: 0 });
  });

  for (const ending of ENDINGS) {
    it(`is kept if the recorder ${ending} early`, async () => {
      const { save } = await open({}, { edit: (frames) => frames.slice(0, 3), ending }, { pictureDeadline: 1500 });
      const clip = await save(2);
      assert.deepEqual([clip.seconds, clip.partial, probeClip(clip.file)[0].nb_read_frames], [0.6, true, '3']);
      assert.equal(/ends 1.4 s early.*sent no video/.test(clip.warning), ending === 'pauses');
    });
  }

  it('is kept if its node is stopped, and the log names what was not begun', async () => {
    const play = ({ frames, send }) => send(frames.slice(0, 75));
    const { flow, folder } = await startNode({}, { play });
    const node = flow.node('clip');
    const ends = [period(60), { camera: 2, after: 600 }].map((payload) =>
      flow.input('clip', { payload }).catch(() => {}),
    );
    await until(() => /^\d+ %/.test(flow.status('clip')?.text));
    await flow.deploy([]);
    await Promise.all(ends);
    await until(() => node.warn.callCount >= 2);
    const [name, ...others] = readdirSync(folder);
    assert.deepEqual([probeClip(`${folder}/${name}`)[0].nb_read_frames, others], ['75', []]);
    assert.match(
      node.warn.args.join('\n'),
      /_partial.mp4: The clip lacks 45 s.*stopped.*\n.*not saved[^\n]*: camera 2 from/,
    );
  });

  it('is recovered after a crash if it can be played', async () => {
    const { file } = await (await open({})).save(2);
    const { save, folder } = await open({});
    const [whole, torn] = ['1', '2'].map((each) => join(folder, `.gevi-${each.repeat(16)}.${each}_recovered.mp4.part`));
    copyFileSync(file, whole);
    writeFileSync(torn, 'no index');
    for (const path of [whole, torn]) utimesSync(path, 0, 0);
    const saved = await save(2);
    assert.deepEqual(readdirSync(folder), [basename(saved.file), '1_recovered.mp4']);
  });

  it('is an error, and no file, without any key frame', async () => {
    const { save, folder } = await open({ keyEvery: 10 }, { from: 1 });
    await assert.rejects(save(5), { code: 'NO_PICTURE', message: /no key frame/ });
    assert.deepEqual(readdirSync(folder), []);
  });
});

describeWithFfmpeg('a whole clip', () => {
  it("is added to the msg's attachments, for an e-mail node", async () => {
    const { flow } = await startNode({});
    const earlier = [{ filename: 'plan.txt', content: 'x' }];
    const { payload, attachments } = await flow.input('clip', { payload: period(2), attachments: earlier });
    assert.deepEqual(attachments, [
      earlier[0],
      { filename: '1_Entrance_2026-01-31T12-00-00.000Z.mp4', path: payload.file, contentType: 'video/mp4' },
    ]);
    assert.deepEqual([payload.partial, 'warning' in payload, earlier.length], [false, false, 1]);
  });

  it('is tagged hvc1 if it is H.265, also where only the stream has the parameter sets', async () => {
    const { save, streams } = await open({ codec: 'hevc', seconds: 3 }, { announcesSets: false });
    const [{ codec_tag_string: tag, nb_read_frames: frames }] = probeClip((await save(2)).file);
    assert.deepEqual([tag, frames, streams.length], ['hvc1', '10', 1]);
  });

  it('ends in time if the recorder plays on, and its session is torn down', async () => {
    const { save, requests } = await open({}, { play: ({ send }) => send(filmOf({}).frames) });
    assert.equal((await save(4)).seconds, 4.2);
    await until(() => requests.at(-1).startsWith('TEARDOWN'));
  });
});

describeWithFfmpeg('a picture from a stream', () => {
  it('is dated before its moment if the recorder begins at the key frame before', async () => {
    const play = ({ send }) => send(filmOf({ keyEvery: 4 }).frames);
    const picture = await (await open({ keyEvery: 4 }, { from: 3, play })).video.picture(AT_NOON);
    assert.deepEqual([Date.parse(picture.timestamp) - NOON, Math.round(secondShownBy(picture.bytes))], [-3000, 0]);
  });

  for (const [what, script] of [
    ['no RTP-Info', { rtpTime: null }],
    ['no marker bits', { hasMarkers: false }],
    ['no parameter sets in its description', { announcesSets: false }],
  ]) {
    it(`has its time from a recorder that sends ${what}`, async () => {
      const picture = await (await open({ keyEvery: 4 }, { from: 1, ...script })).video.picture(AT_NOON);
      assert.deepEqual([Date.parse(picture.timestamp) - NOON, Math.round(secondShownBy(picture.bytes))], [3000, 4]);
    });
  }

  it('needs no frame after the key frame, with B-frames too', async () => {
    const play = ({ frames, send }) => send(frames.slice(0, 1));
    const { video } = await open({ bFrames: 2 }, { from: 2, play }, { pictureDeadline: 600_000 });
    assert.equal(Math.round(secondShownBy((await video.picture({ camera: 1 })).bytes)), 2);
  });

  it('is never made of a key frame that was cut off', async () => {
    const { video } = await open({}, { hasMarkers: false, edit: (frames) => frames.slice(0, 1) });
    await assert.rejects(video.picture(AT_NOON), { code: 'NO_PICTURE', message: /without a picture/ });
  });

  it('of a moment just now waits until a key frame has been recorded', async () => {
    const [film, now] = [filmOf({ keyEvery: 4 }), Date.now()];
    const secondOf = (time) => 2 + (Date.parse(`${time}Z`) - now) / 1000;
    const from = ({ Start }) => secondOf(Start);
    const { rtspHost } = await startRecorder(film, { from });
    const picture = await openVideo({ rtspHost }).video.picture({ camera: 1, at: new Date(now) });
    assert.deepEqual(
      [picture.live, Date.parse(picture.timestamp) - now, Math.round(secondShownBy(picture.bytes))],
      [false, 2000, 4],
    );
  });
});

describeWithFfmpeg('cameras on one media channel', () => {
  it('say so in each picture and clip, unless their recorders differ', async () => {
    const rows = 'number,name,channel,recorder\n1,Gate,5,\n2,Yard,5,\n3,Hall,6,\n4,Dock,6,other\n6,Roof,,';
    const { rtspHost } = await startRecorder(filmOf({}), {});
    const flow = await startFlow([
      simulated({ rtspHost, inventoryFile: tempFile('site.csv', rows) }),
      gevi('picture', 'picture'),
      gevi('picture', 'clip', { command: 'clip', folder: tempFolder() }),
    ]);
    const warningOf = async (payload) => (await flow.input('picture', { payload })).gevi.warning;
    assert.equal(await warningOf(3), undefined);
    assert.match(await warningOf(6), /^Camera 6 uses media channel 6, which the inventory gives to camera 3,/);
    assert.match(await warningOf(AT_NOON), /^Camera 1 uses media channel 5, which the inventory gives to camera 2,/);
    await flow.shows('picture', 'channel used twice');
    const { partial, warning } = (await flow.input('clip', { payload: period(20) })).payload;
    assert.deepEqual([partial, /may show another camera/.test(warning)], [false, true]);
  });
});

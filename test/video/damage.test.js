const assert = require('node:assert/strict');
const { chmodSync, readdirSync, writeFileSync } = require('node:fs');
const files = require('node:fs/promises');
const { basename, join } = require('node:path');
const { afterTest, tempFolder, until } = require('../support/lifecycle');
const { filmOf, secondShownBy, startRecorder } = require('../support/recorder');
const { PICTURE, describeWithFfmpeg, probeClip, startCamera } = require('../support/video');
const { NOON, openVideo } = require('../support/video-site');

const AT_NOON = { camera: 1, at: new Date(NOON) };
const moved = (seconds, from = 0) => ({
  edit: (frames) => frames.map((frame) => (frame.time < from ? frame : { ...frame, time: frame.time + seconds })),
});
const losing = (isHit, loses = () => true) => ({
  edit: (frames) => frames.map((frame) => (isHit(frame) ? { ...frame, loses } : frame)),
});

async function open(script, settings, kind = {}) {
  const recorder = await startRecorder(filmOf({ seconds: 12, ...kind }), script);
  return { ...recorder, ...openVideo({ rtspHost: recorder.rtspHost, ...settings }) };
}

describeWithFfmpeg('video from another time than was asked for', () => {
  for (const seconds of [12, 600, -600]) {
    it(`has its own time and a warning, at ${seconds} s`, async () => {
      const { video, save } = await open(moved(seconds));
      const [picture, clip] = [await video.picture(AT_NOON), await save(8)];
      const time = new Date(NOON + seconds * 1000).toISOString();
      assert.deepEqual(
        [picture.timestamp, clip.videoStart, clip.partial, clip.seconds, clip.missing],
        [time, time, true, 8, { atStart: 8, inGaps: 0, elsewhere: 0 }],
      );
      const words = new RegExp(`${Math.abs(seconds)} s ${seconds > 0 ? 'later' : 'earlier'} than was asked for`);
      for (const { warning } of [picture, clip]) assert.match(String(warning), words);
    });
  }

  it('is left out of a clip if it follows a jump past the end', async () => {
    const { seconds, missing, warning } = await (await open(moved(600, 3))).save(8);
    assert.deepEqual([seconds, missing], [3, { atStart: 0, inGaps: 0, elsewhere: 5 }]);
    assert.match(String(warning), /^The clip lacks 5 s of the 8 s/);
  });
});

describeWithFfmpeg('video whose packets are lost', () => {
  const isEarlyKey = ({ isKey, time }) => isKey && time > 0 && time < 6;
  const isBetweenKeys = ({ isKey, time }) => !isKey && time > 1 && time < 7;
  for (const [what, script, inGaps, frames, kind] of [
    ['key frames', losing(isEarlyKey), 5, 15],
    ['key frames among B-frames', losing(isEarlyKey), 5, 15, { bFrames: 2 }],
    ['the ends of key frames', losing(isEarlyKey, (index, count) => index === count - 1), 5, 15],
    ['all between key frames', losing(isBetweenKeys), 4.8, 16],
    ['all between key frames of H.265', losing(isBetweenKeys), 4.8, 16, { codec: 'hevc' }],
  ]) {
    it(`makes a partial clip of what can be decoded, without ${what}`, async () => {
      const clip = await (await open(script, {}, kind)).save(8);
      assert.deepEqual(
        [clip.partial, clip.missing, Number(probeClip(clip.file)[0].nb_read_frames)],
        [true, { atStart: 0, inGaps, elsewhere: 0 }, frames],
      );
      assert.match(String(clip.warning), /packets did not arrive/);
    });
  }

  it('gives the picture of the next whole key frame', async () => {
    const { video } = await open(
      losing(
        ({ time }) => time === 0,
        (index) => index === 3,
      ),
    );
    const { timestamp, bytes } = await video.picture(AT_NOON);
    assert.deepEqual([Date.parse(timestamp) - NOON, Math.round(secondShownBy(bytes))], [1000, 1]);
  });
});

describeWithFfmpeg('a recorder whose only stream a clip holds', () => {
  it('gives a past picture afterwards, while a live one fails at the deadline', async () => {
    let finish;
    const play = ({ frames, send, socket }) => {
      send(frames.slice(0, 5));
      finish ??= () => send(frames.slice(5)) ?? socket.end();
    };
    let isHeld = false;
    const refuse = () => isHeld && 453;
    const { video, save } = await open({ play, refuse }, { pictureDeadline: 1500 });
    const clip = save(60);
    isHeld = Boolean(await until(() => finish));
    const past = video.picture(AT_NOON).catch((error) => error);
    for (const camera of [2, 3]) await assert.rejects(video.picture({ camera }), { message: /busy/ });
    isHeld = false;
    finish();
    await clip;
    assert.equal((await past).timestamp, new Date(NOON).toISOString());
  });
});

describeWithFfmpeg('a clip that cannot be written to its end', () => {
  it('is ended and kept before the disk is full', async () => {
    const { statfs } = files;
    files.statfs = async () => ({ bsize: 4096, blocks: 1e6, bfree: 100, bavail: 100 });
    afterTest(() => (files.statfs = statfs));
    const film = filmOf({});
    const { rtspHost } = await startRecorder(film, { play: ({ frames, send }) => send(frames.slice(0, 75)) });
    const { file, warning } = await openVideo({ rtspHost }).save(18);
    assert.deepEqual([basename(file).endsWith('_partial.mp4'), probeClip(file)[0].nb_read_frames], [true, '75']);
    assert.match(String(warning), /ends 3 s early.*disk is nearly full/);
  });

  it('names a limit on the size of files', async function () {
    if (process.platform === 'win32') this.skip();
    const ffmpegPath = join(tempFolder(), 'ffmpeg');
    writeFileSync(ffmpegPath, '#!/bin/sh\nulimit -c 0\nulimit -f 1\nexec ffmpeg "$@"\n');
    chmodSync(ffmpegPath, 0o755);
    const { save, folder } = await open({}, { ffmpegPath });
    await assert.rejects(save(8), { code: 'FILE_ERROR', message: /larger than this process may write/ });
    assert.deepEqual(readdirSync(folder), []);
  });
});

describe('a Motion JPEG stream whose first frame is cut', () => {
  for (const [where, length, header] of [
    ['in its data', PICTURE.length - 20, 'Content-Type: image/jpeg\r\n'],
    ['in its tables', 40, ''],
  ]) {
    it(`gives the next frame, if the cut is ${where}`, async () => {
      const head = Buffer.from(`\r\n--b\r\n${header}\r\n`);
      const { snapshotUrl } = await startCamera((_, response) =>
        response
          .writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary="b"' })
          .write(Buffer.concat([head, PICTURE.subarray(0, length), head, PICTURE, head])),
      );
      assert.ok((await openVideo({ snapshotUrl }).video.picture({ camera: 1 })).bytes.equals(PICTURE));
    });
  }
});

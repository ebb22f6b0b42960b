// Whatever a camera's encoder is set to, and however the recorder ends, pictures and clips have their true times.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { ENDINGS, filmOf, secondShownBy, startRecorder } = require('../support/recorder');
const { describeWithFfmpeg, probeClip } = require('../support/video');
const { NOON, openVideo } = require('../support/video-site');

const SAMPLE = [
  { codec: 'h264', rate: 25, keyEvery: 5, bFrames: 2, ending: 'pauses' },
  { codec: 'h264', rate: 1, keyEvery: 10, bFrames: 0, ending: 'says goodbye' },
  { codec: 'h264', rate: 1, keyEvery: 5, bFrames: 2, ending: 'closes' },
  { codec: 'h264', rate: 5, keyEvery: 4, bFrames: 2, openGop: true, ending: 'closes' },
  { codec: 'hevc', rate: 2, keyEvery: 4, bFrames: 2, openGop: true, ending: 'closes' },
];
const AXES = { codec: ['h264', 'hevc'], rate: [1, 2, 5, 12, 25, 30], keyEvery: [1, 2, 5, 10], bFrames: [0, 2] };
const MATRIX = Object.entries({ ...AXES, ending: ENDINGS }).reduce(
  (rows, [name, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [name]: value }))),
  [{}],
);
const [FROM, SECONDS] = [1, 12];

const near = (actual, expected, tolerance, what) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
const firstFrameOf = (file) =>
  execFileSync('ffmpeg', ['-v', 'error', '-i', file, ...'-frames:v 1 -q:v 2 -f mjpeg -'.split(' ')]);

async function check({ ending, ...kind }, film) {
  const { rtspHost } = await startRecorder(film, { from: FROM, ending });
  const { video, save } = openVideo({ rtspHost });
  const [picture, clip] = await Promise.all([video.picture({ camera: 1, at: new Date(NOON) }), save(SECONDS)]);
  const [key, frame] = [kind.keyEvery, 1 / kind.rate];
  const keyTime = new Date(NOON + (key - FROM) * 1000).toISOString();
  assert.deepEqual([picture.timestamp, clip.videoStart], [keyTime, keyTime]);
  near(secondShownBy(picture.bytes), key, 0.3, "the picture's second");
  near(secondShownBy(firstFrameOf(clip.file)), key, 0.3, "the clip's first second");

  const [{ codec_tag_string: tag, nb_read_frames: frames }] = probeClip(clip.file);
  const [length, extra] = [FROM + SECONDS - key, kind.bFrames];
  near(Number(frames), length * kind.rate + extra / 2, extra / 2, 'the number of frames');
  near(clip.seconds, length, extra * frame + 0.002, 'the length');
  assert.deepEqual(
    [tag, clip.missing, clip.partial, clip.file.endsWith('_partial.mp4')],
    [
      kind.codec === 'hevc' ? 'hvc1' : 'avc1',
      { atStart: key - FROM, inGaps: 0, elsewhere: 0 },
      key - FROM > 2,
      key - FROM > 2,
    ],
  );
}

/** A recorder that pauses is waited for, up to 20 s, so those of one codec and rate are tried side by side. */
function batchesOf(cases) {
  const batches = new Map();
  for (const each of cases) {
    const { codec, rate, ending } = each;
    const title = JSON.stringify(ending === 'pauses' ? { codec, rate, ending } : each);
    batches.set(title, [...(batches.get(title) ?? []), each]);
  }
  return batches;
}

describeWithFfmpeg('a recording that begins between key frames', () => {
  for (const [title, cases] of batchesOf(process.env.SOAK ? [...SAMPLE, ...MATRIX] : SAMPLE)) {
    it(`gives its first key frame and all after it: ${title}`, async () => {
      const films = cases.map(({ codec, rate, keyEvery, bFrames, openGop }) =>
        filmOf({ codec, rate, keyEvery, bFrames, openGop, seconds: 14 }),
      );
      const outcomes = await Promise.allSettled(cases.map((each, at) => check(each, films[at])));
      assert.deepEqual(
        outcomes.flatMap(({ reason }, at) => (reason ? `${JSON.stringify(cases[at])}: ${reason.message}` : [])),
        [],
      );
    });
  }
});

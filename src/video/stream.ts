// One frame, or a clip, of a stream.
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Phrase } from '../common/messages';
import { noPicture, tooLarge } from './failures';
import { runFfmpeg, type FfmpegRun } from './ffmpeg';
import { wholeImage, type Image } from './image';
import { isWholeMp4, PacketCount } from './mp4';
import { RtspRelay } from './rtsp-relay';
import type { VideoSettings } from './settings';
import { SOURCE_TEXTS, TEXTS } from './texts';

/** An RTSP address, or one JPEG per second. */
export type Stream = string | AsyncIterable<Buffer>;

const words = (text: string): string[] => text.split(' ');
const FROM_RTSP = words('-protocol_whitelist rtsp,rtp,tcp -rtsp_transport tcp -allowed_media_types video');
const FROM_JPEGS = words('-f image2pipe -codec:v mjpeg -framerate 1 -i pipe:0');
/** By default ffmpeg studies a stream for seconds. A frame that is no key frame may decode as grey blocks. */
const FIRST_KEY_FRAME = words(
  '-probesize 32 -analyzeduration 1 -fpsprobesize 0 -flags low_delay -threads 1 -skip_frame nokey',
);
const TO_JPEG = words('-map 0:v:0 -frames:v 1 -codec:v mjpeg -q:v 3 -f image2pipe pipe:1');
const ITS_TIME = words('-map 0:v:0 -frames:v 1 -codec:v rawvideo -f framecrc pipe:2');
/** A copy begins at a key frame, which may come a little after the start. */
const MOST_MISSING_SECONDS = 2;

interface Played {
  peer: Phrase;
  succeeded: boolean;
  /** What the recorder did wrong. */
  failure?: GeviError;
  complaint: string;
  printed: string;
}

async function play(
  stream: Stream,
  { ffmpegPath, login, pictureDeadline }: VideoSettings,
  { reading = [], args, onOutput }: FfmpegRun & { reading?: string[] },
  signal: AbortSignal,
): Promise<Played> {
  const run = async (source: string[], input?: AsyncIterable<Buffer>): ReturnType<typeof runFfmpeg> => {
    const { complaint, ...outcome } = await runFfmpeg(
      ffmpegPath,
      { args: [...source, ...args], input, onOutput },
      signal,
    );
    return { ...outcome, complaint: complaint && ` (ffmpeg: ${complaint})` };
  };
  if (typeof stream !== 'string') return { peer: TEXTS.simulator(), ...(await run(FROM_JPEGS, stream)) };
  const relay = new RtspRelay(stream, login, pictureDeadline);
  try {
    const outcome = await run([...FROM_RTSP, ...reading, '-i', await relay.open()]);
    return { peer: new URL(stream).host, ...outcome, failure: relay.failure };
  } finally {
    relay.close();
  }
}

/** `delay` is the seconds from the start of the stream to that frame. */
export async function grabFrame(
  address: string,
  settings: VideoSettings,
  signal: AbortSignal,
): Promise<Image & { delay: number }> {
  const pieces: Buffer[] = [];
  let size = 0;
  const onOutput = (piece: Buffer): void => {
    if ((size += piece.length) > LIMITS.pictureBytes) throw tooLarge(new URL(address).host);
    pieces.push(piece);
  };
  const run = { reading: FIRST_KEY_FRAME, args: [...TO_JPEG, ...ITS_TIME], onOutput };
  const { peer, failure, complaint, printed } = await play(address, settings, run, signal);
  const image = wholeImage(Buffer.concat(pieces));
  const count = new PacketCount();
  count.read(Buffer.from(printed));
  if (image) return { ...image, delay: Math.max(0, count.startSeconds) };
  throw failure ?? noPicture(SOURCE_TEXTS.noFrame({ peer, complaint }));
}

/** Copies the video into an MP4 at `path`, and measures it in seconds. It fails unless that is all that was asked for. */
export async function copyClip(
  stream: Stream,
  settings: VideoSettings,
  { path, seconds, onProgress }: { path: string; seconds: number; onProgress: (share: number) => void },
  signal: AbortSignal,
): Promise<{ seconds: number; longestPause: number }> {
  const count = new PacketCount();
  const onOutput = (piece: Buffer): void => {
    count.read(piece);
    if (count.bytes > LIMITS.clipBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.clipTooLarge());
    onProgress(Math.min(1, count.seconds / seconds));
  };
  const copy = words(`-map 0:v:0 -codec copy -t ${seconds.toFixed(3)}`);
  // The second output has a line per packet, which tells how far the first has come.
  const args = [
    ...copy,
    ...words('-movflags +faststart -f mp4 -y'),
    `file:${path}`,
    ...copy,
    ...words('-flush_packets 1 -f framecrc pipe:1'),
  ];
  const { peer, succeeded, failure, complaint } = await play(stream, settings, { args, onOutput }, signal);
  const isShort = count.seconds < seconds - Math.min(MOST_MISSING_SECONDS, seconds / 2);
  if (count.seconds === 0 && failure) throw failure;
  if (!succeeded && !failure) throw new GeviError('NO_PICTURE', TEXTS.clipNotCopied({ complaint }));
  if (isShort) {
    const short = SOURCE_TEXTS.shortClip({ peer, got: count.seconds.toFixed(1), wanted: seconds.toFixed(1) });
    throw noPicture(short.and(failure?.problem, TEXTS.checkRecording()));
  }
  if (!(await isWholeMp4(path))) throw new GeviError('FILE_ERROR', TEXTS.clipNotWritten({ complaint }));
  const rounded = (time: number): number => Math.round(time * 1000) / 1000;
  return { seconds: rounded(count.seconds), longestPause: rounded(count.longestPause) };
}

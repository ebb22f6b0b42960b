// One frame, or a clip, of a stream.
import { appendFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS, MEGABYTE } from '../common/limits';
import type { Message } from '../common/messages';
import { fileError } from '../files/file-error';
import { freeBytesAt } from '../files/free-space';
import { isWholeMp4 } from '../files/whole-mp4';
import { noPicture, tooLarge } from './failures';
import { runFfmpeg } from './ffmpeg';
import { wholeImage, type Image } from './image';
import { PacketCount } from './packet-count';
import { RtspRelay } from './rtsp-relay';
import type { VideoSettings } from './settings';
import { SOURCE_TEXTS, TEXTS } from './texts';

/** An RTSP address, or one JPEG per second. */
export type Stream = string | AsyncIterable<Buffer>;

const words = (text: string): string[] => text.split(' ');
const FROM_RTSP = words('-protocol_whitelist rtsp,rtp,tcp -rtsp_transport tcp -allowed_media_types video -copyts');
const FROM_JPEGS = words('-f image2pipe -codec:v mjpeg -framerate 1 -i pipe:0');
/** It gets one frame, which need not be the start of a sequence. */
const ONE_FRAME = words('-fpsprobesize 0 -threads 1 -skip_frame nointra -flags2 showall');
const TO_JPEG = words('-map 0:v:0 -frames:v 1 -codec:v mjpeg -q:v 3 -f image2pipe pipe:1');
const COPY = words('-map 0:v:0 -codec copy -copyinkf');
/** A player hides a frame whose time is negative. */
const TO_MP4 = words('-avoid_negative_ts make_zero -movflags +faststart -f mp4 -y');
/** A line per packet, which tells how far the copy has come. */
const TO_LIST = words('-flush_packets 1 -f framecrc pipe:1');
/** Apple's players refuse ffmpeg's own choice, `hev1`. */
const H265_TAG = words('-tag:v hvc1');
/** An MP4 plays only with its index, which is written last. This is room for that of an hour, and for what is under way. */
const INDEX_ROOM = 16 * MEGABYTE;

/** Video came, up to that second, but none of it can be shown. */
export class NoKeyFrame extends GeviError {
  constructor(
    peer: string,
    readonly reached: number,
  ) {
    super('NO_PICTURE', SOURCE_TEXTS.noKeyFrame({ peer }).and(TEXTS.checkKeyFrames()));
  }
}

const inBrackets = (complaint: string): string => complaint && ` (ffmpeg: ${complaint})`;

function whyNothing({ peer, failure, track: { start, reached, offset } }: RtspRelay, complaint: string): GeviError {
  if (start === undefined && reached !== undefined && (!failure || failure.code === 'NO_REPLY'))
    return new NoKeyFrame(peer, offset + reached);
  return failure ?? noPicture(SOURCE_TEXTS.noFrame({ peer, complaint: inBrackets(complaint) }));
}

/** The first key frame of live video, or of a recording of that many seconds. `delay` is its second in the stream. */
export async function grabFrame(
  { address, seconds }: { address: string; seconds?: number },
  settings: VideoSettings,
  signal: AbortSignal,
): Promise<Image & { delay: number }> {
  const relay = new RtspRelay(address, settings, { seconds, isPicture: true });
  const pieces: Buffer[] = [];
  let size = 0;
  const onOutput = (piece: Buffer): void => {
    if ((size += piece.length) > LIMITS.pictureBytes) throw tooLarge(relay.peer);
    pieces.push(piece);
  };
  try {
    const args = [...FROM_RTSP, ...ONE_FRAME, '-i', await relay.open(), ...TO_JPEG];
    const { complaint } = await runFfmpeg(settings.ffmpegPath, { args, onOutput }, signal);
    const image = wholeImage(Buffer.concat(pieces));
    if (!image) throw whyNothing(relay, complaint);
    return { ...image, delay: relay.track.offset + (relay.track.start ?? 0) };
  } finally {
    relay.close();
  }
}

export interface Copying {
  path: string;
  seconds: number;
  onProgress: (share: number) => void;
  /** Ends the stream, and keeps what has come. */
  enough: AbortSignal;
  /** Called then if there is nothing to keep. */
  giveUp: () => void;
}

export interface Copied {
  /** Of the first frame, in seconds from the start that was asked for. */
  delay: number;
  /** The part of `delay` by which the whole stream is outside the period. */
  offset: number;
  count: PacketCount;
  hasLostPackets: boolean;
  /** What ended the copy, if not the end of the recording. */
  cutBy?: Message;
}

/** ffmpeg may not say why it could not write, so a write of our own asks the system. */
async function whyNotWritten(path: string, complaint: string, endedBy: string | null): Promise<GeviError> {
  const cause: unknown =
    endedBy === 'SIGXFSZ'
      ? Object.assign(new Error(endedBy), { code: 'EFBIG' })
      : await appendFile(path, Buffer.alloc(MEGABYTE)).catch((error: unknown) => error);
  if (cause) return fileError(cause, 'write into', dirname(path));
  return new GeviError('FILE_ERROR', TEXTS.clipNotWritten({ complaint: inBrackets(complaint || (endedBy ?? '')) }));
}

/** Copies the video into an MP4 at `path`. It fails only if there is nothing to play. */
export async function copyClip(
  stream: Stream,
  settings: VideoSettings,
  copying: Copying,
  signal: AbortSignal,
  isH265 = false,
): Promise<Copied> {
  const { path, seconds, onProgress, enough, giveUp } = copying;
  enough.throwIfAborted();
  const onCodec = (codec: string): void => {
    if (codec === 'H265' && !isH265) throw noPicture(TEXTS.clipNotCopied({ complaint: '' }));
  };
  const isRtsp = typeof stream === 'string';
  const relay = isRtsp ? new RtspRelay(stream, settings, { seconds, isPicture: false }, onCodec) : undefined;
  const count = new PacketCount(relay?.track.resumptions);
  let checking: Promise<void> | undefined;
  const checkRoom = async (): Promise<void> => {
    if ((await freeBytesAt(path)) < INDEX_ROOM) relay?.end(new GeviError('FILE_ERROR', TEXTS.diskNearlyFull()));
    checking = undefined;
  };
  const onOutput = (piece: Buffer): void => {
    count.read(piece);
    if (count.bytes > 0) checking ??= checkRoom();
    if (count.bytes > LIMITS.clipBytes) relay?.end(new GeviError('LIMIT_EXCEEDED', TEXTS.clipTooLarge()));
    onProgress(Math.min(1, ((relay?.track.start ?? 0) + count.seconds) / seconds));
  };
  const stop = (): void => {
    relay?.end(asGeviError(enough.reason));
    if (relay?.track.start === undefined) giveUp();
  };
  try {
    const source = relay ? [...FROM_RTSP, '-i', await relay.open()] : FROM_JPEGS;
    enough.throwIfAborted();
    enough.addEventListener('abort', stop);
    const args = [...source, ...COPY, ...(isH265 ? H265_TAG : []), ...TO_MP4, `file:${path}`, ...COPY, ...TO_LIST];
    const run = { args, onOutput, input: isRtsp ? undefined : stream };
    const { succeeded, complaint, endedBy } = await runFfmpeg(settings.ffmpegPath, run, signal);
    // The tag has to be chosen before ffmpeg starts, and only the recorder's description tells the codec.
    if (relay?.track.codec === 'H265' && !isH265) {
      relay.close();
      return await copyClip(stream, settings, copying, signal, true);
    }
    count.end();
    const notCopied = TEXTS.clipNotCopied({ complaint: inBrackets(complaint) });
    if (relay && relay.track.start === undefined) throw whyNothing(relay, complaint);
    if (count.bytes === 0) throw relay?.failure ?? noPicture(notCopied);
    if (!(await isWholeMp4(path))) throw await whyNotWritten(path, complaint, endedBy);
    const cutBy = relay?.failure?.problem ?? (succeeded ? undefined : notCopied);
    const { start = 0, offset = 0, hasLostPackets = false } = relay?.track ?? {};
    return { delay: offset + start, offset, count, hasLostPackets, cutBy };
  } finally {
    enough.removeEventListener('abort', stop);
    relay?.close();
  }
}

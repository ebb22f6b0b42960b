import { asGeviError, GeviError } from '../common/errors';
import { Slots, withDeadline } from '../common/jobs';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import type { Moment } from '../common/moments';
import { createNamedFile, type NewFile } from '../files/new-file';
import type { BusyDevices } from './busy';
import { runFfmpeg } from './ffmpeg';
import { fileNameOf } from './file-name';
import { rounded, shortfallOf, type Missing } from './shortfall';
import type { Sources } from './sources';
import { copyClip, type Copied, type Copying, type Stream } from './stream';
import { TEXTS } from './texts';
import { instantOf, waitUntil } from './times';

/** A recording plays at normal speed, so each takes as long as it lasts. */
const AT_ONCE = 4;
const SLOWEST_PLAYING = 1.5;
/** How long ffmpeg gets to finish its file. Node-RED waits 15 s for a node that stops. */
const FINISH_MS = { stopped: 10_000, late: 300_000 };

type Target = Omit<Copying, 'enough' | 'giveUp'>;

export interface ClipRequest {
  camera: number;
  start: Moment;
  end: Moment;
  folder: string;
  /** From 0 to 1, once copying has begun. */
  onProgress: (share: number) => void;
}

export interface Clip extends NewFile, Measured {
  camera: number;
  cameraName: string | null;
  /** ISO 8601, as asked for. */
  start: string;
  end: string;
}

interface Measured {
  /** ISO 8601: the time of the first frame. */
  videoStart: string;
  /** From the first frame to the end of the last. */
  seconds: number;
  /** The longest time without a frame, in seconds. */
  longestPause: number;
  partial: boolean;
  missing: Missing;
  /** What a partial clip lacks, or that it may show another camera. */
  warning?: Message;
}

/** Saves periods of a recording as MP4 files. */
export class Clips {
  private readonly slots = new Slots(AT_ONCE);
  private hasFfmpeg = false;

  constructor(
    private readonly sources: Sources,
    private readonly devices: BusyDevices,
  ) {}

  /** An abort keeps what has been copied, unless its reason is that someone has cancelled the clip. */
  async save(request: ClipRequest, signal: AbortSignal): Promise<Clip> {
    const { inventory, timeZone } = this.sources;
    const { camera, folder, onProgress } = request;
    const [from, to] = [instantOf(request.start, timeZone), instantOf(request.end, timeZone)];
    const wanted = (to - from) / 1000;
    if (wanted <= 0) throw new GeviError('BAD_INPUT', TEXTS.clipEndsFirst());
    if (wanted > LIMITS.clipSeconds) throw new GeviError('LIMIT_EXCEEDED', TEXTS.clipTooLong());
    if (to - Date.now() > (LIMITS.clipSeconds + 1) * 1000) throw new GeviError('BAD_INPUT', TEXTS.clipInFuture());
    const stream = this.streamOf(request, from, to);
    const [start, end] = [new Date(from).toISOString(), new Date(to).toISOString()];
    const cameraName = inventory.nameOf('camera', camera);
    // What is certain to fail does so before the wait.
    if (to > Date.now() && !this.hasFfmpeg) await this.slots.run(signal, () => this.findFfmpeg(signal));
    const write = async (path: string): Promise<{ name: string; written: Measured }> => {
      await waitUntil(to, signal);
      const copied = await this.copy(stream, { path, seconds: wanted, onProgress }, signal);
      const { missing, lack } = shortfallOf(copied, wanted);
      const videoStart = new Date(from + Math.round(copied.delay * 1000)).toISOString();
      const [seconds, longestPause] = [rounded(copied.count.seconds), rounded(copied.count.longestPause)];
      const clash = typeof stream === 'string' ? this.sources.clashOf(camera) : undefined;
      const warning = lack?.and(clash) ?? clash;
      return {
        name: fileNameOf(camera, cameraName, lack ? `${videoStart}_partial` : start, 'mp4'),
        written: { videoStart, seconds, longestPause, partial: Boolean(lack), missing, ...(warning && { warning }) },
      };
    };
    const rescueName = fileNameOf(camera, null, `${start}_recovered`, 'mp4');
    const { written, ...file } = await createNamedFile(folder, write, rescueName);
    return { ...file, camera, cameraName, start, end, ...written };
  }

  private copy(stream: Stream, copying: Target, signal: AbortSignal): Promise<Copied> {
    const peer = typeof stream === 'string' ? new URL(stream).host : '';
    return this.devices.run(peer, 'clip', this.sources.settings.pictureDeadline, signal, () =>
      this.slots.run(signal, () => this.copyInTime(stream, copying, signal)),
    );
  }

  /** A copy that is late or stopped first loses its stream, so that ffmpeg can finish the file. */
  private async copyInTime(stream: Stream, copying: Target, signal: AbortSignal): Promise<Copied> {
    signal.throwIfAborted();
    const { settings } = this.sources;
    const [enough, kill] = [new AbortController(), new AbortController()];
    const end = (reason: GeviError, finishMs: number): void => {
      enough.abort(reason);
      timers.push(setTimeout(() => kill.abort(reason), finishMs));
    };
    const onAbort = (): void => {
      const reason = asGeviError(signal.reason);
      if (reason.problem.is(TEXTS.cancelled)) kill.abort(reason);
      else end(reason, FINISH_MS.stopped);
    };
    const ms = Math.ceil(copying.seconds * 1000 * SLOWEST_PLAYING) + 2 * settings.pictureDeadline;
    const late = new GeviError('NO_REPLY', TEXTS.clipTimedOut({ seconds: Math.round(ms / 1000) }));
    const timers = [setTimeout(() => end(late, FINISH_MS.late), ms)];
    signal.addEventListener('abort', onAbort);
    try {
      const giveUp = (): void => kill.abort(enough.signal.reason);
      return await copyClip(stream, settings, { ...copying, enough: enough.signal, giveUp }, kill.signal);
    } finally {
      signal.removeEventListener('abort', onAbort);
      timers.forEach(clearTimeout);
    }
  }

  private async findFfmpeg(signal: AbortSignal): Promise<void> {
    const { ffmpegPath, pictureDeadline } = this.sources.settings;
    const late = new GeviError('NO_FFMPEG', TEXTS.ffmpegSilent({ path: ffmpegPath }));
    const run = { args: ['-version'], onOutput: () => undefined };
    if (!this.hasFfmpeg) await withDeadline(pictureDeadline, late, signal, (each) => runFfmpeg(ffmpegPath, run, each));
    this.hasFfmpeg = true;
  }

  private streamOf({ camera, start, end }: ClipRequest, from: number, to: number): Stream {
    const { sources } = this;
    if (sources.recorder || !sources.simulator) return sources.address(camera, start, end);
    return (async function* () {
      for (let instant = from; instant < to; instant += 1000)
        yield (await sources.simulated(camera, instant, false)).bytes;
    })();
  }
}

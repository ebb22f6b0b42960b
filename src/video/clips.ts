import { GeviError } from '../common/errors';
import { Slots, withDeadline } from '../common/jobs';
import { LIMITS } from '../common/limits';
import type { Moment } from '../common/moments';
import { createFile, type NewFile } from '../files/new-file';
import { runFfmpeg } from './ffmpeg';
import { fileNameOf } from './file-name';
import type { Sources } from './sources';
import { copyClip, type Stream } from './stream';
import { TEXTS } from './texts';
import { instantOf, waitUntil } from './times';

/** A recording plays at normal speed, so each takes as long as it lasts. */
const AT_ONCE = 4;
const SLOWEST_PLAYING = 1.5;

export interface ClipRequest {
  camera: number;
  start: Moment;
  end: Moment;
  folder: string;
  /** From 0 to 1, once copying has begun. */
  onProgress: (share: number) => void;
}

/** A longer pause is a gap in the recording. */
export const LONGEST_PAUSE_SECONDS = 2;

export interface Clip extends NewFile {
  camera: number;
  cameraName: string | null;
  /** ISO 8601, as asked for. */
  start: string;
  end: string;
  /** As copied. */
  seconds: number;
  /** The longest time without a frame, in seconds. */
  longestPause: number;
}

/** Saves periods of a recording as MP4 files. */
export class Clips {
  private readonly slots = new Slots(AT_ONCE);
  private hasFfmpeg = false;

  constructor(private readonly sources: Sources) {}

  async save(request: ClipRequest, signal: AbortSignal): Promise<Clip> {
    const { settings, inventory, timeZone } = this.sources;
    const { camera, folder, onProgress } = request;
    const [from, to] = [instantOf(request.start, timeZone), instantOf(request.end, timeZone)];
    const wanted = (to - from) / 1000;
    if (wanted <= 0) throw new GeviError('BAD_INPUT', TEXTS.clipEndsFirst());
    if (wanted > LIMITS.clipSeconds) throw new GeviError('LIMIT_EXCEEDED', TEXTS.clipTooLong());
    if (to - Date.now() > (LIMITS.clipSeconds + 1) * 1000) throw new GeviError('BAD_INPUT', TEXTS.clipInFuture());
    const stream = this.streamOf(request, from, to);
    const [start, end] = [new Date(from).toISOString(), new Date(to).toISOString()];
    const cameraName = inventory.nameOf('camera', camera);
    const ms = Math.ceil(wanted * 1000 * SLOWEST_PLAYING) + 2 * settings.pictureDeadline;
    const late = new GeviError('NO_REPLY', TEXTS.clipTimedOut({ seconds: Math.round(ms / 1000) }));
    let measured = { seconds: 0, longestPause: 0 };
    // What is certain to fail does so before the wait.
    if (to > Date.now() && !this.hasFfmpeg) await this.slots.run(signal, () => this.findFfmpeg(signal));
    const file = await createFile(folder, fileNameOf(camera, cameraName, start, 'mp4'), async (path) => {
      await waitUntil(to, signal);
      measured = await this.slots.run(signal, () =>
        withDeadline(ms, late, signal, (each) =>
          copyClip(stream, settings, { path, seconds: wanted, onProgress }, each),
        ),
      );
    });
    return { ...file, camera, cameraName, start, end, ...measured };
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

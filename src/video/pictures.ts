import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError } from '../common/errors';
import { SharedJobs, Slots, withDeadline, type Job } from '../common/jobs';
import type { Moment } from '../common/moments';
import { snapshotAddress } from '../inventory/snapshots';
import type { Image } from './image';
import { fetchSnapshot } from './snapshot';
import type { Sources } from './sources';
import { grabFrame } from './stream';
import { TEXTS } from './texts';
import { instantOf, shifted, waitUntil } from './times';

/** A fetch that hangs gives up its turn, so that dead cameras do not hold the others back. */
const AT_ONCE = { working: 4, hanging: 16 };
const TURN_MS = 2000;
/** A live picture may stand in for a moment that is this close, where no recording can. */
const AS_GOOD_AS_LIVE_MS = 5000;
/** The vendor documents a start only together with an end. */
const PLAYED_SECONDS = 5;
/** So that the recorder has something to play. */
const RECORDED_MS = 1000;

export interface Picture extends Image {
  camera: number;
  cameraName: string | null;
  /** ISO 8601: the time of a recording's frame, or when a live picture arrived. */
  timestamp: string;
  live: boolean;
  source: 'snapshot' | 'stream' | 'simulator';
}

export interface PictureRequest {
  camera: number;
  /** Now, unless given. */
  at?: Moment;
  /** In seconds. */
  before?: number;
}

/** Finds the source of a camera's picture, and fetches it. */
export class Pictures {
  private readonly turns = new Slots(AT_ONCE.working);
  private readonly slots = new Slots(AT_ONCE.working + AT_ONCE.hanging);
  private readonly liveFetches = new SharedJobs<number, Picture>();

  constructor(private readonly sources: Sources) {}

  has(camera: number): boolean {
    const { recorder, simulator } = this.sources;
    return Boolean(this.snapshotOf(camera) ?? recorder ?? simulator);
  }

  async take({ camera, at, before = 0 }: PictureRequest, signal: AbortSignal): Promise<Picture> {
    if (at === undefined && before === 0) return this.live(camera, signal);
    const { timeZone } = this.sources;
    const moment = shifted(at ?? new Date(), -before, timeZone);
    const age = Date.now() - instantOf(moment, timeZone);
    if (age < -AS_GOOD_AS_LIVE_MS) throw new GeviError('BAD_INPUT', TEXTS.future({ seconds: Math.round(-age / 1000) }));
    try {
      return await this.recorded(camera, moment, signal);
    } catch (error) {
      const hasNoWay = error instanceof GeviError && ['NOT_SUPPORTED', 'NO_FFMPEG', 'BAD_INPUT'].includes(error.code);
      if (!hasNoWay || before > 0 || age > AS_GOOD_AS_LIVE_MS) throw error;
      return this.standIn(camera, instantOf(moment, timeZone), signal);
    }
  }

  private async standIn(camera: number, instant: number, signal: AbortSignal): Promise<Picture> {
    await waitUntil(instant, signal);
    const picture = await this.live(camera, signal);
    const lateMs = Date.parse(picture.timestamp) - instant;
    if (lateMs <= 2 * AS_GOOD_AS_LIVE_MS) return picture;
    throw new GeviError('NO_REPLY', TEXTS.liveTooLate({ seconds: Math.round(lateMs / 1000) }));
  }

  private async live(camera: number, signal: AbortSignal): Promise<Picture> {
    const picture = await this.liveFetches.run(camera, signal, async (shared) => {
      const [source, fetch] = this.liveSource(camera);
      const image = await this.inTurn(fetch, shared);
      return this.labelled(image, camera, Date.now(), { live: true, source });
    });
    // Each msg gets bytes of its own.
    return { ...picture, bytes: Buffer.from(picture.bytes) };
  }

  private liveSource(camera: number): [Picture['source'], Job<Image>] {
    const { sources } = this;
    const template = this.snapshotOf(camera);
    if (template !== undefined) {
      const url = snapshotAddress(template, camera, sources.inventory.channelOf(camera));
      if (!url) throw new GeviError('BAD_SETTINGS', TEXTS.badSnapshot());
      return ['snapshot', (signal) => fetchSnapshot(url, sources.settings, signal)];
    }
    if (sources.recorder) return ['stream', (signal) => grabFrame(sources.address(camera), sources.settings, signal)];
    if (sources.simulator) return ['simulator', () => sources.simulated(camera, Date.now(), true)];
    throw new GeviError('NOT_SUPPORTED', TEXTS.noSource());
  }

  private async recorded(camera: number, moment: Moment, signal: AbortSignal): Promise<Picture> {
    const { sources } = this;
    const instant = instantOf(moment, sources.timeZone);
    if (!sources.recorder) {
      if (!sources.simulator || this.snapshotOf(camera)) throw new GeviError('NOT_SUPPORTED', TEXTS.noRecordings());
      const image = await this.inTurn(() => sources.simulated(camera, instant, false), signal);
      return this.labelled(image, camera, instant, { live: false, source: 'simulator' });
    }
    await waitUntil(instant + RECORDED_MS, signal);
    const seconds = Math.min(PLAYED_SECONDS, Math.max(RECORDED_MS, Date.now() - instant) / 1000);
    const address = sources.address(camera, moment, shifted(moment, seconds, sources.timeZone));
    const image = await this.inTurn((each) => grabFrame(address, sources.settings, each), signal);
    return this.labelled(image, camera, instant + Math.round(image.delay * 1000), { live: false, source: 'stream' });
  }

  private snapshotOf(camera: number): string | undefined {
    return this.sources.inventory.snapshots.get(camera) ?? this.sources.settings.snapshotUrl;
  }

  private inTurn<T>(fetch: Job<T>, signal: AbortSignal): Promise<T> {
    const ms = this.sources.settings.pictureDeadline;
    const late = new GeviError('NO_REPLY', TEXTS.pictureTimedOut({ ms }));
    return this.slots.run(signal, async () => {
      const [fetching] = await this.turns.run(signal, async () => {
        const started = withDeadline(ms, late, signal, fetch);
        await Promise.race([started, sleep(TURN_MS, undefined, { ref: false })]);
        return [started] as const;
      });
      return fetching;
    });
  }

  private labelled(
    { bytes, contentType }: Image,
    camera: number,
    instant: number,
    how: Pick<Picture, 'live' | 'source'>,
  ): Picture {
    const cameraName = this.sources.inventory.nameOf('camera', camera);
    return { bytes, contentType, camera, cameraName, timestamp: new Date(instant).toISOString(), ...how };
  }
}

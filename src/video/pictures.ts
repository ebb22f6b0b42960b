import { isDeepStrictEqual } from 'node:util';
import { asGeviError, GeviError } from '../common/errors';
import { SharedJobs, type Job } from '../common/jobs';
import type { Message } from '../common/messages';
import type { Moment } from '../common/moments';
import { snapshotAddress } from '../inventory/snapshots';
import type { BusyDevices, Errand } from './busy';
import { Fetches } from './fetches';
import type { Image } from './image';
import { otherTimeOf } from './shortfall';
import { fetchSnapshot } from './snapshot';
import type { Sources } from './sources';
import { grabFrame, NoKeyFrame } from './stream';
import { TEXTS } from './texts';
import { instantOf, pause, shifted, waitUntil } from './times';

/** A live picture may stand in for a moment that is this close. */
const AS_GOOD_AS_LIVE_MS = 5000;
/** How long a snapshot that is in hand waits for the recording's picture. */
const RECORDING_FIRST_MS = 4000;
/** Key frames may be 10 s apart. The vendor documents a start only together with an end. */
const SEARCHED_SECONDS = 11;
/** Of a moment just now, the recorder is asked for what it has after so many seconds. */
const RECORDED_SECONDS = [1, 3, 7, SEARCHED_SECONDS];

export interface Picture extends Image {
  camera: number;
  cameraName: string | null;
  /** ISO 8601: the time of a recording's frame, or when a live picture arrived. */
  timestamp: string;
  live: boolean;
  source: 'snapshot' | 'stream' | 'simulator';
  /** Why it is not from the first source, or not of its moment. */
  warning?: Message;
}

export interface PictureRequest {
  camera: number;
  /** Now, unless given. */
  at?: Moment;
  /** In seconds. */
  before?: number;
  /** However old the moment is, a live picture is better than none. */
  orLive?: boolean;
}

export interface LiveSource {
  source: Picture['source'];
  fetch: Job<Image>;
  usesChannel?: boolean;
}

/** The first failure, followed by what else the others say. */
function allOf([first, ...others]: [GeviError, ...GeviError[]]): GeviError {
  const more = others.filter(({ problem }) => !isDeepStrictEqual(problem, first.problem));
  return new GeviError(first.code, first.problem.and(...more.map(({ problem }) => TEXTS.alsoFailed({ problem }))));
}

/** Finds the sources of a camera's picture, and fetches it from the first that serves. */
export class Pictures {
  private readonly snapshots: Fetches;
  private readonly streams: Fetches;
  private readonly liveFetches = new SharedJobs<number, Picture>();

  constructor(
    private readonly sources: Sources,
    devices: BusyDevices,
  ) {
    const { pictureDeadline } = sources.settings;
    this.snapshots = new Fetches(devices, pictureDeadline);
    this.streams = new Fetches(devices, pictureDeadline, SEARCHED_SECONDS * 1000);
  }

  async take({ camera, at, before = 0, orLive = false }: PictureRequest, signal: AbortSignal): Promise<Picture> {
    if (at === undefined && before === 0) return this.live(camera, signal);
    const { timeZone } = this.sources;
    const moment = shifted(at ?? new Date(), -before, timeZone);
    const age = Date.now() - instantOf(moment, timeZone);
    if (age < -AS_GOOD_AS_LIVE_MS) throw new GeviError('BAD_INPUT', TEXTS.future({ seconds: Math.round(-age / 1000) }));
    const isJustNow = before === 0 && (orLive || age <= AS_GOOD_AS_LIVE_MS);
    return isJustNow ? this.justNow(camera, moment, signal) : this.recorded(camera, moment, 'past', signal);
  }

  /** In the order in which they are tried. The simulator never stands in for a real source. */
  liveSources(camera: number): LiveSource[] {
    const { sources } = this;
    const real = sources.snapshotsOf(camera).map((template): LiveSource => ({
      source: 'snapshot',
      usesChannel: template.includes('{channel}'),
      fetch: (signal) => this.snapshot(template, camera, signal),
    }));
    if (sources.recorder)
      real.push({
        source: 'stream',
        usesChannel: true,
        fetch: (signal) => this.frame(sources.address(camera), signal),
      });
    if (real.length > 0 || !sources.simulator) return real;
    return [{ source: 'simulator', fetch: (signal) => this.simulated(camera, undefined, signal) }];
  }

  /** The recording's picture, or else a live one. */
  private async justNow(camera: number, moment: Moment, signal: AbortSignal): Promise<Picture> {
    const instant = instantOf(moment, this.sources.timeZone);
    const ended = new AbortController();
    const [own, follow] = [ended.signal, (): void => ended.abort(signal.reason)];
    signal.addEventListener('abort', follow);
    const live = (): Promise<Picture> => waitUntil(instant, own).then(() => this.live(camera, own));
    // A snapshot is taken at once, since the moment is gone by the time that the recorder has failed.
    const reserve = this.sources.snapshotsOf(camera).length > 0 ? live() : undefined;
    const recorded = this.recorded(camera, moment, 'present', own);
    const overdue = Promise.all([reserve, pause(RECORDING_FIRST_MS, own)]).then(
      ([picture]) => (picture ? Promise.reject(new GeviError('NO_REPLY', TEXTS.recordingSlow())) : recorded),
      () => recorded,
    );
    try {
      return await Promise.race([recorded, overdue]);
    } catch (thrown) {
      signal.throwIfAborted();
      const failure = asGeviError(thrown);
      const hasRecorder = failure.code !== 'NOT_SUPPORTED';
      const picture = await (reserve ?? live()).catch((error: unknown) => {
        throw hasRecorder ? allOf([failure, asGeviError(error)]) : error;
      });
      return this.standingIn(picture, instant, hasRecorder ? failure.problem : undefined);
    } finally {
      signal.removeEventListener('abort', follow);
      ended.abort();
      await Promise.allSettled([recorded, reserve]);
    }
  }

  private standingIn(picture: Picture, instant: number, problem: Message | undefined): Picture {
    const lateMs = Date.parse(picture.timestamp) - instant;
    const instead = problem && TEXTS.liveInstead({ problem });
    if (instead) this.sources.warn(instead);
    const late = lateMs > 2 * AS_GOOD_AS_LIVE_MS ? TEXTS.liveLate({ seconds: Math.round(lateMs / 1000) }) : undefined;
    const [first, ...more] = [late, instead, picture.warning].filter((each) => each !== undefined);
    return first ? { ...picture, warning: first.and(...more) } : picture;
  }

  private async live(camera: number, signal: AbortSignal): Promise<Picture> {
    const picture = await this.liveFetches.run(camera, signal, (shared) => this.firstLive(camera, shared));
    // Each msg gets bytes of its own.
    return { ...picture, bytes: Buffer.from(picture.bytes) };
  }

  private async firstLive(camera: number, signal: AbortSignal): Promise<Picture> {
    let failure: GeviError | undefined;
    for (const { source, fetch, usesChannel } of this.liveSources(camera)) {
      try {
        const taken = this.labelled(await fetch(signal), camera, Date.now(), { live: true, source });
        const picture = usesChannel ? this.withClash(taken) : taken;
        if (!failure) return picture;
        const warning = TEXTS.otherSource({ problem: failure.problem });
        this.sources.warn(warning);
        return {
          ...picture,
          warning: warning.and(source === 'stream' ? this.sources.guessOf(camera) : undefined, picture.warning),
        };
      } catch (error) {
        signal.throwIfAborted();
        failure = failure ? allOf([failure, asGeviError(error)]) : asGeviError(error);
      }
    }
    throw failure ?? new GeviError('NOT_SUPPORTED', TEXTS.noSource());
  }

  private async recorded(camera: number, moment: Moment, errand: Errand, signal: AbortSignal): Promise<Picture> {
    const { sources } = this;
    const instant = instantOf(moment, sources.timeZone);
    if (!sources.recorder) {
      if (!sources.simulator || sources.snapshotsOf(camera).length > 0)
        throw new GeviError('NOT_SUPPORTED', TEXTS.noRecordings());
      const image = await this.simulated(camera, instant, signal);
      return this.labelled(image, camera, instant, { live: false, source: 'simulator' });
    }
    const after = (seconds: number): Moment => shifted(moment, seconds, sources.timeZone);
    for (let [from, to] = [0, 0]; ;) {
      const awaited = RECORDED_SECONDS.find((seconds) => seconds > to) ?? SEARCHED_SECONDS;
      await waitUntil(instant + awaited * 1000, signal);
      to = Math.min(SEARCHED_SECONDS, Math.max(awaited, (Date.now() - instant) / 1000));
      try {
        const image = await this.frame(sources.address(camera, after(from), after(to)), signal, to - from, errand);
        const shown = instant + Math.round((from + image.delay) * 1000);
        const picture = this.labelled(image, camera, shown, { live: false, source: 'stream' });
        const warning = otherTimeOf(from + image.delay, SEARCHED_SECONDS);
        return this.withClash(warning ? { ...picture, warning } : picture);
      } catch (error) {
        if (!(error instanceof NoKeyFrame) || to >= SEARCHED_SECONDS) throw error;
        from = Math.min(to, from + Math.max(0, error.reached));
      }
    }
  }

  private async snapshot(template: string, camera: number, signal: AbortSignal): Promise<Image> {
    const { sources } = this;
    const url = snapshotAddress(template, camera, template.includes('{channel}') ? sources.channelOf(camera) : camera);
    if (!url) throw new GeviError('BAD_SETTINGS', TEXTS.badSnapshot());
    return this.snapshots.run(url.host, signal, (each) => fetchSnapshot(url, sources.settings, each));
  }

  private frame(address: string, signal: AbortSignal, seconds?: number, errand?: Errand): ReturnType<typeof grabFrame> {
    const { settings } = this.sources;
    return this.streams.run(
      new URL(address).host,
      signal,
      (each) => grabFrame({ address, seconds }, settings, each),
      errand,
    );
  }

  private simulated(camera: number, instant: number | undefined, signal: AbortSignal): Promise<Image> {
    return this.snapshots.run('', signal, () =>
      this.sources.simulated(camera, instant ?? Date.now(), instant === undefined),
    );
  }

  private withClash(picture: Picture): Picture {
    const clash = this.sources.clashOf(picture.camera);
    return clash ? { ...picture, warning: picture.warning?.and(clash) ?? clash } : picture;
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

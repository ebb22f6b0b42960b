import { asGeviError, GeviError } from '../common/errors';
import { Jobs, type Job } from '../common/jobs';
import { LIMITS } from '../common/limits';
import { inWords, type Message } from '../common/messages';
import { withRecordersRows } from '../inventory/camera-rows';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import { BusyDevices } from './busy';
import { Clips, type Clip, type ClipRequest } from './clips';
import type { Image } from './image';
import { Pictures, type Picture, type PictureRequest } from './pictures';
import type { VideoSettings } from './settings';
import { Sources, type VideoSite } from './sources';
import { TEXTS } from './texts';

/** What each live source of a camera gives. */
export interface Tried {
  /** From the first that serves. */
  image?: Image;
  failures: { source: Picture['source']; error: GeviError }[];
  /** Set if the stream was asked for a channel that is only guessed. */
  guess?: Message;
}

/** What fetches from one recorder. */
interface Fetchers {
  sources: Sources;
  pictures: Pictures;
  clips: Clips;
}

function fetchersFor(site: VideoSite, settings: VideoSettings, devices: BusyDevices): Fetchers {
  const sources = new Sources(site, settings);
  return { sources, pictures: new Pictures(sources, devices), clips: new Clips(sources, devices) };
}

/** The pictures and clips of one server's cameras, whichever recorder has them. */
export class Video {
  private readonly devices = new BusyDevices();
  private readonly own: Fetchers;
  private readonly others = new WeakMap<Video, Fetchers>();
  private readonly jobs = new Jobs();
  /** By kind and asker, so that one asker's flood costs the others nothing. */
  private readonly unfinished = new Map<string, number>();

  constructor(
    private readonly site: VideoSite & Pick<Site, 'inventory' | 'audit'>,
    settings: VideoSettings,
    /** Nothing for a camera that this server has itself. */
    private readonly recorderOf: (camera: number) => Video | undefined = () => undefined,
  ) {
    this.own = fetchersFor(site, settings, this.devices);
  }

  /** Whether a source is set up for that camera. It may still fail. */
  hasPicture(camera: number): boolean {
    try {
      return this.fetchersOf(camera).pictures.liveSources(camera).length > 0;
    } catch {
      // The picture then fails, and says what is wrong with its recorder.
      return true;
    }
  }

  /** That of the clock of the camera's recorder. */
  timeZoneOf(camera: number): string | undefined {
    return this.fetchersOf(camera).sources.timeZone;
  }

  /** `asker` is whose limit of waiting pictures it counts against, such as a node's id. */
  picture(request: PictureRequest, signal?: AbortSignal, asker = ''): Promise<Picture> {
    return this.run('pictures', asker, request.camera, signal, (each) =>
      this.fetchersOf(request.camera).pictures.take(request, each),
    );
  }

  /** Asks every source, since a picture from one hides that another fails. */
  tryEachSource(camera: number, signal: AbortSignal): Promise<Tried> {
    return this.run('pictures', '', camera, signal, async (each) => {
      const fetchers = this.fetchersOf(camera);
      const sources = fetchers.pictures.liveSources(camera);
      if (sources.length === 0) throw new GeviError('NOT_SUPPORTED', TEXTS.noSource());
      const tried: Tried = { failures: [] };
      for (const { source, fetch } of sources) {
        try {
          const image = await fetch(each);
          tried.image ??= image;
          if (source === 'stream') tried.guess = fetchers.sources.clashOf(camera) ?? fetchers.sources.guessOf(camera);
        } catch (error) {
          each.throwIfAborted();
          tried.failures.push({ source, error: this.placed(error, camera) });
        }
      }
      return tried;
    });
  }

  /** It is audited however it ends. */
  async clip(request: ClipRequest, cause: Cause, signal?: AbortSignal): Promise<Clip> {
    const { camera, start, end } = request;
    const period = [start, end].map((time) => (typeof time === 'string' ? time : time.toJSON())).join(' to ');
    const note = (outcome: string, detail: string): void =>
      this.site.audit.note({ action: 'clip', target: `camera ${camera}`, detail }, cause, outcome);
    try {
      const clip = await this.run('clips', cause.node?.id ?? '', camera, signal, (each) =>
        this.fetchersOf(camera).clips.save(request, each),
      );
      const lack = clip.warning ? `. ${inWords(clip.warning)}` : '';
      note('written', `${period}${clip.partial ? ', partial' : ''}, SHA-256 ${clip.sha256}, ${clip.file}${lack}`);
      return clip;
    } catch (error) {
      note(asGeviError(error).code, period);
      throw error;
    }
  }

  /** Resolves when no process or connection is left. */
  async close(): Promise<void> {
    await this.jobs.cancel(TEXTS.serverStopped());
  }

  private fetchersOf(camera: number): Fetchers {
    const recorder = this.recorderOf(camera) ?? this;
    if (recorder === this) return this.own;
    const known = this.others.get(recorder);
    if (known) return known;
    const { settings, simulator, inventory } = recorder.site;
    const rows = withRecordersRows(this.site.inventory, inventory);
    const site = { settings, simulator, traffic: this.site.traffic, inventory: rows };
    const fetchers = fetchersFor(site, recorder.own.sources.settings, recorder.devices);
    this.others.set(recorder, fetchers);
    return fetchers;
  }

  private async run<T>(
    kind: 'pictures' | 'clips',
    asker: string,
    camera: number,
    signal: AbortSignal | undefined,
    job: Job<T>,
  ): Promise<T> {
    const key = `${kind} ${asker}`;
    try {
      if (this.count(key, 1) > LIMITS.waitingFetches)
        throw new GeviError('LIMIT_EXCEEDED', kind === 'clips' ? TEXTS.tooManyClips() : TEXTS.tooManyPictures());
      return await this.jobs.run(job, { signal });
    } catch (thrown) {
      throw this.placed(thrown, camera);
    } finally {
      this.count(key, -1);
    }
  }

  private count(key: string, change: number): number {
    const count = (this.unfinished.get(key) ?? 0) + change;
    if (count > 0) this.unfinished.set(key, count);
    else this.unfinished.delete(key);
    return count;
  }

  private placed(thrown: unknown, camera: number): GeviError {
    const { code, problem } = asGeviError(thrown);
    const name = this.site.inventory.nameOf('camera', camera);
    return new GeviError(
      code,
      problem.at(name === null ? TEXTS.camera({ camera }) : TEXTS.namedCamera({ camera, name })),
    );
  }
}

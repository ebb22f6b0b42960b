import { asGeviError, GeviError } from '../common/errors';
import { Jobs, type Job } from '../common/jobs';
import { LIMITS } from '../common/limits';
import type { AuditLog } from '../site/audit';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import { Clips, LONGEST_PAUSE_SECONDS, type Clip, type ClipRequest } from './clips';
import { Pictures, type Picture, type PictureRequest } from './pictures';
import type { VideoSettings } from './settings';
import { Sources } from './sources';
import { TEXTS } from './texts';

/** The pictures and clips of one server. */
export class Video {
  private readonly sources: Sources;
  private readonly pictures: Pictures;
  private readonly clips: Clips;
  private readonly audit: AuditLog;
  private readonly jobs = { pictures: new Jobs(), clips: new Jobs() };

  constructor(site: Pick<Site, 'settings' | 'inventory' | 'simulator' | 'audit'>, settings: VideoSettings) {
    this.sources = new Sources(site, settings);
    this.pictures = new Pictures(this.sources);
    this.clips = new Clips(this.sources);
    this.audit = site.audit;
  }

  /** Whether a source is set up for that camera. It may still fail. */
  hasPicture(camera: number): boolean {
    return this.pictures.has(camera);
  }

  picture(request: PictureRequest, signal?: AbortSignal): Promise<Picture> {
    return this.run('pictures', request.camera, signal, (each) => this.pictures.take(request, each));
  }

  /** It is audited however it ends. */
  async clip(request: ClipRequest, cause: Cause, signal?: AbortSignal): Promise<Clip> {
    const { camera, start, end } = request;
    const period = [start, end].map((time) => (typeof time === 'string' ? time : time.toJSON())).join(' to ');
    const note = (outcome: string, detail: string): void =>
      this.audit.note({ action: 'clip', target: `camera ${camera}`, detail }, cause, outcome);
    try {
      const clip = await this.run('clips', camera, signal, (each) => this.clips.save(request, each));
      const gap = clip.longestPause > LONGEST_PAUSE_SECONDS ? ` with a gap of ${clip.longestPause} s` : '';
      note('written', `${period}${gap}, SHA-256 ${clip.sha256}, ${clip.file}`);
      return clip;
    } catch (error) {
      note(asGeviError(error).code, period);
      throw error;
    }
  }

  /** Resolves when no process or connection is left. */
  async close(): Promise<void> {
    await Promise.all(Object.values(this.jobs).map((jobs) => jobs.cancel(TEXTS.serverStopped())));
  }

  private async run<T>(
    kind: keyof Video['jobs'],
    camera: number,
    signal: AbortSignal | undefined,
    job: Job<T>,
  ): Promise<T> {
    try {
      if (this.jobs[kind].size >= LIMITS.waitingFetches)
        throw new GeviError('LIMIT_EXCEEDED', kind === 'clips' ? TEXTS.tooManyClips() : TEXTS.tooManyPictures());
      return await this.jobs[kind].run(job, { signal });
    } catch (thrown) {
      const { code, problem } = asGeviError(thrown);
      const name = this.sources.inventory.nameOf('camera', camera);
      throw new GeviError(
        code,
        problem.at(name === null ? TEXTS.camera({ camera }) : TEXTS.namedCamera({ camera, name })),
      );
    }
  }
}

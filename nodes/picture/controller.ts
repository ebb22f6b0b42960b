import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Jobs } from '../../src/common/jobs';
import { inWords, joined } from '../../src/common/messages';
import { clockTime } from '../../src/common/moments';
import { readPayload } from '../../src/common/payload';
import { someOf } from '../../src/common/wording';
import { createFile } from '../../src/files/new-file';
import { sendAll } from '../../src/site/send-all';
import type { Site } from '../../src/site/site';
import { LONGEST_PAUSE_SECONDS } from '../../src/video/clips';
import { fileNameOf } from '../../src/video/file-name';
import { dataUrlOf } from '../../src/video/image';
import { shifted } from '../../src/video/times';
import type { Video } from '../../src/video/video';
import { annotate, type Msg } from '../common/msgs';
import { deviceCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { outputFolder } from '../../host/folder';
import { setStatus } from '../common/status';
import { readCancel, readRequest, settingsSchema, type Request, type Settings } from './request';
import { TEXTS } from './texts';
import { unusedIn } from './unused';

/** Before and after the moment of a clip. */
const USUAL_SECONDS = 10;

/** Turns each msg into a picture or a clip per camera. */
export class PictureController {
  private readonly settings: Settings;
  private readonly site: Site;
  private readonly video: Video;
  private readonly folder: string | undefined;
  /** Labelled with their camera. */
  private readonly jobs = new Jobs<number>();
  /** Of the clips in hand, the oldest first. A share is missing while its clip waits. */
  private readonly progress = new Set<{ label: string; share?: number }>();

  constructor(private readonly host: NodeHost) {
    const { camera, folder } = (this.settings = host.settings(settingsSchema));
    // Pictures do not come over the link, so its state is not shown.
    const server = host.useServer(() => undefined);
    this.site = server.site;
    this.video = server.getVideo();
    this.folder = folder && resolve(outputFolder(host.RED), folder);
    setStatus(host.RED, host.node);
    host.checkNames([deviceCheck(this.site, 'camera', camera)]);
    host.onClose(() => this.close());
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  private close(): Promise<void> {
    // The catch nodes may be stopping too.
    const lost = [...this.progress].map(({ label }) => label);
    if (lost.length > 0)
      this.host.node.warn(`These clips were not saved, since the node was stopped: ${inWords(someOf(lost))}.`);
    return this.jobs.cancel(TEXTS.stopped());
  }

  private async onInput(msg: Msg, send: (msg: Msg) => void): Promise<undefined> {
    const { inventory, traffic } = this.site;
    const payload = readPayload(msg.payload);
    const cancel = readCancel(payload);
    if (cancel) {
      for (const warning of cancel.warnings) this.host.warnOnce(warning);
      const meant = cancel.cameras.map((camera) => inventory.numberOf('camera', camera));
      await this.jobs.cancel(
        TEXTS.cancelled(),
        (camera) => meant.length === 0 || meant.some((each) => each === camera),
      );
      return;
    }
    const request = readRequest(this.settings, payload, msg.gevi, traffic.dialect);
    for (const warning of unusedIn(this.settings, payload, request, inventory)) this.host.warnOnce(warning);
    await sendAll([...new Set(request.cameras)], async (reference) => {
      const camera = inventory.numberOf('camera', reference);
      const copy = request.cameras.length > 1 ? this.host.RED.util.cloneMessage(msg) : msg;
      const work = (signal: AbortSignal): Promise<void> =>
        this.settings.command === 'clip'
          ? this.clip(copy, camera, request, signal)
          : this.picture(copy, camera, request, signal);
      await this.jobs.run(work, { label: camera });
      send(copy);
    });
  }

  private async picture(msg: Msg, camera: number, request: Request, signal: AbortSignal): Promise<void> {
    const { at = request.start, before } = request;
    const { bytes, contentType, ...facts } = await this.video.picture({ camera, at, before }, signal);
    const filename = fileNameOf(camera, facts.cameraName, facts.timestamp, contentType === 'image/png' ? 'png' : 'jpg');
    const saved = this.folder && (await createFile(this.folder, filename, (path) => writeFile(path, bytes)));
    msg.topic ||= facts.cameraName ?? String(camera);
    Object.assign(msg, { payload: bytes, contentType, filename, dataUrl: dataUrlOf({ bytes, contentType }) });
    annotate(msg, { ...facts, ...(saved && { file: saved.file, sha256: saved.sha256 }) });
    this.host.status.showActivity(facts.cameraName ?? String(camera));
  }

  private async clip(msg: Msg, camera: number, request: Request, signal: AbortSignal): Promise<void> {
    const { at = new Date(), before = USUAL_SECONDS, after = USUAL_SECONDS } = request;
    const zone = this.site.settings.rtspTimeZone;
    const start = request.start ?? shifted(at, -before, zone);
    const end = request.end ?? shifted(at, after, zone);
    const own: { label: string; share?: number } = {
      label: `camera ${camera} from ${clockTime(start, zone)} to ${clockTime(end, zone)}`,
    };
    const onProgress = (share?: number): void => {
      own.share = share;
      this.showProgress();
    };
    this.progress.add(own);
    onProgress();
    const wanted = { camera, start, end, folder: this.folder ?? '', onProgress };
    const clip = await this.video.clip(wanted, this.host.causeOf(msg), signal).finally(() => this.progress.delete(own));
    msg.payload = clip;
    this.showProgress();
    if (clip.longestPause <= LONGEST_PAUSE_SECONDS) return;
    this.host.status.showActivity(TEXTS.savedWithGap(), 'yellow');
    this.host.node.warn(`${clip.file} has no frame for ${clip.longestPause} s, since the recording has none.`);
  }

  private showProgress(): void {
    const { progress, host } = this;
    const share = [...progress].find((each) => each.share !== undefined)?.share;
    const state = share === undefined ? TEXTS.waiting() : `${Math.floor(share * 100)} %`;
    if (progress.size === 0) host.status.showActivity(TEXTS.saved());
    else host.status.showActivity(joined([state, progress.size > 1 ? `(${progress.size})` : undefined], ' '), 'blue');
  }
}

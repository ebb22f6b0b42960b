import { writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { asGeviError } from '../../src/common/errors';
import { inWords, worded } from '../../src/common/messages';
import { clockTime } from '../../src/common/moments';
import { readPayload } from '../../src/common/payload';
import { isList, isRecord } from '../../src/common/records';
import { createFile } from '../../src/files/new-file';
import { sendAll } from '../../src/site/send-all';
import type { Site } from '../../src/site/site';
import { fileNameOf } from '../../src/video/file-name';
import { dataUrlOf } from '../../src/video/image';
import { TEXTS as VIDEO_TEXTS } from '../../src/video/texts';
import { shifted } from '../../src/video/times';
import type { Video } from '../../src/video/video';
import { annotate, type Msg } from '../common/msgs';
import { deviceCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { outputFolder } from '../../host/folder';
import { setStatus } from '../common/status';
import { keepFiles } from './keeping';
import { readCancel, readRequest, settingsSchema, type Request, type Settings } from './request';
import { TEXTS } from './texts';
import { unusedIn } from './unused';
import { PictureWork, type ClipProgress } from './work';

/** Before and after the moment of a clip. */
const USUAL_SECONDS = 10;

/** Turns each msg into a picture or a clip per camera. */
export class PictureController {
  private readonly settings: Settings;
  private readonly site: Site;
  private readonly video: Video;
  private readonly folder: string | undefined;
  private readonly work: PictureWork;

  constructor(private readonly host: NodeHost) {
    const { camera, folder } = (this.settings = host.settings(settingsSchema));
    // Pictures do not come over the link, so its state is not shown.
    const server = host.useServer(() => undefined);
    this.site = server.site;
    this.video = server.getVideo();
    this.folder = folder && resolve(outputFolder(host.RED), folder);
    setStatus(host.RED, host.node);
    host.checkNames([deviceCheck(this.site, 'camera', camera)]);
    this.work = host.keep([this.settings, this.folder], host, (tell) => {
      const kept = keepFiles(host.node.id, this.folder, this.settings, tell);
      return new PictureWork(host.node, tell, kept);
    });
    if (this.work.clips.size > 0) this.work.showProgress();
    host.onInput((msg, send) => this.onInput(msg, send));
  }

  private async onInput(msg: Msg, send: (msg: Msg) => void): Promise<undefined> {
    const { inventory, traffic } = this.site;
    const payload = readPayload(msg.payload);
    const cancel = readCancel(payload);
    if (cancel) {
      for (const warning of cancel.warnings) this.host.warnOnce(warning);
      const meant = cancel.cameras.map((camera) => inventory.numberOf('camera', camera));
      await this.work.jobs.cancel(
        VIDEO_TEXTS.cancelled(),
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
      try {
        await this.work.jobs.run(work, { label: camera });
        if (this.host.isClosed) this.work.tell((host) => host.send(copy));
        else send(copy);
      } catch (error) {
        // After a deploy, only the node's successor reaches the catch nodes.
        if (!this.host.isClosed || this.work.isClosed) throw error;
        this.work.tell((host) => host.report(asGeviError(error), copy));
      }
    });
  }

  private async picture(msg: Msg, camera: number, request: Request, signal: AbortSignal): Promise<void> {
    const { at = request.start, before } = request;
    const picture = await this.video.picture({ camera, at, before }, signal, this.host.node.id);
    const { bytes, contentType, ...facts } = worded(picture);
    const filename = fileNameOf(camera, facts.cameraName, facts.timestamp, contentType === 'image/png' ? 'png' : 'jpg');
    const saved = this.folder && (await createFile(this.folder, filename, (path) => writeFile(path, bytes)));
    if (saved) await this.work.kept?.add(saved);
    msg.topic ||= facts.cameraName ?? String(camera);
    Object.assign(msg, { payload: bytes, contentType, filename, dataUrl: dataUrlOf({ bytes, contentType }) });
    annotate(msg, { ...facts, ...(saved && { file: saved.file, sha256: saved.sha256 }) });
    // An earlier picture node may have left one.
    if (!facts.warning && isRecord(msg.gevi)) delete msg.gevi.warning;
    if (facts.warning) this.work.tell(({ status }) => status.showActivity(TEXTS.substitute(), 'yellow'));
    else this.work.tell(({ status }) => status.showActivity(facts.cameraName ?? String(camera)));
  }

  private async clip(msg: Msg, camera: number, request: Request, signal: AbortSignal): Promise<void> {
    const { at = new Date(), before = USUAL_SECONDS, after = USUAL_SECONDS } = request;
    const zone = this.site.settings.rtspTimeZone;
    const start = request.start ?? shifted(at, -before, zone);
    const end = request.end ?? shifted(at, after, zone);
    const { work } = this;
    const own: ClipProgress = {
      label: TEXTS.clipLabel({ camera, start: clockTime(start, zone), end: clockTime(end, zone) }),
    };
    const onProgress = (share?: number): void => {
      own.share = share;
      work.showProgress();
    };
    work.clips.add(own);
    onProgress();
    const wanted = { camera, start, end, folder: this.folder ?? '', onProgress };
    const clip = await this.video.clip(wanted, this.host.causeOf(msg), signal).finally(() => work.clips.delete(own));
    own.isSaved = true;
    await work.kept?.add(clip);
    msg.payload = worded(clip);
    // An e-mail node takes these in the form that Nodemailer defines.
    const earlier = isList(msg.attachments) ? msg.attachments : [msg.attachments].filter(Boolean);
    msg.attachments = [...earlier, { filename: basename(clip.file), path: clip.file, contentType: 'video/mp4' }];
    work.showProgress();
    if (!clip.warning) return;
    const { atStart, inGaps, elsewhere } = clip.missing;
    const text = TEXTS.savedPartial({ seconds: Math.max(1, Math.round(atStart + inGaps + elsewhere)) });
    const warning = inWords(clip.warning.at(clip.file));
    if (work.isClosed) this.host.node.warn(warning);
    else
      work.tell(({ status, node }) => {
        status.showActivity(text, 'yellow');
        node.warn(warning);
      });
  }
}

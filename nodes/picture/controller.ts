import { writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { asGeviError, type GeviError } from '../../src/common/errors';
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
import { whenSettled } from '../../src/video/settling';
import { instantOf, shifted } from '../../src/video/times';
import type { Video } from '../../src/video/video';
import { annotate, type Msg } from '../common/msgs';
import { deviceCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { outputFolder } from '../../host/folder';
import { setStatus } from '../common/status';
import { alarmIn, type AlarmFacts } from './alarm';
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
    const alarm = alarmIn(payload);
    if (alarm) annotate(msg, { alarm: this.host.RED.util.cloneMessage({ payload }).payload });
    // An earlier picture node may have left one.
    if (isRecord(msg.gevi)) delete msg.gevi.error;
    const pass = (result: Msg): void =>
      this.host.isClosed ? this.work.tell((host) => host.send(result)) : send(result);
    let request: Request;
    try {
      request = readRequest(this.settings, payload, msg.gevi, traffic.dialect);
    } catch (error) {
      this.passOn(msg, asGeviError(error), pass);
      throw error;
    }
    for (const warning of unusedIn(this.settings, payload, request, inventory)) this.host.warnOnce(warning);
    await sendAll([...new Set(request.cameras)], async (reference) => {
      const copy = request.cameras.length > 1 ? this.host.RED.util.cloneMessage(msg) : msg;
      try {
        const camera = inventory.numberOf('camera', reference);
        const work = (signal: AbortSignal): Promise<void> =>
          this.settings.command === 'clip'
            ? this.clip(copy, camera, request, signal)
            : this.picture(copy, camera, request, alarm, signal);
        await this.work.jobs.run(work, { label: camera });
        pass(copy);
      } catch (error) {
        this.passOn(copy, asGeviError(error), pass);
        // After a deploy, only the node's successor reaches the catch nodes.
        if (!this.host.isClosed || this.work.isClosed) throw error;
        this.work.tell((host) => host.report(asGeviError(error), copy));
      }
    });
  }

  /** A copy, since the msg itself goes to the catch nodes. */
  private passOn(msg: Msg, { code, message }: GeviError, pass: (msg: Msg) => void): void {
    if (this.settings.passOn && code !== 'CANCELLED')
      pass(annotate(this.host.RED.util.cloneMessage(msg), { error: { code, message } }));
  }

  /** For a live picture and an alarm's. Any other moment is taken as it is given. */
  private async settled(
    camera: number,
    { start, at = start, before = 0 }: Request,
    alarm: AlarmFacts | undefined,
    signal: AbortSignal,
  ): ReturnType<typeof whenSettled> {
    if (before > 0 || (at !== undefined && !alarm)) return undefined;
    const { inventory, moves, settings } = this.site;
    const instant = at === undefined ? Date.now() : instantOf(at, this.video.timeZoneOf(camera));
    const isStart = alarm && (instant === alarm.startedAt || ['started', 'retriggered'].includes(alarm.change ?? ''));
    const isAimed = isStart && inventory.findNumber('camera', alarm.cameras[0] ?? NaN) === camera;
    const preset = isAimed ? (alarm.preset ?? undefined) : undefined;
    return whenSettled(moves, { camera, instant, settleMs: settings.settleTime, preset }, signal);
  }

  private async picture(
    msg: Msg,
    camera: number,
    request: Request,
    alarm: AlarmFacts | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const { at = request.start, before } = request;
    const settled = await this.settled(camera, request, alarm, signal);
    const wanted = { camera, at: at && (settled?.at ?? at), before, orLive: alarm?.change === 'escalated' };
    const picture = await this.video.picture(wanted, signal, this.host.node.id);
    if (settled?.warning) picture.warning = settled.warning.and(picture.warning);
    const { bytes, contentType, ...facts } = worded(picture);
    const filename = fileNameOf(camera, facts.cameraName, facts.timestamp, contentType === 'image/png' ? 'png' : 'jpg');
    const saved = this.folder && (await createFile(this.folder, filename, (path) => writeFile(path, bytes)));
    if (saved) await this.work.kept?.add(saved);
    msg.topic ||= facts.cameraName ?? String(camera);
    Object.assign(msg, { payload: bytes, contentType, filename, dataUrl: dataUrlOf({ bytes, contentType }) });
    annotate(msg, { ...facts, ...(saved && { file: saved.file, sha256: saved.sha256 }) });
    // An earlier picture node may have left one.
    if (!facts.warning && isRecord(msg.gevi)) delete msg.gevi.warning;
    const doubt = picture.warning?.is(VIDEO_TEXTS.sharedChannel) ? TEXTS.sharedChannel() : TEXTS.substitute();
    if (facts.warning) this.work.tell(({ status }) => status.showActivity(doubt, 'yellow'));
    else this.work.tell(({ status }) => status.showActivity(facts.cameraName ?? String(camera)));
  }

  private async clip(msg: Msg, camera: number, request: Request, signal: AbortSignal): Promise<void> {
    const { at = new Date(), before = USUAL_SECONDS, after = USUAL_SECONDS } = request;
    const zone = this.video.timeZoneOf(camera);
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
    const seconds = Math.max(1, Math.round(atStart + inGaps + elsewhere));
    const text = clip.partial ? TEXTS.savedPartial({ seconds }) : TEXTS.sharedChannel();
    const warning = inWords(clip.warning.at(clip.file));
    if (work.isClosed) this.host.node.warn(warning);
    else
      work.tell(({ status, node }) => {
        status.showActivity(text, 'yellow');
        node.warn(warning);
      });
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import type { Moment } from '../common/moments';
import type { CameraRows } from '../inventory/camera-rows';
import type { Simulator } from '../simulator/simulator';
import { testPicture } from '../simulator/test-picture';
import type { Site } from '../site/site';
import { channelClash, channelGuess, mediaChannelOf, warnAbout } from './channel';
import type { Image } from './image';
import type { VideoSettings } from './settings';
import { streamAddress, streamSourceOf, type StreamSource } from './stream-address';
import { TEXTS } from './texts';

export type VideoSite = Pick<Site, 'settings' | 'simulator' | 'traffic'> & { inventory: CameraRows };

/** Where one server's video can come from. */
export class Sources {
  readonly inventory: CameraRows;
  readonly simulator: Simulator | undefined;

  constructor(
    private readonly site: VideoSite,
    readonly settings: VideoSettings,
  ) {
    this.inventory = site.inventory;
    this.simulator = site.simulator;
  }

  get timeZone(): string | undefined {
    return this.site.settings.rtspTimeZone;
  }

  /** A simulated G-Core has no RTSP server, unless its settings name one. */
  get recorder(): StreamSource | undefined {
    const { simulator, settings } = this.site;
    return simulator && !settings.rtspHost ? undefined : streamSourceOf(settings);
  }

  /** The camera's own address, and then the server's. */
  snapshotsOf(camera: number): string[] {
    const templates = new Set([this.inventory.snapshots.get(camera), this.settings.snapshotUrl]);
    return [...templates].filter((template) => template !== undefined);
  }

  channelOf(camera: number): number {
    return mediaChannelOf(this.site, camera);
  }

  guessOf(camera: number): Message | undefined {
    return channelGuess(this.site, camera);
  }

  clashOf(camera: number): Message | undefined {
    return channelClash(this.site, camera);
  }

  warn(warning: Message): void {
    warnAbout(this.site, warning);
  }

  address(camera: number, start?: Moment, end?: Moment): string {
    const { recorder } = this;
    if (!recorder) throw new GeviError('NOT_SUPPORTED', TEXTS.noRecordings());
    return streamAddress(recorder, this.channelOf(camera), start, end);
  }

  async simulated(camera: number, instant: number, isLive: boolean): Promise<Image> {
    // Drawing takes some milliseconds, and other work gets its turn between pictures.
    await nextTurn();
    if (!this.simulator?.devices.camera.has(camera)) throw new GeviError('NO_PICTURE', TEXTS.notSimulated());
    const [name, pose] = [this.inventory.nameOf('camera', camera), this.simulator.ptzCameras.poseOf(camera)];
    const bytes = await testPicture({ camera, name, pose, time: new Date(instant), timeZone: this.timeZone, isLive });
    return { bytes, contentType: 'image/jpeg' };
  }
}

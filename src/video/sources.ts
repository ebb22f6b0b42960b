import { setImmediate as nextTurn } from 'node:timers/promises';
import { GeviError } from '../common/errors';
import type { Moment } from '../common/moments';
import type { Inventory } from '../inventory/inventory';
import type { Simulator } from '../simulator/simulator';
import { testPicture } from '../simulator/test-picture';
import type { Site } from '../site/site';
import type { Image } from './image';
import type { VideoSettings } from './settings';
import { streamAddress, streamSourceOf, type StreamSource } from './stream-address';
import { TEXTS } from './texts';

/** Where one server's video can come from. */
export class Sources {
  readonly inventory: Inventory;
  readonly simulator: Simulator | undefined;
  readonly recorder: StreamSource | undefined;
  readonly timeZone: string | undefined;

  constructor(
    site: Pick<Site, 'settings' | 'inventory' | 'simulator'>,
    readonly settings: VideoSettings,
  ) {
    this.inventory = site.inventory;
    this.simulator = site.simulator;
    this.timeZone = site.settings.rtspTimeZone;
    // A simulated G-Core has no RTSP server, unless its settings name one.
    this.recorder = site.simulator && !site.settings.rtspHost ? undefined : streamSourceOf(site.settings);
  }

  address(camera: number, start?: Moment, end?: Moment): string {
    if (!this.recorder) throw new GeviError('NOT_SUPPORTED', TEXTS.noRecordings());
    return streamAddress(this.recorder, this.inventory.channelOf(camera), start, end);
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

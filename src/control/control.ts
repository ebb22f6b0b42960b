import type { Site } from '../site/site';
import type { Alarm } from './alarms/alarm';
import { MonitorArbiter } from './alarms/monitor-arbiter';
import { MirrorCheck } from './mappings/mirror-check';
import { Ptz, type OwedStops } from './ptz/ptz';

/** What acts on one server over time. */
export class Control {
  readonly mirrorCheck: MirrorCheck;
  readonly ptz: Ptz;
  readonly arbiter: MonitorArbiter;
  readonly alarms = new Map<string, Alarm>();

  constructor(private readonly site: Site) {
    const { traffic, link, inventory, switchboard, routes, settings } = site;
    this.mirrorCheck = new MirrorCheck(traffic, link);
    this.ptz = new Ptz(traffic, link, inventory, settings.ptzFullSpeed);
    this.arbiter = new MonitorArbiter(switchboard, routes, link, (error) => traffic.emit('fault', error));
    inventory.on('listed', () => {
      for (const alarm of this.alarms.values()) alarm.namesChanged();
    });
  }

  /** Stops the cameras that are moving, closes the site, and returns the stops that could not be delivered. */
  async close(): Promise<OwedStops> {
    this.ptz.release();
    await this.site.close();
    this.arbiter.dispose();
    return this.ptz.dispose();
  }
}

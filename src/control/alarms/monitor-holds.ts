import { GeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { Inventory } from '../../inventory/inventory';
import type { Traffic } from '../../site/traffic';
import { EFFECT_TEXTS } from './effect-texts';
import type { Seating } from './seating';

/** More switches than this in one period are a fight with another client, which must not flood the server. */
const AT_ONCE = 5;
const PERIOD_MS = 5000;

/** Defends the monitors that alarms hold. */
export class MonitorHolds {
  /** By monitor: how often it was to be switched back in this period. */
  private readonly counts = new Map<number, number>();
  private readonly foughtOver = new Set<number>();

  constructor(
    private readonly traffic: Traffic,
    private readonly inventory: Inventory,
    private readonly seating: Pick<Seating, 'holderOf'>,
    private readonly switchBack: (monitor: number) => void,
  ) {}

  has(monitor: number): boolean {
    return this.seating.holderOf(monitor) !== undefined;
  }

  refusalOf(monitor: number): GeviError | undefined {
    const holder = this.seating.holderOf(monitor);
    return holder && new GeviError('MONITOR_HELD', EFFECT_TEXTS.monitorHeld(this.namesOf(monitor, holder)));
  }

  /** Another client has switched the monitor. */
  takeBack(monitor: number): void {
    const holder = this.seating.holderOf(monitor);
    if (!holder || this.traffic.link.state === 'closed') return;
    const count = (this.counts.get(monitor) ?? 0) + 1;
    this.counts.set(monitor, count);
    if (count === 1) setTimeout(() => this.endPeriod(monitor), PERIOD_MS).unref();
    if (count <= AT_ONCE) this.switchBack(monitor);
    else if (!this.foughtOver.has(monitor)) {
      this.foughtOver.add(monitor);
      this.traffic.emit('warning', EFFECT_TEXTS.monitorFoughtOver(this.namesOf(monitor, holder)));
    }
  }

  private namesOf(monitor: number, holder: { name: string }): { monitor: string; name: string } {
    return { monitor: this.inventory.mentionOf('monitor', monitor), name: quoted(holder.name) };
  }

  private endPeriod(monitor: number): void {
    const isDue = (this.counts.get(monitor) ?? 0) > AT_ONCE;
    this.counts.delete(monitor);
    if (isDue) this.takeBack(monitor);
    if (!this.counts.has(monitor)) this.foughtOver.delete(monitor);
  }
}

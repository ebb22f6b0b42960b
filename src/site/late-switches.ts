import type { RouteChange } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import { BoundedMap } from '../common/collections';
import { LIMITS } from '../common/limits';
import { LATE_ECHO_MS } from './echoes';
import type { Sending } from './sending';
import type { Traffic } from './traffic';

const pictureOf = (change: RouteChange): number | string => ('camera' in change ? change.camera : change.command);

/** Knows the switches that were under way at a takeover. Their answers say nothing of the server that is in charge now. */
export class LateSwitches {
  private readonly receivers = new WeakMap<ActionLine, string[]>();
  private readonly late = new BoundedMap<number, { picture: number | string; until: number }>(LIMITS.waitingCommands);
  private takeoverAt = -Infinity;

  constructor(private readonly traffic: Traffic) {
    const { link } = traffic;
    link.on('takeover', () => (this.takeoverAt = performance.now()));
    link.on('handed', (address, command) =>
      this.receivers.set(command, [...(this.receivers.get(command) ?? []), address]),
    );
    traffic.on('taken', (sending) => this.onTaken(sending));
  }

  /** Also for its echo, and a viewer's report of it. */
  includes(change: RouteChange): boolean {
    const late = this.late.get(change.monitor);
    if (!late) return false;
    if (late.picture === pictureOf(change) && performance.now() < late.until) return true;
    this.late.delete(change.monitor);
    return false;
  }

  private onTaken({ footprint: { change }, command, sentAt }: Sending): void {
    if (!change) return;
    const { servers, active = 'primary' } = this.traffic.link;
    // A gateway does not say which server has had it.
    const isCurrent = sentAt >= this.takeoverAt || (servers && this.receivers.get(command)?.includes(servers[active]));
    if (isCurrent) this.late.delete(change.monitor);
    else this.late.set(change.monitor, { picture: pictureOf(change), until: performance.now() + LATE_ECHO_MS });
  }
}

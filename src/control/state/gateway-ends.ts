import { BoundedMap } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import type { Cause, Traffic } from '../../site/traffic';
import { owedFormOf, type OwedCommand } from './orders';
import { TEXTS } from './texts';

/** The ends that a gateway owes to the servers of its pair, shown like those of a pair of one's own. */
export class GatewayEnds {
  /** By text, since the gateway does not know the nodes. */
  private readonly givers = new BoundedMap<string, Cause['node']>(LIMITS.waitingCommands);
  private refusers = new Set<string>();

  constructor(
    private readonly traffic: Traffic,
    changed: () => void,
  ) {
    const { link } = traffic;
    if (!link.owedBehind) return;
    traffic.on('queued', ({ prepared, cause }) => link.active && this.givers.set(prepared.text, cause.node));
    link.on('owedBehind', () => {
      this.warnOfRefusals();
      changed();
    });
  }

  owed(): OwedCommand[] {
    return (this.traffic.link.owedBehind ?? []).map(({ command: text, address, since }) =>
      owedFormOf({ text, since: Date.parse(since), node: this.givers.get(text) }, address),
    );
  }

  private warnOfRefusals(): void {
    const before = this.refusers;
    this.refusers = new Set();
    for (const { address, command, refused } of this.traffic.link.owedBehind ?? []) {
      if (!refused || this.refusers.has(address)) continue;
      this.refusers.add(address);
      if (!before.has(address)) this.traffic.emit('warning', TEXTS.endNotTaken({ address, command }));
    }
  }
}

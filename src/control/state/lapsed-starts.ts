import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { BEHIND_MS, type CommandQueue } from '../../site/queue/command-queue';
import type { Entry, OrderQueue } from './order-queue';
import { hasYetToGo } from './order-rules';

/** Starts that are no longer wanted, and may still go out. Often it shows only later that the server is behind. */
export class LapsedStarts {
  /** With why each has lapsed. */
  private readonly byRank = new Map<number | undefined, Map<Entry, Message>>();

  constructor(
    private readonly orders: OrderQueue,
    private readonly commands: Pick<CommandQueue, 'isBehind'>,
  ) {}

  add(start: Entry, reason: Message): void {
    getOrCreate(this.byRank, start.cause.rank, () => new Map<Entry, Message>()).set(start, reason);
  }

  /** One that has waited long on a server that is behind. */
  takeOutdated(): [start: Entry, reason: Message] | undefined {
    for (const [rank, starts] of this.byRank) {
      for (const [start, reason] of starts) {
        const isWaiting = this.orders.all.has(start) && hasYetToGo(start);
        if (isWaiting && (performance.now() - start.givenAt < BEHIND_MS || !this.commands.isBehind(rank))) break;
        starts.delete(start);
        if (isWaiting) return [start, reason];
      }
      if (starts.size === 0) this.byRank.delete(rank);
    }
    return undefined;
  }
}

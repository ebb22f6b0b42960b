import { Ring } from '../../src/common/collections';
import { LIMITS } from '../../src/common/limits';
import type { Heard } from '../../src/site/traffic';

/** What a node hears before its setup has been read, which through a gateway takes a moment. */
export class EarlyActions {
  private waiting: Ring<Heard> | undefined = new Ring(LIMITS.backlog);

  /** Whether the action has to wait. */
  holds(heard: Heard): boolean {
    this.waiting?.add(heard);
    return this.waiting !== undefined;
  }

  release(hear: (heard: Heard) => void): void {
    const waiting = this.waiting?.list() ?? [];
    this.waiting = undefined;
    for (const heard of waiting) hear(heard);
  }
}

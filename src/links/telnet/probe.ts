import type { Delivery } from '../base-link';

interface Pending {
  beat: Delivery;
  waiters: ((isAnswered: boolean) => void)[];
  timer: NodeJS.Timeout | undefined;
}

/** A beat whose answer decides whether the link is up. */
export class Probe {
  private pending: Pending | undefined;

  constructor(
    private readonly deadlineMs: number,
    private readonly overdue: () => void,
  ) {}

  /** `needsDeadline` is false where the reply tracker has one for the beat. */
  start(beat: Delivery, needsDeadline: boolean): Promise<boolean> {
    const pending = (this.pending ??= { beat, waiters: [], timer: undefined });
    if (needsDeadline) pending.timer ??= setTimeout(this.overdue, this.deadlineMs);
    return new Promise((resolve) => pending.waiters.push(resolve));
  }

  /** Returns the beat, if one was waiting. */
  end(isAnswered: boolean): Delivery | undefined {
    const { pending } = this;
    if (!pending) return undefined;
    this.pending = undefined;
    clearTimeout(pending.timer);
    for (const resolve of pending.waiters) resolve(isAnswered);
    return pending.beat;
  }
}

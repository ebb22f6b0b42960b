import type { Mirror } from './mirror';
import type { Outbox } from './outbox';
import type { Session } from './session';

/** Follows, for one connection, whether the broker holds the true states. */
export class TruthCheck {
  private verdict: boolean | undefined;
  private isChecking = false;
  private isStopped = false;

  constructor(
    private readonly session: Session,
    private readonly outbox: Outbox,
    private readonly mirror: Mirror,
    private readonly onVerdict: (isTrue: boolean) => void,
  ) {
    this.onRefusals();
  }

  /** A state that is refused once or twice is only late. One that is stuck makes the states untrue, until all are taken. */
  onRefusals(): void {
    const { hasState, hasStuckState } = this.outbox.refusals;
    if (hasStuckState) this.decide(false);
    else if (!hasState && !this.verdict && !this.isChecking) void this.check();
  }

  stop(): void {
    this.isStopped = true;
  }

  private get mayGoOn(): boolean {
    return !this.isStopped && !this.session.failure && !this.outbox.refusals.hasState;
  }

  private async check(): Promise<void> {
    const { outbox, mirror, session } = this;
    this.isChecking = true;
    do {
      await outbox.flushed();
      if (!this.mayGoOn) continue;
      await mirror.sweep(session);
      mirror.noteUnremoved();
      await outbox.flushed();
    } while (this.mayGoOn && !mirror.isSwept);
    this.isChecking = false;
    if (this.mayGoOn) this.decide(true);
  }

  private decide(isTrue: boolean): void {
    if (this.isStopped || this.verdict === isTrue) return;
    this.verdict = isTrue;
    // Not from within the outbox, which has called us.
    queueMicrotask(() => this.isStopped || this.onVerdict(isTrue));
  }
}

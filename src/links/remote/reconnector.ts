import type { Message } from '../../common/messages';
import { Backoff } from '../backoff';
import { REASONS } from '../texts';

const CONNECT_TIMEOUT_MS = 8000;

export interface Attempt {
  /** False once this attempt has been given up. */
  readonly isCurrent: boolean;
  succeeded(): void;
  failed(reason: Message): void;
  onEnd(cleanUp: () => void): void;
}

/** Keeps something connected: one attempt at a time, each with a time limit, and a growing pause between them. */
export class Reconnector {
  private readonly backoff = new Backoff();
  private cleanUps: (() => void)[] | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    /** For the message when an attempt times out. */
    private readonly peer: string,
    private readonly connect: (attempt: Attempt) => void,
    private readonly lost: (reason: Message) => void,
  ) {}

  start(): void {
    const cleanUps: (() => void)[] = (this.cleanUps = []);
    const isCurrent = (): boolean => this.cleanUps === cleanUps;
    this.timer = setTimeout(() => this.renew(REASONS.noAnswer({ address: this.peer })), CONNECT_TIMEOUT_MS);
    this.connect({
      get isCurrent() {
        return isCurrent();
      },
      succeeded: () => {
        if (!isCurrent()) return;
        clearTimeout(this.timer);
        this.backoff.reset();
      },
      failed: (reason) => {
        if (isCurrent()) this.renew(reason);
      },
      onEnd: (cleanUp) => cleanUps.push(cleanUp),
    });
  }

  /** Does nothing between attempts. */
  renew(reason: Message): void {
    if (!this.cleanUps) return;
    this.stop();
    this.timer = setTimeout(() => this.start(), this.backoff.next());
    this.lost(reason);
  }

  stop(): void {
    const { cleanUps = [] } = this;
    this.cleanUps = undefined;
    clearTimeout(this.timer);
    for (const cleanUp of cleanUps) cleanUp();
  }
}

const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 5000;

/** Delays between attempts to connect. The jitter keeps many clients from returning at the same moment. */
export class Backoff {
  private ceiling = FIRST_DELAY_MS;

  next(): number {
    const delay = this.ceiling * (0.5 + Math.random() / 2);
    this.ceiling = Math.min(this.ceiling * 2, LONGEST_DELAY_MS);
    return delay;
  }

  reset(): void {
    this.ceiling = FIRST_DELAY_MS;
  }
}

/** Copies keep step if their lags differ by no more than this, or if they come in one rush. */
const STEP_MS = 1000;
const RUSH_MS = 100;
/** Two may be chance: a door that opens and closes as it did before. */
const STEPS_NEEDED = 3;

/** Watches whether the spare repeats the other server at a steady distance, or is catching up with it. */
export class Lag {
  private last = { ms: 0, at: -Infinity, steps: 0 };

  /** Whether an action that comes now shows a lag, if it is the copy of one that is `ms` older. */
  explains(ms: number): boolean {
    return this.stepsWith(ms) >= STEPS_NEEDED;
  }

  note(ms: number): void {
    this.last = { ms, at: performance.now(), steps: this.stepsWith(ms) };
  }

  reset(): void {
    this.last.steps = 0;
  }

  private stepsWith(ms: number): number {
    const { last } = this;
    return Math.abs(ms - last.ms) <= STEP_MS || performance.now() - last.at <= RUSH_MS ? last.steps + 1 : 1;
  }
}

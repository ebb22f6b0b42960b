import { isDeepStrictEqual } from 'node:util';
import type { DeviceState } from '../../src/site/state-table';

/** Holds back a device's return to rest until it has lasted. Any other change passes at once. */
export class Debounce {
  /** A deploy may change it. What is waiting keeps its time. */
  ms = 0;
  /** What was last passed on, for the devices that are not at rest. */
  private readonly active = new Map<number, DeviceState>();
  private readonly waiting = new Map<number, NodeJS.Timeout>();

  constructor(private readonly isAtRest: (state: DeviceState) => boolean) {}

  put(state: DeviceState, pass: () => void): void {
    const { number } = state;
    const before = this.waiting.has(number) ? this.active.get(number) : undefined;
    this.cancel(number);
    if (this.ms > 0 && this.isAtRest(state)) {
      const settle = (): void => {
        this.drop(number);
        pass();
      };
      this.waiting.set(number, setTimeout(settle, this.ms));
      return;
    }
    if (before?.value === state.value && isDeepStrictEqual(before.pair, state.pair)) return;
    if (this.isAtRest(state)) this.active.delete(number);
    else this.active.set(number, state);
    pass();
  }

  /** The device as the flow knows it, which is not at all if its first state is still waiting. */
  passed(state: DeviceState): DeviceState | undefined {
    if (!this.waiting.has(state.number)) return state;
    const before = this.active.get(state.number);
    return before && { ...before, stale: state.stale };
  }

  drop(number: number): void {
    this.cancel(number);
    this.active.delete(number);
  }

  close(): void {
    for (const timer of this.waiting.values()) clearTimeout(timer);
  }

  private cancel(number: number): void {
    clearTimeout(this.waiting.get(number));
    this.waiting.delete(number);
  }
}

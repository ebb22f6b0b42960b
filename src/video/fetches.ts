import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError } from '../common/errors';
import { Slots, withDeadline, type Job } from '../common/jobs';
import type { BusyDevices, Errand } from './busy';
import { TEXTS } from './texts';

/** A fetch that hangs gives up its turn, so that dead cameras do not hold the others back. */
const AT_ONCE = { working: 4, hanging: 16 };
const TURN_MS = 2000;

/** Runs the fetches of one kind of source: a few at once, each within the deadline, and again if the device is busy. */
export class Fetches {
  private readonly turns = new Slots(AT_ONCE.working);
  private readonly slots = new Slots(AT_ONCE.working + AT_ONCE.hanging);

  constructor(
    private readonly devices: BusyDevices,
    private readonly deadlineMs: number,
    /** What a stream may take beyond the deadline, for its key frame. One that is silent ends itself. */
    private readonly keyFrameMs = 0,
  ) {}

  run<T>(peer: string, signal: AbortSignal, fetch: Job<T>, errand: Errand = 'present'): Promise<T> {
    return this.devices.run(peer, errand, this.deadlineMs, signal, () => this.inTurn(fetch, signal));
  }

  private inTurn<T>(fetch: Job<T>, signal: AbortSignal): Promise<T> {
    const ms = this.deadlineMs + this.keyFrameMs;
    const advice = this.keyFrameMs > 0 ? TEXTS.checkKeyFrames() : undefined;
    const late = new GeviError('NO_REPLY', TEXTS.pictureTimedOut({ ms }).and(advice));
    return this.slots.run(signal, async () => {
      const [fetching] = await this.turns.run(signal, async () => {
        const started = withDeadline(ms, late, signal, fetch);
        await Promise.race([started, sleep(TURN_MS, undefined, { ref: false })]);
        return [started] as const;
      });
      return fetching;
    });
  }
}

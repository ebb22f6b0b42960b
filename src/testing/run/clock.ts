import vm from 'node:vm';
import { install } from '@sinonjs/fake-timers';
import { FileTurns } from './file-turns';
import { wrap } from './patching';

/** Turns of the event loop in one simulated moment. A start with 10,000 alarms takes far fewer. */
const MOST_TURNS = 500_000;
/** In one wait. */
const MOST_TIMERS = 3_000_000;
const SIGN_OF_LIFE_MS = 200;
/** Operations that `FileTurns` does not see, such as those of a stream. */
const FILE_REQUEST = /^(FSReq|CloseReq|FileHandleCloseReq)/;

const realSetTimeout = setTimeout;
export const realNow = performance.now.bind(performance);
const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
const shortWhile = (): Promise<void> => new Promise((resolve) => realSetTimeout(resolve, 1));

/** The flows keep busy while no time passes, or have more timers than can be simulated. */
export class Restless extends Error {
  constructor(readonly timers?: number) {
    super('restless');
  }
}

interface ClockWatcher {
  /** Called every so often in real time, for as long as the event loop turns. */
  alive(): void;
  /** The clock has moved on. */
  moved(): void;
  /** Whether to give up on coming to rest. */
  isFlooded(): boolean;
  timerFailed(error: unknown): void;
}

/** Replaces the time of this process. It moves from timer to timer, and only once all else is done. */
export class VirtualClock {
  private readonly clock = install({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance', 'hrtime', 'Intl'],
    shouldClearNativeTimers: true,
  });
  private readonly files = new FileTurns();
  private turns = 0;
  private lastSignOfLife = -Infinity;

  constructor(private readonly watcher: ClockWatcher) {
    // Each function node has an Intl of its own, which reads the real time.
    wrap(vm, 'createContext', (_, proceed) => Object.assign(proceed() as vm.Context, { Intl }));
  }

  /** As the end of a process does. */
  dropTimers(): void {
    for (let timer; (timer = this.clock.timerHeap?.peek());) {
      this.clock[timer.interval === undefined ? 'clearTimeout' : 'clearInterval'](timer.id);
    }
  }

  set(time: number): void {
    this.clock.setSystemTime(time);
  }

  /** With 0, does what is due now. */
  async pass(ms: number): Promise<void> {
    const end = this.clock.now + ms;
    this.moved();
    await this.rest();
    for (let timers = 0; (this.clock.timerHeap?.peek()?.callAt ?? Infinity) <= end; timers++) {
      if (timers === MOST_TIMERS) throw new Restless(MOST_TIMERS);
      this.fireNext();
      await this.rest();
    }
    this.clock.tick(end - this.clock.now);
  }

  /** Goes from timer to timer until `find` gives something, or a limit is reached. */
  async search<T>(find: () => T | undefined, ms: number, timers: number): Promise<T | undefined> {
    const end = this.clock.now + ms;
    for (let fired = 0; fired < timers && (this.clock.timerHeap?.peek()?.callAt ?? Infinity) <= end; fired++) {
      this.fireNext();
      await this.rest();
      const found = find();
      if (found) return found;
    }
    return undefined;
  }

  /** Lets time pass only if `work` needs that to end. */
  async during<T>(work: Promise<T>): Promise<T> {
    const state = { isOver: false };
    const end = (): boolean => (state.isOver = true);
    work.then(end, end);
    this.moved();
    await this.rest();
    while (!state.isOver) {
      if (this.clock.countTimers() > 0) this.fireNext();
      else await shortWhile();
      await this.rest();
    }
    return work;
  }

  private fireNext(): void {
    if (this.clock.timerHeap?.peek()?.callAt !== this.clock.now) this.moved();
    try {
      this.clock.next();
    } catch (error) {
      this.watcher.timerFailed(error);
    }
  }

  private moved(): void {
    this.turns = 0;
    this.watcher.moved();
  }

  private async rest(): Promise<void> {
    for (;;) {
      await nextTurn();
      if (++this.turns > MOST_TURNS || this.watcher.isFlooded()) throw new Restless();
      if (realNow() - this.lastSignOfLife > SIGN_OF_LIFE_MS) {
        this.lastSignOfLife = realNow();
        this.watcher.alive();
      }
      const active = process.getActiveResourcesInfo();
      if (active.includes('Immediate')) continue;
      const busy = active.some((kind) => FILE_REQUEST.test(kind)) ? shortWhile() : this.files.next();
      if (!busy) return;
      await busy;
    }
  }
}

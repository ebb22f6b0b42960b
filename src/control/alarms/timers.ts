/** What `setTimeout` can wait for. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;
/** Whatever is less late than this counts as happening now, so that times do not jitter. */
const ON_TIME_MS = 100;

export interface Timer {
  readonly fire: (at: number) => void;
  at: number;
  /** Of two that are due together, the one set first goes first. */
  serial: number;
  /** Its place in the heap, or -1. */
  index: number;
}

export const newTimer = (fire: Timer['fire']): Timer => ({ fire, at: Infinity, serial: 0, index: -1 });

const isBefore = (a: Timer, b: Timer): boolean => a.at < b.at || (a.at === b.at && a.serial < b.serial);

/** The clock of one site's alarms and areas, and all their timers: a binary heap behind one `setTimeout`. */
export class Timers {
  /** Added to the ticks. It is saved, so the clock goes on through a restart and deadlines need no converting. */
  offset = 0;
  private readonly heap: Timer[] = [];
  private serial = 0;
  private breakAt = -Infinity;
  private holds = 0;
  private isRunning = false;
  private waking: { at: number; timeout: NodeJS.Timeout } | undefined;

  constructor(
    private readonly onError: (error: unknown) => void,
    private readonly tick = (): number => performance.now(),
  ) {}

  now(): number {
    return this.timeOf(this.tick());
  }

  /** The clock's reading at that tick. */
  timeOf(tick: number): number {
    return Math.round(tick) + this.offset;
  }

  /** By the wall clock, when what was due or heard at that reading has happened. */
  wallTimeOf(at: number): number {
    const late = this.now() - Math.max(at, this.breakAt);
    return Date.now() - (late < ON_TIME_MS ? 0 : late);
  }

  /** The rules may change now. What the new ones make overdue has not happened earlier than this. */
  noteBreak(): void {
    this.breakAt = this.now();
  }

  /** Goes on from a record that was saved `msAgo`, when the clock read `reading`. */
  resumeFrom(reading: number, msAgo: number): void {
    this.offset = Math.round(reading + Math.max(0, msAgo) - this.tick());
    this.noteBreak();
  }

  /** `Infinity` clears it. */
  set(timer: Timer, at: number): void {
    if (at === timer.at) return;
    const { heap } = this;
    timer.at = at;
    timer.serial = ++this.serial;
    if (timer.index < 0) timer.index = heap.push(timer) - 1;
    if (at === Infinity) {
      const last = heap.pop() ?? timer;
      if (last !== timer) this.sift(last, timer.index);
      timer.index = -1;
    } else this.sift(timer, timer.index);
    this.wake();
  }

  /** Fires all that is due by then, in order. */
  runUntil(at: number): void {
    if (this.isRunning) return;
    this.isRunning = true;
    for (let [timer] = this.heap; timer && timer.at <= at; [timer] = this.heap) {
      const due = timer.at;
      this.set(timer, Infinity);
      try {
        timer.fire(due);
      } catch (error) {
        this.onError(error);
      }
    }
    this.isRunning = false;
    this.wake();
  }

  /** Before an event, which an action of that `tick` may have brought. Returns the event's time. */
  catchUp(tick?: number): number {
    const at = Math.min(this.timeOf(tick ?? Infinity), this.now());
    if (tick !== undefined || this.holds === 0) this.runUntil(at);
    return at;
  }

  /** No timer fires by itself until the returned function is called: what happened before its time must be read first. */
  hold(): () => void {
    let isHeld = true;
    this.holds++;
    this.wake();
    return () => {
      if (isHeld) this.holds--;
      isHeld = false;
      this.wake();
    };
  }

  close(): void {
    this.hold();
  }

  private wake(): void {
    if (this.isRunning) return;
    const at = this.holds > 0 ? undefined : this.heap[0]?.at;
    // One that wakes too early costs less than to set it anew for each change.
    if (at !== undefined && this.waking && this.waking.at <= at) return;
    clearTimeout(this.waking?.timeout);
    this.waking = undefined;
    if (at === undefined) return;
    const run = (): void => {
      this.waking = undefined;
      this.runUntil(this.now());
    };
    this.waking = { at, timeout: setTimeout(run, Math.min(Math.max(0, at - this.now()), LONGEST_WAIT_MS)) };
  }

  /** Puts the timer into the gap at `index`, and moves it up or down to its place. */
  private sift(timer: Timer, index: number): void {
    const { heap } = this;
    for (;;) {
      let other = index > 0 ? heap[(index - 1) >> 1] : undefined;
      if (!other || !isBefore(timer, other)) {
        const left = heap[2 * index + 1];
        const right = heap[2 * index + 2];
        other = left && right && isBefore(right, left) ? right : left;
        if (!other || !isBefore(other, timer)) break;
      }
      const gap = other.index;
      heap[index] = other;
      other.index = index;
      heap[gap] = timer;
      index = gap;
    }
    heap[index] = timer;
    timer.index = index;
  }
}

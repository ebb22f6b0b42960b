import { valueKey } from '../../actions/compare';
import type { ActionLine } from '../../actions/types';
import { BoundedMap, getOrCreate, Queue } from '../../common/collections';
import type { Delay, Role } from '../link';
import { otherThan } from './member';

const WINDOW_MS = 2000;
/** Longer than a gateway keeps actions for a replay. */
const REPLAY_MS = 6 * 60_000;
/** A mirror that lags must not make our own command look like someone else's. */
const OWN_WINDOW_MS = 15_000;
/** How far a spare that is known to repeat the other server may fall behind. */
const LAG_MS = 5 * 60_000;
const CAPACITY = 100_000;
const TICK_MS = 250;

interface Entry {
  key: string;
  from: Role;
  serial: number;
  /** It repeats a command of ours. */
  isOurs: boolean;
  isFromSpare: boolean;
  /** When it happened. */
  at: number;
  forgetAt: number;
  /** How much later its copy may come from a spare that is not known to repeat. */
  windowMs: number;
  isWaiting: boolean;
}

const keyOf = ({ name, args }: ActionLine): string => `${name.toLowerCase()}(${args.map(valueKey).join('\0')}`;

/** Pairs each action with at most one copy from the other server, so true repeats from one server all count. */
export class Duplicates {
  /** By server and action. */
  private readonly waiting = new Map<string, Queue<Entry>>();
  private all = new Queue<Entry>();
  /** By server: whether its last settled action came from the other one too. */
  private readonly isMirrored: Partial<Record<Role, boolean>> = {};
  /** By `performance.now()`: when each of our commands was last given. */
  private readonly commands = new BoundedMap<string, number>(CAPACITY / 10);
  private ticker: NodeJS.Timeout | undefined;
  private lastTick = { real: 0, counted: 0 };
  private serial = 0;
  /** The last entry that both have reported, while the spare is known to repeat. */
  private repeatedUpTo: number | undefined;

  /** `goToBoth`: each server echoes our commands, which shows nothing about a mirror. */
  constructor(private readonly goToBoth = false) {}

  noteCommand(command: ActionLine): void {
    this.commands.set(keyOf(command), performance.now());
  }

  isCopy(line: ActionLine, from: Role, delay: Delay | undefined, isFromSpare = false): boolean {
    this.startClock();
    const action = keyOf(line);
    const { now } = this;
    const at = delay ? performance.now() - delay.ageMs : now;
    const original = this.originalOf(`${otherThan(from)} ${action}`, at, isFromSpare);
    if (original) {
      this.isMirrored[original.from] = true;
      if (!original.isOurs || !this.goToBoth) this.repeatedUpTo = Math.max(this.repeatedUpTo ?? 0, original.serial);
      this.forget(original);
      return true;
    }
    const key = `${from} ${action}`;
    const isOurs = performance.now() - (this.commands.get(action) ?? -Infinity) < OWN_WINDOW_MS;
    const windowMs = isOurs && !isFromSpare ? OWN_WINDOW_MS : WINDOW_MS;
    const forgetAt = now + (delay ? REPLAY_MS : windowMs);
    const entry = { key, from, serial: ++this.serial, isOurs, isFromSpare, at, windowMs, forgetAt, isWaiting: true };
    getOrCreate(this.waiting, key, () => new Queue<Entry>()).push(entry);
    this.all.push(entry);
    this.prune();
    return false;
  }

  /** The new spare may not repeat. */
  noteTakeover(): void {
    this.repeatedUpTo = undefined;
  }

  /** That server has failed. If the other has not been repeating it, whatever the other says from now on is new. */
  noteFailure(of: Role): void {
    // The echoes of our commands wait long for a copy, and hold the others back.
    for (const entries of this.waiting.values())
      if (
        entries.first?.from === of &&
        entries.first.at < this.now - WINDOW_MS &&
        entries.first.forgetAt < this.now + OWN_WINDOW_MS
      )
        this.isMirrored[of] = false;
    if (this.isMirrored[of] === false) this.clear();
  }

  clear(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
    this.waiting.clear();
    this.all = new Queue();
  }

  /** It leaves out stalls of this process, during which a copy waits unread in its socket. */
  private get now(): number {
    return this.lastTick.counted + Math.min(performance.now() - this.lastTick.real, 2 * TICK_MS);
  }

  private startClock(): void {
    if (this.ticker) return;
    this.lastTick = { real: performance.now(), counted: 0 };
    this.ticker = setInterval(() => {
      this.lastTick = { real: performance.now(), counted: this.now };
      this.prune();
      if (this.all.size === 0) this.clear();
    }, TICK_MS).unref();
  }

  private originalOf(key: string, at: number, isFromSpare: boolean): Entry | undefined {
    const entries = this.waiting.get(key);
    // Each server reports in order, so older entries will get no copy any more.
    while (entries?.first && entries.first.at < at - (isFromSpare ? this.windowOf(entries.first) : WINDOW_MS))
      this.forget(entries.first);
    return entries?.first && entries.first.at <= at + WINDOW_MS ? entries.first : undefined;
  }

  /** A spare that repeats does so in order, however late. */
  private windowOf({ serial, windowMs }: Entry): number {
    return serial > (this.repeatedUpTo ?? Infinity) ? LAG_MS : windowMs;
  }

  private prune(): void {
    const { now, all } = this;
    for (let oldest = all.first; oldest; oldest = all.first) {
      const isAwaited = oldest.isWaiting && !oldest.isFromSpare && this.windowOf(oldest) === LAG_MS;
      const forgetAt = isAwaited ? Math.max(oldest.forgetAt, oldest.at + LAG_MS) : oldest.forgetAt;
      if (oldest.isWaiting && forgetAt >= now && all.size <= CAPACITY) return;
      if (isAwaited) this.repeatedUpTo = undefined;
      if (oldest.isWaiting) this.isMirrored[oldest.from] = false;
      this.forget(oldest);
      all.take();
    }
  }

  private forget(entry: Entry): void {
    if (!entry.isWaiting) return;
    entry.isWaiting = false;
    const entries = this.waiting.get(entry.key);
    entries?.remove(entry);
    if (entries?.size === 0) this.waiting.delete(entry.key);
  }
}

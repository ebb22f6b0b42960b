import { valueKey } from '../../actions/compare';
import type { ActionLine } from '../../actions/types';
import { BoundedMap, getOrCreate, Queue } from '../../common/collections';
import type { Delay, Role } from '../link';
import { Lag } from './lag';
import { otherThan } from './member';

const WINDOW_MS = 2000;
/** A server that is not known to repeat has this long for the copy of an action that is no longer true. */
const PROMPT_MS = 500;
/** Longer than a gateway keeps actions for a replay. */
const REPLAY_MS = 6 * 60_000;
/** A mirror that lags must not make our own command look like someone else's. */
const OWN_WINDOW_MS = 15_000;
/** The greatest lag that can be seen in a spare that is known to repeat the other server. */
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

/** The last action that counted, of those with the same first argument. That is mostly their device. */
interface Latest {
  action: string;
  from: Role;
  serial: number;
}

const keyOf = ({ name, args }: ActionLine): string => `${name.toLowerCase()}(${args.map(valueKey).join('\0')}`;

/**
 * Pairs each action with at most one copy from the other server, so true repeats from one server all count. In doubt an
 * action counts, since to lose one is worse than to hear one twice.
 */
export class Duplicates {
  /** By server and action. */
  private readonly waiting = new Map<string, Queue<Entry>>();
  private all = new Queue<Entry>();
  /** By server: whether its last settled action came from the other one too. */
  private readonly isMirrored: Partial<Record<Role, boolean>> = {};
  /** By `performance.now()`: when each of our commands was last given. */
  private readonly commands = new BoundedMap<string, number>(CAPACITY / 10);
  private readonly latest = new BoundedMap<string, Latest>(CAPACITY / 10);
  /** By server: the last entry from before its link last broke or came back. */
  private readonly missedUpTo: Record<Role, number> = { primary: 0, standby: 0 };
  private readonly lag = new Lag();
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
    const device = valueKey(line.args[0] ?? null);
    const original = this.originalOf(action, from, at, isFromSpare, delay?.replayed === true);
    if (original) {
      const isCopy = this.isCopyOf(original, action, at, this.latest.get(device));
      this.forget(original);
      if (!original.isOurs || !this.goToBoth) this.noteMatch(original, at, isCopy);
      if (isCopy) {
        this.isMirrored[original.from] = true;
        return true;
      }
    } else if (isFromSpare) this.lag.reset();
    const key = `${from} ${action}`;
    const isOurs = performance.now() - (this.commands.get(action) ?? -Infinity) < OWN_WINDOW_MS;
    const windowMs = isOurs && !isFromSpare ? OWN_WINDOW_MS : WINDOW_MS;
    const forgetAt = now + (delay ? REPLAY_MS : windowMs);
    const entry = { key, from, serial: ++this.serial, isOurs, isFromSpare, at, windowMs, forgetAt, isWaiting: true };
    getOrCreate(this.waiting, key, () => new Queue<Entry>()).push(entry);
    this.all.push(entry);
    this.latest.set(device, { action, from, serial: entry.serial });
    this.prune();
    return false;
  }

  /** The new spare may not repeat. */
  noteTakeover(): void {
    this.repeatedUpTo = undefined;
    this.lag.reset();
  }

  /** That server's link has broken or is back. What it has missed can only come as a gateway's replay. */
  noteBreak(of: Role): void {
    this.missedUpTo[of] = this.serial;
    this.isMirrored[otherThan(of)] = undefined;
    this.noteTakeover();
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
    else this.isMirrored[of] = undefined;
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

  /** The entry that the action may be a copy of. */
  private originalOf(
    action: string,
    from: Role,
    at: number,
    isFromSpare: boolean,
    isReplayed: boolean,
  ): Entry | undefined {
    const entries = this.waiting.get(`${otherThan(from)} ${action}`);
    const isOver = (entry: Entry): boolean =>
      (!isReplayed && entry.serial <= this.missedUpTo[from]) ||
      entry.at < at - (isFromSpare ? this.windowOf(entry) : WINDOW_MS);
    // Each server reports in order, so older entries will get no copy any more.
    while (entries?.first && isOver(entries.first)) this.forget(entries.first);
    const fits = (entry: Entry): boolean => at - entry.at <= entry.windowMs || this.lag.explains(at - entry.at);
    const original = entries?.find(fits) ?? entries?.first;
    if (!original || original.at > at + WINDOW_MS) return undefined;
    while (entries?.first && entries.first !== original) this.forget(entries.first);
    return original;
  }

  private isCopyOf(original: Entry, action: string, at: number, latest: Latest | undefined): boolean {
    const ms = at - original.at;
    if (original.isOurs && ms <= original.windowMs) return true;
    const hasChanged = latest !== undefined && latest.serial > original.serial && latest.action !== action;
    // Where a server's report of an open door has counted, so must its report that the door is closed.
    if (hasChanged && latest.from !== original.from) return false;
    const windowMs = hasChanged && this.isMirrored[original.from] !== true ? PROMPT_MS : original.windowMs;
    return ms <= windowMs || this.lag.explains(ms);
  }

  private noteMatch({ serial, at: originalAt, isFromSpare }: Entry, at: number, isCopy: boolean): void {
    if (isCopy || this.repeatedUpTo !== undefined) this.repeatedUpTo = Math.max(this.repeatedUpTo ?? 0, serial);
    if (isFromSpare) this.lag.reset();
    else this.lag.note(at - originalAt);
  }

  /** How long an entry is kept for a copy. A spare that repeats does so in order, however late. */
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

import type { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { Backoff } from '../links/backoff';
import { hasExpired, isPassing, type Letter } from './letter';

/** A state that is refused so often in a row is stuck. */
const TRIES = 3;
/** While the broker takes none of them, a round tries no more of a kind. */
const SAMPLE = 20;

interface Refusal {
  letter: Letter;
  count: number;
  /** False while it is being tried again. */
  isWaiting: boolean;
}

interface RefusalsListener {
  retry(letter: Letter): void;
  /** The broker will never get it. */
  lost(letter: Letter): void;
  changed(): void;
}

/** What the broker has refused. Each is tried again until it is taken, a newer value is taken, or it has expired. */
export class Refusals {
  private readonly byKind = {
    state: new Map<unknown, Refusal>(),
    config: new Map<unknown, Refusal>(),
    passing: new Map<unknown, Refusal>(),
  };
  private readonly firstErrors = new Map<unknown, GeviError>();
  private readonly stuck = new Set<string>();
  private readonly backoff = new Backoff();
  private timer: NodeJS.Timeout | undefined;
  private hasProgress = false;

  constructor(private readonly listener: RefusalsListener) {}

  get hasState(): boolean {
    return this.byKind.state.size > 0;
  }

  get hasStuckState(): boolean {
    return this.stuck.size > 0;
  }

  /** The refusal that began the present spell, of the kind that matters most. */
  get error(): GeviError | undefined {
    const { state, passing, config } = this.byKind;
    const list = [state, passing, config].find(({ size }) => size > 0);
    return list && this.firstErrors.get(list);
  }

  add(letter: Letter, error: GeviError): void {
    const [list, key] = this.placeOf(letter);
    const before = list.get(key);
    // Too large stays too large, and what did not come back may have reached others, who would get it again and again.
    const isFinal = error.code === 'LIMIT_EXCEEDED' || error.code === 'NO_REPLY';
    const isFull = !before && list.size >= LIMITS.waitingMessages;
    if ((isPassing(letter) && (isFinal || isFull)) || (before && before.letter.serial > letter.serial)) {
      if (before?.letter === letter) this.remove(letter);
      this.listener.lost(letter);
      return;
    }
    if (before && before.letter.payload !== letter.payload) this.listener.lost(before.letter);
    if (list.size === 0) {
      this.firstErrors.set(list, error);
      this.hurry();
    }
    const count = (before?.count ?? 0) + 1;
    list.set(key, { letter, count, isWaiting: true });
    if (letter.kind === 'state' && (count >= TRIES || isFinal)) this.stuck.add(letter.topic);
    this.timer ??= setTimeout(() => this.retry(), this.backoff.next());
    this.listener.changed();
  }

  onTaken(letter: Letter): void {
    const [list, key] = this.placeOf(letter);
    const refused = list.get(key)?.letter;
    if (!refused || refused.serial > letter.serial) return;
    if (refused.payload !== letter.payload) this.listener.lost(refused);
    if (!this.hasProgress && this.timer) {
      this.hurry();
      this.timer = setTimeout(() => this.retry(), this.backoff.next());
    } else this.backoff.reset();
    this.hasProgress = true;
    this.remove(letter);
  }

  remove(letter: Letter): void {
    const [list, key] = this.placeOf(letter);
    if (!list.delete(key)) return;
    if (letter.kind === 'state') this.stuck.delete(letter.topic);
    this.listener.changed();
  }

  /** For when the connection has ended. Returns the events and notes. */
  clear(): Letter[] {
    const letters = [...this.byKind.passing.values()].map(({ letter }) => letter);
    for (const list of [...Object.values(this.byKind), this.stuck]) list.clear();
    this.hurry();
    return letters;
  }

  private placeOf(letter: Letter): [Map<unknown, Refusal>, unknown] {
    const { state, config, passing } = this.byKind;
    return isPassing(letter) ? [passing, letter] : [letter.kind === 'state' ? state : config, letter.topic];
  }

  private hurry(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.backoff.reset();
  }

  private retry(): void {
    const most = this.hasProgress ? Infinity : SAMPLE;
    [this.timer, this.hasProgress] = [undefined, false];
    for (const list of Object.values(this.byKind)) {
      // Those with the fewest tries first, so that each gets its turn. One that has expired is only dropped.
      const waiting = [...list.values()].filter(({ isWaiting }) => isWaiting).sort((a, b) => a.count - b.count);
      // While the site says online, each refused state must soon be taken or be found stuck.
      const isUrgent = list === this.byKind.state && !this.hasStuckState;
      const due = waiting.filter(({ letter }, at) => isUrgent || at < most || hasExpired(letter));
      for (const refusal of due.sort((a, b) => a.letter.serial - b.letter.serial)) {
        refusal.isWaiting = false;
        this.listener.retry(refusal.letter);
      }
      if (due.length < waiting.length) this.timer ??= setTimeout(() => this.retry(), this.backoff.next());
    }
  }
}

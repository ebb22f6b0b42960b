import { repeats } from '../actions/compare';
import type { Action, ActionLine } from '../actions/types';
import { BoundedMap, getOrCreate, Queue } from '../common/collections';
import { LIMITS } from '../common/limits';

const ECHO_WINDOW_MS = 2000;
/** For an echo that is likely to come, however busy the server is. */
export const LATE_ECHO_MS = 10_000;
const CAPACITY = 2 * LIMITS.waitingCommands;
/** Echoes come in the order of their commands, so only the oldest are compared value by value. */
const SEARCH_DEPTH = 256;
const NAMES_KEPT = 500;
/** So that a server whose habit has changed is soon known by its new one. */
const MOST_EVIDENCE = 3;

export interface Expectation<Details> {
  action: Action & { text?: string };
  /** Its name in lower case. */
  key: string;
  details: Details;
  expires: number;
}

/** Tells our own commands, which a server pushes back like any other action, from everyone else's. */
export class Echoes<Details> {
  private readonly byName = new Map<string, Queue<Expectation<Details>>>();
  /** Whether this server has been heard to repeat a command. */
  hasClaimed = false;
  /** By name: the echoes that have come, less those that have not. */
  private readonly evidence = new BoundedMap<string, number>(NAMES_KEPT);
  private size = 0;

  expect(action: Action, details: Details): Expectation<Details> {
    const expectation = { action, key: action.name.toLowerCase(), details, expires: Infinity };
    const queue = getOrCreate(this.byName, expectation.key, () => new Queue<Expectation<Details>>());
    queue.push(expectation);
    this.size++;
    this.prune(queue);
    if (this.size > CAPACITY) this.makeRoom();
    return expectation;
  }

  /** The command has ended. If it was taken, an echo comes soon or never. */
  settle(expectation: Expectation<Details>, fate: 'taken' | 'unanswered' | 'not taken'): void {
    const mayBeLate = fate === 'unanswered' || this.hasClaimed;
    if (fate === 'not taken') this.forget(expectation);
    else expectation.expires = performance.now() + (mayBeLate ? LATE_ECHO_MS : ECHO_WINDOW_MS);
  }

  private forget(expectation: Expectation<Details>): void {
    const queue = this.byName.get(expectation.key);
    if (queue?.remove(expectation)) this.size--;
    if (queue?.size === 0) this.byName.delete(expectation.key);
  }

  /** Each command accounts for one echo. One that `isDoubtful` counts only if the server is known to echo that action. */
  claim(action: ActionLine, isDoubtful?: (details: Details) => boolean): Details | undefined {
    const queue = this.size === 0 ? undefined : this.byName.get(action.name.toLowerCase());
    if (!queue) return undefined;
    const now = performance.now();
    this.prune(queue);
    const match =
      queue.find(({ expires, action: sent }) => expires >= now && repeats(action, sent), SEARCH_DEPTH) ??
      queue.find(({ expires, action: sent }) => expires >= now && sent.text === action.text);
    if (!match) return undefined;
    this.forget(match);
    if ((this.evidence.get(match.key) ?? 0) <= 0 && isDoubtful?.(match.details)) return undefined;
    this.weigh(match.key, 1);
    this.hasClaimed = true;
    return match.details;
  }

  private prune(queue: Queue<Expectation<Details>>): void {
    const now = performance.now();
    for (let oldest = queue.first; oldest && oldest.expires < now; oldest = queue.first) {
      this.forget(oldest);
      this.weigh(oldest.key, -1);
    }
  }

  private weigh(key: string, by: number): void {
    this.evidence.set(key, Math.max(-MOST_EVIDENCE, Math.min(MOST_EVIDENCE, (this.evidence.get(key) ?? 0) + by)));
  }

  private makeRoom(): void {
    const oldest = this.byName.values().next().value?.first;
    if (oldest) this.forget(oldest);
  }
}

import { repeats } from '../actions/compare';
import type { Action, ActionLine } from '../actions/types';
import { getOrCreate, Queue } from '../common/collections';
import { LIMITS } from '../common/limits';

const ECHO_WINDOW_MS = 2000;
const CAPACITY = 2 * LIMITS.waitingCommands;
/** Echoes come in the order of their commands, so only the oldest are compared value by value. */
const SEARCH_DEPTH = 256;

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

  /** The command is out; an echo comes soon or never. */
  startWindow(expectation: Expectation<Details>): void {
    expectation.expires = performance.now() + ECHO_WINDOW_MS;
  }

  forget(expectation: Expectation<Details>): void {
    const queue = this.byName.get(expectation.key);
    if (queue?.remove(expectation)) this.size--;
    if (queue?.size === 0) this.byName.delete(expectation.key);
  }

  /** Each command accounts for one echo. */
  claim(action: ActionLine): Details | undefined {
    const queue = this.size === 0 ? undefined : this.byName.get(action.name.toLowerCase());
    if (!queue) return undefined;
    this.prune(queue);
    const match =
      queue.find((expected) => repeats(action, expected.action), SEARCH_DEPTH) ??
      queue.find((expected) => expected.action.text === action.text);
    if (!match) return undefined;
    this.forget(match);
    return match.details;
  }

  private prune(queue: Queue<Expectation<Details>>): void {
    const now = performance.now();
    for (let oldest = queue.first; oldest && oldest.expires < now; oldest = queue.first) this.forget(oldest);
  }

  private makeRoom(): void {
    const oldest = this.byName.values().next().value?.first;
    if (oldest) this.forget(oldest);
  }
}

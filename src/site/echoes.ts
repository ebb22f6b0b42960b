import { repeats } from '../actions/compare';
import type { Action, ActionLine } from '../actions/types';
import { removeFrom } from '../common/collections';
import { LIMITS } from '../common/limits';

const ECHO_WINDOW_MS = 2000;
const CAPACITY = 2 * LIMITS.waitingCommands;
/** Echoes come in the order of their commands, so only the oldest are compared value by value. */
const SEARCH_DEPTH = 256;

export interface Expectation<Details> {
  action: Action & { text?: string };
  details: Details;
  expires: number;
}

/** Tells our own commands, which a server pushes back like any other action, from everyone else's. */
export class Echoes<Details> {
  private readonly byName = new Map<string, Expectation<Details>[]>();
  private size = 0;

  expect(action: Action, details: Details): Expectation<Details> {
    const expectation = { action, details, expires: Infinity };
    const key = action.name.toLowerCase();
    const queue = this.byName.get(key) ?? [];
    this.byName.set(key, queue);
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
    const key = expectation.action.name.toLowerCase();
    const queue = this.byName.get(key) ?? [];
    this.size -= queue.length;
    removeFrom(queue, expectation);
    this.size += queue.length;
    if (queue.length === 0) this.byName.delete(key);
  }

  /** Each command accounts for one echo. */
  claim(action: ActionLine): Details | undefined {
    const queue = this.size === 0 ? undefined : this.byName.get(action.name.toLowerCase());
    if (!queue) return undefined;
    this.prune(queue);
    const match =
      queue.find((expected, index) => index < SEARCH_DEPTH && repeats(action, expected.action)) ??
      queue.find((expected) => expected.action.text === action.text);
    if (!match) return undefined;
    this.forget(match);
    return match.details;
  }

  private prune(queue: Expectation<Details>[]): void {
    const now = performance.now();
    for (let oldest = queue[0]; oldest && oldest.expires < now; oldest = queue[0]) this.forget(oldest);
  }

  private makeRoom(): void {
    const oldest = this.byName.values().next().value?.[0];
    if (oldest) this.forget(oldest);
  }
}

import { repeats } from '../actions/compare';
import type { ActionLine } from '../actions/types';
import { removeFrom } from '../common/collections';
import { LIMITS } from '../common/limits';

const ECHO_WINDOW_MS = 2000;
const CAPACITY = 2 * LIMITS.waitingCommands;
/** Echoes come in the order of their commands, so only the oldest are compared value by value. */
const SEARCH_DEPTH = 256;

export interface Expectation {
  command: ActionLine;
  /** How many commands in a row, each caused by the echo of the one before, end in this one. */
  round: number;
  confirmed: boolean;
  heard: boolean;
  expires: number;
}

/** Tells our own commands, which a server pushes back like any other action, from everyone else's. */
export class Echoes {
  private readonly byName = new Map<string, Expectation[]>();
  private size = 0;

  expect(command: ActionLine, round: number): Expectation {
    const expectation = { command, round, confirmed: false, heard: false, expires: Infinity };
    const key = command.name.toLowerCase();
    const queue = this.byName.get(key) ?? [];
    this.byName.set(key, queue);
    queue.push(expectation);
    this.size++;
    this.prune(queue);
    if (this.size > CAPACITY) this.makeRoom();
    return expectation;
  }

  /** The command is out; an echo comes soon or never. */
  startWindow(expectation: Expectation): void {
    expectation.expires = Date.now() + ECHO_WINDOW_MS;
  }

  forget(expectation: Expectation): void {
    const key = expectation.command.name.toLowerCase();
    const queue = this.byName.get(key) ?? [];
    this.size -= queue.length;
    removeFrom(queue, expectation);
    this.size += queue.length;
    if (queue.length === 0) this.byName.delete(key);
  }

  /** Each command accounts for one echo. */
  claim(action: ActionLine): Expectation | undefined {
    const queue = this.size === 0 ? undefined : this.byName.get(action.name.toLowerCase());
    if (!queue) return undefined;
    this.prune(queue);
    const match =
      queue.find(({ command }, index) => index < SEARCH_DEPTH && repeats(action, command)) ??
      queue.find(({ command }) => command.text === action.text);
    if (!match) return undefined;
    match.heard = true;
    this.forget(match);
    return match;
  }

  private prune(queue: Expectation[]): void {
    const now = Date.now();
    for (let oldest = queue[0]; oldest && oldest.expires < now; oldest = queue[0]) this.forget(oldest);
  }

  private makeRoom(): void {
    const oldest = this.byName.values().next().value?.[0];
    if (oldest) this.forget(oldest);
  }
}

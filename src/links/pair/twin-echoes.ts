import { repeats } from '../../actions/compare';
import type { ActionLine } from '../../actions/types';
import { Queue } from '../../common/collections';
import { LIMITS } from '../../common/limits';

/** An echo follows its reply at once. A longer wait would hide an operator who does the same. */
const AFTER_REPLY_MS = 250;
const SEARCH_DEPTH = 256;

interface Expected {
  command: ActionLine;
  isHeard: boolean;
  expires: number;
}

/** Where each server also reports what the other does, a command that went to both is reported twice by each. */
export class TwinEchoes {
  private readonly expected = new Queue<Expected>();

  /** Returns the function to call once both have answered. */
  expect(command: ActionLine): (haveBothTakenIt: boolean) => void {
    const entry = { command, isHeard: false, expires: Infinity };
    this.prune();
    this.expected.push(entry);
    return (haveBothTakenIt) => (entry.expires = haveBothTakenIt ? performance.now() + AFTER_REPLY_MS : 0);
  }

  isSecondEcho(action: ActionLine): boolean {
    if (this.expected.size === 0) return false;
    this.prune();
    const now = performance.now();
    const find = (isHeard: boolean): Expected | undefined =>
      this.expected.find(
        (entry) => entry.isHeard === isHeard && entry.expires > now && repeats(action, entry.command),
        SEARCH_DEPTH,
      );
    const first = find(false);
    if (first) first.isHeard = true;
    const second = first ? undefined : find(true);
    return second !== undefined && this.expected.remove(second);
  }

  private prune(): void {
    const { expected } = this;
    const now = performance.now();
    while (expected.first && (expected.first.expires <= now || expected.size > LIMITS.waitingCommands)) expected.take();
  }
}

import { repeats } from '../../actions/compare';
import type { ActionLine } from '../../actions/types';
import { Queue } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import type { Member } from './member';

/** How long a server that answers again may take to work off what it had received. */
const AWAKE_MS = 10_000;
const MIRROR_MS = 2000;
const SEARCH_DEPTH = 256;

interface Expected {
  command: ActionLine;
  link: Member;
  /** Without a change of server the site still expects this echo itself. */
  isHidden: boolean;
  /** What is left to come is the other server's report of it. */
  isHeard: boolean;
  expires: number;
}

/** Echoes that must not pass for an operator's action: those of a server that wakes, and of ends sent to it alone. */
export class LateEchoes {
  private readonly expected = new Queue<Expected>();

  /** Returns the function that takes it back. */
  expect(link: Member, command: ActionLine, isHidden: boolean): () => void {
    const entry = { command, link, isHidden, isHeard: false, expires: Infinity };
    this.expected.push(entry);
    if (this.expected.size > LIMITS.waitingCommands) this.expected.take();
    return () => (entry.expires = 0);
  }

  noteTakeover(): void {
    this.forEach((entry) => (entry.isHidden = true));
  }

  noteAwake(link: Member): void {
    const expires = performance.now() + AWAKE_MS;
    this.forEach((entry) => entry.link === link && (entry.expires = Math.min(entry.expires, expires)));
  }

  claim(action: ActionLine, from: Member): boolean {
    const { expected } = this;
    const now = performance.now();
    while (expected.first && expected.first.expires <= now) expected.take();
    const entry = expected.find(
      ({ link, isHeard, expires, command }) => (link === from) !== isHeard && expires > now && repeats(action, command),
      SEARCH_DEPTH,
    );
    if (!entry) return false;
    entry.expires = entry.isHeard || !entry.isHidden ? 0 : now + MIRROR_MS;
    entry.isHeard = true;
    return entry.isHidden;
  }

  private forEach(visit: (entry: Expected) => unknown): void {
    this.expected.find((entry) => (visit(entry), false));
  }
}

import { isIPv6 } from 'node:net';
import { BoundedMap } from '../common/collections';
import { GeviError } from '../common/errors';
import { Slots } from '../common/jobs';
import { Turns } from '../common/turns';
import { ACCESS_TEXTS } from './access-texts';

const WINDOW_MS = 15 * 60_000;
const MOST_FAILURES = { perName: 5, perAddress: 20 };
const MOST_WAITING = { perAddress: 50, inAll: 1000 };
const ADDRESSES_KEPT = 10_000;
const NEVER = new AbortController().signal;

interface Failure {
  name: string;
  tick: number;
  isTold?: boolean;
}

export class TooManyLogins extends GeviError {
  constructor(
    readonly retrySeconds: number,
    /** The refusals that follow need no record each. */
    readonly isFirst = false,
  ) {
    super('TOO_MANY_LOGINS', ACCESS_TEXTS.tooManyLogins({ seconds: retrySeconds }));
  }
}

/** One machine can have any address of an IPv6 network. */
function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  return [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail]
    .slice(0, 4)
    .join(':');
}

/** Slows guessing by address, so that a guesser locks nobody out anywhere else. */
export class LoginThrottle {
  private readonly failures = new BoundedMap<string, Failure[]>(ADDRESSES_KEPT);
  private readonly waiting = new Map<string, number>();
  private waitingInAll = 0;
  /** One per address, so that each address gets its turn. */
  private readonly turns = new Turns();
  /** Hashing shares a few threads with files and tokens, which commands need. */
  private readonly hashing = new Slots(1);

  /** Whether `isRight` says so. It is not asked for an address that has failed too often. */
  async attempt(address: string, name: string, isRight: () => Promise<boolean>): Promise<boolean> {
    const network = networkOf(address);
    this.check(network, name);
    if ((this.waiting.get(network) ?? 0) >= MOST_WAITING.perAddress || this.waitingInAll >= MOST_WAITING.inAll)
      throw new TooManyLogins(10);
    this.count(network, 1);
    try {
      return await this.turns.take(network, async () => {
        this.check(network, name);
        const right = await this.hashing.run(NEVER, isRight);
        const earlier = this.recent(network);
        this.failures.set(
          network,
          right ? earlier.filter((failure) => failure.name !== name) : [...earlier, { name, tick: performance.now() }],
        );
        return right;
      });
    } finally {
      this.count(network, -1);
    }
  }

  private count(network: string, change: number): void {
    const count = (this.waiting.get(network) ?? 0) + change;
    this.waitingInAll += change;
    if (count > 0) this.waiting.set(network, count);
    else this.waiting.delete(network);
  }

  private recent(network: string): Failure[] {
    return (this.failures.get(network) ?? []).filter(({ tick }) => performance.now() - tick < WINDOW_MS);
  }

  private check(network: string, name: string): void {
    const all = this.recent(network);
    const oldest =
      all.at(-MOST_FAILURES.perAddress) ?? all.filter((failure) => failure.name === name).at(-MOST_FAILURES.perName);
    if (!oldest) return;
    const isFirst = !oldest.isTold;
    oldest.isTold = true;
    throw new TooManyLogins(Math.ceil((oldest.tick + WINDOW_MS - performance.now()) / 1000), isFirst);
  }
}

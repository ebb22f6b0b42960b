import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { shownText } from '../actions/masking';
import type { ActionLine } from '../actions/types';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Capabilities, Delay, Link, LinkCounters, LinkEvents, LinkState, Receipt } from './link';
import { REASONS, TEXTS } from './texts';

/** A command on its way. Whoever holds it calls one of the two, once. */
export interface Delivery {
  command: ActionLine;
  rank?: number;
  succeed(receipt: Receipt): void;
  fail(error: GeviError): void;
}

export function refusal(command: ActionLine, reason: Message): GeviError {
  return new GeviError('REFUSED', TEXTS.refused({ command: excerpt(shownText(command)), reason }));
}

/** What every transport does alike: state, counters and the limit on waiting commands. */
export abstract class BaseLink extends EventEmitter<LinkEvents> implements Link {
  state: LinkState = 'closed';
  problem: Message | undefined;
  readonly counters: LinkCounters = { received: 0, sent: 0, refused: 0, failed: 0, skipped: 0, connects: 0, gaps: 0 };
  abstract readonly capabilities: Capabilities;
  abstract readonly address: string;
  private unsettled = 0;

  constructor() {
    super();
    // Many parts of a site follow its link. A leak still shows.
    this.setMaxListeners(40);
  }

  get isReady(): boolean {
    return this.state === 'connected';
  }

  abstract open(): void;
  abstract close(): Promise<void>;
  /** May throw instead of failing the delivery. */
  protected abstract deliver(delivery: Delivery): void;

  send(command: ActionLine, rank?: number): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      const delivery: Delivery = {
        command,
        rank,
        succeed: (receipt) => {
          this.unsettled--;
          this.counters.sent++;
          this.emit('sent', command, receipt);
          resolve(receipt);
        },
        fail: (error) => {
          this.unsettled--;
          this.counters[error.code === 'REFUSED' ? 'refused' : 'failed']++;
          reject(error);
        },
      };
      try {
        this.admit(command);
        this.deliver(delivery);
      } catch (error) {
        delivery.fail(asGeviError(error));
      }
    });
  }

  protected setState(state: LinkState, problem?: Message): void {
    if (state === this.state && isDeepStrictEqual(problem, this.problem)) return;
    if (state === 'connected') this.counters.connects++;
    this.state = state;
    this.problem = problem;
    this.emit('state', state);
    if (state === 'connected') this.emit('ready');
  }

  protected hear(action: ActionLine, delay?: Delay): void {
    this.counters.received++;
    this.emit('action', action, delay);
  }

  protected skip(description: Message): void {
    this.counters.skipped++;
    this.emit('skipped', description);
  }

  protected reportGap(reason: Message): void {
    this.counters.gaps++;
    this.emit('gap', reason);
  }

  protected notSent(command: ActionLine): GeviError {
    const causes = {
      closed: REASONS.closed(),
      connecting: REASONS.connecting(),
      connected: REASONS.congested(),
      disconnected: this.problem ?? REASONS.down(),
    };
    return new GeviError(
      'LINK_DOWN',
      TEXTS.notSent({ command: excerpt(shownText(command)), reason: causes[this.state] }),
    );
  }

  private admit({ name }: ActionLine): void {
    if (++this.unsettled > LIMITS.waitingCommands)
      throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyWaiting({ name: excerpt(name) }));
    if (this.state === 'closed') throw new GeviError('LINK_DOWN', TEXTS.linkIsClosed({ name: excerpt(name) }));
  }
}

import { EventEmitter } from 'node:events';
import { ActionIndex, type Selector } from '../actions/action-index';
import { toCommand, type Origin } from '../actions/command';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { excerpt } from '../common/wording';
import type { Link, Receipt } from '../links/link';
import { Echoes, type Expectation } from './echoes';

/** Shared by all listeners: copy what you pass on. */
export interface Heard {
  action: ActionLine;
  time: number;
  /** 0 for someone else's action; for the echo of one of ours, how often a flow has fed it back. */
  round: number;
}

export type Listener = (heard: Readonly<Heard>) => void;

/** What a command follows from. */
export interface Cause {
  round?: number;
}

interface TrafficEvents {
  /** An action took effect: once for each, sent or heard, in the server's order as far as that can be told. */
  effect: [action: ActionLine];
  /** A listener threw. */
  fault: [error: GeviError];
}

/** The actions to and from one server. */
export class Traffic extends EventEmitter<TrafficEvents> {
  private readonly subscribers: ActionIndex<Listener>;
  private readonly echoes = new Echoes();
  private readonly underWay = new Map<ActionLine, Expectation>();

  constructor(
    private readonly link: Link,
    readonly dialect: Dialect,
  ) {
    super();
    this.subscribers = new ActionIndex(dialect.product, dialect.catalog);
    link.on('action', (action) => this.onAction(action));
    link.on('sent', (command, receipt) => this.onSent(command, receipt));
  }

  /** Returns the function that ends the subscription. */
  subscribe(selector: Selector, listener: Listener): () => void {
    return this.subscribers.add(selector, listener);
  }

  /** Checks action text or `{ name, params }` and writes it for this server. */
  prepare(input: unknown, origin?: Origin): ActionLine {
    return toCommand(input, this.dialect, origin);
  }

  async send(prepared: ActionLine, { round = 0 }: Cause = {}): Promise<Receipt> {
    if (round >= LIMITS.loopRounds) {
      const problem = `${excerpt(prepared.text)} was not sent: the flow has fed its own actions back ${round} times.`;
      throw new GeviError(
        'LOOP_CUT',
        `${problem} Tick "Ignore own actions" on the action-in node, or narrow its filter.`,
      );
    }
    // A copy, since the same prepared command may be under way twice.
    const command = { ...prepared };
    const expectation = this.echoes.expect(command, round + 1);
    this.underWay.set(command, expectation);
    try {
      return await this.link.send(command);
    } catch (error) {
      this.echoes.forget(expectation);
      throw error;
    } finally {
      this.underWay.delete(command);
    }
  }

  private onSent(command: ActionLine, { confirmed }: Receipt): void {
    const expectation = this.underWay.get(command);
    if (!expectation || expectation.heard) return;
    expectation.confirmed = confirmed;
    this.echoes.startWindow(expectation);
    this.emit('effect', command);
  }

  private onAction(action: ActionLine): void {
    const ours = this.echoes.claim(action);
    if (!ours?.confirmed) this.emit('effect', action);
    const listeners = this.subscribers.match(action);
    if (listeners.length === 0) return;
    const heard = { action, time: Date.now(), round: ours?.round ?? 0 };
    for (const listener of listeners) {
      try {
        listener(heard);
      } catch (error) {
        this.emit('fault', asGeviError(error));
      }
    }
  }
}

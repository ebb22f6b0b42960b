import { EventEmitter } from 'node:events';
import { ActionIndex, type Selector } from '../actions/action-index';
import { toCommand, type Origin } from '../actions/command';
import type { Dialect } from '../actions/format';
import { shownText } from '../actions/masking';
import { viewerReportFor } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Delay, Link, Receipt } from '../links/link';
import { Echoes } from './echoes';
import { TEXTS } from './texts';

/** Shared by all listeners: copy what you pass on. */
export interface Heard {
  action: ActionLine;
  /** By the wall clock, for display. */
  time: number;
  /** By `performance.now()`, for order and intervals. */
  tick: number;
  /** It happened while the link was away, and a gateway has kept it. */
  replayed: boolean;
  /** Whether it repeats a command of ours. */
  own: boolean;
  /** How many of our commands in a row, each caused by the one before, have led to it. */
  round: number;
  /** That of the command which it repeats. */
  sender: Sender | undefined;
}

/** A text still names the sender after a deploy or restart. */
type Sender = object | string;

/** Whose action has taken effect. */
export interface EffectSource {
  /** Of our command, also where the action is a viewer's report of it. */
  sender?: Sender;
  /** By `performance.now()`: when it took effect, if that was earlier. */
  sentAt?: number;
  /** As in `Heard`. */
  round?: number;
  /** It is a command that went out over this link. */
  isOwn?: boolean;
  /** Nobody has acted: the link has listed how things stand. */
  isListing?: boolean;
}

export type Listener = (heard: Readonly<Heard>) => void;

/** What a command follows from. */
export interface Cause {
  round?: number;
  /** Of an alarm's command: its priority, from 0 for the lowest. */
  rank?: number;
  /** For the audit log. */
  node?: { id: string; name?: string };
  user?: string;
  /** Lets a listener know the echoes of its own commands. */
  sender?: Sender;
}

interface Sent {
  prepared: ActionLine;
  sender: Sender | undefined;
  round: number;
  sentAt: number;
  state: 'under way' | 'heard' | 'confirmed' | 'unconfirmed';
  /** How many actions of others had been heard when it took effect. */
  foreignActions: number;
}

interface TrafficEvents {
  /** Any command, from anywhere, is about to go out. `command` is a copy of `prepared` for this one sending. */
  sending: [command: ActionLine, prepared: ActionLine];
  /** That command has been answered, or has failed. */
  settled: [command: ActionLine];
  /** An action took effect, in the server's order as far as that can be told. */
  effect: [action: ActionLine, source: EffectSource];
  /** The server has repeated a command of ours. */
  echo: [command: ActionLine];
  /** A command has ended: `confirmed`, `unconfirmed`, or with the code of its error. */
  command: [command: ActionLine, cause: Cause, outcome: string];
  /** Something failed that no msg is waiting for. */
  fault: [error: GeviError];
  /** Something that was given is not used. Each comes once. */
  warning: [warning: Message];
}

/** The actions to and from one server. */
export class Traffic extends EventEmitter<TrafficEvents> {
  private readonly subscribers: ActionIndex<Listener>;
  private readonly echoes = new Echoes<Sent>();
  /** A viewer's report is not our action, but a flow can loop on it all the same. */
  private readonly reports = new Echoes<Sent>();
  private readonly underWay = new Map<ActionLine, Sent>();
  private foreignActions = 0;

  constructor(
    readonly link: Link,
    readonly dialect: Dialect,
  ) {
    super();
    this.setMaxListeners(0);
    this.subscribers = new ActionIndex(dialect.product, dialect.catalog);
    link.on('action', (action, delay) => this.onAction(action, delay));
    link.on('gap', (reason) => this.emit('fault', new GeviError('EVENTS_MISSED', TEXTS.actionsMissed({ reason }))));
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

  async send(command: ActionLine, cause: Cause = {}): Promise<Receipt> {
    try {
      const receipt = await this.transmit(command, cause);
      this.emit('command', command, cause, receipt.confirmed ? 'confirmed' : 'unconfirmed');
      return receipt;
    } catch (error) {
      this.emit('command', command, cause, asGeviError(error).code);
      throw error;
    }
  }

  private async transmit(prepared: ActionLine, { round = 0, sender }: Cause): Promise<Receipt> {
    if (round >= LIMITS.loopRounds)
      throw new GeviError('LOOP_CUT', TEXTS.loopCut({ command: excerpt(shownText(prepared)), rounds: round }));
    // A copy, since the same prepared command may be under way twice.
    const command = { name: prepared.name, params: prepared.params, args: prepared.args, text: prepared.text };
    const sent: Sent = {
      prepared,
      sender,
      round: round + 1,
      sentAt: performance.now(),
      state: 'under way',
      foreignActions: 0,
    };
    const report = viewerReportFor(command, this.dialect);
    const [echo, reported] = [this.echoes.expect(command, sent), report && this.reports.expect(report, sent)];
    this.underWay.set(command, sent);
    try {
      this.emit('sending', command, prepared);
      const receipt = await this.link.send(command);
      this.echoes.startWindow(echo);
      if (reported) this.reports.startWindow(reported);
      return receipt;
    } catch (error) {
      this.echoes.forget(echo);
      if (reported) this.reports.forget(reported);
      throw error;
    } finally {
      this.underWay.delete(command);
      this.emit('settled', command);
    }
  }

  private onSent(command: ActionLine, { confirmed }: Receipt): void {
    const sent = this.underWay.get(command);
    if (sent?.state !== 'under way') return;
    sent.state = confirmed ? 'confirmed' : 'unconfirmed';
    sent.foreignActions = this.foreignActions;
    this.emit('effect', command, {
      isOwn: true,
      sender: sent.sender,
      round: sent.round,
      sentAt: confirmed ? undefined : sent.sentAt,
    });
  }

  /** An unconfirmed command counts again if others acted since: only its echo shows who came first. */
  private hasTakenEffect({ state, foreignActions }: Sent): boolean {
    return state === 'confirmed' || (state === 'unconfirmed' && foreignActions === this.foreignActions);
  }

  private onAction(action: ActionLine, delay: Delay | undefined): void {
    const ours = this.echoes.claim(action);
    const { sender, round = 0 } = ours ?? this.reports.claim(action) ?? {};
    if (!ours || !this.hasTakenEffect(ours)) this.emit('effect', action, { sender, round, isOwn: ours !== undefined });
    if (ours) {
      ours.state = 'heard';
      this.emit('echo', ours.prepared);
    } else this.foreignActions++;
    const listeners = this.subscribers.match(action);
    if (listeners.length === 0) return;
    const heard = {
      action,
      time: Date.now() - (delay?.ageMs ?? 0),
      tick: performance.now() - (delay?.ageMs ?? 0),
      replayed: delay?.replayed ?? false,
      own: ours !== undefined,
      round,
      sender: ours?.sender,
    };
    for (const listener of listeners) {
      try {
        listener(heard);
      } catch (error) {
        this.emit('fault', asGeviError(error));
      }
    }
  }
}

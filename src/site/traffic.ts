import { EventEmitter } from 'node:events';
import { ActionIndex, type Selector } from '../actions/action-index';
import { toCommand, type Origin } from '../actions/command';
import type { Dialect } from '../actions/format';
import { shownText } from '../actions/masking';
import { viewerReportFor } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import { BoundedMap } from '../common/collections';
import { asGeviError, GeviError, mayHaveArrived } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Delay, Link, LinkCounters, Receipt } from '../links/link';
import { Echoes, LATE_ECHO_MS } from './echoes';
import { CommandQueue } from './queue/command-queue';
import type { Terms } from './queue/job';
import { Sending, type Caller, type Cause, type Sender, type Steps } from './sending';
import { TEXTS } from './texts';

export type { Cause } from './sending';

/** Two clients that act within this time may each take the other for the later one. */
const CROSSING_MS = 300;
const NO_MORE_ECHO_MS = 1.5 * LATE_ECHO_MS;
const TARGETS_KEPT = 2000;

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

interface TrafficEvents {
  /** Any command, from anywhere, has been given. It may have to wait for its turn. */
  queued: [sending: Sending];
  /** The server has taken it. This comes before its `effect`. */
  taken: [sending: Sending, receipt: Receipt];
  /** It has been answered, has failed, or has been withdrawn. */
  settled: [sending: Sending];
  /** The link is back. What is submitted now takes its place among the commands that have waited. */
  ready: [];
  /** An action took effect, in the server's order as far as that can be told. */
  effect: [action: ActionLine, source: EffectSource];
  /** The server has repeated a command of ours. */
  echo: [command: ActionLine];
  /** A command has ended: `confirmed`, `unconfirmed`, or with the code of its error. */
  command: [command: ActionLine, cause: Cause, outcome: string];
  /** Something failed that no msg is waiting for. */
  fault: [error: GeviError];
  /** Something that was given is not used, or no longer counts. */
  warning: [warning: Message];
}

/** The actions to and from one server. */
export class Traffic extends EventEmitter<TrafficEvents> {
  readonly queue: CommandQueue;
  /** Why a command may not switch that monitor. */
  refusalOf: (monitor: number, cause: Cause) => GeviError | undefined = () => undefined;
  private readonly subscribers: ActionIndex<Listener>;
  private readonly echoes = new Echoes<Sending>();
  /** A viewer's report is not our action, but a flow can loop on it all the same. */
  private readonly reports = new Echoes<Sending>();
  private readonly underWay = new Map<ActionLine, Sending>();
  /** By monitor and output, the command that the server has taken last. */
  private readonly lastTaken = new BoundedMap<string, Sending>(TARGETS_KEPT);
  private readonly steps: Steps;
  private foreignActions = 0;
  private newestOut = 0;
  private linkChangedAt = -Infinity;

  constructor(
    readonly link: Link,
    readonly dialect: Dialect,
    /** How long a momentary command may wait for its turn. */
    deadlineMs: number,
  ) {
    super();
    this.setMaxListeners(0);
    link.setMaxListeners(0);
    this.queue = new CommandQueue(link, deadlineMs, () => this.emit('ready'));
    this.steps = {
      dialect,
      goingOut: (sending) => this.onGoingOut(sending),
      ended: (sending, outcome) => this.onEnded(sending, outcome),
    };
    this.subscribers = new ActionIndex(dialect.product, dialect.catalog);
    link.on('action', (action, delay) => this.onAction(action, delay));
    link.on('gap', (reason) => this.emit('fault', new GeviError('EVENTS_MISSED', TEXTS.actionsMissed({ reason }))));
    link.on('state', () => (this.linkChangedAt = performance.now()));
    link.on('sent', (command, receipt) => this.onSent(command, receipt));
  }

  /** The link's, with the commands that failed while they waited for it. */
  get counters(): LinkCounters {
    const { counters } = this.link;
    return { ...counters, failed: counters.failed + this.queue.dropped };
  }

  get hasEchoed(): boolean {
    return this.echoes.hasClaimed || this.reports.hasClaimed;
  }

  /** Returns the function that ends the subscription. */
  subscribe(selector: Selector, listener: Listener): () => void {
    return this.subscribers.add(selector, listener);
  }

  /** Checks action text or `{ name, params }` and writes it for this server. */
  prepare(input: unknown, origin?: Origin): ActionLine {
    return toCommand(input, this.dialect, origin);
  }

  /** For a momentary command. */
  send(command: ActionLine, cause: Cause = {}, subject?: string): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      const serial = this.queue.nextSerial();
      const terms = { serial, turn: serial, since: performance.now(), rank: cause.rank, isMomentary: true, subject };
      this.submit(command, cause, terms, { resolve, reject });
    });
  }

  submit(command: ActionLine, cause: Cause, terms: Terms, caller: Caller): Sending {
    const sending = new Sending(this.steps, command, cause, terms, caller);
    const { round: rounds = 0 } = cause;
    const { change } = sending.footprint;
    const error =
      rounds >= LIMITS.loopRounds
        ? new GeviError('LOOP_CUT', TEXTS.loopCut({ command: excerpt(shownText(command)), rounds }))
        : change && this.refusalOf(change.monitor, cause);
    if (error) queueMicrotask(() => sending.failed(error));
    else {
      this.emit('queued', sending);
      this.queue.add(sending);
    }
    return sending;
  }

  /** Whether another client's action that is heard now has surely come after this command, and not at about its time. */
  isPast({ state, takenAt }: Sending): boolean {
    const isInOrder = state === 'heard' || (state === 'confirmed' && !this.hasEchoed);
    return isInOrder && performance.now() - takenAt >= CROSSING_MS;
  }

  /** Like `isPast` for the same action as this command, which may also be its echo. */
  isPastEcho(sending: Sending): boolean {
    const { state, sentAt } = sending;
    if (state === 'heard') return this.isPast(sending);
    // A gateway repeats what happened in an outage, however long ago.
    return state !== 'under way' && sentAt >= this.linkChangedAt && performance.now() - sentAt > NO_MORE_ECHO_MS;
  }

  /** Whether a command that was given after `serial` sets the target, and has yet to be answered. */
  isOvertaking(target: string, serial: number): boolean {
    if (this.newestOut <= serial) return false;
    for (const { terms, footprint } of this.underWay.values())
      if (terms.serial > serial && footprint.target === target) return true;
    return false;
  }

  /** Takes a command back, unless it has gone out or failed. Returns whether it did. */
  withdraw(sending: Sending): boolean {
    const wasWaiting = this.queue.withdraw(sending);
    if (wasWaiting) this.emit('settled', sending);
    return wasWaiting;
  }

  private onGoingOut(sending: Sending): void {
    const { command } = sending;
    const report = viewerReportFor(command, this.dialect);
    sending.echo = this.echoes.expect(command, sending);
    sending.report = report && this.reports.expect(report, sending);
    this.underWay.set(command, sending);
    this.newestOut = Math.max(this.newestOut, sending.terms.serial);
    try {
      sending.caller.goingOut?.();
    } catch (error) {
      this.emit('fault', asGeviError(error));
    }
  }

  private onEnded(sending: Sending, outcome: Receipt | GeviError): void {
    const { prepared, cause, caller, echo, report } = sending;
    const hasFailed = outcome instanceof GeviError;
    // A server that answers too late has still carried the command out.
    const fate = !hasFailed ? 'taken' : mayHaveArrived(outcome) ? 'unanswered' : 'not taken';
    if (echo) this.echoes.settle(echo, fate);
    if (report) this.reports.settle(report, fate);
    this.underWay.delete(sending.command);
    try {
      this.emit('settled', sending);
      this.emit('command', prepared, cause, hasFailed ? outcome.code : outcome.confirmed ? 'confirmed' : 'unconfirmed');
    } catch (error) {
      this.emit('fault', asGeviError(error));
    }
    if (hasFailed) caller.reject(outcome);
    else caller.resolve(outcome);
  }

  private onSent(command: ActionLine, receipt: Receipt): void {
    const sending = this.underWay.get(command);
    if (sending?.state !== 'under way') return;
    sending.state = receipt.confirmed ? 'confirmed' : 'unconfirmed';
    sending.foreignActions = this.foreignActions;
    sending.takenAt = performance.now();
    const { kind, target } = sending.footprint;
    if (target && (kind === 'monitor' || kind === 'contact')) this.lastTaken.set(target, sending);
    this.emit('taken', sending, receipt);
    this.emit('effect', command, {
      isOwn: true,
      sender: sending.cause.sender,
      round: sending.round,
      sentAt: receipt.confirmed ? undefined : sending.sentAt,
    });
  }

  /** An unconfirmed command counts again if others acted since: only its echo shows who came first. */
  private hasTakenEffect({ state, foreignActions }: Sending): boolean {
    return state === 'confirmed' || (state === 'unconfirmed' && foreignActions === this.foreignActions);
  }

  /** The command that has since set its device otherwise. To take an operator's action for the older one's echo would hide it. */
  private successorOf(sending: Sending): Sending | undefined {
    const last = this.lastTaken.get(sending.footprint.target ?? '');
    if (!last || last.sentAt < sending.sentAt || last.command.text === sending.command.text) return undefined;
    return performance.now() - last.takenAt >= CROSSING_MS ? last : undefined;
  }

  private readonly doubt = (sending: Sending): boolean => {
    const successor = this.successorOf(sending);
    // If it was an echo after all, the successor's follows, and must then count again.
    if (successor?.state === 'confirmed') successor.state = 'unconfirmed';
    return successor !== undefined;
  };

  private onAction(action: ActionLine, delay: Delay | undefined): void {
    const ours = this.echoes.claim(action, this.doubt);
    const origin = ours ?? this.reports.claim(action, this.doubt);
    const sender = origin?.cause.sender;
    const round = origin?.round ?? 0;
    if (ours?.state === 'under way') this.emit('taken', ours, { confirmed: true });
    if (!ours || !this.hasTakenEffect(ours)) this.emit('effect', action, { sender, round, isOwn: ours !== undefined });
    if (ours) {
      ours.state = 'heard';
      ours.takenAt = performance.now();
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
      sender: ours?.cause.sender,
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

import type { ActionLine } from '../../actions/types';
import { BoundedMap } from '../../common/collections';
import { ERROR_CODES } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Traffic } from '../../site/traffic';
import { isFinal, isTriedAgain, type Order } from './orders';
import type { Reconciler } from './reconciler';

const KEPT = 4 * LIMITS.runningAlarms + LIMITS.waitingCommands;
/** A server that refuses until it has taken over may give no sign when it has. */
const RETRY_MS = 5000;

interface Hooks {
  /** The server may not have this one, and the reconciler will not see to it. */
  missed(order: Order): void;
  /** It has ignored a command, although this site is known to reply. */
  silent(): void;
  /** What it has missed is worth another try. */
  serveAgain(): void;
}

/** Knows what the server in charge has been given since it was due, until it is known to have all of that. */
export class MissedCommands {
  /** Subjects and texts that it has, or that are on their way. */
  private readonly given = new BoundedMap<string, true>(KEPT);
  private readonly underWay = new Map<ActionLine, Order>();
  /** In the order in which they went out. */
  private readonly unconfirmed = new BoundedMap<ActionLine, Order>(KEPT);
  private phase: 'served' | 'due' | 'serving' = 'served';
  private hasMissed = false;
  /** From now on a command that goes out without a reply counts as taken. */
  private isWorking = false;
  private hasBeenSilent = false;
  private hasEverConfirmed = false;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly hooks: Hooks,
  ) {
    traffic.on('queued', ({ prepared, terms: { subject, isMomentary } }) => {
      if (this.phase !== 'served' && !isMomentary && subject !== undefined) this.give(subject, prepared);
    });
    reconciler.on('sending', (order) => {
      if (this.phase === 'served') return;
      this.give(order.subject, order.command);
      this.underWay.set(order.command, order);
    });
    traffic.on('command', (command, _, outcome) => this.onOutcome(command, outcome));
    traffic.on('echo', (command) => this.phase !== 'served' && this.onEcho(command));
    traffic.link.on('alive', () => this.phase !== 'served' && this.onSignOfLife(!this.isKnownToReply));
    traffic.link.on('ready', () => this.hasMissed && hooks.serveAgain());
    traffic.link.on('state', (state) => state === 'closed' && clearTimeout(this.retry));
  }

  /** Whether the server in charge may still lack something. */
  get isAny(): boolean {
    return this.phase === 'due' || this.hasMissed;
  }

  has(subjectOrText: string): boolean {
    return this.given.has(subjectOrText);
  }

  /** Nothing that was sent so far counts. `isNewServer`: nor is it known to work. */
  begin(isNewServer: boolean): void {
    this.given.clear();
    this.phase = 'due';
    if (!isNewServer) return;
    this.underWay.clear();
    this.unconfirmed.clear();
    this.isWorking = this.hasBeenSilent = false;
  }

  /** All that it lacks is about to be sent. */
  noteServed(): void {
    clearTimeout(this.retry);
    this.retry = undefined;
    this.phase = 'serving';
    this.hasMissed = false;
    this.unconfirmed.clear();
  }

  private get isKnownToReply(): boolean {
    return this.hasEverConfirmed || this.traffic.link.hasReplied === true;
  }

  private give(subject: string, { text }: ActionLine): void {
    this.given.set(subject, true).set(text, true);
  }

  private onOutcome(command: ActionLine, outcome: string): void {
    this.hasEverConfirmed ||= outcome === 'confirmed';
    if (this.phase === 'served') return;
    const order = this.underWay.get(command);
    const code = ERROR_CODES.find((each) => each === outcome);
    this.underWay.delete(command);
    if (outcome === 'confirmed') this.onSignOfLife(true);
    else if (order && !code && !this.isWorking) this.onIgnored(order);
    else if (code && !isFinal({ code }) && !(order && isTriedAgain(order, { code }))) {
      // Without an order it may be a standing contact that has waited too long for its turn.
      if (order) this.miss(order);
      this.hasMissed = true;
      if (this.traffic.link.state !== 'closed')
        this.retry ??= setTimeout(() => this.hooks.serveAgain(), RETRY_MS).unref();
    }
    if (this.isWorking && !this.isAny && this.underWay.size === 0) queueMicrotask(() => this.endIfSettled());
  }

  private endIfSettled(): void {
    if (this.isAny || !this.isWorking || !this.reconciler.isSettled) return;
    this.phase = 'served';
    this.given.clear();
  }

  private onIgnored(order: Order): void {
    this.unconfirmed.set(order.command, order);
    this.miss(order);
    if (this.isKnownToReply && !this.hasBeenSilent) this.hooks.silent();
    this.hasBeenSilent = true;
  }

  private miss(order: Order): void {
    this.given.delete(order.subject);
    this.given.delete(order.command.text);
    this.hasMissed = true;
    this.hooks.missed(order);
  }

  /** A server works in order, so it was awake for this command and for those behind it. */
  private onEcho(command: ActionLine): void {
    // Any other may be the late echo of a command to the other server.
    if (!this.unconfirmed.has(command) && !this.underWay.has(command)) return;
    let wasAwake = false;
    for (const order of this.unconfirmed.values()) {
      wasAwake ||= order.command === command;
      if (wasAwake) this.give(order.subject, order.command);
    }
    this.unconfirmed.clear();
    // Those that still wait for their outcome, and went out earlier, have been passed over.
    if (!this.isWorking && this.underWay.has(command))
      for (const [earlier, order] of this.underWay) {
        if (earlier === command) break;
        if (!this.traffic.link.expectsReplies) this.miss(order);
      }
    this.onSignOfLife(true);
  }

  private onSignOfLife(provesWork: boolean): void {
    this.isWorking ||= provesWork;
    if (this.hasMissed) this.hooks.serveAgain();
  }
}

import type { EventEmitter } from 'node:events';
import type { ActionLine } from '../../actions/types';
import { GeviError, type ErrorCode } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import type { Receipt } from '../../links/link';
import type { Sending } from '../../site/sending';
import type { Traffic } from '../../site/traffic';
import { LapsedStarts } from './lapsed-starts';
import { holdsBack, QUICK_RETRIES, type Entry, type OrderQueue } from './order-queue';
import { hasYetToGo, Urgency } from './order-rules';
import { isTriedAgain, neverSent, stillOwed, type Order } from './orders';
import { REASONS, TEXTS } from './texts';

/** How often a command looks whether the newer one that has overtaken it has been answered. */
const OVERTAKEN_MS = 50;
const RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;
/** About how long a dead link can go unnoticed. What nobody confirmed in that time may be lost. */
const DOUBT_MS = 30_000;

export interface OrderEvents {
  /** What is owed has changed. */
  changed: [];
  /** From now on the command may have reached the server. */
  sending: [order: Order];
  /** An undo has been given up, since another try would end the same. */
  refused: [order: Order];
}

/** Hands the reconciler's orders to `Traffic` when they are due, and settles or retries each by its outcome. */
export class Courier {
  readonly lapsed: LapsedStarts;
  private readonly awaitingEcho = new WeakMap<ActionLine, Entry>();
  private readonly urgency = new Urgency();

  constructor(
    private readonly traffic: Traffic,
    private readonly queue: OrderQueue,
    private readonly events: EventEmitter<OrderEvents>,
  ) {
    this.lapsed = new LapsedStarts(queue, traffic.queue);
    traffic.on('ready', () => this.reconcile());
    traffic.on('taken', (sending, receipt) => this.dropOvertakenBy(sending, receipt));
    traffic.link.on('takeover', () => this.repeatUnconfirmed());
    traffic.link.on('state', (state) => {
      if (state === 'disconnected') this.repeatUnconfirmed();
    });
    traffic.on('echo', (command) => {
      const entry = this.awaitingEcho.get(command);
      this.awaitingEcho.delete(command);
      if (entry?.state === 'unconfirmed') this.settle(entry);
    });
  }

  reconcile(): void {
    for (let outdated; (outdated = this.lapsed.takeOutdated());) this.dropRound(...outdated);
    while (this.traffic.link.isReady) {
      const entry = this.queue.next();
      if (!entry) break;
      const { target } = entry.footprint;
      if (target !== undefined && this.traffic.isOvertaking(target, entry.serial)) this.backOff(entry, OVERTAKEN_MS);
      else this.submit(entry);
    }
    this.announce();
  }

  private dropRound(start: Entry, reason: Message): void {
    const [first, undo] = this.queue.of(start.subject);
    this.giveUp(start, reason);
    if (first === start && undo?.endsUnsent && hasYetToGo(undo))
      for (const { resolve } of this.drop(undo)) resolve({ confirmed: false });
  }

  private announce(): void {
    if (!this.queue.hasNews) return;
    this.queue.hasNews = false;
    this.events.emit('changed');
  }

  private submit(entry: Entry): void {
    const { subject, command, guarantee, cause, serial, turn } = entry;
    this.endDeadline(entry);
    this.queue.setState(entry, 'queued');
    // The guard against loops must never hold an undo back.
    const round = guarantee === 'until-delivered' ? Math.min(cause.round ?? 0, LIMITS.loopRounds - 1) : cause.round;
    const isMomentary = guarantee === 'now-or-never';
    const since = isMomentary ? entry.givenAt : performance.now();
    const terms = { serial, turn, since, subject, isMomentary, ...this.urgency.of(entry, this.queue.of(subject)) };
    entry.sending = this.traffic.submit(command, { ...cause, round }, terms, {
      goingOut: () => this.onGoingOut(entry),
      resolve: (receipt) => {
        this.onSent(entry, receipt);
        this.reconcile();
      },
      reject: (error) => {
        this.onFailed(entry, error);
        this.reconcile();
      },
    });
  }

  private onGoingOut(entry: Entry): void {
    const { subject, command, guarantee, cause, isPulse } = entry;
    if (guarantee !== 'until-delivered' && this.queue.mayBlock(subject)) this.dropDoubtsBefore(entry);
    this.queue.setState(entry, 'under way');
    this.urgency.noteSent(entry);
    this.awaitingEcho.set(command, entry);
    entry.onSending?.();
    this.events.emit('sending', { subject, command, guarantee, cause, isPulse });
    this.announce();
  }

  /** What was owed before a command must not undo it afterwards. */
  private dropOvertakenBy({ footprint, terms, command }: Sending, receipt: Receipt): void {
    for (const entry of this.queue.setting(footprint.target)) {
      if (entry.serial >= terms.serial || entry.subject === terms.subject) continue;
      if (entry.command.text === command.text) {
        // The same again, unconfirmed, is no surer than what is owed.
        if (receipt.confirmed) for (const { resolve } of this.drop(entry)) resolve(receipt);
        continue;
      }
      const hasGoneOut = entry.state === 'under way' || entry.state === 'unconfirmed';
      if (!hasGoneOut) this.traffic.emit('command', entry.command, entry.cause, 'CANCELLED');
      this.giveUp(entry, REASONS.overtaken(), 'CANCELLED');
    }
    this.announce();
  }

  /** An undo that might still be repeated would undo the start that now follows it. */
  private dropDoubtsBefore(start: Entry): void {
    const entries = this.queue.of(start.subject);
    for (const entry of entries.slice(0, entries.indexOf(start)))
      if (entry.guarantee === 'until-delivered' && !holdsBack(entry)) this.giveUp(entry, REASONS.startedAgain());
  }

  private onSent(entry: Entry, receipt: Receipt): void {
    for (const { resolve } of entry.callers.splice(0)) resolve(receipt);
    const isInDoubt =
      !receipt.confirmed && entry.guarantee === 'until-delivered' && this.awaitingEcho.has(entry.command);
    if (!isInDoubt || this.traffic.link.state === 'closed') this.queue.remove(entry);
    else if (this.queue.all.has(entry)) {
      this.queue.setState(entry, 'unconfirmed');
      entry.timer = setTimeout(() => this.settle(entry), DOUBT_MS);
    }
  }

  private settle(entry: Entry): void {
    this.queue.remove(entry);
    this.reconcile();
  }

  private onFailed(entry: Entry, error: GeviError): void {
    if (!isTriedAgain(entry, error) || !this.queue.all.has(entry)) {
      const wasWanted = this.queue.all.has(entry);
      this.queue.remove(entry);
      if (wasWanted && entry.guarantee === 'until-delivered') this.events.emit('refused', entry);
      // The ledger of a pair keeps such an end, and says so.
      const isKept =
        error.code === 'REFUSED' && this.traffic.link.sendToServer && entry.guarantee === 'until-delivered';
      if (entry.callers.length === 0 && wasWanted && isKept) this.traffic.emit('fault', error);
      else if (entry.callers.length === 0 && wasWanted) this.report(error);
      this.tell(entry, error);
      return;
    }
    this.tell(entry, stillOwed(entry, error, this.whyNotNow));
    const { isReady, state } = this.traffic.link;
    const slowRetries = ++entry.failures - QUICK_RETRIES;
    const needsBackoff = state !== 'closed' && (isReady || slowRetries >= 0);
    if (!needsBackoff) {
      this.queue.setState(entry, 'waiting');
      return;
    }
    // Jitter spreads the retries, so that a command which breaks the link does not always take the others with it.
    const delayMs =
      slowRetries < 0
        ? RETRY_MS
        : Math.min(RETRY_MS * 2 ** (slowRetries + 1), LONGEST_RETRY_MS) * (1 - Math.random() / 2);
    this.backOff(entry, delayMs);
  }

  private backOff(entry: Entry, delayMs: number): void {
    this.queue.setState(entry, 'backing off');
    entry.timer = setTimeout(() => {
      this.queue.setState(entry, 'waiting');
      this.reconcile();
    }, delayMs);
  }

  private repeatUnconfirmed(): void {
    for (const entry of this.queue.all) if (entry.state === 'unconfirmed') this.queue.setState(entry, 'waiting');
    this.reconcile();
  }

  endDeadline(entry: Entry): void {
    clearTimeout(entry.deadline);
    entry.deadline = undefined;
  }

  get whyNotNow(): Message {
    const { isReady, state, problem = REASONS.connecting() } = this.traffic.link;
    if (state === 'closed') return REASONS.closed();
    return isReady ? REASONS.serverBusy() : problem;
  }

  /** Returns the callers that are left without an outcome. One that is under way still gives its own. */
  drop(entry: Entry): Entry['callers'] {
    if (entry.state === 'queued' && entry.sending) this.traffic.withdraw(entry.sending);
    this.queue.remove(entry);
    return entry.state === 'under way' ? [] : entry.callers.splice(0);
  }

  giveUp(entry: Entry, reason: Message, code?: ErrorCode): void {
    for (const { reject } of this.drop(entry)) reject(neverSent(entry, reason, code));
  }

  tell({ callers }: Entry, error: GeviError): void {
    for (const { reject } of callers.splice(0)) reject(error);
  }

  report({ code, problem }: GeviError): void {
    this.traffic.emit('fault', new GeviError(code, TEXTS.givenUp({ problem })));
  }
}

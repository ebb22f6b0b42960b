import { EventEmitter } from 'node:events';
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { asGeviError, GeviError, type ErrorCode } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import type { Receipt } from '../../links/link';
import { footprintOf } from '../../site/queue/footprint';
import type { Caller, Sending } from '../../site/sending';
import type { Traffic } from '../../site/traffic';
import { hasWaitedLong, repeatedRound, replacedBy, Urgency } from './order-rules';
import { holdsBack, OrderQueue, QUICK_RETRIES, type Entry } from './order-queue';
import {
  isFinal,
  isTriedAgain,
  neverSent,
  notYetSent,
  savedFormOf,
  stillOwed,
  type Guarantee,
  type Order,
  type OwedCommand,
  type SavedOrder,
} from './orders';
import { REASONS, TEXTS } from './texts';

/** How often a command looks whether the newer one that has overtaken it has been answered. */
const OVERTAKEN_MS = 50;
const RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;
/** About how long a dead link can go unnoticed. What nobody confirmed in that time may be lost. */
const DOUBT_MS = 30_000;

interface ReconcilerEvents {
  /** What is owed has changed. */
  changed: [];
  /** From now on the command may have reached the server. */
  sending: [order: Order];
  /** An undo has been given up, since another try would end the same. */
  refused: [order: Order];
}

/** Queues the commands for one server, and sends or retries each as its guarantee demands, across outages. */
export class Reconciler extends EventEmitter<ReconcilerEvents> {
  private readonly queue = new OrderQueue();
  private readonly reserved = new Map<string, SavedOrder[]>();
  private readonly awaitingEcho = new WeakMap<ActionLine, Entry>();
  private readonly urgency = new Urgency();
  private batch = { number: 0, isOpen: false };

  constructor(
    private readonly traffic: Traffic,
    /** How long a caller waits for its command to go out. */
    private readonly deadlineMs: number,
  ) {
    super();
    this.setMaxListeners(0);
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

  /** Rejects at the first failure or at the deadline, with an error that says whether the command will still go. */
  send(order: Order): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      const isFull = this.queue.all.size >= LIMITS.waitingCommands;
      if (isFull && order.guarantee === 'now-or-never') throw neverSent(order, REASONS.queueFull(), 'LIMIT_EXCEEDED');
      const isStuck = isFull || !this.traffic.link.isReady;
      const earlier = this.queue.of(order.subject);
      const replaced = isStuck || this.queue.mayBlock(order.subject) ? replacedBy(order, earlier, isStuck) : [];
      const caller = { resolve, reject };
      if (replaced.length > 0 || !this.mergeRound(order, caller)) this.enter(order, replaced, caller);
    });
  }

  /** Like `send`, in place of all that is owed for the subject. Those who wait for that get this outcome. */
  replace(order: Order): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      const replaced = [...this.queue.of(order.subject)];
      // It takes their place in the queue, or a monitor that keeps changing would never get its turn.
      this.enter(order, replaced, { resolve, reject }, replaced.find(({ state }) => state === 'queued')?.turn);
    });
  }

  /** For outcomes that no caller is waiting for: a failure is emitted as a `fault` of the server. */
  unattended(outcomes: Promise<unknown>[]): void {
    for (const outcome of outcomes) {
      outcome.catch((error: unknown) => {
        // What a closing link could not deliver is in the record, but a refusal is final.
        const failure = asGeviError(error);
        if (this.traffic.link.state !== 'closed' || isFinal(failure)) this.traffic.emit('fault', failure);
      });
    }
  }

  /** Nothing more is sent for the subject. */
  withdraw(subject: string, reason: Message): void {
    for (const entry of [...this.queue.of(subject)]) this.giveUp(entry, reason);
    this.reconcile();
  }

  /** The subject's commands with that guarantee are no longer wanted later. Those that can go in time still do. */
  lapse(subject: string, guarantee: Guarantee, reason: Message): void {
    const { isReady, state } = this.traffic.link;
    for (const entry of this.queue.of(subject).filter((each) => each.guarantee === guarantee)) {
      const isDue = entry.state === 'queued' || (entry.state === 'waiting' && entry.deadline !== undefined);
      const isOutdated = guarantee !== 'until-delivered' && this.traffic.queue.isBehind(entry.cause.rank);
      const isInTime = isDue && !isOutdated && (isReady || state === 'connecting');
      if (isInTime || entry.state === 'under way') this.queue.setGuarantee(entry, 'now-or-never');
      else this.giveUp(entry, reason);
    }
    this.reconcile();
  }

  /** Saves an undo that is not due yet. If this process dies first, the next one owes it. */
  reserve(subject: string, order: Order | undefined): void {
    if (order) this.reserved.set(subject, savedFormOf(order, Date.now()));
    else this.reserved.delete(subject);
    this.emit('changed');
  }

  /** Whether a command for the subject has yet to go out or be answered. */
  isPending(subject: string, guarantee?: Guarantee): boolean {
    return this.queue
      .of(subject)
      .some((entry) => entry.state !== 'unconfirmed' && (guarantee ?? entry.guarantee) === entry.guarantee);
  }

  /** Like `isPending`, but a command that nobody has confirmed counts too. */
  holds(subject: string, guarantee: Guarantee): boolean {
    return this.queue.of(subject).some((entry) => entry.guarantee === guarantee);
  }

  /** Whether nothing at all is owed or under way. */
  get isSettled(): boolean {
    for (const { state } of this.queue.all) if (state !== 'unconfirmed') return false;
    return true;
  }

  /** What could not be delivered so far, oldest first. */
  owed(): OwedCommand[] {
    const { address, isReady } = this.traffic.link;
    const isOwed = ({ state, failures, guarantee, deadline }: Entry): boolean =>
      guarantee !== 'now-or-never' &&
      state !== 'unconfirmed' &&
      (failures > 0 || (state === 'waiting' && (!isReady || !deadline)) || (state === 'queued' && !isReady));
    return [...this.queue.all].filter(isOwed).map(({ command, cause: { node }, since }) => ({
      command: shownText(command),
      address,
      node: node?.id ?? null,
      nodeName: node?.name || null,
      since: new Date(since).toISOString(),
    }));
  }

  save(): SavedOrder[] {
    const isKept = ({ state, guarantee }: Entry): boolean => state !== 'under way' || guarantee === 'until-delivered';
    const owed = [...this.queue.all].filter(isKept).flatMap((entry) => savedFormOf(entry, entry.since));
    return [...owed, ...[...this.reserved.values()].flat()];
  }

  restore(orders: readonly SavedOrder[]): void {
    for (const { subject, text, guarantee, since, ...cause } of orders) {
      try {
        this.add({ subject, command: this.traffic.prepare(text), guarantee, cause }, since, []);
      } catch (error) {
        this.report(asGeviError(error));
      }
    }
    this.reconcile();
  }

  /** For when the link has been closed: every caller is told, and no timer runs on. */
  close(): void {
    for (const entry of [...this.queue.all]) {
      if (entry.state === 'unconfirmed') this.queue.remove(entry);
      else if (entry.state === 'backing off') this.queue.setState(entry, 'waiting');
      if (entry.deadline) this.onDeadline(entry);
    }
    this.reconcile();
  }

  /** While the server is behind, a round that repeats a waiting one shares its outcome. Returns whether this does. */
  private mergeRound(order: Order, caller: Caller): boolean {
    const { queue } = this.traffic;
    const earlier = this.queue.of(order.subject);
    if (order.guarantee !== 'until-delivered' || !(queue.isBehind(order.cause.rank) || hasWaitedLong(earlier)))
      return false;
    const round = repeatedRound(order, earlier, this.batchNumber());
    if (!round) return false;
    const { undo, starts } = round;
    const { devices, target = '' } = undo.footprint;
    const isCrossed =
      queue.hasNewer(devices, undo.serial, order.subject) ||
      queue.isOvertaking(target, undo.serial) ||
      [...this.queue.setting(target)].some((other) => other.serial > undo.serial && other.subject !== order.subject);
    for (const [repeat, original] of starts) original.callers.push(...this.drop(repeat));
    // Someone else has given a command for its device since, which the undo must still follow.
    if (isCrossed) this.enter(order, [undo], caller);
    else {
      undo.callers.push(caller);
      this.startDeadline(undo);
    }
    return true;
  }

  private enter(order: Order, replaced: readonly Entry[], caller: Caller, turn?: number): void {
    const entry = this.add(order, Date.now(), [...replaced.flatMap((each) => this.drop(each)), caller]);
    entry.turn = turn ?? entry.turn;
    this.startDeadline(entry);
  }

  private startDeadline(entry: Entry): void {
    this.reconcile();
    if (entry.state === 'waiting') entry.deadline ??= setTimeout(() => this.onDeadline(entry), this.deadlineMs);
  }

  private batchNumber(): number {
    if (!this.batch.isOpen) {
      this.batch = { number: this.batch.number + 1, isOpen: true };
      queueMicrotask(() => (this.batch.isOpen = false));
    }
    return this.batch.number;
  }

  private add(order: Order, since: number, callers: Entry['callers']): Entry {
    const serial = this.traffic.queue.nextSerial();
    const footprint = footprintOf(order.command, this.traffic.dialect);
    const place = { since, givenAt: performance.now(), serial, turn: serial, batch: this.batchNumber(), footprint };
    const entry: Entry = { ...order, ...place, state: 'waiting', failures: 0, callers };
    this.queue.add(entry);
    return entry;
  }

  private reconcile(): void {
    while (this.traffic.link.isReady) {
      const entry = this.queue.next();
      if (!entry) break;
      const { target } = entry.footprint;
      if (target !== undefined && this.traffic.queue.isOvertaking(target, entry.serial))
        this.backOff(entry, OVERTAKEN_MS);
      else this.submit(entry);
    }
    this.announce();
  }

  private announce(): void {
    if (!this.queue.hasNews) return;
    this.queue.hasNews = false;
    this.emit('changed');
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
    const { subject, command, guarantee, cause } = entry;
    if (guarantee !== 'until-delivered' && this.queue.mayBlock(subject)) this.dropDoubtsBefore(entry);
    this.queue.setState(entry, 'under way');
    this.urgency.noteSent(entry);
    this.awaitingEcho.set(command, entry);
    entry.onSending?.();
    this.emit('sending', { subject, command, guarantee, cause });
    this.announce();
  }

  /** What was owed before a command must not undo it afterwards. */
  private dropOvertakenBy({ footprint, terms, command }: Sending, receipt: Receipt): void {
    for (const entry of this.queue.setting(footprint.target)) {
      if (entry.serial >= terms.serial || entry.subject === terms.subject) continue;
      if (entry.command.text !== command.text) this.giveUp(entry, REASONS.overtaken(), 'CANCELLED');
      // The same again, unconfirmed, is no surer than what is owed.
      else if (receipt.confirmed) for (const { resolve } of this.drop(entry)) resolve(receipt);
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
      if (wasWanted && entry.guarantee === 'until-delivered') this.emit('refused', entry);
      if (entry.callers.length === 0 && wasWanted) this.report(error);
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

  private onDeadline(entry: Entry): void {
    this.endDeadline(entry);
    this.traffic.emit('command', entry.command, entry.cause, 'LINK_DOWN');
    if (entry.guarantee === 'now-or-never') this.giveUp(entry, this.whyNotNow);
    else this.tell(entry, notYetSent(entry, this.whyNotNow));
    this.reconcile();
  }

  private endDeadline(entry: Entry): void {
    clearTimeout(entry.deadline);
    entry.deadline = undefined;
  }

  private get whyNotNow(): Message {
    const { isReady, state, problem = REASONS.connecting() } = this.traffic.link;
    if (state === 'closed') return REASONS.closed();
    return isReady ? REASONS.serverBusy() : problem;
  }

  /** Returns the callers that are left without an outcome. One that is under way still gives its own. */
  private drop(entry: Entry): Entry['callers'] {
    if (entry.state === 'queued' && entry.sending) this.traffic.withdraw(entry.sending);
    this.queue.remove(entry);
    return entry.state === 'under way' ? [] : entry.callers.splice(0);
  }

  private giveUp(entry: Entry, reason: Message, code?: ErrorCode): void {
    for (const { reject } of this.drop(entry)) reject(neverSent(entry, reason, code));
  }

  private tell({ callers }: Entry, error: GeviError): void {
    for (const { reject } of callers.splice(0)) reject(error);
  }

  private report({ code, problem }: GeviError): void {
    this.traffic.emit('fault', new GeviError(code, TEXTS.givenUp({ problem })));
  }
}

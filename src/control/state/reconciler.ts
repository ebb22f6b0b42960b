import { EventEmitter } from 'node:events';
import { shownText } from '../../actions/masking';
import { asGeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import type { Receipt } from '../../links/link';
import { footprintOf } from '../../site/queue/footprint';
import type { Caller } from '../../site/sending';
import type { Traffic } from '../../site/traffic';
import { Courier, type OrderEvents } from './courier';
import { hasWaitedLong, hasYetToGo, repeatedRound, replacedBy } from './order-rules';
import { OrderQueue, type Entry } from './order-queue';
import {
  isFinal,
  neverSent,
  notYetSent,
  savedFormOf,
  type Guarantee,
  type Order,
  type OwedCommand,
  type SavedOrder,
} from './orders';
import { REASONS } from './texts';

/** Keeps the orders for one server until each has been delivered as its guarantee demands, across outages. */
export class Reconciler extends EventEmitter<OrderEvents> {
  private readonly queue = new OrderQueue();
  private readonly reserved = new Map<string, SavedOrder[]>();
  private readonly courier: Courier;
  private batch = { number: 0, isOpen: false };

  constructor(
    private readonly traffic: Traffic,
    /** How long a caller waits for its command to go out. */
    private readonly deadlineMs: number,
  ) {
    super();
    this.setMaxListeners(0);
    this.courier = new Courier(traffic, this.queue, this);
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
      const turn = replaced.find(({ state }) => state === 'queued')?.turn;
      // A siren that has waited in vain must not pass for one that has sounded.
      for (const entry of replaced)
        if (order.isStop && entry.isStop === false && hasYetToGo(entry) && hasWaitedLong([entry]))
          this.courier.tell(entry, neverSent(entry, REASONS.alarmEnded()));
      this.enter(order, replaced, { resolve, reject }, turn);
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
    for (const entry of [...this.queue.of(subject)]) this.courier.giveUp(entry, reason);
    this.courier.reconcile();
  }

  /** The subject's commands with that guarantee are no longer wanted later. Those that can go in time still do. */
  lapse(subject: string, guarantee: Guarantee, reason: Message): void {
    const { isReady, state } = this.traffic.link;
    for (const entry of this.queue.of(subject).filter((each) => each.guarantee === guarantee)) {
      const isDue = entry.state === 'queued' || (entry.state === 'waiting' && entry.deadline !== undefined);
      const isOutdated = guarantee !== 'until-delivered' && this.traffic.queue.isBehind(entry.cause.rank);
      const isInTime = isDue && !isOutdated && (isReady || state === 'connecting');
      if (isInTime && guarantee === 'at-most-once') this.courier.lapsed.add(entry, reason);
      if (isInTime || entry.state === 'under way') this.queue.setGuarantee(entry, 'now-or-never');
      else this.courier.giveUp(entry, reason);
    }
    this.courier.reconcile();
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
    const overdue = performance.now() - this.deadlineMs;
    const isOwed = ({ state, failures, guarantee, deadline, givenAt }: Entry): boolean =>
      guarantee !== 'now-or-never' &&
      state !== 'unconfirmed' &&
      (failures > 0 ||
        (state === 'waiting' && (!isReady || !deadline)) ||
        (state === 'queued' && (!isReady || givenAt < overdue)));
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
        this.courier.report(asGeviError(error));
      }
    }
    this.courier.reconcile();
  }

  /** For when the link has been closed: every caller is told, and no timer runs on. */
  close(): void {
    for (const entry of [...this.queue.all]) {
      if (entry.state === 'unconfirmed') this.queue.remove(entry);
      else if (entry.state === 'backing off') this.queue.setState(entry, 'waiting');
      if (entry.deadline) this.onDeadline(entry);
    }
    this.courier.reconcile();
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
      this.traffic.isOvertaking(target, undo.serial) ||
      [...this.queue.setting(target)].some((other) => other.serial > undo.serial && other.subject !== order.subject);
    for (const [repeat, original] of starts) original.callers.push(...this.courier.drop(repeat));
    // Someone else has given a command for its device since, which the undo must still follow.
    if (isCrossed) this.enter(order, [undo], caller);
    else {
      undo.endsUnsent &&= order.endsUnsent;
      undo.callers.push(caller);
      this.startDeadline(undo);
    }
    return true;
  }

  private enter(order: Order, replaced: readonly Entry[], caller: Caller, turn?: number): void {
    const entry = this.add(order, Date.now(), [...replaced.flatMap((each) => this.courier.drop(each)), caller]);
    entry.turn = turn ?? entry.turn;
    // What it replaces may have had more to end.
    if (replaced.length > 0) entry.endsUnsent = false;
    this.startDeadline(entry);
  }

  private startDeadline(entry: Entry): void {
    this.courier.reconcile();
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

  private onDeadline(entry: Entry): void {
    this.courier.endDeadline(entry);
    this.traffic.emit('command', entry.command, entry.cause, 'LINK_DOWN');
    if (entry.guarantee === 'now-or-never') this.courier.giveUp(entry, this.courier.whyNotNow);
    else this.courier.tell(entry, notYetSent(entry, this.courier.whyNotNow));
    this.courier.reconcile();
  }
}

import { EventEmitter } from 'node:events';
import { repeats } from '../actions/compare';
import { actionForOutput, type ContactStates } from '../actions/contacts';
import type { ActionLine } from '../actions/types';
import { getOrCreate, removeFrom } from '../common/collections';
import { asGeviError, GeviError, mayHaveArrived } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import type { Receipt } from '../links/link';
import { footprintOf } from '../site/queue/footprint';
import type { Sending } from '../site/sending';
import type { Cause, Traffic } from '../site/traffic';
import type { AlarmOutputs } from './alarms/alarm-outputs';
import { refuseCutShort, type Order } from './state/orders';
import type { Reconciler } from './state/reconciler';
import { REASONS } from './state/texts';
import { TEXTS } from './texts';

/** When a start is to end, by `performance.now()`. */
interface Deadline {
  tick: number;
}

interface Pulse {
  /** The command of its newest start, with its serial and its sending once it has those. */
  start: { command: ActionLine; serial: number; sending?: Sending };
  end: Order;
  owner: object;
  /** Starts that have no outcome yet. */
  open: number;
  /** Starts that the server has yet to take. The end waits for them, or it would cut them short. */
  waiting: number;
  mayBeOn: boolean;
  /** Of the starts that went out and may yet count, oldest first. The timer runs for the newest. */
  deadlines: Deadline[];
  timer?: NodeJS.Timeout;
  /** Its time was up, and its end has been sent. */
  isOver?: boolean;
}

const subjectOf = (contact: number): string => `contact ${contact}`;

interface OutputEvents {
  /** Another client has switched the contact on, so the pulse that `cause` began has no end. */
  takenOver: [cause: Cause, warning: Message];
}

/** The output contacts of one server. A pulse that may have begun is ended, unless a newer on has made it last. */
export class Outputs extends EventEmitter<OutputEvents> {
  private readonly pulses = new Map<number, Pulse>();
  private readonly starts = new WeakSet<ActionLine>();
  /** Lasting ons, from any front, that have no outcome yet. The pulse's end waits for them. */
  private readonly lastingOns = new Map<Sending, [contact: number, pulse: Pulse]>();

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly alarmOutputs: Pick<AlarmOutputs, 'isWanted'>,
    public contactStates: ContactStates,
  ) {
    super();
    this.setMaxListeners(0);
    traffic.on('queued', (sending) => this.onQueued(sending));
    traffic.on('taken', (sending) => this.onTaken(sending));
    traffic.on('settled', (sending) => this.onSettled(sending));
    traffic.on('effect', (action, { isOwn }) => isOwn === true || this.onHeard(action));
  }

  /** Off also ends a pulse, and on makes it last. */
  async set(contact: number, isOn: boolean, cause: Cause): Promise<Receipt> {
    const pulse = this.pulses.get(contact);
    if (pulse && !isOn) return this.end(contact, { ...pulse.end, cause });
    return this.reconciler.send(this.orderFor(contact, isOn, cause));
  }

  /** Resolves when the server has taken it, and lasts from then. Another one makes it last from its own start. */
  async pulse(contact: number, ms: number, owner: object, cause: Cause): Promise<Receipt> {
    const start = { ...this.orderFor(contact, true, cause), isPulse: true };
    if (this.alarmOutputs.isWanted(contact)) {
      this.traffic.emit('warning', TEXTS.pulseDuringAlarm({ contact }));
      return this.reconciler.send(start);
    }
    const end: Order = { ...this.orderFor(contact, false, cause), guarantee: 'until-delivered' };
    if (this.pulses.size >= LIMITS.waitingCommands) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyPulses());
    const newest = { command: start.command, serial: this.traffic.queue.nextSerial() };
    this.starts.add(start.command);
    const pulse = getOrCreate(this.pulses, contact, (): Pulse => ({
      start: newest,
      end,
      owner,
      open: 0,
      waiting: 0,
      mayBeOn: false,
      deadlines: [],
    }));
    Object.assign(pulse, { start: newest, end, owner, open: pulse.open + 1, waiting: pulse.waiting + 1 });
    this.reconciler.reserve(start.subject, end);
    const deadline = { tick: 0 };
    const progress = { isAwaited: true };
    const countFromNow = (): void => {
      deadline.tick = performance.now() + ms;
      if (pulse.deadlines.at(-1) === deadline) this.endAfter(contact, pulse, ms);
    };
    const onSending = (): void => {
      pulse.deadlines.push(deadline);
      countFromNow();
      // A server that may never reply is not waited for.
      progress.isAwaited = this.traffic.queue.expectsReplies;
      if (!progress.isAwaited) pulse.waiting--;
    };
    try {
      const receipt = await this.reconciler.send({ ...start, onSending });
      if (pulse.isOver) refuseCutShort(start, receipt, deadline.tick - ms, ms);
      this.keepStart(pulse, deadline);
      if (receipt.confirmed) countFromNow();
      return receipt;
    } catch (error) {
      if (mayHaveArrived(asGeviError(error))) this.keepStart(pulse, deadline);
      else this.dropStart(contact, pulse, deadline);
      throw error;
    } finally {
      pulse.open--;
      if (progress.isAwaited) pulse.waiting--;
      this.review(contact, pulse);
    }
  }

  /** Ends the pulses that `owner` began last, or all. */
  release(owner?: object): void {
    for (const [contact, pulse] of [...this.pulses])
      if (!owner || pulse.owner === owner) this.endUnasked(contact, pulse);
  }

  private onQueued(sending: Sending): void {
    const { prepared, footprint, terms } = sending;
    const { contact = NaN } = footprint;
    const pulse = this.pulses.get(contact);
    if (!pulse) return;
    if (prepared === pulse.start.command) pulse.start.sending = sending;
    if (this.starts.has(prepared) || terms.serial < pulse.start.serial || !repeats(prepared, pulse.start.command))
      return;
    this.lastingOns.set(sending, [contact, pulse]);
    pulse.open++;
    pulse.waiting++;
  }

  /** The pulse's end is dropped only once the server has taken the lasting on, so one that fails leaves nothing on. */
  private onTaken(sending: Sending): void {
    const [contact = NaN, pulse] = this.lastingOns.get(sending) ?? [];
    // A pulse that was asked for since has an end of its own.
    if (pulse && this.pulses.get(contact) === pulse && pulse.start.serial < sending.terms.serial) this.forget(contact);
  }

  private onSettled(sending: Sending): void {
    const [contact = NaN, pulse] = this.lastingOns.get(sending) ?? [];
    if (!pulse) return;
    this.lastingOns.delete(sending);
    pulse.open--;
    pulse.waiting--;
    this.review(contact, pulse);
  }

  /** In doubt the pulse keeps its end, since a late echo must not leave a barrier open. */
  private onHeard(action: ActionLine): void {
    if (this.pulses.size === 0) return;
    const { contact = NaN } = footprintOf(action, this.traffic.dialect);
    const pulse = this.pulses.get(contact);
    if (!pulse?.start.sending || !repeats(action, pulse.start.command)) return;
    if (!this.traffic.isPastEcho(pulse.start.sending)) return;
    this.forget(contact);
    const { cause } = pulse.end;
    const warning = TEXTS.pulseTakenOver({ contact });
    this.emit('takenOver', cause, warning);
    this.traffic.emit('warning', warning);
  }

  private keepStart(pulse: Pulse, deadline: Deadline): void {
    pulse.mayBeOn = true;
    pulse.deadlines.splice(0, pulse.deadlines.indexOf(deadline));
  }

  /** A start that the server has not taken must not change the length of the pulse before it. */
  private dropStart(contact: number, pulse: Pulse, deadline: Deadline): void {
    const wasNewest = pulse.deadlines.at(-1) === deadline;
    removeFrom(pulse.deadlines, deadline);
    const earlier = pulse.deadlines.at(-1);
    if (wasNewest && earlier) this.endAfter(contact, pulse, Math.max(0, Math.round(earlier.tick - performance.now())));
  }

  private endAfter(contact: number, pulse: Pulse, ms: number): void {
    clearTimeout(pulse.timer);
    if (this.pulses.get(contact) !== pulse) return;
    pulse.timer = setTimeout(() => {
      pulse.timer = undefined;
      pulse.isOver = pulse.waiting === 0;
      if (pulse.isOver) this.endUnasked(contact, pulse);
    }, ms);
  }

  private review(contact: number, pulse: Pulse): void {
    if (this.pulses.get(contact) !== pulse || pulse.open > 0) return;
    if (!pulse.mayBeOn) this.forget(contact);
    else if (!pulse.timer) this.endUnasked(contact, pulse);
  }

  /** An alarm that has come to want the contact switches it off at its own end. */
  private endUnasked(contact: number, pulse: Pulse): void {
    if (this.alarmOutputs.isWanted(contact)) this.forget(contact);
    else this.reconciler.unattended([this.end(contact, pulse.end)]);
  }

  private end(contact: number, order: Order): Promise<Receipt> {
    this.reconciler.lapse(order.subject, 'now-or-never', REASONS.switchedOff());
    const outcome = this.reconciler.send(order);
    this.forget(contact);
    return outcome;
  }

  private forget(contact: number): void {
    clearTimeout(this.pulses.get(contact)?.timer);
    if (this.pulses.delete(contact)) this.reconciler.reserve(subjectOf(contact), undefined);
  }

  private orderFor(contact: number, isOn: boolean, cause: Cause): Order {
    const command = this.traffic.prepare(actionForOutput(contact, isOn, this.traffic.dialect, this.contactStates));
    return { subject: subjectOf(contact), command, guarantee: 'now-or-never', cause };
  }
}

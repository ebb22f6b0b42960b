import type { ActionLine } from '../../actions/types';
import { asGeviError, mayHaveArrived } from '../../common/errors';
import type { Receipt } from '../../links/link';
import type { Sending } from '../../site/sending';
import type { Cause, Traffic } from '../../site/traffic';
import { refuseCutShort, type Guarantee, type Order } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';

/** At most one new speed per axis goes out in this time; the newest waits for its end. */
const COALESCE_MS = 100;
/** An unchanged speed is sent again this rarely, in case someone else has stopped the camera. */
const REPEAT_MS = 1000;

/** Marks a stop that nobody has asked for, such as the one at a move's time limit. */
export const UNASKED_STOP = 'unasked stop';

export interface Drive {
  /** From -100 to 100, and not 0. */
  speed: number;
  /** When to stop unless another drive follows, from when the server took it. */
  limitMs: number;
  owner: object;
  cause: Cause;
}

export interface AxisPort {
  /** Names the axis and its camera for the reconciler. */
  subject: string;
  /** A speed of 0 is a stop. */
  commandFor(speed: number): ActionLine;
  /** Whoever has moved it. */
  isHeardMoving(): boolean;
  /** The axis may have another owner now, or none. */
  changed(): void;
}

interface Waiting {
  drive: Drive;
  settle: ((outcome: Promise<Receipt>) => void)[];
}

/** One axis of one camera. Whatever happens, a move that may have reached the camera is followed by a stop. */
export class Axis {
  private current: Drive | undefined;
  /** False while no move since the last delivered stop can have arrived. */
  private mayBeMoving = false;
  private last = {
    speed: NaN,
    tick: -Infinity,
    isOpen: false,
    outcome: Promise.resolve<Receipt>({ confirmed: false }),
  };
  /** The direction of the last command that did not come through this class, if that is the newest. */
  private foreign: { direction: number; isOwn: boolean } | undefined;
  /** By direction: our last move, from any front. */
  private readonly lastMoves = new Map<number, Sending>();
  private waiting: Waiting | undefined;
  private limit: NodeJS.Timeout | undefined;
  /** Of the last move that was sent: whether its limit has started, and whether it has run out. */
  private newest = { isTimed: false, isOver: false };
  private throttle: NodeJS.Timeout | undefined;

  constructor(
    private readonly reconciler: Reconciler,
    private readonly traffic: Traffic,
    private readonly port: AxisPort,
  ) {}

  get owner(): object | undefined {
    return (this.waiting?.drive ?? this.current)?.owner;
  }

  /** Whose command the camera is following, as far as is known. */
  get leader(): object | undefined {
    const isOverridden =
      this.foreign && !this.waiting && this.foreign.direction !== Math.sign(this.current?.speed ?? 0);
    return isOverridden ? undefined : this.owner;
  }

  get isIdle(): boolean {
    return !this.current && !this.throttle && !this.hasFreeMove;
  }

  drive(drive: Drive): Promise<Receipt> {
    if (!this.throttle) {
      const outcome = this.start(drive);
      this.port.changed();
      return outcome;
    }
    // The newer drive brings its own limit.
    clearTimeout(this.limit);
    return new Promise((resolve) => {
      const settle = this.waiting?.settle ?? [];
      settle.push(resolve);
      this.waiting = { drive, settle };
      this.port.changed();
    });
  }

  /** Goes out at once. Without `evenIfStill` it is left out where this axis was not moved by us. */
  stop(cause: Cause, evenIfStill = false): Promise<Receipt> {
    const superseded = this.waiting;
    const isOwed =
      this.mayBeMoving || this.hasFreeMove || this.isStopOwed || (evenIfStill && this.port.isHeardMoving());
    const { speed, tick, isOpen } = this.last;
    const justStopped = speed === 0 && !this.foreign && (isOpen || performance.now() - tick < COALESCE_MS);
    if (this.current) this.reconciler.lapse(this.port.subject, 'now-or-never', REASONS.stopped());
    let outcome = Promise.resolve({ confirmed: true });
    if (justStopped) outcome = this.last.outcome;
    else if (isOwed || evenIfStill) outcome = this.sendStop(isOwed ? 'until-delivered' : 'now-or-never', cause);
    if (this.current) this.reconciler.reserve(this.port.subject, undefined);
    this.waiting = this.current = undefined;
    this.mayBeMoving = false;
    clearTimeout(this.limit);
    for (const settle of superseded?.settle ?? []) settle(outcome);
    this.port.changed();
    return outcome;
  }

  /** A released button ends its own direction. If the camera has been sent the other way since, that move goes on. */
  release(direction: number, cause: Cause): Promise<Receipt> {
    const speed = (this.waiting?.drive ?? this.current)?.speed ?? this.foreign?.direction ?? 0;
    return speed * direction < 0 ? Promise.resolve({ confirmed: true }) : this.stop(cause, true);
  }

  /** For a stop that no caller waits for. */
  stopUnasked(): void {
    const drive = this.waiting?.drive ?? this.current;
    if (drive) this.reconciler.unattended([this.stop({ sender: UNASKED_STOP, ...drive.cause })]);
  }

  noteMove(direction: number, sending: Sending): void {
    this.lastMoves.set(direction, sending);
  }

  /**
   * Someone else has steered it, so the next command is no repeat. Another client's move takes the axis over, and our
   * time limit lapses. Where what was heard may be a late echo, the drive keeps its stop.
   */
  overridden(direction: number, isOwn: boolean): void {
    this.foreign = { direction, isOwn };
    if (!isOwn && direction !== 0 && this.current && !this.waiting && this.isNewerThanOurs(direction)) {
      clearTimeout(this.limit);
      this.current = undefined;
      this.mayBeMoving = false;
      this.reconciler.reserve(this.port.subject, undefined);
    }
    this.port.changed();
  }

  dispose(): void {
    clearTimeout(this.limit);
    clearTimeout(this.throttle);
    this.throttle = undefined;
  }

  /** A free action has moved it, and nobody has stopped it since. */
  get hasFreeMove(): boolean {
    return this.foreign !== undefined && this.foreign.isOwn && this.foreign.direction !== 0;
  }

  private isNewerThanOurs(direction: number): boolean {
    const alike = this.lastMoves.get(direction);
    const newest = this.lastMoves.get(Math.sign(this.current?.speed ?? 0));
    if (!newest || this.reconciler.isPending(this.port.subject)) return false;
    return this.traffic.isPast(newest) && (!alike || this.traffic.isPastEcho(alike));
  }

  private get isStopOwed(): boolean {
    return this.reconciler.isPending(this.port.subject, 'until-delivered');
  }

  private start(drive: Drive): Promise<Receipt> {
    const { subject } = this.port;
    const isRepeat =
      this.current?.speed === drive.speed && !this.foreign && performance.now() - this.last.tick < REPEAT_MS;
    const wasMoving = this.mayBeMoving || this.hasFreeMove || this.reconciler.holds(subject, 'until-delivered');
    if (!this.current)
      this.reconciler.reserve(subject, this.orderFor(0, 'until-delivered', { sender: UNASKED_STOP, ...drive.cause }));
    this.current = drive;
    clearTimeout(this.limit);
    if (isRepeat) {
      if (this.newest.isTimed) this.startLimit();
      return this.last.outcome;
    }

    this.mayBeMoving = true;
    this.throttle = setTimeout(() => this.onThrottleEnd(), COALESCE_MS);
    this.reconciler.lapse(subject, 'until-delivered', REASONS.movedAgain());
    const outcome = this.move(drive, wasMoving);
    outcome.catch((error: unknown) => {
      if (this.last.outcome !== outcome || this.waiting) return;
      this.mayBeMoving = wasMoving || mayHaveArrived(asGeviError(error));
      this.stopUnasked();
    });
    return outcome;
  }

  /** A move that ends another is as urgent as a stop, since the other's limit no longer runs. */
  private move(drive: Drive, isStop: boolean): Promise<Receipt> {
    const move = { isTimed: false, isOver: false, sentAt: 0 };
    this.newest = move;
    const startLimit = (): void => {
      move.isTimed = true;
      if (this.newest === move) this.startLimit();
    };
    const onSending = (): void => {
      move.sentAt = performance.now();
      // A server that may never reply is not waited for.
      if (!this.traffic.queue.expectsReplies) startLimit();
    };
    const order = { ...this.orderFor(drive.speed, 'now-or-never', drive.cause), isStop, onSending };
    const outcome = this.reconciler.send(order).then((receipt) => {
      if (move.isOver) refuseCutShort(order, receipt, move.sentAt, drive.limitMs);
      if (receipt.confirmed || !move.isTimed) startLimit();
      return receipt;
    });
    outcome.catch(() => move.isTimed || startLimit());
    return this.noteLast(drive.speed, outcome);
  }

  private startLimit(): void {
    if (!this.current || this.waiting) return;
    clearTimeout(this.limit);
    this.limit = setTimeout(() => {
      this.newest.isOver = true;
      this.stopUnasked();
    }, this.current.limitMs);
  }

  private onThrottleEnd(): void {
    const { waiting } = this;
    this.throttle = undefined;
    this.waiting = undefined;
    if (!waiting) return;
    const outcome = this.start(waiting.drive);
    for (const settle of waiting.settle) settle(outcome);
  }

  private orderFor(speed: number, guarantee: Guarantee, cause: Cause): Order {
    return { subject: this.port.subject, command: this.port.commandFor(speed), guarantee, cause };
  }

  private sendStop(guarantee: Guarantee, cause: Cause): Promise<Receipt> {
    // The guard against loops must never hold a stop back.
    return this.noteLast(0, this.reconciler.send(this.orderFor(0, guarantee, { ...cause, round: 0 })));
  }

  private noteLast(speed: number, outcome: Promise<Receipt>): Promise<Receipt> {
    const last = { speed, tick: performance.now(), isOpen: true, outcome };
    const close = (): boolean => (last.isOpen = false);
    this.last = last;
    this.foreign = undefined;
    outcome.then(close, close);
    return outcome;
  }
}

import { asGeviError, type GeviError } from '../../common/errors';
import type { Receipt } from '../../links/link';
import type { Cause } from '../../site/traffic';

/** At most one new speed per axis goes out in this time; the newest waits for its end. */
const COALESCE_MS = 100;
/** An unchanged speed is sent again this rarely, in case someone else has stopped the camera. */
const REPEAT_MS = 1000;
const RETRY_STOP_MS = 500;
/** About how long a dead link can go unnoticed. A stop that nobody confirmed in that time may be lost. */
const DOUBT_MS = 30_000;

export interface Drive {
  /** From -100 to 100, and not 0. */
  speed: number;
  /** When to stop unless another drive follows. */
  limitMs: number;
  owner: object;
  cause: Cause;
}

export interface AxisPort {
  /** A speed of 0 is a stop. */
  send(speed: number, cause: Cause): Promise<Receipt>;
  isConnected(): boolean;
  /** A stop failed that no msg is waiting for. */
  failed(error: GeviError): void;
}

interface Waiting {
  drive: Drive;
  settle: ((outcome: Promise<Receipt>) => void)[];
}

const WAS_NOT_CARRIED_OUT = new Set([
  'REFUSED',
  'LINK_DOWN',
  'LIMIT_EXCEEDED',
  'LOOP_CUT',
  'NOT_SUPPORTED',
  'BAD_ACTION',
  'FORBIDDEN',
]);
const WORTH_REPEATING = new Set(['LINK_DOWN', 'LINK_LOST', 'NO_REPLY', 'LIMIT_EXCEEDED', 'UNAUTHENTICATED']);

/** One axis of one camera. Whatever happens, a move that may have reached the camera is followed by a stop. */
export class Axis {
  /** True from a move until a stop has gone out. */
  mayBeMoving = false;
  private current: Drive | undefined;
  private last = { speed: NaN, time: -Infinity, outcome: Promise.resolve<Receipt>({ confirmed: false }) };
  private waiting: Waiting | undefined;
  private limit: NodeJS.Timeout | undefined;
  private cooling: NodeJS.Timeout | undefined;
  private isStopping = false;
  private doubtedUntil = 0;

  constructor(private readonly port: AxisPort) {}

  get owner(): object | undefined {
    return (this.waiting?.drive ?? this.current)?.owner;
  }

  get isIdle(): boolean {
    return !this.mayBeMoving && !this.cooling && Date.now() > this.doubtedUntil;
  }

  drive(drive: Drive): Promise<Receipt> {
    if (!this.cooling) return this.start(drive);
    // The newer drive's limit counts from when it goes out.
    clearTimeout(this.limit);
    return new Promise((resolve) => {
      const settle = this.waiting?.settle ?? [];
      settle.push(resolve);
      this.waiting = { drive, settle };
    });
  }

  /** Goes out at once. Without `evenIfStill` it is left out where this axis was not moved by us. */
  stop(cause: Cause, evenIfStill = false): Promise<Receipt> {
    const superseded = this.waiting;
    this.waiting = undefined;
    this.current = undefined;
    clearTimeout(this.limit);
    const justStopped = this.last.speed === 0 && Date.now() - this.last.time < COALESCE_MS;
    const isNeeded = (this.mayBeMoving && !this.isStopping) || (evenIfStill && !justStopped);
    let outcome = Promise.resolve({ confirmed: true });
    if (isNeeded) outcome = this.sendStop(cause);
    else if (this.isStopping || justStopped) outcome = this.last.outcome;
    for (const settle of superseded?.settle ?? []) settle(outcome);
    return outcome;
  }

  /** For a stop that no msg asked for. */
  stopUnasked(cause = this.current?.cause ?? {}): void {
    this.stop(cause).catch((error: unknown) => this.port.failed(asGeviError(error)));
  }

  linkLost(): void {
    this.mayBeMoving ||= Date.now() < this.doubtedUntil;
    if (this.waiting) return;
    this.current = undefined;
    clearTimeout(this.limit);
  }

  linkRestored(): void {
    if (this.mayBeMoving && !this.current && !this.waiting) this.stopUnasked();
  }

  dispose(): void {
    clearTimeout(this.limit);
    clearTimeout(this.cooling);
    this.cooling = undefined;
  }

  private start(drive: Drive): Promise<Receipt> {
    const isRepeat = this.current?.speed === drive.speed && Date.now() - this.last.time < REPEAT_MS;
    const wasMoving = this.mayBeMoving;
    this.current = drive;
    clearTimeout(this.limit);
    this.limit = setTimeout(() => this.stopUnasked(), drive.limitMs);
    if (isRepeat) return this.last.outcome;

    this.mayBeMoving = true;
    this.isStopping = false;
    this.cooling = setTimeout(() => this.onCooled(), COALESCE_MS);
    const outcome = this.transmit(drive.speed, drive.cause);
    outcome.catch((error: unknown) => {
      if (this.last.outcome !== outcome || this.waiting) return;
      if (!wasMoving && WAS_NOT_CARRIED_OUT.has(asGeviError(error).code)) this.mayBeMoving = false;
      this.stopUnasked();
    });
    return outcome;
  }

  private onCooled(): void {
    const { waiting } = this;
    this.cooling = undefined;
    this.waiting = undefined;
    if (!waiting) return;
    const outcome = this.start(waiting.drive);
    for (const settle of waiting.settle) settle(outcome);
  }

  private sendStop(cause: Cause): Promise<Receipt> {
    // The guard against loops must never hold a stop back.
    const outcome = this.transmit(0, { ...cause, round: 0 });
    this.isStopping = true;
    const finish = (isOwed: boolean, isSure: boolean): void => {
      if (this.last.outcome !== outcome) return;
      this.isStopping = false;
      this.doubtedUntil = this.mayBeMoving && !isSure ? Date.now() + DOUBT_MS : 0;
      this.mayBeMoving &&= isOwed;
      if (this.mayBeMoving && this.port.isConnected())
        this.limit = setTimeout(() => this.linkRestored(), RETRY_STOP_MS);
    };
    outcome.then(
      ({ confirmed }) => finish(false, confirmed),
      (error: unknown) => finish(WORTH_REPEATING.has(asGeviError(error).code), true),
    );
    return outcome;
  }

  private transmit(speed: number, cause: Cause): Promise<Receipt> {
    this.last = { speed, time: Date.now(), outcome: this.port.send(speed, cause) };
    return this.last.outcome;
  }
}

import { GeviError } from '../../common/errors';
import { formatAddress } from '../address';
import { BaseLink, type Delivery } from '../base-link';
import { Outbox } from '../outbox';
import type { RemoteSettings } from './settings';
import { TEXTS } from './texts';

const CLOSE_GRACE_MS = 1000;

export interface Queued {
  delivery: Delivery;
  /** By `performance.now()`: when it must no longer go out. */
  expires: number;
}

/** A link whose commands are requests. One request is under way at a time, since separate calls keep no order. */
export abstract class QueuedLink extends BaseLink {
  readonly address: string;
  private readonly deadlineMs: number;
  protected readonly outbox: Outbox<Queued>;
  private readonly inFlight = new Set<Delivery>();
  private isBusy = false;
  private onIdle: (() => void) | undefined;
  private closed = Promise.resolve();

  constructor(settings: RemoteSettings) {
    super();
    this.address = formatAddress(settings).toLowerCase();
    this.deadlineMs = settings.replyDeadline;
    this.outbox = new Outbox(this.deadlineMs, ({ delivery }) => delivery.fail(this.notSent(delivery.command)));
  }

  override get isReady(): boolean {
    return this.state !== 'closed' && this.canSend;
  }

  protected abstract get canSend(): boolean;
  protected abstract connect(): void;
  protected abstract disconnect(): void;
  /** Takes commands from the outbox with `takeNext`, and resolves when the next request may follow. */
  protected abstract dispatch(): Promise<void>;

  open(): void {
    if (this.state !== 'closed') return;
    this.onIdle?.();
    this.setState('connecting');
    this.connect();
  }

  /** The stops of moving cameras are among the last commands, so those that can still go out do. */
  close(): Promise<void> {
    if (this.state === 'closed') {
      // The setup store uses the connection even while the link itself is not open.
      if (!this.onIdle) this.disconnect();
      return this.closed;
    }
    const canFinish = this.canSend;
    this.setState('closed');
    this.closed = new Promise((resolve) => {
      const finish = (): void => {
        this.onIdle = undefined;
        clearTimeout(grace);
        this.disconnect();
        this.outbox.expireAll();
        this.failInFlight([...this.inFlight], new GeviError('LINK_LOST', TEXTS.closed()));
        resolve();
      };
      const grace = setTimeout(finish, CLOSE_GRACE_MS);
      this.onIdle = finish;
      if (!canFinish || this.isIdle) finish();
    });
    return this.closed;
  }

  recall(): void {
    this.outbox.expireAll();
  }

  protected deliver(delivery: Delivery): void {
    this.outbox.hold({ delivery, expires: performance.now() + this.deadlineMs });
    this.pump();
  }

  protected pump(): void {
    if (this.isBusy || !this.canSend || this.outbox.isEmpty) return;
    this.isBusy = true;
    // Commands of the same moment go together.
    queueMicrotask(() => {
      void (this.canSend ? this.dispatch() : Promise.resolve()).then(() => {
        this.isBusy = false;
        this.pump();
        if (this.isIdle) this.onIdle?.();
      });
    });
  }

  protected takeNext(): Queued | undefined {
    const queued = this.outbox.take();
    if (queued) this.inFlight.add(queued.delivery);
    return queued;
  }

  /** Calls `settle` unless the delivery has already ended. */
  protected settleInFlight(delivery: Delivery, settle: () => void): void {
    if (this.inFlight.delete(delivery)) settle();
    if (this.isIdle) this.onIdle?.();
  }

  protected failInFlight(deliveries: Delivery[], { code, problem }: GeviError): void {
    const doubt = code === 'LINK_LOST' ? TEXTS.inDoubt() : undefined;
    for (const delivery of deliveries)
      this.settleInFlight(delivery, () =>
        delivery.fail(new GeviError(code, problem.and(doubt).at(delivery.command.name))),
      );
  }

  protected get commandsInFlight(): number {
    return this.inFlight.size;
  }

  private get isIdle(): boolean {
    return this.inFlight.size === 0 && this.outbox.isEmpty;
  }
}

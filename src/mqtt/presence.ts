import { GeviError } from '../common/errors';
import { Backoff } from '../links/backoff';
import { BROKER_TEXTS } from './broker-texts';
import type { Outbox } from './outbox';
import type { Received, Session } from './session';

/** Not retained. A node names itself here when it connects, and for as long as it knows of a twin. */
export const PRESENCE_TOPIC = 'presence';
/** Asks whoever has the prefix to name itself. */
export const ROLL_CALL = '?';
/** A twin that is silent for so many reviews has gone. */
const SILENT_REVIEWS = 3;
const MOST_TWINS = 100;
/** The right to read may be taken away at any time, so it is tried after so many reviews without a message. */
const QUIET_REVIEWS = 12;
/** What is not back after so many reviews will not come. */
const ECHO_REVIEWS = 2;

type Status = 'online' | 'offline';

interface PresenceListener {
  changed(): void;
  /** Another client may have changed any topic, so a new connection must read them. */
  restart(): void;
  /** Ends the connection, so that the broker sends the will. */
  useWill(): void;
}

/**
 * What `status` says. A twin, which is another client with the same prefix, keeps it from saying `online`. So does a
 * broker that passes nothing on to us: Mosquitto grants a subscription even to a user who may not read.
 */
export class Presence {
  /** Why the broker has not taken the status. */
  private refusal: GeviError | undefined;
  private readonly twinError: GeviError;
  /** Our last word, once the broker has taken it. */
  private taken: Status | undefined;
  /** Whether the broker holds the true states. Unknown while a new connection corrects them. */
  private isTrue: boolean | undefined;
  private said: Status | undefined;
  private mayShowOnline = false;
  private hasUsedWill = false;
  /** Ours that have not come back yet. */
  private underWay = { online: 0, offline: 0 };
  /** By id, for how many reviews each has been silent. They are remembered over a reconnect. */
  private readonly twins = new Map<string, number>();
  /** One of release 0.2 does not name itself, and shows only by its `online`. */
  private hasNamelessTwin = false;
  /** What has come from the broker on this connection. Our own name or status does, if we may read. */
  private heard = { anything: false, presence: false, reviewsAgo: 0 };
  private isDeaf = false;
  private readonly deafError: GeviError;
  private readonly backoff = new Backoff();
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly id: string,
    private readonly prefix: string,
    private readonly outbox: Pick<Outbox, 'signal'>,
    private readonly listener: PresenceListener,
  ) {
    this.twinError = new GeviError('BAD_SETTINGS', BROKER_TEXTS.sharedPrefix({ prefix }));
    this.deafError = new GeviError('FORBIDDEN', BROKER_TEXTS.deaf({ prefix }));
  }

  get isOnline(): boolean {
    return this.taken === 'online';
  }

  get isOffline(): boolean {
    return this.taken === 'offline';
  }

  get trouble(): GeviError | undefined {
    if (this.hasTwin) return this.twinError;
    return this.refusal ?? (this.isDeaf ? this.deafError : undefined);
  }

  get hasTwin(): boolean {
    return this.hasNamelessTwin || this.twins.size > 0;
  }

  async join(session: Pick<Session, 'subscribe'>): Promise<void> {
    // Where the broker's rules do not allow this topic, a twin still shows by its `online`.
    await session.subscribe([`${this.prefix}/${PRESENCE_TOPIC}`]).catch(() => undefined);
    this.greet();
    await session.subscribe([`${this.prefix}/status`]);
    if (this.hasTwin) void this.update();
  }

  /** Resolves when the broker has answered. */
  setTrue(isTrue: boolean): Promise<void> {
    this.isTrue = isTrue;
    return this.update();
  }

  onMessage({ topic, payload, isRetained }: Received): void {
    const text = payload.toString('utf8', 0, 100);
    const isName = topic === `${this.prefix}/${PRESENCE_TOPIC}`;
    if (!isName && topic !== `${this.prefix}/status`) return;
    if (this.isDeaf) {
      this.listener.restart();
      return;
    }
    const isFirst = !this.heard.anything;
    this.heard = { anything: true, presence: this.heard.presence || isName, reviewsAgo: 0 };
    if (isName) {
      if (!isRetained) this.onName(text);
    } else if (!isRetained) this.onStatus(text);
    else if (text === 'online' && !this.said) {
      // Left by an earlier run, whose will is yet to come or was lost.
      this.mayShowOnline = true;
      void this.update();
    }
    if (isFirst && this.isTrue) void this.update();
  }

  /** To be called every few seconds while connected. */
  review(): void {
    this.reviewHearing();
    if (this.twins.size === 0) return;
    for (const [id, silent] of this.twins)
      if (silent < SILENT_REVIEWS) this.twins.set(id, silent + 1);
      else this.twins.delete(id);
    if (this.twins.size > 0) this.greet();
    else this.listener.restart();
  }

  /** For when the connection has ended. */
  reset(): void {
    clearTimeout(this.retry);
    this.refusal = this.isTrue = this.said = this.taken = undefined;
    this.mayShowOnline = this.hasNamelessTwin = this.isDeaf = false;
    this.heard = { anything: false, presence: false, reviewsAgo: 0 };
    this.underWay = { online: 0, offline: 0 };
  }

  private reviewHearing(): void {
    const { heard } = this;
    // Without the right to `presence`, only a change of the status could show it.
    if (this.isTrue === undefined || (heard.anything && !heard.presence)) return;
    const overdue = ++heard.reviewsAgo - (heard.anything ? QUIET_REVIEWS : 0);
    if (overdue < 0) return;
    this.greet();
    if (overdue < ECHO_REVIEWS) return;
    // Saying `offline` again shows when the right is back.
    [this.isDeaf, this.said] = [true, undefined];
    void this.update();
    this.listener.changed();
  }

  private greet(): void {
    void this.outbox.signal(`${this.prefix}/${PRESENCE_TOPIC}`, this.id);
  }

  private onName(id: string): void {
    if (id === ROLL_CALL) this.greet();
    if (id === this.id || !/^gevi[\da-f]{16}$/.test(id)) return;
    const isNew = !this.twins.has(id);
    if (isNew && this.twins.size >= MOST_TWINS) return;
    this.twins.set(id, 0);
    if (!isNew) return;
    this.greet();
    void this.update();
    this.listener.changed();
  }

  private onStatus(status: string): void {
    if ((status === 'online' || status === 'offline') && this.underWay[status] > 0) this.underWay[status]--;
    else if (status === 'online') {
      // Our own `online` tells a nameless twin of us. Saying it more than once would never end.
      if (!this.hasNamelessTwin || this.said === 'offline') this.said = undefined;
      this.hasNamelessTwin = this.mayShowOnline = true;
      this.greet();
      void this.update();
      this.listener.changed();
    }
    // The will of an earlier connection or of a twin. One that our `online` is about to replace does no harm.
    else if (this.twins.size === 0 && (this.hasNamelessTwin || (this.said === 'online' && this.underWay.online === 0)))
      this.listener.restart();
  }

  private get wanted(): Status | undefined {
    if (this.twins.size > 0 || this.isTrue === false || this.isDeaf) return 'offline';
    if (this.isTrue) return this.heard.anything ? 'online' : 'offline';
    return this.mayShowOnline ? 'offline' : undefined;
  }

  private async update(): Promise<void> {
    const { wanted: status, underWay } = this;
    if (!status || status === this.said) return;
    clearTimeout(this.retry);
    this.said = status;
    this.taken = undefined;
    underWay[status]++;
    const error = await this.outbox.signal(`${this.prefix}/status`, status, true);
    if (underWay !== this.underWay || error?.code === 'LINK_DOWN') return;
    if (error) underWay[status] = Math.max(0, underWay[status] - 1);
    else {
      [this.mayShowOnline, this.hasUsedWill] = [status === 'online', false];
      this.backoff.reset();
    }
    if (status !== this.said) return;
    [this.refusal, this.taken] = [error, error ? undefined : status];
    this.listener.changed();
    if (error) this.onRefused(status);
  }

  private onRefused(status: Status): void {
    this.said = undefined;
    clearTimeout(this.retry);
    this.retry = setTimeout(() => void this.update(), this.backoff.next());
    // Once only: a broker that refuses the will too would never get an event.
    if (status === 'online' || !this.mayShowOnline || this.hasUsedWill) return;
    this.hasUsedWill = true;
    this.listener.useWill();
  }
}

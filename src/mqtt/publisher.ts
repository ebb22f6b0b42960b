import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { asGeviError, type GeviError } from '../common/errors';
import { Backoff } from '../links/backoff';
import { matches } from './filters';
import { LossReports } from './losses';
import { Mirror, type Published } from './mirror';
import { Outbox } from './outbox';
import { PictureChannel } from './picture-channel';
import { Presence } from './presence';
import { newClientId, Session, type Received } from './session';
import type { MqttSettings } from './settings';
import { COMMAND_FILTERS, RETAINED_FILTERS } from './topics';
import { TruthCheck } from './truth-check';

const REVIEW_MS = 5000;
/** The broker has given the connection up by then. */
const STALL_MS = 15_000;
const FAREWELL_MS = 2000;
/** So that many sites do not answer a starting Home Assistant at the same moment. */
const LONGEST_BIRTH_DELAY_MS = 3000;

interface PublisherEvents {
  /** Online means that the broker has taken everything, and that `status` says so. */
  state: [state: 'online' | GeviError];
  offline: [];
  /** Its topic is below the prefix. */
  command: [command: Received];
  fault: [error: GeviError];
  /** A command or a picture has gone through. */
  success: [];
}

/** Keeps one site on one broker, through outages of either. */
export class Publisher extends EventEmitter<PublisherEvents> {
  readonly pictures: PictureChannel;
  private readonly stopping = new AbortController();
  /** The same for each connection, so that the broker sends the will of the old one before the new one says online. */
  private readonly clientId = newClientId();
  private readonly losses = new LossReports(
    (notice) => this.outbox.noteIfRoom(this.below('error'), notice),
    (error) => this.emit('fault', error),
  );
  private readonly outbox: Outbox = new Outbox({
    lost: ({ kind }) => this.losses.add(kind),
    changed: () => {
      this.check?.onRefusals();
      this.showState();
    },
  });
  private readonly mirror: Mirror;
  private readonly presence: Presence;
  private readonly review = setInterval(() => this.onReview(), REVIEW_MS);
  private readonly running: Promise<void>;
  private session: Session | undefined;
  private check: TruthCheck | undefined;
  private shown: 'online' | GeviError | undefined;
  private reviewedAt = { tick: performance.now(), time: Date.now() };
  private birthTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: MqttSettings,
    source: Published,
  ) {
    super();
    this.mirror = new Mirror(settings, source, this.outbox);
    this.pictures = new PictureChannel(settings, this.stopping.signal);
    this.presence = new Presence(this.clientId, settings.prefix, this.outbox, {
      changed: () => this.showState(),
      restart: () => void this.session?.close(),
      useWill: () => this.session?.destroy(),
    });
    this.running = this.run();
  }

  get isConnected(): boolean {
    return this.mirror.isFilled;
  }

  /** Whether another client has been seen to publish below the prefix. */
  get isShared(): boolean {
    return this.presence.hasTwin;
  }

  /** An empty payload clears the topic. */
  set(topic: string, payload: string): void {
    this.mirror.set(topic, payload);
  }

  event(fields: object, tick: number): void {
    this.outbox.event(this.below('event'), fields, tick);
  }

  /** Not retained. Like an event, it is tried for a minute, and its loss is reported. */
  post(topic: 'reply' | 'error', payload: string): void {
    this.outbox.note(this.below(topic), payload);
  }

  /** Counts an alarm's picture that is not taken, since the broker is away. */
  missPicture(): void {
    this.losses.add('picture');
  }

  /** For when devices or alarms may have come or gone. */
  refresh(): void {
    this.mirror.refresh();
  }

  /** After a deploy, which also tries again what has made the broker hang up. */
  resume(): void {
    this.outbox.hangUps.liftBans();
    this.refresh();
  }

  /** Resolves with the number of events that never got there. */
  async close(): Promise<number> {
    const { session, outbox, isConnected } = this;
    this.stopping.abort();
    this.check?.stop();
    this.mirror.close();
    clearInterval(this.review);
    const timer = setTimeout(() => session?.destroy(), FAREWELL_MS);
    if (session && isConnected) {
      await outbox.flushed();
      await this.presence.setTrue(false);
      // Otherwise the will has to say it.
      if (this.presence.isOffline) await session.close();
    }
    session?.destroy();
    await this.running;
    clearTimeout(timer);
    return outbox.heldEvents + this.losses.untoldEvents;
  }

  private below(topic: string): string {
    return `${this.settings.prefix}/${topic}`;
  }

  private async run(): Promise<void> {
    const [{ clientId }, { signal }, backoff] = [this, this.stopping, new Backoff()];
    const will = { topic: this.below('status'), payload: Buffer.from('offline'), qos: 1 as const, retain: true };
    for (;;) {
      const start = performance.now();
      const why = await Session.open(this.settings, { clientId, will }, signal)
        .then((session) => this.serve(session))
        .catch(asGeviError);
      const { trouble } = this;
      this.session?.destroy();
      this.check?.stop();
      this.session = this.check = undefined;
      this.mirror.reset();
      this.presence.reset();
      this.outbox.detach(why);
      clearTimeout(this.birthTimer);
      if (signal.aborted) return;
      this.emit('offline');
      this.emit('state', (this.shown = trouble ?? why));
      if (performance.now() - start > REVIEW_MS) backoff.reset();
      await sleep(backoff.next(), undefined, { signal }).catch(() => undefined);
    }
  }

  private async serve(session: Session): Promise<GeviError> {
    const { discovery, discoveryPrefix, commands } = this.settings;
    const below = (filters: string[]): string[] => filters.map((filter) => this.below(filter));
    [this.session, this.shown] = [session, undefined];
    this.stopping.signal.throwIfAborted();
    this.outbox.attach(session);
    session.listen((message) => this.onMessage(message));
    await this.presence.join(session);
    await session.verify(below([...RETAINED_FILTERS, 'status', 'event', 'reply', 'error']));
    await this.mirror.fill(session);
    if (discovery) await session.subscribe([`${discoveryPrefix}/status`]);
    // With commands off, they are heard only to be refused aloud.
    await session.subscribe(below(COMMAND_FILTERS), { qos: 1, keepsFlag: true }).catch((error: unknown) => {
      if (commands) throw error;
    });
    this.stopping.signal.throwIfAborted();
    this.check = new TruthCheck(session, this.outbox, this.mirror, (isTrue) => this.onVerdict(isTrue));
    return session.ended;
  }

  private onVerdict(isTrue: boolean): void {
    void this.presence.setTrue(isTrue);
    this.outbox.releaseEvents();
    this.losses.tell();
  }

  private get trouble(): GeviError | undefined {
    return this.presence.trouble ?? this.outbox.refusals.error;
  }

  private showState(): void {
    const { shown } = this;
    const state = this.trouble ?? (this.presence.isOnline ? 'online' : undefined);
    if (!state || state === shown || this.stopping.signal.aborted) return;
    this.emit('state', (this.shown = state));
  }

  private onMessage(message: Received): void {
    const { prefix, discoveryPrefix } = this.settings;
    const { topic, payload, isRetained } = message;
    if (this.stopping.signal.aborted || this.dropIfStalled()) return;
    if (topic === `${discoveryPrefix}/status` && payload.toString() === 'online' && !isRetained) this.onBirth();
    else if (topic.endsWith('/set') && COMMAND_FILTERS.some((filter) => matches(this.below(filter), topic)))
      this.emit('command', { ...message, topic: topic.slice(prefix.length + 1) });
    else this.presence.onMessage(message);
    // Twins would correct each other without end.
    if (!this.isShared) this.mirror.hear(message);
  }

  private onBirth(): void {
    clearTimeout(this.birthTimer);
    this.birthTimer = setTimeout(() => this.mirror.repeat(), Math.random() * LONGEST_BIRTH_DELAY_MS);
  }

  /** After the process was frozen, what waits on the socket is old. A paused machine shows only in the time of day. */
  private dropIfStalled(): boolean {
    const { tick, time } = this.reviewedAt;
    const isStalled = Math.max(performance.now() - tick, Date.now() - time) > STALL_MS;
    if (isStalled) this.session?.destroy();
    return isStalled;
  }

  private onReview(): void {
    this.dropIfStalled();
    this.reviewedAt = { tick: performance.now(), time: Date.now() };
    this.outbox.expire();
    if (this.isConnected) {
      this.losses.tell();
      this.presence.review();
    } else this.losses.tellIfDue();
    this.mirror.review();
  }
}

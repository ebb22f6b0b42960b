import { EventEmitter } from 'node:events';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { asGeviError, GeviError } from '../common/errors';
import { shortHash } from '../common/hash';
import { Backoff } from '../links/backoff';
import type { Site } from '../site/site';
import { Announcements } from './announcements';
import { BROKER_TEXTS } from './broker-texts';
import { discover, type Described } from './discovery';
import { Losses } from './losses';
import { Outbox } from './outbox';
import { readRetained } from './read-retained';
import { Session, type Received } from './session';
import type { MqttSettings } from './settings';
import { SiteTopics } from './site-topics';
import { ANNOUNCED_TOPIC, COMMAND_FILTERS } from './topics';

const REVIEW_MS = 5000;
/** The broker has given the connection up by then. */
const STALL_MS = 15_000;
const FAREWELL_MS = 2000;
/** So that many sites do not answer a starting Home Assistant at the same moment. */
const LONGEST_BIRTH_DELAY_MS = 3000;

export interface Published extends Described {
  /** Tells it from any other that publishes from this machine. */
  id: string;
  site: Site;
  /** Whether devices or alarms may be missing from its lists for now. */
  isInDoubt(): boolean;
}

interface PublisherEvents {
  /** Online means that the retained topics are true, and that `status` says so. */
  state: [state: 'online' | GeviError];
  offline: [];
  /** Its topic is below the prefix. */
  command: [command: Received];
  fault: [error: GeviError];
}

/** Keeps one site on one broker, through outages of either. */
export class Publisher extends EventEmitter<PublisherEvents> {
  private readonly stopping = new AbortController();
  private readonly losses = new Losses(
    (notice) => this.post('error', notice),
    (error) => this.emit('fault', error),
  );
  private readonly outbox = new Outbox({
    lost: (count) => this.losses.add(count),
    refused: (error, topic) => this.onRefused(error, topic),
  });
  private readonly topics: SiteTopics;
  private readonly announcements: Announcements;
  private readonly review = setInterval(() => this.onReview(), REVIEW_MS);
  private readonly running: Promise<void>;
  private session: Session | undefined;
  /** What the broker holds, or is about to. Known once it has been read. */
  private retained: Map<string, string> | undefined;
  /** A refused topic or a twin, on this connection. */
  private trouble: GeviError | undefined;
  /** Some brokers hang up after a refusal, so trying again would keep the whole site off. */
  private discoveryRefusal: GeviError | undefined;
  private ownOnlines = 0;
  private hasTwin = false;
  private reviewedAt = { tick: performance.now(), time: Date.now() };
  private birthTimer: NodeJS.Timeout | undefined;
  private heardDevices = 0;

  constructor(
    private readonly settings: MqttSettings,
    private readonly source: Published,
  ) {
    super();
    this.topics = new SiteTopics(source.site, () => source.alarms(), {
      changed: (topic, payload) => this.set(topic, payload),
      allChanged: () => this.refresh(),
    });
    this.announcements = new Announcements(settings, (topic, payload) => this.outbox.retain(topic, payload));
    this.running = this.run();
  }

  get isConnected(): boolean {
    return this.retained !== undefined;
  }

  /** Whether another client has been seen to publish below the prefix. */
  get isShared(): boolean {
    return this.hasTwin;
  }

  /** An empty payload clears the topic. */
  set(topic: string, payload: string): void {
    const { retained } = this;
    if (!retained || (retained.get(topic) ?? '') === payload) return;
    if (payload === '') retained.delete(topic);
    else retained.set(topic, payload);
    this.outbox.retain(this.below(topic), payload);
  }

  event(fields: object, tick: number): void {
    this.outbox.event(this.below('event'), fields, tick);
  }

  /** Not retained, and now or never. */
  post(topic: string, payload: string | Buffer): boolean {
    return this.outbox.post(this.below(topic), payload);
  }

  /** For when devices or alarms may have come or gone. */
  refresh(): void {
    if (!this.retained || this.stopping.signal.aborted) return;
    this.announce();
    const wanted = this.topics.all();
    // In Home Assistant the link makes the states count, so it comes after them and goes before them.
    if (wanted.get('link') === 'OFF') this.set('link', 'OFF');
    for (const topic of [...this.retained.keys()]) if (!wanted.has(topic)) this.set(topic, '');
    for (const [topic, payload] of [...wanted].reverse()) this.set(topic, payload);
  }

  /** Resolves with the number of events that never got there. */
  async close(): Promise<number> {
    this.stopping.abort();
    this.topics.close();
    clearInterval(this.review);
    const { session } = this;
    const timer = setTimeout(() => session?.destroy(), FAREWELL_MS);
    if (session && this.retained) {
      this.retained = undefined;
      this.outbox.retain(this.below('status'), 'offline');
      await this.outbox.emptied();
      await session.close();
    } else session?.destroy();
    await this.running;
    clearTimeout(timer);
    return this.outbox.heldEvents + this.losses.untold;
  }

  private announce(): void {
    const { settings, source, announcements } = this;
    if (this.discoveryRefusal) return;
    if (!settings.discovery) announcements.withdraw();
    // Devices that only seem to have gone would be deleted in Home Assistant.
    if (!settings.discovery || source.isInDoubt()) return;
    const { entries, choices } = discover(source, settings, announcements.ids);
    announcements.announce(entries);
    this.topics.choices = choices;
  }

  private below(topic: string): string {
    return `${this.settings.prefix}/${topic}`;
  }

  private async run(): Promise<void> {
    const [{ signal }, backoff] = [this.stopping, new Backoff()];
    // The same id after a restart, so that the will of the old connection comes before the new one says online.
    const clientId = `gevi${shortHash([hostname(), this.source.id, this.settings.prefix].join(' '))}`;
    const will = { topic: this.below('status'), payload: Buffer.from('offline'), qos: 1 as const, retain: true };
    for (;;) {
      const start = performance.now();
      const why = await Session.open(this.settings, { clientId, will }, signal)
        .then((session) => this.serve(session))
        .catch(asGeviError);
      this.session?.destroy();
      this.session = this.retained = undefined;
      this.outbox.detach();
      clearTimeout(this.birthTimer);
      if (signal.aborted) return;
      this.emit('offline');
      this.emit('state', this.trouble ?? why);
      this.trouble = undefined;
      if (performance.now() - start > REVIEW_MS) backoff.reset();
      await sleep(backoff.next(), undefined, { signal }).catch(() => undefined);
    }
  }

  private async serve(session: Session): Promise<GeviError> {
    const { prefix, discovery, discoveryPrefix, commands } = this.settings;
    this.session = session;
    this.stopping.signal.throwIfAborted();
    this.trouble = undefined;
    this.ownOnlines = 0;
    this.hasTwin = false;
    const retained = await readRetained(session, prefix);
    this.outbox.attach(session);
    session.onMessage = (message) => this.onMessage(message);
    await session.subscribe([this.below('status'), ...(discovery ? [`${discoveryPrefix}/status`] : [])], 0);
    // With commands off, they are heard only to be refused aloud.
    await session
      .subscribe(
        COMMAND_FILTERS.map((filter) => this.below(filter)),
        1,
      )
      .catch((error: unknown) => {
        if (commands) throw error;
      });
    this.announcements.restart(retained.get(ANNOUNCED_TOPIC));
    retained.delete(ANNOUNCED_TOPIC);
    this.retained = retained;
    this.refresh();
    this.sayOnline();
    this.outbox.expire();
    this.outbox.releaseEvents();
    this.losses.tell();
    void this.outbox
      .emptied()
      .then(() => this.retained === retained && this.emit('state', this.discoveryRefusal ?? this.trouble ?? 'online'));
    return session.ended;
  }

  private sayOnline(): void {
    this.ownOnlines++;
    this.outbox.retain(this.below('status'), 'online');
  }

  private onMessage(message: Received): void {
    const { prefix, discoveryPrefix } = this.settings;
    const { topic, payload } = message;
    if (this.stopping.signal.aborted || this.dropIfStalled()) return;
    if (topic === this.below('status')) this.onStatus(payload.toString());
    else if (topic === `${discoveryPrefix}/status`) this.onBirth(payload.toString());
    else if (topic.startsWith(`${prefix}/`) && topic.endsWith('/set'))
      this.emit('command', { ...message, topic: topic.slice(prefix.length + 1) });
  }

  private onStatus(status: string): void {
    if (!this.retained) return;
    if (status === 'online' && this.ownOnlines > 0) this.ownOnlines--;
    else if (status === 'online') {
      // That tells the twin of us.
      if (!this.hasTwin) this.sayOnline();
      this.hasTwin = true;
      this.noteTrouble(new GeviError('BAD_SETTINGS', BROKER_TEXTS.sharedPrefix({ prefix: this.settings.prefix })));
    }
    // The will of an earlier connection, or of a twin, which may have changed any topic.
    else if (this.ownOnlines === 0) void this.session?.close();
  }

  private onBirth(status: string): void {
    if (status !== 'online' || !this.retained) return;
    clearTimeout(this.birthTimer);
    this.birthTimer = setTimeout(() => {
      this.announcements.forgetSent();
      this.refresh();
      for (const [topic, payload] of this.retained ?? []) this.outbox.retain(this.below(topic), payload);
    }, Math.random() * LONGEST_BIRTH_DELAY_MS);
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
    if (this.retained) this.losses.tell();
    else this.losses.tellIfDue();
    const { heardCount } = this.source.site.inventory;
    if (heardCount !== this.heardDevices) this.refresh();
    this.heardDevices = heardCount;
  }

  private onRefused(error: GeviError, topic: string): void {
    if (!topic.startsWith(this.below(''))) this.discoveryRefusal ??= error;
    this.noteTrouble(error);
  }

  private noteTrouble(error: GeviError): void {
    if (!this.trouble) this.emit('state', (this.trouble = error));
  }
}

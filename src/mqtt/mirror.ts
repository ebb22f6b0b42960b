import type { Inventory } from '../inventory/inventory';
import type { Site } from '../site/site';
import { Announcements } from './announcements';
import { discover, type Described } from './discovery';
import type { Outbox } from './outbox';
import { readRetained } from './read-retained';
import type { Received, Session } from './session';
import type { MqttSettings } from './settings';
import { SiteTopics } from './site-topics';
import { isStateTopic, TopicIndex } from './topic-index';
import { ANNOUNCED_TOPIC, RETAINED_FILTERS, STATE_TOPICS } from './topics';

const MOST_READS = 100;
/** So many topics that are no longer used may stay in the index. */
const INDEX_SLACK = 1000;
/** Stands for a value that the broker has not shown, and equals no state. */
const UNREAD = '\0';
/** Time for our own later value to come back, if what differs is only our earlier one. */
const REPAIR_MS = 1000;

export interface Published extends Described {
  site: Site;
  /** Whether devices or alarms may be missing from its lists for now. */
  isInDoubt(): boolean;
}

/** The state topics that the known devices can have. */
function deviceTopics(inventory: Inventory): string[] {
  const { camera, motion, contact, monitor } = STATE_TOPICS;
  return [
    ...inventory.list('camera').flatMap(({ number }) => [camera(number), motion(number)]),
    ...inventory.list('contact').map(({ number }) => contact(number)),
    ...inventory.list('monitor').flatMap(({ number }) => [monitor(number), `${monitor(number)}/name`]),
  ];
}

/** Keeps the broker's retained topics equal to a site's states, and Home Assistant's devices to its devices. */
export class Mirror {
  /** Whether `sweep` has come to its end on this connection. */
  isSwept = false;
  private readonly topics: SiteTopics;
  private readonly announcements: Announcements;
  private readonly index: TopicIndex;
  /** What the broker holds, or what the outbox owes it. Known once it has been read. */
  private retained: Map<string, string> | undefined;
  private keepsIndex = false;
  private indexLimit = Infinity;
  private heardDevices = 0;
  /** The topics whose last message was not our value. */
  private readonly differing = new Set<string>();
  private repairTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: MqttSettings,
    private readonly source: Published,
    private readonly outbox: Outbox,
  ) {
    this.topics = new SiteTopics(source.site, () => source.alarms(), {
      changed: (topic, payload) => this.set(topic, payload),
      allChanged: () => this.refresh(),
    });
    this.announcements = new Announcements(settings, (topic, payload) => outbox.retain(topic, payload, 'config'));
    this.index = new TopicIndex(settings.prefix, (topic, payload) => outbox.retain(topic, payload));
  }

  get isFilled(): boolean {
    return this.retained !== undefined;
  }

  /** Reads what the broker holds, and queues what differs. */
  async fill(session: Session): Promise<void> {
    const { prefix } = this.settings;
    session.keep(RETAINED_FILTERS.map((filter) => `${prefix}/${filter}`));
    const retained = await readRetained(session, prefix);
    await this.announcements.read(session, retained.get(ANNOUNCED_TOPIC));
    retained.delete(ANNOUNCED_TOPIC);
    for (const topic of this.outbox.left.all.map((each) => each.slice(prefix.length + 1)))
      if (isStateTopic(topic) && !retained.has(topic)) retained.set(topic, UNREAD);
    this.retained = retained;
    this.refresh();
  }

  /** Once the broker has taken the states: clears those that it did not show at first. */
  async sweep(session: Session): Promise<void> {
    const { retained, outbox } = this;
    for (let reads = 1; retained && retained === this.retained && !this.isSwept; reads++) {
      const before = new Set(retained.keys());
      const shown = await readRetained(session, this.settings.prefix, true).catch(() => new Map<string, string>());
      if (session.failure) return;
      const left = [...shown.keys()].filter((topic) => topic !== ANNOUNCED_TOPIC && !before.has(topic));
      const hasCleared = this.clearUnwanted(left);
      await outbox.flushed();
      if (outbox.refusals.hasState) return;
      if (hasCleared && reads < MOST_READS) continue;
      if (hasCleared || [...before].some((topic) => retained.has(topic) && !shown.has(topic)))
        return this.sweepByIndex(session);
      this.isSwept = retained === this.retained;
    }
  }

  /** An empty payload clears the topic. */
  set(topic: string, payload: string): void {
    const { retained } = this;
    if (!retained || (retained.get(topic) ?? '') === payload) return;
    if (payload === '') retained.delete(topic);
    else retained.set(topic, payload);
    if (this.keepsIndex) this.index.add([topic]);
    this.send(topic, payload);
  }

  /** Takes any message from the broker, and puts a state right that another client has changed. */
  hear({ topic: full, payload, isRetained }: Received): void {
    const { retained, settings } = this;
    const topic = full.slice(settings.prefix.length + 1);
    if (!retained || isRetained || !full.startsWith(`${settings.prefix}/`) || !isStateTopic(topic)) return;
    if (payload.toString() === (retained.get(topic) ?? '')) this.differing.delete(topic);
    else {
      this.differing.add(topic);
      this.repairTimer ??= setTimeout(() => this.repair(), REPAIR_MS);
    }
  }

  /** For when devices or alarms may have come or gone. */
  refresh(): void {
    if (!this.retained) return;
    this.announce();
    const wanted = this.topics.all();
    if (this.keepsIndex) this.index.add([...wanted].flatMap(([topic, payload]) => (payload === '' ? [] : topic)));
    // In Home Assistant the link makes the states count, so it comes after them and goes before them.
    if (wanted.get('link') === 'OFF') this.set('link', 'OFF');
    for (const topic of [...this.retained.keys()]) if (!wanted.has(topic)) this.set(topic, '');
    for (const [topic, payload] of [...wanted].reverse()) this.set(topic, payload);
  }

  /** For a Home Assistant that has just started. */
  repeat(): void {
    this.announcements.forgetSent();
    this.refresh();
    for (const [topic, payload] of this.retained ?? []) this.send(topic, payload);
  }

  /** To be called every few seconds. */
  review(): void {
    const { heardCount } = this.source.site.inventory;
    if (heardCount !== this.heardDevices) this.refresh();
    this.heardDevices = heardCount;
    this.noteUnremoved();
    if (this.keepsIndex && this.index.size > this.indexLimit) this.pruneIndex();
  }

  /** A device that the broker has not removed yet stays on the list of announcements, for whoever tries next. */
  noteUnremoved(): void {
    if (this.retained) this.announcements.keepListed(this.outbox.unremoved('config'));
  }

  /** For when the connection has ended. */
  reset(): void {
    [this.retained, this.keepsIndex, this.isSwept] = [undefined, false, false];
    this.repair();
  }

  close(): void {
    this.topics.close();
    this.noteUnremoved();
    this.reset();
  }

  private send(topic: string, payload: string): void {
    this.differing.delete(topic);
    this.outbox.retain(`${this.settings.prefix}/${topic}`, payload);
  }

  private repair(): void {
    const { retained, differing, outbox, settings } = this;
    clearTimeout(this.repairTimer);
    this.repairTimer = undefined;
    for (const topic of differing)
      if (retained && !outbox.owes(`${settings.prefix}/${topic}`)) this.send(topic, retained.get(topic) ?? '');
    differing.clear();
  }

  private clearUnwanted(topics: Iterable<string>): boolean {
    const unwanted = [...topics].filter((topic) => this.retained?.has(topic) === false);
    for (const topic of unwanted) this.send(topic, '');
    return unwanted.length > 0;
  }

  private async sweepByIndex(session: Session): Promise<void> {
    const { retained } = this;
    // Without an index, as after an upgrade, the devices are all that there is to go by.
    const listed = await this.index.read(session).catch(() => []);
    if (session.failure || !retained || retained !== this.retained) return;
    const devices = deviceTopics(this.source.site.inventory);
    this.keepsIndex = this.isSwept = true;
    this.index.replace([...listed, ...devices, ...retained.keys()]);
    this.clearUnwanted(new Set([...listed, ...devices]));
    this.indexLimit = Infinity;
    await this.outbox.flushed();
    if (retained === this.retained) this.pruneIndex();
  }

  /** A topic leaves the index only when the broker has taken its removal. */
  private pruneIndex(): void {
    const { retained, outbox } = this;
    if (!retained) return;
    const start = this.settings.prefix.length + 1;
    const owed = outbox.unremoved('state').map((topic) => topic.slice(start));
    this.index.replace([...deviceTopics(this.source.site.inventory), ...retained.keys(), ...owed]);
    this.indexLimit = this.index.size + INDEX_SLACK;
  }

  private announce(): void {
    const { settings, source, announcements } = this;
    if (!settings.discovery) announcements.withdraw();
    // Devices that only seem to have gone would be deleted in Home Assistant.
    if (!settings.discovery || source.isInDoubt()) return;
    const { entries, choices } = discover(source, settings, announcements.ids);
    announcements.announce(entries);
    this.topics.choices = choices;
  }
}

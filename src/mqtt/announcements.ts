import { z } from 'zod';
import { shortHash } from '../common/hash';
import { VERSION } from '../common/version';
import { isTopicPrefix } from './broker-url';
import type { Component, Entry } from './entities';
import { Pages, paginate } from './pages';
import type { Session } from './session';
import type { MqttSettings } from './settings';
import { ANNOUNCED_TOPIC } from './topics';

const word = z.string().regex(/^\w{1,40}$/);
const pageSchema = z.object({
  version: z.literal(1),
  prefix: z.string().refine(isTopicPrefix),
  /** By device and component, the platform. */
  devices: z.record(word, z.record(word, word)),
  /** Config topics whose removal the broker has not taken. */
  unremoved: z.array(z.string()).optional(),
});
type Announced = Pick<z.infer<typeof pageSchema>, 'prefix' | 'devices'>;

/** Keeps Home Assistant's devices in line with a list of entries. */
export class Announcements {
  private readonly siteId: string;
  private readonly list: Pages;
  private announced: Announced | undefined;
  private unremoved: string[] = [];
  /** On this connection. Until then, the removals that an earlier one owed have not been tried. */
  private hasAnnounced = false;
  /** By topic, a hash of what this connection has published. */
  private readonly sent = new Map<string, string>();

  constructor(
    private readonly settings: MqttSettings,
    private readonly retain: (topic: string, payload: string) => void,
  ) {
    this.siteId = `gevi_${shortHash(settings.prefix)}`;
    this.list = new Pages(`${settings.prefix}/${ANNOUNCED_TOPIC}`, retain);
  }

  /** After a connect, with what the broker holds on the topic of announcements. */
  async read(session: Session, payload: string | undefined): Promise<void> {
    const pages = (await this.list.read(session, payload)).flatMap((page) => pageSchema.safeParse(page).data ?? []);
    const [first] = pages;
    this.sent.clear();
    this.hasAnnounced = false;
    // A broker that has restarted empty has forgotten what Home Assistant has not.
    if (first) {
      const devices = Object.fromEntries(pages.flatMap((page) => Object.entries(page.devices)));
      this.announced = { prefix: first.prefix, devices };
      const isOwn = new RegExp(`^[^$+#\\p{C}][^+#\\p{C}]*/device/${this.siteId}_\\w+/config$`, 'u');
      this.unremoved = pages.flatMap(({ unremoved = [] }) => unremoved).filter((topic) => isOwn.test(topic));
    }
  }

  forgetSent(): void {
    this.sent.clear();
    this.list.forgetSent();
  }

  get ids(): string[] {
    return Object.keys(this.announced?.devices ?? {});
  }

  withdraw(): void {
    if (this.announced || this.unremoved.length > 0) this.announce([]);
  }

  announce(entries: Entry[]): void {
    const { discoveryPrefix } = this.settings;
    const before = this.announced;
    this.hasAnnounced = true;
    const devices: Announced['devices'] = Object.fromEntries(
      entries.map(({ id, components }) => [
        id,
        Object.fromEntries(Object.entries(components).map(([name, { platform }]) => [name, platform])),
      ]),
    );
    const wanted = new Set(entries.map(({ id }) => this.topicOf(discoveryPrefix, id)));
    const listed = before ? this.ids.map((id) => this.topicOf(before.prefix, id)) : [];
    this.unremoved = this.unremoved.filter((topic) => !wanted.has(topic));
    for (const topic of new Set([...listed, ...this.unremoved])) if (!wanted.has(topic)) this.publish(topic, '');
    this.announced = entries.length > 0 ? { prefix: discoveryPrefix, devices } : undefined;
    for (const entry of entries) {
      // A component that is merely left out stays. One with nothing but its platform is removed.
      const gone = Object.entries(before?.devices[entry.id] ?? {}).filter(([name]) => !entry.components[name]);
      const stubs = gone.map(([name, platform]): [string, Component] => [name, { platform }]);
      if (gone.length > 0) this.publish(this.topicOf(discoveryPrefix, entry.id), this.configOf(entry, stubs));
    }
    // After the removals and before the additions, so that it lacks no device if the connection ends in between.
    this.writeList();
    for (const entry of entries) this.publish(this.topicOf(discoveryPrefix, entry.id), this.configOf(entry));
  }

  /** `owed` are the topics whose removal the broker has not taken yet. */
  keepListed(owed: string[]): void {
    if (!this.hasAnnounced) return;
    const before = this.unremoved.join();
    this.unremoved = owed.filter((topic) => topic.endsWith('/config'));
    if (this.unremoved.join() !== before) this.writeList();
  }

  private writeList(): void {
    const { prefix = this.settings.discoveryPrefix, devices = {} } = this.announced ?? {};
    this.list.write([
      ...paginate(Object.entries(devices)).map((some) => ({ version: 1, prefix, devices: Object.fromEntries(some) })),
      ...paginate(this.unremoved).map((unremoved) => ({ version: 1, prefix, devices: {}, unremoved })),
    ]);
  }

  private configOf({ id, name, model, area, needsLink, components }: Entry, gone: [string, Component][] = []): string {
    const { siteId, settings } = this;
    const link = { topic: `${settings.prefix}/link`, payload_available: 'ON', payload_not_available: 'OFF' };
    const present = Object.entries(components).map(([key, component]): [string, Component] => [
      key,
      { ...component, unique_id: `${siteId}_${id}_${key}` },
    ]);
    const parent = id === 'site' ? undefined : `${siteId}_site`;
    return JSON.stringify({
      device: {
        identifiers: [`${siteId}_${id}`],
        name,
        manufacturer: 'Geutebrück',
        model,
        via_device: parent,
        suggested_area: area,
      },
      origin: { name: 'node-red-geutebruck', sw_version: VERSION },
      availability: [{ topic: `${settings.prefix}/status` }, ...(needsLink ? [link] : [])],
      availability_mode: 'all',
      qos: 1,
      components: Object.fromEntries([...present, ...gone]),
    });
  }

  private topicOf(discoveryPrefix: string, id: string): string {
    return `${discoveryPrefix}/device/${this.siteId}_${id}/config`;
  }

  private publish(topic: string, payload: string): void {
    const hash = shortHash(payload);
    if (this.sent.get(topic) !== hash) this.retain(topic, payload);
    if (payload === '') this.sent.delete(topic);
    else this.sent.set(topic, hash);
  }
}

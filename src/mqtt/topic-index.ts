import { z } from 'zod';
import { matches } from './filters';
import { Pages, paginate } from './pages';
import { readTopics } from './read-retained';
import type { Session } from './session';
import { ANNOUNCED_TOPIC, RETAINED_FILTERS } from './topics';

const INDEX_TOPIC = 'index';

const pageSchema = z.object({ version: z.literal(1), topics: z.array(z.string()) });

/** Anyone who may write the index could otherwise have any topic cleared, or the connection ended by a bad one. */
export const isStateTopic = (topic: string): boolean =>
  /^[^+#\p{C}]{1,5000}$/u.test(topic) &&
  topic !== ANNOUNCED_TOPIC &&
  RETAINED_FILTERS.some((filter) => matches(filter, topic));

/**
 * Lists the state topics that a site may have on a broker which does not tell. AWS IoT and RabbitMQ give no retained
 * message to a wildcard, and others only as many as fit their queue. A topic is listed before it is first published.
 */
export class TopicIndex {
  private readonly pages: Pages;
  private topics = new Set<string>();
  private parts: string[][] = [];

  constructor(
    private readonly prefix: string,
    retain: (topic: string, payload: string) => void,
  ) {
    this.pages = new Pages(`${prefix}/${INDEX_TOPIC}`, retain);
  }

  get size(): number {
    return this.topics.size;
  }

  /** Resolves with the topics that the broker's index and ours list. */
  async read(session: Session): Promise<string[]> {
    const topic = `${this.prefix}/${INDEX_TOPIC}`;
    const pages = await this.pages.read(session, (await readTopics(session, [topic])).get(topic));
    const listed = pages.flatMap((page) => pageSchema.safeParse(page).data?.topics.filter(isStateTopic) ?? []);
    return [...new Set([...listed, ...this.topics])];
  }

  add(topics: string[]): void {
    const fresh = topics.filter((topic) => !this.topics.has(topic));
    if (fresh.length === 0) return;
    for (const topic of fresh) this.topics.add(topic);
    const last = this.parts.pop() ?? [];
    const firstChanged = this.parts.length;
    this.parts.push(...paginate([...last, ...fresh]));
    this.write(firstChanged);
  }

  replace(topics: string[]): void {
    this.topics = new Set(topics);
    this.parts = paginate(this.topics);
    this.write(0);
  }

  private write(firstChanged: number): void {
    const pages = this.parts.map((topics) => ({ version: 1, topics }));
    this.pages.write(pages, firstChanged);
  }
}

import { z } from 'zod';
import { readPayload } from '../common/payload';
import { inRequests } from './filters';
import { readTopics } from './read-retained';
import type { Session } from './session';

/** Far below any broker's limit that a site could work with. */
const PAGE_BYTES = 8000;
const MOST_PAGES = 2000;

const headSchema = z.object({ pages: z.int().min(1).max(MOST_PAGES) });

/** Cuts a list into parts that each fit a page. */
export function paginate<T>(items: Iterable<T>): T[][] {
  const pages: T[][] = [];
  let room = 0;
  for (const item of items) {
    const bytes = Buffer.byteLength(JSON.stringify(item)) + 1;
    if (bytes > room) [room] = [PAGE_BYTES, pages.push([])];
    room -= bytes;
    pages.at(-1)?.push(item);
  }
  return pages;
}

/** A long list in retained topics: `NAME`, `NAME/2` and so on. The first has the number of `pages`, if there are more. */
export class Pages {
  /** What the broker holds or is about to, by page. */
  private payloads: (string | undefined)[] = [];

  constructor(
    private readonly topic: string,
    private readonly retain: (topic: string, payload: string) => void,
  ) {}

  /** `first` is what the broker holds on the first topic. */
  async read(session: Session, first: string | undefined): Promise<unknown[]> {
    const count = first === undefined ? 0 : (headSchema.safeParse(readPayload(first)).data?.pages ?? 1);
    const topics = Array.from({ length: count }, (_, at) => this.topicOf(at));
    const found = new Map([[this.topic, first]]);
    for (const some of inRequests(topics.slice(1)))
      for (const [topic, payload] of await readTopics(session, some)) found.set(topic, payload);
    this.payloads = topics.map((topic) => found.get(topic));
    return this.payloads.map((payload) => readPayload(payload));
  }

  /**
   * Sends those that have changed, the first one last, so that it counts no page that is not there yet.
   * The pages before `firstChanged` are known to be the same.
   */
  write(pages: object[], firstChanged = 0): void {
    const before = this.payloads;
    this.payloads = pages.map((page, at) =>
      at > 0 && at < firstChanged
        ? before[at]
        : JSON.stringify(at === 0 && pages.length > 1 ? { ...page, pages: pages.length } : page),
    );
    for (let at = Math.max(before.length, pages.length) - 1; at >= 0; at--)
      if (this.payloads[at] !== before[at]) this.retain(this.topicOf(at), this.payloads[at] ?? '');
  }

  /** The next `write` sends all of them. */
  forgetSent(): void {
    this.payloads = this.payloads.map(() => '');
  }

  private topicOf(at: number): string {
    return at === 0 ? this.topic : `${this.topic}/${at + 1}`;
  }
}

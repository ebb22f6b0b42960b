import { setTimeout as sleep } from 'node:timers/promises';
import { matches } from './filters';
import type { Session } from './session';
import { RETAINED_FILTERS } from './topics';

/** MQTT does not mark the last retained message, so a pause has to. */
const PAUSE_MS = 100;
const MOST_PAUSES = 100;
/** For topics that should be there. */
const PATIENT_PAUSES = 10;
const MOST_TOPICS = 500_000;

async function read(
  session: Session,
  filters: string[],
  untilDone: (found: Map<string, string>) => Promise<void>,
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const stop = session.listen(({ topic, payload, isRetained }) => {
    if (isRetained && payload.length > 0 && found.size < MOST_TOPICS && filters.some((each) => matches(each, topic)))
      found.set(topic, payload.toString());
  });
  try {
    await session.subscribe(filters);
    await untilDone(found);
    await session.unsubscribe(filters);
  } finally {
    stop();
  }
  return found;
}

/**
 * What the broker gives of a site's retained topics, by topic below its prefix. It may hold more: see `TopicIndex`.
 * With `onlyWildcards`, `link` shows whether it gives anything to a wildcard.
 */
export async function readRetained(
  session: Session,
  prefix: string,
  onlyWildcards = false,
): Promise<Map<string, string>> {
  const filters = onlyWildcards ? ['+', ...RETAINED_FILTERS.filter((each) => each.includes('+'))] : RETAINED_FILTERS;
  const found = await read(
    session,
    filters.map((filter) => `${prefix}/${filter}`),
    async (soFar) => {
      for (let pause = 0, count = -1; count !== soFar.size && pause < MOST_PAUSES; pause++) {
        count = soFar.size;
        await sleep(PAUSE_MS);
      }
    },
  );
  const entries = [...found].map(([topic, payload]): [string, string] => [topic.slice(prefix.length + 1), payload]);
  return new Map(entries.filter(([topic]) => RETAINED_FILTERS.some((filter) => matches(filter, topic))));
}

/** Those of a few exact topics that the broker holds. */
export function readTopics(session: Session, topics: string[]): Promise<Map<string, string>> {
  return read(session, topics, async (found) => {
    for (let pause = 0; found.size < topics.length && pause < PATIENT_PAUSES; pause++) await sleep(PAUSE_MS);
  });
}

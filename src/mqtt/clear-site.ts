import { setTimeout as sleep } from 'node:timers/promises';
import { asGeviError, type GeviError } from '../common/errors';
import { Backoff } from '../links/backoff';
import { Announcements } from './announcements';
import { PRESENCE_TOPIC, ROLL_CALL } from './presence';
import { readRetained } from './read-retained';
import { newClientId, Session } from './session';
import type { MqttSettings } from './settings';
import { TopicIndex } from './topic-index';
import { ANNOUNCED_TOPIC } from './topics';

const MOST_READS = 100;
const FRUITLESS_TRIES = 5;

/** Goes on for as long as the broker takes any of them. Resolves with its refusal, if some are left. */
async function clear(session: Session, topics: Iterable<string>, signal: AbortSignal): Promise<GeviError | undefined> {
  const backoff = new Backoff();
  for (let left = [...new Set(topics)], fruitless = 0; ;) {
    const { length } = left;
    const refused = new Map<string, GeviError>();
    const clearOne = (topic: string): Promise<unknown> =>
      session.publish(topic, '', true).catch((error: unknown) => refused.set(topic, asGeviError(error)));
    while (left.length > 0 && !session.failure) await Promise.all(left.splice(0, session.window).map(clearOne));
    if (session.failure) throw session.failure;
    left = [...refused.keys()];
    fruitless = left.length < length ? 0 : fruitless + 1;
    if (fruitless === 0) backoff.reset();
    const errors = [...refused.values()];
    if (fruitless === FRUITLESS_TRIES || !errors.some(({ code }) => code === 'REFUSED')) return errors[0];
    await sleep(backoff.next(), undefined, { signal });
  }
}

/** Asks whether a node elsewhere has the prefix. The function that it resolves with tells whether one has answered. */
async function callRoll(session: Session, prefix: string): Promise<() => boolean> {
  const presence = `${prefix}/${PRESENCE_TOPIC}`;
  let isAnswered = false;
  session.listen(({ topic, payload, isRetained }) => {
    isAnswered ||= topic === presence && !isRetained && payload.toString() !== ROLL_CALL;
  });
  await session
    .subscribe([presence])
    .then(() => session.publish(presence, ROLL_CALL))
    .catch(() => undefined);
  return () => isAnswered;
}

async function clearAll(session: Session, settings: MqttSettings, signal: AbortSignal): Promise<GeviError | undefined> {
  const { prefix } = settings;
  const [configs, lists]: [string[], string[]] = [[], []];
  const announcements = new Announcements(settings, (topic) =>
    (topic.endsWith('/config') ? configs : lists).push(topic),
  );
  const index = new TopicIndex(prefix, (topic) => lists.push(topic));
  const isInUse = await callRoll(session, prefix);
  let retained = await readRetained(session, prefix);
  await announcements.read(session, retained.get(ANNOUNCED_TOPIC));
  const listed = await index.read(session).catch(() => []);
  if (isInUse()) return undefined;
  announcements.withdraw();
  announcements.keepListed([]);
  index.replace([]);
  const cleared = new Set<string>();
  let refusal: GeviError | undefined;
  // A broker may show only a part of its topics at a time.
  for (let reads = 0, topics = ['status', ...listed]; reads < MOST_READS; reads++, topics = []) {
    const fresh = [...topics, ...retained.keys()].filter((topic) => topic !== ANNOUNCED_TOPIC && !cleared.has(topic));
    if (fresh.length === 0) break;
    for (const topic of fresh) cleared.add(topic);
    const full = fresh.map((topic) => `${prefix}/${topic}`);
    refusal = (await clear(session, full, signal)) ?? refusal;
    retained = await readRetained(session, prefix);
  }
  refusal = (await clear(session, configs, signal)) ?? refusal;
  // The lists go last, and their first pages after the others, so that a later try still finds what is left.
  if (retained.has(ANNOUNCED_TOPIC)) lists.push(`${prefix}/${ANNOUNCED_TOPIC}`);
  const isFurtherPage = (topic: string): boolean => /\/\d+$/.test(topic);
  return (
    refusal ??
    (await clear(session, lists.filter(isFurtherPage), signal)) ??
    clear(
      session,
      lists.filter((topic) => !isFurtherPage(topic)),
      signal,
    )
  );
}

/** Takes all that a site has left on the broker off it, and its devices out of Home Assistant, unless a twin still uses them. */
export async function clearSite(settings: MqttSettings, signal: AbortSignal): Promise<void> {
  const session = await Session.open(settings, { clientId: newClientId('clear') }, signal);
  const giveUp = (): void => session.destroy();
  signal.addEventListener('abort', giveUp);
  try {
    const refusal = await clearAll(session, settings, signal);
    if (refusal) throw refusal;
  } finally {
    signal.removeEventListener('abort', giveUp);
    session.destroy();
  }
}

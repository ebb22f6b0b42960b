import { asGeviError, GeviError, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { isList } from '../common/records';
import { someOf } from '../common/wording';
import { TEXTS } from './texts';

const MOST_CAUSES = 10;

/** Reads a payload that is one item or a list of them; an error says which item. */
export function readEach<T>(payload: unknown, read: (item: unknown) => T): T[] {
  if (!isList(payload)) return [read(payload)];
  if (payload.length === 0) throw new GeviError('BAD_INPUT', TEXTS.emptyList());
  if (payload.length > LIMITS.waitingCommands) {
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.listTooLong());
  }
  return Array.from(payload, (item, index) =>
    within(
      () => TEXTS.item({ number: index + 1 }),
      () => read(item),
    ),
  );
}

/** Starts every send at once, in order, and waits for all of them, so that a failure can say what did go out. */
export function sendAll<T, R>(items: T[], send: (item: T) => Promise<R>): Promise<R[]> {
  return items.length === 1 ? send(items[0] as T).then((result) => [result]) : sendSeveral(items, send);
}

async function sendSeveral<T, R>(items: T[], send: (item: T) => Promise<R>): Promise<R[]> {
  const outcomes = await Promise.allSettled(items.map(send));
  const failures = outcomes.flatMap((outcome, index) =>
    outcome.status === 'rejected' ? [{ position: index + 1, error: asGeviError(outcome.reason) }] : [],
  );
  const [first] = failures;
  if (!first) return outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  const failed = someOf(failures.map(({ position }) => position));
  const summary = TEXTS.partlySent({ sent: items.length - failures.length, total: items.length, failed });
  const placed = ({ position, error }: Failure): Message => error.problem.at(TEXTS.item({ number: position }));
  throw new GeviError(first.error.code, placed(first).and(...causesIn(failures).slice(1).map(placed), summary));
}

interface Failure {
  position: number;
  error: GeviError;
}

/** One failure for each cause. Where there are too many, another kind of cause goes before another value in it. */
function causesIn(failures: Failure[]): Failure[] {
  const firstBy = (identity: (problem: Message) => string): Failure[] => {
    const seen = new Set<string>();
    return failures.filter(({ error }) => seen.size < seen.add(identity(error.problem)).size);
  };
  const causes = new Set([
    ...firstBy(({ key }) => key),
    ...firstBy(({ key, params, more }) => JSON.stringify([key, params, more])),
  ]);
  return [...causes].slice(0, MOST_CAUSES).sort((a, b) => a.position - b.position);
}

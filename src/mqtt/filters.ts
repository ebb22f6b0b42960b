/** Whether a topic filter, whose only wildcard is `+`, covers a topic. */
export function matches(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  return wanted.length === levels.length && wanted.every((level, at) => level === '+' || level === levels[at]);
}

/** AWS IoT hangs up on a request with more. */
const FILTERS_PER_REQUEST = 8;

export const inRequests = (filters: string[]): string[][] =>
  Array.from({ length: Math.ceil(filters.length / FILTERS_PER_REQUEST) }, (_, at) =>
    filters.slice(at * FILTERS_PER_REQUEST, (at + 1) * FILTERS_PER_REQUEST),
  );

import { inWords, type Message } from '../../common/messages';
import { isList, isRecord } from '../../common/records';
import { ITEMS_SHOWN } from '../../common/wording';

/** Has the same list as JSON, where the reply is none. */
export const WARNINGS_HEADER = 'x-warnings';

const asAscii = (json: string): string =>
  json.replace(/[^ -~]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Adds the first few warnings to a route's reply, each once. */
export function responseWith(reply: unknown, warnings: readonly Message[]): Response {
  const words = [...new Set(warnings.map((warning) => inWords(warning)))].slice(0, ITEMS_SHOWN);
  if (reply instanceof Response) {
    if (words.length > 0) reply.headers.set(WARNINGS_HEADER, asAscii(JSON.stringify(words)));
    return reply;
  }
  if (words.length === 0 || !isRecord(reply)) return Response.json(reply);
  return Response.json({ ...reply, warnings: [...words, ...(isList(reply.warnings) ? reply.warnings : [])] });
}

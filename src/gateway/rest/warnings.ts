// What a request gave and is not used. Release 0.2 let it pass, so it is no reason to refuse.
import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { asciiJson } from '../../common/json';
import { inWords, type Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { isList, isRecord } from '../../common/records';
import { TEXTS } from '../../common/texts';
import { isBlank } from '../../common/validation';
import { ITEMS_SHOWN, quoted } from '../../common/wording';
import { repeatedParameters } from '../repeated-parameters';
import { TEXTS as GATEWAY_TEXTS } from '../texts';
import { API, type Route } from './route';
import { REST_TEXTS } from './texts';

/** Has the same list as JSON, where the reply is none. */
export const WARNINGS_HEADER = 'x-warnings';

/** Caches and libraries add this to get past one another. */
const CACHE_BUSTER = '_';

export function unusedInQuery(query: URLSearchParams, route: Route): Message[] {
  const known = Object.keys(route.query ?? {});
  // Probes and scrapers, which call the routes outside the API, have parameters of their own.
  const given = route.path.startsWith(API) ? [...new Set(query.keys())] : [];
  const unknown = given.filter((name) => !known.includes(name) && name !== CACHE_BUSTER).slice(0, ITEMS_SHOWN);
  return [
    ...repeatedParameters(query, known).map((name) => GATEWAY_TEXTS.onlyFirstUsed({ name: quoted(name) })),
    ...unknown.map((name) => REST_TEXTS.parameterNotUsed({ name: quoted(name) }).and(didYouMean(name, known))),
  ];
}

/** For a schema that lets unknown fields pass, and leaves them out. */
export function unusedInBody(given: unknown, schema: z.ZodType): Message[] {
  if (!(schema instanceof z.ZodObject) || schema.def.catchall || !isRecord(given)) return [];
  const known = Object.keys(schema.shape);
  return Object.keys(given)
    .filter((name) => !known.includes(name) && !isBlank(given[name]))
    .slice(0, ITEMS_SHOWN)
    .map((name) => TEXTS.fieldNotUsed({ name: quoted(name) }).and(didYouMean(name, known)));
}

/** For a route that takes no body. It is not read, so that the answer does not wait for it. */
export function unreadBody({ headers }: IncomingMessage): Message[] {
  const hasContent = Number(headers['content-length']) > '{}'.length || headers['transfer-encoding'] !== undefined;
  return hasContent ? [REST_TEXTS.bodyNotUsed()] : [];
}

/** Adds the first few warnings to a route's reply, each once. */
export function responseWith(reply: unknown, warnings: readonly Message[]): Response {
  const words = [...new Set(warnings.map((warning) => inWords(warning)))].slice(0, ITEMS_SHOWN);
  if (reply instanceof Response) {
    if (words.length > 0) reply.headers.set(WARNINGS_HEADER, asciiJson(JSON.stringify(words)));
    return reply;
  }
  if (words.length === 0 || !isRecord(reply)) return Response.json(reply);
  return Response.json({ ...reply, warnings: [...words, ...(isList(reply.warnings) ? reply.warnings : [])] });
}

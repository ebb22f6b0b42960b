import { z } from 'zod';
import { issue } from '../../common/issues';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { momentSchema } from '../../common/moments';
import { numeric } from '../../common/validation';
import type { Caller } from '../context';
import type { AccessRole } from '../access';
import { REST_TEXTS } from './texts';

type Shape = z.ZodRawShape;

/** What a route's handler gets, once all of it has been checked. */
export interface Call<Params, Query, Body> {
  params: Params;
  query: Query;
  body: Body;
  /** On a route for anyone, it has no rights. */
  caller: Caller;
  address: string;
  /** As the client has asked for it. */
  url: URL;
  /** Of `If-Match`, where the route needs that. */
  revision: string;
  /** Aborted when the client has gone. */
  signal: AbortSignal;
  setHeader: (name: string, value: string) => void;
  /** Adds to the `warnings` of the reply, for what the request gave and is not used. */
  warn: (warning: Message) => void;
}

/** One route. The checks, the handler's types and the OpenAPI document all come from this. */
export interface Route<Params extends Shape = Shape, Query extends Shape = Shape, Body = unknown, Reply = unknown> {
  /** The name of its method in a generated client. */
  id: string;
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** With parameters as `{id}`. */
  path: string;
  summary: string;
  role: AccessRole | 'anyone';
  /** It is a route of the COLSYS API, whose programs may send query parameters that we do not know. */
  isCompatible?: true;
  needsRevision?: true;
  params?: Params;
  query?: Query;
  body?: z.ZodType<Body>;
  /** The JSON of the answer, or else its content type. The handler then returns a Response. */
  reply: z.ZodType<Reply> | string;
  answer(
    call: Call<z.infer<z.ZodObject<Params>>, z.infer<z.ZodObject<Query>>, Body>,
  ): Promise<NoInfer<Reply> | Response> | NoInfer<Reply> | Response;
}

/** Gives the handler its types, which a list of routes cannot keep. */
export function route<Params extends Shape, Query extends Shape, Body, Reply>(
  definition: Route<Params, Query, Body, Reply>,
): Route {
  return definition;
}

export const API = '/api/v1';

export const deviceNumber = numeric(z.int32().min(0));
export const BY_ID = { id: deviceNumber };

export const time = z
  .string()
  .refine((text) => momentSchema.safeParse(text).success, issue(REST_TEXTS.expectedTime()))
  .optional()
  .describe("ISO 8601. Without a zone it is the recorder's time.");

/** `confirmed` is false where the server does not reply to commands. */
export const commandReply = z.object({ success: z.literal(true), message: z.string(), confirmed: z.boolean() });

export function sent({ confirmed }: { confirmed: boolean }): z.infer<typeof commandReply> {
  return {
    success: true,
    confirmed,
    message: confirmed ? 'The server has accepted it.' : 'It was sent, but this server does not reply.',
  };
}

export function paging(usualLimit: number = LIMITS.history): Record<'limit' | 'offset', z.ZodType<number>> {
  return {
    limit: numeric(z.int().min(1).max(LIMITS.history).default(usualLimit)),
    offset: numeric(z.int().min(0).default(0)),
  };
}

export function pageOf<T>(items: readonly T[], { limit, offset }: { limit: number; offset: number }): T[] {
  return items.slice(offset, offset + limit);
}

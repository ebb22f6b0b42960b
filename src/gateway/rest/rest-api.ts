import type { IncomingMessage, RequestListener } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { cors } from 'hono/cors';
import { z } from 'zod';
import { decodeTextFile } from '../../common/encodings';
import { asGeviError, GeviError } from '../../common/errors';
import { parseJson } from '../../common/json';
import { LIMITS } from '../../common/limits';
import { inWords, type Message } from '../../common/messages';
import { validate } from '../../common/validation';
import { excerpt } from '../../common/wording';
import { EVENTS_PATH } from '../../links/gateway/contract';
import type { Video } from '../../video/video';
import { requireRole } from '../access';
import { checkBrowser, type BrowserRules } from '../browser-rules';
import { auditRefusal, causeFor, peerOf, type Caller, type GatewayContext } from '../context';
import type { Identity } from '../gatekeeper';
import { httpStatusOf } from '../http-status';
import { TooManyLogins } from '../login-throttle';
import { repeatedKeys } from '../../common/repeated-keys';
import { TEXTS as GATEWAY_TEXTS } from '../texts';
import { inTermsOfRest } from './advice';
import { authRoutes } from './auth-routes';
import { commandRoutes } from './command-routes';
import { deviceRoutes } from './device-routes';
import { historyRoutes } from './history-routes';
import type { Route } from './route';
import { serviceRoutes, type Load } from './service-routes';
import { setupRoutes } from './setup-routes';
import { switchRoutes } from './switch-routes';
import { REST_TEXTS } from './texts';
import { videoRoutes } from './video-routes';
import { responseWith, unreadBody, unusedInBody, unusedInQuery, WARNINGS_HEADER } from './warnings';

type Exchange = Context<{ Bindings: HttpBindings }>;

const NOBODY: Identity = { grant: { name: '', role: 'viewer', cameras: [] }, recheck: () => undefined };
const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
};

/** An error whose code does not give its status. */
class HttpError extends GeviError {
  constructor(
    readonly status: number,
    ...rest: ConstructorParameters<typeof GeviError>
  ) {
    super(...rest);
  }
}

function errorResponse(thrown: unknown): Response {
  const error = asGeviError(thrown);
  const { code, problem } = error;
  const headers = new Headers();
  if (error instanceof TooManyLogins) headers.set('retry-after', String(error.retrySeconds));
  if (code === 'UNAUTHENTICATED') headers.set('www-authenticate', 'Bearer');
  return Response.json(
    { code, message: inWords(inTermsOfRest(problem)) },
    { status: error instanceof HttpError ? error.status : httpStatusOf(code), headers },
  );
}

/** A PLC sends its whole buffer. UTF-16 has zero bytes of its own. */
function withoutPadding(body: Buffer): Buffer {
  const end = body.indexOf(0);
  return end > 3 && body.subarray(end).every((byte) => byte === 0) ? body.subarray(0, end) : body;
}

/** As JSON whatever its content type, since curl and building systems often give none. */
async function readBody(request: IncomingMessage): Promise<{ text: string; json: unknown }> {
  const tooLarge = (): HttpError => new HttpError(413, 'LIMIT_EXCEEDED', REST_TEXTS.bodyTooLarge());
  if (Number(request.headers['content-length']) > LIMITS.bodyBytes) throw tooLarge();
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += piece.length) > LIMITS.bodyBytes) break;
      pieces.push(piece);
    }
    if (size <= LIMITS.bodyBytes) {
      const { text } = decodeTextFile(withoutPadding(Buffer.concat(pieces)));
      return { text, json: parseJson(text) };
    }
  } catch {
    throw new GeviError('BAD_INPUT', REST_TEXTS.bodyNotJson());
  }
  throw tooLarge();
}

async function checkedBody(request: IncomingMessage, schema: Route['body'], warnings: Message[]): Promise<unknown> {
  if (!schema) {
    warnings.push(...unreadBody(request));
    return undefined;
  }
  const { text, json } = await readBody(request);
  warnings.push(...repeatedKeys(text), ...unusedInBody(json, schema));
  return validate(schema, json, 'BAD_INPUT', REST_TEXTS.theBody());
}

function revisionIn(header: string | undefined): string {
  const revision = /^(?:W\/)?"?(\w+)"?$/.exec(header ?? '')?.[1];
  if (revision !== undefined) return revision;
  throw new HttpError(428, 'BAD_INPUT', REST_TEXTS.needsRevision());
}

/** The REST routes, behind the same checks and audit as gRPC. */
export class RestApi {
  readonly routes: Route[];
  readonly listener: RequestListener;
  private readonly requests = new Map<number, number>();
  private readonly inHand = new Set<Promise<unknown>>();
  private isStopping = false;

  constructor(
    private readonly context: GatewayContext,
    video: Video,
    rules: BrowserRules,
    load: () => Omit<Load, 'requests'>,
  ) {
    this.routes = [
      ...[authRoutes, deviceRoutes, switchRoutes, commandRoutes].flatMap((routesOf) => routesOf(context)),
      ...videoRoutes(context, video),
      ...[historyRoutes, setupRoutes].flatMap((routesOf) => routesOf(context)),
      ...serviceRoutes(
        context,
        () => ({ ...load(), requests: this.requests }),
        () => this.routes,
      ),
    ];
    const app = new Hono<{ Bindings: HttpBindings }>({ strict: false });
    app.use(async (exchange, next) => {
      const { incoming, outgoing } = exchange.env;
      for (const [name, value] of Object.entries(HEADERS)) outgoing.setHeader(name, value);
      outgoing.once('finish', () =>
        this.requests.set(outgoing.statusCode, (this.requests.get(outgoing.statusCode) ?? 0) + 1),
      );
      checkBrowser(incoming.headers, rules);
      await next();
    });
    app.use(
      cors({
        origin: [...rules.allowedOrigins],
        exposeHeaders: ['etag', 'retry-after', 'x-picture-time', WARNINGS_HEADER],
        maxAge: 600,
      }),
    );
    for (const each of this.routes) app.on(each.method, each.path.replace(/\{(\w+)\}/g, ':$1'), this.handlerFor(each));
    app.get(EVENTS_PATH, () =>
      errorResponse(new HttpError(426, 'BAD_INPUT', REST_TEXTS.isWebSocket({ path: EVENTS_PATH }))),
    );
    app.notFound(({ req }) =>
      errorResponse(
        new GeviError('NOT_FOUND', REST_TEXTS.unknownRoute({ method: req.method, path: excerpt(req.path) })),
      ),
    );
    app.onError((error, { env }) => {
      auditRefusal(context, 'Request', causeFor(peerOf(env.incoming), undefined), error);
      return errorResponse(error);
    });
    const listener = getRequestListener(app.fetch, {
      // For HTTP/1.0, which needs no Host. A load balancer's health check sends none.
      hostname: 'localhost',
      overrideGlobalObjects: false,
      errorHandler: () => errorResponse(new GeviError('BAD_INPUT', REST_TEXTS.badAddress())),
    });
    this.listener = (request, response) => void listener(request, response);
  }

  /** Takes no further request. Resolves when the commands in hand have their answers. */
  async stop(): Promise<void> {
    this.isStopping = true;
    await Promise.allSettled(this.inHand);
  }

  private handlerFor(route: Route): (exchange: Exchange) => Promise<Response> {
    const schemas = {
      params: z.object(route.params ?? {}),
      query: (route.isCompatible ? z.object : z.strictObject)(route.query ?? {}),
    };
    return async ({ req, env: { incoming, outgoing } }) => {
      const peer = peerOf(incoming);
      let caller: Caller = { ...NOBODY, cause: causeFor(peer, undefined) };
      try {
        if (route.role !== 'anyone') {
          const identity = await this.context.gatekeeper.identify(incoming.headers.authorization);
          caller = { ...identity, cause: causeFor(peer, identity.grant) };
          requireRole(identity.grant, route.role);
        }
        const url = new URL(req.url);
        const warnings = unusedInQuery(url.searchParams, route);
        const call = {
          params: validate(schemas.params, req.param(), 'BAD_INPUT', REST_TEXTS.thePath()),
          query: validate(schemas.query, req.query(), 'BAD_INPUT', GATEWAY_TEXTS.theQuery()),
          revision: route.needsRevision ? revisionIn(incoming.headers['if-match']) : '',
          body: await checkedBody(incoming, route.body, warnings),
          setHeader: (name: string, value: string): void => void outgoing.setHeader(name, value),
          warn: (warning: Message): void => void warnings.push(warning),
          address: incoming.socket.remoteAddress ?? '',
          get signal(): AbortSignal {
            return req.raw.signal;
          },
          caller,
          url,
        };
        // A body can take its time.
        if (route.body) caller.recheck();
        if (this.isStopping) throw new GeviError('CANCELLED', GATEWAY_TEXTS.stopping());
        const answering = Promise.resolve(route.answer(call));
        if (route.method !== 'GET' && route.role !== 'anyone') this.inHand.add(answering);
        const reply = await answering.finally(() => this.inHand.delete(answering));
        return responseWith(reply, warnings);
      } catch (error) {
        const { code, message } = asGeviError(error);
        if (route.method !== 'GET' || ['UNAUTHENTICATED', 'FORBIDDEN'].includes(code))
          auditRefusal(this.context, route.id, caller.cause, error);
        if (code === 'INTERNAL_ERROR') this.context.tell(`${route.id} failed: ${message}`);
        return errorResponse(error);
      }
    };
  }
}

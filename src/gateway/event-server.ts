import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIP, type AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { WebSocketServer, type WebSocket } from 'ws';
import { z } from 'zod';
import { parseNamePatterns } from '../actions/name-patterns';
import { asGeviError, GeviError, type ErrorCode } from '../common/errors';
import { listOf, numeric, validate } from '../common/validation';
import { describe } from '../common/wording';
import { EVENTS_PATH } from '../links/gateway/contract';
import { authenticate } from './access';
import { auditRefusal, type GatewayContext } from './context';
import { Subscriber, type Subscription } from './subscriber';
import type { Grant } from './tokens';

const TICK_MS = 1000;
const PING_TICKS = 30;
const SILENT_TICKS = 90;
const MOST_CLIENTS = 500;
const HTTP_STATUS: Partial<Record<ErrorCode, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LIMIT_EXCEEDED: 503,
};

const querySchema = z.object({
  actions: z.string().default(''),
  cameras: listOf(numeric(z.int32())),
  instance: z.string().optional(),
  after: numeric(z.int().min(0).optional()),
});

interface Client {
  subscriber: Subscriber;
  grant: Grant;
  authorization: string | undefined;
  peer: string;
  silentTicks: number;
}

/** Any page that a user visits could otherwise listen in. A name that equals the Host header may be a rebound one. */
function checkOrigin({ headers: { origin, host } }: IncomingMessage, allowed: readonly string[]): void {
  if (origin === undefined || allowed.includes(origin)) return;
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  const isOwn =
    url !== undefined &&
    url.host === host &&
    (url.hostname === 'localhost' || isIP(url.hostname.replace(/^\[|\]$/g, '')) !== 0);
  if (!isOwn) throw new GeviError('FORBIDDEN', `The browser origin ${describe(origin)} is not allowed.`);
}

function readSubscription(request: IncomingMessage, grant: Grant): Subscription {
  const [path, query] = (request.url ?? '').split('?');
  if (path !== EVENTS_PATH) throw new GeviError('NOT_FOUND', `Events are at ${EVENTS_PATH}.`);
  const { actions, cameras, instance, after } = validate(
    querySchema,
    Object.fromEntries(new URLSearchParams(query)),
    'BAD_INPUT',
    'the query',
  );
  const resume = after === undefined ? undefined : { instance: instance ?? '', after };
  return {
    actions: parseNamePatterns(actions),
    cameraLimits: [grant.cameras, cameras.length > 0 ? cameras : undefined],
    resume,
  };
}

/** Serves the event log over WebSocket. */
export class EventServer {
  private readonly http: Server;
  private readonly upgrader = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: 1024 });
  private readonly clients = new Map<WebSocket, Client>();
  private ticker: NodeJS.Timeout | undefined;
  private ticks = 0;

  constructor(
    private readonly context: GatewayContext,
    private readonly allowedOrigins: readonly string[],
  ) {
    const refuse = (_: IncomingMessage, response: ServerResponse): void =>
      void response.writeHead(426).end(`This is a WebSocket at ${EVENTS_PATH}.\n`);
    this.http = context.tls ? createSecureServer(context.tls, refuse) : createServer(refuse);
    this.http.maxConnections = 2 * MOST_CLIENTS;
    this.http.on('upgrade', (request, socket, head) => this.onUpgrade(request, socket, head));
  }

  async listen(port: number): Promise<number> {
    await once(this.http.listen(port, this.context.host), 'listening');
    this.ticker = setInterval(() => this.tick(), TICK_MS);
    return (this.http.address() as AddressInfo).port;
  }

  /** There is news in the log. */
  publish(): void {
    for (const { subscriber } of this.clients.values()) subscriber.catchUp();
  }

  close(): void {
    clearInterval(this.ticker);
    for (const socket of this.clients.keys()) socket.terminate();
    this.http.close().closeAllConnections();
  }

  private onUpgrade(request: IncomingMessage, raw: Duplex, head: Buffer): void {
    const { authorization } = request.headers;
    const peer = `${request.socket.remoteAddress ?? ''}:${request.socket.remotePort ?? ''}`;
    let grant: Grant | undefined;
    raw.on('error', () => raw.destroy());
    try {
      checkOrigin(request, this.allowedOrigins);
      const granted = (grant = authenticate(this.context.tokens, authorization));
      const subscription = readSubscription(request, granted);
      if (this.clients.size >= MOST_CLIENTS)
        throw new GeviError('LIMIT_EXCEEDED', `The gateway has reached its limit of ${MOST_CLIENTS} listeners.`);
      this.upgrader.handleUpgrade(request, raw, head, (socket) =>
        this.admit(socket, subscription, { grant: granted, authorization, peer }),
      );
    } catch (error) {
      auditRefusal(this.context, 'Listen', peer, grant, error);
      const { code, message } = asGeviError(error);
      const status = HTTP_STATUS[code] ?? 400;
      raw.end(
        `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\n${message}\n`,
        () => raw.destroy(),
      );
    }
  }

  private admit(
    socket: WebSocket,
    subscription: Subscription,
    who: Pick<Client, 'grant' | 'authorization' | 'peer'>,
  ): void {
    const { state, problem } = this.context.site.link;
    const tooSlow = (): void =>
      this.drop(socket, new GeviError('LIMIT_EXCEEDED', 'The client fell behind by more than the gateway remembers.'));
    const client = {
      ...who,
      silentTicks: 0,
      subscriber: new Subscriber(
        socket,
        this.context.log,
        subscription,
        { connected: state === 'connected', problem },
        tooSlow,
      ),
    };
    this.clients.set(socket, client);
    for (const sign of ['pong', 'ping', 'message']) socket.on(sign, () => (client.silentTicks = 0));
    socket.on('error', () => socket.terminate()).on('close', () => this.clients.delete(socket));
  }

  private drop(socket: WebSocket, reason: unknown): void {
    const client = this.clients.get(socket);
    if (client) auditRefusal(this.context, 'Listen', client.peer, client.grant, reason);
    this.clients.delete(socket);
    socket.terminate();
  }

  /** A token that is revoked, expires or changes ends its listening too. */
  private tick(): void {
    const isPingDue = ++this.ticks % PING_TICKS === 0;
    for (const [socket, client] of this.clients) {
      try {
        if (!isDeepStrictEqual(authenticate(this.context.tokens, client.authorization), client.grant))
          throw new GeviError('FORBIDDEN', 'The token was changed.');
        if (++client.silentTicks >= SILENT_TICKS)
          throw new GeviError('NO_REPLY', `The client was silent for ${SILENT_TICKS} s.`);
        if (isPingDue) socket.ping();
        if (isPingDue) client.subscriber.tellPosition();
      } catch (error) {
        this.drop(socket, error);
      }
    }
    this.context.log.prune();
  }
}

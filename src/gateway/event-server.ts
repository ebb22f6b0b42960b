import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { WebSocketServer, type WebSocket } from 'ws';
import { asGeviError, GeviError, type ErrorCode } from '../common/errors';
import { worded } from '../common/messages';
import { checkBrowser, type BrowserRules } from './browser-rules';
import { auditRefusal, causeFor, peerOf, type Caller, type GatewayContext } from './context';
import { httpStatusOf } from './http-status';
import { owedNotice, type Notice } from './pair-ends';
import { pairStateOf } from './pair-state';
import { Subscriber } from './subscriber';
import { readSubscription, type Subscription } from './subscription';
import { TEXTS } from './texts';

const TICK_MS = 500;
const PING_TICKS = 60;
const SILENT_TICKS = 180;
const FAREWELL_MS = 100;
const [GOING_AWAY, POLICY_VIOLATION] = [1001, 1008];
const MOST_CLIENTS = 500;
/** Between two of these, a command's answer gets its turn. */
const CLIENTS_PER_TURN = 25;
/** A browser can set no header on a WebSocket, so it offers its token as a protocol. */
const TOKEN_PROTOCOL = 'bearer.';

interface Client {
  subscriber: Subscriber;
  caller: Caller;
  silentTicks: number;
}

function authorizationOf({ headers }: IncomingMessage): string | undefined {
  const offer = headers['sec-websocket-protocol']
    ?.split(/ *, */)
    .find((protocol) => protocol.startsWith(TOKEN_PROTOCOL));
  return headers.authorization ?? (offer && `Bearer ${offer.slice(TOKEN_PROTOCOL.length)}`);
}

/** Tells why, and does not wait long for a client that is not reading. */
function hangUp(socket: WebSocket, status: number, code: ErrorCode): void {
  socket.close(status, code);
  setTimeout(() => socket.terminate(), FAREWELL_MS);
}

/** Serves the event log over WebSocket. */
export class EventServer {
  private readonly upgrader = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: 1024,
    handleProtocols: (offered) =>
      [...offered].find((protocol) => !protocol.startsWith(TOKEN_PROTOCOL)) ?? [...offered][0] ?? false,
  });
  private readonly clients = new Map<WebSocket, Client>();
  private readonly ticker = setInterval(() => this.tick(), TICK_MS);
  private ticks = 0;
  private isPublishing = false;
  private isClosed = false;

  constructor(
    private readonly context: GatewayContext,
    private readonly rules: BrowserRules,
  ) {}

  get listeners(): number {
    return this.clients.size;
  }

  /** There is news in the log. */
  publish(): void {
    if (!this.isPublishing && this.clients.size > 0) void this.publishInTurns();
  }

  tellNow(notice: Notice): void {
    for (const { subscriber, caller } of this.clients.values()) subscriber.tellNow(notice(caller.grant));
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.ticker);
    for (const socket of this.clients.keys()) hangUp(socket, GOING_AWAY, 'CANCELLED');
  }

  async upgrade(request: IncomingMessage, raw: Duplex, head: Buffer): Promise<void> {
    const peer = peerOf(request);
    let cause = causeFor(peer, undefined);
    raw.on('error', () => raw.destroy());
    try {
      checkBrowser(request.headers, this.rules);
      const identity = await this.context.gatekeeper.identify(authorizationOf(request));
      const caller = { ...identity, cause: (cause = causeFor(peer, identity.grant)) };
      const subscription = readSubscription(request.url ?? '', identity.grant);
      if (this.isClosed) throw new GeviError('CANCELLED', TEXTS.stopping());
      if (this.clients.size >= MOST_CLIENTS)
        throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyListeners({ limit: MOST_CLIENTS }));
      this.upgrader.handleUpgrade(request, raw, head, (socket) => this.admit(socket, subscription, caller, peer));
    } catch (error) {
      auditRefusal(this.context, 'Listen', cause, error);
      const { code, message } = asGeviError(error);
      const status = httpStatusOf(code);
      raw.end(
        `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\n${message}\n`,
        () => raw.destroy(),
      );
    }
  }

  private async publishInTurns(): Promise<void> {
    const { log } = this.context;
    this.isPublishing = true;
    for (let published = -1; published !== log.lastSeq;) {
      published = log.lastSeq;
      let count = 0;
      for (const { subscriber } of this.clients.values()) {
        if (++count % CLIENTS_PER_TURN === 0) await nextTurn();
        subscriber.catchUp();
      }
    }
    this.isPublishing = false;
  }

  private admit(socket: WebSocket, subscription: Subscription, caller: Caller, peer: string): void {
    const { site, log, tell } = this.context;
    const { state, problem } = site.link;
    const tooSlow = (): void => this.drop(socket, new GeviError('LIMIT_EXCEEDED', TEXTS.slowClient()));
    const subscriber = new Subscriber(
      socket,
      log,
      subscription,
      { connected: state === 'connected', problem: worded(problem), pair: pairStateOf(site.link) },
      tooSlow,
    );
    subscriber.tellOwed(owedNotice(this.context)(caller.grant));
    const client = { caller, subscriber, silentTicks: 0 };
    this.clients.set(socket, client);
    tell(`${peer} listens as ${caller.grant.name}.`);
    for (const sign of ['pong', 'ping', 'message']) socket.on(sign, () => (client.silentTicks = 0));
    socket.on('message', (data) => subscriber.onMessage((data as Buffer).toString()));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      this.clients.delete(socket);
      tell(`${peer} listens no longer.`);
    });
  }

  private drop(socket: WebSocket, reason: unknown): void {
    const client = this.clients.get(socket);
    if (client) auditRefusal(this.context, 'Listen', client.caller.cause, reason);
    this.clients.delete(socket);
    hangUp(socket, POLICY_VIOLATION, asGeviError(reason).code);
  }

  /** A token or login that ends or changes ends its listening too. */
  private tick(): void {
    const isPingDue = ++this.ticks % PING_TICKS === 0;
    const owedFor = owedNotice(this.context);
    for (const [socket, client] of this.clients) {
      try {
        client.caller.recheck();
        if (++client.silentTicks >= SILENT_TICKS)
          throw new GeviError('NO_REPLY', TEXTS.silentClient({ seconds: (SILENT_TICKS * TICK_MS) / 1000 }));
        client.subscriber.tellOwed(owedFor(client.caller.grant));
        if (isPingDue) socket.ping();
        if (isPingDue) client.subscriber.tellPosition();
      } catch (error) {
        this.drop(socket, error);
      }
    }
    this.context.log.prune();
  }
}

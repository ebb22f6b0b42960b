import { createRequire } from 'node:module';
import type * as Ws from 'ws';
import { MEGABYTE } from '../../common/limits';
import { excerpt } from '../../common/wording';
import { explainSocketError, hostOf } from '../address';
import type { Attempt } from './reconnector';
import type { Secrets } from './settings';
import { CALL_REASONS } from './texts';

const PING_MS = 5000;
const PINGS_MISSED = 3;

const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

export interface EventHandlers {
  opened?(): void;
  /** Nothing where the message is not JSON. */
  message(json: unknown, text: string): void;
}

function parse(text: string): unknown {
  try {
    // An int64 beyond 2^53 keeps its digits, as text.
    const quoteIfLong = (token: string): string =>
      token.startsWith('"') || Number.isSafeInteger(Number(token)) ? token : `"${token}"`;
    return JSON.parse(/\d{16}/.test(text) ? text.replace(STRING_OR_LONG_INTEGER, quoteIfLong) : text);
  } catch {
    return undefined;
  }
}

/** Listens to a WebSocket for as long as the attempt lasts, and fails the attempt when the socket ends or goes mute. */
export function listenForEvents(url: URL, { token, tls }: Secrets, attempt: Attempt, handlers: EventHandlers): void {
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  // On first use, since telnet has no need of it.
  const { WebSocket } = createRequire(__filename)('ws') as typeof Ws;
  const socket = new WebSocket(url, {
    ...tls,
    headers,
    maxPayload: 2 * MEGABYTE,
    perMessageDeflate: false,
  });
  const address = {
    host: hostOf(url),
    port: Number(url.port || (url.protocol === 'wss:' ? 443 : 80)),
  };
  const { host } = url;
  let silentPings = 0;
  const pinger = setInterval(() => {
    if (++silentPings > PINGS_MISSED) attempt.failed(CALL_REASONS.silent({ host }));
    else if (socket.readyState === WebSocket.OPEN) socket.ping();
  }, PING_MS);

  socket.on('open', () => handlers.opened?.());
  socket.on('pong', () => (silentPings = 0));
  socket.on('error', (error) => attempt.failed(explainSocketError(error, address)));
  socket.on('close', (_, reason) =>
    attempt.failed(
      reason.length > 0
        ? CALL_REASONS.streamClosedFor({ host, reason: excerpt(reason.toString()) })
        : CALL_REASONS.streamClosed({ host }),
    ),
  );
  socket.on('message', (data) => {
    if (!attempt.isCurrent) return;
    silentPings = 0;
    // One read per turn of the event loop, so that a burst waits with its sender.
    if (!socket.isPaused) {
      socket.pause();
      setImmediate(() => socket.resume());
    }
    const text = (data as Buffer).toString();
    handlers.message(parse(text), text);
  });
  attempt.onEnd(() => {
    clearInterval(pinger);
    socket.terminate();
  });
}

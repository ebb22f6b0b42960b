import { once } from 'node:events';
import { connect, type LookupFunction } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { MEGABYTE } from '../common/limits';
import type { Address } from '../links/address';

const CONNECT_TIMEOUT_MS = 5000;
const BYTES_KEPT = MEGABYTE;

export interface ProbePlan extends Address {
  listenMs: number;
  /** Sent after listening, if given. */
  command?: { bytes: Buffer; waitMs: number };
  lookup?: LookupFunction;
}

export interface Recording {
  beforeCommand: Buffer;
  /** Undefined if no command went out. */
  afterCommand: Buffer | undefined;
  hungUp: boolean;
}

/** Records what a server sends. Rejects with the socket's error if there is no connection. */
export async function probe({ host, port, lookup, listenMs, command }: ProbePlan): Promise<Recording> {
  const socket = connect({ host, port, lookup, noDelay: true });
  const hangUp = new AbortController();
  socket.on('error', () => socket.destroy()).on('close', () => hangUp.abort());
  const timeout = setTimeout(() => {
    socket.destroy(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' }));
  }, CONNECT_TIMEOUT_MS);

  const record = async (durationMs: number): Promise<Buffer> => {
    const chunks: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      if (size < BYTES_KEPT) chunks.push(chunk);
      size += chunk.length;
    };
    socket.on('data', keep);
    await sleep(durationMs, undefined, { signal: hangUp.signal }).catch(() => undefined);
    socket.off('data', keep);
    return Buffer.concat(chunks);
  };

  try {
    await once(socket, 'connect');
    clearTimeout(timeout);
    const beforeCommand = await record(listenMs);
    let afterCommand: Buffer | undefined;
    if (command && !socket.destroyed) {
      socket.write(command.bytes);
      afterCommand = await record(command.waitMs);
    }
    return { beforeCommand, afterCommand, hungUp: socket.destroyed };
  } finally {
    clearTimeout(timeout);
    socket.destroy();
  }
}

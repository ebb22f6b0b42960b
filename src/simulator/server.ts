import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ActionLine } from '../actions/types';
import { encodeText, firstUnfit } from '../common/encodings';
import { GeviError, problemOf, systemCodeOf } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import { LineReader } from '../common/line-reader';
import type { Simulator } from './simulator';
import { TEXTS } from './texts';

const POLL_MS = 10;
const LARGEST_BACKLOG = 16 * MEGABYTE;

/** `silent` neither answers nor reports, as a hung server does. `refuses` answers each command with 3, and reports nothing. */
export type Conduct = 'works' | 'silent' | 'refuses';

export interface SimulatorServer {
  port: number;
  /** Resolves when there is a client, and none is behind. */
  ready(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

function writeLine(client: Socket, text: string): void {
  if (client.writableLength > LARGEST_BACKLOG) client.destroy();
  else if (client.writable)
    client.write(encodeText(`${text}\r\n`, firstUnfit(text, 'windows-1252') ? 'utf-8' : 'windows-1252'));
}

function serveClient(client: Socket, simulator: Simulator, conduct: () => Conduct): void {
  const reply = (text: string): void => {
    if (conduct() !== 'silent') writeLine(client, text);
  };
  const reader = new LineReader({
    line: (text) => {
      if (conduct() === 'works')
        simulator.receive(text, (refusal) => reply(`${refusal === undefined ? 4 : 3};${text}`));
      else reply(`3;${text}`);
    },
    overlong: () => reply('3'),
  });
  client.on('data', (chunk) => reader.push(chunk));
  client.on('error', () => client.destroy());
}

/** Serves the line protocol on loopback only, since it has no login. Port 0 takes a free one. */
export async function serveSimulator(
  simulator: Simulator,
  port: number,
  conduct = (): Conduct => 'works',
): Promise<SimulatorServer> {
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client.on('close', () => clients.delete(client));
    serveClient(client, simulator, conduct);
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const isInUse = systemCodeOf(error) === 'EADDRINUSE';
    throw new GeviError(
      'PORT_UNAVAILABLE',
      isInUse ? TEXTS.portInUse({ port }) : TEXTS.cannotListen({ port, cause: problemOf(error) }),
    );
  }
  const push = ({ text }: ActionLine): void => {
    if (conduct() === 'works') clients.forEach((client) => writeLine(client, text));
  };
  simulator.on('action', push);
  return {
    port: (server.address() as AddressInfo).port,
    ready: async (signal) => {
      while (clients.size === 0 || [...clients].some(({ writableNeedDrain }) => writableNeedDrain))
        await sleep(POLL_MS, undefined, { signal });
    },
    close: async () => {
      simulator.off('action', push);
      clients.forEach((client) => client.destroy());
      await once(server.close(), 'close');
    },
  };
}

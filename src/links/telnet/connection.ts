import { connect, type Socket } from 'node:net';
import type { Message } from '../../common/messages';
import { explainSocketError, formatAddress, type Address } from '../address';
import { Backoff } from '../backoff';
import { REASONS } from '../texts';

const CONNECT_TIMEOUT_MS = 5000;
const KEEPALIVE_MS = 5000;
const STABLE_AFTER_MS = 1000;
const GOODBYE_MS = 250;
/** A read this large means that more is probably waiting. */
const BACKLOG_BYTES = 16 * 1024;
/** Small, so that the msgs of one turn are freed young, which costs the garbage collector least. */
const BYTES_PER_TURN = 4 * 1024;
/** A batch of commands this large is written without waiting for the end of the turn. */
const BATCH_BYTES = 4 * 1024;
const NOTHING = Buffer.alloc(0);

export interface ConnectionHandlers {
  connected(): void;
  data(chunk: Buffer, isBacklog: boolean): void;
  writable(): void;
  /** After a drop, and after each failed attempt. */
  lost(reason: Message): void;
}

/** One TCP connection that is made again whenever it ends. It holds at most one socket and one timer. */
export class Connection {
  private socket: Socket | undefined;
  private timer: NodeJS.Timeout | undefined;
  private unread: Buffer = NOTHING;
  private batch: { bytes: Buffer; flushed: () => void }[] = [];
  private batchBytes = 0;
  private isBatching = false;
  private readonly backoff = new Backoff();

  constructor(
    private readonly address: Address,
    private readonly handlers: ConnectionHandlers,
  ) {}

  get isWritable(): boolean {
    const { socket } = this;
    return socket !== undefined && !socket.pending && socket.writable && !socket.writableNeedDrain;
  }

  /** Whether bytes have been read that are yet to be passed on. */
  get hasUnread(): boolean {
    return this.unread.length > 0;
  }

  start(): void {
    const { host, port } = this.address;
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEPALIVE_MS });
    this.socket = socket;
    const ifCurrent = (handle: () => void): void => {
      if (this.socket === socket) handle();
    };
    const ended = (reason: Message): void => {
      ifCurrent(() => this.passOn(this.unread.length, false));
      ifCurrent(() => this.renew(reason));
    };
    socket.on('error', (error) => ended(explainSocketError(error, this.address)));
    socket.on('end', () => ended(REASONS.closedByPeer({ address: formatAddress(this.address) })));
    socket.on('drain', () => ifCurrent(() => this.handlers.writable()));
    socket.on('connect', () => ifCurrent(() => this.onConnect(socket)));
    socket.on('data', (chunk) => ifCurrent(() => this.onData(socket, chunk)));
    this.after(CONNECT_TIMEOUT_MS, () => {
      socket.destroy(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' }));
    });
  }

  /**
   * `flushed` is called once the operating system has the bytes. A lone command goes at once. Those that follow it in the
   * same turn of the event loop go together, since a system call costs more than all else that is done for a command.
   */
  write(bytes: Buffer, flushed: () => void): void {
    this.batch.push({ bytes, flushed });
    this.batchBytes += bytes.length;
    if (!this.isBatching || this.batchBytes >= BATCH_BYTES) this.flush();
    if (this.isBatching) return;
    this.isBatching = true;
    setImmediate(() => {
      this.isBatching = false;
      this.flush();
    });
  }

  /** The server has shown that it works, so the next drop is retried at once. */
  markHealthy(): void {
    this.backoff.reset();
  }

  renew(reason: Message): void {
    this.abort();
    this.after(this.backoff.next(), () => this.start());
    this.handlers.lost(reason);
  }

  /** Ends the connection with a reset: after a plain close the kernel would go on delivering commands that failed. */
  abort(): void {
    const socket = this.release();
    if (!socket || socket.destroyed) return;
    if (socket.pending || socket.writableEnded) socket.destroy();
    else socket.resetAndDestroy();
  }

  /** Ends the connection in good order, so that what was written still arrives. */
  async end(): Promise<void> {
    this.flush();
    const socket = this.release();
    if (!socket || socket.destroyed) return;
    const closed = new Promise((resolve) => socket.once('close', resolve));
    const impatience = setTimeout(() => socket.destroy(), GOODBYE_MS);
    if (socket.pending) socket.destroy();
    else socket.end();
    await closed;
    clearTimeout(impatience);
  }

  private flush(): void {
    const { socket, batch } = this;
    if (batch.length === 0) return;
    [this.batch, this.batchBytes] = [[], 0];
    socket?.write(Buffer.concat(batch.map(({ bytes }) => bytes)), (error) => {
      for (const { flushed } of batch) if (!error && this.socket === socket) flushed();
    });
  }

  private release(): Socket | undefined {
    const { socket } = this;
    this.socket = undefined;
    this.unread = NOTHING;
    [this.batch, this.batchBytes] = [[], 0];
    clearTimeout(this.timer);
    return socket;
  }

  private onConnect(socket: Socket): void {
    // Retrying a free local port for hours can draw that same port as the source, and TCP then connects to itself.
    if (socket.localPort === socket.remotePort && socket.localAddress === socket.remoteAddress) {
      this.renew(REASONS.nothingListens({ address: formatAddress(this.address) }));
      return;
    }
    // A server at its connection limit accepts and hangs up; that must not reset the back-off.
    this.after(STABLE_AFTER_MS, () => this.markHealthy());
    this.handlers.connected();
  }

  /** A little per turn of the event loop: a burst waits in the server's buffer, not in our memory. */
  private onData(socket: Socket, chunk: Buffer): void {
    const turn = (): void => {
      if (this.socket !== socket || this.unread.length === 0) {
        socket.resume();
        return;
      }
      this.passOn(BYTES_PER_TURN, chunk.length >= BACKLOG_BYTES);
      setImmediate(turn);
    };
    socket.pause();
    this.unread = chunk;
    turn();
  }

  private passOn(length: number, isBacklog: boolean): void {
    const bytes = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    if (bytes.length > 0) this.handlers.data(bytes, isBacklog);
  }

  private after(delayMs: number, work: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(work, delayMs);
  }
}

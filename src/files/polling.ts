import type { Stats } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { asGeviError, type GeviError } from '../common/errors';
import type { Message } from '../common/messages';

const RETRY_MS = 2000;

let isPolling = true;

/** For the process that runs a test plan. Its files stay as they are, and its clock makes a day of polls in a moment. */
export function stopPolling(): void {
  isPolling = false;
}

export function pollAfter(ms: number, poll: () => void): NodeJS.Timeout | undefined {
  return isPolling ? setTimeout(poll, ms) : undefined;
}

/** Changes when a file's content may have. */
export function signatureOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [ino, size, mtimeMs, ctimeMs].join();
}

export interface Watcher<Snapshot> {
  /** Called with the first snapshot, and then with each that differs or follows a failure. */
  changed(snapshot: Snapshot): void;
  failed(error: GeviError): void;
}

interface PollSource<Snapshot> {
  /** Where the first read can be had at once, nothing happens before the watcher knows the content. */
  readNow?(): Snapshot;
  read(): Promise<Snapshot>;
  /** Something cheap that changes when the content may have. Without it every poll reads. */
  signature?(): Promise<string>;
}

/** Watches by asking again and again, which also works on network shares and across renames. */
export class Poller<Snapshot extends { revision: string }> {
  private timer: NodeJS.Timeout | undefined;
  private running = Promise.resolve();
  private stopped = false;
  private signature: string | undefined;
  private revision: string | undefined;
  private failure: { problem: Message; isReported: boolean } | undefined;
  /** The watcher last heard of a failure, which may be an earlier one than `failure`. */
  private owesRecovery = false;

  constructor(
    private readonly source: PollSource<Snapshot>,
    private readonly watcher: Watcher<Snapshot>,
    private readonly intervalMs: number,
  ) {
    try {
      if (source.readNow) this.accept(source.readNow());
    } catch {
      // The first poll meets the same fault and reports it.
    }
    this.checkNow();
  }

  checkNow(): void {
    this.running = this.running.then(async () => {
      clearTimeout(this.timer);
      await this.check().catch((error: unknown) => this.onFailure(error));
      const delay = this.failure ? Math.min(this.intervalMs, RETRY_MS) : this.intervalMs;
      if (!this.stopped) this.timer = pollAfter(delay, () => this.checkNow());
    });
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private async check(): Promise<void> {
    const signature = await this.source.signature?.();
    if (signature !== undefined && signature === this.signature && (this.failure?.isReported ?? true)) return;
    this.signature = signature;
    try {
      this.accept(await this.source.read());
    } catch (error) {
      // Wrong content stays wrong, but a file that cannot be read may soon be readable again.
      if (asGeviError(error).code === 'FILE_ERROR') this.signature = undefined;
      throw error;
    }
  }

  private accept(snapshot: Snapshot): void {
    const isNews = snapshot.revision !== this.revision || this.owesRecovery;
    if (isNews && !this.stopped) this.watcher.changed(snapshot);
    this.failure = undefined;
    this.owesRecovery = false;
    this.revision = snapshot.revision;
  }

  /** Another program may be half-way through writing, so a fault counts when it is seen twice. */
  private onFailure(thrown: unknown): void {
    const error = asGeviError(thrown);
    const isRepeat = isDeepStrictEqual(this.failure?.problem, error.problem);
    const isDue = isRepeat ? !this.failure?.isReported : this.revision === undefined;
    this.failure = { problem: error.problem, isReported: isDue || isRepeat };
    this.owesRecovery ||= isDue;
    if (isDue && !this.stopped) this.watcher.failed(error);
  }
}

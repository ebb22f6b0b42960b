import { mkdir, open, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { Queue } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { MEGABYTE } from '../../common/limits';
import { fileError } from '../../files/file-error';
import { writeLine, type JournalLine } from './entries';
import { fileNameFor } from './month-files';
import { JOURNAL_TEXTS } from './texts';

/** Lines are gathered this long, which leaves most of the promised 200 ms to the disk. */
const GATHER_MS = 20;
const RETRY_MS = 5000;
const LARGEST_BACKLOG = 16 * MEGABYTE;

interface Batch {
  name: string;
  /** Of its first line. */
  time: string;
  text: string;
  /** What is left of it once writing has begun. */
  rest?: Buffer;
}

export interface WriterEvents {
  /** Once when writes begin to fail, and once when lines begin to be lost. */
  failed(error: GeviError): void;
  /** The backlog is written after a failure. `lost` lines did not fit into it. */
  recovered(lost: number): void;
  /** Someone has deleted or emptied the file, which begins anew. */
  gone(error: GeviError): void;
}

async function endsTorn(file: FileHandle, size: number): Promise<boolean> {
  return size > 0 && (await file.read(Buffer.alloc(1), 0, 1, size - 1)).buffer.toString() !== '\n';
}

/** Appends lines to month files. Nobody waits for it, except in `flush`. Each batch opens its file anew. */
export class JournalWriter {
  /** Set from a failed write until the next that succeeds. */
  failure: GeviError | undefined;
  private readonly batches = new Queue<Batch>();
  private newest: Batch | undefined;
  private backlog = 0;
  private lost = 0;
  /** The file whose end is known to be ours. */
  private checked: string | undefined;
  /** The file that has the last lines. */
  private filled: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> | undefined;
  private readonly unsynced = new Set<string>();
  private syncing: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly on: WriterEvents,
  ) {}

  append(line: JournalLine): void {
    // Once lines are lost, all are until the backlog is written, so that there is one hole and it is marked.
    if (this.lost > 0 || this.backlog > LARGEST_BACKLOG) {
      if (this.lost++ === 0) this.on.failed(new GeviError('FILE_ERROR', JOURNAL_TEXTS.losing({ path: this.folder })));
      return;
    }
    const [name, text] = [fileNameFor(Date.parse(line.time)), writeLine(line)];
    if (this.newest?.name === name && !this.newest.rest) this.newest.text += text;
    else this.batches.push((this.newest = { name, time: line.time, text }));
    this.backlog += text.length;
    if (!this.writing) this.timer ??= setTimeout(() => void this.flush(), GATHER_MS);
  }

  /** Resolves when all lines so far are written, or `failure` says why not. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.writing ??= this.drain().finally(() => {
      this.writing = undefined;
      if (this.batches.size === 0) return;
      this.timer = setTimeout(() => void this.flush(), this.failure ? RETRY_MS : GATHER_MS).unref();
    }));
  }

  async close(): Promise<void> {
    do await this.flush();
    while (this.batches.size > 0 && !this.failure);
    clearTimeout(this.timer);
    await this.syncing;
  }

  private async drain(): Promise<void> {
    // Lines that come meanwhile wait for the next round, or a flood would keep a reader waiting for ever.
    for (let rounds = this.batches.size + 1, batch; rounds > 0 && (batch = this.batches.first); rounds--) {
      const path = join(this.folder, batch.name);
      try {
        await this.write(path, batch);
      } catch (error) {
        const { problem } = fileError(error, 'append to', path);
        const isNew = !this.failure;
        this.failure = new GeviError('FILE_ERROR', JOURNAL_TEXTS.notWritten().and(problem));
        if (isNew) this.on.failed(this.failure);
        return;
      }
    }
    const { failure, lost } = this;
    if (lost > 0 && this.batches.size > 0) return;
    [this.failure, this.lost] = [undefined, 0];
    if (failure ?? lost > 0) this.on.recovered(lost);
  }

  private async write(path: string, batch: Batch): Promise<void> {
    const openFile = (): Promise<FileHandle> => open(path, 'a+', 0o600);
    const file = await openFile().catch(() => mkdir(this.folder, { recursive: true }).then(openFile));
    try {
      const { size } = await file.stat();
      if (this.checked !== path && (await endsTorn(file, size))) await file.write('\n');
      this.checked = path;
      if (size === 0 && this.filled === path) this.beginAnew(path, batch);
      // A full disk may take half a line. The next attempt goes on with the other half.
      for (batch.rest ??= Buffer.from(batch.text); batch.rest.length > 0;)
        batch.rest = batch.rest.subarray((await file.write(batch.rest)).bytesWritten);
      this.filled = path;
      this.batches.take();
      this.backlog -= batch.text.length;
    } finally {
      await file.close();
    }
    this.unsynced.add(path);
    this.syncing ??= this.sync();
  }

  /** The mark tells a report of the hole, once the file's beginning is restored from a backup. */
  private beginAnew(path: string, batch: Batch): void {
    const mark = writeLine({ time: batch.time, kind: 'system', change: 'lost' });
    [this.filled, batch.text, batch.rest] = [undefined, mark + batch.text, undefined];
    this.backlog += mark.length;
    this.on.gone(new GeviError('FILE_ERROR', JOURNAL_TEXTS.gone({ path })));
  }

  /** Against a power cut. It runs beside the writes, since a slow disk must not hold them back. */
  private async sync(): Promise<void> {
    for (const path of this.unsynced) {
      this.unsynced.delete(path);
      try {
        const file = await open(path, 'r+');
        await file.datasync().finally(() => file.close());
      } catch {
        // Some network drives cannot sync. A disk that is broken or full fails the next write, which is reported.
      }
    }
    this.syncing = undefined;
  }
}

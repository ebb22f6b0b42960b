// Finds, reads and deletes the files of one server's journal. Reading holds one chunk at a time.
import { createReadStream } from 'node:fs';
import { open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { MEGABYTE } from '../../common/limits';
import { fileError, unlessMissing } from '../../files/file-error';
import { iso, readLine, type JournalLine, type Unreadable } from './entries';

const MONTH_FILE = /^(\d{4}-(?:0[1-9]|1[0-2]))\.jsonl$/;
const CHUNK_BYTES = 64 * 1024;
/** Room for the state of 100,000 cameras. A longer line counts as damaged. */
const LONGEST_LINE = 32 * MEGABYTE;
const NEWLINE = 0x0a;

export interface MonthFile {
  path: string;
  start: number;
  end: number;
}

export const fileNameFor = (time: number): string => `${iso(time).slice(0, 7)}.jsonl`;

export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder).catch(unlessMissing)) ?? [];
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/** Oldest first. `folders` has the present place first, and then those where the journal was before. */
export async function monthFiles(folders: readonly string[]): Promise<MonthFile[]> {
  const files: MonthFile[] = [];
  for (const folder of folders.toReversed())
    for (const name of await namesIn(folder)) {
      const month = MONTH_FILE.exec(name)?.[1];
      if (month === undefined) continue;
      const start = new Date(`${month}-01T00:00:00Z`);
      const end = new Date(start).setUTCMonth(start.getUTCMonth() + 1);
      files.push({ path: join(folder, name), start: start.getTime(), end });
    }
  return files.sort((a, b) => a.start - b.start);
}

export async function deleteMonthsBefore(folders: readonly string[], time: number): Promise<void> {
  for (const { path, end } of await monthFiles(folders))
    if (end <= time)
      await rm(path, { force: true }).catch((error: unknown) => {
        throw fileError(error, 'write', path);
      });
}

/** The pieces of a line that spans chunks. */
class PartLine {
  private pieces: Buffer[] = [];
  private bytes = 0;

  add(piece: Buffer): void {
    if ((this.bytes += piece.length) <= LONGEST_LINE) this.pieces.push(piece);
  }

  take({ isBackward = false } = {}): string {
    const { pieces, bytes } = this;
    [this.pieces, this.bytes] = [[], 0];
    return bytes > LONGEST_LINE ? '?' : Buffer.concat(isBackward ? pieces.reverse() : pieces).toString();
  }
}

/** An editor may have added a byte-order mark or carriage returns, which `trim` removes. */
const readAll = (texts: string[]): (JournalLine | Unreadable)[] =>
  texts
    .map((text) => text.trim())
    .filter((text) => text !== '')
    .map(readLine);

/** In batches. A last line that is torn, or still being written, is left out. */
export async function* readForward({ path }: MonthFile): AsyncGenerator<(JournalLine | Unreadable)[]> {
  const part = new PartLine();
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
      const end = chunk.lastIndexOf(NEWLINE) + 1;
      const first = chunk.indexOf(NEWLINE) + 1;
      if (end > 0) {
        part.add(chunk.subarray(0, first));
        yield readAll([part.take(), ...chunk.toString('utf8', first, end).split('\n')]);
      }
      part.add(chunk.subarray(end));
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
  yield readAll([part.take()]).filter((line) => line !== 'damaged');
}

async function* textsBackward(path: string): AsyncGenerator<string[]> {
  const file = await open(path);
  try {
    const part = new PartLine();
    for (let end = (await file.stat()).size; end > 0; end -= CHUNK_BYTES) {
      const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, end));
      await file.read(chunk, 0, chunk.length, end - chunk.length);
      const [first, last] = [chunk.indexOf(NEWLINE), chunk.lastIndexOf(NEWLINE)];
      part.add(chunk.subarray(last + 1));
      if (last < 0) continue;
      yield [part.take({ isBackward: true }), ...chunk.toString('utf8', first, last).split('\n').reverse()];
      part.add(chunk.subarray(0, first));
    }
    yield [part.take({ isBackward: true })];
  } finally {
    await file.close();
  }
}

/** Newest first, in batches. */
export async function* readBackward(files: readonly MonthFile[]): AsyncGenerator<(JournalLine | Unreadable)[]> {
  for (const { path } of files.toReversed()) {
    try {
      for await (const texts of textsBackward(path)) yield readAll(texts);
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  }
}

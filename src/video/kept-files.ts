// Deletes old pictures and clips. A list in their folder says which files are ours, and no other file is touched.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, lstat, readdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import type { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { Turns } from '../common/turns';
import { fileError, unlessMissing } from '../files/file-error';
import type { NewFile } from '../files/new-file';
import { readLimited } from '../files/read-file';
import { replaceFile } from '../files/safe-write';
import { KEEP_TEXTS } from './texts';

const LIST_NAME = /^\.gevi-kept-(.+)\.jsonl$/;
const SWEEP_MS = 10 * 60 * 1000;
/** The files of one alarm come together, and the nodes that get their msgs have yet to read them. */
const FRESH_MS = 60_000;
const MOST_FILES = 200_000;
const LONGEST_LIST_BYTES = 256 * 1024 * 1024;
const [DAY_MS, MEGABYTE] = [86_400_000, 1024 * 1024];
/** A machine without a clock of its own starts before this, until it has asked a time server. */
const CLOCK_SET_SINCE = Date.UTC(2025, 0);

/** By list, since a node and its successor after a deploy may both be at work. */
const turns = new Turns();

const nameSchema = z.string().regex(/^[^/\\]+\.(jpg|png|mp4)$/);
const entrySchema = z.object({ name: nameSchema, bytes: z.int().min(0), sha256: z.string(), savedAt: z.number() });
const lineSchema = z.union([entrySchema, z.object({ gone: nameSchema })]);
type Entry = z.infer<typeof entrySchema>;
type Line = z.infer<typeof lineSchema>;

export interface Keeping {
  keepDays?: number;
  keepMegabytes?: number;
}

export interface KeepingReports {
  deleted: (report: Message) => void;
  warn: (warning: Message) => void;
  failed: (error: GeviError) => void;
}

/** The line break comes first, so that a line torn by a crash does not spoil the next. */
const textOf = (lines: Line[]): string => lines.map((line) => `\n${JSON.stringify(line)}`).join('');

function readLine(text: string): Line | undefined {
  try {
    return lineSchema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

async function isUnchanged(path: string, { bytes, sha256 }: Entry): Promise<boolean> {
  const stats = await lstat(path).catch(unlessMissing);
  if (!stats?.isFile() || stats.size !== bytes) return false;
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece as Buffer);
  return hash.digest('hex') === sha256;
}

/** The owners that have a list in that folder. */
export async function ownersIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.flatMap((name) => LIST_NAME.exec(name)?.[1] ?? []);
}

/** The files that one owner, such as a node, has saved in one folder. Its methods report failures, and never throw. */
export class KeptFiles {
  private readonly list: string;
  /** The oldest first. */
  private entries = new Map<string, Entry>();
  /** The list as we left it. Any other has to be read. */
  private version: string | undefined;
  private lines = 0;
  private work = Promise.resolve();
  private nextSweep: Promise<void> | undefined;
  private isClosed = false;
  private readonly timer = setInterval(() => void this.sweep(), SWEEP_MS).unref();

  constructor(
    private readonly folder: string,
    owner: string,
    private readonly keeping: Keeping,
    private readonly reports: KeepingReports,
  ) {
    this.list = join(folder, `.gevi-kept-${owner.replace(/[^\w.-]/g, '_')}.jsonl`);
  }

  /** Lists a new file, and makes room for it. */
  async add({ file, bytes, sha256 }: NewFile): Promise<void> {
    const entry = { name: basename(file), bytes, sha256, savedAt: Date.now() };
    await this.inTurn(async (entries) => {
      if (entries.size >= MOST_FILES) {
        this.reports.warn(KEEP_TEXTS.tooManyFiles({ folder: this.folder }));
        return;
      }
      entries.delete(entry.name);
      entries.set(entry.name, entry);
      await this.append([entry]);
    });
    await this.sweep();
  }

  /** Callers who come while it waits share one sweep. */
  sweep(): Promise<void> {
    const forget = (): void => {
      if (this.nextSweep === sweep) this.nextSweep = undefined;
    };
    const sweep = (this.nextSweep ??= this.inTurn((entries) => this.deleteDue(entries), forget));
    return sweep.finally(forget);
  }

  close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    return this.work;
  }

  private inTurn(job: (entries: Map<string, Entry>) => Promise<void>, onTurn?: () => void): Promise<void> {
    const run = async (): Promise<void> => {
      onTurn?.();
      const version = await this.versionOfList();
      if (version !== this.version) [this.entries, this.version] = [await this.load(version !== undefined), version];
      await job(this.entries);
    };
    return (this.work = turns
      .take(this.list, run)
      .catch((error: unknown) => this.reports.failed(fileError(error, 'write', this.list))));
  }

  private async versionOfList(): Promise<string | undefined> {
    const stats = await lstat(this.list).catch(unlessMissing);
    return stats && `${stats.size} ${stats.mtimeMs}`;
  }

  private async load(isThere: boolean): Promise<Map<string, Entry>> {
    const entries = new Map<string, Entry>();
    const texts = isThere ? (await readLimited(this.list, LONGEST_LIST_BYTES)).toString().split('\n') : [];
    const lines = texts.filter((text) => text.trim() !== '').map(readLine);
    for (const line of lines.filter((each) => each !== undefined)) {
      entries.delete('gone' in line ? line.gone : line.name);
      if ('name' in line) entries.set(line.name, line);
    }
    if (lines.includes(undefined)) this.reports.warn(KEEP_TEXTS.damagedList({ list: this.list }));
    this.lines = lines.length;
    return entries;
  }

  private async append(lines: Line[]): Promise<void> {
    await appendFile(this.list, textOf(lines));
    [this.lines, this.version] = [this.lines + lines.length, await this.versionOfList()];
  }

  private async rewrite(entries: Entry[]): Promise<void> {
    await replaceFile(this.list, Buffer.from(textOf(entries)));
    [this.lines, this.version] = [entries.length, await this.versionOfList()];
  }

  private async deleteDue(entries: Map<string, Entry>): Promise<void> {
    const { folder, keeping, reports } = this;
    const now = Date.now();
    const [oldest, room] = [
      now - (keeping.keepDays ?? Infinity) * DAY_MS,
      (keeping.keepMegabytes ?? Infinity) * MEGABYTE,
    ];
    const sizeOf = (some: Entry[]): number => some.reduce((sum, { bytes }) => sum + bytes, 0);
    const all = [...entries.values()];
    const undated = now > CLOCK_SET_SINCE ? all.filter(({ savedAt }) => savedAt < CLOCK_SET_SINCE) : [];
    for (const entry of undated) entry.savedAt = now;
    if (undated.length > 0) await this.rewrite(all);
    if (this.isClosed || (sizeOf(all) <= room && all.every(({ savedAt }) => savedAt >= oldest))) return;

    // What someone has moved away takes no room.
    const names = new Set(await readdir(folder));
    const present = all.filter(({ name }) => names.has(name));
    const gone = all.filter(({ name }) => !names.has(name));
    let [size, count, isEarly] = [sizeOf(present), 0, false];
    for (const entry of present) {
      if (Math.abs(now - entry.savedAt) < FRESH_MS) continue;
      if (entry.savedAt >= oldest && (size <= room || entry === present.at(-1))) continue;
      const outcome = await this.delete(entry);
      if (outcome === 'deleted') count++;
      isEarly ||= outcome === 'deleted' && entry.savedAt >= oldest;
      if (outcome !== 'left') gone.push(entry);
      // A file that cannot be deleted must not cost newer ones.
      size -= entry.bytes;
    }
    if (size > room) reports.warn(KEEP_TEXTS.largerThanRoom({ folder }));
    if (isEarly && keeping.keepDays) reports.warn(KEEP_TEXTS.deletedEarly({ folder, days: keeping.keepDays }));
    if (count > 0) reports.deleted(KEEP_TEXTS.deleted({ count, folder }));
    for (const { name } of gone) entries.delete(name);
    if (this.lines + gone.length > 2 * entries.size) await this.rewrite([...entries.values()]);
    else await this.append(gone.map(({ name }) => ({ gone: name })));
  }

  private async delete(entry: Entry): Promise<'deleted' | 'foreign' | 'left'> {
    const path = join(this.folder, entry.name);
    if (this.isClosed) return 'left';
    try {
      if (!(await isUnchanged(path, entry))) return 'foreign';
      await rm(path);
      return 'deleted';
    } catch (error) {
      this.reports.warn(KEEP_TEXTS.notDeleted({ problem: fileError(error, 'write into', this.folder).problem }));
      return 'left';
    }
  }
}

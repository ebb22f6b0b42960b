import { createHash, randomBytes } from 'node:crypto';
import { link, mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { BoundedMap } from '../common/collections';
import { systemCodeOf } from '../common/errors';
import { fileError } from './file-error';
import { isWholeMp4 } from './whole-mp4';

const UNFINISHED = /^\.gevi-[\da-f]{16}(?:\.(.+))?\.part$/;
/** Nobody writes to a file for this long without changing it. */
const ABANDONED_MS = 6 * 3600 * 1000;
/** A folder may hold many files, so it is looked through no more often than this. */
const SWEEP_MS = 3600 * 1000;
const sweptAt = new BoundedMap<string, number>(1000);

export interface NewFile {
  file: string;
  bytes: number;
  sha256: string;
}

/** What a killed process has left. ffmpeg outlives it and finishes its MP4, so that is kept. */
async function clearAbandoned(folder: string): Promise<void> {
  if (performance.now() - (sweptAt.get(folder) ?? -Infinity) < SWEEP_MS) return;
  sweptAt.set(folder, performance.now());
  for (const name of (await readdir(folder)).filter((each) => UNFINISHED.test(each))) {
    const [path, rescueName] = [join(folder, name), UNFINISHED.exec(name)?.[1]];
    if (Date.now() - (await stat(path)).mtimeMs <= ABANDONED_MS) continue;
    if (rescueName && (await isWholeMp4(path))) await giveFreeName(path, folder, rescueName);
    await rm(path, { force: true });
  }
}

async function syncAndHash(path: string): Promise<Omit<NewFile, 'file'>> {
  const file = await open(path, 'r+');
  try {
    await file.sync();
    const hash = createHash('sha256');
    for await (const piece of file.createReadStream({ autoClose: false })) hash.update(piece as Buffer);
    return { bytes: (await file.stat()).size, sha256: hash.digest('hex') };
  } finally {
    await file.close();
  }
}

/** Fails with EEXIST where a rename would overwrite. */
async function giveName(temporary: string, path: string): Promise<void> {
  try {
    await link(temporary, path);
  } catch {
    // Shares and FAT have no links, so an empty file holds the name for a moment.
    await writeFile(path, '', { flag: 'wx' });
    await rename(temporary, path).catch(async (error: unknown) => {
      await rm(path);
      throw error;
    });
  }
}

/** A name that is taken gets a number. */
async function giveFreeName(temporary: string, folder: string, wantedName: string): Promise<string> {
  const { name, ext } = parse(wantedName);
  for (let number = 1; ; number++) {
    const file = join(folder, number === 1 ? wantedName : `${name}_${number}${ext}`);
    try {
      await giveName(temporary, file);
      return file;
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Lets `write` fill a hidden file, which gets the name that `write` returns. After a crash, an MP4 gets `rescueName`. */
export async function createNamedFile<T>(
  folder: string,
  write: (path: string) => Promise<{ name: string; written: T }>,
  rescueName?: string,
): Promise<NewFile & { written: T }> {
  const temporary = join(
    folder,
    ['.gevi-' + randomBytes(8).toString('hex'), rescueName, 'part'].filter(Boolean).join('.'),
  );
  try {
    await mkdir(folder, { recursive: true });
    await clearAbandoned(folder).catch(() => undefined);
    await writeFile(temporary, '', { flag: 'wx' });
    const { name, written } = await write(temporary);
    const facts = await syncAndHash(temporary);
    return { file: await giveFreeName(temporary, folder, name), ...facts, written };
  } catch (error) {
    throw fileError(error, 'write into', folder);
  } finally {
    await rm(temporary, { force: true }).catch(() => undefined);
  }
}

/** The same, for a name that is known beforehand. */
export async function createFile(
  folder: string,
  name: string,
  write: (path: string) => Promise<unknown>,
): Promise<NewFile> {
  const { file, bytes, sha256 } = await createNamedFile(folder, async (path) => ({ name, written: await write(path) }));
  return { file, bytes, sha256 };
}

import { createHash, randomBytes } from 'node:crypto';
import { link, mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { systemCodeOf } from '../common/errors';
import { fileError } from './file-error';

const UNFINISHED = /^\.gevi-[\da-f]{16}\.part$/;
/** Nobody writes to a file for this long without changing it. */
const ABANDONED_MS = 6 * 3600 * 1000;
const swept = new Set<string>();

export interface NewFile {
  file: string;
  bytes: number;
  sha256: string;
}

/** What a killed process has left. A folder may hold many files, so this is done once. */
async function removeAbandoned(folder: string): Promise<void> {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const name of (await readdir(folder)).filter((each) => UNFINISHED.test(each)))
    if (Date.now() - (await stat(join(folder, name))).mtimeMs > ABANDONED_MS) await rm(join(folder, name));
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

/** Lets `write` fill a hidden file, which gets the name that `write` returns. A name that is taken gets a number. */
export async function createNamedFile<T>(
  folder: string,
  write: (path: string) => Promise<{ name: string; written: T }>,
): Promise<NewFile & { written: T }> {
  const temporary = join(folder, `.gevi-${randomBytes(8).toString('hex')}.part`);
  try {
    await mkdir(folder, { recursive: true });
    await removeAbandoned(folder).catch(() => undefined);
    await writeFile(temporary, '', { flag: 'wx' });
    const { name: wantedName, written } = await write(temporary);
    const { name, ext } = parse(wantedName);
    const facts = await syncAndHash(temporary);
    for (let number = 1; ; number++) {
      const file = join(folder, number === 1 ? wantedName : `${name}_${number}${ext}`);
      try {
        await giveName(temporary, file);
        return { file, ...facts, written };
      } catch (error) {
        if (systemCodeOf(error) !== 'EEXIST') throw error;
      }
    }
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

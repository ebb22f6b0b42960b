import { constants, type Stats } from 'node:fs';
import { access, copyFile, link, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { GeviError, systemCodeOf } from '../../common/errors';
import { Turns } from '../../common/turns';
import { fileError, readLimited } from '../files';
import { withFileLock } from './file-lock';

const BACKUPS_KEPT = 5;
/** A new file may hold passwords. */
const NEW_FILE_MODE = 0o600;

function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== 'ENOENT') throw error;
  return undefined;
}

async function writeSynced(path: string, bytes: Buffer, like: Stats | undefined): Promise<void> {
  await rm(path, { force: true });
  const file = await open(path, 'wx', NEW_FILE_MODE);
  try {
    await file.writeFile(bytes);
    if (like) {
      // Only root may give a file away; anyone else becomes its owner, as with any editor.
      await file.chown(like.uid, like.gid).catch(() => file.chown(-1, like.gid).catch(() => undefined));
      await file.chmod(like.mode & 0o7777);
    }
    await file.sync();
  } finally {
    await file.close();
  }
  if (!bytes.equals(await readFile(path))) throw new Error('the disk returned other bytes than were written');
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Oldest first. */
async function backupNumbers(path: string): Promise<number[]> {
  const prefix = `${basename(path)}.bak-`;
  const endings = (await readdir(dirname(path)))
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
  return endings
    .filter((ending) => /^[1-9]\d{0,14}$/.test(ending))
    .map(Number)
    .sort((a, b) => a - b);
}

async function swapIn(temporary: string, path: string): Promise<void> {
  const numbers = await backupNumbers(path);
  const backup = `${path}.bak-${(numbers.at(-1) ?? 0) + 1}`;
  try {
    // A second name for the old file takes no space and is never half-written.
    await link(path, backup).catch(() => copyFile(path, backup));
    await rename(temporary, path);
  } catch (error) {
    await rm(backup, { force: true });
    throw error;
  }
  // The write stands even if an old backup cannot go.
  await Promise.allSettled(numbers.slice(0, 1 - BACKUPS_KEPT).map((number) => rm(`${path}.bak-${number}`)));
}

async function rewriteLocked(path: string, maxBytes: number, produce: Producer, keepBackups: boolean): Promise<void> {
  const stats = await stat(path).catch(unlessMissing);
  const old = stats && (await readLimited(path, maxBytes));
  const bytes = produce(old);
  if (!bytes || old?.equals(bytes)) return;
  // A rename would get round a file's write protection.
  if (stats) await access(path, constants.W_OK);
  const temporary = `${path}.gevi-tmp`;
  try {
    await writeSynced(temporary, bytes, stats);
    if (old && !old.equals(await readLimited(path, maxBytes))) {
      throw new GeviError(
        'STALE_REVISION',
        `Another program changed ${path} meanwhile, so nothing was written. Try again.`,
      );
    }
    await (stats && keepBackups ? swapIn(temporary, path) : rename(temporary, path));
  } finally {
    await rm(temporary, { force: true });
  }
  // Windows and some shares cannot sync a folder.
  await syncFolder(dirname(path)).catch(() => undefined);
}

/** Gets the present content, if there is a file, and returns the new one, or nothing to leave it alone. */
type Producer = (old: Buffer | undefined) => Buffer | undefined;

const callers = new Turns();

/** Replaces a file so that it is always whole, old or new, and keeps the last few versions beside it. */
export function rewriteFile(
  path: string,
  maxBytes: number,
  produce: Producer,
  { keepBackups = true } = {},
): Promise<void> {
  // Taking a turn before the first wait keeps writes in the order of their calls.
  return callers.take(resolve(path), async () => {
    try {
      const target = (await realpath(path).catch(unlessMissing)) ?? join(await realpath(dirname(path)), basename(path));
      await withFileLock(target, () => rewriteLocked(target, maxBytes, produce, keepBackups));
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  });
}

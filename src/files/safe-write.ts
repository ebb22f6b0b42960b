import { randomBytes } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, link, mkdir, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError, systemCodeOf } from '../common/errors';
import { Turns } from '../common/turns';
import { fileError, folderError, unlessMissing } from './file-error';
import { readLimited } from './read-file';
import { withFileLock, type LockCheck } from './file-lock';
import { CAUSES, TEXTS } from './texts';

const BACKUPS_KEPT = 5;
const RENAME_PATIENCE_MS = 5000;
const RENAME_PAUSE_MS = 100;
const TEMPORARY = '.gevi-tmp-';
/** A new file may hold passwords. */
const NEW_FILE_MODE = 0o600;

/** For clearing up, where a failure must not hide the outcome of the write. */
async function discard(path: string): Promise<void> {
  await rm(path, { force: true }).catch(() => undefined);
}

/** `target` is the file that `path` is a step towards. */
async function writeSynced(path: string, bytes: Buffer, like: Stats | undefined, target: string): Promise<void> {
  const file = await open(path, 'wx', NEW_FILE_MODE);
  try {
    await file.writeFile(bytes);
    if (like) {
      // Only root may give a file away; anyone else becomes its owner, as with any editor.
      await file.chown(like.uid, like.gid).catch(() => file.chown(-1, like.gid).catch(() => undefined));
      // A share may have no modes.
      await file.chmod(like.mode & 0o7777).catch(() => undefined);
    }
    await file.sync();
  } finally {
    await file.close();
  }
  if (!bytes.equals(await readFile(path)))
    throw new GeviError('FILE_ERROR', TEXTS.cannotWrite({ path: target, cause: CAUSES.garbled() }));
}

/** Windows refuses while any program has the file open, if only a virus scanner. */
async function renameOver(temporary: string, path: string): Promise<void> {
  for (const start = performance.now(); ;) {
    try {
      await rename(temporary, path);
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(systemCodeOf(error) ?? '')) throw error;
      await sleep(RENAME_PAUSE_MS);
      if (performance.now() - start < RENAME_PATIENCE_MS) continue;
      throw new GeviError('FILE_ERROR', TEXTS.inUse({ path }));
    }
  }
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** What follows `start` in each path that begins so. */
async function endingsOf(start: string): Promise<string[]> {
  const prefix = basename(start);
  return (await readdir(dirname(start)))
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
}

/** A writer that lost its lock may still be alive. Without its temporary file, it cannot rename over our write. */
async function removeTemporaries(path: string): Promise<void> {
  for (const ending of await endingsOf(path + TEMPORARY))
    if (/^[\da-f]{8}$/.test(ending)) await rm(path + TEMPORARY + ending, { force: true });
}

/** Oldest first. */
async function backupNumbers(path: string): Promise<number[]> {
  return (await endingsOf(`${path}.bak-`))
    .filter((ending) => /^[1-9]\d{0,14}$/.test(ending))
    .map(Number)
    .sort((a, b) => a - b);
}

async function swapIn(temporary: string, path: string): Promise<void> {
  const numbers = await backupNumbers(path);
  const backup = `${path}.bak-${(numbers.at(-1) ?? 0) + 1}`;
  // A second name for the old file takes no space and is never half-written.
  // Without links it is written anew, since a copy sets the mode, which a share may refuse.
  try {
    await link(path, backup).catch(async () => writeSynced(backup, await readFile(path), await stat(path), path));
    await renameOver(temporary, path);
  } catch (error) {
    await discard(backup);
    throw error;
  }
  await Promise.all(numbers.slice(0, 1 - BACKUPS_KEPT).map((number) => discard(`${path}.bak-${number}`)));
}

async function rewriteLocked(
  path: string,
  maxBytes: number,
  produce: Producer,
  keepBackups: boolean,
  checkLock: LockCheck,
): Promise<void> {
  await removeTemporaries(path);
  const stats = await stat(path).catch(unlessMissing);
  if (stats?.isDirectory()) throw folderError(path);
  const old = stats && (await readLimited(path, maxBytes));
  const bytes = produce(old);
  if (!bytes || old?.equals(bytes)) return;
  // A rename would get round a file's write protection.
  if (stats) await access(path, constants.W_OK);
  const temporary = path + TEMPORARY + randomBytes(4).toString('hex');
  try {
    await writeSynced(temporary, bytes, stats, path);
    // Whoever takes the lock over after this check finds the temporary file, and removes it.
    await checkLock();
    if (old && !old.equals(await readLimited(path, maxBytes))) {
      throw new GeviError('STALE_REVISION', TEXTS.changedMeanwhile({ path }));
    }
    await (stats && keepBackups ? swapIn(temporary, path) : renameOver(temporary, path));
  } catch (error) {
    await discard(temporary);
    if (systemCodeOf(error) === 'ENOENT') await checkLock();
    throw error;
  }
  // Windows and some shares cannot sync a folder.
  await syncFolder(dirname(path)).catch(() => undefined);
}

/** Like `rewriteFile` without lock, check or backups: for a file that only this process writes, one write at a time. */
export async function replaceFile(path: string, bytes: Buffer): Promise<void> {
  const temporary = `${path}${TEMPORARY}new`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await discard(temporary);
    await writeSynced(temporary, bytes, undefined, path);
    await renameOver(temporary, path);
  } catch (error) {
    await discard(temporary);
    throw fileError(error, 'write', path);
  }
  await syncFolder(dirname(path)).catch(() => undefined);
}

/** Gets the present content, if there is a file, and returns the new one, or nothing to leave it alone. */
type Producer = (old: Buffer | undefined) => Buffer | undefined;

const callers = new Turns();

/** Where a write to `path` goes: through links, and also for a file that is not there yet. */
export async function targetOf(path: string): Promise<string> {
  return (await realpath(path).catch(unlessMissing)) ?? join(await realpath(dirname(path)), basename(path));
}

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
      const target = await targetOf(path);
      await withFileLock(target, (checkLock) => rewriteLocked(target, maxBytes, produce, keepBackups, checkLock));
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  });
}

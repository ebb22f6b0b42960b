import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, rm, rmdir, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError, systemCodeOf } from '../common/errors';
import { Turns } from '../common/turns';
import { unlessMissing } from './file-error';
import { TEXTS } from './texts';

const PATIENCE_MS = 15_000;
const RETRY_MS = 20;
/** Far longer than the largest file takes to write. */
const ABANDONED_AFTER_MS = 120_000;
/** Between making a lock and writing its owner into it. */
const MOMENT_MS = 2000;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

async function ageOf(path: string): Promise<number> {
  return Date.now() - (await stat(path)).mtimeMs;
}

async function isAbandoned(lockPath: string): Promise<boolean> {
  const [pid, host] = (await readFile(lockPath, 'utf8')).split('\n');
  // Our own writes take turns before they lock, so our own number is that of an earlier run, as in a container.
  if (host === hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)))) return true;
  return (await ageOf(lockPath)) > (host ? ABANDONED_AFTER_MS : MOMENT_MS);
}

/** One waiter at a time, or a second could remove the lock that the first has just taken. */
async function clearIfAbandoned(lockPath: string): Promise<void> {
  if (!(await isAbandoned(lockPath))) return;
  const turn = `${lockPath}.clearing`;
  try {
    await mkdir(turn);
  } catch {
    if ((await ageOf(turn)) > MOMENT_MS) await rmdir(turn);
    return;
  }
  try {
    if (await isAbandoned(lockPath)) await rm(lockPath);
  } finally {
    await rmdir(turn);
  }
}

async function create(lockPath: string, owner: string): Promise<void> {
  const file = await open(lockPath, 'wx');
  try {
    await file.writeFile(owner).finally(() => file.close());
  } catch (error) {
    await rm(lockPath, { force: true }).catch(() => undefined);
    throw error;
  }
}

async function acquire(lockPath: string, owner: string): Promise<void> {
  const start = performance.now();
  while (performance.now() - start < PATIENCE_MS) {
    try {
      await create(lockPath, owner);
      return;
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
    }
    // The lock may vanish at any step, which is just what we wait for.
    await clearIfAbandoned(lockPath).catch(() => undefined);
    await sleep(RETRY_MS * (0.5 + Math.random()));
  }
  throw new GeviError('FILE_LOCKED', TEXTS.locked({ lock: lockPath }));
}

async function checkHeld(lockPath: string, owner: string): Promise<void> {
  const holder = await readFile(lockPath, 'utf8').catch(unlessMissing);
  if (holder === owner) return;
  throw new GeviError('FILE_LOCKED', TEXTS.lockLost({ lock: lockPath }));
}

/** Rejects if the lock was taken for abandoned, as happens to a process that is suspended for long. */
export type LockCheck = () => Promise<void>;

const writers = new Turns();

/** Runs `work` while no other writer of ours, in any process, is at the file. */
export function withFileLock<T>(path: string, work: (checkLock: LockCheck) => Promise<T>): Promise<T> {
  const lockPath = `${path}.lock`;
  const locked = async (): Promise<T> => {
    const owner = `${process.pid}\n${hostname()}\n${randomUUID()}\n`;
    const checkLock = (): Promise<void> => checkHeld(lockPath, owner);
    await acquire(lockPath, owner);
    try {
      return await work(checkLock);
    } finally {
      // The outcome of the work stands even if the lock cannot go; the next writer takes it over.
      await checkLock()
        .then(() => rm(lockPath))
        .catch(() => undefined);
    }
  };
  return writers.take(path, locked);
}

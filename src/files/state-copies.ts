// A saved state can be in several places. This finds the newest copy, and tells whether even that may be outdated.
import { constants, type Stats } from 'node:fs';
import { access, rename, stat, utimes } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { asGeviError } from '../common/errors';
import { parseJsonFile } from '../common/json';
import { LIMITS } from '../common/limits';
import { joined, type Message } from '../common/messages';
import { TEXTS as COMMON } from '../common/texts';
import { validate } from '../common/validation';
import { readLimited } from './read-file';
import { DOUBTS, TEXTS } from './texts';

const READ_RETRY_MS = [50, 150, 500, 1500];
/** The modification time of a file that is known to be outdated. It can be set even on a full disk. */
const OUTDATED = new Date(Date.UTC(2000, 0, 1));
/** Some file systems round their times. */
const TIME_SLACK_MS = 5000;
const FINE_SLACK_MS = 20;

/** Where the state goes while its file cannot be written. */
export interface Fallback {
  get(): Promise<unknown>;
  /** `undefined` clears it. */
  set(value: unknown): Promise<unknown>;
}

export interface StatePlace {
  /** Without one, only the fallback is used. */
  path: string | undefined;
  /** Read too, and removed once `path` has been written. */
  formerPaths?: readonly string[];
  fallback: Fallback;
  warn(warning: Message): void;
  /** The fallback is used: for this reason, or because there is no `path`. */
  fellBack(reason?: Message): void;
}

interface Copy<T> {
  state: T;
  /** Absent for the fallback. */
  path?: string;
  doubt?: Message;
}
type Reading<T> = Copy<T> | 'unreadable' | undefined;
type Check<T> = (value: unknown) => T;

export const recentOf = (path: string): string => `${path}.recent`;

export const pathsOf = ({ path, formerPaths = [] }: StatePlace): string[] =>
  path === undefined ? [] : [path, ...formerPaths];

export async function markOutdated(path: string): Promise<void> {
  await Promise.allSettled([path, recentOf(path)].map((each) => utimes(each, OUTDATED, OUTDATED)));
}

/** A virus scanner or a backup may hold the file for a moment. */
async function readPatiently(path: string): Promise<Buffer> {
  for (const delayMs of READ_RETRY_MS) {
    try {
      return await readLimited(path, LIMITS.stateBytes);
    } catch (error) {
      if (asGeviError(error).code !== 'FILE_ERROR') throw error;
      await sleep(delayMs);
    }
  }
  return readLimited(path, LIMITS.stateBytes);
}

/** Nobody chooses or edits a state file, so the usual advice for a bad file would mislead. */
function withoutAdvice(problem: Message): Message {
  const param = (name: string): Message => joined([problem.params[name]].flat(), '');
  if (problem.is(TEXTS.notAFile)) return TEXTS.notAFile({ path: param('path') });
  if (!problem.is(COMMON.badJson)) return problem;
  return TEXTS.stateNotJson({ complaint: param('complaint'), line: param('line'), column: param('column') });
}

function damage(whereabouts: Message, error: unknown): Message {
  const { code, problem } = asGeviError(error);
  const fault = code === 'FILE_ERROR' ? TEXTS.stateUnreadable() : TEXTS.stateDamaged();
  return fault.and(whereabouts, TEXTS.stateNotTakenUp(), withoutAdvice(problem));
}

/** Where the system knows no time of birth, Node gives that of the last change of status in its place. */
async function hasFineTimes(path: string, stats: Stats): Promise<boolean> {
  if (stats.mtimeMs % 1000 === 0) return false;
  const folders = [dirname(path), dirname(dirname(path))].map((folder) => stat(folder).catch(() => stats));
  return [stats, ...(await Promise.all(folders))].some(({ birthtimeMs, ctimeMs }) => birthtimeMs !== ctimeMs);
}

/** Each save makes a new file, so one that was made after its last change has come from a backup. */
async function doubtAbout(path: string, stats: Stats): Promise<Message | undefined> {
  const { mtimeMs, birthtimeMs } = stats;
  if (Math.abs(mtimeMs - OUTDATED.getTime()) < TIME_SLACK_MS) return DOUBTS.marked();
  if (birthtimeMs > mtimeMs + TIME_SLACK_MS) return DOUBTS.copied();
  if (birthtimeMs > mtimeMs + FINE_SLACK_MS && (await hasFineTimes(path, stats))) return DOUBTS.copied();
  return access(dirname(path), constants.W_OK).then(
    () => undefined,
    () => DOUBTS.readOnly(),
  );
}

async function readFile<T>(path: string, check: Check<T>, place: StatePlace): Promise<Reading<T>> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return undefined;
  try {
    return { state: check(parseJsonFile(await readPatiently(path))), path, doubt: await doubtAbout(path, stats) };
  } catch (error) {
    const aside = `${path}.damaged-${new Date().toISOString().replace(/\W/g, '')}`;
    const whereabouts = await rename(path, aside).then(
      () => TEXTS.stateSetAside({ path: aside }),
      () => TEXTS.stateIsAt({ path }),
    );
    place.warn(damage(whereabouts, error));
    return 'unreadable';
  }
}

/** A kill may have cut it off, which is no damage. */
async function readRecent<T>(path: string, check: Check<T>): Promise<Reading<T>> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return undefined;
  try {
    const state = check(parseJsonFile(await readLimited(path, LIMITS.stateBytes)));
    return { state, path, doubt: await doubtAbout(path, stats) };
  } catch {
    return 'unreadable';
  }
}

async function readFallback<T>(check: Check<T>, place: StatePlace): Promise<Reading<T>> {
  try {
    const value = await place.fallback.get();
    return value === undefined ? undefined : { state: check(value) };
  } catch (error) {
    place.warn(damage(TEXTS.stateInContext(), error));
    // Had it been in use, the file would be marked as outdated.
    return undefined;
  }
}

/** Never rejects: what cannot be read is set aside with a warning. */
export async function readNewest<T extends { revision: number }>(
  place: StatePlace,
  schema: z.ZodType<T>,
): Promise<{ newest: Copy<T> | undefined; hasRecent: boolean; isInFallback: boolean }> {
  const check: Check<T> = (value) => validate(schema, value, 'BAD_FILE', TEXTS.stateContent());
  const [files, recents, inFallback] = await Promise.all([
    Promise.all(pathsOf(place).map((path) => readFile(path, check, place))),
    Promise.all(pathsOf(place).map((path) => readRecent(recentOf(path), check))),
    readFallback(check, place),
  ]);
  // Of equal revisions the first wins. A write that failed has left its file marked, but has reached the fallback.
  const readings = [inFallback, ...files, ...recents];
  const [newest] = readings
    .filter((reading) => typeof reading === 'object')
    .sort((a, b) => b.state.revision - a.state.revision);
  if (newest && readings.includes('unreadable')) newest.doubt ??= DOUBTS.otherCopyLost();
  return { newest, hasRecent: recents[0] !== undefined, isInFallback: inFallback !== undefined };
}

import { closeSync, constants, fstatSync, openSync, readFileSync, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { z } from 'zod';
import { GeviError } from '../common/errors';
import { issue } from '../common/issues';
import { MEGABYTE } from '../common/limits';
import { fileError } from './file-error';
import { TEXTS } from './texts';

function checkReadable(stats: Stats, path: string, maxBytes: number): void {
  if (!stats.isFile()) throw new GeviError('FILE_ERROR', TEXTS.notAFile({ path }).and(TEXTS.nameAFile()));
  if (stats.size > maxBytes) {
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge({ path, megabytes: maxBytes / MEGABYTE }));
  }
}

// Opening a named pipe would otherwise wait for a writer.
const WITHOUT_WAITING = constants.O_RDONLY | constants.O_NONBLOCK;

let observer: ((path: string, bytes: Buffer) => void) | undefined;

/** For a test run, whose protocol lists what it has read. */
export function observeReads(onRead: typeof observer): void {
  observer = onRead;
}

function observed(path: string, bytes: Buffer): Buffer {
  observer?.(path, bytes);
  return bytes;
}

export function readLimitedSync(path: string, maxBytes: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, WITHOUT_WAITING);
    checkReadable(fstatSync(file), path, maxBytes);
    return observed(path, readFileSync(file));
  } catch (error) {
    throw fileError(error, 'read', path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export async function readLimited(path: string, maxBytes: number): Promise<Buffer> {
  try {
    const file = await open(path, WITHOUT_WAITING);
    try {
      checkReadable(await file.stat(), path, maxBytes);
      return observed(path, await file.readFile());
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Refusing a leftover `${NAME}` makes the error name the unset variable. Explorer's "Copy as path" adds the quotes. */
export const pathSchema = z
  .string()
  .trim()
  .regex(/^(?!\$[{(]\S+[})]$)[^\0]+$/, issue(TEXTS.expectedPath()))
  .transform((path) => path.replace(/^"(.*)"$/, '$1'));

import { closeSync, constants, fstatSync, openSync, readFileSync, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { z } from 'zod';
import { GeviError, messageOf, systemCodeOf } from '../common/errors';
import { MEGABYTE } from '../common/limits';

/** Refusing a leftover `${NAME}` makes the error name the unset variable. Explorer's "Copy as path" adds the quotes. */
export const pathSchema = z
  .string()
  .trim()
  .regex(/^(?!\$[{(]\S+[})]$)[^\0]+$/, 'expected the path of a file')
  .transform((path) => path.replace(/^"(.*)"$/, '$1'));

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission denied. Give this user access to it',
  EPERM: 'permission denied. Give this user access to it',
  EROFS: 'the disk is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'the file would be larger than this process may write. Raise its limit',
};

export function fileError(error: unknown, verb: string, path: string): GeviError {
  if (error instanceof GeviError) return error;
  const cause = CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error);
  return new GeviError('FILE_ERROR', `Cannot ${verb} ${path}: ${cause}.`);
}

function checkReadable(stats: Stats, path: string, maxBytes: number): void {
  if (!stats.isFile()) throw new GeviError('FILE_ERROR', `Cannot read ${path}: it is not a file. Name a file.`);
  if (stats.size > maxBytes) {
    throw new GeviError('LIMIT_EXCEEDED', `${path} is larger than the limit of ${maxBytes / MEGABYTE} MB.`);
  }
}

// Opening a named pipe would otherwise wait for a writer.
const WITHOUT_WAITING = constants.O_RDONLY | constants.O_NONBLOCK;

export function readLimitedSync(path: string, maxBytes: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, WITHOUT_WAITING);
    checkReadable(fstatSync(file), path, maxBytes);
    return readFileSync(file);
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
      return await file.readFile();
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

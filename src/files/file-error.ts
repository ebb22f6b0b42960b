import { GeviError, problemOf, systemCodeOf } from '../common/errors';
import type { Message } from '../common/messages';
import { CAUSES, TEXTS } from './texts';

const CAUSE_OF_CODE: Record<string, () => Message> = {
  ENOENT: CAUSES.missing,
  ENOTDIR: CAUSES.notAFolder,
  EEXIST: CAUSES.nameTaken,
  EISDIR: CAUSES.isFolder,
  EACCES: CAUSES.denied,
  EPERM: CAUSES.denied,
  EBUSY: CAUSES.busy,
  EROFS: CAUSES.readOnly,
  ENOSPC: CAUSES.diskFull,
  EDQUOT: CAUSES.quotaUsed,
  EFBIG: CAUSES.tooBig,
};

const FAILURES = {
  read: TEXTS.cannotRead,
  write: TEXTS.cannotWrite,
  'write into': TEXTS.cannotWriteInto,
  'append to': TEXTS.cannotAppend,
};

export function fileError(error: unknown, attempt: keyof typeof FAILURES, path: string): GeviError {
  if (error instanceof GeviError) return error;
  const cause = CAUSE_OF_CODE[systemCodeOf(error) ?? '']?.() ?? problemOf(error);
  return new GeviError('FILE_ERROR', FAILURES[attempt]({ path, cause }));
}

/** For a write to what is, or is named like, a folder. */
export function folderError(path: string): GeviError {
  return new GeviError('FILE_ERROR', TEXTS.cannotWrite({ path, cause: CAUSES.isFolder() }));
}

export function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== 'ENOENT') throw error;
  return undefined;
}

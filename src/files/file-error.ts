import { GeviError, messageOf, systemCodeOf } from '../common/errors';

const IS_FOLDER = 'it is a folder. Name a file';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EEXIST: 'a file has that name already. Check the path',
  EISDIR: IS_FOLDER,
  EACCES: 'permission denied. Give this user access to it',
  EPERM: 'permission denied. Give this user access to it',
  EBUSY: 'another program has it open. Close that',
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

/** For a write to what is, or is named like, a folder. */
export function folderError(path: string): GeviError {
  return new GeviError('FILE_ERROR', `Cannot write ${path}: ${IS_FOLDER}.`);
}

export function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== 'ENOENT') throw error;
  return undefined;
}

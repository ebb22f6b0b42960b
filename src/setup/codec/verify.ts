import { GeviError, problemOf } from '../../common/errors';
import { isSameEntry, type SetFile } from '../tree';
import { decodeSet } from './decode';
import { encodeSet } from './encode';
import { CODEC_TEXTS } from './texts';

/** Encodes, and makes sure that the bytes decode to the same entries: unknown types can make them ambiguous. */
export function encodeVerified(setup: SetFile): Buffer {
  const bytes = encodeSet(setup);
  let problem = CODEC_TEXTS.readsDifferently();
  try {
    if (isSameEntry(setup.root, decodeSet(bytes, { encoding: setup.encoding }).root)) return bytes;
  } catch (error) {
    if (error instanceof GeviError && error.code === 'LIMIT_EXCEEDED') throw error;
    problem = problemOf(error);
  }
  throw new GeviError('BAD_EDIT', CODEC_TEXTS.failedCheck({ problem }));
}

import { GeviError } from '../../common/errors';
import { isRecord } from '../../common/records';
import { describe } from '../../common/wording';
import { TEXTS } from '../texts';
import { newSetFile, ROOT_NAME, type SetFile } from '../tree';
import { fromLossless, isLossless } from './lossless-reader';
import { losslessLines } from './lossless-writer';
import { restoreSecrets } from './masks';
import { membersOf, PlainReader, toPlain } from './plain';

export interface JsonOptions {
  /** Ordinary nested objects instead of the lossless form. */
  plain?: boolean;
  /** Mask passwords and their hashes. */
  redact?: boolean;
}

export function jsonLines(setup: SetFile<unknown>, { plain = false, redact = false }: JsonOptions): Iterable<string> {
  return plain ? [JSON.stringify(toPlain(setup.root, { reveal: !redact }), null, 2)] : losslessLines(setup, redact);
}

/** JSON text. It holds the file's secrets unless `redact` is set. */
export function setToJson(setup: SetFile<unknown>, options: JsonOptions = {}): string {
  return `${[...jsonLines(setup, options)].join('\n')}\n`;
}

function fromPlain(json: unknown, base: SetFile | undefined): SetFile {
  let members = isRecord(json) ? membersOf(json) : undefined;
  if (members?.length === 1 && members[0]?.[0] === ROOT_NAME) members = membersOf(members[0][1]);
  if (!members) throw new GeviError('BAD_FILE', TEXTS.expectedSetup({ value: describe(json) }));
  const model = base ?? newSetFile([]);
  return { ...model, root: new PlainReader().folder([], members, model.root) };
}

/** Takes either form, parsed. `base` gives masked secrets and, for plain JSON, types, order and padding. */
export function setFromJson(json: unknown, base?: SetFile): SetFile {
  const setup = isLossless(json) ? fromLossless(json) : fromPlain(json, base);
  return { ...setup, root: restoreSecrets(setup.root, base?.root) };
}

// The setup functions as the package exports them: their warnings and notes are English sentences.
import { Catalog } from '../actions/catalog';
import type { Encoding } from '../common/encodings';
import { verbatim, worded } from '../common/messages';
import { decodeSet as decode } from './codec/decode';
import { diffSets as diff, type Change as InnerChange } from './diff';
import { applyEdits } from './edits/apply';
import { readEdits, type Edit } from './edits/schema';
import { setFromJson as fromJson } from './json/set-json';
import type { Disclosure } from './secrets';
import type { SetFile as InnerSetFile } from './tree';

export type SetFile = InnerSetFile<string>;
export type Change = Omit<InnerChange, 'note'> & { note?: string };

export interface Edited {
  setup: SetFile;
  warnings: string[];
}

const toPublic = (setup: InnerSetFile): SetFile => ({ ...setup, warnings: worded(setup.warnings) });
const fromPublic = (setup: SetFile): InnerSetFile => ({ ...setup, warnings: setup.warnings.map(verbatim) });

/** Reads a whole `.set` file, or throws a `SetFileError` with the offset and path of the fault. `encoding` replaces the guess. */
export function decodeSet(input: Uint8Array, options?: { encoding?: Encoding }): SetFile {
  return toPublic(decode(input, options));
}

/** Takes either JSON form, parsed. `base` gives masked secrets and, for plain JSON, types, order and padding. */
export function setFromJson(json: unknown, base?: SetFile): SetFile {
  return toPublic(fromJson(json, base && fromPublic(base)));
}

/** Checks one edit or a list, and returns the edited setup. `base` is left as it is. */
export function editSet(base: SetFile, edits: Edit | Edit[], catalog = Catalog.builtIn): Edited {
  const { setup, warnings } = applyEdits(fromPublic(base), readEdits(edits), catalog);
  return { setup: toPublic(setup), warnings: worded(warnings) };
}

/** What turns one setup into the other. A deleted mapping is one change, although all later ones get new numbers. */
export function diffSets(before: SetFile, after: SetFile, disclosure?: Disclosure): Change[] {
  return diff(before, after, disclosure).map(({ note, ...change }) =>
    note ? { ...change, note: worded(note) } : change,
  );
}

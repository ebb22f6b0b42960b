// What keeps a config write from editing another setup than the sidebar shows.
import { GeviError } from '../../src/common/errors';
import { describe } from '../../src/common/wording';
import { captionOfRule } from '../../src/mappings/history/diff';
import { identify } from '../../src/mappings/history/identify';
import { rulesOf } from '../../src/mappings/history/revision';
import type { Edit } from '../../src/setup/edits/schema';
import { MAPPINGS_FOLDER } from '../../src/setup/views/mappings';
import type { EditOptions, Snapshot } from '../../src/stores/setup-store';
import type { Index } from './format';
import type { SetupHistory } from './history';
import { TEXTS } from './texts';

export interface WriteRequest extends EditOptions {
  edits: Edit[];
  user: string | undefined;
}

const NUMBER_IN_PATH = new RegExp(`^\\W*${MAPPINGS_FOLDER}\\W+(\\d+)`, 'i');

/** The setup with the hash `own` is neither the revision on the server nor a later one. */
export const isBehind = ({ revisions, onServer }: Index, own: string | undefined): boolean =>
  onServer !== null && !revisions.some(({ number, hash }) => number >= onServer && hash === own);

/** Its result would bring back what the server no longer has. */
export function refuseBehind(index: Index, own: Snapshot, { edits }: WriteRequest): void {
  if (isBehind(index, own.revision) && edits[0]?.op !== 'replace')
    throw new GeviError('STALE_REVISION', TEXTS.ownBehind({ number: index.onServer ?? 0 }));
}

function numbersIn(edit: Edit): unknown[] {
  if ('path' in edit) return NUMBER_IN_PATH.exec(String(edit.path))?.slice(1) ?? [];
  if ('copyOf' in edit) return [edit.copyOf];
  return 'id' in edit && !edit.op.endsWith('-server') ? [edit.id].flat() : [];
}

/** A write that names its revision has its numbers from a read of that setup. */
export function refuseOtherNumbers(history: SetupHistory, index: Index, own: Snapshot, request: WriteRequest): void {
  const numbers = new Set(request.edits.flatMap(numbersIn).map(Number));
  if (request.revision !== undefined || numbers.size === 0 || index.revisions.at(-1)?.hash === own.revision) return;
  const newest = history.load(undefined, index);
  const same = index.revisions.findLast(({ hash }) => hash === own.revision);
  const file = same
    ? history.load(same.number, index)
    : identify(own.file().setup, [newest], newest.known, (seed) => seed);
  const shown = new Map([...rulesOf(newest)].map(([identity, { name }]) => [Number(name), identity]));
  for (const [identity, rule] of rulesOf(file)) {
    const id = Number(rule.name);
    if (numbers.has(id) && (shown.get(id) ?? identity) !== identity)
      throw new GeviError('STALE_REVISION', TEXTS.otherNumber({ id, caption: describe(captionOfRule(rule)) }));
  }
}

// What a config write adds to a history. It is worked out before anything is written, so that it can still refuse.
import type { Catalog } from '../../src/actions/catalog';
import { GeviError } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { describe, someOf } from '../../src/common/wording';
import { captionOfRule } from '../../src/mappings/history/diff';
import { identify } from '../../src/mappings/history/identify';
import { merge, type Merged } from '../../src/mappings/history/merge';
import { errorsOfMerge } from '../../src/mappings/history/outside';
import { creatorFor, proposeVersion } from '../../src/mappings/history/proposals';
import { rulesOf, type Version } from '../../src/mappings/history/revision';
import { encodeVerified } from '../../src/setup/codec/verify';
import type { Edit } from '../../src/setup/edits/schema';
import type { Snapshot } from '../../src/stores/setup-store';
import type { Addition, SetupHistory } from './history';
import { TEXTS } from './texts';
import { isBehind, type WriteRequest } from './write-guards';

export interface PlannedWrite {
  additions: Addition[];
  warnings: Message[];
}

const CHANGING: readonly Edit['op'][] = ['set', 'update-mapping', 'retarget', 'update-server'];

/** A mapping that is changed beyond recognition looks deleted, and so would agree with a deletion or move that waits. */
function mayReturn(base: Version, newest: Version, written: Version, edits: readonly Edit[]): string[] {
  const old = rulesOf(base);
  if (!edits.some(({ op }) => CHANGING.includes(op)) || written.identities.every((each) => old.has(each))) return [];
  const staying = new Set([...newest.identities, ...written.identities]);
  return [...old].flatMap(([identity, rule]) => (staying.has(identity) ? [] : captionOfRule(rule)));
}

function namesOfClashes({ clashes }: Merged, base: Version): string[] {
  const old = rulesOf(base);
  return clashes.map(({ identity, path, mine }) =>
    path ? identity : captionOfRule(mine?.type === 'folder' ? mine : old.get(identity)),
  );
}

/**
 * The written file becomes the revision on the server, and changes that are not there yet are carried over to the next.
 * Throws `STALE_REVISION` unless all of both survive.
 */
export function planWrite(
  history: SetupHistory,
  catalog: Catalog,
  { edits, user }: WriteRequest,
  before: Snapshot,
  after: ReturnType<Snapshot['file']>,
): PlannedWrite {
  const index = history.index();
  const line = history.line(index);
  const { newest } = line;
  const number = index?.onServer ?? newest.number;
  const running = number === newest.number ? newest : history.load(number, index);
  const create = creatorFor(line);
  // A file that was behind can only have been replaced as a whole.
  const base =
    index && isBehind(index, before.revision)
      ? running
      : identify(before.file().setup, [running, newest], newest.known, (seed) => create(`before ${seed}`));
  // A whole file may stem from a revision that waits.
  const relatives = edits.some(({ op }) => op === 'replace') ? [base, newest] : [base];
  const written = identify(after.setup, relatives, newest.known, create);
  const isWaiting = base === running ? running !== newest : !newest.bytes.equals(before.file().bytes);
  const merged = isWaiting ? merge(base, newest, written, () => undefined) : undefined;
  const workspace = { line, file: newest.name, catalog, serversIn: () => ({}) };
  const common = { user, name: newest.name, moved: newest.moved };
  const additions: Addition[] = [
    { ...common, ...written, bytes: after.bytes, tool: 'write', isOnServer: index?.onServer !== null },
  ];
  if (merged) {
    const names = [...namesOfClashes(merged, base), ...mayReturn(base, newest, written, edits)];
    const [cause] =
      names.length > 0
        ? [TEXTS.changedByBoth({ what: someOf(names.map((name) => describe(name))) })]
        : errorsOfMerge(workspace, written, merged);
    if (cause)
      throw new GeviError(
        'STALE_REVISION',
        TEXTS.meetsWaiting({ number: newest.number }).and(cause, TEXTS.settleWaiting()),
      );
    const { setup, identities } = merged;
    const bytes = encodeVerified(setup);
    if (!bytes.equals(after.bytes)) additions.push({ ...common, setup, identities, bytes, tool: 'carry' });
  }
  if (newest.moved.length === 0) return { additions, warnings: [] };
  const { review, cautions = [] } = proposeVersion(workspace, merged ?? written);
  return { additions, warnings: [...review.warnings.map(({ text }) => text), ...cautions] };
}

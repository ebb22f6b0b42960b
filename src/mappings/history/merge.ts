// The three-way merge: a file from outside, or a config write, meets changes that it did not know.
import { isDeepStrictEqual } from 'node:util';
import { putChild, withNumbered } from '../../setup/order';
import { formatPath, labelled, type Path } from '../../setup/paths';
import { folder, folderNamed, isSameEntry, swapChild, textNamed, type Entry, type Folder } from '../../setup/tree';
import { MAPPINGS_FOLDER } from '../../setup/views/mappings';
import { isSameRule } from './diff';
import { rulesOf, type Choice, type Version } from './revision';

/** Changed on both sides, and differently. */
export interface Clash {
  /** Of a mapping; for another entry, its path. */
  identity: string;
  path?: Path;
  mine?: Entry;
  theirs?: Entry;
}

export interface Merged extends Version {
  clashes: Clash[];
  /** What `theirs` has changed and `mine` lacks: identities of mappings, and paths of other entries. */
  lacking: { mappings: Set<string>; paths: string[] };
}

const isSame = (a: Entry | undefined, b: Entry | undefined): boolean => (a ? isSameEntry(a, b, true) : !b);

const aliasOf = (entry: Entry | undefined): string | undefined =>
  (entry?.type === 'folder' && textNamed(entry, 'Alias')) || undefined;

/** Whether the number of the recorder `was` now belongs to one of its siblings. */
function isRenumbered(was: Entry | undefined, now: Entry | undefined, siblings: Folder): boolean {
  const alias = aliasOf(now);
  return alias !== undefined && alias !== aliasOf(was) && siblings.children.some((each) => aliasOf(each) === alias);
}

function isInOtherOrder(a: Version, b: Version): boolean {
  const [inA, inB] = [new Set(a.identities), new Set(b.identities)];
  return !isDeepStrictEqual(
    a.identities.filter((each) => inB.has(each)),
    b.identities.filter((each) => inA.has(each)),
  );
}

/** `lead` in its order. What only `other` has goes before the one that it precedes there, or else last. */
function woven(lead: readonly string[], other: readonly string[]): string[] {
  const [present, ahead] = [new Set(lead), new Map<string, string[]>()];
  let waiting: string[] = [];
  for (const identity of other) {
    if (present.has(identity)) {
      ahead.set(identity, waiting);
      waiting = [];
    } else waiting.push(identity);
  }
  return [...lead.flatMap((identity) => [...(ahead.get(identity) ?? []), identity]), ...waiting];
}

/** `mine` with what `theirs` has changed since `base`. A clash without a choice stays as in `mine`. */
export function merge(
  base: Version,
  mine: Version,
  theirs: Version,
  choiceFor: (identity: string) => Choice | undefined,
): Merged {
  const clashes: Clash[] = [];
  const lacking: Merged['lacking'] = { mappings: new Set(), paths: [] };
  const taken = new Set<string>();
  const takesTheirs = (clash: Clash): boolean => {
    clashes.push(clash);
    return choiceFor(clash.identity) === 'theirs';
  };

  const mergeEntry = (
    was: Entry | undefined,
    ours: Entry | undefined,
    other: Entry | undefined,
    path: Path,
    siblings: Folder,
  ): Entry | undefined => {
    if (isSame(was, other) || isSame(ours, other)) return ours;
    const isOneThing = !isRenumbered(was, ours, siblings) && !isRenumbered(was, other, siblings);
    if (isOneThing && was?.type === 'folder' && ours?.type === 'folder' && other?.type === 'folder')
      return mergeFolder(was, ours, other, path);
    const identity = formatPath(path);
    lacking.paths.push(identity);
    if (!isSame(was, ours) && !takesTheirs({ identity, path, mine: ours, theirs: other })) return ours;
    taken.add(identity);
    return other;
  };
  const mergeFolder = (was: Folder, ours: Folder, other: Folder, path: Path): Folder => {
    const [old, own, others] = [labelled(was), labelled(ours), labelled(other)];
    let result = ours;
    for (const label of new Set([...old.keys(), ...others.keys()])) {
      const present = own.get(label);
      const merged = mergeEntry(old.get(label), present, others.get(label), [...path, label], was);
      if (present) result = swapChild(result, present, merged);
      else if (merged) result = putChild(result, merged);
    }
    return result;
  };
  const restOf = ({ setup: { root } }: Version): Folder => {
    const mappings = folderNamed(root, MAPPINGS_FOLDER) ?? folder(MAPPINGS_FOLDER);
    return putChild(root, withNumbered(mappings, []));
  };
  const rest = mergeFolder(restOf(base), restOf(mine), restOf(theirs), []);

  const [old, own, others] = [rulesOf(base), rulesOf(mine), rulesOf(theirs)];
  const rules = new Map(own);
  for (const identity of new Set([...old.keys(), ...others.keys()])) {
    const [was, ours, other] = [old.get(identity), own.get(identity), others.get(identity)];
    if (isSameRule(was, other) || isSameRule(ours, other)) continue;
    lacking.mappings.add(identity);
    if (!isSameRule(was, ours) && !takesTheirs({ identity, mine: ours, theirs: other })) continue;
    taken.add(identity);
    if (other) rules.set(identity, other);
    else rules.delete(identity);
  }
  const lacksOrder = isInOtherOrder(base, theirs) && isInOtherOrder(mine, theirs);
  if (lacksOrder) lacking.paths.push(MAPPINGS_FOLDER);
  const takesOrder = lacksOrder && !isInOtherOrder(base, mine);
  if (taken.size === 0 && !takesOrder) return { ...mine, clashes, lacking };

  const [lead, follower] = takesOrder ? [theirs, mine] : [mine, theirs];
  const identities = woven(lead.identities, follower.identities).filter((identity) => rules.has(identity));
  const model = folderNamed(mine.setup.root, MAPPINGS_FOLDER);
  const holder = folderNamed(rest, MAPPINGS_FOLDER) as Folder;
  const mappings = withNumbered(
    holder,
    identities.flatMap((identity) => rules.get(identity) ?? []),
    model,
  );
  const root = swapChild(rest, holder, model || mappings.children.length > 0 ? mappings : undefined);
  return { setup: { ...mine.setup, root }, identities, clashes, lacking };
}

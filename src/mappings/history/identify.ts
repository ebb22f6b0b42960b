import { getOrCreate } from '../../common/collections';
import { contentKey, folderNamed, textNamed, withChildren, type Folder, type SetFile } from '../../setup/tree';
import { CAPTION, OUTPUTS_FOLDER, ruleFolders } from '../../setup/views/mappings';
import { keyOfRule, rulesOf, type Revision, type Version } from './revision';

type Likeness = (rule: Folder) => string | undefined;

const captionOf: Likeness = (rule) => textNamed(rule, CAPTION) || undefined;
const inputOf: Likeness = (rule) =>
  contentKey(
    withChildren(
      rule,
      rule.children.filter(({ type, name }) => type !== 'folder' && name !== CAPTION),
    ),
  );
const outputsOf: Likeness = (rule) => {
  const outputs = folderNamed(rule, OUTPUTS_FOLDER);
  return outputs?.children.length ? contentKey(outputs) : undefined;
};
const both =
  (first: Likeness, second: Likeness): Likeness =>
  (rule) =>
    JSON.stringify([first(rule), second(rule)]);

/** From the surest to the weakest. Each counts only where it singles out one mapping on either side. */
const LIKENESSES = [both(captionOf, inputOf), both(inputOf, outputsOf), captionOf, inputOf, outputsOf];

/**
 * Finds which mapping of the line each mapping of a file from outside is. `relatives` are what the file may stem from,
 * the likeliest first. `known` also recognises a deleted mapping, in the form that it first had.
 */
export function identify(
  setup: SetFile,
  relatives: readonly Version[],
  known: Revision['known'],
  create: (seed: string) => string,
): Version {
  const rules = ruleFolders(setup.root);
  const keys = rules.map(keyOfRule);
  const found = new Map<number, string>();
  const taken = new Set<string>();
  const pair = (
    theirs: [string, string | undefined][],
    keyAt: (at: number) => string | undefined,
    isExact: boolean,
  ): void => {
    const groups = new Map<string, { identities: string[]; places: number[] }>();
    for (const [identity, key] of theirs)
      if (key !== undefined) getOrCreate(groups, key, () => ({ identities: [], places: [] })).identities.push(identity);
    for (const at of rules.keys()) if (!found.has(at)) groups.get(keyAt(at) ?? '')?.places.push(at);
    for (const { identities, places } of groups.values()) {
      if (!isExact && (identities.length > 1 || places.length > 1)) continue;
      identities.slice(0, places.length).forEach((identity, index) => {
        found.set(places[index] ?? -1, identity);
        taken.add(identity);
      });
    }
  };
  const candidates = relatives.map((version) => [...rulesOf(version)]);
  const free = (entries: [string, Folder][], likeness: Likeness): [string, string | undefined][] =>
    entries.flatMap(([identity, rule]) => (taken.has(identity) ? [] : [[identity, likeness(rule)]]));

  for (const entries of candidates) pair(free(entries, keyOfRule), (at) => keys[at], true);
  const firstForms = [...known].filter(([identity]) => !taken.has(identity));
  pair(
    firstForms.map(([identity, { firstKey }]) => [identity, firstKey]),
    (at) => keys[at],
    true,
  );
  for (const likeness of LIKENESSES)
    for (const entries of candidates) pair(free(entries, likeness), (at) => likeness(rules[at] as Folder), false);
  return { setup, identities: keys.map((key, at) => found.get(at) ?? create(`${at} ${key}`)) };
}

import { GeviError, within } from '../../common/errors';
import { MASK } from '../../common/secrets';
import { pairByKeys } from '../align';
import { isNumberedFolder } from '../order';
import { labelled, showPath, type Path } from '../paths';
import { isSecret } from '../secrets';
import { TEXTS } from '../texts';
import { contentKey, textNamed, withChildren, type Entry, type Folder } from '../tree';

export function maskWithoutValue(): GeviError {
  return new GeviError('BAD_EDIT', TEXTS.maskWithoutValue({ mask: MASK }));
}

/** The entry that a mask stands for. Any text may have held a secret, so a mask is never written anew. */
export function unmask(base: Entry | undefined): Entry {
  if (base && base.type !== 'folder' && (isSecret(base) || base.value === MASK)) return base;
  throw maskWithoutValue();
}

/** With its bytes given, the same text is a real value. */
function holdsMask(entry: Entry): boolean {
  return entry.type === 'folder' ? entry.children.some(holdsMask) : entry.value === MASK && !entry.raw;
}

function masked(entry: Entry): Entry {
  if (entry.type === 'folder') return withChildren(entry, entry.children.map(masked));
  return isSecret(entry) ? { type: 'string', name: entry.name, value: MASK } : entry;
}

type Labelled = [label: string, entry: Entry];
type Key = (item: Labelled) => string | undefined;

const ofNumbered =
  (key: (item: Folder) => string | undefined): Key =>
  ([, entry]) =>
    isNumberedFolder(entry) ? key(entry) || undefined : undefined;
const content = ofNumbered((item) => contentKey(masked(item)));

/** Servers and mappings may have been renumbered, and a secret must never pass to a neighbour. */
function partnersOf(given: Labelled[], inBase: Labelled[]): Map<number, number> {
  const keepsCount = given.length === inBase.length;
  const keys: Key[] = [
    (item) => `${item[0]} ${content(item) ?? ''}`,
    content,
    ...['Alias', 'Host', '@'].map((name) => ofNumbered((item) => textNamed(item, name))),
    ([label]) => (keepsCount ? label : undefined),
  ];
  return pairByKeys(
    inBase,
    given,
    keys.map((key) => [key, key] as const),
  );
}

/** Puts back each secret of `base` that a mask stands for, and refuses a mask that stands for none. */
export function restoreSecrets<T extends Entry>(entry: T, base: Entry | undefined, path: Path = []): T {
  if (!holdsMask(entry)) return entry;
  if (entry.type !== 'folder') return within(showPath(path), () => unmask(base)) as T;
  const [given, inBase] = [[...labelled(entry)], base?.type === 'folder' ? [...labelled(base)] : []];
  const partners = partnersOf(given, inBase);
  const children = given.map(([label, child], index) =>
    restoreSecrets(child, inBase[partners.get(index) ?? -1]?.[1], [...path, label]),
  );
  return withChildren(entry, children) as T;
}

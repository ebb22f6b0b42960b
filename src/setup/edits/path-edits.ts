import { GeviError, within } from '../../common/errors';
import { MASK } from '../../common/secrets';
import { restoreSecrets } from '../json/masks';
import { membersOf, PlainReader } from '../json/plain';
import { insertSorted } from '../order';
import { childAt, nameOfLabel, notFound, showPath, type Path } from '../paths';
import { folder, swapChild, withChildren, type Entry, type Folder } from '../tree';
import { leafOfType, type ValueType } from '../values';
import { LIMITS } from '../../common/limits';
import { TOO_DEEP } from '../codec/errors';
import { EDIT_TEXTS } from './texts';

export interface SetOptions {
  create?: boolean;
  /** Of a new entry. */
  type?: ValueType;
}

function fromPlain(path: Path, value: unknown, base: Entry | undefined): Entry {
  return restoreSecrets(new PlainReader().entry(path, value, base), base, path);
}

function newEntry(path: Path, value: unknown, { type }: SetOptions): Entry {
  if (type === undefined || value === MASK) return fromPlain(path, value, undefined);
  return within(showPath(path), () => leafOfType(nameOfLabel(path.at(-1) ?? ''), type, value));
}

/** An object for a folder sets each of its members, and leaves the folder's other entries alone. */
function assign(entry: Entry, path: Path, value: unknown, options: SetOptions): Entry {
  const members = membersOf(value);
  if (entry.type === 'folder' && members) {
    return members.reduce(
      (parent, [label, member]) => setBelow(parent, [...path, label], path.length, member, options),
      entry,
    );
  }
  if (members || (options.type !== undefined && options.type !== entry.type)) {
    throw new GeviError('BAD_EDIT', EDIT_TEXTS.typeIsKept({ path: showPath(path), type: entry.type }));
  }
  return fromPlain(path, value, entry);
}

/** `parent` is the folder that the first `depth` labels lead to. */
export function setBelow(parent: Folder, path: Path, depth: number, value: unknown, options: SetOptions): Folder {
  if (depth >= LIMITS.setLevels) throw new GeviError('LIMIT_EXCEEDED', TOO_DEEP.at(showPath(path)));
  const label = path[depth] ?? '';
  const child = childAt(parent, label);
  const isLast = depth === path.length - 1;
  if (!child) {
    if (!options.create) throw notFound(parent, path, depth, EDIT_TEXTS.howToCreate());
    const added = isLast
      ? newEntry(path, value, options)
      : setBelow(folder(nameOfLabel(label)), path, depth + 1, value, options);
    return withChildren(parent, insertSorted(parent.children, [added]));
  }
  if (isLast) return swapChild(parent, child, assign(child, path, value, options));
  if (child.type !== 'folder') throw notFound(child, path, depth + 1);
  return swapChild(parent, child, setBelow(child, path, depth + 1, value, options));
}

function checkNotRoot(path: Path): void {
  if (path.length === 0) throw new GeviError('BAD_EDIT', EDIT_TEXTS.emptyPath());
}

export function setAt(root: Folder, path: Path, value: unknown, options: SetOptions): Folder {
  checkNotRoot(path);
  return setBelow(root, path, 0, value, options);
}

export function deleteAt(parent: Folder, path: Path, depth = 0): Folder {
  checkNotRoot(path);
  const child = childAt(parent, path[depth] ?? '');
  if (!child) throw notFound(parent, path, depth);
  if (depth === path.length - 1) return swapChild(parent, child, undefined);
  if (child.type !== 'folder') throw notFound(child, path, depth + 1);
  return swapChild(parent, child, deleteAt(child, path, depth + 1));
}

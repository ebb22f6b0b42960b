import type { Encoding } from '../common/encodings';
import type { Message } from '../common/messages';

export const ROOT_NAME = 'GeViSoft Parameters';

/** The type byte of each kind of entry. `string8` is a second string type that has only been reported. */
export const TYPE_CODES = { folder: 0, bool: 1, int64: 2, int32: 4, string: 7, string8: 8 } as const;

/** How many bytes a value has, or the size of the length in front of it. */
export const WIDTHS = [1, 2, 4, 8, 16, 'u16', 'u32'] as const;
export type Width = (typeof WIDTHS)[number];

interface Named {
  name: string;
  /** The name's bytes where they are not ASCII; written again for as long as they read as `name`. */
  rawName?: Buffer;
}

export interface Folder extends Named {
  type: 'folder';
  children: Entry[];
}

interface Scalar<Type, Value> extends Named {
  type: Type;
  value: Value;
  /** The value's bytes where it alone would not give them; written again for as long as they read as `value`. */
  raw?: Buffer;
}

/** A type that we cannot interpret. `value` is its bytes in hex. */
export interface Opaque extends Scalar<'opaque', string> {
  typeCode: number;
  width: Width;
}

/** An int64 beyond 2^53 is a decimal string. */
export type Leaf =
  | Scalar<'bool', boolean>
  | Scalar<'int32', number>
  | Scalar<'int64', number | string>
  | Scalar<'string' | 'string8', string>
  | Opaque;

export type Entry = Folder | Leaf;
export type LeafValue = Leaf['value'];

export interface Padding {
  /** False where the file starts with the root's name length. */
  leadingZero: boolean;
  zeroAfterCount: boolean;
  trailingZeros: number;
}

export const NO_PADDING: Readonly<Padding> = { leadingZero: true, zeroAfterCount: false, trailingZeros: 0 };
export const MOST_TRAILING_ZEROS = 16;

/** A decoded `.set`. Our own code never changes one in place: an edit shares the entries that it leaves alone. */
export interface SetFile<Warning = Message> {
  root: Folder;
  padding: Padding;
  /** For new text: that of the file's other non-ASCII text. */
  encoding: Encoding;
  warnings: Warning[];
}

export function folder(name: string, children: Entry[] = []): Folder {
  return { type: 'folder', name, children };
}

export function newSetFile(children: Entry[]): SetFile {
  return { root: folder(ROOT_NAME, children), padding: { ...NO_PADDING }, encoding: 'utf-8', warnings: [] };
}

export function childNamed(parent: Folder | undefined, name: string): Entry | undefined {
  return parent?.children.find((child) => child.name === name);
}

export function folderNamed(parent: Folder | undefined, name: string): Folder | undefined {
  const child = childNamed(parent, name);
  return child?.type === 'folder' ? child : undefined;
}

export function valueNamed(parent: Folder | undefined, name: string): LeafValue | undefined {
  const child = childNamed(parent, name);
  return child?.type === 'folder' ? undefined : child?.value;
}

export function textNamed(parent: Folder | undefined, name: string): string | undefined {
  const value = valueNamed(parent, name);
  return value === undefined ? undefined : String(value);
}

export function subfolders(parent: Folder | undefined): Folder[] {
  return parent?.children.filter((child) => child.type === 'folder') ?? [];
}

export function withChildren(parent: Folder, children: Entry[]): Folder {
  return { ...parent, children };
}

/** `parent` with `replacement` in the place of `child`, or without `child`. */
export function swapChild(parent: Folder, child: Entry, replacement: Entry | undefined): Folder {
  if (replacement === child) return parent;
  const index = parent.children.indexOf(child);
  return withChildren(
    parent,
    replacement ? parent.children.with(index, replacement) : parent.children.toSpliced(index, 1),
  );
}

/** Compares names, types and values, and with `byBytes` also how each value was stored. */
export function isSameEntry(a: Entry, b: Entry | undefined, byBytes = false): boolean {
  if (a === b) return true;
  if (a.name !== b?.name || a.type !== b.type) return false;
  if (a.type !== 'folder' && b.type !== 'folder') {
    return a.value === b.value && (!byBytes || a.raw?.toString('hex') === b.raw?.toString('hex'));
  }
  const [ours, theirs] = [(a as Folder).children, (b as Folder).children];
  return ours.length === theirs.length && ours.every((child, at) => isSameEntry(child, theirs[at], byBytes));
}

/** Text that is equal for entries with equal content, whatever their own name. */
export function contentKey(entry: Entry): string {
  if (entry.type === 'folder') {
    return `(${entry.children.map((child) => `${child.name.length}:${child.name}${contentKey(child)}`).join('')})`;
  }
  const value = String(entry.value);
  return `${entry.type === 'opaque' ? entry.typeCode : TYPE_CODES[entry.type]},${value.length}:${value}`;
}

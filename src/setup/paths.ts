import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message, Phrase } from '../common/messages';
import { nearest } from '../common/nearest';
import { TEXTS as COMMON } from '../common/texts';
import { excerpt } from '../common/wording';
import { checkHeap } from './heap';
import { TEXTS } from './texts';
import type { Entry, Folder } from './tree';

/** Labels from below the root. A label is a name, with `{#2}` behind it for the second sibling of that name. */
export type Path = readonly string[];

export const METADATA_KEY = '_metadata';
const OCCURRENCE = /\{#([1-9]\d*)\}$/;

/** Names that would read as something else get `{#1}` too. */
export function labelOf(name: string, occurrence = 1): string {
  const isPlain =
    occurrence === 1 && name !== '' && name !== METADATA_KEY && !(name.endsWith('}') && OCCURRENCE.test(name));
  return isPlain ? name : `${name}{#${occurrence}}`;
}

export function nameOfLabel(label: string): string {
  return label.replace(OCCURRENCE, '');
}

/** With what callers build from the labels, and the copy that a growing table makes of itself. */
const HEAP_PER_LABEL = 300;

/** A folder's children by their labels, in order. */
export function labelled({ children }: Folder): Map<string, Entry> {
  checkHeap(children.length * HEAP_PER_LABEL);
  const byLabel = new Map<string, Entry>();
  const repeats = new Map<string, number>();
  for (const child of children) {
    let label = labelOf(child.name);
    if (byLabel.has(label)) {
      const occurrence = (repeats.get(child.name) ?? 1) + 1;
      repeats.set(child.name, occurrence);
      label = labelOf(child.name, occurrence);
    }
    byLabel.set(label, child);
  }
  return byLabel;
}

export function childAt(parent: Folder, label: string): Entry | undefined {
  const name = nameOfLabel(label);
  let occurrence = Number(OCCURRENCE.exec(label)?.[1] ?? 1);
  return parent.children.find((child) => child.name === name && --occurrence === 0);
}

export function formatPath(path: Path): string {
  return path.map((label) => label.replace(/[\\/]/g, '\\$&')).join('/');
}

/** For messages: on one line, short, and never empty. */
export function showPath(path: Path): Phrase {
  return path.length === 0 ? TEXTS.root() : excerpt(formatPath(path), 200);
}

/** `\/` is a slash inside a name and `\\` a backslash. A list is taken as the names themselves. */
export function parsePath(path: string | readonly string[]): Path {
  const labels =
    typeof path === 'string'
      ? (path.match(/(?:\\[\\/]|[^/]){1,1000}/g) ?? []).map((label) => label.replace(/\\([\\/])/g, '$1'))
      : path.map((name) => labelOf(name));
  if (labels.length > LIMITS.setLevels) {
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.pathTooDeep({ limit: LIMITS.setLevels }));
  }
  return labels;
}

export function notFound(parent: Entry, path: Path, depth: number, advice?: Message): GeviError {
  const above = path.slice(0, depth);
  const missing = showPath(path.slice(0, depth + 1));
  if (parent.type !== 'folder')
    return new GeviError('NOT_FOUND', TEXTS.belowValue({ path: missing, parent: showPath(above) }));
  const near = nearest(path[depth] ?? '', labelled(parent).keys());
  const suggestion =
    near === undefined ? undefined : COMMON.didYouMean({ name: showPath([...above, near, ...path.slice(depth + 1)]) });
  return new GeviError('NOT_FOUND', TEXTS.noEntry({ path: missing }).and(suggestion, advice));
}

export function entryAt(root: Folder, path: Path): Entry {
  return path.reduce<Entry>((parent, label, depth) => {
    const child = parent.type === 'folder' ? childAt(parent, label) : undefined;
    if (!child) throw notFound(parent, path, depth);
    return child;
  }, root);
}

export function hasEntry(root: Folder, path: Path): boolean {
  const step = (parent: Entry | undefined, label: string): Entry | undefined =>
    parent?.type === 'folder' ? childAt(parent, label) : undefined;
  return path.reduce(step, root) !== undefined;
}

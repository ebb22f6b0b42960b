import { isDeepStrictEqual } from 'node:util';
import type { Message } from '../common/messages';
import { MASK } from '../common/secrets';
import { longestRisingRun, pairByKeys } from './align';
import { checkHeap } from './heap';
import { toPlain, type Plain } from './json/plain';
import { numberedFolders } from './order';
import { formatPath, labelled, type Path } from './paths';
import { isSecret, type Disclosure } from './secrets';
import { TEXTS } from './texts';
import {
  contentKey,
  folder,
  folderNamed,
  isSameEntry,
  textNamed,
  withChildren,
  type Entry,
  type Folder,
  type Leaf,
  type SetFile,
} from './tree';
import { CAPTION, MAPPINGS_FOLDER, OUTPUTS_FOLDER } from './views/mappings';

export interface Change {
  op: 'add' | 'remove' | 'change' | 'move';
  /** In the file after the change; for `remove`, in the file before it. */
  path: string;
  before?: Plain;
  after?: Plain;
  /** Where a moved mapping or output was. */
  from?: string;
  /** What changed, where the values do not show it. */
  note?: Message;
}

/** How many changes there are shows only while they are listed. */
const ENTRIES_PER_CHECK = 50_000;
const HEAP_PER_CHANGE = 400;

/** Mappings and their outputs are numbered by position, so their numbers say nothing about which is which. */
function isPositional(path: Path): boolean {
  return path[0] === MAPPINGS_FOLDER && (path.length === 1 || (path.length === 3 && path[2] === OUTPUTS_FOLDER));
}

function ownValuesKey(item: Folder): string {
  return contentKey(
    withChildren(
      item,
      item.children.filter(({ type, name }) => type !== 'folder' && name !== CAPTION),
    ),
  );
}

function outputsKey(item: Folder): string | undefined {
  const outputs = folderNamed(item, OUTPUTS_FOLDER);
  return outputs?.children.length ? contentKey(outputs) : undefined;
}

const captionKey = (item: Folder): string | undefined => textNamed(item, CAPTION) || undefined;
const allButOutputsKey = (item: Folder): string => `${ownValuesKey(item)}${captionKey(item) ?? ''}`;

/** From the surest sign that two items are the same one to the weakest. */
const LIKENESSES = [contentKey, allButOutputsKey, ownValuesKey, captionKey, outputsKey].map(
  (key) => [key, key] as const,
);

function hasSameContent(a: Folder | undefined, b: Folder | undefined): boolean {
  return a !== undefined && b !== undefined && (a.children === b.children || isSameEntry({ ...a, name: b.name }, b));
}

class Differ {
  readonly changes: Change[] = [];
  private compared = 0;

  constructor(private readonly disclosure: Disclosure) {}

  entry(before: Entry | undefined, after: Entry | undefined, path: Path): void {
    if (before === after) return;
    if (++this.compared % ENTRIES_PER_CHECK === 0) checkHeap(ENTRIES_PER_CHECK * HEAP_PER_CHANGE);
    if (before?.type === 'folder' && after?.type === 'folder') this.folder(before, after, path);
    else if (before && after) this.value(before, after, path);
    else if (before)
      this.changes.push({ op: 'remove', path: formatPath(path), before: toPlain(before, this.disclosure) });
    else if (after) this.changes.push({ op: 'add', path: formatPath(path), after: toPlain(after, this.disclosure) });
  }

  note(path: Path, note: Message): void {
    this.changes.push({ op: 'change', path: formatPath(path), note });
  }

  private value(before: Entry, after: Entry, path: Path): void {
    if (isSameEntry(before, after)) {
      const [old, now] = [(before as Leaf).raw, (after as Leaf).raw];
      if (old && now && !old.equals(now)) this.note(path, TEXTS.changedBytes());
      return;
    }
    const hide = !this.disclosure.reveal && (isSecret(before) || isSecret(after));
    const show = (entry: Entry): Plain => (hide ? MASK : toPlain(entry, this.disclosure));
    const note =
      before.type === after.type ? {} : { note: TEXTS.changedType({ before: before.type, after: after.type }) };
    this.changes.push({ op: 'change', path: formatPath(path), before: show(before), after: show(after), ...note });
  }

  private folder(before: Folder, after: Folder, path: Path): void {
    if (before.children === after.children || isSameEntry(before, after, true)) return;
    if (!isPositional(path)) {
      this.byName(before, after, path);
      return;
    }
    const [old, now] = [numberedFolders(before), numberedFolders(after)];
    const rest = (parent: Folder, items: Set<Entry>): Folder =>
      folder(
        '',
        parent.children.filter((child) => !items.has(child)),
      );
    this.byContent(old, now, path);
    this.byName(rest(before, new Set(old)), rest(after, new Set(now)), path);
  }

  private byName(before: Folder, after: Folder, path: Path): void {
    const [old, now] = [labelled(before), labelled(after)];
    for (const [label, entry] of old) this.entry(entry, now.get(label), [...path, label]);
    for (const [label, entry] of now) if (!old.has(label)) this.entry(undefined, entry, [...path, label]);
    const orderBefore = [...old.keys()].filter((label) => now.has(label));
    if (
      !isDeepStrictEqual(
        orderBefore,
        [...now.keys()].filter((label) => old.has(label)),
      )
    )
      this.note(path, TEXTS.changedOrder());
  }

  private byContent(allBefore: Folder[], allAfter: Folder[], path: Path): void {
    const shorter = Math.min(allBefore.length, allAfter.length);
    let [head, tail] = [0, 0];
    while (head < shorter && hasSameContent(allBefore[head], allAfter[head])) head++;
    while (head + tail < shorter && hasSameContent(allBefore.at(-1 - tail), allAfter.at(-1 - tail))) tail++;
    const [before, after] = [
      allBefore.slice(head, allBefore.length - tail),
      allAfter.slice(head, allAfter.length - tail),
    ];

    const partners = pairByKeys(before, after, LIKENESSES);
    const paired = new Set(partners.values());
    const inPlace = longestRisingRun(after.flatMap((_, index) => partners.get(index) ?? []));
    before.forEach((item, index) => {
      if (!paired.has(index)) this.entry(item, undefined, [...path, item.name]);
    });
    after.forEach((item, index) => {
      const partner = partners.get(index) ?? -1;
      const old = before[partner];
      const here = [...path, item.name];
      if (old && !inPlace.has(partner))
        this.changes.push({ op: 'move', path: formatPath(here), from: formatPath([...path, old.name]) });
      this.entry(old, item, here);
    });
  }
}

/** What turns one setup into the other. A deleted mapping is one change, although all later ones get new numbers. */
export function diffSets(before: SetFile<unknown>, after: SetFile<unknown>, disclosure: Disclosure = {}): Change[] {
  const differ = new Differ(disclosure);
  differ.entry(before.root, after.root, []);
  if (!isDeepStrictEqual(before.padding, after.padding)) differ.note([], TEXTS.changedPadding());
  return differ.changes;
}

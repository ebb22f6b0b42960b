import { GeviError, within } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { isList, isRecord, setOwn } from '../../common/records';
import { MASK } from '../../common/secrets';
import { TOO_DEEP } from '../codec/errors';
import { checkHeap } from '../heap';
import { insertSorted } from '../order';
import { labelled, labelOf, METADATA_KEY, nameOfLabel, showPath, type Path } from '../paths';
import { isSecret, shownValue, type Disclosure } from '../secrets';
import { TEXTS } from '../texts';
import { folder, withChildren, type Entry, type Folder, type LeafValue } from '../tree';
import { inferLeaf, leafOfType, withValue } from '../values';
import { isServerFlagPath } from '../views/server-folders';
import { checkOpaque, opaqueFromPlain, opaqueToPlain } from './opaque';

export type Plain = LeafValue | PlainFolder;
interface PlainFolder {
  [label: string]: Plain;
}

const HEAP_PER_VALUE = 100;

function countEntries(entry: Entry): number {
  return entry.type === 'folder' ? entry.children.reduce((sum, child) => sum + countEntries(child), 1) : 1;
}

/** Ordinary nested objects. Types, order and raw bytes are lost. */
export function toPlain(entry: Entry, disclosure: Disclosure = {}): Plain {
  checkHeap(countEntries(entry) * HEAP_PER_VALUE);
  return plainOf(entry, disclosure);
}

function plainOf(entry: Entry, disclosure: Disclosure): Plain {
  if (entry.type === 'opaque' && (disclosure.reveal || !isSecret(entry))) return opaqueToPlain(entry);
  if (entry.type !== 'folder') return shownValue(entry, disclosure);
  const plain: PlainFolder = {};
  for (const [label, child] of labelled(entry)) setOwn(plain, label, plainOf(child, disclosure));
  return plain;
}

/** The labels and values that a plain value gives a folder: a list stands for children numbered from 1. */
export function membersOf(value: unknown): [string, unknown][] | undefined {
  if (isList(value)) return Array.from(value, (item, index) => [String(index + 1), item]);
  if (!isRecord(value) || opaqueFromPlain('', value)) return undefined;
  return Object.entries(value)
    .filter(([key]) => key !== METADATA_KEY)
    .map(([key, member]) => [key === '' ? labelOf(key) : key, member]);
}

/** Builds entries from plain values, with the types and order of `base` wherever it has them. Masks stay masks. */
export class PlainReader {
  /** An object that is used in many places expands far beyond its own size. */
  private entriesLeft = LIMITS.setBytes / 8;

  entry(path: Path, value: unknown, base: Entry | undefined): Entry {
    if (path.length > LIMITS.setLevels) throw new GeviError('LIMIT_EXCEEDED', TOO_DEEP.at(showPath(path)));
    if (--this.entriesLeft < 0) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge());
    const name = nameOfLabel(path.at(-1) ?? '');
    const members = membersOf(value);
    if (members && base?.type !== 'folder')
      within(
        () => showPath(path),
        () => checkOpaque(value),
      );
    if (members) return this.folder(path, members, base?.type === 'folder' ? base : folder(name));
    return within(
      () => showPath(path),
      () => {
        if (base?.type === 'folder') throw new GeviError('BAD_EDIT', TEXTS.expectedObject());
        if (value === MASK) return { type: 'string', name, value };
        const opaque = opaqueFromPlain(name, value);
        if (opaque) return base?.rawName ? { ...opaque, rawName: base.rawName } : opaque;
        if (base) return withValue(base, value);
        return isServerFlagPath(path) ? leafOfType(name, 'bool', value) : inferLeaf(name, value);
      },
    );
  }

  folder(path: Path, members: [string, unknown][], base: Folder): Folder {
    const inBase = labelled(base);
    const given = new Map(
      members.map(([label, value]) => [label, this.entry([...path, label], value, inBase.get(label))]),
    );
    const kept = [...inBase.keys()].flatMap((label) => given.get(label) ?? []);
    const added = [...given].flatMap(([label, entry]) => (inBase.has(label) ? [] : entry));
    return withChildren(base, insertSorted(kept, added));
  }
}

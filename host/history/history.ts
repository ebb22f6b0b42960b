import { randomBytes } from 'node:crypto';
import type { NodeAPI } from 'node-red';
import { Catalog } from '../../src/actions/catalog';
import type { Encoding } from '../../src/common/encodings';
import { GeviError } from '../../src/common/errors';
import { shortHash } from '../../src/common/hash';
import { MEGABYTE } from '../../src/common/limits';
import { isRecord } from '../../src/common/records';
import { Turns } from '../../src/common/turns';
import { excerpt } from '../../src/common/wording';
import { countsOf, describeChange, diffEntries, diffRules } from '../../src/mappings/history/diff';
import { nextRevision, type Line, type Moved, type Revision, type Version } from '../../src/mappings/history/revision';
import { newSetFile } from '../../src/setup/tree';
import { FORMAT, indexSchema, packRevision, unpackRevision, type Index, type IndexEntry, type Loaded } from './format';
import { shelfOf, type Shelf } from './shelf';
import { TEXTS } from './texts';

const MOST_REVISIONS = 200;
const CHANGES_LISTED = 5;
const INDEX = 'index.json';

const fileOf = (number: number): string => `${number}.gz`;
const sizeOf = (revisions: readonly IndexEntry[]): number => revisions.reduce((sum, { size }) => sum + size, 0);

export type Marks = Partial<Pick<Index, 'onServer' | 'ownHash'>>;

export interface Addition extends Version, Pick<IndexEntry, 'tool' | 'user' | 'name' | 'restored'> {
  bytes: Buffer;
  moved: Moved[];
  isOnServer?: boolean;
}

/** One for all histories, since they share their room. */
const turns = new Turns();
const watchers = new Set<{ folder: string; changed: () => void }>();

let changes = 0;

/** Rises with each change of any history. */
export const changeCount = (): number => changes;

function readIndex(shelf: Shelf, folder: string): Index | undefined {
  const bytes = shelf.read(folder, INDEX);
  const path = (): string => shelf.pathOf(folder, INDEX);
  // A crash may have left the first revision without its index. Nobody was told that it was saved.
  if (!bytes && shelf.names(folder).every((name) => !name.endsWith('.gz') || name === fileOf(1))) return undefined;
  let json: unknown;
  try {
    json = JSON.parse(String(bytes));
  } catch {
    throw new GeviError('BAD_FILE', TEXTS.damaged({ path: path() }));
  }
  const index = indexSchema.safeParse(json).data;
  if (index) return index;
  const isNewer = isRecord(json) && typeof json.version === 'number' && json.version > FORMAT;
  throw new GeviError('BAD_FILE', (isNewer ? TEXTS.newerFormat : TEXTS.damaged)({ path: path() }));
}

/** A damaged one is reported where its own server is chosen. */
function indexesOn(shelf: Shelf): Index[] {
  return shelf.folders().flatMap((folder) => {
    try {
      return readIndex(shelf, folder) ?? [];
    } catch {
      return [];
    }
  });
}

function entryFor(previous: Revision, revision: Revision, addition: Addition, size: number): IndexEntry {
  const { tool, user, name, restored, bytes } = addition;
  const differences = diffRules(previous, revision);
  const { added, changed, removed } = countsOf(differences, previous);
  const other = previous.number === 0 ? 0 : diffEntries(previous, revision, [], Catalog.builtIn).length;
  const listed = differences.slice(0, CHANGES_LISTED).map((difference) => {
    const { kind, id, before, after } = describeChange(difference, Catalog.builtIn);
    return { kind, id, caption: excerpt((after ?? before)?.caption ?? '') };
  });
  const { number, time } = revision;
  return {
    number,
    time,
    user,
    tool,
    name,
    restored,
    hash: shortHash(bytes),
    size,
    counts: { added, changed, removed, other },
    changes: listed,
  };
}

/** The line of revisions of one GeViSoft's setup. It holds nothing in memory, so any number of these may be about. */
export class SetupHistory {
  private readonly shelf: Shelf;
  private readonly folder: string;

  /** `server` is the id of the server node. */
  constructor(
    RED: NodeAPI,
    readonly server: string,
    private readonly codePage?: Encoding,
  ) {
    this.shelf = shelfOf(RED);
    this.folder = shortHash(server);
  }

  /** Nothing before the first revision. Throws if it is damaged. */
  index(): Index | undefined {
    return readIndex(this.shelf, this.folder);
  }

  others(): Index[] {
    return indexesOn(this.shelf).filter(({ server }) => server !== this.server);
  }

  /** By default the newest. */
  load(number?: number, index = this.index()): Loaded {
    if (!index) throw new GeviError('NOT_FOUND', TEXTS.empty());
    const entry = index.revisions.findLast((each) => number === undefined || each.number === number);
    if (!entry) throw new GeviError('NOT_FOUND', TEXTS.noRevision({ number: number ?? 0, limit: MOST_REVISIONS }));
    const packed = this.shelf.read(this.folder, fileOf(entry.number));
    try {
      const loaded = packed && unpackRevision(packed, entry, this.codePage);
      if (loaded && shortHash(loaded.bytes) === entry.hash) return loaded;
    } catch (error) {
      if (error instanceof GeviError && error.code === 'LIMIT_EXCEEDED') throw error;
    }
    throw new GeviError('BAD_FILE', TEXTS.damaged({ path: this.shelf.pathOf(this.folder, fileOf(entry.number)) }));
  }

  /** Before the first revision, a new line with an empty revision 0. */
  line(index = this.index()): Line & { newest: Loaded } {
    const empty = {
      number: 0,
      time: 0,
      name: '',
      bytes: Buffer.alloc(0),
      setup: newSetFile([]),
      identities: [],
      known: new Map(),
      moved: [],
    };
    return this.lineOf(index, index ? this.load(undefined, index) : empty);
  }

  /** Every change of a history is made in a turn, together with the reading that it rests on. */
  inTurn<T>(job: () => Promise<T>): Promise<T> {
    return turns.take('', job);
  }

  /** Adds all or none, and gives the line as it is then. `beforeSaving` gets that line too, and may still throw. */
  async append(
    line: Line,
    additions: Addition[],
    marks: Marks = {},
    beforeSaving?: (line: Line) => void,
  ): Promise<Line> {
    const before: Index = this.index() ?? {
      version: FORMAT,
      line: line.id,
      server: this.server,
      onServer: null,
      revisions: [],
    };
    const index = { ...before, ...marks, revisions: [...before.revisions] };
    const files: [string, Buffer][] = [];
    let { newest } = line;
    for (const addition of additions) {
      const revision = nextRevision(newest, addition, addition.moved, Date.now());
      const packed = packRevision(revision, addition.bytes);
      index.revisions.push(entryFor(newest, revision, addition, packed.length));
      files.push([fileOf(revision.number), packed]);
      if (addition.isOnServer) index.onServer = revision.number;
      newest = revision;
    }
    if (additions.length > 0) this.makeRoom(index);
    const next = this.lineOf(index, newest);
    beforeSaving?.(next);
    if (additions.length > 0 || Object.keys(marks).length > 0) await this.save(index, files);
    return next;
  }

  /** Takes over the history of another server node. */
  async adopt(server: string, marks: Marks): Promise<void> {
    if (this.index()) throw new GeviError('BAD_INPUT', TEXTS.notEmpty());
    const index = readIndex(this.shelf, shortHash(server));
    if (!index) throw new GeviError('NOT_FOUND', TEXTS.noOrphan());
    await this.shelf.move(this.folder);
    await this.shelf.move(shortHash(server), this.folder);
    await this.save({ ...index, ...marks, server: this.server }, []);
  }

  async forget(): Promise<void> {
    await this.shelf.move(this.folder);
    this.notify();
  }

  /** Returns the function that ends the watch. */
  watch(changed: () => void): () => void {
    const watcher = { folder: this.folder, changed };
    watchers.add(watcher);
    return () => watchers.delete(watcher);
  }

  private lineOf<Newest extends Revision>(index: Index | undefined, newest: Newest): Line & { newest: Newest } {
    const times = new Map(index?.revisions.map(({ number, time }) => [number, time]));
    const hasSeen = (number: number, time: number): boolean =>
      number <= newest.number && (times.get(number) ?? time) === time;
    let marked: { version: Version | undefined } | undefined;
    let others: Index[] | undefined;
    return {
      ...{ id: index?.line ?? randomBytes(4).toString('hex'), server: this.server, newest, hasSeen },
      onServer: () => (marked ??= { version: this.markedIn(index, newest) }).version,
      serverOfLine: (id) => (others ??= this.others()).find(({ line }) => line === id)?.server,
    };
  }

  /** The panel reports a damaged one, which must not keep the user from exporting. */
  private markedIn(index: Index | undefined, newest: Revision): Version | undefined {
    if (!index || index.onServer === null) return undefined;
    try {
      return index.onServer === newest.number ? newest : this.load(index.onServer, index);
    } catch (error) {
      if (error instanceof GeviError && error.code === 'BAD_FILE') return undefined;
      throw error;
    }
  }

  /** The oldest go, but never the newest or the one on the server. */
  private makeRoom(index: Index): void {
    const { revisions, onServer } = index;
    const room = this.shelf.room - sizeOf(this.others().flatMap((other) => other.revisions));
    while (revisions.length > MOST_REVISIONS || sizeOf(revisions) > room) {
      const oldest = revisions.findIndex(({ number }) => number !== onServer);
      if (oldest === -1 || oldest === revisions.length - 1)
        throw new GeviError('LIMIT_EXCEEDED', TEXTS.full({ megabytes: this.shelf.room / MEGABYTE }));
      revisions.splice(oldest, 1);
    }
  }

  /** The index is written last, so a crash leaves the history as it was. */
  private async save(index: Index, files: [string, Buffer][]): Promise<void> {
    const kept = new Set([INDEX, ...index.revisions.map(({ number }) => fileOf(number))]);
    const surplus = this.shelf.names(this.folder).filter((name) => name.endsWith('.gz') && !kept.has(name));
    const written = files.filter(([name]) => kept.has(name));
    await this.shelf.write(this.folder, [...written, [INDEX, Buffer.from(JSON.stringify(index))]], surplus);
    this.notify();
  }

  private notify(): void {
    changes++;
    for (const { folder, changed } of [...watchers]) if (folder === this.folder) changed();
  }
}

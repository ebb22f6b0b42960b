import type { Catalog } from '../actions/catalog';
import type { Encoding } from '../common/encodings';
import type { Edit } from '../setup/edits/schema';
import { FileSnapshot } from './file-snapshot';
import type { EditOptions, EditResult, SetupStore, Snapshot, SetupWatcher } from './setup-store';

/** A setup that lives as long as this object: the simulator's, or a Buffer from a msg. */
export class MemoryStore implements SetupStore {
  private snapshot: FileSnapshot;
  private readonly watchers = new Set<SetupWatcher>();

  constructor(
    bytes: Buffer,
    private readonly catalog: Catalog,
    private readonly codePage?: Encoding,
  ) {
    this.snapshot = new FileSnapshot(bytes, catalog, codePage);
  }

  read(): Promise<Snapshot> {
    return Promise.resolve(this.snapshot);
  }

  edit(edits: Edit[], options: EditOptions = {}): Promise<EditResult> {
    return new Promise((resolve) => {
      const { result, bytes } = this.snapshot.prepare(edits, options);
      if (bytes) {
        this.snapshot = new FileSnapshot(bytes, this.catalog, this.codePage);
        for (const watcher of this.watchers) watcher.changed(this.snapshot);
      }
      resolve(result);
    });
  }

  watch(watcher: SetupWatcher): () => void {
    this.watchers.add(watcher);
    watcher.changed(this.snapshot);
    return () => this.watchers.delete(watcher);
  }
}

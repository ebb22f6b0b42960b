import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Catalog } from '../actions/catalog';
import type { Encoding } from '../common/encodings';
import { GeviError, messageOf, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import { Poller, signatureOf } from '../files/polling';
import { readLimited, readLimitedSync } from '../files/read-file';
import { rewriteFile } from '../files/safe-write';
import type { Edit } from '../setup/edits/schema';
import { FileSnapshot } from './file-snapshot';
import type { EditOptions, EditResult, SetupStore, SetupWatcher, Snapshot } from './setup-store';
import { TEXTS } from './texts';

const POLL_MS = 500;

/** Every watch of this process, so that its own writes are noticed at once. */
const pollers = new Map<Poller<Snapshot>, string>();

/** A setup in a `.set` file. */
export class FileStore implements SetupStore {
  constructor(
    readonly path: string,
    private readonly catalog: Catalog,
    private readonly codePage?: Encoding,
  ) {}

  async read(): Promise<FileSnapshot> {
    return this.decode(await readLimited(this.path, LIMITS.setBytes));
  }

  async edit(edits: Edit[], options: EditOptions = {}): Promise<EditResult> {
    if (options.dryRun) return (await this.read()).prepare(edits, options).result;
    let result!: EditResult;
    await rewriteFile(this.path, LIMITS.setBytes, (old) => {
      if (!old) throw new GeviError('FILE_ERROR', TEXTS.noFile({ path: this.path }));
      const prepared = this.decode(old).prepare(edits, options);
      result = prepared.result;
      return prepared.bytes;
    });
    for (const [poller, path] of pollers) if (path === resolve(this.path)) poller.checkNow();
    return result;
  }

  watch(watcher: SetupWatcher): () => void {
    const signature = (): Promise<string> => stat(this.path).then(signatureOf, messageOf);
    const readNow = (): FileSnapshot => this.decode(readLimitedSync(this.path, LIMITS.setBytes));
    const poller = new Poller({ read: () => this.read(), readNow, signature }, watcher, POLL_MS);
    pollers.set(poller, resolve(this.path));
    return () => {
      pollers.delete(poller);
      poller.stop();
    };
  }

  private decode(bytes: Buffer): FileSnapshot {
    return within(this.path, () => new FileSnapshot(bytes, this.catalog, this.codePage));
  }
}

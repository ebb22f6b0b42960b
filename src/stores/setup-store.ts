import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import type { Watcher } from '../files/polling';
import type { Change } from '../setup/diff';
import type { Edit } from '../setup/edits/schema';
import type { Disclosure } from '../setup/secrets';
import type { SetFile } from '../setup/tree';
import type { Mapping } from '../setup/views/mappings';
import type { RecorderServer } from '../setup/views/servers';

/** A setup at one moment. */
export interface Snapshot {
  /** Changes whenever the content does. */
  readonly revision: string;
  /** What the reader of this setup should know, such as a user with the factory password. */
  readonly warnings: readonly Message[];
  /** With any secret arguments as they are. */
  mappings(): Mapping[];
  /** False where `servers` would throw. */
  readonly hasServers: boolean;
  servers(disclosure?: Disclosure): RecorderServer[];
  /** Throws `NOT_SUPPORTED` where the store has only the two views. */
  file(): { bytes: Buffer; setup: SetFile };
  changesSince(earlier: Snapshot, disclosure?: Disclosure): Change[];
}

export interface EditOptions extends Disclosure {
  /** The edits are refused unless the setup is still at this revision. */
  revision?: string;
  dryRun?: boolean;
  /** Runs right before a file or memory is changed, after any wait for it, and refuses by throwing. */
  lastCheck?: () => void;
  /** Sees a whole file that the edits would change, and their result, also in a dry run. It refuses by throwing. */
  approve?: (present: Snapshot, result: ReturnType<Snapshot['file']>) => void;
}

export interface EditResult {
  changes: Change[];
  warnings: Message[];
  /** After the edits; in a dry run, the present one. */
  revision: string;
}

/** A list of edits failed where it cannot be atomic. `cause.applied` has the changes that stay. */
export class PartlyApplied extends GeviError {}

export type SetupWatcher = Watcher<Snapshot>;

/** Where a setup is kept. */
export interface SetupStore {
  read(): Promise<Snapshot>;
  edit(edits: Edit[], options?: EditOptions): Promise<EditResult>;
  /** Returns the function that ends the watch. */
  watch(watcher: SetupWatcher): () => void;
}

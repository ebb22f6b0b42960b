import type { Catalog } from '../actions/catalog';
import type { Encoding } from '../common/encodings';
import { GeviError } from '../common/errors';
import { shortHash } from '../common/hash';
import type { Message } from '../common/messages';
import { quoted } from '../common/wording';
import { decodeSet } from '../setup/codec/decode';
import { encodeVerified } from '../setup/codec/verify';
import { diffSets, type Change } from '../setup/diff';
import { applyEdits } from '../setup/edits/apply';
import type { Edit } from '../setup/edits/schema';
import type { Disclosure } from '../setup/secrets';
import type { SetFile } from '../setup/tree';
import { listMappings, type Mapping } from '../setup/views/mappings';
import { listServers, type RecorderServer } from '../setup/views/servers';
import type { EditOptions, EditResult, Snapshot } from './setup-store';
import { TEXTS } from './texts';

export function revisionOf(content: Buffer | string): string {
  return shortHash(content);
}

export function checkRevision(expected: string | undefined, actual: string): void {
  if (expected === undefined || expected === actual) return;
  throw new GeviError('STALE_REVISION', TEXTS.staleRevision({ revision: quoted(expected) }));
}

/** The snapshot of any store that holds a whole `.set`. */
export class FileSnapshot implements Snapshot {
  readonly revision: string;
  readonly hasServers = true;
  readonly setup: SetFile;

  constructor(
    private readonly bytes: Buffer,
    private readonly catalog: Catalog,
    codePage?: Encoding,
  ) {
    this.setup = decodeSet(bytes, { encoding: codePage });
    this.revision = revisionOf(bytes);
  }

  get warnings(): readonly Message[] {
    return this.setup.warnings;
  }

  mappings(): Mapping[] {
    return listMappings(this.setup.root, this.catalog);
  }

  servers(disclosure?: Disclosure): RecorderServer[] {
    return listServers(this.setup.root, disclosure);
  }

  file(): { bytes: Buffer; setup: SetFile } {
    return { bytes: this.bytes, setup: this.setup };
  }

  changesSince(earlier: Snapshot, disclosure?: Disclosure): Change[] {
    return diffSets(earlier.file().setup, this.setup, disclosure);
  }

  /** The result of the edits, and the bytes to store unless it is a dry run or nothing changes. */
  prepare(edits: Edit[], options: EditOptions): { result: EditResult; bytes: Buffer | undefined } {
    options.lastCheck?.();
    checkRevision(options.revision, this.revision);
    const { setup, warnings } = applyEdits(this.setup, edits, this.catalog);
    const encoded = encodeVerified(setup);
    const isSame = encoded.equals(this.bytes);
    if (!isSame) options.approve?.(this, { bytes: encoded, setup });
    const bytes = options.dryRun || isSame ? undefined : encoded;
    const revision = bytes ? revisionOf(bytes) : this.revision;
    return { result: { changes: diffSets(this.setup, setup, options), warnings, revision }, bytes };
  }
}

import type { Catalog } from '../actions/catalog';
import { asGeviError, type GeviError } from '../common/errors';
import { joined, type Message } from '../common/messages';
import { Turns } from '../common/turns';
import { someOf } from '../common/wording';
import { Poller } from '../files/polling';
import { CONFIGURATION_DEADLINE_MS, type SdkClient } from '../links/sdk-bridge/sdk-client';
import { TEXTS as BRIDGE_TEXTS } from '../links/sdk-bridge/texts';
import type { Change } from '../setup/diff';
import type { Edit } from '../setup/edits/schema';
import { checkRevision } from './file-snapshot';
import { SdkBatch } from './sdk-batch';
import { SdkSnapshot } from './sdk-snapshot';
import {
  PartlyApplied,
  type EditOptions,
  type EditResult,
  type SetupStore,
  type SetupWatcher,
  type Snapshot,
} from './setup-store';
import { SDK_TEXTS } from './texts';

/** Each poll makes the bridge read the server's whole setup. */
const POLL_MS = 30_000;

/** A refusal ends with the bridge's own words, which may lack a full stop. */
function asSentence(problem: Message): Message {
  const { reason } = problem.params;
  const isOpen = problem.is(BRIDGE_TEXTS.refused) && !(typeof reason === 'string' && reason.endsWith('.'));
  return isOpen ? joined([problem, '.'], '') : problem;
}

function stoppedAt(thrown: unknown, failed: Change, applied: Change[], total: number): GeviError {
  const { code, problem } = asGeviError(thrown);
  const nameOf = ({ op, path }: Change): string => `${op} ${path}`;
  const report =
    applied.length === 0
      ? SDK_TEXTS.nothingApplied()
      : SDK_TEXTS.partlyApplied({ count: applied.length, total, changes: someOf(applied.map(nameOf)) });
  return new PartlyApplied(
    code,
    asSentence(problem)
      .and(report)
      .at(SDK_TEXTS.stoppedAt({ change: nameOf(failed) })),
    { cause: { applied, failed } },
  );
}

/** The live configuration of a server, through the SDK bridge. A list of edits cannot be atomic here. */
export class SdkStore implements SetupStore {
  private readonly writes = new Turns();
  private readonly pollers = new Set<Poller<Snapshot>>();

  constructor(
    private readonly client: SdkClient,
    private readonly catalog: Catalog,
  ) {}

  read(): Promise<SdkSnapshot> {
    return SdkSnapshot.take(this.client, this.catalog);
  }

  edit(edits: Edit[], options: EditOptions = {}): Promise<EditResult> {
    return this.writes.take('setup', async () => {
      const listing = await this.read();
      checkRevision(options.revision, listing.revision);
      const batch = new SdkBatch(this.client, listing, this.catalog);
      const steps = batch.plan(edits, options);
      const result = {
        changes: steps.map(({ change }) => change),
        warnings: batch.warnings,
        revision: listing.revision,
      };
      if (options.dryRun || steps.length === 0) return result;
      for (const [index, { request, change }] of steps.entries()) {
        await this.client.send(request, CONFIGURATION_DEADLINE_MS).catch((error: unknown) => {
          throw stoppedAt(error, change, result.changes.slice(0, index), steps.length);
        });
      }
      for (const poller of this.pollers) poller.checkNow();
      // The edits stand even if this read fails; the old revision then only makes the next write read again.
      const after = await this.read().catch(() => listing);
      return { ...result, revision: after.revision };
    });
  }

  watch(watcher: SetupWatcher): () => void {
    const poller = new Poller({ read: () => this.read() }, watcher, POLL_MS);
    this.pollers.add(poller);
    return () => {
      this.pollers.delete(poller);
      poller.stop();
    };
  }
}

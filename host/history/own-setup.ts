// A server's own setup, such as its setup file, beside its history.
import { GeviError, problemOf } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { proposeOutside } from '../../src/mappings/history/outside';
import type { Site } from '../../src/site/site';
import { SdkStore } from '../../src/stores/sdk-store';
import type { EditOptions, EditResult } from '../../src/stores/setup-store';
import type { SetupHistory } from './history';
import { prepareOutside } from './outside-files';
import { ownNameOf, ownStoreOf } from './own-store';
import { planWrite, type PlannedWrite } from './planned-write';
import { TEXTS } from './texts';
import { isBehind, refuseBehind, refuseOtherNumbers, type WriteRequest } from './write-guards';

/**
 * Makes the server's changed setup the next revision. Returns true where that would lose changes that the
 * history has, so that the user must decide.
 */
export function noteOwnSetup(history: SetupHistory, site: Site): Promise<boolean> {
  return history.inTurn(async () => {
    const [index, store] = [history.index(), ownStoreOf(site)];
    if (!index || !store) return false;
    const own = await store.read();
    if (own.revision === index.ownHash) return false;
    const line = history.line(index);
    const workspace = { line, file: line.newest.name, catalog: site.traffic.dialect.catalog, serversIn: () => ({}) };
    const outside = {
      ...own.file(),
      tool: 'server',
      name: ownNameOf(site),
      isOnServer: true,
      carryOver: true,
    } as const;
    const { proposal, additions, marks } = prepareOutside(history, workspace, line.newest, {
      ...outside,
      choices: new Map(),
    });
    if (additions.length > 0 && proposal.lacking?.length) return true;
    // A file that was behind and has been edited still lacks what the server got in between.
    if (additions.length > 0 && isBehind(index, index.ownHash)) {
      const former = index.revisions.findLast(({ hash }) => hash === index.ownHash);
      const options = former && { base: history.load(former.number, index), carryOver: true, choices: new Map() };
      if (!options || proposeOutside(workspace, outside.setup, options).lacking?.length) return true;
    }
    const distinct = additions.filter(({ bytes }, at) => !additions[at - 1]?.bytes.equals(bytes));
    await history.append(line, distinct, { ...marks, ownHash: own.revision });
    return false;
  });
}

/** Runs a config write on the server's own setup, and records it if the server has a history. */
export async function writeOwnSetup(
  history: SetupHistory,
  site: Site,
  request: WriteRequest,
  write: (more?: Pick<EditOptions, 'approve'>) => Promise<EditResult>,
): Promise<EditResult> {
  if (site.setup instanceof SdkStore) return write();
  const unrecorded = (error: unknown): Message[] => [TEXTS.notRecorded().and(problemOf(error))];
  let isUndecided: boolean;
  try {
    isUndecided = await noteOwnSetup(history, site);
  } catch (error) {
    const result = await write();
    if (request.dryRun) return result;
    return { ...result, warnings: [...result.warnings, ...unrecorded(error)] };
  }
  return history.inTurn(async () => {
    const index = history.index();
    if (!index) return write();
    const before = await site.setup.read();
    if (!isUndecided) refuseBehind(index, before, request);
    refuseOtherNumbers(history, index, before, request);
    if (isUndecided) {
      // The file that waits for the user's decision now holds this write too.
      const result = await write();
      return { ...result, warnings: [...result.warnings, TEXTS.ownUndecided()] };
    }
    let planned: PlannedWrite = { additions: [], warnings: [] };
    const result = await write({
      approve(present, after) {
        if (present.revision !== before.revision) throw new GeviError('STALE_REVISION', TEXTS.ownChanged());
        try {
          planned = planWrite(history, site.traffic.dialect.catalog, request, before, after);
        } catch (error) {
          if (error instanceof GeviError && error.code === 'STALE_REVISION') throw error;
          planned = { additions: [], warnings: request.dryRun ? [] : unrecorded(error) };
        }
      },
    });
    const warnings = [...result.warnings, ...planned.warnings];
    if (request.dryRun || planned.additions.length === 0) return { ...result, warnings };
    try {
      await history.append(history.line(), planned.additions, { ownHash: result.revision });
    } catch (error) {
      warnings.push(...unrecorded(error));
    }
    return { ...result, warnings };
  });
}

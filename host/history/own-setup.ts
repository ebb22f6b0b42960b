// A server's own setup, such as its setup file, beside its history.
import { problemOf } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { describe } from '../../src/common/wording';
import { captionOfRule } from '../../src/mappings/history/diff';
import { identify } from '../../src/mappings/history/identify';
import { merge } from '../../src/mappings/history/merge';
import { creatorFor } from '../../src/mappings/history/proposals';
import { HISTORY_TEXTS } from '../../src/mappings/history/texts';
import { encodeVerified } from '../../src/setup/codec/verify';

import type { Site } from '../../src/site/site';
import { SdkStore } from '../../src/stores/sdk-store';
import type { EditResult, Snapshot } from '../../src/stores/setup-store';
import type { Addition, SetupHistory } from './history';
import { prepareOutside } from './outside-files';
import { ownNameOf, ownStoreOf } from './own-store';
import { TEXTS } from './texts';

/**
 * Makes the server's changed setup the next revision. Returns true where that would lose changes that are not on the
 * server yet, so that the user must decide.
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
    const distinct = additions.filter(({ bytes }, at) => !additions[at - 1]?.bytes.equals(bytes));
    await history.append(line, distinct, { ...marks, ownHash: own.revision });
    return false;
  });
}

/** A write changes what is on the server, and is merged into the changes that are not there yet. */
async function recordWrite(
  history: SetupHistory,
  before: Snapshot,
  after: Snapshot,
  user: string | undefined,
): Promise<Message[]> {
  const index = history.index();
  const line = history.line(index);
  const { newest } = line;
  const number = index?.onServer ?? newest.number;
  const running = number === newest.number ? newest : history.load(number, index);
  const create = creatorFor(line);
  const base = identify(before.file().setup, [running, newest], newest.known, (seed) => create(`before ${seed}`));
  const written = identify(after.file().setup, [base], new Map(), create);
  const merges = [...new Set([running, newest])].map((revision) =>
    revision.bytes.equals(before.file().bytes)
      ? { ...written, clashes: [] }
      : merge(base, revision, written, () => 'theirs'),
  );
  const additions = merges.map(({ setup, identities }, at): Addition => {
    const isOnServer = at === 0 && index?.onServer !== null;
    const { name, moved } = newest;
    return {
      setup,
      identities,
      bytes: encodeVerified(setup),
      tool: at === 0 ? 'write' : 'carry',
      user,
      name,
      moved,
      isOnServer,
    };
  });
  const distinct = additions.filter(({ bytes }, at) => !additions[at - 1]?.bytes.equals(bytes));
  await history.append(line, distinct, { ownHash: after.revision });
  return (merges.at(-1)?.clashes ?? []).map(({ identity, path, mine, theirs }) => {
    const rule = [mine, theirs].find((entry) => entry?.type === 'folder');
    return HISTORY_TEXTS.overwritten({ what: describe(path ? identity : captionOfRule(rule)), number: newest.number });
  });
}

/** Runs a config write on the server's own setup, and records it if the server has a history. */
export async function writeOwnSetup(
  history: SetupHistory,
  site: Site,
  user: string | undefined,
  write: () => Promise<EditResult>,
): Promise<EditResult> {
  if (site.setup instanceof SdkStore) return write();
  const unrecorded = (error: unknown): Message[] => [TEXTS.notRecorded().and(problemOf(error))];
  let isUndecided: boolean;
  try {
    isUndecided = await noteOwnSetup(history, site);
  } catch (error) {
    const result = await write();
    return { ...result, warnings: [...result.warnings, ...unrecorded(error)] };
  }
  return history.inTurn(async () => {
    if (!history.index()) return write();
    const before = await site.setup.read();
    const result = await write();
    // The file that waits for the user's decision now holds this write too.
    if (isUndecided || result.changes.length === 0) return result;
    const warnings = await site.setup
      .read()
      .then((after) => recordWrite(history, before, after, user))
      .catch(unrecorded);
    return { ...result, warnings: [...result.warnings, ...warnings] };
  });
}

// A server's own setup, such as its setup file, beside its history.
import { problemOf } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { describe } from '../../src/common/wording';
import { captionOfRule } from '../../src/mappings/history/diff';
import { identify } from '../../src/mappings/history/identify';
import { merge } from '../../src/mappings/history/merge';
import { proposeOutside } from '../../src/mappings/history/outside';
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

/** The written file becomes the revision on the server. Changes that are not there yet are carried over to the next. */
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
  // A file that was behind can only have been replaced as a whole.
  const base =
    index && isBehind(index, before.revision)
      ? running
      : identify(before.file().setup, [running, newest], newest.known, (seed) => create(`before ${seed}`));
  const written = identify(after.file().setup, [base], new Map(), create);
  const isWaiting = base === running ? running !== newest : !newest.bytes.equals(before.file().bytes);
  const merged = isWaiting ? merge(base, newest, written, () => 'theirs') : undefined;
  const common = { user, name: newest.name, moved: newest.moved };
  const additions: Addition[] = [
    { ...common, ...written, bytes: after.file().bytes, tool: 'write', isOnServer: index?.onServer !== null },
  ];
  if (merged) {
    const { setup, identities } = merged;
    additions.push({ ...common, setup, identities, bytes: encodeVerified(setup), tool: 'carry' });
  }
  const distinct = additions.filter(({ bytes }, at) => !additions[at - 1]?.bytes.equals(bytes));
  await history.append(line, distinct, { ownHash: after.revision });
  return (merged?.clashes ?? []).map(({ identity, path, mine, theirs }) => {
    const rule = [mine, theirs].find((entry) => entry?.type === 'folder');
    return HISTORY_TEXTS.overwritten({ what: describe(path ? identity : captionOfRule(rule)), number: newest.number });
  });
}

/** Runs a config write on the server's own setup, and records it if the server has a history. */
export async function writeOwnSetup(
  history: SetupHistory,
  site: Site,
  request: WriteRequest,
  write: () => Promise<EditResult>,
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
    const result = await write();
    // The file that waits for the user's decision now holds this write too.
    if (isUndecided) return { ...result, warnings: [...result.warnings, TEXTS.ownUndecided()] };
    if (request.dryRun || result.changes.length === 0) return result;
    const warnings = await site.setup
      .read()
      .then((after) => recordWrite(history, before, after, request.user))
      .catch(unrecorded);
    return { ...result, warnings: [...result.warnings, ...warnings] };
  });
}

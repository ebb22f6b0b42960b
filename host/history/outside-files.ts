// Files that come into a history from outside: an upload, or the server's own setup.
import { shortHash } from '../../src/common/hash';
import type { Workspace } from '../../src/mappings/history/flows-status';
import { proposeOutside, type OutsideOptions } from '../../src/mappings/history/outside';
import type { Proposal } from '../../src/mappings/history/proposals';
import { encodeVerified } from '../../src/setup/codec/verify';
import type { SetFile } from '../../src/setup/tree';
import type { Index, Loaded } from './format';
import type { Addition, Marks, SetupHistory } from './history';

export interface OutsideFile extends Omit<OutsideOptions, 'base'> {
  tool: 'upload' | 'server';
  name: string;
  bytes: Buffer;
  setup: SetFile;
  isOnServer: boolean;
}

/** What a change would add to a history. */
export interface Prepared {
  proposal: Proposal;
  /** Of the result. */
  bytes: Buffer;
  additions: Addition[];
  marks?: Marks;
}

/**
 * A file stems from the revision on the server, or else from the last file that came from outside. If it is a later
 * revision's own file, it stems from that one, which `isKnown` says.
 */
function ancestorOf({ revisions, onServer }: Index, hash: string): { number: number | undefined; isKnown: boolean } {
  const from = onServer ?? revisions.findLast(({ tool }) => tool === 'upload' || tool === 'server')?.number;
  const same = revisions.findLast((each) => each.hash === hash && each.number >= (from ?? 0));
  return { number: same?.number ?? from, isKnown: same !== undefined };
}

export function prepareOutside(
  history: SetupHistory,
  workspace: Workspace,
  newest: Loaded,
  outside: OutsideFile,
): Prepared {
  const { tool, name, bytes, setup, isOnServer } = outside;
  const index = history.index();
  const { number = newest.number, isKnown = false } = index ? ancestorOf(index, shortHash(bytes)) : {};
  const base = number === newest.number ? newest : history.load(number, index);
  const { file, ...proposal } = proposeOutside(workspace, setup, { ...outside, base });
  const { moved } = newest;
  const asItCame = { ...file, bytes, tool, name, moved, isOnServer };
  const isMerged = proposal.setup !== setup;
  // A revision's own file brings nothing new, unless it is meant to replace the later ones.
  if (isKnown && (isMerged || base === newest)) {
    const review = {
      ...proposal.review,
      changes: [],
      counts: { added: 0, changed: 0, removed: 0, unchanged: newest.identities.length },
    };
    const { setup: same, identities } = newest;
    return {
      proposal: { ...proposal, setup: same, identities, review },
      bytes: newest.bytes,
      additions: [],
      marks: isOnServer ? { onServer: number } : {},
    };
  }
  if (!isMerged) return { proposal, bytes, additions: [asItCame] };
  const merged = { setup: proposal.setup, identities: proposal.identities, bytes: encodeVerified(proposal.setup) };
  const carried = merged.bytes.equals(bytes) ? [] : [{ ...merged, tool: 'carry' as const, name, moved }];
  return { proposal, bytes: merged.bytes, additions: [asItCame, ...carried] };
}

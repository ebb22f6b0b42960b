// A file that was made elsewhere: an upload, or the server's own setup.
import { joined, type Message } from '../../common/messages';
import { excerpt, someOf } from '../../common/wording';
import { changeLine } from '../../setup/change-line';
import { diffSets } from '../../setup/diff';
import { newSetFile, type Entry, type SetFile } from '../../setup/tree';
import { maskMapping, readMapping } from '../../setup/views/mappings';
import type { Side } from '../change-sides';
import { checkMappings } from '../check';
import { identityOf } from '../identity';
import { changeTitle } from '../review-text';
import { describeChange, diffRules, sideOf } from './diff';
import type { Conflict, Workspace } from './flows-status';
import { identify } from './identify';
import { merge, type Clash } from './merge';
import { creatorFor, proposeVersion, type Proposal } from './proposals';
import type { Choice, Version } from './revision';
import { HISTORY_TEXTS } from './texts';

export interface OutsideOptions {
  /** The revision that the file stems from, as far as is known. */
  base: Version;
  /** Keep the changes since `base` that the file lacks. */
  carryOver: boolean;
  choices: ReadonlyMap<string, Choice>;
}

/** An entry outside the mappings, with any secret masked. */
function entrySide(caption: string, entry: Entry): Side {
  const input = joined(diffSets(newSetFile([]), newSetFile([entry])).map(changeLine));
  return { caption, input, inputDiffers: true, outputs: [] };
}

function conflictOf({ identity, path, mine, theirs }: Clash, { catalog, nameOf }: Workspace): Conflict {
  if (path) {
    const caption = excerpt(identity, 400);
    return {
      identity,
      caption,
      mine: mine && entrySide(caption, mine),
      theirs: theirs && entrySide(caption, theirs),
      nodes: [],
    };
  }
  const [ours, other] = [mine, theirs].map((rule) =>
    rule?.type === 'folder' ? readMapping(rule, catalog) : undefined,
  );
  return {
    identity,
    caption: [ours ?? other ?? []].flat().map(maskMapping)[0]?.caption ?? '',
    mine: ours && sideOf(ours, other, catalog, nameOf),
    theirs: other && sideOf(other, ours, catalog, nameOf),
    nodes: [],
  };
}

/** Each side may be right by itself, as when one renames a recorder and the other adds a mapping for it. */
export function errorsOfMerge({ catalog, line }: Workspace, file: Version, merged: Version): Message[] {
  const errorsIn = ({ setup }: Version): ReturnType<typeof checkMappings> =>
    checkMappings(setup.root, catalog).filter(({ level }) => level === 'error');
  const known = new Set([file, line.newest].flatMap(errorsIn).map(({ message }) => identityOf(message)));
  return errorsIn(merged).flatMap(({ ids, message }) =>
    known.has(identityOf(message)) ? [] : HISTORY_TEXTS.carriedError({ ids: someOf(ids) }).and(message),
  );
}

/** `file` is the file as it came. */
export function proposeOutside(
  workspace: Workspace,
  setup: SetFile,
  { base, carryOver, choices }: OutsideOptions,
): Proposal & { file: Version } {
  const { line, catalog } = workspace;
  const { newest } = line;
  const file = identify(setup, [base, newest], newest.known, creatorFor(line));
  const merged = merge(base, file, newest, (identity) => choices.get(identity));
  const lacking = [
    ...diffRules(base, newest).flatMap((change) =>
      merged.lacking.mappings.has(change.identity) ? changeTitle(describeChange(change, catalog)) : [],
    ),
    ...merged.lacking.paths.map((path) => HISTORY_TEXTS.entry({ path: excerpt(path, 400) })),
  ];
  const carries = carryOver && lacking.length > 0;
  const common = file.identities.filter((identity) => newest.known.has(identity)).length;
  const warnings = [
    ...setup.warnings,
    ...(common < base.identities.length / 2 ? [HISTORY_TEXTS.littleInCommon()] : []),
    ...(carries ? errorsOfMerge(workspace, file, merged) : []),
  ];
  const conflicts = (carries ? merged.clashes : []).map((clash) => ({
    ...conflictOf(clash, workspace),
    choice: choices.get(clash.identity),
  }));
  return { ...proposeVersion(workspace, carries ? merged : file, warnings), file, lacking, conflicts };
}

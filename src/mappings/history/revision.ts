import { shortHash } from '../../common/hash';
import { putChild, withNumbered } from '../../setup/order';
import { contentKey, folder, folderNamed, type Folder, type SetFile } from '../../setup/tree';
import { MAPPINGS_FOLDER, ruleFolders } from '../../setup/views/mappings';

export const TOOLS = [
  'upload',
  'server',
  'export',
  'sheet',
  'clone',
  'retarget',
  'move',
  'restore',
  'write',
  'carry',
] as const;
/** What made a revision: `server` is the server's own setup, `write` a config write, and `carry` changes carried over. */
export type Tool = (typeof TOOLS)[number];

/** A mapping that was edited on both sides keeps the version being brought in (`mine`) or the newest revision's. */
export type Choice = 'mine' | 'theirs';

const MOST_TOMBSTONES = 20_000;

/** A setup, with the identity of each of its mappings in the order of the file. */
export interface Version {
  setup: SetFile;
  identities: string[];
}

/** A mapping that has left the file for Node-RED. */
export interface Moved {
  identity: string;
  revision: number;
  rule: Folder;
}

export interface Revision extends Version {
  number: number;
  time: number;
  /**
   * Every identity so far, also of deleted mappings. `firstKey` is how flows without identities know it, and `since`
   * the revision in which it last came into the file.
   */
  known: Map<string, { firstKey: string; since: number }>;
  moved: Moved[];
}

/** A history, as far as flows are compared with it. */
export interface Line {
  id: string;
  /** The id of its server node. */
  server: string;
  newest: Revision;
  /** False for a revision that a restored backup has lost, even if its number has been used again. */
  hasSeen(number: number, time: number): boolean;
  /** What the server holds. Nothing if no revision is marked, or that one cannot be read. */
  onServer(): Version | undefined;
  /** The id of the server node of another history. */
  serverOfLine(id: string): string | undefined;
}

/** An identity starts with its line, so a stamp says which history it belongs to. */
export const identityFor = (line: string, seed: string): string => `${line}.${shortHash(seed).slice(0, 12)}`;
export const lineOf = (identity: string | undefined): string | undefined => identity?.split('.')[0];

export const keyOfRule = (rule: Folder): string => shortHash(contentKey(rule));

export function rulesOf({ setup, identities }: Version): Map<string, Folder> {
  return new Map(ruleFolders(setup.root).map((rule, at) => [identities[at] ?? '', rule]));
}

/** The setup with the moved mappings after its own, since the catalog must know their names too. Not for writing. */
export function withMoved({ setup, moved }: Revision): SetFile {
  if (moved.length === 0) return setup;
  const holder = folderNamed(setup.root, MAPPINGS_FOLDER) ?? folder(MAPPINGS_FOLDER);
  const rules = [...ruleFolders(setup.root), ...moved.map(({ rule }) => rule)];
  return { ...setup, root: putChild(setup.root, withNumbered(holder, rules)) };
}

/** Of `moved`, those that are back in the file are dropped. */
export function nextRevision(previous: Revision | undefined, version: Version, moved: Moved[], time: number): Revision {
  const number = (previous?.number ?? 0) + 1;
  const [before, rules] = [new Set(previous?.identities), rulesOf(version)];
  const known = new Map(previous?.known);
  for (const [identity, rule] of rules)
    if (!before.has(identity))
      known.set(identity, { firstKey: known.get(identity)?.firstKey ?? keyOfRule(rule), since: number });
  const stillMoved = new Map(moved.flatMap((each) => (rules.has(each.identity) ? [] : [[each.identity, each]])));
  const tombstones = [...known.keys()].filter((identity) => !rules.has(identity) && !stillMoved.has(identity));
  for (const identity of tombstones.slice(0, -MOST_TOMBSTONES)) known.delete(identity);
  return { setup: version.setup, identities: version.identities, number, time, known, moved: [...stillMoved.values()] };
}

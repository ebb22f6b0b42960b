// The routes of a setup's history: POST gevi/history/NAME. The body is a line of JSON and then the file, if there is one.
// Each request names its GeViSoft's node as `server`, deployed or not, and brings a `draft` of one that has changed.
// The browser gets each answer `Worded`.
import type { Message } from '../../src/common/messages';
import type { FlowPatch } from '../../src/mappings/flows/flow-patch';
import type { Conflict, FlowsStatus } from '../../src/mappings/history/flows-status';
import type { Choice, Tool } from '../../src/mappings/history/revision';
import type { MappingChange, Review } from '../../src/mappings/review';
import type { SheetFormat } from '../../src/mappings/sheet/text-guard';
import type { MappingRoutes, MappingsView } from './mapping-types';

export interface RevisionView {
  number: number;
  /** In ms since 1970. */
  time: number;
  user?: string;
  tool: Tool;
  /** The file's name. */
  name: string;
  /** The revision that a restore brought back. */
  restored?: number;
  /** `other` counts the changed entries outside the mappings. */
  counts: Record<MappingChange['kind'] | 'other', number>;
  /** The first few changes. `compare` has them all. */
  summary: Message[];
}

export interface HistoryState {
  /** Newest first. Empty until a setup is chosen. */
  revisions: RevisionView[];
  /** The revision that is marked as on the server. What `compare` finds from it to the newest is still to be imported. */
  onServer: number | null;
  /** The server's own setup has changed, and waits for the user, who previews `{ tool: 'server' }`. */
  serverHasChanged: boolean;
  /** While there are no revisions: the histories of server nodes that are not deployed, which `adopt` takes over. */
  orphans: { server: string; name: string; revisions: number; time: number }[];
  warnings: Message[];
}

interface HistoryView extends Omit<MappingsView, 'mappings' | 'flows'> {
  revision: number;
  name: string;
  /** The action-in node of a mapping has `mapping.identity`, or only `mapping.key` until it joins the history. */
  mappings: (MappingsView['mappings'][number] & { identity: string })[];
  /** Those that were moved to Node-RED. */
  moved: { identity: string; caption: string; revision: number }[];
}

interface Difference {
  counts: Review['counts'];
  changes: MappingChange[];
  /** The entries outside the mappings that differ. */
  entries: Message[];
}

export type { Conflict as ConflictView };

/** By identity. */
export type Choices = Record<string, Choice>;

/**
 * `upload` and `sheet` bring their file in the body. `carryOver` keeps what the file lacks. `isOnServer` marks the
 * file as it came; it is true by default for the first upload, and always for `server`.
 */
export type Change =
  | { tool: 'upload'; name: string; carryOver?: boolean; choices?: Choices; isOnServer?: boolean }
  | { tool: 'server'; carryOver?: boolean; choices?: Choices }
  | { tool: 'export'; flows: object[]; tabs: string[]; asImport?: boolean; choices?: Choices }
  | { tool: 'sheet'; prune: boolean }
  /** A clone or retarget. Its numbers are those of `revision`; if that is not the newest, it fails with STALE_REVISION. */
  | { tool: 'edit'; edit: object; revision: number }
  | { tool: 'move'; identities: string[]; flows: object[] }
  | { tool: 'restore'; revision: number };

export interface Preview {
  /** The newest revision, or 0. A commit names this and `hash`. */
  basedOn: number;
  hash: string;
  /** From the newest revision to the result. */
  review: Review;
  entries: Message[];
  /** A commit is refused while one has no choice. */
  conflicts: Conflict[];
  /** Of a file from outside: the changes that are not on the server yet, and that it lacks. */
  lacking: Message[];
  /** Of a move: what to do next, in order. */
  steps: Message[];
  /** What the user must not overlook, such as a rule that would run nowhere. */
  cautions: Message[];
  /** The export would go through with `asImport`. */
  needsAsImport: boolean;
  /** The result is the newest revision. A commit then adds none, but still gives its patch and its mark. */
  isUnchanged: boolean;
}

export interface Committed {
  state: HistoryState;
  /** The revision that holds the result. */
  revision: number;
  /** Of an export or a move; otherwise empty. */
  patch: FlowPatch;
}

interface HistoryImport {
  /** Adds the mappings that the flows lack. Those that they have stay in place, and are brought up to date. */
  patch: FlowPatch;
  /** The action-in nodes of those that were there. */
  present: string[];
  /** A line for each rule that the patch would leave running nowhere. */
  stops: Message[];
  warnings: Message[];
  /** The most bytes that this Node-RED takes in a deploy. */
  deployLimit: number;
}

/** Without `revision`, the newest. */
interface At {
  revision?: number;
}

/** In base64. */
interface Download {
  name: string;
  file: string;
}

export interface HistoryRoutes {
  /** Cheap enough to poll. */
  state: [request: object, answer: HistoryState];
  view: [request: At, answer: HistoryView];
  compare: [request: { from: number; to: number }, answer: Difference];
  download: [request: At, answer: Download];
  mark: [request: { revision: number }, answer: HistoryState];
  adopt: [request: { from: string }, answer: HistoryState];
  /** Deletes the history, even a damaged one. */
  forget: [request: object, answer: HistoryState];
  preview: [request: { change: Change }, answer: Preview];
  /** Fails with STALE_REVISION if the result is no longer the one that was previewed. */
  commit: [request: { change: Change; basedOn: number; hash: string }, answer: Committed];
  import: [request: { identities: string[]; run: boolean; flows: object[] }, answer: HistoryImport];
  flows: [request: { flows: object[]; choices?: Choices }, answer: FlowsStatus];
  'to-sheet': [request: At & { format: SheetFormat }, answer: Download];
  /** With `flows`, the newest revision's moved mappings are listed as they are drawn now. */
  report: [request: At & { language?: string; flows?: object[] }, answer: Download];
  'name-codes': MappingRoutes['name-codes'];
  'check-code': MappingRoutes['check-code'];
}

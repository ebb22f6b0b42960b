// How flows stand to the newest revision, and what brings them up to it.
import type { Catalog } from '../../actions/catalog';
import { GeviError } from '../../common/errors';
import type { Message, Phrase } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { describe } from '../../common/wording';

import { readMapping, type Mapping } from '../../setup/views/mappings';
import type { Side } from '../change-sides';
import type { NameOf } from '../describe';
import { drawMapping } from '../flows/drawing';
import type { Export } from '../flows/export';
import { emptyPatch, type FlowPatch } from '../flows/flow-patch';
import { exportToLine } from '../flows/from-flows';
import { missingIn, returnedIn } from '../flows/missing';
import { movedCaptionOf, movedListenersOf, movedMappingsOf } from '../flows/moved';
import type { Pair } from '../flows/pairing';
import { captionsAt, placesIn, runningIn, type Running } from '../flows/places';
import { provenanceSchema } from '../flows/provenance';
import { restamp, type Target } from '../flows/restamp';
import type { ServerOptions } from '../flows/server-nodes';
import type { Note } from '../plan';
import { captionOfRule, sideOf } from './diff';
import { rulesOf, type Choice, type Line } from './revision';
import { stoppedBy } from './stopped';
import { HISTORY_TEXTS } from './texts';

/** A mapping that has changed on both sides. A side that is absent has deleted it. */
export interface Conflict {
  identity: string;
  caption: string;
  mine?: Side;
  theirs?: Side;
  nodes: string[];
  /** What the request chose. */
  choice?: Choice;
}

export interface FlowsStatus {
  /** A line for each mapping that the newest revision has otherwise than the flows know it. */
  behind: Message[];
  /** A line for each edit that is not exported. */
  unexported: Message[];
  conflicts: Conflict[];
  /** The captions of the rules that both the server and the nodes run, and of those that neither does. */
  twice: string[];
  nowhere: string[];
  /** The moved mappings that only the flows know of, such as the command's, with their action-in nodes. */
  moved: { node: string; caption: string }[];
  /** A line for each imported node that was switched from this server or to it. */
  switched: Message[];
  /** A line for each rule that `patch` would leave running nowhere. */
  stops: Message[];
  /** Brings the flows up to date, keeping their layout and edits. A conflict without a choice stays as it is. */
  patch: FlowPatch;
  /** Only stamps, for drawings that equal the newest revision. It can be applied without asking. */
  quiet: FlowPatch;
}

/** What every tool works with. */
export interface Workspace {
  line: Line;
  /** The file's name. */
  file: string;
  catalog: Catalog;
  nameOf?: NameOf;
  /** The server nodes for mappings that are drawn into these flows. */
  serversIn(flows: unknown): ServerOptions;
}

const captionOf = ({ candidate, stored }: Pair): string => candidate?.drawing.caption ?? captionOfRule(stored?.rule);
const nodesOf = ({ listener, deletion }: Pair): string[] => [listener?.id ?? deletion?.tab.id ?? []].flat();

export function conflictsOf(run: Export, nameOf: NameOf | undefined): Conflict[] {
  return run.pairs.flatMap((pair) => {
    const { identity, standing, candidate, stored } = pair;
    if (standing !== 'both') return [];
    const mine: Mapping | undefined = candidate && run.twins.resultOf(candidate, stored);
    return {
      identity,
      caption: captionOf(pair),
      mine: mine && sideOf(mine, stored?.mapping, run.base.catalog, nameOf),
      theirs: stored && sideOf(stored.mapping, mine, run.base.catalog, nameOf),
      nodes: nodesOf(pair),
      choice: run.history?.choices.get(identity),
    };
  });
}

export function behindIn(run: Export, line: Line): Note[] {
  const rules = rulesOf(line.newest);
  const moved = new Map(line.newest.moved.map(({ identity, rule }) => [identity, rule]));
  const named = (identity: string): { caption: Phrase } => ({
    caption: describe(captionOfRule(rules.get(identity) ?? moved.get(identity))),
  });
  const ofMoved = (identity: string, params: { caption: Phrase }): Message => {
    const [rule, { servers, catalog }] = [moved.get(identity), run.base];
    const obstacle = rule && drawMapping(readMapping(rule, catalog), servers, catalog).input.disabled;
    return obstacle ? HISTORY_TEXTS.behindUnusable(params).and(obstacle) : HISTORY_TEXTS.behindMoved(params);
  };
  return [
    ...run.pairs.flatMap((pair) => {
      const { standing, stored, identity } = pair;
      const ofTheirs = stored ? HISTORY_TEXTS.behindChanged : HISTORY_TEXTS.behindRemoved;
      if (standing !== 'theirs' && !(standing === 'moved' && moved.has(identity))) return [];
      const params = { caption: describe(captionOf(pair)) };
      return { text: standing === 'theirs' ? ofTheirs(params) : ofMoved(identity, params), nodes: nodesOf(pair) };
    }),
    ...[...missingIn(run, line)].map((identity) => ({
      text: moved.has(identity) ? ofMoved(identity, named(identity)) : HISTORY_TEXTS.behindAdded(named(identity)),
      nodes: [],
    })),
    ...returnedIn(run, line).map(({ listener, origin }) => ({
      text: HISTORY_TEXTS.behindReturned(named(origin.identity ?? '')),
      nodes: [listener.id],
    })),
  ];
}

function movedOnlyIn(run: Export, { newest }: Line): FlowsStatus['moved'] {
  const listed = new Set([...newest.identities, ...newest.moved.map(({ identity }) => identity)]);
  const paired = new Map(run.pairs.map(({ listener, identity }) => [listener, identity]));
  return movedListenersOf(run).flatMap((node) => {
    const identity = paired.get(node) ?? provenanceSchema.safeParse(node.mapping).data?.identity ?? '';
    const caption = maskWithin(movedCaptionOf(run, node));
    return listed.has(identity) ? [] : { node: node.id, caption };
  });
}

const targetOf = ({ base }: Export, { line, file }: Workspace): Target => ({
  base,
  identities: line.newest.identities,
  line,
  file,
});

export function flowsStatus(workspace: Workspace, flows: unknown, choices: ReadonlyMap<string, Choice>): FlowsStatus {
  const { line, catalog, nameOf } = workspace;
  const run = exportToLine(flows, { line, choices }, catalog);
  const { steps, problems, isRefused } = run.plan;
  const stepped = new Set(steps.map(({ identity }) => identity));
  const edits = run.pairs.flatMap((pair) => {
    const text = pair.deletion ? HISTORY_TEXTS.deleted : pair.stored ? HISTORY_TEXTS.edited : HISTORY_TEXTS.drawn;
    return stepped.has(pair.identity) ? text({ caption: describe(captionOf(pair)) }) : [];
  });
  const unexported = [...edits, ...problems.map(({ text }) => text)];
  const places = placesIn(run);
  const facts = {
    unexported,
    twice: captionsAt(places, 'twice'),
    // Refused flows are not read, so it is unknown what they send.
    nowhere: isRefused ? [] : captionsAt(places, 'nowhere'),
    moved: movedOnlyIn(run, line),
    switched: run.switched.map(({ text }) => text),
  };
  if (isRefused) return { ...facts, behind: [], conflicts: [], stops: [], patch: emptyPatch(), quiet: emptyPatch() };
  const target = targetOf(run, workspace);
  const [behind, conflicts] = [behindIn(run, line).map(({ text }) => text), conflictsOf(run, nameOf)];
  const isBehind = behind.length + conflicts.length > 0;
  const patch = isBehind ? restamp(run, target, workspace.serversIn(flows)).patch : emptyPatch();
  return {
    ...{ ...facts, behind, conflicts, patch },
    stops: isBehind ? stoppedBy(run, line, () => patch, places) : [],
    quiet: run.pairs.some(({ standing }) => standing === 'equal') ? restamp(run, target).patch : emptyPatch(),
  };
}

/** `moved` are as the flows run them now, and as they left the file where the flows have yet to get them. */
export function reportedIn({ line, catalog }: Workspace, flows: unknown): { moved: Mapping[]; running?: Running } {
  const run = exportToLine(flows, { line, choices: new Map() }, catalog);
  const missing = missingIn(run, line);
  const awaited = line.newest.moved.filter(({ identity }) => missing.has(identity));
  return {
    moved: [...movedMappingsOf(run), ...awaited.map(({ rule }) => readMapping(rule, catalog))],
    running: line.onServer() && runningIn(run),
  };
}

/** For an import or a move, which must know what the flows hold. */
export function readFlows({ line, catalog }: Workspace, flows: unknown): Export {
  const run = exportToLine(flows, { line, choices: new Map() }, catalog);
  const refusal = run.plan.isRefused ? run.plan.problems.at(-1) : undefined;
  if (refusal) throw new GeviError('BAD_INPUT', refusal.text);
  return run;
}

export function checkIdentities({ newest }: Line, identities: readonly string[]): void {
  const present = new Set(newest.identities);
  if (!identities.every((identity) => present.has(identity)))
    throw new GeviError('STALE_REVISION', HISTORY_TEXTS.unknownIdentity());
}

/** Adds the mappings that the flows lack. Those that they have stay in place, and are brought up to date. */
export function importInto(
  workspace: Workspace,
  flows: unknown,
  identities: readonly string[],
  sends: boolean,
): { patch: FlowPatch; present: string[]; stops: Message[]; warnings: Message[] } {
  checkIdentities(workspace.line, identities);
  const run = readFlows(workspace, flows);
  const imported = { identities: new Set(identities), run: sends };
  const { patch, warnings } = restamp(run, targetOf(run, workspace), { ...workspace.serversIn(flows), imported });
  const present = run.pairs.flatMap(({ identity, listener }) => (imported.identities.has(identity) && listener) || []);
  const switched = new Set(patch.set.flatMap(({ id, values }) => (values.mirror === !sends ? id : [])));
  const count = present.filter((node) =>
    run.graph.walkFrom(node).reached.some((each) => switched.has(each.node.id)),
  ).length;
  const mode = count > 0 ? [(sends ? HISTORY_TEXTS.nowSends : HISTORY_TEXTS.nowMirrors)({ count })] : [];
  const behind = behindIn(run, workspace.line).map(({ text }) => text);
  const stops = stoppedBy(run, workspace.line, () => patch);
  return { patch, present: present.map(({ id }) => id), stops, warnings: [...mode, ...behind, ...warnings] };
}

// What each tool would make of the newest revision.
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';

import { BaseMappings } from '../base-mappings';
import { EXPORT_TEXTS } from '../flows/export-texts';
import type { Export } from '../flows/export';
import type { FlowPatch } from '../flows/flow-patch';
import { exportToLine, type ExportOptions } from '../flows/from-flows';
import { inventorySteps, moveSteps, planMove } from '../flows/moved';
import { restamp } from '../flows/restamp';
import type { Plan } from '../plan';
import { reviewPlan, type Review, type Reviewed } from '../review';
import { captionOfRule, countsOf, describeChange, diffRules } from './diff';
import { doubling } from './doubled';
import { behindIn, checkIdentities, conflictsOf, readFlows, type Conflict, type Workspace } from './flows-status';
import {
  identityFor,
  nextRevision,
  rulesOf,
  type Choice,
  type Line,
  type Moved,
  type Revision,
  type Version,
} from './revision';
import { stoppedBy } from './stopped';
import { HISTORY_TEXTS } from './texts';

export interface Proposal extends Version {
  review: Review;
  moved: Moved[];
  conflicts?: Conflict[];
  lacking?: Message[];
  advice?: Message[];
  /** What the user must not overlook. */
  cautions?: Message[];
  needsAsImport?: boolean;
  /** For the flows, once `line` ends in the result. */
  patchFor?(line: Line): FlowPatch;
}

/** Makes identities for the mappings that are new in the next revision. */
export const creatorFor =
  ({ id, newest }: Line) =>
  (seed: string): string =>
    identityFor(id, `${newest.number} ${newest.time} ${seed}`);

export function proposePlan({ line, catalog, nameOf }: Workspace, plan: Plan): Proposal & Reviewed {
  const { setup, identities, moved } = line.newest;
  const result = reviewPlan(setup, plan, catalog, nameOf, { identities, create: creatorFor(line) });
  return { ...result, moved, cautions: doubling(moved, result, catalog, line.newest) };
}

/** For a result that no plan has made. */
export function proposeVersion(
  { line: { newest }, catalog, nameOf }: Workspace,
  version: Version,
  warnings: Message[] = [],
): Proposal {
  const differences = diffRules(newest, version);
  const present = new Set(version.identities);
  const returning = newest.moved.filter(({ identity }) => present.has(identity));
  const notes = [
    ...warnings,
    ...returning.map(({ rule }) => HISTORY_TEXTS.runsTwice({ caption: describe(captionOfRule(rule)) })),
  ];
  const review = {
    counts: countsOf(differences, newest),
    changes: differences.map((difference) => describeChange(difference, catalog, nameOf)),
    problems: [],
    warnings: notes.map((text) => ({ text, nodes: [] })),
    isRefused: false,
  };
  const cautions = doubling(newest.moved, version, catalog, newest);
  return { setup: version.setup, identities: version.identities, review, moved: newest.moved, cautions };
}

export function proposeRestore(workspace: Workspace, revision: Revision): Proposal {
  const proposal = proposeVersion(workspace, revision);
  return { ...proposal, moved: [...revision.moved, ...proposal.moved] };
}

/** How the flows follow a proposal, and what stops running by that. */
function patchingOf(
  workspace: Workspace,
  flows: unknown,
  run: Export,
  proposal: Proposal,
  exported: Set<string>,
): Required<Pick<Proposal, 'patchFor' | 'cautions'>> {
  const patchFor = (line: Line): FlowPatch => {
    const { setup, identities } = line.newest;
    const base = new BaseMappings(setup.root, workspace.catalog);
    return restamp(run, { base, identities, line, exported, file: workspace.file }, workspace.serversIn(flows)).patch;
  };
  const { line } = workspace;
  const next = { ...line, newest: nextRevision(line.newest, proposal, proposal.moved, 0), hasSeen: () => true };
  const switched = run.switched.map(({ text }) => text).filter((text) => text.is(EXPORT_TEXTS.switchedHere));
  const stops = run.plan.isRefused ? [] : stoppedBy(run, next, patchFor);
  return { patchFor, cautions: [...(proposal.cautions ?? []), ...switched, ...stops] };
}

export function proposeExport(
  workspace: Workspace,
  flows: unknown,
  options: ExportOptions,
  choices: ReadonlyMap<string, Choice>,
): Proposal {
  const { line, catalog, nameOf } = workspace;
  const run = exportToLine(flows, { line, choices }, catalog, options);
  const { plan, pairs, imports } = run;
  if (imports.length + pairs.length === 0 && !options.tabs?.length) plan.refuse(EXPORT_TEXTS.nothingImported());
  if (!plan.isRefused)
    for (const { text, nodes } of behindIn(run, line)) plan.warn(text.and(HISTORY_TEXTS.newestStays()), nodes);
  const proposal = proposePlan(workspace, plan);
  const exported = new Set(proposal.steps.flatMap(({ identity }) => identity ?? []));
  return {
    ...proposal,
    conflicts: plan.isRefused ? [] : conflictsOf(run, nameOf),
    needsAsImport: plan.needsAsImport,
    ...patchingOf(workspace, flows, run, proposal, exported),
  };
}

export function proposeMove(workspace: Workspace, flows: unknown, identities: readonly string[]): Proposal {
  const { line } = workspace;
  const { newest } = line;
  checkIdentities(line, identities);
  const [run, chosen] = [readFlows(workspace, flows), new Set(identities)];
  const plan = planMove(
    run.base,
    run.base.all.filter((_, at) => chosen.has(newest.identities[at] ?? '')),
    run,
  );
  for (const { text, nodes } of behindIn(run, line)) plan.warn(text.and(HISTORY_TEXTS.newestStays()), nodes);
  const proposal = proposePlan(workspace, plan);
  const staying = new Set(proposal.identities);
  const moved = [...rulesOf(newest)].flatMap(([identity, rule]) =>
    staying.has(identity) ? [] : { identity, rule, revision: newest.number + 1 },
  );
  const result = { ...proposal, moved: [...newest.moved, ...moved] };
  const { patchFor, cautions } = patchingOf(workspace, flows, run, result, new Set());
  return {
    ...result,
    patchFor,
    advice: [...inventorySteps(run, moved, workspace.catalog), ...moveSteps(), HISTORY_TEXTS.moveStepMark()],
    cautions: [HISTORY_TEXTS.moveGap(), ...doubling(moved, proposal, workspace.catalog), ...cautions],
  };
}

import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import { someOf } from '../../common/wording';
import type { Folder } from '../../setup/tree';
import { BaseMappings } from '../base-mappings';
import { Plan } from '../plan';
import { Candidates, type Candidate } from './candidates';
import { ExportScope, findTabs } from './export-scope';
import { ExportSteps } from './export-steps';
import { EXPORT_TEXTS } from './export-texts';
import { FlowGraph, type GraphNode } from './flow-graph';
import { findImports, importsOf, type Import } from './imports';
import { outputProvenanceSchema } from './provenance';
import { ServerAliases } from './server-aliases';
import { modeOfTab } from './tab-stamp';

export interface ExportOptions {
  /** Further tabs whose drawings count, by id or name. Without this, flows that hold no import count as a whole. */
  tabs?: readonly string[];
  /** Copied tabs whose original is not in the flows are the import itself, which has got new ids. */
  asImport?: boolean;
}

export class ExportPlan extends Plan {
  /** `asImport` would end the refusal. */
  needsAsImport = false;

  /** Choosing tabs would end the refusal. */
  get needsTabs(): boolean {
    return this.problems.some(
      ({ text }) => text.is(EXPORT_TEXTS.editedCopyOfTab) || text.is(EXPORT_TEXTS.nothingImported),
    );
  }
}

const idsOf = (nodes: readonly GraphNode[]): string[] => nodes.map(({ id }) => id);

/** One export of some imports, and of what is drawn beside them. */
export class Export {
  readonly plan = new ExportPlan();
  private readonly candidates: Candidates;
  private readonly scope: ExportScope;
  private readonly steps: ExportSteps;

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
    private readonly imports: readonly Import[],
    ticked: ReadonlySet<string>,
  ) {
    const { plan } = this;
    const keys = new Set(imports.flatMap((each) => [...each.keys]));
    const isLater = imports.some(({ revision }) => revision !== undefined && revision !== base.revision);
    this.candidates = new Candidates(graph, new ServerAliases(graph, base, plan), plan, base.catalog);
    this.scope = new ExportScope(graph, this.candidates, plan, ticked);
    this.steps = new ExportSteps(graph, base, plan, ({ key }) => isLater && !keys.has(key));
  }

  /** Whether the base shows that these flows have been exported into it. */
  get isAlreadyIn(): boolean {
    return this.steps.alreadyIn > 0;
  }

  run(asImport: boolean): ExportPlan {
    const { plan, scope, steps, candidates } = this;
    this.refuseRivals();
    if (!plan.isRefused) scope.add(this.imports);
    if (plan.isRefused) return plan;
    const { drawn, leftOut } = scope.others();
    const unmatched = this.updateImported();
    const additions = drawn.flatMap((listener) => {
      if (listener.mapping !== undefined || candidates.leadsToCommand(listener)) return candidates.take(listener) ?? [];
      plan.warn(EXPORT_TEXTS.noOutput({ node: this.graph.nameOf(listener) }), [listener.id]);
      return [];
    });
    this.removeDeleted();
    for (const candidate of unmatched) plan.attempt(() => steps.create(candidate, true), [candidate.listener.id]);
    for (const candidate of additions) plan.attempt(() => steps.create(candidate, false), [candidate.listener.id]);
    steps.finish();
    this.tellOf(leftOut.filter((listener) => candidates.leadsToCommand(listener)));
    if (!asImport) this.refuseDoubtfulTabs();
    return plan;
  }

  private refuseRivals(): void {
    const { imports, graph } = this;
    const [first] = imports;
    const owners = new Map<string, Import>();
    for (const second of imports) {
      const keys = [...second.keys];
      const rival = second.revision === first?.revision ? keys.map((key) => owners.get(key)).find(Boolean) : first;
      for (const key of keys) owners.set(key, second);
      if (!rival) continue;
      const fact = EXPORT_TEXTS.importedTwice({ first: rival.describe(graph), second: second.describe(graph) });
      this.plan.refuse(fact, idsOf([...rival.places, ...second.places]));
      return;
    }
  }

  /** Returns those that the base no longer has. Of equal mappings, the unedited ones choose first. */
  private updateImported(): Candidate[] {
    const standIns = [...this.scope.standIns].map(([listener, key]) => ({
      key,
      candidate: this.candidates.take(listener),
    }));
    standIns.sort((a, b) => Number(b.candidate?.isUnedited ?? true) - Number(a.candidate?.isUnedited ?? true));
    return standIns.flatMap(({ key, candidate }) => {
      const stored = this.base.claim(key);
      if (stored && candidate) this.plan.attempt(() => this.steps.update(candidate, stored), [candidate.listener.id]);
      return stored ? [] : (candidate ?? []);
    });
  }

  private removeDeleted(): void {
    const { graph, plan } = this;
    const remains = new Map<string, GraphNode>();
    for (const node of graph.ofType('gevi-action-out')) {
      if (this.candidates.isWired(node) || !this.scope.includes(node)) continue;
      const origin = outputProvenanceSchema.safeParse(node.mapping).data;
      if (origin?.node === node.id) remains.set(origin.key, node);
      plan.warn(EXPORT_TEXTS.noInput({ node: graph.nameOf(node) }), [node.id]);
    }
    for (const deletion of this.scope.deletions) {
      const output = remains.get(deletion.key);
      if (output) plan.complain(EXPORT_TEXTS.lostInput({ node: graph.nameOf(output) }), [output.id]);
      else this.steps.remove(deletion);
    }
  }

  private tellOf(leftOut: GraphNode[]): void {
    const byFlow = new Map<string, GraphNode[]>();
    for (const node of leftOut) getOrCreate(byFlow, node.z, () => []).push(node);
    for (const [id, nodes] of byFlow) {
      const flow = this.graph.get(id);
      const isOwnTab = flow?.type === 'tab' && modeOfTab(flow) === undefined;
      if (isOwnTab)
        this.plan.warn(EXPORT_TEXTS.tabNotChosen({ tab: this.graph.nameOf(flow), count: nodes.length }), idsOf(nodes));
    }
    for (const id of this.scope.tabs) {
      const tab = this.graph.get(id);
      if (tab?.disabled === true) this.plan.warn(EXPORT_TEXTS.disabledTab({ tab: this.graph.nameOf(tab) }), [id]);
    }
  }

  private refuseDoubtfulTabs(): void {
    const { graph, plan, scope } = this;
    const places = plan.steps.flatMap(({ edit, source }) => (edit.op === 'create-mapping' ? [] : source.nodes));
    const tabIds = new Set(places.map((id) => (scope.doubtfulTabs.has(id) ? id : (graph.get(id)?.z ?? ''))));
    for (const id of tabIds) {
      const tab = scope.doubtfulTabs.has(id) ? graph.get(id) : undefined;
      if (!tab) continue;
      plan.refuse(EXPORT_TEXTS.doubtfulTab({ tab: graph.nameAndIdOf(tab) }), [id]);
      plan.needsAsImport = true;
    }
  }
}

/** What makes a setup's mappings do what exported flows do. Mappings that the flows never held stay. */
export function planExport(flows: unknown, root: Folder, catalog: Catalog, options: ExportOptions = {}): ExportPlan {
  const graph = new FlowGraph(flows);
  const base = new BaseMappings(root, catalog);
  const imports = findImports(graph, base).filter(({ isPresent }) => isPresent);
  const own = importsOf(base, imports);
  const ticked = findTabs(graph, options.tabs ?? (imports.length === 0 ? idsOf(graph.ofType('tab')) : []));
  // An export that has changed every mapping leaves the import nothing in common with the file.
  const isOnTrial = own.length === 0 && imports.length > 0 && ticked.size === 0;
  const run = new Export(graph, base, isOnTrial ? imports : own, ticked);
  const plan = run.run(options.asImport ?? false);
  const strangers = imports.filter((each) => !own.includes(each));
  if (isOnTrial && (plan.isRefused || plan.steps.length > 0 || !run.isAlreadyIn)) {
    const refusal = new ExportPlan();
    const sharesSome = strangers.some(({ keys }) => [...keys].some((key) => base.find(key)));
    const text = sharesSome ? EXPORT_TEXTS.littleInCommon : EXPORT_TEXTS.nothingInCommon;
    refusal.refuse(
      text({ imports: someOf(strangers.map((each) => each.describe(graph))) }),
      strangers.flatMap(({ places }) => idsOf(places)),
    );
    return refusal;
  }
  for (const stranger of isOnTrial ? [] : strangers)
    plan.warn(EXPORT_TEXTS.ofOtherFile({ imported: stranger.describe(graph) }), idsOf(stranger.places));
  if (imports.length === 0 && ticked.size === 0 && options.tabs) plan.refuse(EXPORT_TEXTS.nothingImported());
  return plan;
}

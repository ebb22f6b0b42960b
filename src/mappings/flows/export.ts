import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { someOf } from '../../common/wording';
import type { BaseMappings, Stored } from '../base-mappings';
import { lineOf, type Choice, type Line } from '../history/revision';
import { Plan, type Note } from '../plan';
import { Candidates } from './candidates';
import { DrawingPatcher } from './drawing-patch';
import { ExportScope } from './export-scope';
import { ExportSteps } from './export-steps';
import { EXPORT_TEXTS } from './export-texts';
import type { FlowGraph, GraphNode } from './flow-graph';
import type { Import } from './imports';
import { claimantOf, otherGevisoftOf } from './ownership';
import { drawnIdentity, Pairing, type Pair } from './pairing';
import { outputProvenanceSchema, provenanceSchema } from './provenance';
import { ServerAliases } from './server-aliases';
import { modeOfTab } from './tab-stamp';
import { Twins } from './twins';

export interface History {
  line: Line;
  /** For the conflicts, by identity. */
  choices: ReadonlyMap<string, Choice>;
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

export const idsOf = (nodes: readonly GraphNode[]): string[] => nodes.map(({ id }) => id);

/** One export of some imports, and of what is drawn beside them. */
export class Export {
  readonly plan = new ExportPlan();
  readonly scope: ExportScope;
  /** The action-in nodes that are stamped as moved to Node-RED. */
  readonly movedNodes: GraphNode[];
  readonly candidates: Candidates;
  readonly twins: Twins;
  private readonly pairing: Pairing;
  private readonly steps: ExportSteps;
  /** Nodes without a stamp of their own that the history knows, with their identities. */
  private readonly exported = new Map<GraphNode, string>();
  private readonly keys: Set<string>;

  constructor(
    readonly graph: FlowGraph,
    readonly base: BaseMappings,
    readonly imports: readonly Import[],
    private readonly ticked: ReadonlySet<string>,
    /** `strangers` are the action-in nodes that were imported for other servers. */
    readonly history?: History & { strangers: ReadonlySet<GraphNode> },
  ) {
    const { plan } = this;
    const line = history?.line;
    const listeners = graph.ofType('gevi-action-in');
    this.movedNodes = listeners.filter(({ mapping }) => provenanceSchema.safeParse(mapping).data?.moved);
    const strangers = history?.strangers ?? new Set();
    for (const listener of listeners.filter((node) => !strangers.has(node))) {
      const identity = line && drawnIdentity(line.id, listener);
      if (identity !== undefined && line?.newest.known.has(identity)) this.exported.set(listener, identity);
    }
    this.keys = new Set(imports.flatMap((each) => [...each.keys]));
    const isLater = imports.some(({ revision }) => ![undefined, base.revision, base.legacyRevision].includes(revision));
    const isNewInBase = (stored: Stored): boolean => isLater && this.isUnlisted(stored);
    const patcher = new DrawingPatcher(graph, base);
    const twins = new Twins(graph, base, patcher, (identity) => this.pairing.find(identity), history !== undefined);
    this.twins = twins;
    this.candidates = new Candidates(graph, new ServerAliases(graph, base, plan), plan, base.catalog, (node) =>
      this.switchOf(node),
    );
    this.scope = new ExportScope(graph, this.candidates, plan, ticked, [
      ...this.movedNodes,
      ...this.exported.keys(),
      ...strangers,
    ]);
    this.pairing = new Pairing(graph, base, this.candidates, twins, line);
    this.steps = new ExportSteps({ graph, base, plan, patcher, twins, choices: history?.choices, isNewInBase });
  }

  get pairs(): readonly Pair[] {
    return this.pairing.pairs;
  }

  get tickedTabs(): string[] {
    return [...this.ticked];
  }

  /** The imported nodes that listen to another GeViSoft than their own, where either is this one. */
  get switched(): Note[] {
    const ours = this.pairs.flatMap(({ listener }) => {
      const text = listener && this.switchOf(listener);
      return text ? { text, nodes: [listener.id] } : [];
    });
    return [...ours, ...this.switchedHere()];
  }

  identityOf(stored: Stored): string {
    return this.pairing.identityOf(stored);
  }

  listensHere(listener: GraphNode): boolean {
    return this.switchOf(listener) === undefined;
  }

  isOfOtherServer({ mapping }: GraphNode): boolean {
    const id = lineOf(provenanceSchema.safeParse(mapping).data?.identity);
    return this.history !== undefined && claimantOf(this.graph, id, this.history.line) !== undefined;
  }

  /** What to say of one of our nodes, if it listens to another GeViSoft. */
  switchOf(listener: GraphNode): Message | undefined {
    const { graph, history } = this;
    const other = history && otherGevisoftOf(graph, listener, history.line);
    const fact = other && EXPORT_TEXTS.switchedAway({ node: graph.nameOf(listener), server: graph.nameOf(other) });
    return fact?.and(EXPORT_TEXTS.switchBack());
  }

  run(asImport: boolean): ExportPlan {
    const { plan, scope, pairing, candidates } = this;
    this.refuseRivals();
    if (!plan.isRefused) scope.add(this.imports);
    if (plan.isRefused) return plan;
    for (const listener of [...this.movedNodes, ...(this.history?.strangers ?? [])]) candidates.markWired(listener);
    for (const [listener, identity] of this.exported) pairing.addExported(listener, identity);
    pairing.addStandIns(scope.standIns);
    const { drawn, leftOut } = scope.others();
    const additions = drawn.filter((listener) => this.isAddition(listener));
    const remains = this.addDeletions();
    pairing.findLostTwins();
    for (const listener of additions) pairing.addDrawn(listener);
    const hints = new Map(scope.listings.flatMap(({ entries }) => entries.map(({ key, hints }) => [key, hints])));
    pairing.findSuccessors(
      (key) => hints.get(key) ?? [],
      (stored) => this.isUnlisted(stored),
    );
    this.steps.add(this.pairs);
    for (const node of remains) plan.complain(EXPORT_TEXTS.lostInput({ node: this.graph.nameOf(node) }), [node.id]);
    this.tellOf(leftOut.filter((listener) => this.listensHere(listener) && candidates.leadsToCommand(listener)));
    if (!this.history) this.tellOfUnknown();
    if (!asImport) this.refuseDoubtfulTabs();
    return plan;
  }

  private isUnlisted({ key, legacyKey }: Stored): boolean {
    return !this.keys.has(key) && !this.keys.has(legacyKey);
  }

  private switchedHere(): Note[] {
    const { graph, history } = this;
    return [...(history?.strangers ?? [])]
      .filter(({ server }) => server === history?.line.server)
      .map((node) => ({
        text: EXPORT_TEXTS.switchedHere({ node: graph.nameOf(node) }).and(EXPORT_TEXTS.switchBack()),
        nodes: [node.id],
      }));
  }

  private isAddition(listener: GraphNode): boolean {
    const { graph, plan, candidates } = this;
    candidates.markWired(listener);
    const origin = provenanceSchema.safeParse(listener.mapping).data;
    const node = graph.nameOf(listener);
    if (!this.listensHere(listener)) {
      const isOfOtherHistory = origin?.node === listener.id && lineOf(origin.identity) !== undefined;
      if (!isOfOtherHistory) plan.warn(EXPORT_TEXTS.otherServer({ node }), [listener.id]);
      return false;
    }
    if (listener.mapping !== undefined || candidates.leadsToCommand(listener)) return true;
    plan.warn(EXPORT_TEXTS.noOutput({ node }), [listener.id]);
    return false;
  }

  /** Two imports are rivals if they share a mapping, or may: one is of another version, which has changed since. */
  private refuseRivals(): void {
    const { graph, base } = this;
    const imports = this.imports.filter(({ id }) => id !== this.history?.line.id);
    const isOutdated = (each: Import): boolean => !each.isRunning && [...each.keys].some((key) => !base.find(key));
    const outdated = imports.filter(isOutdated);
    const joined = this.imports.find((each) => !imports.includes(each));
    const owners = new Map<string, Import | undefined>([...(joined?.keys ?? [])].map((key) => [key, joined]));
    for (const second of imports) {
      const keys = [...second.keys];
      const rival =
        keys.map((key) => owners.get(key)).find(Boolean) ??
        outdated.find(({ revision }) => revision !== second.revision);
      for (const key of keys) owners.set(key, second);
      if (!rival) continue;
      const fact = EXPORT_TEXTS.importedTwice({ first: rival.describe(graph), second: second.describe(graph) });
      this.plan.refuse(fact, idsOf([...rival.places, ...second.places]));
      return;
    }
  }

  /** Returns the outputs that are left of deleted action-ins. */
  private addDeletions(): GraphNode[] {
    const { graph, plan } = this;
    const remains = new Map<string, GraphNode>();
    const listing = new Set(this.scope.listings.map(({ node }) => node.id));
    for (const node of graph.ofType('gevi-action-out')) {
      if (this.candidates.isWired(node)) continue;
      const origin = outputProvenanceSchema.safeParse(node.mapping).data;
      const isIncluded = this.scope.includes(node);
      if (origin?.node === node.id && (isIncluded || listing.has(node.z))) remains.set(origin.key, node);
      if (isIncluded) plan.warn(EXPORT_TEXTS.noInput({ node: graph.nameOf(node) }), [node.id]);
    }
    const { deletions } = this.scope;
    for (const deletion of deletions) this.pairing.addDeletion(deletion, remains.has(deletion.key));
    return deletions.flatMap(({ key }) => remains.get(key) ?? []);
  }

  private tellOfUnknown(): void {
    const { base, imports } = this;
    const ids = base.all.flatMap((stored) => (base.isClaimed(stored) ? [] : stored.mapping.id));
    if (ids.length > 0 && imports.length > 0)
      this.plan.warn(EXPORT_TEXTS.unknownToFlows({ count: ids.length, ids: someOf(ids) }));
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

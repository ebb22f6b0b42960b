import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import { GeviError, within } from '../../common/errors';
import { isList, isRecord } from '../../common/records';
import { describe, plural } from '../../common/wording';
import { pairByKeys } from '../../setup/align';
import { MappingContext } from '../../setup/edits/mapping-context';
import { createRule, updateRule } from '../../setup/edits/mapping-writer';
import { writeOutput } from '../../setup/edits/output-writer';
import type { Edit, MappingPatch } from '../../setup/edits/schema';
import type { Folder } from '../../setup/tree';
import { readMapping, type Mapping } from '../../setup/views/mappings';
import { listServers, type RecorderServer } from '../../setup/views/servers';
import { inputKey, outputsKey } from '../identity';
import { BaseMappings, type Stored } from './base-mappings';
import { compileInput, compileOutput } from './compile-drawing';
import { drawingHash, drawMapping, drawnInputKey, drawnOutputKey } from './drawing';
import { FlowGraph, type GraphNode } from './flow-graph';
import { provenanceSchema, type Provenance } from './provenance';
import { inexpressible, sendsCommands, traceMapping, type Traced } from './read-drawing';
import { TAB_LIST } from './tab-list';

export interface ExportPlan {
  edits: Edit[];
  /** One line per edit, for people. */
  summary: string[];
  /** What cannot be exported. The mappings concerned have no edit. */
  problems: string[];
  warnings: string[];
}

interface Candidate extends Traced {
  origin: Provenance | undefined;
  isUnedited: boolean;
}

function listedOn(tab: GraphNode): string[] {
  const variable = isList(tab.env) ? tab.env.find((entry) => isRecord(entry) && entry.name === TAB_LIST) : undefined;
  return isRecord(variable) && typeof variable.value === 'string' ? variable.value.split(' ').filter(Boolean) : [];
}

class ExportPlanner {
  readonly plan: ExportPlan = { edits: [], summary: [], problems: [], warnings: [] };
  private readonly base: BaseMappings;
  private readonly listedKeys: Set<string>;
  private readonly servers: RecorderServer[];
  /** For trying each edit out, so that a failure can name its node. */
  private readonly trial: MappingContext;
  private readonly drawnKeys = new Set<string>();
  private readonly wired = new Set<GraphNode>();

  constructor(
    private readonly graph: FlowGraph,
    root: Folder,
    private readonly catalog: Catalog,
  ) {
    this.base = new BaseMappings(root, catalog);
    this.listedKeys = new Set(graph.nodes.filter(({ type }) => type === 'tab').flatMap(listedOn));
    this.servers = listServers(root);
    this.trial = new MappingContext(
      root,
      catalog,
      () => this.servers,
      () => undefined,
    );
  }

  run(): ExportPlan {
    const { nodes } = this.graph;
    const candidates = nodes
      .filter(({ type }) => type === 'gevi-action-in')
      .flatMap((listener) => this.attempt(() => this.trace(listener)) ?? []);
    // Of a mapping and its copies, the unedited one is the original.
    const originalsFirst = candidates.toSorted((a, b) => Number(b.isUnedited) - Number(a.isUnedited));
    const others = new Set(originalsFirst.filter((candidate) => !this.claim(candidate)));
    this.planDeletions();
    const present = this.keptByInput();
    for (const candidate of candidates)
      if (others.has(candidate)) this.attempt(() => this.planCreation(candidate, present));
    for (const node of nodes) {
      if (node.type === 'gevi-action-out' && !this.wired.has(node))
        this.warn(`${this.graph.nameOf(node)} has no action-in before it, so it is in no mapping.`);
    }
    return this.plan;
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      this.plan.problems.push(error.message);
      return undefined;
    }
  }

  private warn(warning: string): void {
    this.plan.warnings.push(warning);
  }

  private trace(listener: GraphNode): Candidate | undefined {
    const origin = provenanceSchema.safeParse(listener.mapping).data;
    if (origin) this.drawnKeys.add(origin.key);
    const { reached, looseEnds } = this.graph.walkFrom(listener);
    for (const { node } of reached) this.wired.add(node);
    if (!origin && looseEnds.length === 0 && !reached.some(({ node }) => sendsCommands(node))) {
      this.warn(`${this.graph.nameOf(listener)} leads to no action-out, so it is no mapping.`);
      return undefined;
    }
    const traced = traceMapping(this.graph, listener);
    traced.notes.forEach((note) => this.warn(note));
    return { ...traced, origin, isUnedited: drawingHash(traced.drawing) === origin?.drawn };
  }

  /** Whether the candidate stands for a mapping of the base, which it then updates. */
  private claim(candidate: Candidate): boolean {
    const { origin, listener } = candidate;
    // A copy on a tab of its own, exported without the original, must not take the original's place.
    const isStrayCopy = origin && origin.node !== listener.id && !this.listedKeys.has(origin.key);
    const stored = origin && !isStrayCopy ? this.base.claim(origin.key) : undefined;
    if (stored) this.attempt(() => this.planUpdate(candidate, stored));
    return stored !== undefined;
  }

  private planUpdate(candidate: Candidate, { rule, mapping }: Stored): void {
    const { drawing, listener, senders } = candidate;
    const before = drawMapping(mapping, this.servers, this.catalog);
    const partners = pairByKeys(before.outputs, drawing.outputs, [[drawnOutputKey, drawnOutputKey]]);
    const twins = drawing.outputs.map((_, index) => partners.get(index) ?? -1);
    const wasDisabled = [before.input, ...twins.map((twin) => before.outputs[twin])].map(
      (old) => old?.disabled !== undefined,
    );
    [listener, ...senders].forEach((node, index) => {
      if (this.graph.isDisabled(node) && !wasDisabled[index])
        this.warn(`${this.graph.nameOf(node)} is disabled, but a server cannot disable it. Delete it to remove it.`);
    });
    if (candidate.isUnedited) return;

    const patch: MappingPatch = { caption: drawing.caption };
    if (drawnInputKey(drawing.input) !== drawnInputKey(before.input)) patch.input = this.inputOf(candidate, rule);
    patch.outputs = twins.map((twin, index) => mapping.outputs[twin] ?? this.outputOf(candidate, index, mapping));
    if (within(this.graph.nameOf(listener), () => updateRule(this.trial, rule, patch)) === rule) return;
    const outputs =
      twins.length === mapping.outputs.length
        ? ''
        : `: ${plural(twins.length, 'output')} instead of ${mapping.outputs.length}`;
    this.add(
      { op: 'update-mapping', id: mapping.id, mapping: patch },
      `changed mapping ${mapping.id} ${describe(drawing.caption ?? mapping.caption)}${outputs}`,
    );
  }

  private inputOf({ drawing, listener }: Candidate, rule?: Folder): NonNullable<MappingPatch['input']> {
    return within(this.graph.nameOf(listener), () => {
      const input = compileInput(drawing.input, this.catalog);
      if (rule) updateRule(this.trial, rule, { input });
      else createRule(this.trial, { input });
      return input;
    });
  }

  private outputOf(
    { drawing, senders }: Candidate,
    index: number,
    old?: Mapping,
  ): NonNullable<MappingPatch['outputs']>[number] {
    const [output, sender] = [drawing.outputs[index], senders[index]];
    if (!output || !sender) return {};
    return within(this.graph.nameOf(sender), () => {
      const patch = compileOutput(output, drawing.input.action, this.catalog);
      // One that replaces the same action needs no code of its own, and may hold that one's masks.
      if (!old?.outputs.some(({ product, name }) => product === patch.product && name === patch.name))
        writeOutput(this.trial, patch, undefined);
      return patch;
    });
  }

  private planDeletions(): void {
    const deleted = [...this.listedKeys].filter((key) => !this.drawnKeys.has(key));
    const unknown = deleted.filter((key) => !this.base.has(key)).length;
    if (unknown > 0)
      this.warn(
        `The base no longer has ${plural(unknown, 'mapping')} that the flows deleted. If one was only changed there, it stays.`,
      );
    for (const key of deleted) {
      const mapping = this.base.has(key) ? this.base.claim(key)?.mapping : undefined;
      if (mapping)
        this.add(
          { op: 'delete-mapping', id: mapping.id },
          `removed mapping ${mapping.id} ${describe(mapping.caption)}`,
        );
    }
  }

  /** The base's mappings that no edit touches, by their input. */
  private keptByInput(): Map<string, Stored[]> {
    const touched = new Set(this.plan.edits.map((edit) => ('id' in edit ? edit.id : undefined)));
    const kept = new Map<string, Stored[]>();
    for (const stored of this.base.all)
      if (!touched.has(stored.mapping.id)) getOrCreate(kept, inputKey(stored.mapping), () => []).push(stored);
    return kept;
  }

  private planCreation(candidate: Candidate, present: Map<string, Stored[]>): void {
    const { drawing, listener, senders, origin, isUnedited } = candidate;
    const name = this.graph.nameOf(listener);
    const baseHasChanged = origin !== undefined && !this.base.has(origin.key);
    const disabled = [listener, ...senders].find((node) => this.graph.isDisabled(node));
    if (isUnedited) {
      this.warn(
        baseHasChanged
          ? `${name}: since the import, the base has changed or deleted this mapping. The base's version stays.`
          : `${name} is an unedited copy, and is left out.`,
      );
      return;
    }
    if (disabled && !baseHasChanged)
      throw inexpressible(
        `${this.graph.nameOf(disabled)} is disabled, which a new mapping cannot be. Enable or delete it.`,
      );
    const mapping = {
      caption: drawing.caption,
      input: this.inputOf(candidate),
      outputs: drawing.outputs.map((_, index) => this.outputOf(candidate, index)),
    };
    const created = readMapping(createRule(this.trial, mapping), this.catalog);
    const neighbours = present.get(inputKey(created)) ?? [];
    const twins = neighbours.filter((stored) => outputsKey(stored.mapping) === outputsKey(created));
    // An earlier export of the same flows has put it there.
    if (twins.some((stored) => stored.mapping.caption === created.caption)) return;
    const hasEarlierVersion = neighbours.some(
      (stored) => stored.mapping.caption === created.caption && !this.base.isClaimed(stored),
    );
    if (baseHasChanged || hasEarlierVersion) {
      throw new GeviError(
        'STALE_REVISION',
        `${name} was edited here, and the base has changed or deleted it since the import. Import again and repeat the edit.`,
      );
    }
    if (twins[0])
      this.warn(
        `${name} does the same as the mapping ${describe(twins[0].mapping.caption)}, so its outputs will be sent twice.`,
      );
    this.add({ op: 'create-mapping', mapping }, `added mapping ${describe(created.caption)}`);
  }

  private add(edit: Edit, line: string): void {
    this.plan.edits.push(edit);
    this.plan.summary.push(line);
  }
}

/** The edits that make a setup's mappings do what exported flows do. Mappings that the flows never held stay. */
export function planExport(flows: unknown, root: Folder, catalog: Catalog): ExportPlan {
  return new ExportPlanner(new FlowGraph(flows), root, catalog).run();
}

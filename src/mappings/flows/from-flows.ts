import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import { GeviError, within } from '../../common/errors';
import { isList, isRecord } from '../../common/records';
import { describe, plural } from '../../common/wording';
import { MappingContext } from '../../setup/edits/mapping-context';
import { createRule, updateRule } from '../../setup/edits/mapping-writer';
import { writeOutput } from '../../setup/edits/output-writer';
import type { Edit, MappingPatch } from '../../setup/edits/schema';
import type { Folder } from '../../setup/tree';
import { readMapping, ruleFolders, type Mapping } from '../../setup/views/mappings';
import { listServers, type RecorderServer } from '../../setup/views/servers';
import { behaviourKey } from '../identity';
import { compileInput, compileOutput } from './compile-drawing';
import { drawingHash, drawMapping, drawnInputKey, drawnOutputKey } from './drawing';
import { FlowGraph, type GraphNode } from './flow-graph';
import { mappingKeys, provenanceSchema, TAB_LIST, type Provenance } from './provenance';
import { inexpressible, sendsCommands, traceMapping, type Traced } from './read-drawing';

export interface ExportPlan {
  edits: Edit[];
  /** One line per edit, for people. */
  summary: string[];
  /** What cannot be exported. The mappings concerned have no edit. */
  problems: string[];
  warnings: string[];
}

interface Stored {
  rule: Folder;
  mapping: Mapping;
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
  private readonly stored = new Map<string, Stored>();
  private readonly servers: RecorderServer[];
  /** For trying each edit out, so that a failure can name its node. */
  private readonly trial: MappingContext;
  private readonly drawnKeys = new Set<string>();
  private readonly claimedKeys = new Set<string>();
  private readonly wired = new Set<GraphNode>();

  constructor(
    private readonly graph: FlowGraph,
    root: Folder,
    private readonly catalog: Catalog,
  ) {
    const keys = mappingKeys(root);
    ruleFolders(root).forEach((rule, index) =>
      this.stored.set(keys[index] ?? '', { rule, mapping: readMapping(rule, catalog) }),
    );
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
    this.planDeletions(nodes.filter(({ type }) => type === 'tab').flatMap(listedOn));
    const present = this.behavioursKept();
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
    const key = candidate.origin?.key ?? '';
    const stored = this.stored.get(key);
    if (!stored || this.claimedKeys.has(key)) return false;
    this.claimedKeys.add(key);
    this.attempt(() => this.planUpdate(candidate, stored));
    return true;
  }

  private planUpdate(candidate: Candidate, { rule, mapping }: Stored): void {
    const { drawing, listener, senders } = candidate;
    const before = drawMapping(mapping, this.servers, this.catalog);
    const twins = drawing.outputs.map((output) =>
      before.outputs.findIndex((old) => drawnOutputKey(old) === drawnOutputKey(output)),
    );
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
    this.add(
      { op: 'update-mapping', id: mapping.id, mapping: patch },
      `changed mapping ${mapping.id} ${describe(drawing.caption ?? mapping.caption)}`,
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

  private planDeletions(listedKeys: string[]): void {
    const deleted = [...new Set(listedKeys)].filter((key) => !this.drawnKeys.has(key));
    const unknown = deleted.filter((key) => !this.stored.has(key)).length;
    if (unknown > 0)
      this.warn(
        `${plural(unknown, 'mapping')} deleted in the flows had changed in the base, or gone from it, and was left alone.`,
      );
    for (const key of deleted) {
      const mapping = this.stored.get(key)?.mapping;
      if (mapping)
        this.add(
          { op: 'delete-mapping', id: mapping.id },
          `removed mapping ${mapping.id} ${describe(mapping.caption)}`,
        );
    }
  }

  /** The captions of the base's mappings that no edit touches, by what they do. */
  private behavioursKept(): Map<string, string[]> {
    const touched = new Set(this.plan.edits.map((edit) => ('id' in edit ? edit.id : undefined)));
    const kept = new Map<string, string[]>();
    for (const { mapping } of this.stored.values())
      if (!touched.has(mapping.id)) getOrCreate(kept, behaviourKey(mapping), () => []).push(mapping.caption);
    return kept;
  }

  private planCreation(candidate: Candidate, present: Map<string, string[]>): void {
    const { drawing, listener, senders, origin, isUnedited } = candidate;
    const name = this.graph.nameOf(listener);
    const baseHasChanged = origin !== undefined && !this.stored.has(origin.key);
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
    const captions = present.get(behaviourKey(created));
    // An earlier export of the same flows has put it there.
    if (captions?.includes(created.caption)) return;
    if (baseHasChanged)
      throw new GeviError(
        'STALE_REVISION',
        `${name} was edited here, and the base has changed or deleted it too. Import again and repeat the edit.`,
      );
    if (captions)
      this.warn(`${name} does the same as the mapping ${describe(captions[0])}, so its outputs will be sent twice.`);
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

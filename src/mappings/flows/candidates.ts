import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { NodeError, type Plan } from '../plan';
import { drawingHash } from './drawing';
import type { FlowGraph, GraphNode } from './flow-graph';
import { provenanceSchema, type Provenance } from './provenance';
import { sendsCommands, traceMapping, type Traced } from './read-drawing';
import type { ServerAliases } from './server-aliases';

/** A drawing that may be a mapping. */
export interface Candidate extends Traced {
  origin: Provenance | undefined;
  isUnedited: boolean;
}

/** Reads action-in nodes as mappings, each once. */
export class Candidates {
  private readonly traced = new Map<GraphNode, Candidate | Error>();
  private readonly wired = new Set<GraphNode>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly aliases: ServerAliases,
    private readonly plan: Plan,
    private readonly catalog: Catalog,
    /** Why a node stands for no mapping of this server, whatever it shows. */
    readonly objectionTo: (listener: GraphNode) => Message | undefined,
  ) {}

  /** Says nothing of what it finds, since the node may be none of the export's business. */
  isUnedited(listener: GraphNode): boolean {
    return this.peek(listener)?.isUnedited ?? false;
  }

  /** Says nothing of what it finds. */
  peek(listener: GraphNode): Candidate | undefined {
    const candidate = this.trace(listener);
    return candidate instanceof Error ? undefined : candidate;
  }

  /** What the node leads to is no stray output. */
  markWired(listener: GraphNode): void {
    for (const { node } of this.graph.walkFrom(listener).reached) this.wired.add(node);
  }

  leadsToCommand(listener: GraphNode): boolean {
    const { reached, looseEnds } = this.graph.walkFrom(listener);
    return looseEnds.length > 0 || reached.some(({ node }) => sendsCommands(node));
  }

  /** For a node that is exported. What keeps it from being a mapping becomes a problem. */
  take(listener: GraphNode): Candidate | undefined {
    this.markWired(listener);
    const read = (): Candidate => {
      const candidate = this.trace(listener);
      if (candidate instanceof Error) throw candidate;
      for (const { text, nodes } of candidate.notes) this.plan.warn(text, nodes);
      return candidate;
    };
    return this.plan.attempt(read, [listener.id]);
  }

  /** Whether an exported action-in leads to the node. */
  isWired(node: GraphNode): boolean {
    return this.wired.has(node);
  }

  private trace(listener: GraphNode): Candidate | Error {
    return getOrCreate(this.traced, listener, () => {
      const objection = this.objectionTo(listener);
      if (objection) return new NodeError(objection, [listener.id]);
      try {
        const origin = provenanceSchema.safeParse(listener.mapping).data;
        const traced = traceMapping(this.graph, this.aliases, listener, this.catalog);
        return { ...traced, origin, isUnedited: drawingHash(traced.drawing) === origin?.drawn };
      } catch (error) {
        return error as Error;
      }
    });
  }
}

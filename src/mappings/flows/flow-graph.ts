import { z } from 'zod';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { issue } from '../../common/issues';
import type { Message } from '../../common/messages';
import { isRecord } from '../../common/records';
import { validate } from '../../common/validation';
import { excerpt, quoted } from '../../common/wording';
import { NodeError } from '../plan';
import { DRAWING_TEXTS } from './drawing-texts';

const ids = z.array(z.string());
const nodeSchema = z.looseObject({
  id: z.string(),
  type: z.string(),
  name: z.string().catch(''),
  z: z.string().catch(''),
  g: z.string().catch(''),
  wires: z.array(ids).default([]),
  links: ids.catch([]),
});
const nodesSchema = z.array(nodeSchema, issue(DRAWING_TEXTS.expectedNodes()));
export type GraphNode = z.infer<typeof nodeSchema>;

/** Nodes that hand a msg on untouched. */
const CONDUITS = new Set(['junction', 'link in', 'link out']);

const SUBFLOW = 'subflow:';

/** A command node may change the payload, which does not matter to a node that reads none of it. */
function passesOn(node: GraphNode, target: GraphNode): boolean {
  return isCommandNode(node) && (isCommandNode(target) || target.ignorePayload === true);
}

export function isCommandNode({ type }: GraphNode): boolean {
  return type === 'gevi-crossswitch' || type === 'gevi-ptz';
}

export interface Reached {
  node: GraphNode;
  /** The first node on the way that may change or hold back the msg. */
  via: GraphNode | undefined;
}

/** Exported flows, with their wires, junctions and links made walkable. */
export class FlowGraph {
  readonly nodes: GraphNode[];
  private readonly byId = new Map<string, GraphNode>();
  private readonly byFlow = new Map<string, GraphNode[]>();
  private readonly listenersInGroup = new Map<string, GraphNode[]>();

  /** Takes a list of nodes, or `{ flows }` as Node-RED's admin API gives it. */
  constructor(json: unknown) {
    const list = isRecord(json) ? json.flows : json;
    this.nodes = validate(nodesSchema, list ?? null, 'BAD_FILE', DRAWING_TEXTS.theFlows());
    for (const node of this.nodes) {
      if (this.byId.has(node.id) && node.type !== 'gevi-server')
        throw new GeviError('BAD_FILE', DRAWING_TEXTS.repeatedId({ id: quoted(node.id) }));
      getOrCreate(this.byFlow, node.z, () => []).push(node);
      this.byId.set(node.id, node);
      if (node.type === 'gevi-action-in') getOrCreate(this.listenersInGroup, node.g, () => []).push(node);
    }
  }

  get(id: unknown): GraphNode | undefined {
    return typeof id === 'string' ? this.byId.get(id) : undefined;
  }

  /** The group around a listener, unless it holds others too. */
  ownGroupOf(listener: GraphNode): GraphNode | undefined {
    return this.listenersInGroup.get(listener.g)?.length === 1 ? this.get(listener.g) : undefined;
  }

  /** What is on a tab or in a subflow. */
  nodesOn(flowId: string): GraphNode[] {
    return this.byFlow.get(flowId) ?? [];
  }

  ofType(type: string): GraphNode[] {
    return this.nodes.filter((node) => node.type === type);
  }

  /** Runs `work`, and names the node in any failure. */
  blame<T>(node: GraphNode, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof NodeError || !(error instanceof GeviError)) throw error;
      throw new NodeError(error.problem.at(this.nameOf(node)), [node.id]);
    }
  }

  /** For messages. */
  nameOf(node: GraphNode): Message {
    const group = this.get(node.g)?.name;
    const subflow = node.type.startsWith(SUBFLOW) ? this.get(node.type.slice(SUBFLOW.length)) : undefined;
    const own =
      node.name ||
      subflow?.name ||
      (typeof node.label === 'string' && node.label) ||
      (typeof node.action === 'string' && node.action) ||
      node.id;
    const name = quoted(own);
    const ownText = subflow ? DRAWING_TEXTS.subflow : node.type === 'tab' ? DRAWING_TEXTS.tab : undefined;
    const named = ownText?.({ name }) ?? DRAWING_TEXTS.node({ type: excerpt(node.type.replace(/^gevi-/, '')), name });
    return group ? DRAWING_TEXTS.inGroup({ node: named, group: quoted(group) }) : named;
  }

  /** For a node whose copy may have the same name. */
  nameAndIdOf(node: GraphNode): Message {
    return DRAWING_TEXTS.withId({ node: this.nameOf(node), id: node.id });
  }

  /**
   * Everything downstream, depth first in the order of the wires, and the nodes that lead out of these flows.
   * The walk enters only the nodes that `isOpen`.
   */
  walkFrom(
    start: GraphNode,
    isOpen: (node: GraphNode) => boolean = () => true,
  ): { reached: Reached[]; looseEnds: GraphNode[] } {
    const reached: Reached[] = [];
    const looseEnds: GraphNode[] = [];
    const seen = new Set<string>();
    const stack: Reached[] = [{ node: start, via: undefined }];
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { node } = step;
      const visit = `${node.id} ${step.via ? 'changed' : 'as it came'}`;
      if (seen.has(visit) || !isOpen(node)) continue;
      seen.add(visit);
      if (node !== start && !CONDUITS.has(node.type)) reached.push(step);
      const isClear = node === start || node.type === 'gevi-action-out' || (CONDUITS.has(node.type) && node.d !== true);
      for (const id of this.targetsOf(node).toReversed()) {
        const target = this.get(id);
        if (target)
          stack.push({ node: target, via: step.via ?? (isClear || passesOn(node, target) ? undefined : node) });
        else looseEnds.push(node);
      }
    }
    return { reached, looseEnds };
  }

  private targetsOf(node: GraphNode): string[] {
    if (node.type === 'link out') return node.mode === 'return' ? [] : node.links;
    // The second output of an action-out carries the mirror's verdicts, not the action.
    if (node.type === 'gevi-action-out') return node.wires[0] ?? [];
    if (node.type.startsWith(SUBFLOW))
      return [...this.nodesOn(node.type.slice(SUBFLOW.length)).map(({ id }) => id), ...node.wires.flat()];
    return node.type === 'link call' ? [...node.links, ...node.wires.flat()] : node.wires.flat();
  }
}

import { z } from 'zod';
import { getOrCreate } from '../../common/collections';
import { isRecord } from '../../common/records';
import { validate } from '../../common/validation';
import { describe, excerpt } from '../../common/wording';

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
export type GraphNode = z.infer<typeof nodeSchema>;

/** Nodes that hand a msg on untouched. */
const CONDUITS = new Set(['junction', 'link in', 'link out']);

const SUBFLOW = 'subflow:';

export interface Reached {
  node: GraphNode;
  /** The first node on the way that may change or hold back the msg. */
  via: GraphNode | undefined;
}

/** Exported flows, with their wires, junctions and links made walkable. */
export class FlowGraph {
  readonly nodes: GraphNode[];
  private readonly byId = new Map<string, GraphNode>();
  private readonly insideSubflow = new Map<string, string[]>();
  private readonly listenersInGroup = new Map<string, GraphNode[]>();

  /** Takes a list of nodes, or `{ flows }` as Node-RED's admin API gives it. */
  constructor(json: unknown) {
    const list = isRecord(json) ? json.flows : json;
    const schema = z.array(nodeSchema, 'expected the list of nodes that Node-RED exports');
    this.nodes = validate(schema, list ?? null, 'BAD_FILE', 'the flows');
    for (const { id, type } of this.nodes) if (type === 'subflow') this.insideSubflow.set(id, []);
    for (const node of this.nodes) {
      this.insideSubflow.get(node.z)?.push(node.id);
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

  isDisabled(node: GraphNode): boolean {
    return node.d === true || this.get(node.z)?.disabled === true;
  }

  /** For messages. */
  nameOf(node: GraphNode): string {
    const group = this.get(node.g)?.name;
    const own = node.name || (typeof node.action === 'string' && node.action) || node.id;
    return `${excerpt(node.type.replace(/^gevi-/, ''))} ${describe(own)}${group ? ` in ${describe(group)}` : ''}`;
  }

  /** Everything downstream, depth first in the order of the wires, and the nodes that lead out of these flows. */
  walkFrom(start: GraphNode): { reached: Reached[]; looseEnds: GraphNode[] } {
    const reached: Reached[] = [];
    const looseEnds: GraphNode[] = [];
    const seen = new Set<string>();
    const stack: Reached[] = [{ node: start, via: undefined }];
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { node } = step;
      const visit = `${node.id} ${step.via ? 'changed' : 'as it came'}`;
      if (seen.has(visit)) continue;
      seen.add(visit);
      if (node !== start && !CONDUITS.has(node.type)) reached.push(step);
      const isClear = node === start || node.type === 'gevi-action-out' || (CONDUITS.has(node.type) && node.d !== true);
      for (const id of this.targetsOf(node).toReversed()) {
        const target = this.get(id);
        if (target) stack.push({ node: target, via: step.via ?? (isClear ? undefined : node) });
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
      return [...(this.insideSubflow.get(node.type.slice(SUBFLOW.length)) ?? []), ...node.wires.flat()];
    return node.type === 'link call' ? [...node.links, ...node.wires.flat()] : node.wires.flat();
  }
}

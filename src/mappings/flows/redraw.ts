// Changes a mapping's nodes where they stand.
import { pairByKeys } from '../../setup/align';
import { drawnOutputKey, type Drawing, type DrawnOutput } from './drawing';
import { listenerValues, modeValues, senderValues } from './flow-builder';
import type { FlowGraph, GraphNode } from './flow-graph';
import type { PatchBuilder } from './patch-builder';
import { nodeId } from './provenance';
import { sendsCommands, type Traced } from './read-drawing';
import type { ServerNodes } from './server-nodes';
import type { Stamps } from './stamps';

/** A further output goes beside the one before it, since the next mapping may be right below. */
const COLUMN = 500;

const isOutput = ({ type }: GraphNode): boolean => type === 'gevi-action-out';
const isMirror = ({ mirror }: GraphNode): boolean => String(mirror) === 'true';

export function sendersOf(graph: FlowGraph, listener: GraphNode): GraphNode[] {
  return graph.walkFrom(listener).reached.flatMap(({ node }) => (sendsCommands(node) ? node : []));
}

/** The nodes that send for more than one action-in. */
export function sharedSenders(graph: FlowGraph): Set<GraphNode> {
  const [seen, shared] = [new Set<GraphNode>(), new Set<GraphNode>()];
  for (const listener of graph.ofType('gevi-action-in'))
    for (const sender of new Set(sendersOf(graph, listener))) (seen.has(sender) ? shared : seen).add(sender);
  return shared;
}

export class Redrawer {
  private sharedNodes: Set<GraphNode> | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly patch: PatchBuilder,
    private readonly servers: ServerNodes,
    private readonly stamps: Stamps,
  ) {}

  private get shared(): Set<GraphNode> {
    return (this.sharedNodes ??= sharedSenders(this.graph));
  }

  setMode(listener: GraphNode, sends: boolean): void {
    for (const node of sendersOf(this.graph, listener))
      if (isOutput(node) && isMirror(node) === sends && !this.shared.has(node))
        this.patch.set(node, modeValues(sends, this.patch.wiresOf(node)[0]));
  }

  remove({ listener, senders }: Traced): void {
    const { graph, patch } = this;
    for (const node of [listener, ...senders]) if (!this.shared.has(node)) patch.removed.add(node.id);
    const group = graph.ownGroupOf(listener);
    if (group && graph.nodesOn(listener.z).every(({ id, g }) => g !== group.id || patch.removed.has(id)))
      patch.removed.add(group.id);
  }

  rename(listener: GraphNode, name = ''): void {
    const group = this.graph.ownGroupOf(listener);
    if (group?.name) this.patch.set(group, { name });
    if (!group?.name || name === '') this.patch.set(listener, { name });
  }

  /** Makes the nodes show `wanted`. New outputs send if `sends` says so, and else do as their neighbours. */
  redraw(traced: Traced, wanted: Drawing, key: string, sends: boolean | undefined): void {
    const { patch, stamps } = this;
    const { listener, senders, drawing } = traced;
    if (wanted.caption !== drawing.caption) this.rename(listener, wanted.caption);
    patch.set(listener, { ...this.enabled(listener), ...listenerValues(wanted.input) });

    // Another mapping's output must not change with this one, and only an action-out can show any action.
    const isFree = (at: number): boolean =>
      senders[at] !== undefined && isOutput(senders[at]) && !this.shared.has(senders[at]);
    const likenesses = [({ caption }: DrawnOutput) => caption, ({ action }: DrawnOutput) => action, () => ''];
    const partners = pairByKeys(drawing.outputs, wanted.outputs, [
      [drawnOutputKey, drawnOutputKey],
      ...likenesses.map(
        (of) => [(output: DrawnOutput, at: number) => (isFree(at) ? of(output) : undefined), of] as const,
      ),
    ]);
    const rightmost = [listener, ...senders].reduce(
      (x, node) => Math.max(x, node.z === listener.z ? Number(node.x) || 0 : 0),
      0,
    );
    let [x, y] = [rightmost, listener.y];
    const ids = wanted.outputs.map((output, index) => {
      const at = partners.get(index) ?? -1;
      const [sender, old] = [senders[at], drawing.outputs[at]];
      if (sender?.z === listener.z) y = sender.y;
      if (sender && !isFree(at)) return sender.id;
      const isSameServer = sender && old?.product === output.product && old.server === output.server;
      const server = isSameServer ? String(sender.server) : this.servers.nodeFor(output.product, output.server).id;
      const id = sender?.id ?? this.freeId(listener, key, index);
      const values = { ...senderValues(output, server), mapping: stamps.output(id, server, key, output, index) };
      if (sender) patch.set(sender, { ...this.enabled(sender), ...values });
      else {
        const place = { z: listener.z, ...(listener.g !== '' && { g: listener.g }), x: (x += COLUMN), y };
        const mode = modeValues(sends ?? (senders.length > 0 && !senders.some(isMirror)));
        patch.added.push({ id, type: 'gevi-action-out', ...values, ...mode, ...place });
      }
      return id;
    });
    for (const sender of senders)
      if (!ids.includes(sender.id) && !this.shared.has(sender)) patch.removed.add(sender.id);
    if (ids.join() !== senders.map(({ id }) => id).join()) this.rewire(traced, ids);
  }

  private freeId(listener: GraphNode, key: string, index: number): string {
    let id = nodeId(listener.id, key, index);
    while (this.graph.get(id)) id = nodeId(id);
    return id;
  }

  private enabled(node: GraphNode): object {
    return node.d === true ? { d: null, info: null } : {};
  }

  /** Straight from the action-in, in order. Wires to debug nodes and the like stay. */
  private rewire({ listener, senders }: Traced, ids: string[]): void {
    const { graph, patch } = this;
    const isAside = (id: string): boolean => {
      const node = graph.get(id);
      return node !== undefined && !sendsCommands(node) && sendersOf(graph, node).length === 0;
    };
    patch.set(listener, { wires: [[...ids, ...listener.wires.flat().filter(isAside)]] });
    for (const sender of senders) {
      const [onward = [], ...rest] = patch.wiresOf(sender);
      if (!this.shared.has(sender) && !onward.every(isAside))
        patch.set(sender, { wires: [onward.filter(isAside), ...rest] });
    }
  }
}

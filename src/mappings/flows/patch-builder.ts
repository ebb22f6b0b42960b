import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../../common/collections';
import type { GraphNode } from './flow-graph';
import type { FlowNode, FlowPatch } from './flow-patch';

/** Collects a patch, and leaves out what the flows have already. */
export class PatchBuilder {
  readonly added: FlowNode[] = [];
  readonly removed = new Set<string>();
  private readonly values = new Map<GraphNode, Record<string, unknown>>();

  set(node: GraphNode, values: Record<string, unknown>): void {
    Object.assign(
      getOrCreate(this.values, node, () => ({})),
      values,
    );
  }

  /** With what has been set. */
  wiresOf(node: GraphNode): string[][] {
    return (this.values.get(node)?.wires as string[][] | undefined) ?? node.wires;
  }

  finish(): FlowPatch {
    const set = [...this.values].flatMap(([node, values]) => {
      const changed = Object.entries(values).filter(([name, value]) => !isDeepStrictEqual(value, node[name] ?? null));
      return changed.length === 0 || this.removed.has(node.id)
        ? []
        : { id: node.id, values: Object.fromEntries(changed) };
    });
    return { set, add: this.added, remove: [...this.removed] };
  }
}

// A change to flows, as data. The editor applies it as one undo step, and the command to a file.

export type FlowNode = { id: string; type: string } & Record<string, unknown>;

export interface FlowPatch {
  /**
   * New values for properties of nodes, groups and tabs, as a flow file has them, `wires` included. Null removes a
   * property. A group's `nodes` are never set: they follow from the `g` of what is added and removed.
   */
  set: { id: string; values: Record<string, unknown> }[];
  /** Tabs, server nodes, groups and nodes. Their `z`, `g`, `server` and `wires` may name what the flows have already. */
  add: FlowNode[];
  /** Nodes, groups and tabs, with the wires that lead to them. */
  remove: string[];
}

export const emptyPatch = (): FlowPatch => ({ set: [], add: [], remove: [] });

export function applyPatch(flows: readonly FlowNode[], { set, add, remove }: FlowPatch): FlowNode[] {
  const gone = new Set(remove);
  const nodes = new Map([...flows, ...add].flatMap((node) => (gone.has(node.id) ? [] : [[node.id, { ...node }]])));
  for (const { id, values } of set) {
    const entries = Object.entries({ ...nodes.get(id), ...values });
    if (nodes.has(id)) nodes.set(id, Object.fromEntries(entries.filter(([name]) => values[name] !== null)) as FlowNode);
  }
  const staying = (ids: unknown): unknown[] => (ids as string[]).filter((id) => !gone.has(id));
  for (const node of nodes.values()) {
    if (Array.isArray(node.wires)) node.wires = node.wires.map(staying);
    if (node.type === 'group' && Array.isArray(node.nodes)) node.nodes = staying(node.nodes);
  }
  for (const { id, g } of add) {
    const members = nodes.get(String(g))?.nodes;
    if (Array.isArray(members) && !members.includes(id)) members.push(id);
  }
  return [...nodes.values()];
}

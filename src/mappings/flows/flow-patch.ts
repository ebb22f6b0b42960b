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

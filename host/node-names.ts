// What lists call a node.

/** `North/Doors` in an instance of a subflow, as in a test plan. It is empty for a node that has neither. */
export function fullName(name: string | undefined, instance: string | undefined): string {
  // A node may be named after its instance.
  return instance && name && !`/${instance}`.endsWith(`/${name}`) ? `${instance}/${name}` : instance || name || '';
}

/** A copy of a node or an instance keeps its name, so those that share one get their id too. */
export function toldApart<T extends { id: string; name: string }>(nodes: T[]): T[] {
  const counts = new Map<string, number>();
  for (const { name } of nodes) counts.set(name, (counts.get(name) ?? 0) + 1);
  return nodes.map((node) => (counts.get(node.name) === 1 ? node : { ...node, name: `${node.name} (${node.id})` }));
}

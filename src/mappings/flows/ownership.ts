// Which GeViSoft an imported node belongs to, whichever it listens to now.
import { lineOf, type Line } from '../history/revision';
import type { FlowGraph, GraphNode } from './flow-graph';
import type { Provenance } from './provenance';

export interface ImportedListener {
  node: GraphNode;
  origin: Provenance;
  isOriginal: boolean;
}

interface Import {
  listeners: readonly ImportedListener[];
}

const isGevisoft = (node: GraphNode | undefined): node is GraphNode =>
  node !== undefined && (node.product || 'gevisoft') === 'gevisoft';

/** Whether two ids of server nodes lead to one GeViSoft. The command's flows bring a server node of their own. */
export function isSameGevisoft(graph: FlowGraph, first: unknown, second: unknown): boolean {
  if (first === second) return true;
  const [a, b] = [graph.get(first), graph.get(second)];
  if (!isGevisoft(a) || !isGevisoft(b) || [a, b].some(({ transport }) => transport === 'simulator')) return false;
  const textOf = (value: unknown): string =>
    typeof value === 'string' || typeof value === 'number' ? String(value).trim().toLowerCase() : '';
  const isSame = (key: string): boolean => textOf(a[key]) === textOf(b[key]);
  const hasOtherPort = textOf(a.port) !== '' && textOf(b.port) !== '' && !isSame('port') && isSame('transport');
  return textOf(a.host) !== '' && isSame('host') && !hasOtherPort;
}

/** The GeViSoft that a node listens to, unless that is the history's own. */
export function otherGevisoftOf(graph: FlowGraph, { server }: GraphNode, line: Line): GraphNode | undefined {
  const other = graph.get(server);
  return server !== line.server && isGevisoft(other) ? other : undefined;
}

/** The server of the other history that a stamp names. A history whose server node is gone has no claim. */
export function claimantOf(graph: FlowGraph, id: string | undefined, line: Line): GraphNode | undefined {
  return id === undefined || id === line.id ? undefined : graph.get(line.serverOfLine(id));
}

/** Of an import that no history claims: the server that more of its nodes listen to than any other. */
export function usualServerOf({ listeners }: Import): unknown {
  const originals = listeners.filter(({ isOriginal }) => isOriginal);
  const counts = new Map<unknown, number>();
  for (const { node } of originals.length > 0 ? originals : listeners)
    counts.set(node.server, (counts.get(node.server) ?? 0) + 1);
  const [first, second] = [...counts].sort((a, b) => b[1] - a[1]);
  return first && first[1] !== second?.[1] ? first[0] : undefined;
}

/** The action-in nodes that were imported for another server than the history's. */
export function strangersAmong(graph: FlowGraph, imports: readonly Import[], line: Line): Set<GraphNode> {
  return new Set(
    imports.flatMap((each) => {
      const usual = usualServerOf(each);
      return each.listeners.flatMap(({ node, origin, isOriginal }) => {
        const id = lineOf(origin.identity);
        if (!isOriginal || id === line.id) return [];
        const isOthers = usual !== line.server && (usual === undefined || isGevisoft(graph.get(usual)));
        return claimantOf(graph, id, line) || isOthers ? node : [];
      });
    }),
  );
}

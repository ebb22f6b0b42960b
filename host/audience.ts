import type { Node, NodeAPI } from 'node-red';

/** A node as the flow file has it. */
interface Placed {
  id: string;
  type: string;
  z?: string;
  g?: string;
  scope?: string[] | 'group' | null;
}

const LISTENER_TYPES = ['catch', 'status'];

class FlowLayout {
  private readonly byId = new Map<string, Placed>();
  private readonly listeners: Placed[] = [];

  constructor(RED: NodeAPI) {
    RED.nodes.eachNode((node: Placed) => {
      this.byId.set(node.id, node);
      if (LISTENER_TYPES.includes(node.type)) this.listeners.push(node);
    });
  }

  /** `path` leads from a tab through subflow instances to a node. The innermost flow that listens has the msg. */
  listenersOf(path: string[], type: string): string[] {
    for (let depth = path.length - 2; depth >= 0; depth--) {
      const node = this.byId.get(path[depth + 1] ?? '');
      const hearing = this.listeners.filter((listener) => listener.type === type && node && this.hears(listener, node));
      if (hearing.length > 0) return hearing.map(({ id }) => [...path.slice(0, depth + 1), id].join('/'));
    }
    return [];
  }

  private hears({ z, g, scope }: Placed, node: Placed): boolean {
    if (z !== node.z) return false;
    if (Array.isArray(scope)) return scope.includes(node.id);
    if (scope !== 'group' || g === undefined) return true;
    const groups = new Set<string>();
    for (let group = node.g; group !== undefined && !groups.has(group); group = this.byId.get(group)?.g)
      groups.add(group);
    return groups.has(g);
  }
}

/**
 * Node-RED hands a config node's error to a catch node once for each entry of `users`. So only as many are listed as it
 * takes to reach every tab, and every catch or status node that is limited to some nodes.
 */
export function representativesOf(RED: NodeAPI, users: Iterable<Node>): Record<string, Node> {
  const layout = new FlowLayout(RED);
  const audiences = [...users].map((user) => {
    const path = String(RED.util.evaluateNodeProperty('NR_NODE_PATH', 'env', user, {})).split('/');
    return { user, audience: [path[0], ...LISTENER_TYPES.flatMap((type) => layout.listenersOf(path, type))] };
  });
  const reached = new Set<string | undefined>();
  const chosen: [string, Node][] = [];
  for (const { user, audience } of audiences.sort((a, b) => b.audience.length - a.audience.length)) {
    if (audience.every((listener) => reached.has(listener))) continue;
    for (const listener of audience) reached.add(listener);
    chosen.push([user.id, user]);
  }
  return Object.fromEntries(chosen);
}

import { z } from 'zod';
import { PRODUCTS, type Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { choice, field, validate } from '../../common/validation';
import { describe, excerpt } from '../../common/wording';
import { inexpressible } from '../action-patch';
import type { BaseMappings } from '../base-mappings';
import { NodeError, type Plan } from '../plan';
import type { FlowGraph, GraphNode } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { nodeId, outputProvenanceSchema } from './provenance';

const serverSchema = z.object({ product: field(choice(PRODUCTS).catch('gevisoft')) });

interface ServerNode {
  node: GraphNode;
  product: Product;
  name: string;
}

const hostOf = ({ node }: ServerNode): string => excerpt(typeof node.host === 'string' ? node.host : '');

/** Which alias of the setup each server node stands for. A node that is renamed still stands for the same. */
export class ServerAliases {
  private readonly servers = new Map<unknown, ServerNode>();
  private readonly imported = new Map<string, Set<string>>();
  private readonly told = new Set<string>();

  constructor(
    graph: FlowGraph,
    base: BaseMappings,
    private readonly plan: Plan,
  ) {
    for (const node of graph.ofType('gevi-server')) {
      const { product } = validate(serverSchema, node, 'BAD_FILE', graph.nameOf(node));
      this.servers.set(node.id, { node, product, name: fromLiteralName(node.name) });
    }
    const note = (id: string, alias: string): void => void getOrCreate(this.imported, id, () => new Set()).add(alias);
    for (const sender of graph.ofType('gevi-action-out')) {
      const origin = outputProvenanceSchema.safeParse(sender.mapping).data;
      if (origin && origin.alias !== null) note(origin.server, origin.alias);
    }
    // Release 0.1 left no alias on its outputs, but it made the id of a server node from it.
    for (const [alias, products] of base.aliases)
      for (const product of products) note(nodeId(base.revision, 'server', product, alias), alias);
  }

  serverOf(user: GraphNode): ServerNode {
    const server = this.servers.get(user.server);
    if (server) return server;
    throw inexpressible('its server node is not in the flows. Choose one, and export it too.');
  }

  /** For an output to a recorder. */
  aliasOf(sender: GraphNode): string {
    const server = this.serverOf(sender);
    const { node, name } = server;
    const origin = outputProvenanceSchema.safeParse(sender.mapping).data;
    const [only, second] = this.imported.get(node.id) ?? [];
    const known = (origin?.server === node.id ? origin.alias : null) ?? (second === undefined ? only : undefined);
    const namesake = [...this.servers.values()].find(
      (other) => other.product === server.product && other.name === name && hostOf(other) !== hostOf(server),
    );
    if (namesake) {
      const both = [server, namesake].map((each) => `${each.node.id} at ${describe(hostOf(each))}`).join(' and ');
      const fact = `Two server nodes are called ${describe(name)}: ${both}.`;
      if (known === undefined)
        throw new NodeError(`${fact} Give each its recorder's alias.`, [node.id, namesake.node.id]);
      this.tellOnce(name, `${fact} Imported outputs keep their alias.`, [node.id, namesake.node.id]);
    }
    if (known !== undefined && known !== name)
      this.tellOnce(
        node.id,
        `The server node ${describe(name)} stands for the alias ${describe(known)}, which its outputs keep.`,
        [node.id],
      );
    if (known === undefined && name === '')
      throw inexpressible("its server node has no name. Give it the recorder's alias.");
    return known ?? name;
  }

  private tellOnce(subject: string, text: string, nodes: string[]): void {
    if (!this.told.has(subject)) this.plan.warn(text, nodes);
    this.told.add(subject);
  }
}

import { z } from 'zod';
import { PRODUCTS, type Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { choice, field, validate } from '../../common/validation';
import { excerpt, quoted } from '../../common/wording';
import { inexpressible } from '../action-patch';
import type { BaseMappings } from '../base-mappings';
import { NodeError, type Plan } from '../plan';
import { DRAWING_TEXTS } from './drawing-texts';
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
      for (const product of products)
        for (const revision of [base.revision, base.legacyRevision])
          note(nodeId(revision, 'server', product, alias), alias);
  }

  serverOf(user: GraphNode): ServerNode {
    const server = this.servers.get(user.server);
    if (server) return server;
    throw inexpressible(DRAWING_TEXTS.noServerNode());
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
      const fact = DRAWING_TEXTS.namesakes({
        name: quoted(name),
        first: node.id,
        firstHost: quoted(hostOf(server)),
        second: namesake.node.id,
        secondHost: quoted(hostOf(namesake)),
      });
      if (known === undefined) throw new NodeError(fact.and(DRAWING_TEXTS.giveAliases()), [node.id, namesake.node.id]);
      this.tellOnce(name, fact.and(DRAWING_TEXTS.aliasesStay()), [node.id, namesake.node.id]);
    }
    if (known !== undefined && known !== name)
      this.tellOnce(node.id, DRAWING_TEXTS.renamedServerNode({ name: quoted(name), alias: quoted(known) }), [node.id]);
    if (known === undefined && name === '') throw inexpressible(DRAWING_TEXTS.unnamedServerNode());
    return known ?? name;
  }

  private tellOnce(subject: string, text: Message, nodes: string[]): void {
    if (!this.told.has(subject)) this.plan.warn(text, nodes);
    this.told.add(subject);
  }
}

// What the nodes behind an action-in send.
import { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import { unlessRefused } from '../../common/errors';
import { isRemark } from '../../setup/edits/stored-names';
import { goesToDisabledServer } from '../../setup/views/servers';
import { identify } from '../action-patch';
import type { BaseMappings } from '../base-mappings';
import { Plan } from '../plan';
import { hasUnpairedName } from '../unmatchable';
import type { DrawnOutput } from './drawing';
import { effectOf, triggerOf } from './effects';
import type { FlowGraph, GraphNode } from './flow-graph';
import { filteredNames } from './moved';
import { isSameGevisoft } from './ownership';
import { listenerSchema, readSender, sendsCommands } from './read-drawing';
import { ServerAliases } from './server-aliases';

export interface Sending {
  trigger: string | undefined;
  /** Nodes on the way are taken to let the msg pass. An effect that cannot be read equals no other. */
  sent: string[];
  /** The effects of outputs that do not send. */
  unsent: string[];
  /** What the outputs that go to another GeViSoft would do on this one. */
  elsewhere: string[];
  /** How many other nodes may do the work of an output, such as an MQTT node. */
  standIns: number;
}

/** Nodes that do nothing outside the flow. */
const INERT = new Set([
  'debug',
  'function',
  'switch',
  'change',
  'range',
  'template',
  'delay',
  'trigger',
  'rbe',
  'json',
]);

const isOff = (node: GraphNode | undefined): boolean => node?.d === true || node?.disabled === true;

export class Senders {
  private readonly aliases: ServerAliases;
  private readonly known = new Map<GraphNode, Sending>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
    /** The id of the server node whose catalog the base has. */
    private readonly server: string | undefined,
  ) {
    this.aliases = new ServerAliases(graph, base, new Plan());
  }

  /** Cheaper than `read`, for the many nodes that only mirror. */
  maySend(listener: GraphNode): boolean {
    return this.liveFrom(listener).some(sendsCommands);
  }

  read(listener: GraphNode): Sending {
    return getOrCreate(this.known, listener, () => this.trace(listener));
  }

  private trace(listener: GraphNode): Sending {
    const { graph, base } = this;
    const { catalog, servers } = base;
    const live = new Set(this.canFire(listener) ? this.liveFrom(listener) : []);
    const input = listenerSchema.safeParse(listener).data;
    const [sent, unsent] = [new Set<string>(), new Set<string>()];
    const elsewhere: string[] = [];
    for (const { node } of graph.walkFrom(listener).reached.filter((each) => sendsCommands(each.node))) {
      const output = unlessRefused(() => readSender(this.aliases, node, { ...listener, server: node.server }));
      if (output && goesToDisabledServer(output, servers) && !live.has(node)) continue;
      const isRead = input !== undefined && output !== undefined;
      const effect = isRead ? effectOf(input, output, catalog) : JSON.stringify([listener.id, node.id]);
      if (!live.has(node) || (output && this.isUnpaired(node, output))) unsent.add(effect);
      else if (isRead && output.product === 'gevisoft' && !isSameGevisoft(graph, node.server, listener.server)) {
        sent.add(effectOf(input, { ...output, server: String(node.server) }, catalog));
        elsewhere.push(effect);
      } else sent.add(effect);
    }
    const isStandIn = (node: GraphNode): boolean =>
      !sendsCommands(node) &&
      !INERT.has(node.type) &&
      !graph.walkFrom(node).reached.some((each) => sendsCommands(each.node));
    return {
      trigger: input && triggerOf(input, catalog),
      sent: [...sent],
      unsent: [...unsent],
      elsewhere,
      standIns: [...live].filter(isStandIn).length,
    };
  }

  /** The nodes that a msg gets to, without those that mirror. */
  private liveFrom(listener: GraphNode): GraphNode[] {
    const { graph } = this;
    const isOn = (node: GraphNode): boolean => ![node, graph.get(node.z), graph.get(node.server)].some(isOff);
    return graph.walkFrom(listener, isOn).reached.flatMap(({ node }) => (String(node.mirror) === 'true' ? [] : node));
  }

  /** No action matches a code without a name, or a filter on a name that the catalog lacks. */
  private canFire(listener: GraphNode): boolean {
    const action = String(listener.action).trim();
    return (
      !('code' in (unlessRefused(() => identify(action)) ?? {})) &&
      !this.lacksName(listener, action, filteredNames(listener))
    );
  }

  private isUnpaired(sender: GraphNode, { product, action, params }: DrawnOutput): boolean {
    const names = params.flatMap(({ name }) => (name.trim() === '' || isRemark(name) ? [] : name.trim()));
    return product === 'gevisoft' && this.lacksName(sender, action, names);
  }

  /** What another server node's catalog holds is unknown here. */
  private lacksName({ server }: GraphNode, action: string, names: string[]): boolean {
    const isOther = this.server !== undefined && server !== this.server;
    if (isOther && this.graph.get(server)?.catalogFile) return false;
    return hasUnpairedName(action, names, isOther ? Catalog.builtIn : this.base.catalog);
  }
}

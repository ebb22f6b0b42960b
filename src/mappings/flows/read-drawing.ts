import { z } from 'zod';
import { filterRowSchema } from '../../actions/filters';
import { PRODUCT_NAMES, PRODUCTS, type Product } from '../../actions/types';
import { GeviError, within } from '../../common/errors';
import { choice, field, validate } from '../../common/validation';
import type { Drawing, DrawnOutput } from './drawing';
import type { FlowGraph, GraphNode } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { actionInSchema, actionOutSchema } from './node-settings';

/** Our other nodes that send commands: leaving one out of a mapping would change what the site does. */
const COMMAND_NODES = new Set(['gevi-crossswitch', 'gevi-ptz', 'gevi-alarm']);

const serverSchema = z.object({ product: field(choice(PRODUCTS).default('gevisoft')) });
const listenerSchema = actionInSchema.extend({ filters: field(z.array(filterRowSchema).default([])) });

export interface Traced {
  drawing: Drawing;
  listener: GraphNode;
  senders: GraphNode[];
  /** What the flow does that a mapping does not, though the mapping is still right. */
  notes: string[];
}

export function inexpressible(problem: string): GeviError {
  return new GeviError('NOT_SUPPORTED', problem);
}

export function sendsCommands({ type }: GraphNode): boolean {
  return type === 'gevi-action-out' || COMMAND_NODES.has(type);
}

function serverOf(graph: FlowGraph, node: GraphNode): { id: string; product: Product; name: string } {
  const server = graph.get(node.server);
  if (server?.type !== 'gevi-server')
    throw inexpressible('its server node is not in the flows. Choose one, and export it too.');
  return {
    id: server.id,
    name: fromLiteralName(server.name),
    ...validate(serverSchema, server, 'BAD_FILE', 'its server'),
  };
}

function readSender(graph: FlowGraph, sender: GraphNode, listenerServer: string): DrawnOutput {
  const { action, params, ignorePayload } = validate(actionOutSchema, sender, 'BAD_FILE', 'its settings');
  const { id, product, name } = serverOf(graph, sender);
  if (product === 'gevisoft' && id !== listenerServer)
    throw inexpressible('a mapping cannot send to another GeViSoft.');
  if (product !== 'gevisoft' && name === '')
    throw inexpressible("its server node has no name. Give it the recorder's alias.");
  return {
    product,
    server: product === 'gevisoft' ? null : name,
    caption: fromLiteralName(sender.name),
    action,
    params,
    ignorePayload,
  };
}

/** Follows the wires from an action-in node, and throws if a server could not do the same. */
export function traceMapping(graph: FlowGraph, listener: GraphNode): Traced {
  const name = graph.nameOf(listener);
  const { action, filters, ignoreOwn } = validate(listenerSchema, listener, 'BAD_FILE', name);
  const server = within(name, () => serverOf(graph, listener));
  if (server.product !== 'gevisoft')
    throw inexpressible(`${name} listens to ${PRODUCT_NAMES[server.product]}; a mapping's input is GeViSoft's.`);
  const { reached, looseEnds } = graph.walkFrom(listener);
  if (looseEnds[0])
    throw inexpressible(`${graph.nameOf(looseEnds[0])} leads out of these flows. Export what it leads to as well.`);

  const senders: GraphNode[] = [];
  const notes = ignoreOwn ? [`${name} ignores own actions, which a server's mapping does not.`] : [];
  for (const { node, via } of reached) {
    if (sendsCommands(node) && via)
      throw inexpressible(`${graph.nameOf(via)} stands between ${name} and its output, and a server cannot run it.`);
    if (COMMAND_NODES.has(node.type))
      throw inexpressible(`${graph.nameOf(node)} has no form in a mapping. Use an action-out node.`);
    if (node.type === 'gevi-action-out') senders.push(node);
    else if (!via && node.type !== 'debug')
      notes.push(`${graph.nameOf(node)} is no part of the mapping and stays in Node-RED.`);
  }
  const outputs = senders.map((sender) => within(graph.nameOf(sender), () => readSender(graph, sender, server.id)));
  const caption = graph.ownGroupOf(listener)?.name ?? (listener.name || undefined);
  return { drawing: { caption, input: { action, filters }, outputs }, listener, senders, notes };
}

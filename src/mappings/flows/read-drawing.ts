import { z } from 'zod';
import { filterRowSchema } from '../../actions/filters';
import { PRODUCT_NAMES } from '../../actions/types';
import { field, validate } from '../../common/validation';
import { inexpressible } from '../action-patch';
import { NodeError, type Note } from '../plan';
import type { Drawing, DrawnOutput } from './drawing';
import { fixedCommandOf } from './fixed-commands';
import { isCommandNode, type FlowGraph, type GraphNode } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { actionInSchema, actionOutSchema } from './node-settings';
import type { ServerAliases } from './server-aliases';

const listenerSchema = actionInSchema.extend({ filters: field(z.array(filterRowSchema).default([])) });

export interface Traced {
  drawing: Drawing;
  listener: GraphNode;
  senders: GraphNode[];
  /** What the flow does that a mapping does not, though the mapping is still right. */
  notes: Note[];
}

/** Leaving one of these out of a mapping would change what the site does. */
export function sendsCommands(node: GraphNode): boolean {
  return node.type === 'gevi-action-out' || node.type === 'gevi-alarm' || isCommandNode(node);
}

function readSender(aliases: ServerAliases, sender: GraphNode, listener: GraphNode): DrawnOutput {
  const { action, params, ignorePayload } = isCommandNode(sender)
    ? { ...fixedCommandOf(sender), ignorePayload: true }
    : validate(actionOutSchema, sender, 'BAD_FILE', 'its settings');
  const { product } = aliases.serverOf(sender);
  if (product === 'gevisoft' && sender.server !== listener.server)
    throw inexpressible('a mapping cannot send to another GeViSoft.');
  const server = product === 'gevisoft' ? null : aliases.aliasOf(sender);
  return { product, server, caption: fromLiteralName(sender.name), action, params, ignorePayload };
}

/** Follows the wires from an action-in node, and throws if a server could not do the same. */
export function traceMapping(graph: FlowGraph, aliases: ServerAliases, listener: GraphNode): Traced {
  const name = graph.nameOf(listener);
  const about = (node: GraphNode, fact: string): Note => ({ text: `${graph.nameOf(node)} ${fact}`, nodes: [node.id] });
  const refusal = (node: GraphNode, fact: string): NodeError => new NodeError(about(node, fact).text, [node.id]);
  const { action, filters, ignoreOwn } = validate(listenerSchema, listener, 'BAD_FILE', name);
  const { product } = graph.blame(listener, () => aliases.serverOf(listener));
  if (product !== 'gevisoft')
    throw refusal(listener, `listens to ${PRODUCT_NAMES[product]}; a mapping's input is GeViSoft's.`);
  const { reached, looseEnds } = graph.walkFrom(listener);
  if (looseEnds[0]) throw refusal(looseEnds[0], 'leads out of these flows. Export what it leads to as well.');

  const senders: GraphNode[] = [];
  const notes = ignoreOwn ? [about(listener, "ignores own actions, which a server's mapping does not.")] : [];
  for (const { node, via } of reached) {
    if (sendsCommands(node) && via)
      throw refusal(via, `stands between ${name} and its output, and a server cannot run it.`);
    if (node.type === 'gevi-alarm') throw refusal(node, 'has no form in a mapping. Use an action-out node.');
    if (sendsCommands(node)) senders.push(node);
    else if (!via && node.type !== 'debug') notes.push(about(node, 'is no part of the mapping and stays in Node-RED.'));
  }
  if (senders.some((sender, at) => sender.z === senders[at - 1]?.z && Number(sender.y) < Number(senders[at - 1]?.y))) {
    const advice = 'To change the order, delete its wires and draw them again, the first output first.';
    notes.push(
      about(
        listener,
        `has its outputs in the order of its wires, which is not the order from top to bottom. ${advice}`,
      ),
    );
  }
  const outputs = senders.map((sender) => graph.blame(sender, () => readSender(aliases, sender, listener)));
  const caption = graph.ownGroupOf(listener)?.name ?? (listener.name || undefined);
  return { drawing: { caption, input: { action, filters }, outputs }, listener, senders, notes };
}

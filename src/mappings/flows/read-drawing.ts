import { z } from 'zod';
import type { Catalog } from '../../actions/catalog';
import { filterRowSchema } from '../../actions/filters';
import { PRODUCT_NAMES } from '../../actions/types';
import { setting, type Message } from '../../common/messages';
import { field, isBlank, validate } from '../../common/validation';
import { quoted } from '../../common/wording';
import { inexpressible } from '../action-patch';
import { NodeError, type Note } from '../plan';
import type { Drawing, DrawnOutput } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import { fixedCommandOf } from './fixed-commands';
import { isCommandNode, type FlowGraph, type GraphNode } from './flow-graph';
import { fromLiteralName } from './literal-text';
import { actionInSchema, actionOutSchema } from './node-settings';
import type { ServerAliases } from './server-aliases';

export const listenerSchema = actionInSchema.extend({ filters: field(z.array(filterRowSchema).default([])) });

/** A text about a node. */
type About = (params: { node: Message }) => Message;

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

export function readSender(aliases: ServerAliases, sender: GraphNode, listener: GraphNode): DrawnOutput {
  const { action, params, ignorePayload } = isCommandNode(sender)
    ? { ...fixedCommandOf(sender), ignorePayload: true }
    : validate(actionOutSchema, sender, 'BAD_FILE', DRAWING_TEXTS.itsSettings());
  const { product } = aliases.serverOf(sender);
  if (product === 'gevisoft' && sender.server !== listener.server) throw inexpressible(DRAWING_TEXTS.otherGevisoft());
  const server = product === 'gevisoft' ? null : aliases.aliasOf(sender);
  return { product, server, caption: fromLiteralName(sender.name), action, params, ignorePayload };
}

/** The parameters that have several rows, also under different names. */
function repeatedParams({ action, product, params }: DrawnOutput, catalog: Catalog): string[] {
  const signature = catalog.signatureOf(action.replace(/\s*\(.*/s, ''), product);
  const keys = params.map(({ name }) => signature.keyOf(name));
  return [...new Set(keys.filter((key, at) => keys.indexOf(key) !== at))];
}

/** Follows the wires from an action-in node, and throws if a server could not do the same. */
export function traceMapping(graph: FlowGraph, aliases: ServerAliases, listener: GraphNode, catalog: Catalog): Traced {
  const notes: Note[] = [];
  const note = (node: GraphNode, text: About): void =>
    void notes.push({ text: text({ node: graph.nameOf(node) }), nodes: [node.id] });
  const refusal = (node: GraphNode, text: About): NodeError =>
    new NodeError(text({ node: graph.nameOf(node) }), [node.id]);
  const name = graph.nameOf(listener);
  const { action, filters, ignoreOwn } = validate(listenerSchema, listener, 'BAD_FILE', name);
  const { product } = graph.blame(listener, () => aliases.serverOf(listener));
  if (product !== 'gevisoft')
    throw refusal(listener, ({ node }) => DRAWING_TEXTS.otherProduct({ node, product: PRODUCT_NAMES[product] }));
  const { reached, looseEnds } = graph.walkFrom(listener);
  if (looseEnds[0]) throw refusal(looseEnds[0], DRAWING_TEXTS.looseEnd);

  if (ignoreOwn) note(listener, DRAWING_TEXTS.ignoresOwn);
  if (!isBlank(listener.maxAge) && Number(listener.maxAge) !== 0)
    note(listener, ({ node }) => DRAWING_TEXTS.hasMaxAge({ node, setting: setting('maxAge') }));
  const senders: GraphNode[] = [];
  for (const { node, via } of reached) {
    if (sendsCommands(node) && via)
      throw refusal(via, (about) => DRAWING_TEXTS.standsBetween({ ...about, listener: name }));
    if (node.type === 'gevi-alarm') throw refusal(node, DRAWING_TEXTS.noForm);
    if (sendsCommands(node)) senders.push(node);
    else if (!via && node.type !== 'debug') note(node, DRAWING_TEXTS.staysInNodeRed);
  }
  if (senders.some((sender, at) => sender.z === senders[at - 1]?.z && Number(sender.y) < Number(senders[at - 1]?.y)))
    note(listener, DRAWING_TEXTS.wireOrder);
  const outputs = senders.map((sender) => {
    const output = graph.blame(sender, () => readSender(aliases, sender, listener));
    for (const param of repeatedParams(output, catalog))
      note(sender, ({ node }) => DRAWING_TEXTS.repeatedParam({ node, param: quoted(param) }));
    return output;
  });
  const groupName = graph.ownGroupOf(listener)?.name;
  const caption = groupName || listener.name || groupName;
  if (listener.name !== '' && listener.name !== caption) note(listener, DRAWING_TEXTS.nameNotUsed);
  return { drawing: { caption, input: { action, filters }, outputs }, listener, senders, notes };
}

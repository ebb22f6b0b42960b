// Makes flows harmless: whatever is not known to touch nothing becomes a stand-in.
import { z } from 'zod';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { isRecord } from '../../common/records';
import { validate } from '../../common/validation';
import { quoted } from '../../common/wording';
import { REASONS, TEXTS } from './texts';

export const STAND_IN = 'gevi-stand-in';

/** Node-RED's own nodes that run, each with its file. */
export const PURE_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '05-junction.js': ['junction'],
    '20-inject.js': ['inject'],
    '21-debug.js': ['debug'],
    '24-complete.js': ['complete'],
    '25-catch.js': ['catch'],
    '25-status.js': ['status'],
    '60-link.js': ['link in', 'link out', 'link call'],
    '90-comment.js': ['comment'],
    '91-global-config.js': ['global-config'],
    '10-function.js': ['function'],
    '10-switch.js': ['switch'],
    '15-change.js': ['change'],
    '16-range.js': ['range'],
    '80-template.js': ['template'],
    '89-delay.js': ['delay'],
    '89-trigger.js': ['trigger'],
    'rbe.js': ['rbe'],
    '70-CSV.js': ['csv'],
    '70-HTML.js': ['html'],
    '70-JSON.js': ['json'],
    '70-XML.js': ['xml'],
    '70-YAML.js': ['yaml'],
    '17-split.js': ['split', 'join'],
    '18-sort.js': ['sort'],
    '19-batch.js': ['batch'],
  }).flatMap(([file, types]) => types.map((type) => [type, file] as const)),
);

const ours = (names: string): string[] => names.split(' ').map((name) => `gevi-${name}`);
export const SENDING_TYPES = ours('action-out crossswitch ptz alarm area contact sequence mappings');
/** The others of the pack write files or open connections of their own. */
export const OWN_TYPES = [...SENDING_TYPES, ...ours('server action-in event state query config-read')];
const LAYOUT_TYPES = ['tab', 'group', 'subflow'];

const nodeSchema = z.looseObject({
  id: z.string().min(1),
  type: z.string(),
  z: z.string().optional(),
  wires: z.array(z.array(z.string())).optional(),
});
export type FlowNode = z.infer<typeof nodeSchema>;

export interface Rewritten {
  nodes: FlowNode[];
  /** By id: the node that a stand-in replaces. */
  replaced: Map<string, { original: FlowNode; reason: Message }>;
}

/** A flow file, or what the admin API gives. */
export function readFlows(json: unknown): FlowNode[] {
  const nodes = validate(z.array(nodeSchema), isRecord(json) ? json.flows : json, 'BAD_FILE', TEXTS.theFlows());
  const ids = new Set<string>();
  const twice = nodes.find(({ id }) => ids.size === ids.add(id).size);
  if (twice) throw new GeviError('BAD_FILE', TEXTS.idTwice({ id: quoted(twice.id) }));
  return nodes;
}

function usesModules({ libs, func, initialize, finalize }: FlowNode, moduleNames: readonly string[]): boolean {
  const asked = [func, initialize, finalize].join('\n').matchAll(/global\s*\.\s*get\s*\(\s*["'`]([^"'`.[]+)/g);
  return (Array.isArray(libs) && libs.length > 0) || [...asked].some(([, name = '']) => moduleNames.includes(name));
}

function reasonToReplace(node: FlowNode, subflows: Set<string>, moduleNames: readonly string[]): Message | undefined {
  const { type } = node;
  if (type === 'function') return usesModules(node, moduleNames) ? REASONS.modules() : undefined;
  if (PURE_TYPES.has(type) || OWN_TYPES.includes(type) || LAYOUT_TYPES.includes(type) || subflows.has(type))
    return undefined;
  return type.startsWith('gevi-') ? REASONS.ours() : REASONS.foreign();
}

const only = (node: FlowNode, keep: (name: string) => boolean): FlowNode => ({
  ...Object.fromEntries(Object.entries(node).filter(([name]) => keep(name))),
  id: node.id,
  type: node.type,
});

const OF_A_STAND_IN = ['z', 'g', 'x', 'y', 'd', 'name', 'topic', 'wires'];
/** The settings that would reach outside the run, by node type. */
const DROPPED = new Map([
  // A server keeps its address, which tells it from others. Its link is substituted as it is made.
  ['gevi-server', ['tls', 'videoTls', 'auditFile', 'snapshotUrl', 'rtspHost', 'ffmpegPath']],
  ['gevi-config-read', ['backupFolder']],
]);

/** An export of some nodes has no tab, and perhaps no positions, without which Node-RED takes a node for a config node. */
function onTabs(nodes: FlowNode[]): FlowNode[] {
  const placed = nodes.map((node) => (node.wires ? { x: 0, y: 0, ...node, z: node.z || 'flow' } : node));
  const missing = new Set(placed.flatMap(({ z }) => z || []));
  for (const { id } of placed) missing.delete(id);
  return [...[...missing].map((id) => ({ id, type: 'tab', label: '' })), ...placed];
}

/** `moduleNames` are the entries of the global context that are not data. */
export function rewriteFlows(given: FlowNode[], moduleNames: readonly string[] = []): Rewritten {
  const subflows = new Set(given.flatMap(({ id, type }) => (type === 'subflow' ? `subflow:${id}` : [])));
  const replaced: Rewritten['replaced'] = new Map();
  const nodes = onTabs(given).map((node) => {
    const reason = reasonToReplace(node, subflows, moduleNames);
    const dropped = ['credentials', 'modules', ...(DROPPED.get(node.type) ?? [])];
    if (!reason) return only(node, (name) => !dropped.includes(name));
    replaced.set(node.id, { original: node, reason });
    return { ...only(node, (name) => OF_A_STAND_IN.includes(name)), type: STAND_IN };
  });
  return { nodes, replaced };
}

// How flows remember which mappings they were made from.
import { z } from 'zod';
import { shortHash } from '../../common/hash';
import { isList, isRecord } from '../../common/records';
import { inputKey } from '../../setup/views/mapping-keys';
import { maskMapping, type Mapping } from '../../setup/views/mappings';
import type { BaseMappings } from '../base-mappings';
import { drawingHash, type Drawing } from './drawing';
import { TAB_LIST, TAB_STAMP, tabVariable, type TabStamp } from './tab-stamp';

const SAMPLE_SIZE = 8;

/** The `mapping` property of an imported action-in node. */
export const provenanceSchema = z.object({
  /** Its number at the import, for messages only. */
  id: z.coerce.number().catch(0),
  key: z.string(),
  /** The hash of its drawing at the import, which shows whether it has been edited since. */
  drawn: z.string().catch(''),
  /** The node's own id at the import. A copy has another. */
  node: z.string().optional().catch(undefined),
  /** Absent in flows of release 0.1. */
  import: z.string().optional().catch(undefined),
  /** `lookOf` the mapping, where that is not `drawn`. It changes with the catalog too. */
  look: z.string().optional().catch(undefined),
  /** In a history: the mapping, and the number and time of the revision that the node knows. */
  identity: z.string().optional().catch(undefined),
  revision: z.int().optional().catch(undefined),
  time: z.number().optional().catch(undefined),
  /** It was imported to send its outputs. */
  run: z.boolean().optional().catch(undefined),
  /** It has left the file, and runs in Node-RED. */
  moved: z.boolean().optional().catch(undefined),
});
export type Provenance = z.infer<typeof provenanceSchema>;

/** The `mapping` property of an imported action-out node. */
export const outputProvenanceSchema = z.object({
  import: z.string(),
  key: z.string(),
  /** Counted from 1. */
  output: z.int().min(1),
  node: z.string(),
  /** The server node that stood for `alias`, whatever it is called now. */
  server: z.string(),
  alias: z.string().nullable(),
});
export type OutputProvenance = z.infer<typeof outputProvenanceSchema>;

const tabStampSchema: z.ZodType<TabStamp> = z.object({
  import: z.string(),
  tab: z.string(),
  tabs: z.int(),
  mode: z.enum(['mirror', 'run', 'own']),
  file: z.string(),
  site: z.string(),
  hosts: z.string().optional(),
  sample: z.array(z.string()),
  hints: z.array(z.string()),
  identities: z.array(z.string()).optional(),
  line: z.string().optional(),
  revision: z.int().optional(),
  isWhole: z.boolean().optional(),
});

export function stampOf(tab: object): TabStamp | undefined {
  try {
    return tabStampSchema.parse(JSON.parse(tabVariable(tab, TAB_STAMP) ?? ''));
  } catch {
    return undefined;
  }
}

/** Node ids come from the setup, so the same setup gives the same ones. */
export function nodeId(seed: string, ...parts: unknown[]): string {
  return shortHash(seed + JSON.stringify(parts));
}

export function siteOf({ servers }: BaseMappings): string {
  return shortHash(JSON.stringify(servers.map(({ product, alias, host }) => [product, alias, host])));
}

export function hostsOf({ servers }: BaseMappings): string | undefined {
  const hosts = servers.flatMap(({ host }) => host || []).sort();
  return hosts.length === 0 ? undefined : shortHash(JSON.stringify(hosts));
}

/** Keys are hashes, so the lowest are spread over the whole file. */
function sampleOf({ all }: BaseMappings): string[] {
  return all
    .map(({ key }) => key)
    .sort()
    .slice(0, SAMPLE_SIZE);
}

/** One for the caption and one for the input. */
export function hintsOf(mapping: Mapping): string[] {
  return [`caption ${mapping.caption}`, inputKey(maskMapping(mapping))].map((text) => shortHash(text).slice(0, 8));
}

/** Like `drawingHash`, but also of which nodes are disabled. */
export function lookOf(drawing: Drawing): string {
  const disabled = [drawing.input, ...drawing.outputs].map((side) => side.disabled !== undefined);
  return disabled.includes(true) ? shortHash(drawingHash(drawing) + disabled.join()) : drawingHash(drawing);
}

/** A mapping on a tab's list. */
export interface TabEntry {
  key: string;
  hints: string[];
  identity?: string;
}

export function entriesOf(tab: object): TabEntry[] {
  const stamp = stampOf(tab);
  const keys = tabVariable(tab, TAB_LIST)?.split(' ').filter(Boolean) ?? [];
  return keys.map((key, at) => ({
    key,
    hints: stamp?.hints[at]?.split(' ').filter(Boolean) ?? [],
    identity: stamp?.identities?.[at] || undefined,
  }));
}

/** What all tabs of an import say of the file. */
export function fileStampOf(base: BaseMappings): Pick<TabStamp, 'site' | 'hosts' | 'sample'> {
  return { site: siteOf(base), hosts: hostsOf(base), sample: sampleOf(base) };
}

/** A tab's `env` with the list and the stamp, and with the user's own variables as they are. */
export function tabEnv(env: unknown, entries: TabEntry[], stamp: Omit<TabStamp, 'hints' | 'identities'>): unknown[] {
  const identities = entries.some(({ identity }) => identity)
    ? entries.map(({ identity }) => identity ?? '')
    : undefined;
  const whole: TabStamp = { ...stamp, hints: entries.map(({ hints }) => hints.join(' ')), identities };
  const isOurs = (variable: unknown): boolean =>
    isRecord(variable) && (variable.name === TAB_LIST || variable.name === TAB_STAMP);
  return [
    ...(isList(env) ? env.filter((variable) => !isOurs(variable)) : []),
    { name: TAB_LIST, value: entries.map(({ key }) => key).join(' '), type: 'str' },
    { name: TAB_STAMP, value: JSON.stringify(tabStampSchema.parse(whole)), type: 'json' },
  ];
}

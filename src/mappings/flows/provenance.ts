// How flows remember which mappings they were made from.
import { z } from 'zod';
import { shortHash } from '../../common/hash';
import { inputKey } from '../../setup/views/mapping-keys';
import { maskMapping, type Mapping } from '../../setup/views/mappings';
import type { BaseMappings } from '../base-mappings';
import { TAB_STAMP, tabVariable, type TabStamp } from './tab-stamp';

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
  mode: z.enum(['mirror', 'run']),
  file: z.string(),
  site: z.string(),
  hosts: z.string().optional(),
  sample: z.array(z.string()),
  hints: z.array(z.string()),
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
export function sampleOf({ all }: BaseMappings): string[] {
  return all
    .map(({ key }) => key)
    .sort()
    .slice(0, SAMPLE_SIZE);
}

/** One for the caption and one for the input. */
export function hintsOf(mapping: Mapping): string[] {
  return [`caption ${mapping.caption}`, inputKey(maskMapping(mapping))].map((text) => shortHash(text).slice(0, 8));
}

// A history's files: an index, and for each revision the setup with its mappings' identities, gzipped.
import { gunzipSync, gzipSync } from 'node:zlib';
import { z } from 'zod';
import type { Encoding } from '../../src/common/encodings';
import { LIMITS } from '../../src/common/limits';
import { TOOLS, type Revision } from '../../src/mappings/history/revision';
import { decodeSet } from '../../src/setup/codec/decode';
import { encodeSet } from '../../src/setup/codec/encode';
import { subfolders, withChildren } from '../../src/setup/tree';

export const FORMAT = 1;

const count = z.int().min(0);

const entrySchema = z.object({
  number: count,
  time: z.number(),
  user: z.string().optional(),
  tool: z.enum(TOOLS),
  name: z.string(),
  restored: count.optional(),
  /** Of the setup, and the size of the revision's file. */
  hash: z.string(),
  size: count,
  counts: z.object({ added: count, changed: count, removed: count, other: count }),
  /** The first few. */
  changes: z.array(z.object({ kind: z.enum(['added', 'changed', 'removed']), id: z.number(), caption: z.string() })),
});
export type IndexEntry = z.infer<typeof entrySchema>;

export const indexSchema = z.object({
  version: z.literal(FORMAT),
  line: z.string().regex(/^[\da-f]+$/),
  server: z.string(),
  onServer: count.nullable(),
  /** The hash of the server's own setup when it was last accounted for. */
  ownHash: z.string().optional(),
  /** Oldest first. */
  revisions: z.array(entrySchema).min(1),
});
export type Index = z.infer<typeof indexSchema>;

const ledgerSchema = z.object({
  identities: z.array(z.string()),
  known: z.array(z.tuple([z.string(), z.string(), count])),
  moved: z.array(z.tuple([z.string(), count])),
  /** A setup in base64 whose root holds the moved mappings. */
  movedRules: z.string(),
});

export interface Loaded extends Revision {
  bytes: Buffer;
  name: string;
}

export function packRevision({ setup, identities, known, moved }: Revision, bytes: Buffer): Buffer {
  const root = withChildren(
    setup.root,
    moved.map(({ rule }) => rule),
  );
  const ledger: z.infer<typeof ledgerSchema> = {
    identities,
    known: [...known].map(([identity, { firstKey, since }]) => [identity, firstKey, since]),
    moved: moved.map(({ identity, revision }) => [identity, revision]),
    movedRules: moved.length > 0 ? encodeSet({ ...setup, root }).toString('base64') : '',
  };
  return gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(ledger)}\n`), bytes]), { level: 3 });
}

export function unpackRevision(
  packed: Buffer,
  { number, time, name }: IndexEntry,
  encoding: Encoding | undefined,
): Loaded {
  const content = gunzipSync(packed, { maxOutputLength: 4 * LIMITS.setBytes });
  const lineEnd = content.indexOf('\n');
  const { identities, known, moved, movedRules } = ledgerSchema.parse(JSON.parse(content.toString('utf8', 0, lineEnd)));
  const bytes = content.subarray(lineEnd + 1);
  const rules = movedRules === '' ? [] : subfolders(decodeSet(Buffer.from(movedRules, 'base64'), { encoding }).root);
  return {
    ...{ number, time, name, bytes, identities, setup: decodeSet(bytes, { encoding }) },
    known: new Map(known.map(([identity, firstKey, since]) => [identity, { firstKey, since }])),
    moved: moved.flatMap(([identity, revision], at) => (rules[at] ? { identity, revision, rule: rules[at] } : [])),
  };
}

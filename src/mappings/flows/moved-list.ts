// What a tab remembers of the mappings that the command has moved onto it, since no history has them.
import { z } from 'zod';
import type { GraphNode } from './flow-graph';
import { tabVariable } from './tab-stamp';

const MOVED_LIST = 'GEVI_MOVED_MAPPINGS';

/** `node` and `server` are the ids of its action-in and its server node at the move. */
const entrySchema = z.object({
  node: z.string(),
  server: z.string(),
  caption: z.string(),
  effects: z.array(z.string()),
});
export type MovedEntry = z.infer<typeof entrySchema>;

export const movedVariable = (entries: MovedEntry[]): object[] =>
  entries.length > 0 ? [{ name: MOVED_LIST, value: JSON.stringify(entries), type: 'json' }] : [];

export function movedEntriesOf(tab: GraphNode): MovedEntry[] {
  try {
    return z.array(entrySchema).parse(JSON.parse(tabVariable(tab, MOVED_LIST) ?? '[]'));
  } catch {
    return [];
  }
}

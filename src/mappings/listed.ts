// Mappings as a list shows them. The editor uses this too.
import { getOrCreate } from '../common/collections';
import type { Message, Worded } from '../common/messages';

export interface MappingOverview {
  id: number;
  caption: string;
  /** The name of its input action. */
  action: string | Message;
  input: Message;
  outputs: Message[];
  pattern: Message;
  /** That of the input first. */
  cameras: number[];
  servers: string[];
}

export type ListedMapping = Worded<MappingOverview>;

const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Returns what finds the mappings that hold every word of a query, in any order and letter case. */
export function searchIn<T extends ListedMapping>(mappings: readonly T[]): (query: string) => T[] {
  const texts = mappings.map(({ id, caption, input, outputs }) => folded([id, caption, input, ...outputs].join(' ')));
  return (query) => {
    const words = folded(query).split(/\s+/).filter(Boolean);
    return mappings.filter((_, at) => words.every((word) => texts[at]?.includes(word)));
  };
}

/** The commonest pattern first. */
export function byPattern<T extends ListedMapping>(mappings: readonly T[]): [pattern: string, mappings: T[]][] {
  const groups = new Map<string, T[]>();
  for (const mapping of mappings) getOrCreate(groups, mapping.pattern, () => []).push(mapping);
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

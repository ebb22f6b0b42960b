import type { EntrySpec } from '../../actions/catalog-schema';

export const isSameAction = (a: Pick<EntrySpec, 'name' | 'product'>, b: Pick<EntrySpec, 'name' | 'product'>): boolean =>
  a.product === b.product && a.name.toLowerCase() === b.name.toLowerCase();

/** A site's entries with what has been learnt. An action keeps one entry, and the fields that are not new. */
export function withEntries(entries: readonly EntrySpec[], learnt: readonly EntrySpec[]): EntrySpec[] {
  const all = [...entries];
  for (const entry of learnt) {
    const at = all.findLastIndex((old) => isSameAction(old, entry));
    const { inferred, ...old } = all[at] ?? {};
    // A code that is given again is no longer a guess.
    const merged = { ...old, ...(inferred !== undefined && entry.code === undefined && { inferred }), ...entry };
    all.splice(at < 0 ? all.length : at, 1, merged);
  }
  return all;
}

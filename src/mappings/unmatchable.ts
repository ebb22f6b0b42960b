// GeViSoft's text gives parameters by position, so a filter on a name that the catalog lacks never passes.
import type { Catalog } from '../actions/catalog';
import type { Message } from '../common/messages';
import { describe, someOf } from '../common/wording';
import { maskMapping, type Mapping } from '../setup/views/mappings';
import { TEXTS } from './texts';

export function hasUnpairedName(action: string | null, names: readonly string[], catalog: Catalog): boolean {
  const signature = catalog.find(action ?? '', 'gevisoft');
  return signature !== undefined && names.some((name) => signature.positionOf(name) === undefined);
}

/** The mappings that only GeViSoft itself can fire. */
export function unmatchableAmong(
  mappings: readonly Mapping[],
  catalog: Catalog,
): { count: number; warning: Message } | undefined {
  const names = mappings
    .filter(({ input }) => hasUnpairedName(input.name, Object.keys(input.params), catalog))
    .map(maskMapping)
    .map(({ id, caption }) => TEXTS.captioned({ id, caption: describe(caption) }));
  const count = names.length;
  if (count === 0) return undefined;
  return { count, warning: TEXTS.neverFires({ count, mappings: someOf(names) }).and(TEXTS.unpairedInput()) };
}

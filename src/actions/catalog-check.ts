// What a site's catalog says to no effect.
import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../common/collections';
import { joined, type Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { isList, isRecord } from '../common/records';
import { unusedFields } from '../common/unused';
import { quoted } from '../common/wording';
import type { Catalog } from './catalog';
import { entrySchema, type EntrySpec } from './catalog-schema';
import { CATALOG_TEXTS } from './catalog-texts';
import { PRODUCTS } from './types';

/** Fields of an entry that could as well describe the whole file. */
const REMARKS = ['name', 'note', 'source'];

function fieldsBesideActions(json: unknown): Message[] {
  if (!isRecord(json) || !isList(json.actions)) return [];
  return unusedFields(
    json,
    ['actions'],
    Object.keys(entrySchema.shape).filter((name) => !REMARKS.includes(name)),
  );
}

function overwrittenFields(entries: readonly EntrySpec[]): Message[] {
  const actions = new Map<string, { name: string; values: Map<string, unknown>; conflicts: Set<string> }>();
  for (const { name, product, ...fields } of entries) {
    const { values, conflicts } = getOrCreate(actions, `${product ?? ''} ${name.toLowerCase()}`, () => ({
      name,
      values: new Map<string, unknown>(),
      conflicts: new Set<string>(),
    }));
    for (const [field, value] of Object.entries(fields)) {
      if (values.has(field) && !isDeepStrictEqual(values.get(field), value)) conflicts.add(field);
      values.set(field, value);
    }
  }
  return [...actions.values()]
    .filter(({ conflicts }) => conflicts.size > 0)
    .map(({ name, conflicts }) => CATALOG_TEXTS.overwritten({ action: name, fields: joined([...conflicts]) }));
}

function unknownEventParams({ name, product, event }: EntrySpec, catalog: Catalog): Message[] {
  const homes = product ? [product] : PRODUCTS.filter((each) => catalog.isNative(name, each));
  const signatures = homes.map((home) => catalog.signatureOf(name, home));
  return [event?.unlessOff ?? [], event?.subject ?? []]
    .flat()
    .filter((param) => signatures.every((signature) => signature.complete && signature.positionOf(param) === undefined))
    .map((param) =>
      CATALOG_TEXTS.unknownEventParam({ action: name, param: quoted(param) }).and(
        didYouMean(param, signatures[0]?.keys ?? []),
      ),
    );
}

/** `catalog` is the built-in one, extended by `json`. */
export function catalogWarnings(json: unknown, catalog: Catalog): Message[] {
  const entries = catalog.siteEntries;
  return [
    ...fieldsBesideActions(json),
    ...overwrittenFields(entries),
    ...entries.flatMap((entry) => unknownEventParams(entry, catalog)),
  ];
}

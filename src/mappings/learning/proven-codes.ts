import type { Catalog } from '../../actions/catalog';
import type { EntrySpec } from '../../actions/catalog-schema';
import { PRODUCT_NAMES } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { inWords, type Message } from '../../common/messages';
import { excerpt, someOf } from '../../common/wording';
import type { Mapping, MappingOutput } from '../../setup/views/mappings';
import { TEXTS } from './texts';

type Pair = Pick<MappingOutput, 'product'> & { name: string; code: number; ids: Set<number> };

/** An output for a recorder holds both its action's text and its code. */
export function provenCodes(
  mappings: readonly Mapping[],
  catalog: Catalog,
): { entries: EntrySpec[]; disagreements: Message[] } {
  const pairs = new Map<string, Pair>();
  for (const { id, outputs } of mappings)
    for (const { product, name, code } of outputs)
      if (product !== 'gevisoft' && name !== null && code !== null)
        getOrCreate(pairs, `${product} ${name.toLowerCase()} ${code}`, () => ({
          product,
          name,
          code,
          ids: new Set<number>(),
        })).ids.add(id);
  const uses = new Map<string, number>();
  const keysOf = ({ product, name, code }: Pair): string[] => [
    `${product} name ${name.toLowerCase()}`,
    `${product} code ${code}`,
  ];
  for (const key of [...pairs.values()].flatMap(keysOf)) uses.set(key, (uses.get(key) ?? 0) + 1);

  const [entries, disagreements]: [EntrySpec[], Message[]] = [[], []];
  for (const pair of pairs.values()) {
    const { product, name, code, ids } = pair;
    const [listedCode, listedName] = [catalog.find(name, product)?.entry.code, catalog.nameOfCode(code, product)];
    if (listedCode === code) continue;
    const fact = { product: PRODUCT_NAMES[product], action: excerpt(name), code, ids: someOf([...ids]) };
    if (listedCode !== undefined) disagreements.push(TEXTS.otherCodeInCatalog({ ...fact, listed: listedCode }));
    else if (listedName !== undefined) disagreements.push(TEXTS.otherNameInCatalog({ ...fact, listed: listedName }));
    else if (keysOf(pair).some((key) => uses.get(key) !== 1)) disagreements.push(TEXTS.pairedOtherwise(fact));
    else entries.push({ name, product, code, source: `the outputs of mapping ${inWords(fact.ids)}` });
  }
  return { entries, disagreements };
}

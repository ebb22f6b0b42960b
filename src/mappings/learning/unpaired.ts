// Actions that have a name, while the setup calls their parameters otherwise than the catalog.
import type { Catalog } from '../../actions/catalog';
import { isStoredName } from '../../actions/catalog-schema';
import type { Signature } from '../../actions/signature';
import type { Product } from '../../actions/types';
import { nameAmong, StoredNames, unpairedAmong } from '../../setup/edits/stored-names';
import type { Folder } from '../../setup/tree';
import { listMappings, type MappingInput } from '../../setup/views/mappings';
import { placeParams } from './pairing';
import type { Usage } from './teach';

export interface UnpairedAction {
  product: Product;
  name: string;
  /** The mappings that use it. */
  ids: number[];
  /** The setup's names that stand for none of the catalog's. */
  params: string[];
  /** The catalog's parameters that the setup does not show. */
  open: string[];
  /** One of `open` for those of `params` whose names suggest it. */
  proposed: Record<string, string>;
}

/** Our parameter for each of `names` that the names themselves suggest. */
export function proposedPairs(names: readonly string[], signature: Signature): Record<string, string> {
  return Object.fromEntries(
    placeParams(names, signature).flatMap((name, at) => (name === undefined ? [] : [[name, signature.keyAt(at)]])),
  );
}

export function unpairedActions(root: Folder, catalog: Catalog): UnpairedAction[] {
  return StoredNames.of(root)
    .list()
    .flatMap(({ id, names, mappings }) => {
      const [product, name] =
        'code' in id ? (['gevisoft', catalog.nameOfCode(id.code, 'gevisoft')] as const) : [id.product, id.name];
      const signature = catalog.find(name ?? '', product);
      if (!signature) return [];
      const params = unpairedAmong(names, signature).filter(isStoredName);
      const open = signature.keys.filter((key) => nameAmong(names, key, signature) === undefined);
      // A recorder takes any parameter by its name, but GeViSoft's text needs the position.
      const matters =
        product === 'gevisoft'
          ? open.length > 0 || signature.entry.standing === 'unconfirmed'
          : open.length > 0 && signature.entry.standing === 'unconfirmed';
      if (params.length === 0 || !matters) return [];
      const proposed = Object.entries(proposedPairs(names, signature)).filter(([each]) => params.includes(each));
      return { product, name: signature.name, ids: mappings, params, open, proposed: Object.fromEntries(proposed) };
    });
}

/** What a setup shows of an action. GeViSoft's own are found by their code. */
export function usageIn(root: Folder, catalog: Catalog, product: Product, name: string, code?: number): Usage {
  const isOwn = product === 'gevisoft';
  const wanted = code ?? catalog.find(name, product)?.entry.code;
  if (isOwn && wanted === undefined) return { names: [] };
  const isUse = (side: MappingInput & { product?: Product }): boolean =>
    (side.product ?? 'gevisoft') === product &&
    (isOwn ? side.code === wanted : side.name?.toLowerCase() === name.toLowerCase());
  const names = StoredNames.of(root).namesOf(isOwn && wanted !== undefined ? { code: wanted } : { product, name });
  return {
    names: names?.filter(isStoredName) ?? [],
    samples: listMappings(root, catalog)
      .flatMap(({ input, outputs }) => [input, ...outputs].filter(isUse))
      .map(({ params }) => params),
  };
}

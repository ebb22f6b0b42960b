// Most of our parameter names are guesses, so what a setup calls a parameter counts for more.
import type { Signature } from '../../actions/signature';
import { tryReadSyntax } from '../../actions/syntax';
import { PRODUCT_NAMES, type Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { TEXTS as COMMON } from '../../common/texts';
import { excerpt, quoted, someOf } from '../../common/wording';
import { textNamed, valueNamed, type Folder } from '../tree';
import { CODE, isParamEntry, outputFolders, recorderOf, REMOTE_ENTRIES, ruleFolders } from '../views/mappings';
import { EDIT_TEXTS } from './texts';

/** Observed beside the parameters of any action. */
export const isRemark = (name: string): boolean => /^(comment|caption)$/i.test(name);

/** GeViSoft's own actions go by their code, and a recorder's by their name. */
export type ActionId = { code: number } | { product: Product; name: string };

const keyOf = (id: ActionId): string => ('code' in id ? String(id.code) : `${id.product} ${id.name.toLowerCase()}`);

/** The names that a setup gives to the parameters of each of its actions. */
export class StoredNames {
  private readonly actions = new Map<string, { id: ActionId; names: Set<string>; mappings: Set<number> }>();

  static of(root: Folder): StoredNames {
    const stored = new StoredNames();
    for (const rule of ruleFolders(root))
      for (const side of [rule, ...outputFolders(rule)]) stored.read(side, Number(rule.name));
    return stored;
  }

  add(id: ActionId, names: readonly string[], mapping: number): void {
    const action = getOrCreate(this.actions, keyOf(id), () => ({
      id,
      names: new Set<string>(),
      mappings: new Set<number>(),
    }));
    for (const name of names) action.names.add(name);
    action.mappings.add(mapping);
  }

  /** Nothing where the setup does not use the action. */
  namesOf(id: ActionId): string[] | undefined {
    const action = this.actions.get(keyOf(id));
    return action && [...action.names];
  }

  list(): { id: ActionId; names: string[]; mappings: number[] }[] {
    return [...this.actions.values()].map(({ id, names, mappings }) => ({
      id,
      names: [...names],
      mappings: [...mappings],
    }));
  }

  private read(side: Folder, mapping: number): void {
    const [product, code] = [recorderOf(side), valueNamed(side, CODE)];
    const syntax = product && tryReadSyntax(textNamed(side, REMOTE_ENTRIES[product].action) ?? '');
    if (product && syntax)
      this.add(
        { product, name: syntax.name },
        syntax.args.flatMap(({ name }) => name ?? []),
        mapping,
      );
    else if (!product && typeof code === 'number') this.add({ code }, entryNames(side), mapping);
  }
}

export const entryNames = (side: Folder): string[] => side.children.filter(isParamEntry).map(({ name }) => name);

/** Those of a setup's names that stand for none of the signature's parameters. */
export function unpairedAmong(names: readonly string[], signature: Signature): string[] {
  return names.filter((name) => signature.positionOf(name) === undefined && !isRemark(name));
}

/** The one of `names` that stands for `key`. Release 0.2 could write our name beside the setup's own, which wins. */
export function nameAmong(names: readonly string[], key: string, signature: Signature): string | undefined {
  const wanted = signature.keyOf(key).toLowerCase();
  const alike = names.filter((name) => signature.keyOf(name).toLowerCase() === wanted);
  const { stored, name: ours } = signature.params[signature.positionOf(key) ?? -1] ?? {};
  const isGuess = (name: string): boolean => name === ours && signature.entry.standing === 'unconfirmed';
  return (
    alike.find((name) => name === stored) ??
    alike.find((name) => name === key && !isGuess(name)) ??
    alike.find((name) => !isGuess(name)) ??
    alike[0]
  );
}

/** Each entry that stands beside the setup's own for the same parameter, with that one. */
export function doubledNames(side: Folder, signature: Signature): [extra: string, own: string][] {
  const names = entryNames(side);
  return names.flatMap((name): [string, string][] => {
    const own = nameAmong(names, signature.keyOf(name), signature) ?? name;
    return own === name ? [] : [[name, own]];
  });
}

export function unpairedError(key: string, names: readonly string[], signature: Signature): GeviError {
  const { name, product } = signature.entry;
  const facts = {
    product: PRODUCT_NAMES[product],
    action: excerpt(name),
    param: quoted(key),
    stored: names.length > 0 ? someOf(names.map((each) => excerpt(each))) : COMMON.nothing(),
  };
  return new GeviError('BAD_EDIT', EDIT_TEXTS.unpairedParam(facts).and(EDIT_TEXTS.howToPair()));
}

/** The name to write for `key` in an action whose parameters may be left out, so that a setup need not show them all. */
export function nameInText(
  key: string,
  names: readonly string[],
  signature: Signature,
  isConfirmed = signature.entry.standing !== 'unconfirmed',
): string {
  const stored = nameAmong(names, key, signature);
  if (stored !== undefined) return stored;
  const isGuess = !isConfirmed && signature.keys.includes(signature.keyOf(key));
  if (isGuess && unpairedAmong(names, signature).length > 0) throw unpairedError(key, names, signature);
  return signature.keyOf(key);
}

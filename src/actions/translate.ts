import { isDeepStrictEqual } from 'node:util';
import { GeviError } from '../common/errors';
import { isBlank } from '../common/validation';
import { excerpt, quoted, someOf } from '../common/wording';
import { Catalog } from './catalog';
import equivalents from './data/equivalents.json';
import { checkAction, type ActionInput, type Dialect } from './format';
import { checkProduct } from './parse';
import type { Signature } from './signature';
import { TEXTS } from './texts';
import type { Product } from './types';
import { unspell } from './write-value';

/** A parameter may come under its name, an alias or its position. Two of those must not disagree. */
function byCatalogKey({ params }: Required<ActionInput>, signature: Signature): Map<string, unknown> {
  const given = new Map<string, unknown>();
  for (const [name, value] of Object.entries(params)) {
    if (value === undefined) continue;
    const key = signature.keyOf(name);
    if (given.has(key) && !isDeepStrictEqual(unspell(given.get(key)), unspell(value)))
      throw new GeviError('BAD_ACTION', TEXTS.givenTwice({ param: excerpt(key) }).at(signature.name));
    given.set(key, value);
  }
  return given;
}

export const hasEquivalent = (gevisoftName: string): boolean =>
  equivalents.some(({ gevisoft }) => gevisoft === gevisoftName);

/** The documented equivalent of an action that the product lacks, or else the action itself. */
export function translate(
  action: Required<ActionInput>,
  product: Product,
  catalog: Catalog,
  warn?: Dialect['warn'],
): Required<ActionInput> {
  if (catalog.isNative(action.name, product)) return action;
  const toGevisoft = product === 'gevisoft';
  const source = catalog.signatureOf(action.name, toGevisoft ? 'gcore' : 'gevisoft');
  const pair = equivalents.find((names) => (toGevisoft ? names.recorder : names.gevisoft) === source.name);
  if (!pair) return action;

  const given = byCatalogKey(action, source);
  const condition =
    pair.zeroOnGevisoft === undefined ? undefined : unspell(given.get(source.keyOf(pair.zeroOnGevisoft)));
  if (!toGevisoft && Number(condition ?? 0) !== 0) return action;

  const params: Record<string, unknown> = {};
  for (const [onGevisoft = '', onRecorder = ''] of pair.params) {
    const [from, to] = toGevisoft ? [onRecorder, onGevisoft] : [onGevisoft, onRecorder];
    params[to] = given.get(source.keyOf(from));
    given.delete(source.keyOf(from));
    if (params[to] === undefined)
      throw new GeviError('BAD_ACTION', TEXTS.missingParam({ param: from }).at(source.name));
  }
  const name = toGevisoft ? pair.gevisoft : pair.recorder;
  if (!toGevisoft && pair.zeroOnGevisoft !== undefined) given.delete(source.keyOf(pair.zeroOnGevisoft));
  const lost = [...given].flatMap(([key, value]) => (isBlank(unspell(value)) ? [] : quoted(key)));
  if (lost.length > 0) warn?.(TEXTS.lostInTranslation({ action: source.name, equivalent: name, params: someOf(lost) }));
  return { name, params };
}

/** Turns, for example, `CrossSwitch` into `ViewerConnectLive` for a recorder. */
export function translateAction(action: ActionInput, to: Product, catalog = Catalog.builtIn): Required<ActionInput> {
  return translate(checkAction(action), checkProduct(to), catalog);
}

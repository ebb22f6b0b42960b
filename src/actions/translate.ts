import { GeviError } from '../common/errors';
import { Catalog } from './catalog';
import equivalents from './data/equivalents.json';
import { checkAction, type ActionInput } from './format';
import { checkProduct } from './parse';
import { TEXTS } from './texts';
import type { Product } from './types';
import { unspell } from './write-value';

/** The documented equivalent of an action that the product lacks, or else the action itself. */
export function translate(action: Required<ActionInput>, product: Product, catalog: Catalog): Required<ActionInput> {
  if (catalog.isNative(action.name, product)) return action;
  const toGevisoft = product === 'gevisoft';
  const source = catalog.signatureOf(action.name, toGevisoft ? 'gcore' : 'gevisoft');
  const pair = equivalents.find((names) => (toGevisoft ? names.recorder : names.gevisoft) === source.name);
  if (!pair) return action;

  const given = new Map(Object.entries(action.params).map(([key, value]) => [source.keyOf(key), value]));
  const condition =
    pair.zeroOnGevisoft === undefined ? undefined : unspell(given.get(source.keyOf(pair.zeroOnGevisoft)));
  if (!toGevisoft && Number(condition ?? 0) !== 0) return action;

  const params: Record<string, unknown> = {};
  for (const [onGevisoft = '', onRecorder = ''] of pair.params) {
    const [from, to] = toGevisoft ? [onRecorder, onGevisoft] : [onGevisoft, onRecorder];
    params[to] = given.get(source.keyOf(from));
    if (params[to] === undefined)
      throw new GeviError('BAD_ACTION', TEXTS.missingParam({ param: from }).at(source.name));
  }
  return { name: toGevisoft ? pair.gevisoft : pair.recorder, params };
}

/** Turns, for example, `CrossSwitch` into `ViewerConnectLive` for a recorder. */
export function translateAction(action: ActionInput, to: Product, catalog = Catalog.builtIn): Required<ActionInput> {
  return translate(checkAction(action), checkProduct(to), catalog);
}

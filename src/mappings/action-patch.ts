// An action as someone drew or typed it, in the form that a setup stores.
import type { Catalog } from '../actions/catalog';
import type { Signature } from '../actions/signature';
import { isActionName } from '../actions/syntax';
import { translate } from '../actions/translate';
import type { Product, Value } from '../actions/types';
import { Spelled, unspell } from '../actions/write-value';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { MASK } from '../common/secrets';
import { quoted } from '../common/wording';
import type { OutputPatch } from '../setup/edits/schema';
import { unpairedAmong } from '../setup/edits/stored-names';
import { storedActionText } from '../setup/edits/stored-text';
import { codeOfPlaceholder, UNREADABLE } from './placeholders';
import { TEXTS } from './texts';

export interface GivenOutput {
  product: Product;
  server: string | null;
  /** Empty for none. */
  caption: string;
  action: string;
  params: Record<string, unknown>;
}

export function inexpressible(problem: Message): GeviError {
  return new GeviError('NOT_SUPPORTED', problem);
}

export function identify(action: string): { name: string } | { code: number } {
  if (action === UNREADABLE) throw inexpressible(TEXTS.unreadableAction());
  if (!isActionName(action))
    throw inexpressible(action === '' ? TEXTS.noAction() : TEXTS.notOneAction({ action: quoted(action) }));
  const code = codeOfPlaceholder(action);
  return code === undefined ? { name: action } : { code };
}

/** The parameters that a setup is known to store. Our unconfirmed names do not count against the setup's own. */
function storedKeys(signature: Signature, given: object): readonly string[] {
  const { keys, params, complete, entry } = signature;
  const paired = keys.filter((_, at) => params[at]?.stored !== undefined);
  if (paired.length > 0) return paired;
  const usesOtherNames = entry.standing === 'unconfirmed' && unpairedAmong(Object.keys(given), signature).length > 0;
  return complete && !usesOtherNames ? keys : [];
}

export function outputPatchFor(output: GivenOutput, catalog: Catalog): OutputPatch {
  const { product, server } = output;
  const identity = identify(output.action);
  const given = catalog.signatureOf('name' in identity ? identity.name : '', product);
  const { name, params } = translate({ name: given.name, params: output.params }, product, catalog, (loss) => {
    throw inexpressible(loss);
  });
  const signature = catalog.signatureOf(name, product);
  const isName = (value: unknown): boolean => typeof value === 'string' && !/^\d+$/.test(value);
  const byName = signature.keys.find(
    (key, position) => signature.deviceKinds[position] && isName(unspell(params[key])),
  );
  if (byName !== undefined && unspell(params[byName]) === '')
    throw inexpressible(TEXTS.paramNotSet({ param: quoted(byName) }));
  if (byName !== undefined) throw inexpressible(TEXTS.paramIsName({ param: quoted(byName) }));
  // An entry of GeViSoft's own cannot be left out, and would silently keep its old value.
  const unset = product === 'gevisoft' ? storedKeys(signature, params).filter((key) => !(key in params)) : [];
  const defaults = unset.map((key): [string, unknown] => {
    const value = signature.params[signature.positionOf(key) ?? -1]?.default;
    if (value === undefined) throw inexpressible(TEXTS.paramNotSet({ param: quoted(key) }));
    return [key, value];
  });
  const target = { product, server, ...(output.caption !== '' && { caption: output.caption }) };
  // A mask needs the old text, which the writer has.
  const keepsSpelling =
    Object.values(params).some((value) => value instanceof Spelled) && !JSON.stringify(params).includes(MASK);
  if (product !== 'gevisoft' && keepsSpelling) {
    return {
      ...target,
      text: storedActionText(signature, params as Record<string, Value | Spelled>, undefined),
    };
  }
  const values = Object.fromEntries(
    [...Object.entries(params), ...defaults].map(([key, value]) => [key, unspell(value) as Value]),
  );
  return { ...target, ...('code' in identity ? identity : { name }), params: values };
}

import { problemOf, within } from '../common/errors';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { describe, quoted } from '../common/wording';
import type { Catalog } from './catalog';
import type { Signature } from './signature';
import { TEXTS } from './texts';
import type { Action, Product } from './types';
import { writeValue } from './write-value';

/** Says which value does not have the type that the signature gives it, if any. */
export function typeMismatch({ params }: Action, signature: Signature): Message | undefined {
  try {
    signature.keys.forEach((key, position) => {
      within(key, () => writeValue(params[key] ?? null, signature.params[position]?.type));
    });
    return undefined;
  } catch (error) {
    return problemOf(error);
  }
}

/** Says what of an action the catalog speaks against, if anything. */
export function doubtAbout({ name, params }: Action, product: Product, catalog: Catalog): Message | undefined {
  const signature = catalog.find(name, product);
  if (!signature) {
    const listed = catalog.entries(product).map((entry) => entry.name);
    const passesThrough = listed.some((each) => each.toLowerCase() === name.toLowerCase());
    return passesThrough ? undefined : TEXTS.notInCatalog({ action: quoted(name) }).and(didYouMean(name, listed));
  }
  for (const [key, value] of Object.entries(params)) {
    const position = signature.positionOf(key);
    if (position === undefined && signature.complete && value !== '')
      return TEXTS.unknownParam({ action: name, param: quoted(key) }).and(didYouMean(key, signature.keys));
    if (signature.deviceKinds[position ?? -1] && !Number.isInteger(Number(value)))
      return TEXTS.nameForNumber({ param: key, value: describe(value) }).at(name);
  }
  return undefined;
}

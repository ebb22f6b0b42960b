import type { Phrase } from '../common/messages';

function partsOf(phrase: Phrase): unknown {
  if (typeof phrase !== 'object') return phrase;
  const { key, params, place, more } = phrase;
  const values = Object.entries(params).map(([name, value]) => [name, [value].flat().map(partsOf)]);
  return [key, values, place.map(partsOf), more.map(partsOf)];
}

/** The same for messages that have the same keys and parameters, whatever their wording. */
export const identityOf = (phrase: Phrase): string => JSON.stringify(partsOf(phrase));

// Nothing that a user gives is dropped in silence: what looks meant for us and is not used gets a warning, once.
import { BoundedMap } from './collections';
import type { Message } from './messages';
import { nearest } from './nearest';
import { TEXTS } from './texts';
import { isBlank } from './validation';
import { quoted } from './wording';

const FIELDS_LOOKED_AT = 100;
const WARNINGS_REMEMBERED = 1000;

/** Other packs' short fields, such as `type` and `tilt`, are close to one another by chance. */
const slipsAllowedIn = (name: string): number => (name.length < 5 ? 0 : name.length < 8 ? 1 : 2);

/**
 * A warning for each field that has a value and was not `used`, if it is `known` or a likely misspelling of one that is.
 * Any other field is taken to belong to whoever made the payload.
 */
export function unusedFields(given: object, used: readonly string[], known: readonly string[]): Message[] {
  return Object.entries(given)
    .slice(0, FIELDS_LOOKED_AT)
    .flatMap(([name, value]) => {
      if (used.includes(name) || isBlank(value)) return [];
      const unused = TEXTS.fieldNotUsed({ name: quoted(name) });
      if (known.includes(name)) return unused;
      const meant = nearest(name.replace(/[-_ ]/g, ''), known, slipsAllowedIn(name));
      return meant === undefined ? [] : unused.and(TEXTS.didYouMean({ name: meant }));
    });
}

/** Passes each warning on the first time that it comes. */
export function warnOnce(warn: (warning: Message) => void): (warning: Message) => void {
  const told = new BoundedMap<string, true>(WARNINGS_REMEMBERED);
  return (warning) => {
    const identity = JSON.stringify([warning.key, warning.params, warning.place]);
    if (told.has(identity)) return;
    told.set(identity, true);
    warn(warning);
  };
}

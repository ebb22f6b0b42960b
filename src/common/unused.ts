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

/** Swapped letters, as in `tlit`, are no chance even in a short name. */
const lettersOf = (name: string): string => name.toLowerCase().split('').sort().join('');

/** The one of `known` that `name` is most likely a slip for. */
export function meantBy(name: string, known: readonly string[]): string | undefined {
  return (
    nearest(name.replace(/[-_ ]/g, ''), known, slipsAllowedIn(name)) ??
    known.find((each) => each.length === name.length && lettersOf(each) === lettersOf(name))
  );
}

/**
 * A warning for each field that has a value and was not `used`, if it is `known` or a likely misspelling of one that is.
 * Any other field is taken to belong to whoever made the payload, unless that `isAllForUs`.
 */
export function unusedFields(
  given: object,
  used: readonly string[],
  known: readonly string[],
  isAllForUs = false,
): Message[] {
  return Object.entries(given)
    .slice(0, FIELDS_LOOKED_AT)
    .flatMap(([name, value]) => {
      if (used.includes(name) || isBlank(value)) return [];
      const unused = TEXTS.fieldNotUsed({ name: quoted(name) });
      if (known.includes(name)) return unused;
      const meant = meantBy(name, known);
      if (meant !== undefined) return unused.and(TEXTS.didYouMean({ name: meant }));
      return isAllForUs ? unused : [];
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

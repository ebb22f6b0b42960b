// Text that stands where a plate should: in a list, or from a camera that has read none.
import { trimCell } from '../common/table';
import { plateOf } from './plate';

const LONGEST_WITHOUT_DIGIT = 8;
const WORDS = new Set(
  (
    'NA NN KA TBD TBA TBC NONE NULL NIL NAN EMPTY UNKNOWN PENDING MISSING NOREAD NOPLATE NOTREAD UNREAD UNREADABLE NOTAG ERROR NEW OPEN FREE VACANT RESERVED RENTAL VARIOUS ' +
    'FOLGT UNBEKANNT UNLESBAR KEIN KEINE KEINS KEINES OHNE LEER FEHLT OFFEN FREI NEU DIVERSE DIV ENTFALLT ' +
    'VISITOR VISITORS GUEST GUESTS STAFF TENANTS OTHER OTHERS TOTAL BLOCKED EXPIRED BESUCH BESUCHER GAST GASTE KUNDEN MIETER PERSONAL EXTERN EXTERNE SONSTIGE SUMME GESAMT GESPERRT'
  ).split(' '),
);

/** For a plate's `key`. */
export const isPlaceholder = (key: string): boolean => WORDS.has(key) || /^(?:0+|X+)$/.test(key);

/** A section's title, or a placeholder. Some countries have plates without a digit, so a short word in capitals may be one. */
export function isNoPlate(cell: string): boolean {
  const { key } = plateOf(cell);
  const signs = key.replace(/[*?]/g, '');
  if (/^\P{L}*(?:\p{Lu}\p{Ll}{3}|\p{L}{7})/u.test(cell) && !/^\p{L}+\d+$/u.test(cell) && /\p{Ll}|\d/u.test(cell))
    return true;
  // KA-* is a pattern.
  if (signs !== key) return signs.length > 3 && isPlaceholder(signs);
  return isPlaceholder(key) || (!/\p{N}/u.test(key) && (/\p{Ll}|:$/u.test(cell) || key.length > LONGEST_WITHOUT_DIGIT));
}

/** Tells a plate from a title: short, with a digit, and in capitals. */
export const looksLikePlate = (cell: string): boolean =>
  /^(?=.*\d)(?!.*\p{Ll}{2}|.*\p{L}{6})[\p{L}\d *?-]{2,12}$/u.test(trimCell(cell));

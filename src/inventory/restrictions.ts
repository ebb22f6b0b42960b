// Whether free text could restrict a permit. One rule serves every place where text can stand.
import { trimCell } from '../common/table';
import { isBlockingWord } from './permit-flags';
import { MONTHS } from './typed-date';

const words = (...patterns: string[]): string => `(?<![\\p{L}\\d])(?:${patterns.join('|')})(?![\\p{L}\\d])`;
/** Not as a part of a longer row of numbers, such as a phone number. */
const numbers = (...patterns: string[]): string => `(?<!\\d[./-]?)(?:${patterns.join('|')})(?![./]?\\d)`;

const [DAY, MONTH, YEAR] = ['(?:0?[1-9]|[12]\\d|3[01])', '(?:0?[1-9]|1[0-2])', '(?:(?:19|20)?\\d\\d)'];
const MONTH_NAME = `(?:${[...MONTHS.keys()].join('|')})`;
const SHORT_DAY = '(?:mo|di|mi|do|fr|sa|so|mon|tue|wed|thu|fri|sat|sun)';
const WEEKDAY = words(
  '(?:mon|diens|donners|frei|sams|sonn|werk|wochen|feier)tag(?:s|(?<!montag)en?)?|mittwochs?|wochenenden?',
  '(?:mon|tues|wednes|thurs|fri|satur|sun|week|work)days?|weekends?',
);
const WHEN = [
  numbers(
    `20\\d\\d[./-]${MONTH}[./-]${DAY}`,
    `${DAY}\\. ?${MONTH}\\.(?: ?${YEAR})?`,
    `${DAY}/${DAY}/${YEAR}|${DAY}-${DAY}-${YEAR}(?!-\\d)`,
    `${MONTH}[./]20\\d\\d`,
    '(?:[01]?\\d|2[0-4]):[0-5]\\d(?::\\d\\d)?(?: ?(?:uhr|[ap]m))?',
  ),
  words(
    `${DAY}(?:st|nd|rd|th)?[. -]{0,2}${MONTH_NAME}(?:[., -]{1,2}${YEAR})?`,
    `${MONTH_NAME}\\.? (?:${DAY}(?:st|nd|rd|th)?,? )?20\\d\\d`,
    '\\d\\d?(?:[.:]\\d\\d)? ?(?:uhr|[ap]m(?! \\p{L}))|\\d\\d?-\\d\\d? ?h',
    '(?:kw|cw|week|woche) ?\\d\\d?(?! ?\\d)',
    '\\d{1,3} (?:tage?|wochen?|monate?|stunden?|days?|weeks?|months?|hours?)',
    `${SHORT_DAY}\\.?(?: ?[-–,/+&] ?| (?:bis|to|und|and) )${SHORT_DAY}|(?:nur|only) ${SHORT_DAY}|${SHORT_DAY} only`,
  ),
].join('|');

const LIMIT = new RegExp(
  `${WHEN}|${words(
    '(?:gültig|gilt|valid) (?:bis|ab|nur|until|till|from|only)(?! auf | further )|befristet|expires?',
    `(?:bis|ab|until|till|ende|end of) (?:${MONTH_NAME}|20\\d\\d|${DAY}\\.${MONTH})`,
  )}`,
  'u',
);
const NAMES_DAY = new RegExp(`${WEEKDAY}|^${SHORT_DAY}\\.?$`, 'u');
const REFUSAL = new RegExp(
  words(
    'ehemalige?[nr]?|former|archiviert|archived|verkauft|sold|gestohlen|stolen|abgemeldet|abgelehnt|rejected',
    '\\p{L}{0,12}verbot|sperrlisten|(?:black|block|deny) list|schwarze liste|left the company',
    'nicht (?:mehr|\\p{L}{0,4}lassen|öffnen|gültig|aktiv|berechtigt|erlaubt)|keine? (?:zu|ein)(?:fahrt|tritt|gang|lass)|keine berechtigung',
    'do not|no (?:longer|access|entry)|not (?:valid|active|allowed|permitted)',
  ),
  'u',
);
/** Dates that tell of the list or the car, and addresses. */
const HARMLESS = new RegExp(
  `${words(
    'stand|as of|version|(?:erstell|aktualisier|geänder|gedruck|exportier|angeleg|erfass|ausgestell)t|export|druckdatum',
    'created|updated|modified|printed|exported|added|issued|seit|since|z\\. ?b|e\\.g|(?:tüv|hu|mot)(?: bis| due)?',
  )}(?:[ :,.|]|${words('am|vom|um|den|on|at', SHORT_DAY)}|${WEEKDAY}|${WHEN}){1,20}|(?<!\\S)(?:https?://|[^\\s@]{1,64}@)\\S+`,
  'gu',
);

/** The user's word that a column, a text or a sheet decides nothing. */
export const isInfo = (text: string): boolean => /\(info\)$/i.test(trimCell(text));

/** `block` if it has a word that refuses, and `limit` for a date, time or weekday. A name may be Freitag or Archiv. */
export function restrictionIn(text: string, isName = false): 'block' | 'limit' | undefined {
  if (isInfo(text)) return undefined;
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim()
    .replace(HARMLESS, ' ');
  if (REFUSAL.test(plain) || plain.match(/\p{L}+/gu)?.some(isBlockingWord)) return 'block';
  if (!isName && /\barchive?\b/.test(plain)) return 'block';
  return LIMIT.test(plain) || (!isName && NAMES_DAY.test(plain)) ? 'limit' : undefined;
}

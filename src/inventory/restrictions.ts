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
/** How things stand with one person or car. As a rule for all, such as "may be withdrawn", it restricts nobody. */
const STANDING = new RegExp(
  words(
    'wartelisten?|wait(?:ing)?[ -]?list(?:ed)?|nachrücker|beantragt|(?:approval|application) pending|(?:pending|awaiting) approval',
    'not (?:yet )?(?:approved|authori[sz]ed|granted|renewed)|nicht (?:genehmigt|freigegeben|verlängert)|unapproved|refused|declined',
    'withdrawn|lapsed|leavers?|retired|resigned|deceased|ex-(?:employees?|staff|mitarbeiter)|(?:permit|pass|badge|card) (?:returned|handed (?:in|back))|^returned$',
    'zurückgegeben|zurückgezogen|(?:ausweis|karte) abgegeben|erloschen|verfallen|in rente|ruhestand|pensioniert|verstorben|ausgetreten|ausgezogen',
    // With a plate after it, it tells of another.
    '(?:altes kennzeichen|old (?:number )?plate)(?!.{0,14}\\d)',
  ),
  'u',
);
const STREET = '(?:stra(?:ß|ss)e|str|platz|allee|weg|ring)';
/** What only looks like a date or a refusal. */
const LOOKALIKE = words(
  `${STREET}\\.? des ${DAY}\\.? ?${MONTH_NAME}|${DAY}\\.?-${MONTH_NAME}-${STREET}`,
  `${DAY} ${MONTH_NAME} (?:road|rd|street|st|lane|avenue|ave|close|drive|court|place|way|terrace|gardens|crescent)`,
  'disabled (?:bays?|spaces?|parking|drivers?|persons?|badge holders?)|until revoked',
);
/** Dates that tell of the list or the car, and addresses. */
const HARMLESS = new RegExp(
  `${words(
    'stand|as of|version|(?:erstell|aktualisier|geänder|gedruck|exportier|angeleg|erfass|ausgestell)t|export|druckdatum',
    'created|updated|modified|printed|exported|added|issued|seit|since|z\\. ?b|e\\.g|(?:tüv|hu|mot)(?: bis| due)?',
  )}(?:[ :,.|]|${words('am|vom|um|den|on|at', SHORT_DAY)}|${WEEKDAY}|${WHEN}){1,20}|(?<!\\S)(?:https?://|[^\\s@]{1,64}@)\\S+|${LOOKALIKE}`,
  'gu',
);

const CONTACT =
  /^\P{L}*(?:(?:bei|für|for|any|please) )?(?:(?:rück)?fragen|kontakt|ansprechpartner|(?:sprech|büro)zeit|änderungen (?:bitte )?(?:an|bei)\b|questions|queries|[ei]nquiries|contact|office hours|(?:send|report) changes)/iu;
const ABOUT_ACCESS =
  /fahrt|zutritt|zugang|park|liefer|gültig|gilt|schranke|\bnur\b|access|entry|deliver|valid|permit|gate|\bonly\b/i;
const HOURS = new RegExp(
  `${WEEKDAY}|${words(SHORT_DAY, '\\d\\d?(?:[.:]\\d\\d)? ?(?:uhr|[ap]m|h)', '\\d\\d?:\\d\\d')}`,
  'giu',
);

/** A line that says whom to ask may say when, and that limits no permit. */
export const withoutOfficeHours = (text: string): string =>
  CONTACT.test(text) && !ABOUT_ACCESS.test(text) ? text.replace(HOURS, ' ') : text;

/** The user's word that a column, a text or a sheet decides nothing. */
export const isInfo = (text: string): boolean => /\(info\)$/i.test(trimCell(text));

/**
 * `block` if it has a word that refuses, `standing` for one that refuses only those whom it names, and `limit` for a date,
 * time or weekday. A name may be Freitag or Archiv.
 */
export function restrictionIn(text: string, isName = false): 'block' | 'standing' | 'limit' | undefined {
  if (isInfo(text)) return undefined;
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim()
    .replace(HARMLESS, ' ');
  if (REFUSAL.test(plain) || plain.match(/\p{L}+/gu)?.some(isBlockingWord)) return 'block';
  if (!isName && /\barchive?\b/.test(plain)) return 'block';
  const isLimit = LIMIT.test(plain) || (!isName && NAMES_DAY.test(plain));
  if (STANDING.test(plain)) return isLimit ? 'block' : 'standing';
  return isLimit ? 'limit' : undefined;
}

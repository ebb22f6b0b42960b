// Dates as people type them and spreadsheets save them, in English and German. Without a zone they are local time.
import { GeviError } from '../common/errors';
import { wordTable } from '../common/table';
import { quoted } from '../common/wording';
import { PLATE_TEXTS as TEXTS } from './plate-texts';

/** What a date names: a whole day, or with a time that minute or second. `end` is the first moment after it. */
export interface Span {
  start: number;
  end: number;
  /** `zero` is 00:00, which is how exports write a plain date. It names the whole day. */
  time?: 'zero' | 'other';
}

export type DateOrder = 'day-first' | 'month-first';
type Day = [year: number, month: number, day: number];

const LONGEST = 60;
export const MONTHS = wordTable({
  1: 'jan january januar jän jänner',
  2: 'feb february februar',
  3: 'mar march mär märz mrz maerz',
  4: 'apr april',
  5: 'may mai',
  6: 'jun june juni',
  7: 'jul july juli',
  8: 'aug august',
  9: 'sep sept september',
  10: 'oct october okt oktober',
  11: 'nov november',
  12: 'dec december dez dezember',
});
const WEEKDAY =
  /^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch)\b[., ]+(?:den |the )?/;
const TIME =
  /(?:t|,? (?:um |at )?)(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?(?:uhr|[ap]m)))(?: ?(?:([ap])\.?m\.?|uhr|h))? ?(z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?$/;

/** From a heading such as `Expiry (DD/MM/YYYY)`. */
export function orderIn(heading: string): DateOrder | undefined {
  if (/\b(?:dd?|tt?)[./-]mm?[./-][yj]{2}/i.test(heading)) return 'day-first';
  return /\bmm?[./-](?:dd?|tt?)[./-][yj]{2}/i.test(heading) ? 'month-first' : undefined;
}

/** `99` may be 1999, or "for ever". */
function yearsOf(digits: string): number[] {
  const year = Number(digits);
  if (digits.length === 4) return [year];
  return year < 70 ? [2000 + year] : [1900 + year, 2000 + year];
}

/** Every day that the text can mean, whether or not the calendar has it. */
function readingsOf(text: string, order: DateOrder | undefined): Day[] {
  const iso = /^(\d{4})[./-] ?(\d\d?)[./-] ?(\d\d?)\.?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return [[Number(iso[1]), Number(iso[2]), Number(iso[3])]];

  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th)?(?: of)?[. /-]*(?<month>\p{L}+)[., /-]*(?<year>\d{4}|\d\d)$/u.exec(text) ??
    /^(?<month>\p{L}+)[. /-]*(?<day>\d\d?)(?:st|nd|rd|th)?[, /-]+(?<year>\d{4}|\d\d)$/u.exec(text) ??
    /^(?<year>\d{4})[ /-](?<month>\p{L}+)[ /-](?<day>\d\d?)$/u.exec(text);
  if (named?.groups) {
    const { year = '', month = '', day } = named.groups;
    return yearsOf(year).map((each) => [each, Number(MONTHS.get(month)), Number(day)]);
  }

  const [, first = '', separator, second, last] = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (last === undefined) return [];
  const [a, b] = [Number(first), Number(second)];
  const known = order ?? (separator === '.' ? 'day-first' : undefined);
  const readings = yearsOf(last).flatMap((year): Day[] => [
    ...(known === 'month-first' ? [] : [[year, b, a] satisfies Day]),
    ...(known === 'day-first' ? [] : [[year, a, b] satisfies Day]),
  ]);
  // Some write the year first, even in two digits.
  if (!known && last.length === 2 && first.length === 2) readings.push([2000 + a, b, Number(last)]);
  return readings;
}

function exists([year, month, day]: Day): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1900 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function spanAt([year, month, day]: Day, time: RegExpExecArray): Span | undefined {
  const [, hours, minutes = '0', seconds, half, zone] = time;
  const [shown, minute, second] = [Number(hours), Number(minutes), Number(seconds ?? 0)];
  const isMidnight = shown === 24 && minute + second === 0;
  if (minute > 59 || second > 59 || (shown > (half ? 12 : 23) && !(isMidnight && !half))) return undefined;
  const hour = half ? (shown % 12) + (half === 'p' ? 12 : 0) : shown;
  const [, sign, zoneHours = 0, zoneMinutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const on = (date: number): number =>
    zone
      ? Date.UTC(year, month - 1, date, hour, minute - offset, second)
      : new Date(year, month - 1, date, hour, minute, second).getTime();
  const start = on(day);
  if (hour + minute + second === 0) return { start, end: on(day + 1), time: 'zero' };
  // A day's end must not reach into the next.
  const length = isMidnight ? 0 : seconds === undefined ? 60_000 : 1000;
  return { start, end: start + length, time: 'other' };
}

const plainText = (cell: string): string =>
  cell.length > LONGEST ? '' : cell.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');

function onlyDay(text: string, cell: string, order?: DateOrder): Day | undefined {
  const [day, ...others] = readingsOf(text, order).filter(exists);
  if (others.some((other) => other.join() !== day?.join()))
    throw new GeviError('BAD_FILE', TEXTS.ambiguousDate({ cell: quoted(cell) }));
  return day;
}

/** What a local clock shows, in ISO order: a date, a time or both. Nothing for other text, or for a time with a zone. */
export function readClockTime(cell: string): { date?: string; time: string } | undefined {
  // Read as UTC, so that summer time shifts nothing.
  const text = ` ${plainText(cell)}`;
  const time = TIME.exec(`${text} utc`);
  const dayText = text.slice(0, time?.index).trim();
  const day = onlyDay(dayText, cell);
  // A weekday without a date must not be dropped.
  if (!day && (dayText !== '' || !time || WEEKDAY.test(cell.toLowerCase()))) return undefined;
  const [year, month, date] = day ?? [2000, 1, 1];
  const start = time ? spanAt([year, month, date], time)?.start : Date.UTC(year, month - 1, date);
  if (start === undefined) return undefined;
  const iso = new Date(start).toISOString();
  return { ...(day && { date: iso.slice(0, 10) }), time: iso.slice(11, 19) };
}

/** Also one that is ambiguous, or only a month. Digits alone are more likely a number. */
export function mayBeDate(cell: string): boolean {
  const text = plainText(cell);
  const day = text.slice(0, TIME.exec(text)?.index);
  if (!/\d/.test(day) || /^\d+$/.test(day)) return false;
  const [, month = '', year] = /^(\d\d?|\p{L}+)[./ -]+(20\d\d)$/u.exec(day) ?? [];
  if (year) return MONTHS.has(month) || Number(month) <= 12;
  return readingsOf(day, undefined).some(exists);
}

/** Throws for what is no date, or could be two. */
export function readDate(cell: string, order?: DateOrder): Span {
  const text = plainText(cell);
  const time = TIME.exec(text);
  const day = onlyDay(text.slice(0, time?.index), cell, order);
  const midnight = ([year, month, date]: Day, later: number): number =>
    new Date(year, month - 1, date + later).getTime();
  const span = day && (time ? spanAt(day, time) : { start: midnight(day, 0), end: midnight(day, 1) });
  if (span) return span;
  const problem = /^\d{5}(?:[.,]\d+)?$/.test(text) ? TEXTS.dayCount : TEXTS.noDate;
  throw new GeviError('BAD_FILE', problem({ cell: quoted(cell) }));
}

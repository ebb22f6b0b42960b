// Numbers and durations as people type them. The editor's script loads this too.
import { wordTable } from './table';

const MS_PER = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };
export type TimeUnit = keyof typeof MS_PER;

const UNITS = wordTable<TimeUnit>({
  ms: 'ms msec millisecond milliseconds millisekunde millisekunden',
  s: 's sec secs second seconds sek sekunde sekunden',
  min: 'min mins minute minutes minuten',
  h: 'h hr hrs hour hours std stunde stunden',
  d: 'd day days tag tage',
});
const LONGEST = 100;
const PART = /(\d+(?:[.,]\d+)?) ?([a-z]+)\.? ?/g;

const plain = (text: string): string =>
  text.length > LONGEST ? '' : text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
const decimal = (digits: string): number => Number(digits.replace(',', '.'));

/** `1,500` and `1.500` are a thousand times more in one language than in the other. */
export const isDoubtful = (text: string): boolean => /(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?!\d)/.test(plain(text));

/** In `unit`, from `90 s`, `1,5 h` or `1 h 30 min`. `1:30` gives nothing: it may be minutes or hours. */
export function durationIn(unit: TimeUnit, typed: string): number | undefined {
  const text = plain(typed);
  if (text === '' || text.replace(PART, '') !== '') return undefined;
  let ms = 0;
  for (const [, amount = '', word = ''] of text.matchAll(PART)) {
    const given = UNITS.get(word);
    if (!given) return undefined;
    ms += decimal(amount) * MS_PER[given];
  }
  return Math.round(ms) / MS_PER[unit];
}

/** A number with a decimal point or comma, or for a field that has a `unit`, a duration. Nothing where it is doubtful. */
export function readAmount(typed: string, unit?: TimeUnit): number | undefined {
  if (isDoubtful(typed)) return undefined;
  const text = plain(typed);
  return /^-?\d+([.,]\d+)?$/.test(text) ? decimal(text) : unit && durationIn(unit, text);
}

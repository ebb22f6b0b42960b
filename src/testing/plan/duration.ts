import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { wordTable } from '../../common/table';
import { quoted } from '../../common/wording';
import { TEXTS } from './texts';

const MS_PER = { ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };
const UNITS = wordTable<keyof typeof MS_PER>({
  ms: 'ms msec millisecond milliseconds millisekunde millisekunden',
  s: 's sec secs second seconds sek sekunde sekunden',
  min: 'min mins minute minutes minuten',
  h: 'h hr hrs hour hours std stunde stunden',
  d: 'd day days tag tage',
});
const LONGEST = 100;
const PART = /(\d+(?:[.,]\d+)?) ?([a-z]+)\.? ?/g;

/** In milliseconds, from `90 s`, `1,5 h` or `1 h 30 min`. `1:30` is refused: it may be minutes or hours. */
export function readDuration(cell: string): number {
  const text = cell.length > LONGEST ? '' : cell.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
  const named = { cell: quoted(cell) };
  if (text === '' || text.replace(PART, '') !== '') throw new GeviError('BAD_FILE', TEXTS.noDuration(named));
  let ms = 0;
  for (const [, amount = '', word = ''] of text.matchAll(PART)) {
    const unit = UNITS.get(word);
    if (!unit) throw new GeviError('BAD_FILE', TEXTS.noDuration(named));
    if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(amount)) throw new GeviError('BAD_FILE', TEXTS.doubtfulDuration(named));
    ms += Number(amount.replace(',', '.')) * MS_PER[unit];
  }
  if (ms > LIMITS.planWaitSeconds * 1000) throw new GeviError('LIMIT_EXCEEDED', TEXTS.longDuration(named));
  return Math.round(ms);
}

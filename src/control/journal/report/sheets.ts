import type { Cell } from '../../../common/table';
import { csvLine } from '../../../files/tables/csv';
import type { Sheet } from '../../../files/tables/xlsx-writer';
import { guardText } from '../../../mappings/sheet/text-guard';
import type { Table, Tables, Unit, Value } from './tables';
import { HEADINGS, TEXTS } from './texts';
import type { Heading, Wording } from './wording';

const UNIT_SIGNS: Partial<Record<Unit, string>> = { duration: ' (s)', share: ' (%)' };
const WIDTHS: Record<Unit, number> = { text: 30, count: 14, time: 21, duration: 18, share: 16 };

const labelled = (label: string, unit: Unit): string => label + (UNIT_SIGNS[unit] ?? '');

/** Numbers stay numbers, and times are text that sorts. */
function cellOf(value: Value, unit: Unit, { period }: Wording): Cell {
  if (typeof value !== 'number') return value ?? '';
  if (unit === 'time') return period.clock(value);
  return unit === 'duration' ? Math.round(value / 1000) : value;
}

function* rowsOf(table: Table, wording: Wording, guard = (text: string): string => text): Generator<Cell[]> {
  yield table.columns.map(({ heading, unit }) => labelled(heading, unit));
  for (const row of table.rows())
    yield table.columns.map(({ unit }, at) => {
      const value = row[at];
      return typeof value === 'string' ? guard(value) : cellOf(value, unit, wording);
    });
}

/** The alarms alone. German Excel splits at semicolons. */
export function* csvOf({ alarms }: Tables, wording: Wording): Generator<string> {
  yield '\ufeff';
  for (const row of rowsOf(alarms, wording, (text) => guardText(text, 'csv')))
    yield csvLine(row, wording.language === 'de' ? ';' : ',');
}

export function sheetsOf(tables: Tables, { title, edition, notes }: Heading, wording: Wording): Sheet[] {
  const note = wording.say(HEADINGS.note());
  const summary: Cell[][] = [
    [wording.say(HEADINGS.figure()), wording.say(HEADINGS.value())],
    [title],
    [edition],
    ...notes.map((text) => [note, text]),
    ...tables.summary.map(({ label, unit, value }) => [labelled(label, unit), cellOf(value, unit, wording)]),
    ...[TEXTS.aboutCameras(), TEXTS.notCertified()].map((text) => [note, wording.say(text)]),
  ];
  const sheet = (table: Table): Sheet => ({
    name: table.title,
    columns: table.columns.map(({ unit }) => ({ width: WIDTHS[unit] })),
    rows: rowsOf(table, wording),
  });
  const { alarms, days, noisiest, bypasses, cameras, outages } = tables;
  return [
    { name: wording.say(HEADINGS.summary()), columns: [{ width: 30 }, { width: 14 }], rows: summary },
    sheet(alarms),
    { ...sheet(days), chartRows: days.length },
    ...[noisiest, bypasses, cameras, outages].map(sheet),
  ];
}

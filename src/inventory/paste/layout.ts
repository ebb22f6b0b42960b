// What pasted text says for itself of its columns and rows. Whatever it does not say stays open.
import type { Message } from '../../common/messages';
import { trimCell, withoutEmptyEnd, type Row } from '../../common/table';
import { readCsvRows } from '../../files/tables/csv';
import { isJson, readChannelList } from '../channel-list';
import { USED_BY } from '../unused-cells';
import { columnOf, columnsOf, doorColumnOf, kindOf, type Kind } from '../words';
import { PASTE_KINDS, type Meaning, type PasteChoices } from './choices';

export interface Layout {
  shape: string;
  /** As pasted, and empty without a header. */
  headings: string[];
  columns: Meaning[];
  /** Of every row, where no column has the type. */
  kind: Kind | undefined;
  rows: Row[];
  warnings: Message[];
}

/** The editor offers these for devices without a name. */
const UNFILLED_ROW = /^(?:camera|monitor|contact)\t\d+\t *$/gm;

const isNumber = (cell = ''): boolean => /^\d[\d .,]*$/.test(cell);
const isHeading = (cell: string): boolean => (columnOf(cell) ?? kindOf(cell)) !== undefined;

/** The one beside the first number, since a name may hold the others. */
function delimiterOf(text: string): string {
  if (text.includes('\t')) return '\t';
  return /(?:^|[;,|])[ "]*\d+[ "]*([;,|])/m.exec(text)?.[1] ?? (text.includes(';') ? ';' : ',');
}

function split(pasted: string): { header?: Row; rows: Row[]; warnings: Message[] } {
  if (isJson(Buffer.from(pasted))) return readChannelList(Buffer.from(pasted));
  const text = pasted.replace(UNFILLED_ROW, '');
  const read = readCsvRows(text, delimiterOf(text));
  const rows = read.rows
    .map((row) => ({ ...row, cells: withoutEmptyEnd(row.cells.map(trimCell)) }))
    .filter(({ cells }) => !cells[0]?.startsWith('# '));
  // A title may stand above the header, but no device.
  const firstDevice = rows.findIndex(({ cells }) => cells.some(isNumber));
  const above = rows.slice(0, firstDevice < 0 ? 1 : firstDevice);
  const known = above.map(({ cells }) => (cells.some((cell) => /^\d/.test(cell)) ? 0 : cells.filter(isHeading).length));
  const most = known.reduce((a, b) => Math.max(a, b), 0);
  const at = most > 0 ? known.indexOf(most) : -1;
  return { header: rows[at], rows: rows.slice(at + 1), warnings: read.warnings };
}

/** A list of one kind may name its number column after that kind. */
function byHeadings(headings: string[], chosenKind: Kind | undefined): { columns: Meaning[]; kind?: Kind } {
  const named = columnsOf(headings);
  const kinds = headings.map((heading, at) => kindOf(heading) ?? kindOf(named[at] ?? ''));
  const candidates = [
    named.indexOf('number'),
    // In a list of cameras, `Kamera-Nr.` goes before a running `Nr.`
    headings.findIndex((heading, at) => chosenKind !== undefined && named[at] === chosenKind && !kindOf(heading)),
    named.indexOf('id'),
    named.includes('type') ? -1 : kinds.findIndex(Boolean),
  ];
  const numberAt = candidates.find((at) => at >= 0) ?? -1;
  const columns = named.map((column, at): Meaning => {
    if (at === numberAt) return 'number';
    // In `Nr;Kontakt;Name`, either may have the global numbers.
    if (column === undefined && kinds[at]) return 'open';
    // Where no heading says which column has the names, any unknown one may.
    if (column === undefined) return headings[at] === '' || !named.includes('name') ? 'open' : 'unused';
    if (column === 'id') return 'unused';
    return column === 'monitor' || named.indexOf(column) < at ? 'open' : column;
  });
  return { columns, kind: doorColumnOf(headings) >= 0 ? 'contact' : kinds[numberAt] };
}

/** Only the type, the number and the name can be told by their looks. */
function byCells([first, second, third]: string[] = []): Meaning[] {
  const [start, number, name] = kindOf(first ?? '') ? [['type' as const], second, third] : [[], first, second];
  if (!isNumber(number)) return start;
  return isNumber(name) ? [...start, 'number'] : [...start, 'number', 'name'];
}

/** Where just one kind has a use for all the columns. */
function kindWith(columns: Meaning[]): Kind | undefined {
  const details = Object.values(USED_BY)
    .flat()
    .filter((column) => columns.some((each) => each === column));
  const [only, second] = PASTE_KINDS.filter((kind) => details.every((column) => USED_BY[kind].includes(column)));
  return second ? undefined : only;
}

export function layoutOf(text: string, choices: PasteChoices): Layout {
  const { header, rows, warnings } = split(text);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), header?.cells.length ?? 0);
  const headings = Array.from({ length: width }, (_, at) => header?.cells[at] ?? '');
  const shape = JSON.stringify(headings);
  const chosen = choices.shape === shape ? choices : {};
  const found = header ? byHeadings(headings, chosen.kind) : { columns: byCells(rows[0]?.cells) };
  const columns = headings.map((_, at): Meaning => {
    const meaning = chosen.columns?.[at] ?? found.columns[at] ?? 'open';
    return meaning === 'open' && !rows.some(({ cells }) => cells[at]) ? 'unused' : meaning;
  });
  const keepsNumber = columns.indexOf('number') === found.columns.indexOf('number');
  const kind = chosen.kind ?? (keepsNumber ? found.kind : undefined) ?? kindWith(columns);
  return { shape, headings, columns, kind, rows, warnings };
}

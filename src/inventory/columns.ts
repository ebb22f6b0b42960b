import type { Encoding } from '../common/encodings';
import { GeviError, problemOf } from '../common/errors';
import type { Message } from '../common/messages';
import { trimCell, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted } from '../common/wording';
import type { ReadTable } from '../files/tables/header';
import { readTable } from '../files/tables/read-table';
import { TABLE_TEXTS } from '../files/tables/texts';
import { isJson, readChannelList } from './channel-list';
import { TEXTS } from './texts';
import { columnOf, columnsOf, doorColumnOf, kindOf, type Column, type Kind } from './words';

export interface DeviceTable {
  columns: Partial<Record<Column, number>>;
  header: string[];
  /** Of every row, where there is no type column. */
  kind: Kind;
  rows: Row[];
  guess?: ReadTable['guess'];
  /** Of the reader, for what it left out. */
  warnings: Message[];
}

/** Any of these may hold the global numbers. */
const NUMBER_COLUMNS = ['number', 'id', 'camera', 'monitor'] as const;

const oneLine = (cell: string): string => trimCell(trimCell(cell).replace(/[\s\p{Cc}]+/gu, ' '));
const inLines = (cell: string): string =>
  cell
    .split(/\r\n?|[\n\v]/)
    .map(oneLine)
    .join('\n')
    .trim();

/** Only an instruction keeps its line breaks. Elsewhere they wrap a text in a narrow column. */
export function cleanRow(row: Row, { instruction }: DeviceTable['columns'] = {}): Row {
  return { ...row, cells: row.cells.map((cell, at) => (at === instruction ? inLines(cell) : oneLine(cell))) };
}

function isHeader(cells: string[]): boolean {
  const columns = cells.map(columnOf);
  return columns.includes('name') && NUMBER_COLUMNS.some((column) => columns.includes(column));
}

function isData(cells: string[], header: string[]): boolean {
  const cellsOf = (wanted: readonly Column[]): string[] =>
    columnsOf(header).flatMap((column, at) => (column && wanted.includes(column) ? trimCell(cells[at] ?? '') : []));
  return cellsOf(['name']).some(Boolean) && cellsOf(NUMBER_COLUMNS).some((cell) => /^\d+$/.test(cell));
}

function readColumns({ line, cells }: Row): Pick<DeviceTable, 'columns' | 'kind'> {
  const columns: DeviceTable['columns'] = {};
  const hasNumber = cells.some((cell) => columnOf(cell) === 'number');
  columnsOf(cells).forEach((column, index) => {
    if (!column || (column === 'id' && hasNumber)) return;
    const rival = cells[columns[column] ?? -1];
    if (rival !== undefined)
      throw new GeviError(
        'BAD_FILE',
        TEXTS.sameColumns({ first: quoted(rival), second: quoted(cells[index] ?? '') }).at(COMMON.row({ row: line })),
      );
    columns[column] = index;
  });
  const unclear = (): GeviError => new GeviError('BAD_FILE', TEXTS.noNumberColumn().at(COMMON.row({ row: line })));
  if (doorColumnOf(cells) >= 0) {
    // In `Nr;Tür;Kontakt`, the first may be a running number.
    if (!hasNumber && cells.some((cell) => kindOf(cell) === 'contact')) throw unclear();
    return { columns: { ...columns, number: columns.number ?? columns.id }, kind: 'contact' };
  }
  // A list of one kind may name its number column after that kind.
  const named =
    columns.type === undefined && !hasNumber ? (['camera', 'monitor'] as const).filter((kind) => kind in columns) : [];
  const [kind = 'camera', second] = named;
  const number =
    columns.number ??
    (named.length > 0 && !second && columns.id === undefined ? columns[kind] : undefined) ??
    (named.length === 0 ? columns.id : undefined);
  if (number === undefined) throw unclear();
  return { columns: { ...columns, number }, kind };
}

function deviceTableOf(table: Pick<ReadTable, 'header' | 'rows' | 'guess' | 'warnings'>): DeviceTable {
  const header = cleanRow(table.header);
  const { columns, kind } = readColumns(header);
  const rows = table.rows
    .map((row) => cleanRow(row, columns))
    .filter(({ cells }) => cells.some(Boolean) && !cells[0]?.startsWith('# '));
  return { columns, kind, header: header.cells, rows, guess: table.guess, warnings: table.warnings };
}

export function readDeviceTable(bytes: Buffer, codePage?: Encoding): DeviceTable {
  if (isJson(bytes)) return deviceTableOf(readChannelList(bytes, codePage));
  const rule = { isHeader, isData, columns: TEXTS.deviceColumns() };
  try {
    return deviceTableOf(readTable(bytes, rule, codePage));
  } catch (error) {
    if (!problemOf(error).is(TABLE_TEXTS.noHeader)) throw error;
  }
  // Only now, since a workbook may have a sheet of doors beside its inventory.
  return deviceTableOf(readTable(bytes, { ...rule, isHeader: (cells) => doorColumnOf(cells) >= 0 }, codePage));
}

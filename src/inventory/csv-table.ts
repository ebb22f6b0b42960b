import { CsvError, parse } from 'csv-parse/sync';
import { decodeTextFile } from '../common/encodings';
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { describe } from '../common/wording';
import { columnOf, type Column, type Kind } from './csv-words';

const DELIMITERS = [',', ';', '\t', '|'];
const LINES_ABOVE_HEADER = 50;

export interface Row {
  /** As a text editor counts it. */
  line: number;
  cells: string[];
}

export interface Table {
  columns: Partial<Record<Column, number>>;
  header: string[];
  /** Of every row, where there is no type column. */
  kind: Kind;
  rows: Row[];
}

function clean(cell: string): string {
  return cell
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

function parseRows(text: string, delimiter: string, linesBefore: number): Row[] {
  const rows: Row[] = [];
  let lastLine = linesBefore;
  const keep = (record: string[], { lines }: { lines: number }): null => {
    const cells = record.map(clean);
    lastLine = linesBefore + lines;
    if (
      cells.some(Boolean) &&
      !cells[0]?.startsWith('# ') &&
      rows.push({ line: lastLine, cells }) > LIMITS.csvRows + 1
    ) {
      throw new GeviError('LIMIT_EXCEEDED', 'The file has more rows than the limit of 100,000.');
    }
    return null;
  };
  try {
    const tolerance = {
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: delimiter !== '\t',
    };
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      max_record_size: LIMITS.lineBytes,
      on_record: keep,
      ...tolerance,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new GeviError('BAD_FILE', `Row ${lastLine + 1}: a quote is never closed, or the row is longer than 64 KB.`);
  }
  return rows;
}

function isHeader(cells: string[]): boolean {
  const columns = cells.map(columnOf);
  return (
    columns.includes('name') &&
    (['number', 'id', 'camera', 'monitor'] as const).some((column) => columns.includes(column))
  );
}

function findHeader(lines: string[]): { index: number; delimiter: string } {
  for (const [index, line] of lines.entries()) {
    const delimiter = DELIMITERS.find((candidate) =>
      isHeader(line.slice(0, LIMITS.lineBytes).replaceAll('"', '').split(candidate, 200).map(clean)),
    );
    if (delimiter !== undefined) return { index, delimiter };
  }
  throw new GeviError(
    'BAD_FILE',
    'There is no header row with the columns "number" and "name" (or "Nummer" and "Name"). Add one.',
  );
}

function readColumns({ line, cells }: Row): Pick<Table, 'columns' | 'kind'> {
  const columns: Table['columns'] = {};
  const hasNumber = cells.some((cell) => columnOf(cell) === 'number');
  cells.forEach((cell, index) => {
    const column = columnOf(cell);
    if (!column || (column === 'id' && hasNumber)) return;
    const rival = cells[columns[column] ?? -1];
    if (rival !== undefined)
      throw new GeviError(
        'BAD_FILE',
        `Row ${line}: the columns ${describe(rival)} and ${describe(cell)} mean the same. Keep one.`,
      );
    columns[column] = index;
  });
  // A list of one kind may name its number column after that kind.
  const named =
    columns.type === undefined && !hasNumber ? (['camera', 'monitor'] as const).filter((kind) => kind in columns) : [];
  const [kind = 'camera', second] = named;
  const number =
    columns.number ??
    (named.length > 0 && !second && columns.id === undefined ? columns[kind] : undefined) ??
    (named.length === 0 ? columns.id : undefined);
  if (number === undefined)
    throw new GeviError(
      'BAD_FILE',
      `Row ${line}: it is not clear which column has the global numbers. Call it "number".`,
    );
  return { columns: { ...columns, number }, kind };
}

/** Finds the encoding, the delimiter and the header of a CSV file. */
export function readTable(bytes: Buffer): Table {
  if (bytes.subarray(0, 4).toString('hex') === '504b0304' || bytes.subarray(0, 4).toString('hex') === 'd0cf11e0') {
    throw new GeviError('BAD_FILE', 'This is a spreadsheet, not a CSV file. Save it as CSV.');
  }
  const text = decodeTextFile(bytes).replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));
  const head = text.split('\n', LINES_ABOVE_HEADER + 1);
  const { index, delimiter } = findHeader(head);
  const start = head.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  const [header, ...rows] = parseRows(text.slice(start), delimiter, index);
  if (!header || !isHeader(header.cells))
    throw new GeviError(
      'BAD_FILE',
      `Row ${index + 1}: the header is one quoted cell, or a comment. Save it with a cell per column.`,
    );
  return { ...readColumns(header), header: header.cells, rows };
}

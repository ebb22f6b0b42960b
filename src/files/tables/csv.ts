import { CsvError, parse } from 'csv-parse/sync';
import { decodeTextFile, type Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { trimCell, withoutEmptyEnd, type Cell, type Row } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import { Budget } from './budget';
import {
  checkRowCount,
  COLUMNS_READ,
  columnsNotRead,
  dataAboveHeader,
  LINES_ABOVE_HEADER,
  noHeader,
  type HeaderRule,
  type ReadTable,
} from './header';
import { TABLE_TEXTS } from './texts';

const DELIMITERS = [',', ';', '\t', '|'];

const unclosedAt = (line: number): GeviError =>
  new GeviError('BAD_FILE', TABLE_TEXTS.unclosedQuote().at(COMMON.row({ row: line })));

/** The parser lets stray quotes pass, as in `24" wall`. That must neither join rows nor leave quotes around a cell. */
function recheck(cells: string[], raw: string, delimiter: string, line: number): string[] {
  const isJoined = cells.some((cell) => cell.includes('\n'));
  if (!isJoined && !(raw.includes('" ') && cells.some((cell) => cell.startsWith('"')))) return cells;
  const options = { delimiter, record_delimiter: '\n', skip_empty_lines: true, ltrim: delimiter !== '\t' };
  try {
    return parse(raw.replace(/("(?:[^"]|"")*") */g, '$1'), options)[0] ?? cells;
  } catch {
    if (isJoined) throw unclosedAt(line);
    return cells;
  }
}

/** Empty columns up to the last one of a sheet, which an export writes if they were ever formatted. */
function withoutPadding(text: string, delimiter: string): string {
  const run = delimiter.repeat(COLUMNS_READ);
  const pieces: string[] = [];
  let kept = 0;
  for (let start = text.indexOf(run), end; start >= 0; start = text.indexOf(run, end)) {
    for (end = start + run.length; text[end] === delimiter;) end++;
    if (end < text.length && text[end] !== '\n') continue;
    pieces.push(text.slice(kept, start + run.length));
    kept = end;
  }
  return pieces.join('') + text.slice(kept);
}

/** Only the first row keeps the empty cells at its end. */
function parseRows(text: string, delimiter: string, linesBefore: number): { rows: Row[]; warnings: Message[] } {
  const rows: Row[] = [];
  const budget = new Budget();
  let firstUnread = Infinity;
  let lastLine = linesBefore;
  const keep = (found: unknown, { lines }: { lines: number }): null => {
    const { record, raw } = found as { record: string[]; raw: string };
    const firstLine = linesBefore + lines - record.join().split('\n').length + 1;
    const all = recheck(record, raw, delimiter, firstLine);
    lastLine = linesBefore + lines;
    const rest = all.slice(COLUMNS_READ).join(delimiter);
    // The parser does not split what follows the last column, so it would end a quoted cell there at its line break.
    if (rest.split('"').length % 2 === 0) throw unclosedAt(firstLine);
    const unread = rest.split(delimiter).findIndex((cell) => /[^\s"]/.test(cell));
    if (unread >= 0) firstUnread = Math.min(firstUnread, COLUMNS_READ + unread);
    const read = all.slice(0, COLUMNS_READ);
    if (!read.some(trimCell)) return null;
    const cells = rows.length === 0 ? read : withoutEmptyEnd(read);
    budget.spend(cells.length);
    checkRowCount(rows.push({ line: lastLine, cells }) - 1);
    return null;
  };
  try {
    const tolerance = {
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: delimiter !== '\t',
    };
    parse(withoutPadding(text, delimiter), {
      ignore_last_delimiters: COLUMNS_READ + 1,
      delimiter,
      record_delimiter: '\n',
      max_record_size: LIMITS.lineBytes,
      raw: true,
      on_record: keep,
      ...tolerance,
    });
  } catch (error) {
    throw error instanceof CsvError ? unclosedAt(lastLine + 1) : error;
  }
  return { rows, warnings: columnsNotRead(firstUnread) };
}

/** For the lines up to the header, which need not be valid CSV. */
const roughCells = (line: string, delimiter: string): string[] =>
  line.slice(0, LIMITS.lineBytes).replaceAll('"', '').split(delimiter, COLUMNS_READ);

function findHeader(lines: string[], rule: HeaderRule): { index: number; delimiter: string } {
  for (const [index, line] of lines.entries()) {
    const fitting = DELIMITERS.filter((candidate) => rule.isHeader(roughCells(line, candidate)));
    // "plate;" also fits as one cell.
    const delimiter = fitting.find((candidate) => line.includes(candidate)) ?? fitting[0];
    if (delimiter !== undefined) return { index, delimiter };
  }
  throw noHeader(rule);
}

const withLineFeeds = (text: string): string =>
  text.replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));

/** For text that has no header. */
export const readCsvRows = (text: string, delimiter: string): Pick<ReadTable, 'rows' | 'warnings'> =>
  parseRows(withLineFeeds(text), delimiter, 0);

/** Finds the encoding, the delimiter and the header. */
export function readCsv(bytes: Buffer, rule: HeaderRule, codePage?: Encoding): ReadTable {
  const { text: saved, ...encoding } = decodeTextFile(bytes, codePage);
  const text = withLineFeeds(saved);
  const head = text.split('\n', LINES_ABOVE_HEADER + 1);
  const { index, delimiter } = findHeader(head, rule);
  const start = head.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  const {
    rows: [header, ...rows],
    warnings,
  } = parseRows(text.slice(start), delimiter, index);
  if (!header || !rule.isHeader(header.cells) || header.cells[0]?.startsWith('# '))
    throw new GeviError('BAD_FILE', TABLE_TEXTS.headerIsOneCell().at(COMMON.row({ row: index + 1 })));
  const above = head.slice(0, index).map((line, at) => ({ line: at + 1, cells: roughCells(line, delimiter) }));
  return { header, rows, above, ...encoding, warnings: [...dataAboveHeader(above, header, rule), ...warnings] };
}

export function csvLine(cells: Cell[], delimiter = ','): string {
  const field = (cell: Cell): string =>
    /[",;\t\r\n]/.test(String(cell)) ? `"${String(cell).replaceAll('"', '""')}"` : String(cell);
  return `${cells.map(field).join(delimiter)}\r\n`;
}

/** With a byte-order mark, without which Excel does not take it for UTF-8. */
export function writeCsv(rows: Cell[][]): Buffer {
  return Buffer.from(`\ufeff${rows.map((cells) => csvLine(cells)).join('')}`);
}

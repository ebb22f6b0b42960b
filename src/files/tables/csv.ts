import { CsvError, parse } from 'csv-parse/sync';
import { decodeTextFile, type Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { trimCell, type Cell, type Row } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import {
  checkRowCount,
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

function parseRows(text: string, delimiter: string, linesBefore: number): Row[] {
  const rows: Row[] = [];
  let lastLine = linesBefore;
  const keep = (found: unknown, { lines }: { lines: number }): null => {
    const { record, raw } = found as { record: string[]; raw: string };
    const cells = recheck(record, raw, delimiter, linesBefore + lines - record.join().split('\n').length + 1);
    lastLine = linesBefore + lines;
    if (cells.some(trimCell)) checkRowCount(rows.push({ line: lastLine, cells }) - 1);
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
      raw: true,
      on_record: keep,
      ...tolerance,
    });
  } catch (error) {
    throw error instanceof CsvError ? unclosedAt(lastLine + 1) : error;
  }
  return rows;
}

/** For the lines up to the header, which need not be valid CSV. */
const roughCells = (line: string, delimiter: string): string[] =>
  line.slice(0, LIMITS.lineBytes).replaceAll('"', '').split(delimiter, 200);

function findHeader(lines: string[], rule: HeaderRule): { index: number; delimiter: string } {
  for (const [index, line] of lines.entries()) {
    const delimiter = DELIMITERS.find((candidate) => rule.isHeader(roughCells(line, candidate)));
    if (delimiter !== undefined) return { index, delimiter };
  }
  throw noHeader(rule);
}

const withLineFeeds = (text: string): string =>
  text.replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));

/** For text that has no header. */
export const readCsvRows = (text: string, delimiter: string): Row[] => parseRows(withLineFeeds(text), delimiter, 0);

/** Finds the encoding, the delimiter and the header. */
export function readCsv(bytes: Buffer, rule: HeaderRule, codePage?: Encoding): ReadTable {
  const { text: saved, ...encoding } = decodeTextFile(bytes, codePage);
  const text = withLineFeeds(saved);
  const head = text.split('\n', LINES_ABOVE_HEADER + 1);
  const { index, delimiter } = findHeader(head, rule);
  const start = head.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  const [header, ...rows] = parseRows(text.slice(start), delimiter, index);
  if (!header || !rule.isHeader(header.cells) || header.cells[0]?.startsWith('# '))
    throw new GeviError('BAD_FILE', TABLE_TEXTS.headerIsOneCell().at(COMMON.row({ row: index + 1 })));
  const above = head.slice(0, index).map((line, at) => ({ line: at + 1, cells: roughCells(line, delimiter) }));
  return { header, rows, ...encoding, warnings: dataAboveHeader(above, header, rule) };
}

/** With a byte-order mark, without which Excel does not take it for UTF-8. */
export function writeCsv(rows: Cell[][]): Buffer {
  const field = (cell: Cell): string =>
    /[",;\t\r\n]/.test(String(cell)) ? `"${String(cell).replaceAll('"', '""')}"` : String(cell);
  return Buffer.from(`\ufeff${rows.map((cells) => `${cells.map(field).join()}\r\n`).join('')}`);
}

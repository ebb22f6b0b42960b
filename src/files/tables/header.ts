import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message, Phrase } from '../../common/messages';
import { columnLetter, type Row, type Table } from '../../common/table';
import { someOf } from '../../common/wording';
import { TABLE_TEXTS } from './texts';

export const LINES_ABOVE_HEADER = 50;
export const COLUMNS_READ = 200;

/** How a reader knows the header row, which may have a title above it. */
export interface HeaderRule {
  isHeader: (cells: string[]) => boolean;
  /** Whether a row above the header is data, as after sorting a whole sheet, and no title. */
  isData?: (cells: string[], header: string[]) => boolean;
  /** Whether the caller gives struck-through cells a meaning. Otherwise they get a warning. */
  readsStrikes?: boolean;
  /** Asks for the rest of a workbook, and says which of its other sheets to read. */
  readsSheet?: (name: string) => boolean;
  /** For the message where there is none. */
  columns: Phrase;
}

/** Rows count from 1, columns from 0. */
export interface Area {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** Conditional formatting that may strike an area through. */
export interface StrikeRule extends Area {
  /** Those that its condition looks at, if that is known. */
  columns: number[] | undefined;
}

/** Text that stands in no cell. */
export interface Note {
  kind: 'note' | 'textBox' | 'pageText';
  /** Such as `B7`, for a note. */
  cell?: string;
  text: string;
}

export interface OtherSheet {
  name: string;
  rows: Row[];
  notes: Note[];
}

export interface ReadTable extends Table {
  /** The rows above the header. */
  above?: Row[];
  workbook?: { sheet: string; notes: Note[]; otherSheets: OtherSheet[] };
  strikeRules?: StrikeRule[];
  /** The rows that are merged across the table, which are not among `rows`. */
  subheadings?: Row[];
  /** What the file holds and the table lacks. */
  warnings: Message[];
}

export function dataAboveHeader(above: Row[], header: Row, { isData }: HeaderRule): Message[] {
  const lines = above.filter(({ cells }) => isData?.(cells, header.cells)).map(({ line }) => line);
  return lines.length > 0 ? [TABLE_TEXTS.rowsAboveHeader({ rows: someOf(lines) })] : [];
}

/** `first` is the first column past the limit that has a value, or `Infinity`. */
export function columnsNotRead(first: number): Message[] {
  if (!Number.isFinite(first)) return [];
  return [TABLE_TEXTS.columnsNotRead({ last: columnLetter(COLUMNS_READ - 1), column: columnLetter(first) })];
}

export function noHeader({ columns }: HeaderRule): GeviError {
  return new GeviError('BAD_FILE', TABLE_TEXTS.noHeader({ columns }));
}

export function checkRowCount(rows: number): void {
  if (rows > LIMITS.csvRows) throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.tooManyRows());
}

// A table as a CSV file or a spreadsheet has it.
import type { TextFile } from './encodings';
import { GeviError } from './errors';
import type { Message } from './messages';
import { TEXTS } from './texts';
import { quoted } from './wording';

export interface Row {
  /** As a text editor or the spreadsheet counts it. */
  line: number;
  /** As they stand, with their spaces. */
  cells: string[];
  /** By column: why a cell does not hold what was typed into it. A date's cell has it in ISO order. */
  faults?: Map<number, Message>;
  /** The columns whose text is struck through, wholly or in part. */
  struck?: Set<number>;
}

export interface Table extends Omit<TextFile, 'text'> {
  header: Row;
  rows: Row[];
}

/** What to write. A number stays one, so that a spreadsheet sorts by it. */
export type Cell = string | number;

/** `A` for 0, `AA` for 26. */
export function columnLetter(index: number): string {
  return (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** Without the spaces and invisible signs around it. */
export function trimCell(cell: string): string {
  return cell.replace(/[\u200b\ufeff]/g, '').trim();
}

export const isEmptyRow = ({ cells, faults }: Row): boolean => !faults?.size && !cells.some(trimCell);

export const withoutEmptyEnd = (cells: string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);

/** A heading or keyword by its letters and digits alone, in lower case. */
export function wordOf(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

/** A heading may have a remark in brackets behind it. */
export function headingOf(cell: string): string {
  return wordOf(trimCell(cell).replace(/\([^()]*\)$/, ''));
}

/** The meaning of each word, from lists with spaces between the words. */
export function wordTable<T extends string>(words: Record<T, string>): Map<string, T> {
  return new Map(
    (Object.entries(words) as [T, string][]).flatMap(([meaning, list]) =>
      list.split(' ').map((word) => [word, meaning]),
    ),
  );
}

/** `="0042"` and `'0042` are how exports keep a spreadsheet from changing a text. */
export const withoutTextMark = (cell: string): string => cell.replace(/^(?:="(.*)"|'(.*))$/, '$1$2');

/** `1.01028E+05` in plain digits. `1.01E+05` is refused: a spreadsheet saves what it shows, which may be rounded. */
function withoutExponent(text: string, column: string): string {
  const [, first, rest = '', exponent] = /^\+?(\d)(?:[.,](\d+))?e\+?(\d{1,3})$/i.exec(text) ?? [];
  if (first === undefined) return text;
  const places = Number(exponent);
  if (rest.length < places) throw new GeviError('BAD_FILE', TEXTS.roundedNumberCell({ column, cell: quoted(text) }));
  return /^0*$/.test(rest.slice(places)) ? first + rest.slice(0, places) : text;
}

/** A whole number as spreadsheets save it: `101028.0`, `101 028`, `="0042"`, `4E+00`. */
export function readNumber(cell: string, column: string): number {
  const bare = withoutExponent(withoutTextMark(cell.normalize('NFKC')), column);
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(bare))
    throw new GeviError('BAD_FILE', TEXTS.doubtfulNumberCell({ column, cell: quoted(cell) }));
  const digits = /^\+?(\d+|\d{1,3}(?:[ '’]\d{3})+)(?:[.,]0*)?$/.exec(bare)?.[1];
  const number = Number(digits?.replace(/\D/g, ''));
  if (number < 2 ** 31) return number;
  throw new GeviError(
    'BAD_FILE',
    cell === '' ? TEXTS.emptyCell({ column }) : TEXTS.noNumberCell({ column, cell: quoted(cell) }),
  );
}

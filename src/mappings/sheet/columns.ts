import { GeviError } from '../../common/errors';
import { columnLetter, headingOf, wordTable, type Row } from '../../common/table';
import { describe } from '../../common/wording';

export const COLUMNS = [
  'mapping',
  'caption',
  'input',
  'server',
  'output',
  'output caption',
  'step',
  'product',
  'fingerprint',
] as const;
export type Column = (typeof COLUMNS)[number];
export type Columns = Partial<Record<Column, number>>;

/** Without `server`, every output would go to GeViSoft. */
const NEEDED: readonly Column[] = ['input', 'server', 'output'];

const HEADINGS = wordTable<Column>({
  mapping: 'mapping mappingnumber mappingnr nummer number',
  caption: 'caption beschriftung bezeichnung',
  input: 'input eingang',
  server: 'server alias',
  output: 'output ausgang',
  'output caption': 'outputcaption',
  step: 'step schritt',
  product: 'product produkt',
  fingerprint: 'fingerprint',
});

export const columnOf = (cell: string): Column | undefined => HEADINGS.get(headingOf(cell));

export function isSheetHeader(cells: string[]): boolean {
  const columns = cells.map(columnOf);
  return columns.includes('input') && columns.includes('output');
}

export function readColumns({ line, cells }: Row): Columns {
  const columns: Columns = {};
  const refuse = (problem: string): GeviError => new GeviError('BAD_FILE', `Row ${line}: ${problem}`);
  cells.forEach((cell, index) => {
    const column = columnOf(cell);
    const rival = column && columns[column];
    if (rival !== undefined)
      throw refuse(
        `the columns ${columnLetter(rival)} and ${columnLetter(index)} both mean ${describe(column)}. Keep one.`,
      );
    if (column) columns[column] = index;
  });
  // A fingerprint without its number would turn every row into a new mapping.
  const needed: Column[] = [...NEEDED, ...(columns.fingerprint === undefined ? [] : (['mapping'] as const))];
  const missing = needed.find((column) => columns[column] === undefined);
  if (missing) throw refuse(`the column ${describe(missing)} is missing. Add it, even if it stays empty.`);
  return columns;
}

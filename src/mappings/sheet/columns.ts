import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { columnLetter, headingOf, wordTable, type Row } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import { quoted } from '../../common/wording';
import { TEXTS } from './texts';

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
  const refuse = (problem: Message): GeviError => new GeviError('BAD_FILE', problem.at(COMMON.row({ row: line })));
  cells.forEach((cell, index) => {
    const column = columnOf(cell);
    if (!column) return;
    const rival = columns[column];
    if (rival !== undefined)
      throw refuse(
        TEXTS.repeatedColumn({ first: columnLetter(rival), second: columnLetter(index), column: quoted(column) }),
      );
    columns[column] = index;
  });
  // A fingerprint without its number would turn every row into a new mapping.
  const needed: Column[] = [...NEEDED, ...(columns.fingerprint === undefined ? [] : (['mapping'] as const))];
  const missing = needed.find((column) => columns[column] === undefined);
  if (missing) throw refuse(TEXTS.missingColumn({ column: quoted(missing) }));
  return columns;
}

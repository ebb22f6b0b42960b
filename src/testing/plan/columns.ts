import { GeviError } from '../../common/errors';
import type { Message, Phrase } from '../../common/messages';
import { columnLetter, headingOf, trimCell, wordTable, type Row, type Table } from '../../common/table';
import { TEXTS as COMMON } from '../../common/texts';
import { quoted, someOf } from '../../common/wording';
import { TEXTS as INVENTORY } from '../../inventory/texts';

export const COLUMNS = ['test', 'step', 'where', 'what'] as const;
export type Column = (typeof COLUMNS)[number];

const HEADINGS = wordTable<Column | 'note'>({
  test: 'test testcase testname testfall prüfung pruefung',
  step: 'step schritt',
  where: 'where wo',
  what: 'what was',
  note: 'note notes comment comments remark remarks notiz kommentar bemerkung',
});

const columnOf = (cell: string): Column | 'note' | undefined => HEADINGS.get(headingOf(cell));

export function isHeader(cells: string[]): boolean {
  const found = cells.map(columnOf);
  return COLUMNS.every((column) => found.includes(column));
}

export function positionsIn({ line, cells }: Row): Record<Column, number> {
  const positionOf = (column: Column): number => {
    const [first = '', second] = cells.filter((cell) => columnOf(cell) === column);
    if (second === undefined) return cells.indexOf(first);
    const problem = INVENTORY.sameColumns({ first: quoted(first), second: quoted(second) });
    throw new GeviError('BAD_FILE', problem.at(COMMON.row({ row: line })));
  };
  return { test: positionOf('test'), step: positionOf('step'), where: positionOf('where'), what: positionOf('what') };
}

export function unusedColumns({ header, rows }: Table): Message[] {
  const names = header.cells.flatMap((heading, at): Phrase[] => {
    if (columnOf(heading) || !rows.some(({ cells }) => trimCell(cells[at] ?? ''))) return [];
    return [
      trimCell(heading) ? quoted(trimCell(heading)) : INVENTORY.columnWithoutHeading({ letter: columnLetter(at) }),
    ];
  });
  return names.length > 0 ? [INVENTORY.unusedColumns({ columns: someOf(names) })] : [];
}

// What an inventory file says to no effect.
import { kindWord } from '../actions/device-words';
import { getOrCreate } from '../common/collections';
import type { Message, Phrase } from '../common/messages';
import { columnLetter } from '../common/table';
import { describe, quoted, someOf } from '../common/wording';
import type { DeviceTable } from './columns';
import { TEXTS } from './texts';
import { isEmptyCell, saysNo, type Column, type Kind } from './words';

const USED_BY_ALL = ['type', 'number', 'name', 'location'] as const;
export const USED_BY: Record<Kind, readonly Column[]> = {
  camera: ['ptz', 'channel', 'snapshot', 'recorder'],
  monitor: ['camera'],
  contact: ['camera', 'preset', 'instruction', 'invert'],
  preset: ['camera'],
};

interface DeviceRow {
  line: number;
  kind: Kind;
  cells: string[];
}

function unusedColumns({ columns, header }: DeviceTable, rows: readonly DeviceRow[]): Message[] {
  const used = new Set([...USED_BY_ALL, ...Object.values(USED_BY).flat()].map((column) => columns[column]));
  const filled = new Set<number>();
  for (const { cells } of rows) for (const [at, cell] of cells.entries()) if (!isEmptyCell(cell)) filled.add(at);
  const names = header.flatMap((heading, at): Phrase[] => {
    if (used.has(at)) return [];
    if (heading !== '') return [quoted(heading)];
    return filled.has(at) ? [TEXTS.columnWithoutHeading({ letter: columnLetter(at) })] : [];
  });
  return names.length > 0 ? [TEXTS.unusedColumns({ columns: someOf(names) })] : [];
}

function cellsOfOtherKinds({ columns, header }: DeviceTable, rows: readonly DeviceRow[]): Message[] {
  return [...new Set(Object.values(USED_BY).flat())].flatMap((column) => {
    const at = columns[column] ?? -1;
    const linesByKind = new Map<Kind, number[]>();
    for (const { line, kind, cells } of rows) {
      const cell = cells[at] ?? '';
      // A row may repeat its own number or name under its kind, and say no to what its kind cannot have.
      const isOwn =
        at === columns.number ||
        (column === kind && [columns.number, columns.name].some((own) => cells[own ?? -1] === cell));
      if (
        USED_BY[kind].includes(column) ||
        isEmptyCell(cell) ||
        isOwn ||
        ((column === 'ptz' || column === 'invert') && saysNo(cell))
      )
        continue;
      getOrCreate(linesByKind, kind, () => []).push(line);
    }
    return [...linesByKind].map(([kind, lines]) =>
      TEXTS.unusedCells({ column: describe(header[at]), kinds: kindWord(kind, 2), rows: someOf(lines) }),
    );
  });
}

export function unusedCells(table: DeviceTable, rows: readonly DeviceRow[]): Message[] {
  return [...unusedColumns(table, rows), ...cellsOfOtherKinds(table, rows)];
}

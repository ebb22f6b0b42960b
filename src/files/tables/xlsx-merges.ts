// A merged cell is stored once, at its top left, and shows in every row and column that it covers.
import type { Message } from '../../common/messages';
import { isEmptyRow, trimCell, type Row } from '../../common/table';
import { someOf } from '../../common/wording';
import type { Budget } from './budget';
import { COLUMNS_READ, type Area, type HeaderRule } from './header';
import { TABLE_TEXTS } from './texts';
import type { ShownCell } from './xlsx-cells';

export interface Sheet {
  above: Row[];
  header: Row;
  rows: Row[];
}

/** A fault or a strike takes about as much memory as this many cells. */
const MARK_COST = 4;

export function putCell(row: Row, column: number, { text, fault, isStruck }: ShownCell, budget: Budget): void {
  const marks = Number(fault !== undefined) + Number(isStruck);
  budget.spend(Math.max(1, column + 1 - row.cells.length) + marks * MARK_COST, text.length);
  while (row.cells.length < column) row.cells.push('');
  row.cells[column] = text;
  if (fault !== undefined) (row.faults ??= new Map()).set(column, fault);
  if (isStruck) (row.struck ??= new Set()).add(column);
}

function cellAt(row: Row | undefined, column: number): ShownCell {
  return {
    text: row?.cells[column] ?? '',
    fault: row?.faults?.get(column),
    isStruck: row?.struck?.has(column) ?? false,
  };
}

/** `rows` are sorted. */
function rowsIn(rows: Row[], { top, bottom }: Pick<Area, 'top' | 'bottom'>): Row[] {
  const firstFrom = (line: number): number => {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((rows[middle]?.line ?? 0) < line) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return rows.slice(firstFrom(top), firstFrom(bottom + 1));
}

/** LibreOffice keeps the values that a merge hides. */
function clearCovered(rows: Row[], merge: Area, budget: Budget): void {
  for (const row of rowsIn(rows, merge)) {
    const [start, end] = [merge.left + Number(row.line === merge.top), Math.min(merge.right + 1, row.cells.length)];
    budget.spend(end - start > 1 ? end - start : 1);
    for (let column = start; column < end; column++) {
      row.cells[column] = '';
      row.faults?.delete(column);
      row.struck?.delete(column);
    }
  }
}

/** A header may be two rows high, with "valid" over "from" and "until". Its `line` is then the second. */
function wholeHeader(header: Row, all: Row[], merges: Area[], { isHeader }: HeaderRule): Row {
  const inHeader = merges.filter(({ top, bottom }) => top <= header.line && bottom >= header.line);
  const cells = [...header.cells];
  for (const { top, left } of inHeader) {
    if (top === header.line) continue;
    while (cells.length < left) cells.push('');
    cells[left] = cellAt(rowsIn(all, { top, bottom: top })[0], left).text;
  }
  // A note beside the table may be merged over several rows too, so the headings that make the header must be.
  const tall = new Set(inHeader.filter(({ bottom }) => bottom > header.line).map(({ left }) => left));
  if (!isHeader(cells.map((cell, column) => (tall.has(column) ? cell : '')))) return { line: header.line, cells };
  const line = header.line + 1;
  for (const [column, below] of rowsIn(all, { top: line, bottom: line })[0]?.cells.entries() ?? []) {
    if (below === '') continue;
    const group = inHeader.find(({ left, right }) => left <= column && column <= right)?.left ?? column;
    while (cells.length < column) cells.push('');
    cells[column] = `${header.cells[group] ?? ''} ${below}`.trim();
  }
  return { line, cells };
}

export function unmerge(
  sheet: Sheet,
  allMerges: Area[],
  rule: HeaderRule,
  budget: Budget,
): Sheet & { warnings: Message[]; subheadings?: Row[] } {
  const merges = allMerges.filter(({ left }) => left >= 0 && left < COLUMNS_READ);
  if (merges.length === 0) return { ...sheet, warnings: [] };
  const all = [...sheet.above, sheet.header, ...sheet.rows].sort((a, b) => a.line - b.line);
  for (const merge of merges) clearCovered(all, merge, budget);
  const header = wholeHeader(sheet.header, all, merges, rule);
  // A row with nothing of its own is the lower half of a tall row.
  const rows = all.filter((row) => row.line > header.line && !isEmptyRow(row));
  const headed = header.cells.flatMap((heading, column) => (trimCell(heading) === '' ? [] : column));
  const subheadings = new Set<number>();
  for (const merge of merges) {
    const covered = rowsIn(rows, merge);
    if (covered[0]?.line !== merge.top) continue;
    const cell = cellAt(covered[0], merge.left);
    const columns = headed.filter((column) => column >= merge.left && column <= merge.right);
    if (columns.length > 1 && columns.length === headed.length) for (const { line } of covered) subheadings.add(line);
    else for (const row of covered) for (const column of columns) putCell(row, column, cell, budget);
  }
  return {
    above: sheet.above,
    header: { ...header, line: sheet.header.line },
    rows: rows.filter(({ line }) => !subheadings.has(line)),
    subheadings: rows.filter(({ line }) => subheadings.has(line)),
    warnings: subheadings.size > 0 ? [TABLE_TEXTS.subheadings({ rows: someOf([...subheadings]) })] : [],
  };
}

// Text around the permits that could restrict them, and whom it could concern.
import type { Message } from '../common/messages';
import { columnLetter, trimCell, type Row } from '../common/table';
import { quoted } from '../common/wording';
import type { Note, OtherSheet, ReadTable } from '../files/tables/header';
import { isPlaceholder, looksLikePlate } from './no-plate';
import { plateOf } from './plate';
import { PLATE_TEXTS as TEXTS } from './plate-texts';
import { isInfo, restrictionIn, withoutOfficeHours } from './restrictions';

export interface Doubt {
  problem: Message;
  /** Then no other row may allow the plate. */
  mayBlock: boolean;
  /** It concerns the plates that stand under it, and nobody if there are none. */
  isLabel?: boolean;
}

interface Layout {
  /** The rows that have a plate, in their order. */
  listed: Row[];
  plateColumn: number;
  /** Those with dates and flags. */
  read: number[];
  /** Whether a cell is a date or flag that we read, or stands in a column that decides nothing. */
  isUnderstood: (row: Row, column: number) => boolean;
}

export const cellName = (line: number, column: number): Message =>
  TEXTS.cell({ cell: `${columnLetter(column)}${line}` });

function doubtIn(text: string, place: Message): Doubt | undefined {
  const kind = restrictionIn(withoutOfficeHours(text));
  return (
    kind && {
      problem: TEXTS.mayRestrict({ text: quoted(text) }).at(place),
      mayBlock: kind !== 'limit',
      isLabel: kind === 'standing',
    }
  );
}

/** As one text, since a label such as "Stand:" may have its date in the next cell. */
function doubtInRow({ line, cells }: Row): Doubt | undefined {
  const texts = cells.map((cell) => (isInfo(cell) ? '' : trimCell(cell)));
  if (isInfo(cells.findLast(trimCell) ?? '')) return undefined;
  const at = texts.findIndex((text) => restrictionIn(text));
  return doubtIn(texts.filter(Boolean).join(' | '), cellName(line, at < 0 ? texts.findIndex(Boolean) : at));
}

const doubtInNote = ({ kind, cell = '', text }: Note): Doubt | undefined =>
  doubtIn(text.replace(/\s+/g, ' ').trim(), kind === 'note' ? TEXTS.note({ cell }) : TEXTS[kind]());

const sheetName = (name: string): Message => TEXTS.sheet({ name: quoted(name) });

/** A row that has no plate may be a person without a car, whose dates are no one else's. */
function isRecord(row: Row, { plateColumn, isUnderstood }: Layout): boolean {
  const at = row.cells.findIndex(trimCell);
  const first = trimCell(row.cells[at] ?? '');
  if (row.struck?.has(plateColumn)) return true;
  if (row.cells.filter(trimCell).length === 1) return at > 0 && isUnderstood(row, at);
  const { key } = plateOf(row.cells[plateColumn] ?? '');
  if (first.startsWith('#')) return true;
  return (
    (key === '' || isPlaceholder(key)) &&
    (isUnderstood(row, at) || !(first.endsWith(':') || restrictionIn(first, at > 0 || key !== '')))
  );
}

const worst = (doubts: (Doubt | undefined)[]): Doubt | undefined =>
  doubts.find((doubt) => doubt?.mayBlock) ?? doubts.find(Boolean);

/** A sheet that names plates is about those. Any other may be about all. */
function readOtherSheet({ name, rows, notes }: OtherSheet): { doubt: Doubt; plates: string[] }[] {
  const isPlate = (cell: string): boolean =>
    looksLikePlate(cell.toUpperCase()) &&
    /^\P{Ll}*$|^\P{Lu}*$/u.test(cell) &&
    /\p{L}/u.test(cell) &&
    !restrictionIn(cell);
  const plates = rows.flatMap(({ cells }) => cells.map(trimCell).filter(isPlate));
  const counts = (doubt: Doubt | undefined): boolean => plates.length > 0 || !doubt?.isLabel;
  const inside = worst([...rows.map(doubtInRow), ...notes.map(doubtInNote)].filter(counts));
  const doubt = worst(
    [
      doubtIn(name, sheetName(name)),
      inside && { ...inside, problem: inside.problem.at(sheetName(name)).and(TEXTS.markSheet()) },
    ].filter(counts),
  );
  return doubt ? [{ doubt, plates }] : [];
}

/**
 * `byLine` has the doubt about each listed row, and `elsewhere` those about the plates on other sheets. `unread` has the
 * headings and other lines that raise none, the sections first.
 */
export function remarksOn(
  table: ReadTable,
  layout: Layout,
): { byLine: Map<number, Doubt>; elsewhere: { doubt: Doubt; plates: string[] }[]; unread: string[] } {
  const { header, rows, above = [], subheadings = [], workbook } = table;
  const lines = new Set(layout.listed.map(({ line }) => line));
  const lastLine = layout.listed.at(-1)?.line ?? 0;
  const sheets = workbook?.otherSheets.flatMap(readOtherSheet) ?? [];

  // Line 0 is above every row.
  const atLine = new Map<number, Doubt | undefined>();
  const add = (line: number, doubt: Doubt | undefined): void => {
    // A footer is about what stands above it.
    const from = line > lastLine ? 0 : line;
    if (doubt && !(doubt.isLabel && line > lastLine)) atLine.set(from, worst([atLine.get(from), doubt]));
  };
  if (workbook) add(0, doubtIn(workbook.sheet, sheetName(workbook.sheet)));
  for (const { doubt, plates } of sheets) if (plates.length === 0) add(0, doubt);
  for (const note of workbook?.notes ?? []) add(Number(/\d+/.exec(note.cell ?? '')?.[0] ?? 0), doubtInNote(note));
  add(
    0,
    doubtIn(/\(.*/s.exec(header.cells[layout.plateColumn] ?? '')?.[0] ?? '', cellName(header.line, layout.plateColumn)),
  );
  for (const at of layout.read) {
    const [remark = ''] = /\(.*/s.exec(header.cells[at] ?? '') ?? [];
    // "(info)" would switch this column off.
    const problem = TEXTS.remarkInHeading({ text: quoted(remark) }).at(cellName(header.line, at));
    if (restrictionIn(remark) === 'limit') add(0, { problem, mayBlock: false });
  }
  const titles = rows.filter(
    (row) => !lines.has(row.line) && !isRecord(row, layout) && row.cells.join() !== header.cells.join(),
  );
  const unread = new Set<string>();
  for (const row of [...subheadings, ...titles, ...above]) {
    const [doubt, texts] = [doubtInRow(row), row.cells.map(trimCell).filter(Boolean)];
    add(row.line, doubt);
    const isRead = doubt && !(doubt.isLabel && row.line > lastLine);
    // A plate above the header has a warning of its own.
    const isPlate = row.line < header.line && looksLikePlate(row.cells[layout.plateColumn] ?? '');
    if (!isRead && !isPlate && texts.length > 0 && !isInfo(texts.at(-1) ?? ''))
      unread.add([...new Set(texts)].join(' | '));
  }

  // A later title does not end an earlier one, since it may be a part of it.
  const byLine = new Map<number, Doubt>();
  let standing: Doubt | undefined;
  for (const line of [...new Set([...atLine.keys(), ...lines])].sort((a, b) => a - b)) {
    const doubt = worst([atLine.get(line), standing]);
    if (!lines.has(line)) standing = doubt;
    else if (doubt) byLine.set(line, doubt);
  }
  return { byLine, elsewhere: sheets.filter(({ plates }) => plates.length > 0), unread: [...unread] };
}

import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, problemOf } from '../common/errors';
import { joined, type Message, type Phrase } from '../common/messages';
import { columnLetter, headingOf, trimCell, withoutTextMark, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted, someOf } from '../common/wording';
import type { HeaderRule, ReadTable } from '../files/tables/header';
import { readTable } from '../files/tables/read-table';
import { TABLE_TEXTS } from '../files/tables/texts';
import { dateColumnsOf, datesIn } from './permit-dates';
import { LONGEST_PLATE, plateOf } from './plate';
import { PLATE_TEXTS } from './plate-texts';
import { TEXTS } from './texts';
import type { Permit } from './watchlist';

const PROBLEMS_SHOWN = 5;
const HEADING =
  /^(?:(?:licen[sc]e|number)?plate(?:s|no|num|number)?|registration|(?:kfz|amtl|amtliches)?kennzeichen|nummernschild)$/;

export interface WatchlistFile {
  permits: Permit[];
  warnings: Message[];
  /** Why some permits are unclear. The others count, since one slip must not lock every car out. */
  problem?: Message;
}

const isPlateHeading = (cell: string): boolean => HEADING.test(headingOf(cell));

/** Tells a plate from a title: short, with a digit, and in capitals. */
const looksLikePlate = (cell: string): boolean =>
  /^(?=.*\d)(?!.*\p{Ll}{2}|.*\p{L}{6})[\p{L}\d *?-]{2,12}$/u.test(trimCell(cell));

const RULE: HeaderRule = {
  isHeader: (cells) => cells.some(isPlateHeading),
  isData: (cells, headings) =>
    headings.some((heading, at) => isPlateHeading(heading) && looksLikePlate(cells[at] ?? '')),
  readsStrikes: true,
  columns: PLATE_TEXTS.plateColumns(),
};

function refuse({ line }: Row, problem: Message): never {
  throw new GeviError('BAD_FILE', problem.at(COMMON.row({ row: line })));
}

/** Nothing for an empty cell or a repeated heading. */
function plateIn(row: Row, column: number): string | undefined {
  const fault = row.faults?.get(column);
  if (fault !== undefined) refuse(row, TABLE_TEXTS.faultInColumn({ column: 'plate', fault }));
  // Bold text that is pasted from Markdown must not become wildcards.
  const cell = withoutTextMark(trimCell(row.cells[column] ?? '')).replace(/^\*\*([^*]+)\*\*$/, '$1');
  // A spreadsheet saves the plate 1234 as 1234.0, which is not 12340.
  return plateOf(cell).key === '' || isPlateHeading(cell) ? undefined : cell.replace(/^(\d+)[.,]00?$/, '$1');
}

function checkPlate(row: Row, plate: string): void {
  const [{ key }, cell] = [plateOf(plate), quoted(plate)];
  if (key.length > LONGEST_PLATE || /[,;/()\n]|^[\d.]+e\+\d+$/i.test(plate))
    refuse(row, PLATE_TEXTS.notOnePlate({ cell }));
  // A spreadsheet's "unknown" must not let every car in.
  if (!/[^*?]/.test(key)) refuse(row, PLATE_TEXTS.matchesAnyPlate({ cell }));
}

/** One of them may say that a permit has ended, under a heading that we do not know. */
function unusedColumns({ header, rows }: ReadTable, used: number[]): Message[] {
  const names = header.cells.flatMap((heading, at): Phrase[] => {
    if (used.includes(at)) return [];
    if (trimCell(heading) !== '') return [quoted(trimCell(heading))];
    const isFilled = rows.some(({ cells }) => trimCell(cells[at] ?? ''));
    return isFilled ? [TEXTS.columnWithoutHeading({ letter: columnLetter(at) })] : [];
  });
  return names.length > 0 ? [PLATE_TEXTS.unusedColumns({ columns: joined(names) })] : [];
}

/** The plates in a CSV or xlsx file, with their dates. */
export function readWatchlist(bytes: Buffer, codePage?: Encoding): WatchlistFile {
  const table = readTable(bytes, RULE, codePage);
  const plateColumns = table.header.cells.flatMap((cell, at) => (isPlateHeading(cell) ? at : []));
  const dateColumns = dateColumnsOf(table.header);
  const permits: Permit[] = [];
  const problems: Message[] = [];
  const [commented, struck, unclear] = [new Set<number>(), new Set<number>(), new Set<number>()];

  const datesOf = (row: Row): Omit<Permit, 'plate'> => {
    try {
      return datesIn(row, dateColumns);
    } catch (error) {
      if (!unclear.has(row.line) && problems.length < PROBLEMS_SHOWN)
        problems.push(problemOf(error).at(COMMON.row({ row: row.line })));
      unclear.add(row.line);
      return { isUnclear: true };
    }
  };

  for (const row of table.rows) {
    if (row.cells.slice(table.header.cells.length).some(trimCell)) refuse(row, TEXTS.extraCells());
    for (const column of plateColumns) {
      const plate = plateIn(row, column);
      if (plate === undefined) continue;
      if (row.struck?.has(column)) struck.add(row.line);
      else if (!row.cells[0]?.startsWith('#')) {
        checkPlate(row, plate);
        permits.push({ plate, ...datesOf(row) });
      }
      // A # in another column than the plate's may be no comment, but the number of a parking bay.
      else if (column > 0) commented.add(row.line);
    }
  }

  const warnings = [
    ...guessWarnings(table.guess, 'inventoryEncoding'),
    ...table.warnings,
    ...unusedColumns(table, [...plateColumns, ...dateColumns.map(({ at }) => at)]),
  ];
  if (commented.size > 0) warnings.push(PLATE_TEXTS.commentedPlates({ rows: someOf([...commented]) }));
  if (struck.size > 0) warnings.push(PLATE_TEXTS.struckPlates({ rows: someOf([...struck]) }));
  if (unclear.size === 0) return { permits, warnings };
  const problem = joined([PLATE_TEXTS.unclearRows({ rows: someOf([...unclear]) }), ...problems], '\n');
  return { permits, warnings, problem };
}

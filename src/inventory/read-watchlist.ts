import { getOrCreate } from '../common/collections';
import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, problemOf } from '../common/errors';
import { joined, type Message, type Phrase } from '../common/messages';
import { trimCell, withoutTextMark, wordOf, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted, someOf } from '../common/wording';
import { TABLE_TEXTS } from '../files/tables/texts';
import { isNoPlate, looksLikePlate } from './no-plate';
import { dateColumnsOf, datesIn } from './permit-dates';
import {
  checkRules,
  doubtInColumns,
  doubtInStrikes,
  otherColumnsOf,
  unknownAnswers,
  unknownRulesOf,
} from './permit-doubts';
import { flagColumnsOf, isBlockedIn, type FlagColumn } from './permit-flags';
import { cellName, remarksOn, type Doubt } from './permit-remarks';
import { LONGEST_PLATE, plateOf } from './plate';
import { furtherPlateColumns, readPlateTable, type PlateTable } from './plate-columns';
import { PLATE_TEXTS } from './plate-texts';
import { isInfo } from './restrictions';
import { TEXTS } from './texts';
import type { Permit } from './watchlist';

const PROBLEMS_SHOWN = 5;

export interface WatchlistFile {
  permits: Permit[];
  warnings: Message[];
  /** Why some permits are unclear. The others count, since one slip must not lock every car out. */
  problem?: Message;
}

function refuse({ line }: Row, problem: Message): never {
  throw new GeviError('BAD_FILE', problem.at(COMMON.row({ row: line })));
}

/** Nothing for an empty cell or a repeated heading. */
function plateIn(row: Row, column: number, { header, isPlateHeading }: PlateTable): string | undefined {
  const fault = row.faults?.get(column);
  if (fault !== undefined) refuse(row, TABLE_TEXTS.faultInColumn({ column: 'plate', fault }));
  // Bold text that is pasted from Markdown must not become wildcards.
  const cell = withoutTextMark(trimCell(row.cells[column] ?? '')).replace(/^\*\*([^*]+)\*\*$/, '$1');
  const isHeading = isPlateHeading(cell) || cell === trimCell(header.cells[column] ?? '');
  // A spreadsheet saves the plate 1234 as 1234.0, which is not 12340.
  return plateOf(cell).key === '' || isHeading ? undefined : cell.replace(/^(\d+)[.,]00?$/, '$1');
}

function checkPlate(row: Row, plate: string): void {
  const [{ key }, cell] = [plateOf(plate), quoted(plate)];
  if (key.length > LONGEST_PLATE || /[,;/()\n]|^[\d.]+e\+\d+$/i.test(plate))
    refuse(row, PLATE_TEXTS.notOnePlate({ cell }));
  // A spreadsheet's "unknown" must not let every car in.
  if (!/[^*?]/.test(key)) refuse(row, PLATE_TEXTS.matchesAnyPlate({ cell }));
}

interface Listed {
  row: Row;
  column: number;
  plate: string;
}

/** A second table below the first would be read by the wrong headings. */
function checkRepeatedHeader(row: Row, { header, isPlateHeading }: PlateTable): void {
  const differs = (cell: string, at: number): boolean => {
    const heading = header.cells[at] ?? '';
    return (
      trimCell(cell) !== '' && wordOf(cell) !== wordOf(heading) && !(isPlateHeading(cell) && isPlateHeading(heading))
    );
  };
  const isHeader =
    row.cells.some(isPlateHeading) && !row.cells.some((cell, at) => /\d/.test(cell) && differs(cell, at));
  if (isHeader && row.cells.filter(trimCell).length > 1 && row.cells.some(differs))
    refuse(row, PLATE_TEXTS.otherHeader());
}

/** A later line of the cell has a plate where a row would have it. */
function holdsRow(cell: string, column: number): boolean {
  return cell
    .split('\n')
    .slice(1)
    .some((line) => {
      const cells = line.split(/[,;\t|]/);
      return cells.length > 1 && /\p{L}/u.test(cells[column] ?? '') && looksLikePlate(cells[column] ?? '');
    });
}

/** The cells that hold a plate, and a warning of each kind that does not count. */
function findPlates(table: PlateTable, columns: number[]): { listed: Listed[]; warnings: Message[] } {
  const { header, rows } = table;
  const listed: Listed[] = [];
  const noted = new Map<typeof PLATE_TEXTS.struckPlates, Set<number>>();
  const note = (text: typeof PLATE_TEXTS.struckPlates, { line }: Row): void =>
    void getOrCreate(noted, text, () => new Set<number>()).add(line);
  for (const row of rows) {
    const first = trimCell(row.cells.find(trimCell) ?? '');
    if (row.cells.some((cell) => holdsRow(cell, columns[0] ?? 0))) note(PLATE_TEXTS.swallowedRows, row);
    if (row.cells.slice(header.cells.length).some(trimCell)) refuse(row, TEXTS.extraCells());
    if (!first.startsWith('#')) checkRepeatedHeader(row, table);
    for (const column of columns) {
      const plate = plateIn(row, column, table);
      if (plate === undefined) continue;
      if (row.struck?.has(column)) note(PLATE_TEXTS.struckPlates, row);
      else if (row.cells[0]?.startsWith('#')) {
        // A # in another column than the plate's may be no comment, but the number of a parking bay.
        if (column > 0) note(PLATE_TEXTS.commentedPlates, row);
      } else if (isNoPlate(plate)) note(PLATE_TEXTS.noPlates, row);
      else {
        checkPlate(row, plate);
        if (!/[\p{N}*?]/u.test(plate)) note(PLATE_TEXTS.platesWithoutDigit, row);
        listed.push({ row, column, plate });
      }
    }
  }
  return { listed, warnings: [...noted].map(([text, lines]) => text({ rows: someOf([...lines]) })) };
}

/** No list of words is complete, so the user must learn what decides nothing. */
function notReadWarnings(columns: Phrase[], headings: string[]): Message[] {
  const parts = [
    ...(columns.length > 0 ? [PLATE_TEXTS.unusedColumns({ columns: joined(columns) })] : []),
    ...(headings.length > 0 ? [PLATE_TEXTS.unusedHeadings({ headings: someOf(headings.map(quoted)) })] : []),
  ];
  return parts.length > 0 ? [joined(parts, ' ').and(PLATE_TEXTS.platesCountAnyway())] : [];
}

/** The plates in a CSV or xlsx file, with their dates and whether they are blocked. */
export function readWatchlist(bytes: Buffer, codePage?: Encoding): WatchlistFile {
  const table = readPlateTable(bytes, codePage);
  const { header, isPlateHeading } = table;
  const headed = header.cells.flatMap((cell, at) => (isPlateHeading(cell) ? at : []));
  const plateColumn = headed.find((at) => !isInfo(header.cells[at] ?? '')) ?? headed[0] ?? 0;
  const dateColumns = dateColumnsOf(table).filter(({ heading }) => !isInfo(heading));
  const flagsIn = (rows: Row[]): FlagColumn[] =>
    flagColumnsOf({ header, rows }).filter(({ heading }) => !isInfo(heading));
  const read = [...dateColumns, ...flagsIn([])].map(({ at }) => at);
  // With dates or flags between them, two columns of plates may be two lists, and it is not clear whose those are.
  const standsApart = (at: number): boolean => read.some((other) => other > plateColumn && other < at);
  const further = furtherPlateColumns(table, plateColumn).filter((at) => at > plateColumn && !standsApart(at));
  const plateColumns = [...headed.filter((at) => at === plateColumn || !isInfo(header.cells[at] ?? '')), ...further];
  const { listed, warnings: skipped } = findPlates(table, plateColumns);
  const rows = listed.map(({ row }) => row);
  const flagColumns = flagsIn(rows);
  const otherColumns = otherColumnsOf(header, rows, [...plateColumns, ...read]);
  const rules = unknownRulesOf(table, read);
  const isUnderstood = (row: Row, column: number): boolean => {
    const isHere = ({ at }: { at: number }): boolean => at === column;
    if (!read.includes(column))
      return (
        otherColumns.find(isHere)?.kind === 'harmless' || (isInfo(header.cells[column] ?? '') && column !== plateColumn)
      );
    try {
      datesIn(row, dateColumns.filter(isHere));
      isBlockedIn(row, flagColumns.filter(isHere));
      return true;
    } catch {
      return false;
    }
  };
  const remarks = remarksOn(table, { listed: rows, plateColumn, read, isUnderstood });
  const secondColumn = new Map(
    plateColumns.filter(standsApart).map((at): [number, Doubt] => [
      at,
      {
        problem: PLATE_TEXTS.secondPlateColumn().and(PLATE_TEXTS.markAsInfo()).at(cellName(header.line, at)),
        mayBlock: true,
      },
    ]),
  );

  const causes = new Set<Message>();
  const [blocked, unclear] = [new Set<number>(), new Set<number>()];
  const permits = listed.map(({ row, column, plate }): Permit => {
    const doubts = [
      secondColumn.get(column),
      remarks.byLine.get(row.line),
      doubtInColumns(row, otherColumns),
      doubtInStrikes(row, otherColumns, further.includes(column) ? plateColumn : undefined),
    ].filter((doubt) => doubt !== undefined);
    let isBlocked = false;
    try {
      isBlocked = isBlockedIn(row, flagColumns);
      if (isBlocked) blocked.add(row.line);
      const dates = datesIn(row, dateColumns);
      if (isBlocked) return { plate, ...dates, isBlocked };
      checkRules(row, column, rules);
      if (doubts.length === 0) return { plate, ...dates };
    } catch (error) {
      if (isBlocked) return { plate, isBlocked };
      doubts.unshift({ problem: problemOf(error).at(COMMON.row({ row: row.line })), mayBlock: false });
    }
    if (doubts[0] && causes.size < PROBLEMS_SHOWN) causes.add(doubts[0].problem);
    unclear.add(row.line);
    return { plate, isUnclear: true, ...(doubts.some(({ mayBlock }) => mayBlock) && { mayBeBlocked: true }) };
  });
  for (const { plates } of remarks.elsewhere)
    for (const plate of plates) permits.push({ plate, isUnclear: true, mayBeBlocked: true });

  const unused = otherColumns.filter(({ at }) => !isInfo(header.cells[at] ?? '')).map(({ name }) => name);
  const warnings = [
    ...guessWarnings(table.guess, 'inventoryEncoding'),
    ...table.warnings,
    ...notReadWarnings(unused, remarks.unread),
    ...skipped,
    ...(blocked.size > 0 ? [PLATE_TEXTS.blockedPlates({ rows: someOf([...blocked]) })] : []),
  ];
  const problems = [
    ...(unclear.size > 0 ? [PLATE_TEXTS.unclearRows({ rows: someOf([...unclear]) }), ...causes] : []),
    ...remarks.elsewhere
      .slice(0, PROBLEMS_SHOWN)
      .map(({ doubt, plates }) => doubt.problem.and(PLATE_TEXTS.unclearPlates({ plates: someOf(plates) }))),
    ...unknownAnswers(otherColumns),
  ];
  return problems.length > 0 ? { permits, warnings, problem: joined(problems, '\n') } : { permits, warnings };
}

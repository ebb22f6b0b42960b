import { getOrCreate } from '../common/collections';
import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, problemOf } from '../common/errors';
import { joined, type Message } from '../common/messages';
import { headingOf, trimCell, withoutTextMark, wordOf, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted, someOf } from '../common/wording';
import type { HeaderRule, ReadTable } from '../files/tables/header';
import { readTable } from '../files/tables/read-table';
import { TABLE_TEXTS } from '../files/tables/texts';
import { isNoPlate } from './no-plate';
import { dateColumnsOf, datesIn } from './permit-dates';
import { checkOtherColumns, checkRules, isInfo, otherColumnsOf, unknownAnswers, unknownRulesOf } from './permit-doubts';
import { flagColumnsOf, isBlockedIn, saysBlocked } from './permit-flags';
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

interface Listed {
  row: Row;
  column: number;
  plate: string;
  /** The title of its section, if that says that its plates are blocked. */
  blockedBy: string | undefined;
}

/** A second table below the first would be read by the wrong headings. */
function checkRepeatedHeader(row: Row, header: Row): void {
  const differs = (cell: string, at: number): boolean => {
    const heading = header.cells[at] ?? '';
    return (
      trimCell(cell) !== '' && wordOf(cell) !== wordOf(heading) && !(isPlateHeading(cell) && isPlateHeading(heading))
    );
  };
  const isHeader = RULE.isHeader(row.cells) && !row.cells.some((cell) => /\d/.test(cell));
  if (isHeader && row.cells.filter(trimCell).length > 1 && row.cells.some(differs))
    refuse(row, PLATE_TEXTS.otherHeader());
}

/** The cells that hold a plate, and a warning of each kind that does not count. */
function findPlates(
  { header, rows, subheadings = [] }: ReadTable,
  columns: number[],
): { listed: Listed[]; warnings: Message[] } {
  const listed: Listed[] = [];
  const noted = new Map<typeof PLATE_TEXTS.struckPlates, Set<number>>();
  const note = (text: typeof PLATE_TEXTS.struckPlates, { line }: Row): void =>
    void getOrCreate(noted, text, () => new Set<number>()).add(line);
  const merged = new Set(subheadings);
  let blockedBy: string | undefined;
  for (const row of [...rows, ...subheadings].sort((a, b) => a.line - b.line)) {
    const [first = '', second] = row.cells.map(trimCell).filter(Boolean);
    const isTitle = second === undefined && (merged.has(row) || isNoPlate(first)) && !isPlateHeading(first);
    const isInFirstColumn = row.cells.findIndex(trimCell) <= (columns[0] ?? 0);
    if (isTitle && isInFirstColumn) blockedBy = saysBlocked(first) ? first : undefined;
    if (merged.has(row)) continue;
    if (row.cells.slice(header.cells.length).some(trimCell)) refuse(row, TEXTS.extraCells());
    if (!first.startsWith('#')) checkRepeatedHeader(row, header);
    for (const column of columns) {
      const plate = plateIn(row, column);
      if (plate === undefined) continue;
      if (row.struck?.has(column)) note(PLATE_TEXTS.struckPlates, row);
      else if (row.cells[0]?.startsWith('#')) {
        // A # in another column than the plate's may be no comment, but the number of a parking bay.
        if (column > 0) note(PLATE_TEXTS.commentedPlates, row);
      } else if (isNoPlate(plate)) note(PLATE_TEXTS.noPlates, row);
      else {
        checkPlate(row, plate);
        if (!/[\p{N}*?]/u.test(plate)) note(PLATE_TEXTS.platesWithoutDigit, row);
        listed.push({ row, column, plate, blockedBy });
      }
    }
  }
  return { listed, warnings: [...noted].map(([text, lines]) => text({ rows: someOf([...lines]) })) };
}

/** The plates in a CSV or xlsx file, with their dates and whether they are blocked. */
export function readWatchlist(bytes: Buffer, codePage?: Encoding): WatchlistFile {
  const table = readTable(bytes, RULE, codePage);
  const { header } = table;
  const plateColumns = header.cells.flatMap((cell, at) => (isPlateHeading(cell) ? at : []));
  const { listed, warnings: skipped } = findPlates(table, plateColumns);
  const rows = listed.map(({ row }) => row);
  const dateColumns = dateColumnsOf(header).filter(({ heading }) => !isInfo(heading));
  const flagColumns = flagColumnsOf({ header, rows }).filter(({ heading }) => !isInfo(heading));
  const read = [...dateColumns, ...flagColumns].map(({ at }) => at);
  const otherColumns = otherColumnsOf(header, rows, [...plateColumns, ...read]);
  const rules = unknownRulesOf(table, read);

  const causes: Message[] = [];
  const [blocked, unclear] = [new Set<number>(), new Set<number>()];
  const permits = listed.map(({ row, column, plate, blockedBy }): Permit => {
    let isBlocked = false;
    try {
      isBlocked = isBlockedIn(row, flagColumns);
      if (isBlocked) blocked.add(row.line);
      const dates = datesIn(row, dateColumns);
      if (isBlocked) return { plate, ...dates, isBlocked };
      if (blockedBy) throw new GeviError('BAD_FILE', PLATE_TEXTS.belowBlockedTitle({ title: quoted(blockedBy) }));
      checkOtherColumns(row, otherColumns);
      checkRules(row, column, rules);
      return { plate, ...dates };
    } catch (error) {
      if (isBlocked) return { plate, isBlocked };
      if (!unclear.has(row.line) && causes.length < PROBLEMS_SHOWN)
        causes.push(problemOf(error).at(COMMON.row({ row: row.line })));
      unclear.add(row.line);
      return { plate, isUnclear: true };
    }
  });

  const unused = otherColumns.filter(({ at }) => !isInfo(header.cells[at] ?? '')).map(({ name }) => name);
  const warnings = [
    ...guessWarnings(table.guess, 'inventoryEncoding'),
    ...table.warnings,
    ...(unused.length > 0 ? [PLATE_TEXTS.unusedColumns({ columns: joined(unused) })] : []),
    ...skipped,
    ...(blocked.size > 0 ? [PLATE_TEXTS.blockedPlates({ rows: someOf([...blocked]) })] : []),
  ];
  const problems = [
    ...(unclear.size > 0 ? [PLATE_TEXTS.unclearRows({ rows: someOf([...unclear]) }), ...causes] : []),
    ...unknownAnswers(otherColumns),
  ];
  return problems.length > 0 ? { permits, warnings, problem: joined(problems, '\n') } : { permits, warnings };
}

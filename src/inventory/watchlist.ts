import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { headingOf, trimCell } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted, someOf } from '../common/wording';
import { readTable } from '../files/tables/read-table';
import { TABLE_TEXTS } from '../files/tables/texts';
import { TEXTS } from './texts';

const HEADINGS = new Set(
  'plate plates plateno platenumber numberplate licenseplate licenceplate registration kennzeichen kfzkennzeichen nummernschild'.split(
    ' ',
  ),
);
const LONGEST_PLATE = 32;

/** Upper case, and only letters, digits and the two wildcards. */
function plateKey(plate: string): string {
  return plate
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}*?]/gu, '');
}

/** No regular expression, whose backtracking a plate from a peer could drive. */
function fits(plate: string, pattern: string): boolean {
  let [at, patternAt, starAt, starTaken] = [0, 0, -1, 0];
  while (at < plate.length) {
    if (pattern[patternAt] === '*') [starAt, starTaken] = [patternAt++, at];
    else if (pattern[patternAt] === '?' || pattern[patternAt] === plate[at]) [at, patternAt] = [at + 1, patternAt + 1];
    else if (starAt >= 0) [at, patternAt] = [++starTaken, starAt + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(patternAt));
}

/** Number plates, whatever their case, spaces and hyphens. `*` stands for any characters, and `?` for one. */
export class Watchlist {
  private readonly exact = new Set<string>();
  private readonly patterns: string[] = [];

  constructor(plates: readonly string[]) {
    for (const plate of plates) {
      const key = plateKey(plate);
      if (key === '' || key.length > LONGEST_PLATE)
        throw new GeviError('BAD_SETTINGS', TEXTS.noPlate({ plate: quoted(plate) }));
      if (/[*?]/.test(key)) this.patterns.push(key);
      else this.exact.add(key);
    }
  }

  /** A plate that was not read is on no list. */
  has(plate: string): boolean {
    const key = plateKey(plate);
    if (!/[^*?]/.test(key) || key.length > LONGEST_PLATE) return false;
    return this.exact.has(key) || this.patterns.some((pattern) => fits(key, pattern));
  }
}

/** Tells a plate from a title: short, with a digit, and in capitals. */
const looksLikePlate = (cell: string): boolean =>
  /^(?=.*\d)(?!.*\p{Ll}{2}|.*\p{L}{6})[\p{L}\d *?-]{2,12}$/u.test(trimCell(cell));

/** The plates in a CSV or xlsx file. Its other columns are the user's own. */
export function readPlates(bytes: Buffer, codePage?: Encoding, warn?: (warning: Message) => void): string[] {
  const isPlate = (cell: string): boolean => HEADINGS.has(headingOf(cell));
  const { header, rows, guess, warnings } = readTable(
    bytes,
    {
      isHeader: (cells) => cells.some(isPlate),
      isData: (cells, headings) => headings.some((heading, at) => isPlate(heading) && looksLikePlate(cells[at] ?? '')),
      columns: TEXTS.plateColumns(),
    },
    codePage,
  );
  for (const warning of [...guessWarnings(guess, 'inventoryEncoding'), ...warnings]) warn?.(warning);
  const columns = header.cells.flatMap((cell, index) => (isPlate(cell) ? index : []));
  // A # in another column than the plate's may be no comment, but the number of a parking bay.
  const skipped: number[] = [];
  const plates = rows.flatMap(({ line, cells, faults }) =>
    columns.flatMap((column) => {
      const refuse = (problem: Message): never => {
        throw new GeviError('BAD_FILE', problem.at(COMMON.row({ row: line })));
      };
      const [cell, fault] = [trimCell(cells[column] ?? ''), faults?.get(column)];
      const key = plateKey(cell);
      if (fault !== undefined) refuse(TABLE_TEXTS.faultInColumn({ column: 'plate', fault }));
      if (cells.slice(header.cells.length).some(trimCell)) refuse(TEXTS.extraCells());
      if (key === '' || isPlate(cell)) return [];
      if (cells[0]?.startsWith('#')) {
        if (column > 0) skipped.push(line);
        return [];
      }
      if (key.length > LONGEST_PLATE || /[,;/()\n]/.test(cell)) refuse(TEXTS.notOnePlate({ cell: quoted(cell) }));
      // A spreadsheet's "unknown" must not let every car in.
      return /[^*?]/.test(key) ? cell : refuse(TEXTS.matchesAnyPlate({ cell: quoted(cell) }));
    }),
  );
  if (skipped.length > 0) warn?.(TEXTS.commentedPlates({ rows: someOf(skipped) }));
  return plates;
}

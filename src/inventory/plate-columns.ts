// Which columns of a watchlist file hold its plates.
import type { Encoding } from '../common/encodings';
import { problemOf } from '../common/errors';
import { headingOf, trimCell, type Row } from '../common/table';
import type { HeaderRule, ReadTable } from '../files/tables/header';
import { readTable } from '../files/tables/read-table';
import { TABLE_TEXTS } from '../files/tables/texts';
import { isPlaceholder, looksLikePlate } from './no-plate';
import { plateOf } from './plate';
import { PLATE_TEXTS } from './plate-texts';
import { isInfo, restrictionIn } from './restrictions';

const USUAL =
  '(?:licen[sc]e|number)?plate(?:s|no|num|number)?|registration|(?:kfz|amtl|amtliches)?kennzeichen|nummernschild';
const PLAIN = `${USUAL}|(?:vehicle|car)(?:reg(?:istration)?|plate)(?:no|number|mark)?|reg(?:istration)?(?:plate|mark)|vr[nm]|(?:auto|pkw|lkw|fahrzeug)kennzeichen`;
const VAGUE = `${PLAIN}|reg(?:istration)?(?:no|num|number)?`;
const orFirst = (names: string): string => `(?:1|1st|first|erstes)?(?:${names})1?`;
/** A later kind counts only in a file without an earlier one, where "Reg No" may be a person's, or a title. */
const HEADINGS = [USUAL, orFirst(PLAIN), orFirst(VAGUE)].map((names) => new RegExp(`^(?:${names})$`));
const FURTHER = new RegExp(
  `^(?:(?:[2-9]|2nd|3rd|second|third|additional|zweit(?:es)?|drittes|weiteres)(?:${PLAIN})|(?:${PLAIN}|reg|regno)[2-9])$`,
);

export interface PlateTable extends ReadTable {
  isPlateHeading: (cell: string) => boolean;
}

function readBy(heading: RegExp, bytes: Buffer, codePage?: Encoding): PlateTable {
  const isPlateHeading = (cell: string): boolean => heading.test(headingOf(cell.replace(/\(info\)\s*$/i, '')));
  const rule: HeaderRule = {
    isHeader: (cells) => cells.some(isPlateHeading),
    isData: (cells, headings) => headings.some((cell, at) => isPlateHeading(cell) && looksLikePlate(cells[at] ?? '')),
    readsStrikes: true,
    readsSheet: (name) => !isInfo(name),
    columns: PLATE_TEXTS.plateColumns(),
  };
  return { ...readTable(bytes, rule, codePage), isPlateHeading };
}

export function readPlateTable(bytes: Buffer, codePage?: Encoding): PlateTable {
  let noHeader: unknown;
  for (const heading of HEADINGS) {
    try {
      return readBy(heading, bytes, codePage);
    } catch (error) {
      if (!problemOf(error).is(TABLE_TEXTS.noHeader)) throw error;
      noHeader = error;
    }
  }
  throw noHeader;
}

/** Such as "2. Kennzeichen". One that holds anything but plates stays unused, so that it cannot break the list. */
export function furtherPlateColumns({ header, rows }: ReadTable, first: number): number[] {
  const isPlain = ({ cells, faults }: Row, at: number): boolean => {
    const cell = trimCell(cells[at] ?? '');
    const { key } = plateOf(cell);
    if (faults?.has(at) || restrictionIn(cell)) return false;
    if (key === '' || isPlaceholder(key) || cells[at] === header.cells[at]) return true;
    return looksLikePlate(cell) && !restrictionIn(cells[first] ?? '');
  };
  return header.cells.flatMap((heading, at) =>
    FURTHER.test(headingOf(heading)) && !heading.includes('(') && rows.every((row) => isPlain(row, at)) ? at : [],
  );
}

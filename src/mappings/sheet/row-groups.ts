import type { Catalog } from '../../actions/catalog';
import { valueKey } from '../../actions/compare';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { readInputCell } from './cells';
import type { Fingerprint } from './fingerprint';
import type { Sheet, SheetRow } from './sheet-rows';
import { captionKey } from './text-guard';
import { TEXTS } from './texts';

/** The rows of one mapping. */
export interface RowGroup {
  id: number | undefined;
  /** The row that gives caption and input. */
  head: SheetRow;
  /** Equal for inputs that mean the same. */
  inputKey: string;
  /** By their step, else as they stand. */
  rows: SheetRow[];
  /** Of the mapping whose number the rows still have. */
  origin: Fingerprint | undefined;
}

/** Text that cannot be read stands for itself. That is told where it matters. */
export function inputKeyOf(cell: string, catalog: Catalog): string {
  try {
    const { name, code, params = {} } = readInputCell(cell, catalog);
    const values = Object.entries(params).map(([key, value]) => `${key.toLowerCase()}=${valueKey(value)}`);
    return JSON.stringify([name?.toLowerCase() ?? code, values.sort()]);
  } catch (error) {
    if (error instanceof GeviError) return cell;
    throw error;
  }
}

/** Where a row stands among the outputs, as far as the sheet says. */
export const placeOf = ({ step, origin }: SheetRow): number => step ?? (origin?.step || Number.MAX_SAFE_INTEGER);

export function groupRows(sheet: Sheet, catalog: Catalog): RowGroup[] {
  const keys = new Map<string, string>();
  const keyOf = ({ input }: SheetRow): string => getOrCreate(keys, input, () => inputKeyOf(input, catalog));
  const groups = new Map<string, SheetRow[]>();
  for (const row of sheet.rows) {
    if (row.id === undefined && row.input === '') sheet.fault(row.line, 'input', TEXTS.newRowWithoutInput());
    else
      getOrCreate(
        groups,
        row.id?.toString() ?? JSON.stringify([captionKey(row.caption ?? ''), keyOf(row)]),
        () => [],
      ).push(row);
  }
  return [...groups.values()].flatMap((rows): RowGroup[] => {
    const head = rows.find(({ input }) => input !== '');
    const [first] = rows;
    if (!head) {
      if (first) sheet.fault(first.line, 'input', TEXTS.noInput({ id: first.id ?? '' }));
      return [];
    }
    const ofHead = { row: head.line, id: head.id ?? '' };
    const origins = rows.flatMap(({ origin, id, line }) => (origin && origin.id === id ? { origin, line } : []));
    const origin = origins[0]?.origin;
    for (const row of rows) {
      if (row.input !== '' && keyOf(row) !== keyOf(head)) sheet.fault(row.line, 'input', TEXTS.otherInput(ofHead));
      if ((row.input !== '' || row.caption) && captionKey(row.caption ?? '') !== captionKey(head.caption ?? ''))
        sheet.fault(row.line, 'caption', TEXTS.otherCaption(ofHead));
    }
    for (const other of origins.filter((each) => each.origin.key !== origin?.key))
      sheet.fault(other.line, 'fingerprint', TEXTS.twoVersions());
    return [{ id: head.id, head, inputKey: keyOf(head), rows: rows.sort((a, b) => placeOf(a) - placeOf(b)), origin }];
  });
}

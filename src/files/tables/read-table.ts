import type { Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { readCsv } from './csv';
import type { HeaderRule, ReadTable } from './header';
import { TABLE_TEXTS } from './texts';
import { readXlsx } from './xlsx-reader';

/** The byte-order mark of UTF-8, read as Windows-1252. */
const MISREAD_MARK = '\u00ef\u00bb\u00bf';

/** CSV or xlsx, whatever the file is called. */
export function readTable(bytes: Buffer, rule: HeaderRule, codePage?: Encoding): ReadTable {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'd0cf11e0') throw new GeviError('BAD_FILE', TABLE_TEXTS.oldSpreadsheet());
  const isHeader = (cells: string[]): boolean => {
    if (!cells[0]?.startsWith(MISREAD_MARK)) return rule.isHeader(cells);
    throw new GeviError('BAD_FILE', TABLE_TEXTS.garbledUtf8());
  };
  return start === '504b0304'
    ? readXlsx(bytes, { ...rule, isHeader })
    : readCsv(bytes, { ...rule, isHeader }, codePage);
}

import { GeviError } from '../../common/errors';
import type { Table } from '../../common/table';
import { readCsv } from './csv';
import type { HeaderRule } from './header';
import { readXlsx } from './xlsx-reader';

/** CSV or xlsx, whatever the file is called. */
export function readTable(bytes: Buffer, rule: HeaderRule): Table {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'd0cf11e0')
    throw new GeviError('BAD_FILE', 'This is an old .xls, or a spreadsheet with a password. Save it as .xlsx or CSV.');
  return start === '504b0304' ? readXlsx(bytes, rule) : readCsv(bytes, rule);
}

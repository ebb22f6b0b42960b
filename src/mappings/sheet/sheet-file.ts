import type { Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Table } from '../../common/table';
import type { BaseMappings } from '../base-mappings';
import { isSheetHeader } from './columns';
import type { SheetFormat } from './text-guard';
import { sheetRows } from './to-sheet';
import { writeCsv } from '../../files/tables/csv';
import { readTable } from '../../files/tables/read-table';
import { writeXlsx } from '../../files/tables/xlsx-writer';

function checkSize(bytes: Buffer): Buffer {
  if (bytes.length > LIMITS.csvBytes)
    throw new GeviError('LIMIT_EXCEEDED', 'The sheet is larger than the limit of 32 MB.');
  return bytes;
}

export function readMappingSheet(bytes: Buffer, codePage?: Encoding): Table {
  return readTable(
    checkSize(bytes),
    {
      isHeader: isSheetHeader,
      columns: '"mapping", "caption", "input", "server" and "output"',
    },
    codePage,
  );
}

export function writeMappingSheet(base: BaseMappings, format: SheetFormat): Buffer {
  const rows = sheetRows(base, format);
  return checkSize(format === 'csv' ? writeCsv(rows) : writeXlsx(rows, 'Mappings'));
}

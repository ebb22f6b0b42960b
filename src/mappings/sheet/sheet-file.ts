import type { Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { ReadTable } from '../../files/tables/header';
import { writeCsv } from '../../files/tables/csv';
import { readTable } from '../../files/tables/read-table';
import { writeXlsx } from '../../files/tables/xlsx-writer';
import type { BaseMappings } from '../base-mappings';
import { isSheetHeader } from './columns';
import type { SheetFormat } from './text-guard';
import { TEXTS } from './texts';
import { sheetRows } from './to-sheet';

function checkSize(bytes: Buffer): Buffer {
  if (bytes.length > LIMITS.csvBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge());
  return bytes;
}

export function readMappingSheet(bytes: Buffer, codePage?: Encoding): ReadTable {
  return readTable(
    checkSize(bytes),
    {
      isHeader: isSheetHeader,
      columns: TEXTS.headings(),
    },
    codePage,
  );
}

export function writeMappingSheet(base: BaseMappings, format: SheetFormat): Buffer {
  const rows = sheetRows(base, format);
  return checkSize(format === 'csv' ? writeCsv(rows) : writeXlsx(rows, 'Mappings'));
}

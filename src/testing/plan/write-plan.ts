import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { writeCsv } from '../../files/tables/csv';
import { writeXlsx } from '../../files/tables/xlsx-writer';
import { guardText, type SheetFormat } from '../../mappings/sheet/text-guard';
import { COLUMNS } from './columns';
import { TEXTS } from './texts';
import type { Step } from './types';

export interface PlanRow {
  step: Step['kind'];
  where?: string;
  what?: string;
  note?: string;
}

export interface TestRows {
  name: string;
  rows: PlanRow[];
}

export function writePlan(tests: readonly TestRows[], format: SheetFormat): Buffer {
  const lines = tests.flatMap(({ name, rows }) =>
    rows.map(({ step, where = '', what = '', note = '' }, at) =>
      [at === 0 ? name : '', step, where, what, note].map((cell) => guardText(cell, format)),
    ),
  );
  const table = [[...COLUMNS, 'note'], ...lines];
  const bytes = format === 'csv' ? writeCsv(table) : writeXlsx(table, 'Tests');
  if (bytes.length > LIMITS.csvBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLarge());
  return bytes;
}

import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Phrase } from '../../common/messages';
import { TABLE_TEXTS } from './texts';

export const LINES_ABOVE_HEADER = 50;

/** How a reader knows the header row, which may have a title above it. */
export interface HeaderRule {
  isHeader: (cells: string[]) => boolean;
  /** For the message where there is none. */
  columns: Phrase;
}

export function noHeader({ columns }: HeaderRule): GeviError {
  return new GeviError('BAD_FILE', TABLE_TEXTS.noHeader({ columns }));
}

export function checkRowCount(rows: number): void {
  if (rows > LIMITS.csvRows) throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.tooManyRows());
}

import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';

export const LINES_ABOVE_HEADER = 50;

/** How a reader knows the header row, which may have a title above it. */
export interface HeaderRule {
  isHeader: (cells: string[]) => boolean;
  /** For the message where there is none. */
  columns: string;
}

export function noHeader({ columns }: HeaderRule): GeviError {
  return new GeviError('BAD_FILE', `There is no header row with the columns ${columns}. Add one.`);
}

export function checkRowCount(rows: number): void {
  if (rows > LIMITS.csvRows) throw new GeviError('LIMIT_EXCEEDED', 'The file has more rows than the limit of 100,000.');
}

import { GeviError, type ErrorCode } from '../../common/errors';
import { LIMITS, MEGABYTE } from '../../common/limits';
import { formatPath, showPath, type Path } from '../paths';

export class SetFileError extends GeviError {
  readonly path: string;

  constructor(
    code: ErrorCode,
    readonly offset: number,
    path: Path,
    problem: string,
  ) {
    super(code, `Cannot read the .set file at offset ${offset}, in ${showPath(path)}: ${problem}`);
    this.path = formatPath(path);
  }
}

export const TOO_LARGE = `it is larger than the limit of ${LIMITS.setBytes / MEGABYTE} MB.`;
export const TOO_DEEP = `it is nested deeper than the limit of ${LIMITS.setLevels} levels.`;

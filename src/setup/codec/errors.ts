import { GeviError, type ErrorCode } from '../../common/errors';
import { LIMITS, MEGABYTE } from '../../common/limits';
import type { Message } from '../../common/messages';
import { formatPath, showPath, type Path } from '../paths';
import { CODEC_TEXTS } from './texts';

export class SetFileError extends GeviError {
  readonly path: string;

  constructor(
    code: ErrorCode,
    readonly offset: number,
    path: Path,
    problem: Message | string,
  ) {
    super(code, CODEC_TEXTS.unreadable({ offset, path: showPath(path), problem }));
    this.path = formatPath(path);
  }
}

export const TOO_LARGE = CODEC_TEXTS.tooLarge({ megabytes: LIMITS.setBytes / MEGABYTE });
export const TOO_DEEP = CODEC_TEXTS.tooDeep({ limit: LIMITS.setLevels });

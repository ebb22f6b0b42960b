import { durationIn, isDoubtful } from '../../common/amounts';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { quoted } from '../../common/wording';
import { TEXTS } from './texts';

/** In milliseconds. */
export function readDuration(cell: string): number {
  const [ms, named] = [durationIn('ms', cell), { cell: quoted(cell) }];
  if (ms === undefined) throw new GeviError('BAD_FILE', TEXTS.noDuration(named));
  if (isDoubtful(cell)) throw new GeviError('BAD_FILE', TEXTS.doubtfulDuration(named));
  if (ms > LIMITS.planWaitSeconds * 1000) throw new GeviError('LIMIT_EXCEEDED', TEXTS.longDuration(named));
  return ms;
}

import { inWords } from '../common/messages';
import type { PairState } from '../links/gateway/contract';
import type { Link } from '../links/link';

/** Nothing for a single upstream. */
export function pairStateOf({ active, standby, isSilent, isSpareServed: served }: Link): PairState | undefined {
  if (!active || !standby) return undefined;
  const { address, state, problem } = standby;
  const spare = { address, connected: state === 'connected', problem: problem && inWords(problem), served };
  return { active, ...(isSilent && { silent: true }), spare };
}

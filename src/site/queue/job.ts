import type { ActionLine } from '../../actions/types';
import type { GeviError } from '../../common/errors';
import type { Receipt } from '../../links/link';
import type { Footprint } from './footprint';

/** How a command waits for its turn. */
export interface Terms {
  /** From `CommandQueue.nextSerial`: the order in which commands were given, however long they were owed. */
  serial: number;
  /** Its place among those as urgent. One that replaces another takes that one's place. */
  turn: number;
  /** By `performance.now()`: from when its deadline counts. */
  since: number;
  /** An alarm's priority, from 0. Without one it comes after all alarms. */
  rank: number | undefined;
  /** It ends something, and so comes first. A camera's stop always does. */
  isStop?: boolean;
  /** It may be dropped once it is late or outdated. */
  isMomentary: boolean;
  /** Besides its devices: with what else it keeps its order. */
  subject?: string;
}

/** One command on its way. It ends in one call of `succeeded` or `failed`, unless it is withdrawn. */
export interface Job {
  readonly command: ActionLine;
  readonly terms: Terms;
  readonly footprint: Footprint;
  /** From now on it may have reached the server. */
  goingOut(now: number): void;
  succeeded(receipt: Receipt): void;
  failed(error: GeviError): void;
}

/** The levels of alarms lie between these. */
export const [PLAIN, STOP] = [-1, Infinity];

export function levelOf({ terms, footprint }: Job): number {
  return terms.isStop === true || footprint.kind === 'stop' ? STOP : (terms.rank ?? PLAIN);
}

import type { NodeStatus } from 'node-red';
import type { AlarmState } from '../../src/control/alarms/state';
import type { LinkState } from '../../src/links/link';
import { LINK_STATUS } from '../common/status';

/** What is wrong with a node that works in part. */
export type Mistake = 'bad trigger' | 'cannot match' | 'bad action' | 'unknown name' | 'no recorder' | 'stop refused';

const FILLS = { idle: 'green', active: 'red', acknowledged: 'yellow' } as const;
const OWED_TEXTS = { idle: 'end still owed', active: 'active, some owed', acknowledged: 'acked, some owed' };

/** A running alarm shows even while the link is down. An idle one is green only if all is well. */
export function alarmStatus(
  state: AlarmState['state'],
  link: LinkState,
  isOwing: boolean,
  mistake: Mistake | undefined,
): NodeStatus {
  if (isOwing) return { fill: 'red', shape: 'ring', text: OWED_TEXTS[state] };
  if (state === 'idle' && mistake) return { fill: 'red', shape: 'dot', text: mistake };
  if (state === 'idle' && link !== 'connected') return LINK_STATUS[link];
  return { fill: FILLS[state], shape: link === 'connected' ? 'dot' : 'ring', text: state };
}

import { joined, type Message } from '../../src/common/messages';
import type { AlarmState } from '../../src/control/alarms/state';
import { ALARM_STATES } from '../../src/control/alarms/texts';
import type { LinkState } from '../../src/links/link';
import { LINK_STATUS, type Status } from '../common/status';
import { OWED_STATUS } from './texts';

const FILLS = { idle: 'green', active: 'red', acknowledged: 'yellow' } as const;

/** A running alarm shows even while the link is down. An idle one is green only if all is well. */
export function alarmStatus(
  { state, count, isStale }: { state: AlarmState['state']; count: number | undefined; isStale?: boolean },
  link: LinkState,
  isOwing: boolean,
  mistake: Message | undefined,
): Status {
  if (isOwing) return { fill: 'red', shape: 'ring', text: OWED_STATUS[state]() };
  if (state === 'idle' && mistake) return { fill: 'red', shape: 'dot', text: mistake };
  if (state === 'idle' && link !== 'connected') return LINK_STATUS[link];
  const text = joined([isStale ? ALARM_STATES.stale() : ALARM_STATES[state](), count ? `(${count})` : undefined], ' ');
  return { fill: FILLS[state], shape: link === 'connected' ? 'dot' : 'ring', text };
}

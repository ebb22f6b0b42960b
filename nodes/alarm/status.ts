import { joined, type Message } from '../../src/common/messages';
import type { AlarmState } from '../../src/control/alarms/state';
import { ALARM_STATES } from '../../src/control/alarms/texts';
import type { LinkState } from '../../src/links/link';
import { LINK_STATUS, type Status } from '../common/status';
import { OWED_STATUS, STATUS } from './texts';

const FILLS = { idle: 'green', active: 'red', acknowledged: 'yellow' } as const;

interface Shown {
  state: AlarmState['state'];
  /** Of those that run, where the node has keys. */
  count: number | undefined;
  isStale?: boolean;
  isDisarmed?: boolean;
  counts?: Record<'faulty' | 'bypassed' | 'waiting', number>;
}

/** Why an idle node is not simply ready, if it is not. */
function whyQuiet({ count, counts, isDisarmed }: Shown): Status | undefined {
  const kind = (['faulty', 'bypassed', 'waiting'] as const).find((each) => counts?.[each]);
  if (isDisarmed && kind !== 'faulty') return { fill: 'grey', shape: 'ring', text: STATUS.disarmed() };
  const text = kind && joined([STATUS[kind](), count === undefined ? undefined : `(${counts?.[kind]})`], ' ');
  return text && { fill: 'yellow', shape: 'ring', text };
}

/** A running alarm shows even while the link is down. An idle one is green only if all is well. */
export function alarmStatus(shown: Shown, link: LinkState, isOwing: boolean, mistake: Message | undefined): Status {
  const { state, count, isStale } = shown;
  if (isOwing) return { fill: 'red', shape: 'ring', text: OWED_STATUS[state]() };
  if (state === 'idle' && mistake) return { fill: 'red', shape: 'dot', text: mistake };
  if (state === 'idle' && link !== 'connected') return LINK_STATUS[link];
  const quiet = state === 'idle' && whyQuiet(shown);
  if (quiet) return quiet;
  const text = joined([isStale ? ALARM_STATES.stale() : ALARM_STATES[state](), count ? `(${count})` : undefined], ' ');
  return { fill: FILLS[state], shape: link === 'connected' ? 'dot' : 'ring', text };
}

import { PRIORITIES, type AlarmSummary } from './state';

/** Fresh alarms come first, of those what nobody has acknowledged, and then the priority counts. */
export const urgencyOf = ({ priority, state, stale }: AlarmSummary): number =>
  PRIORITIES.indexOf(priority) + PRIORITIES.length * (Number(state === 'active') + (stale ? 0 : 2));

/** Those that run, the most urgent first, and among equals the newest. */
export function byUrgency(alarms: AlarmSummary[]): AlarmSummary[] {
  return alarms
    .filter(({ state }) => state !== 'idle')
    .sort((a, b) => urgencyOf(b) - urgencyOf(a) || (b.startedAt ?? 0) - (a.startedAt ?? 0));
}

import { wordSearch } from '../../src/common/word-search';
import type { AlarmSummary } from '../../src/control/alarms/state';
import { urgencyOf } from '../../src/control/alarms/urgency';
import { monitorViews } from '../../src/control/queries';
import type { Server } from '../../host/server-node';
import type { LiveState, WallAlarm, WallMonitor } from './api-types';

const SHOWN = { monitors: 500, alarms: 50 };

/** Tells two alarms of one door apart. */
function originOf({ name, nodeName = '', area = '' }: AlarmSummary): string | undefined {
  const said = [name, ...nodeName.split('/')].map((each) => each.toLowerCase());
  const parts = [nodeName !== name && nodeName, !said.includes(area.toLowerCase()) && area];
  return parts.filter(Boolean).join(' · ') || undefined;
}

/** Every word of `filter` must occur in a name, a location or a number. */
export function wallOf({ site, control }: Server, filter: string): Pick<LiveState, 'monitors' | 'alarms' | 'more'> {
  const fits = wordSearch(filter);
  const namesOf = ({ name, origin = '' }: WallAlarm): string => `${name} ${origin}`;
  const running = new Map(
    control.alarms
      .summaries()
      .filter(({ state }) => state !== 'idle')
      .map((alarm): [string, WallAlarm] => {
        const { id, name, priority, state, stale, startedAt, retriggers, instruction, reason, latched } = alarm;
        return [
          id,
          {
            id,
            name,
            origin: originOf(alarm),
            priority,
            state,
            stale,
            startedAt,
            retriggers,
            instruction,
            reason,
            latched,
            urgency: urgencyOf(alarm),
          },
        ];
      }),
  );
  const all = monitorViews(site, control).map((monitor): WallMonitor => ({
    ...monitor,
    alarm: running.get(control.arbiter.alarmOn(monitor.number) ?? '') ?? null,
  }));
  for (const { alarm } of all) running.delete(alarm?.id ?? '');
  const monitors = all
    .filter(({ number, name, location, camera, cameraName, alarm }) =>
      fits(number, name, location, camera, cameraName, alarm && namesOf(alarm)),
    )
    .sort((a, b) => (b.alarm?.urgency ?? -1) - (a.alarm?.urgency ?? -1));
  const alarms = [...running.values()].filter((alarm) => fits(namesOf(alarm))).sort((a, b) => b.urgency - a.urgency);
  return {
    monitors: monitors.slice(0, SHOWN.monitors),
    alarms: alarms.slice(0, SHOWN.alarms),
    more: Math.max(0, monitors.length - SHOWN.monitors) + Math.max(0, alarms.length - SHOWN.alarms),
  };
}

import { wordSearch } from '../../src/common/word-search';
import type { Request } from 'express';
import { z } from 'zod';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { keyOf, nodeOf, PRIORITIES, type AlarmSummary } from '../../src/control/alarms/state';
import { commandAlarmNode } from '../../src/control/commands/alarm-dispatcher';
import { REQUEST_WORDS } from '../../src/control/commands/front';
import { monitorViews } from '../../src/control/queries';
import { userNameOf } from '../../host/user-name';
import type { Server } from '../../host/server-node';
import type { LiveState, WallAlarm, WallMonitor } from './api-types';

const SHOWN = { monitors: 500, alarms: 50 };

/** Fresh alarms come first, of those what nobody has acknowledged, and then the priority counts. */
const urgencyOf = ({ priority, state, stale }: AlarmSummary): number =>
  PRIORITIES.indexOf(priority) + PRIORITIES.length * (Number(state === 'active') + (stale ? 0 : 2));

/** Every word of `filter` must occur in a name, a location or a number. */
export function wallOf({ site, control }: Server, filter: string): Pick<LiveState, 'monitors' | 'alarms' | 'more'> {
  const fits = wordSearch(filter);
  // The alarms of many doors go by the doors' names, and their node has one too.
  const namesOf = ({ id, name }: WallAlarm): string => `${name} ${control.alarms.summary(nodeOf(id))?.name ?? ''}`;
  const running = new Map(
    control.alarms
      .summaries()
      .filter(({ state }) => state !== 'idle')
      .map((alarm): [string, WallAlarm] => {
        const { id, name, priority, state, stale } = alarm;
        return [id, { id, name, priority, state, stale, urgency: urgencyOf(alarm) }];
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

const commandSchema = z.object({ id: z.string(), command: z.enum(['acknowledge', 'stop']) });

/** As if a msg had said so, in the name of the editor's user. */
export async function commandAlarm({ control }: Server, request: Request & { user?: unknown }): Promise<object> {
  const { id, command } = validate(commandSchema, request.body, 'BAD_INPUT', SUBJECTS.request());
  const cause = { node: { id: nodeOf(id), name: 'sidebar' }, user: userNameOf(request.user) ?? 'editor' };
  // A tile is one alarm, also the one without a key of a node that has many. A bare word leaves nothing to warn of.
  const alarm = { node: nodeOf(id), addressed: keyOf(id) };
  const front = { words: REQUEST_WORDS, warn: () => undefined };
  return { changed: await commandAlarmNode(control, alarm, command, front, cause) };
}

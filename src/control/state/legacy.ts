// Release 0.1 kept its state in the context store. This turns it into parts of a record, once, as it is loaded.
import { z } from 'zod';
import { AXES, AXIS_ACTIONS } from '../../actions/ptz-commands';
import type { Traffic } from '../../site/traffic';
import { compareClaims, winnerKey } from '../alarms/claims';
import { machineFor } from '../alarms/known-alarm';
import type { HeldMonitor } from '../alarms/monitor-arbiter';
import type { Identifier } from '../alarms/recordings';
import type { AlarmState } from '../alarms/state';
import type { Control } from '../control';
import { axisSubject } from '../ptz/ptz';
import { RECORD_VERSION, thisMoment, type ServerRecord } from './record';

export const legacyStopsSchema = z.array(z.tuple([z.int(), z.enum(AXES)]));

export const legacyMonitorsSchema = z.array(
  z.object({
    monitor: z.int(),
    earlier: z.int().nullable(),
    shown: z.union([z.int(), z.null(), z.literal('unknown')]),
    claims: z.array(z.object({ alarm: z.string(), camera: z.int(), rank: z.int(), since: z.number() })),
  }),
);
type LegacyMonitors = z.infer<typeof legacyMonitorsSchema>;

function heldMonitorOf({ monitor, earlier, shown, claims: old }: LegacyMonitors[number]): HeldMonitor {
  const claims = old
    .map(({ since, ...claim }) => ({ ...claim, name: claim.alarm, order: since, keepManual: false }))
    .sort(compareClaims);
  // It kept a monitor without claims only while that had not been given back.
  const shownFor = winnerKey(claims) ?? 'ended';
  return { monitor, earlier, claims, shownFor, mayShowAlarm: true, isInDoubt: shown === 'unknown' };
}

export function recordFromLegacy(
  monitors: LegacyMonitors,
  stops: z.infer<typeof legacyStopsSchema>,
  traffic: Traffic,
): ServerRecord {
  return {
    version: RECORD_VERSION,
    address: traffic.link.address,
    hasReplied: false,
    saved: thisMoment(),
    clockOffset: 0,
    alarms: [],
    areas: [],
    monitors: monitors.map(heldMonitorOf),
    recordings: { running: [] },
    sequences: [],
    owed: stops.map(([camera, axis]) => ({
      subject: axisSubject(camera, axis),
      text: traffic.prepare({ name: AXIS_ACTIONS[axis][2], params: { Camera: camera } }).text,
      guarantee: 'until-delivered',
      since: Date.now(),
    })),
    routes: monitors.flatMap(({ monitor, shown }) => (shown === 'unknown' ? [] : { monitor, camera: shown, time: 0 })),
  };
}

/** An alarm was kept under its node's id, so only that node knows its server and its recorder. */
export function restoreLegacyAlarm(
  { id, name }: { id: string; name: string },
  state: AlarmState,
  control: Control,
  event: { type: Identifier; recordings: Control['recordings'] } | undefined,
): void {
  if (control.alarms.summary(id)) return;
  const startedAt = state.startedAt ?? 0;
  // The node puts its own outline in place of this one.
  const outline = { id, name, priority: 'medium' as const, cameras: [], monitors: [] };
  const alarm = { outline, state, order: startedAt, formerStopActions: [], refusedStopActions: [] };
  // That release did not note when it was last alive, so the alarm's last change has to do.
  const time = Math.max(startedAt, state.acknowledgedAt ?? 0, state.escalatedAt ?? 0);
  const isStale = state.state !== 'idle' && control.warnIfStale({ time, run: '', tick: 0 }, [name]);
  const since = control.timers.now() - Math.max(0, Date.now() - startedAt);
  const marks = isStale ? { isStale } : {};
  control.alarms.restore([{ ...alarm, machine: machineFor(state, since, isStale) }]);
  if (state.foreignKey !== null)
    event?.recordings.adopt({ alarm: id, name, type: event.type, key: state.foreignKey, mayBeRunning: true, ...marks });
  control.emit('changed');
}

// What release 0.1 kept of a server in the context store.
import { z } from 'zod';
import { AXES } from '../../actions/ptz-commands';
import { compareClaims, winnerKey } from '../alarms/claims';
import type { HeldMonitor } from '../alarms/monitor-arbiter';

export const releasedStopsSchema = z.array(z.tuple([z.int(), z.enum(AXES)]));

export const releasedMonitorsSchema = z.array(
  z.object({
    monitor: z.int(),
    earlier: z.int().nullable(),
    shown: z.union([z.int(), z.null(), z.literal('unknown')]),
    claims: z.array(z.object({ alarm: z.string(), camera: z.int(), rank: z.int(), since: z.number() })),
  }),
);

export interface ReleasedState {
  stops: z.infer<typeof releasedStopsSchema>;
  monitors: z.infer<typeof releasedMonitorsSchema>;
}

export function heldMonitorOf({
  monitor,
  earlier,
  shown,
  claims: old,
}: ReleasedState['monitors'][number]): HeldMonitor {
  const claims = old
    .map(({ since, ...claim }) => ({ ...claim, name: claim.alarm, order: since, keepManual: false }))
    .sort(compareClaims);
  // It kept a monitor without claims only while that had not been given back.
  const shownFor = winnerKey(claims) ?? 'an alarm that has ended';
  return { monitor, earlier, claims, shownFor, mayShowAlarm: true, isInDoubt: shown === 'unknown' };
}

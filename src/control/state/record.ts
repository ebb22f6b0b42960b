import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { holdsSecretArgument } from '../../common/secrets';
import { describe } from '../../common/wording';
import { savedAlarmSchema } from '../alarms/alarm-list';
import { heldMonitorSchema } from '../alarms/monitor-arbiter';
import { savedRecordingsSchema } from '../alarms/recordings';
import { savedOrderSchema } from './orders';

export const RECORD_VERSION = 1;

/** `performance.now()` means something only within one run of the process. */
const THIS_RUN = randomUUID();

const momentSchema = z.object({ time: z.number(), run: z.string(), tick: z.number() });
type Moment = z.infer<typeof momentSchema>;

/** All that is saved of one server. Later releases must go on reading it. */
export const recordSchema = z.object({
  version: z.literal(RECORD_VERSION),
  /** The only server that anything in here may be sent to. */
  address: z.string(),
  saved: momentSchema,
  alarms: z.array(savedAlarmSchema),
  monitors: z.array(heldMonitorSchema),
  recordings: savedRecordingsSchema,
  owed: z.array(savedOrderSchema),
  routes: z.array(z.object({ monitor: z.number(), camera: z.number().nullable(), time: z.number() })),
});
export type ServerRecord = z.infer<typeof recordSchema>;

export function thisMoment(): Moment {
  return { time: Date.now(), run: THIS_RUN, tick: performance.now() };
}

/** Only the wall clock can span a restart. */
export function msSince({ time, run, tick }: Moment): number {
  return Math.max(0, run === THIS_RUN ? performance.now() - tick : Date.now() - time);
}

/** What the server still has coming, in words. */
export function unfinishedIn({ alarms, monitors, recordings, owed }: ServerRecord): string[] {
  const running = [
    ...alarms.flatMap(({ state, outline }) => (state.state === 'idle' ? [] : outline.name)),
    ...monitors.flatMap(({ claims }) => claims.map(({ name }) => name)),
    ...recordings.running.map(({ name }) => name),
  ];
  const commands = owed.map(({ text }) => (holdsSecretArgument(text) ? text.replace(/\(.*/, '(…)') : text));
  return [...[...new Set(running)].map((name) => `the end of the alarm ${describe(name)}`), ...commands];
}

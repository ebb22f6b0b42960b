import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { inWords } from '../../common/messages';
import { quoted } from '../../common/wording';
import { wantedOutputSchema } from '../alarms/alarm-outputs';
import { turnedDomeSchema } from '../alarms/domes';
import { savedAreaSchema } from '../alarms/areas';
import { savedAlarmSchema } from '../alarms/known-alarm';
import { mayStartLater } from '../alarms/machine/alarm-state';
import { heldMonitorSchema } from '../alarms/monitor-arbiter';
import { savedRecordingsSchema } from '../alarms/recordings';
import { nodeOf } from '../alarms/state';
import { savedSequenceSchema } from '../sequences/sequence-list';
import { savedHandoverSchema } from './handover';
import { owedFormOf, savedOrderSchema, type OwedCommand, type SavedOrder } from './orders';
import { TEXTS } from './texts';

export const RECORD_VERSION = 2;

/** `performance.now()` means something only within one run of the process. */
const THIS_RUN = randomUUID();

const momentSchema = z.object({ time: z.number().min(0).max(8e15), run: z.string(), tick: z.number() });
type Moment = z.infer<typeof momentSchema>;

/** All that is saved of one server. Later releases must go on reading it. */
export const recordSchema = z.object({
  /** Version 1 lacks only what is optional here. */
  version: z.literal([1, RECORD_VERSION]),
  /** The only server that anything in here may be sent to. */
  address: z.string(),
  hasReplied: z.boolean().default(false),
  /** When its writer was last known to be alive. In version 1, that is its last change. */
  saved: momentSchema,
  /** The clock of alarms and areas was so far ahead of `saved.tick`. */
  clockOffset: z.number().default(0),
  alarms: z.array(savedAlarmSchema),
  areas: z.array(savedAreaSchema).default([]),
  /** The `invert` of contacts, from the last inventory file that could be read. */
  polarities: z.array(z.tuple([z.number(), z.boolean()])).optional(),
  /** And their names. */
  contactNames: z
    .array(z.object({ number: z.number(), name: z.string() }))
    .readonly()
    .optional(),
  monitors: z.array(heldMonitorSchema),
  domes: z.array(turnedDomeSchema).optional(),
  outputs: z.array(wantedOutputSchema).optional(),
  recordings: savedRecordingsSchema,
  sequences: z.array(savedSequenceSchema).default([]),
  owed: z.array(savedOrderSchema),
  routes: z.array(z.object({ monitor: z.number(), camera: z.number().nullable(), time: z.number() })),
  handover: savedHandoverSchema.optional(),
});
export type ServerRecord = z.infer<typeof recordSchema>;

export function thisMoment(): Moment {
  return { time: Date.now(), run: THIS_RUN, tick: performance.now() };
}

export const isOfThisRun = ({ run }: Moment): boolean => run === THIS_RUN;

/** Only the wall clock can span a restart. Below 0 where that has been set back. */
export function msSince({ time, run, tick }: Moment): number {
  return run === THIS_RUN ? performance.now() - tick : Date.now() - time;
}

/** What the servers of its pair were left with. Those behind a gateway cannot be reached one by one. */
export function leftEndsIn({ handover, monitors, saved }: ServerRecord): Pick<SavedOrder, 'text' | 'node' | 'since'>[] {
  const departed = handover?.departed?.flatMap(({ owed }) => owed) ?? [];
  if (!handover?.servers) return departed;
  const pictures = monitors.flatMap(({ monitor, leftOn }) =>
    leftOn?.length ? { text: inWords(TEXTS.earlierPicture({ monitor })), since: saved.time } : [],
  );
  const undos = [...handover.undos.primary, ...handover.undos.standby];
  const texts = new Set(undos.map(({ text }) => text));
  const others = (handover.ledger ?? []).flatMap(({ end }) => (end && !texts.has(end.text) ? end : []));
  return [...departed, ...undos, ...others, ...pictures];
}

/** For a record that nothing runs. An alarm that is running in it is owed its end. */
export function owedIn(record: ServerRecord): OwedCommand[] {
  const { address, saved, alarms, monitors, recordings, owed } = record;
  const running = new Map([
    ...monitors.flatMap(({ claims }) => claims.map(({ alarm, name }) => [alarm, name] as const)),
    ...recordings.running.map(({ alarm, name }) => [alarm, name] as const),
    ...alarms.flatMap(({ state, outline: { id, name } }) => (state.state === 'idle' ? [] : [[id, name] as const])),
  ]);
  const ends = [...running].map(([id, name]) => ({
    text: inWords(TEXTS.endOfAlarm({ name: quoted(name) })),
    node: { id: nodeOf(id), name },
    since: saved.time,
  }));
  return [...ends, ...owed, ...leftEndsIn(record)].map((each) => owedFormOf(each, address));
}

/** Whether anything in it is running or owed. */
export function isUnfinished({ alarms, monitors, recordings, owed, handover }: ServerRecord): boolean {
  const contacts = handover && !handover.isSingle ? handover.contacts : [];
  const lists = [owed, recordings.running, contacts, ...monitors.map(({ claims }) => claims)];
  return lists.some(({ length }) => length > 0) || alarms.some(({ state }) => state.state !== 'idle');
}

/** Whether its age matters. */
export const canGoStale = (record: ServerRecord): boolean =>
  record.areas.some(({ machine }) => machine.mode !== 'armed') ||
  record.alarms.some(({ machine, bypass }) => bypass !== undefined || mayStartLater(machine)) ||
  isUnfinished(record);

export const unfinishedIn = (record: ServerRecord): string[] => owedIn(record).map(({ command }) => command);

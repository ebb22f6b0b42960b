// An alarm as the server's record keeps it, and as the fronts see it.
import { z } from 'zod';
import { staleRank } from './claims';
import { alarmMachineSchema } from './machine/alarm-state';
import {
  alarmStateSchema,
  IDLE,
  keyOf,
  nodeOf,
  PRIORITIES,
  type AlarmChange,
  type AlarmState,
  type AlarmSummary,
} from './state';
import type { AlarmIdentity, BypassSummary, Dated } from './transitions';

const references = z.array(z.union([z.number(), z.string()]));
const authorSchema = z.object({ by: z.string().nullable(), reason: z.string().optional() });

/** Enough of an alarm's settings to end it without its node. The actions stand with the alarm that has no key. */
const outlineSchema = z.object({
  id: z.string(),
  name: z.string(),
  priority: z.enum(PRIORITIES).default('medium'),
  cameras: references,
  monitors: references.default([]),
  area: z.string().optional(),
  instruction: z.string().optional(),
  preset: z.int().optional(),
  /** These came with a msg, so a deploy does not change them. */
  hasOwnCameras: z.literal(true).optional(),
  hasOwnInstruction: z.literal(true).optional(),
  hasOwnPreset: z.literal(true).optional(),
  /** The node runs alarms by key, so this one is not listed while it is idle. */
  isSpare: z.literal(true).optional(),
  /** Changes when `stopActions` may no longer undo what the alarm has started. */
  startsWith: z.string().optional(),
  stopActions: z.array(z.string()).optional(),
});
export type AlarmOutline = z.infer<typeof outlineSchema>;

const knownAlarmSchema = z.object({
  outline: outlineSchema,
  /** It decides. */
  machine: alarmMachineSchema,
  /** What the machine has done, with who and when by the wall clock. */
  state: alarmStateSchema.default(IDLE),
  /** Of its latest run, if `retrigger` has moved `startedAt` since. */
  firstStartedAt: z.number().optional(),
  /** How often its latest run was retriggered, and when last. */
  repeats: z.object({ count: z.int(), at: z.number() }).optional(),
  /** Higher for an alarm that started later. */
  order: z.number().default(0),
  /** The last that a command gave since the start. */
  reason: z.string().optional(),
  /** Of the on or off that a delay holds up. */
  origin: authorSchema.extend({ isRecorderEvent: z.boolean().optional() }).optional(),
  bypass: authorSchema.extend({ since: z.number(), until: z.number() }).optional(),
  /** They undo start actions that the node had when the alarm started, and has no more. */
  formerStopActions: z.array(z.string()).default([]),
  /** Of its last end. Another stop tries them again. */
  refusedStopActions: z.array(z.string()).default([]),
});
export type KnownAlarm = z.infer<typeof knownAlarmSchema>;

/** For an alarm of an earlier release, which began at that reading of the site's clock. */
export function machineFor(state: AlarmState, since: number, isStale?: boolean): KnownAlarm['machine'] {
  if (state.state === 'idle') return {};
  const [isAcknowledged, isEscalated] = [state.state === 'acknowledged', state.escalatedAt !== null];
  return { run: { since: Math.round(since), isAcknowledged, isEscalated, isStale } };
}

const earlierAlarmSchema = knownAlarmSchema
  .omit({ machine: true })
  .extend({ startTick: z.number(), isStale: z.boolean().optional() })
  .transform(({ startTick, isStale, ...alarm }) => ({
    ...alarm,
    machine: machineFor(alarm.state, startTick, isStale),
  }));

export const savedAlarmSchema: z.ZodType<KnownAlarm> = z.union([knownAlarmSchema, earlierAlarmSchema]);

/** Of an alarm with a key, for the record. Frozen, so that saving writes it only once, and short, as there are thousands. */
export function savedCopyOf(alarm: KnownAlarm): KnownAlarm {
  const { outline, machine, state, firstStartedAt, repeats, order, reason, origin, bypass } = alarm;
  const [formerStopActions, refusedStopActions] = [[], []];
  const copy = {
    outline,
    machine,
    state,
    firstStartedAt,
    repeats,
    order,
    reason,
    origin,
    bypass,
    formerStopActions,
    refusedStopActions,
    toJSON,
  };
  return Object.freeze(copy);
}

function toJSON(this: KnownAlarm): object {
  const { outline, machine, state, firstStartedAt, repeats, order, reason, origin, bypass } = this;
  if (machine.run) return { outline, machine, state, firstStartedAt, repeats, order, reason, origin, bypass };
  // The node gives these again before the alarm can start.
  const short = { ...outline, priority: undefined, monitors: undefined, area: undefined };
  return { outline: short, machine: { ...machine, edges: undefined }, origin, bypass };
}

export const isStale = ({ machine }: KnownAlarm): boolean => machine.run?.isStale ?? false;

export function rankOf({ outline, state }: KnownAlarm): number {
  return Math.min(PRIORITIES.indexOf(outline.priority) + Number(state.escalatedAt !== null), PRIORITIES.length - 1);
}

export const claimRankOf = (alarm: KnownAlarm): number => (isStale(alarm) ? staleRank(rankOf(alarm)) : rankOf(alarm));

/** Ended in this order, none is shown for a moment as a higher one ends. */
export const lowestFirst = (a: KnownAlarm, b: KnownAlarm): number =>
  claimRankOf(a) - claimRankOf(b) || a.order - b.order;

export function summaryOf(alarm: KnownAlarm): AlarmSummary {
  const { outline, machine, reason, repeats } = alarm;
  const { id, name, area, instruction, preset } = outline;
  const priority = PRIORITIES[rankOf(alarm)] ?? outline.priority;
  const [cameras, monitors] = [[...outline.cameras], [...outline.monitors]];
  const summary: AlarmSummary = { ...alarm.state, id, key: keyOf(id), name, priority, cameras, monitors };
  if (area !== undefined) summary.area = area;
  if (instruction !== undefined) summary.instruction = instruction;
  if (preset !== undefined) summary.preset = preset;
  if (reason !== undefined) summary.reason = reason;
  if (repeats) [summary.retriggers, summary.retriggeredAt] = [repeats.count, repeats.at];
  if (isStale(alarm)) summary.stale = true;
  if (machine.run?.isReleased && !machine.run.isAcknowledged) summary.latched = true;
  if (machine.faultEndsAt !== undefined) summary.faulty = true;
  return summary;
}

export function changeOf(
  alarm: KnownAlarm,
  change: AlarmChange['change'],
  { by, reason, time = Date.now() }: Dated,
): AlarmChange {
  return { ...summaryOf({ ...alarm, reason }), change, by, time };
}

/** What the msg that started it has given. */
export function ownDetailsOf({
  outline,
}: KnownAlarm): Partial<Pick<AlarmOutline, 'cameras' | 'preset' | 'instruction'>> {
  return {
    ...(outline.hasOwnCameras && { cameras: outline.cameras }),
    ...(outline.hasOwnPreset && { preset: outline.preset }),
    ...(outline.hasOwnInstruction && { instruction: outline.instruction }),
  };
}

export function identityOf({ outline: { id, name } }: KnownAlarm): AlarmIdentity {
  return { id, node: nodeOf(id), key: keyOf(id), name };
}

export const bypassOf = (alarm: KnownAlarm): BypassSummary | undefined =>
  alarm.bypass && { ...identityOf(alarm), ...alarm.bypass };

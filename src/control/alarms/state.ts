import { z } from 'zod';

/** From the lowest to the highest. */
export const PRIORITIES = ['low', 'medium', 'high', 'critical'] as const;
export type Priority = (typeof PRIORITIES)[number];

export const ALARM_COMMANDS = ['start', 'acknowledge', 'stop'] as const;
export type AlarmCommand = (typeof ALARM_COMMANDS)[number];

export const areaNameSchema = z.union([z.string(), z.number().transform(String)]).pipe(z.string().trim().max(120));

const time = z.number().nullable().default(null);
const who = z.string().nullable().default(null);

/** Part of the saved record, and what release 0.1 kept in the context store. */
export const alarmStateSchema = z.object({
  state: z.enum(['idle', 'active', 'acknowledged']).default('idle'),
  startedAt: time,
  startedBy: who,
  acknowledgedAt: time,
  acknowledgedBy: who,
  escalatedAt: time,
  stoppedAt: time,
  stoppedBy: who,
  /** Of the recorder event that the alarm started. */
  foreignKey: z.union([z.number(), z.string()]).nullable().default(null),
});
export type AlarmState = z.infer<typeof alarmStateSchema>;

export const IDLE: Readonly<AlarmState> = alarmStateSchema.parse({});

/** An alarm has the id of its node, with its key if the node runs many. */
export const alarmId = (node: string, key: string | null): string => (key === null ? node : `${node}#${key}`);
export const nodeOf = (id: string): string => id.split('#', 1)[0] ?? id;
export const keyOf = (id: string): string | null => (id.includes('#') ? id.slice(id.indexOf('#') + 1) : null);

/** What the alarm of one key has in place of its node's settings. */
export interface KeyDetails {
  name: string;
  cameras?: (number | string)[];
  preset?: number;
  instruction?: string;
}

export interface AlarmSummary extends AlarmState {
  id: string;
  key: string | null;
  name: string;
  /** In lists: the name of its node with that of the subflow instance, if there is either. */
  nodeName?: string;
  /** Raised once the alarm has escalated. */
  priority: Priority;
  cameras: (number | string)[];
  monitors: (number | string)[];
  /** It has come from a record that may be outdated, so its cause may be long gone. */
  stale?: true;
  /** Text for the guard. */
  instruction?: string;
  area?: string;
  /** Where its first camera turns to. */
  preset?: number;
  /** The last that a command gave since the start. In a change, it is that of the change. */
  reason?: string;
  /** How often it has been retriggered, if at all, and when last. */
  retriggers?: number;
  retriggeredAt?: number;
  /** Its cause has ended, and it runs on until someone acknowledges it. */
  latched?: true;
  /** Its cause chatters. */
  faulty?: true;
}

export interface AlarmChange extends AlarmSummary {
  change: 'started' | 'retriggered' | 'acknowledged' | 'escalated' | 'stopped';
  by: string | null;
  time: number;
}

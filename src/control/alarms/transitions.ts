// What the fronts and the journal see of areas, bypasses and faults. Times are by the wall clock, in ms.
import type { AlarmChange, AlarmSummary } from './state';

export const AREA_STATES = ['disarmed', 'arming', 'armed', 'entry'] as const;
export type AreaMode = (typeof AREA_STATES)[number];

/** `by` is a user, an action's name, `timer`, `deploy` or `restart`. */
export interface Author {
  by: string | null;
  reason?: string;
}

/** Without a `time` it happens now. */
export type Dated = Author & { time?: number };

export interface AreaSummary extends Author {
  name: string;
  state: AreaMode;
  /** `null` for one that has always been armed. */
  since: number | null;
  /** When the exit or entry delay ends. */
  until: number | null;
  /** False for one that only alarms name. It is armed, and takes no command. */
  isDefined: boolean;
  /** False for one that no running alarm node names. It guards nothing, but may switch other flows. */
  hasAlarmNode: boolean;
}

export interface AreaChange extends AreaSummary {
  time: number;
}

/** One alarm of a node, whether it runs or not. */
export interface AlarmIdentity {
  id: string;
  node: string;
  key: string | null;
  name: string;
}

export interface BypassSummary extends AlarmIdentity, Author {
  since: number;
  until: number;
}

/** Its author is that of this change. `bypassed` also comes when a bypass gets a new end. */
interface BypassChange extends BypassSummary {
  change: 'bypassed' | 'unbypassed';
  time: number;
}

/** A cause has begun to chatter, or has been steady again for an hour. */
export interface FaultChange extends AlarmIdentity {
  change: 'faulty' | 'steady';
  time: number;
}

/**
 * For the journal alone. A running alarm's cause was reported again after a gap, a further reason was given, or a stale alarm has given way
 * to a fresh one. `dropped` is a cause that is forgotten before it has started its alarm.
 */
export interface AlarmNote extends AlarmSummary, Author {
  change: 'reopened' | 'remarked' | 'replaced' | 'dropped';
  time: number;
}

/** With `retrigger`, each trigger is a new `startedAt` of the same alarm. */
interface FirstStart {
  firstStartedAt?: number;
}

export type ControlTransition =
  | ({ kind: 'note' } & AlarmNote & FirstStart)
  | ({ kind: 'alarm' } & AlarmChange & FirstStart)
  | ({ kind: 'area' } & AreaChange)
  | ({ kind: 'bypass' } & BypassChange)
  | ({ kind: 'fault' } & FaultChange);

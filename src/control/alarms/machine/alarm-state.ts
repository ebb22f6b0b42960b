// The state of one alarm's machine, and what can be read from it. Times are readings of the site's clock, in ms.
import { z } from 'zod';
import type { Gate } from './area-machine';

const mark = z.boolean().optional();

const causeSchema = z.object({
  since: z.number(),
  /** Its source also tells of its end, as a contact does. Any other cause is forgotten when it cannot alarm. */
  isState: z.boolean(),
  /** An off that has yet to last for the debounce time. */
  offAt: z.number().optional(),
  /** Its alarm was stopped. It starts another after a further on, a bypass or a new arming. */
  isSpent: mark,
});

const runSchema = z.object({
  since: z.number(),
  isAcknowledged: mark,
  isEscalated: mark,
  /** Nothing but a latch keeps it running. */
  isReleased: mark,
  /** Its cause had ended within the entry delay, so it is latched whatever the rules say. */
  isLatched: mark,
  /** A new cause has come while only its latch kept it running, and has yet to retrigger it. */
  hasNewCause: mark,
  /** From when its latest cause counts, if that came after it was released. `stopAfter` begins again there. */
  renewedAt: z.number().optional(),
  /** From a record that may be outdated. It starts nothing, and gives way to any fresh alarm. */
  isStale: mark,
});

export const alarmMachineSchema = z.object({
  cause: causeSchema.optional(),
  entryEndsAt: z.number().optional(),
  run: runSchema.optional(),
  bypassEndsAt: z.number().optional(),
  /** The changes of the cause within one minute. */
  edges: z.object({ count: z.int(), endsAt: z.number() }).optional(),
  faultEndsAt: z.number().optional(),
});
export type AlarmMachine = Readonly<z.infer<typeof alarmMachineSchema>>;

/** What is left out is off. */
export interface AlarmRules {
  debounceMs?: number;
  delayMs?: number;
  latch?: boolean;
  /** More changes a minute than this make a cause faulty. */
  chatterLimit?: number;
  stopAfterMs?: number;
  escalateAfterMs?: number;
  retrigger?: boolean;
  /** Until it is acknowledged, nobody else may switch its monitors. */
  hold?: boolean;
  outputsUntil?: 'stop' | 'acknowledge';
  /** Of its area, if it has one. */
  gate?: Gate;
}

export interface Wants {
  isShown: boolean;
  isHeld: boolean;
  hasOutputsOn: boolean;
}

export const isFresh = ({ run }: AlarmMachine): boolean => run !== undefined && !run.isStale;

export function wants(alarm: AlarmMachine, { hold = false, outputsUntil }: AlarmRules): Wants {
  const isUnanswered = isFresh(alarm) && !alarm.run?.isAcknowledged;
  return {
    isShown: alarm.run !== undefined,
    isHeld: hold && isUnanswered,
    hasOutputsOn: outputsUntil === 'acknowledge' ? isUnanswered : isFresh(alarm),
  };
}

/** Whether it has a cause or an entry delay that may yet start it. */
export const isWaiting = (alarm: AlarmMachine): boolean =>
  !isFresh(alarm) && (alarm.entryEndsAt !== undefined || (alarm.cause !== undefined && !alarm.cause.isSpent));

/** Like `isWaiting`, or its alarm was stopped while the door is open. That one starts again at the next arming. */
export const mayStartLater = (alarm: AlarmMachine): boolean =>
  !isFresh(alarm) && (alarm.entryEndsAt !== undefined || alarm.cause !== undefined);

/** Whether to forget it would lose no more than a count of edges, or a cause whose alarm someone has stopped. */
export const isDispensable = (alarm: AlarmMachine): boolean =>
  !alarm.run && !isWaiting(alarm) && alarm.bypassEndsAt === undefined && alarm.faultEndsAt === undefined;

export const isBlank = (alarm: AlarmMachine): boolean => isDispensable(alarm) && !alarm.cause && !alarm.edges;

export const LONG_AGO = Number.MIN_SAFE_INTEGER;

/** What is left of it in a record that may be outdated: nothing that starts an alarm, and nothing that prevents one. */
export function outdated({ run, bypassEndsAt, faultEndsAt }: AlarmMachine): AlarmMachine {
  return {
    run: run && { ...run, isStale: true },
    // It ends like any other, so that its end is told.
    bypassEndsAt: bypassEndsAt === undefined ? undefined : LONG_AGO,
    faultEndsAt,
  };
}

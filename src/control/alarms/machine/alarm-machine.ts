// One alarm as a pure state machine. docs/building/alarms.md draws it.
import { isFresh, type AlarmMachine, type AlarmRules } from './alarm-state';

const CHATTER_WINDOW_MS = 60_000;
/** A loose wire rests now and then, and is one fault all the same. */
const FAULT_MS = 3_600_000;

const AT_ONCE = -Infinity;
const NEVER = Infinity;

export type AlarmEvent =
  /** `gapAt` is the last time at which its source's off may have been missed. */
  | { type: 'on'; isState: boolean; gapAt?: number }
  | { type: 'bypass'; forMs: number }
  /** `suspend` is a disarming that is over already. `time` comes at `dueAt`. */
  | { type: 'off' | 'acknowledge' | 'stop' | 'unbypass' | 'suspend' | 'time' };

export type RunChange = 'started' | 'retriggered' | 'acknowledged' | 'escalated' | 'stopped';

/** A step makes one change at most. What follows from it is due at once. */
export interface Step {
  state: AlarmMachine;
  /** `recurred` is the retrigger of a latched alarm. */
  change?:
    RunChange | 'recurred' | 'reopened' | 'causeEnded' | 'entered' | 'bypassed' | 'unbypassed' | 'faulty' | 'steady';
}

interface Moment {
  now: number;
  /** When it happened. That is before `now` for what a deploy, a restart or a gateway has held up. */
  at: number;
}

/** From when on it may start. */
function openAt({ bypassEndsAt }: AlarmMachine, { gate }: AlarmRules): number {
  return bypassEndsAt === undefined ? (gate?.armedAt ?? AT_ONCE) : NEVER;
}

const released = ({ run }: AlarmMachine): AlarmMachine['run'] => run && { ...run, isReleased: true };

/** For a stop, and for `stopAfter`. A door that is still open is remembered. */
function cutShort(alarm: AlarmMachine, rules: AlarmRules): AlarmMachine {
  const { cause, run } = alarm;
  const kept = cause?.isState ? cause : undefined;
  if (!run) return kept === cause ? alarm : { ...alarm, cause: undefined };
  const isSpent = openAt(alarm, rules) !== NEVER;
  return { ...alarm, cause: kept && { ...kept, isSpent }, run: { ...run, isReleased: true, isLatched: false } };
}

/** For a disarming, and for a bypass. */
function suspended(alarm: AlarmMachine): AlarmMachine {
  const { cause, run } = alarm;
  return {
    ...alarm,
    cause: cause?.isState ? { ...cause, isSpent: false } : undefined,
    entryEndsAt: undefined,
    run: run && { ...run, isReleased: true, isLatched: false },
  };
}

function isSuspended({ cause, run, entryEndsAt }: AlarmMachine): boolean {
  const isCauseKept = !cause || (cause.isState && !cause.isSpent);
  return isCauseKept && entryEndsAt === undefined && (!run || (run.isReleased === true && !run.isLatched));
}

/** An edge that is heard late must not end the fault before its count, or the alarm would be faulty again at once. */
function faultEndAfter({ edges, faultEndsAt = AT_ONCE }: AlarmMachine, at: number): number {
  const countedSince = (edges?.endsAt ?? AT_ONCE) - CHATTER_WINDOW_MS;
  return Math.max(faultEndsAt, Math.max(at, countedSince) + FAULT_MS);
}

function counted(alarm: AlarmMachine, { chatterLimit }: AlarmRules, at: number): AlarmMachine {
  if (!chatterLimit) return alarm;
  const { count = 0, endsAt = at + CHATTER_WINDOW_MS } = alarm.edges ?? {};
  const isPastLimit = count >= chatterLimit && alarm.faultEndsAt !== undefined;
  return {
    ...alarm,
    edges: { count: count + 1, endsAt },
    ...(isPastLimit && { faultEndsAt: faultEndAfter(alarm, at) }),
  };
}

type On = Extract<AlarmEvent, { type: 'on' }>;

function on(before: AlarmMachine, { isState, gapAt }: On, rules: AlarmRules, { now, at }: Moment): Step {
  const { cause: last, run } = before;
  const isAfterGap = isState && gapAt !== undefined && last?.offAt === undefined && (last?.since ?? AT_ONCE) <= gapAt;
  const known = isAfterGap ? undefined : last;
  const isOpen = at >= openAt(before, rules);
  if (!isOpen && !isState) return { state: before };
  const isBounce = known?.offAt !== undefined;
  const alarm = isState && (!known || isBounce) ? counted(before, rules, at) : before;
  // A bounce must not undo a stop, or the door's last rattle would start the alarm again.
  const isSpent = isBounce && isState && known.isSpent;
  const since = known && !known.isSpent ? known.since : at;
  const cause = { since, isState: isState || (known?.isState ?? false), isSpent };
  if (!run || run.isStale || isSpent) return { state: { ...alarm, cause } };
  if (!isOpen) return { state: { ...alarm, cause, run: known ? run : { ...run, hasNewCause: true } } };
  if (rules.retrigger && !isBounce && at >= since + (rules.delayMs ?? 0))
    return { state: { ...alarm, cause, run: { since: now, isLatched: run.isLatched } }, change: 'retriggered' };
  // Whoever acknowledged it has not seen this cause, so it ends, and the cause starts another.
  if (isAfterGap && run.isAcknowledged) return { state: { ...alarm, cause, run: released(alarm) } };
  const isNew = run.isReleased === true && !isBounce;
  const renewal = run.isReleased && { renewedAt: Math.max(at, since + (rules.delayMs ?? 0)) };
  const state = {
    ...alarm,
    cause,
    run: { ...run, ...renewal, isReleased: false, ...(isNew && { hasNewCause: true }) },
  };
  return { state, change: isAfterGap && !isNew ? 'reopened' : undefined };
}

function off(alarm: AlarmMachine, rules: AlarmRules, at: number): AlarmMachine {
  const { cause, run } = alarm;
  // A run without a cause has come from an older record.
  if (!cause) return run && !run.isReleased ? { ...alarm, run: released(alarm) } : alarm;
  if (cause.offAt !== undefined) return alarm;
  return { ...(cause.isState ? counted(alarm, rules, at) : alarm), cause: { ...cause, offAt: at } };
}

interface Deadline {
  at(alarm: AlarmMachine, rules: AlarmRules): number | undefined;
  pass(alarm: AlarmMachine, rules: AlarmRules, moment: Moment): Step;
}

const after = (since: number | undefined, ms: number | undefined): number | undefined =>
  since === undefined || ms === undefined ? undefined : since + ms;

const stopAt = ({ run }: AlarmMachine, { stopAfterMs }: AlarmRules): number | undefined =>
  after(run && Math.max(run.since, run.renewedAt ?? AT_ONCE), stopAfterMs);

/** All that happens without an event. Of two that are due together, the first in this list goes first. */
const DEADLINES: readonly Deadline[] = [
  {
    at: ({ bypassEndsAt }) => bypassEndsAt,
    pass: (alarm) => ({ state: { ...alarm, bypassEndsAt: undefined }, change: 'unbypassed' }),
  },
  {
    at: (alarm, rules) => (openAt(alarm, rules) === NEVER && !isSuspended(alarm) ? AT_ONCE : undefined),
    pass: (alarm) => ({ state: suspended(alarm) }),
  },
  {
    at: ({ run }, { latch }) =>
      run?.isReleased && (run.isAcknowledged || !(latch || run.isLatched)) ? AT_ONCE : NEVER,
    pass: (alarm) => ({ state: { ...alarm, run: undefined }, change: 'stopped' }),
  },
  {
    at: ({ cause }, { debounceMs = 0 }) => after(cause?.offAt, debounceMs),
    pass: (alarm) => ({ state: { ...alarm, cause: undefined, run: released(alarm) }, change: 'causeEnded' }),
  },
  {
    at: ({ entryEndsAt }) => entryEndsAt,
    pass: (alarm, _rules, { now }) => {
      const { cause } = alarm;
      const run = { since: now, isReleased: !cause, isLatched: !cause || cause.offAt !== undefined };
      return { state: { ...alarm, entryEndsAt: undefined, run }, change: 'started' };
    },
  },
  {
    at: (alarm, rules) => {
      const { cause, entryEndsAt } = alarm;
      if (!cause || cause.isSpent || cause.offAt !== undefined || entryEndsAt !== undefined || isFresh(alarm))
        return undefined;
      return Math.max(cause.since + (rules.delayMs ?? 0), openAt(alarm, rules));
    },
    pass: (alarm, { gate }, { now, at }) => {
      const { entryEndsAt: running = AT_ONCE, entryMs = 0 } = gate ?? {};
      const entryEndsAt = running > at ? running : at + entryMs;
      if (entryEndsAt > at) return { state: { ...alarm, entryEndsAt }, change: 'entered' };
      return { state: { ...alarm, run: { since: now } }, change: 'started' };
    },
  },
  {
    at: (alarm, rules) => {
      const { cause, run } = alarm;
      if (!run?.hasNewCause || run.isAcknowledged || run.isStale) return undefined;
      if (!cause || cause.isSpent || cause.offAt !== undefined) return undefined;
      return Math.max(cause.since + (rules.delayMs ?? 0), openAt(alarm, rules));
    },
    pass: ({ run, ...alarm }) => ({
      state: { ...alarm, run: run && { ...run, hasNewCause: false } },
      change: 'recurred',
    }),
  },
  {
    at: (alarm, rules) => (alarm.run?.isReleased && !alarm.run.isLatched ? undefined : stopAt(alarm, rules)),
    // The stale run's time says nothing about a new cause.
    pass: (alarm, rules) => ({ state: { ...cutShort(alarm, rules), ...(!isFresh(alarm) && { cause: alarm.cause }) } }),
  },
  {
    at: ({ run }, { escalateAfterMs }) =>
      run?.isAcknowledged || run?.isEscalated || run?.isStale ? undefined : after(run?.since, escalateAfterMs),
    pass: (alarm, rules, { now }) => {
      const { run = { since: now } } = alarm;
      // After a restart both may be overdue, and nobody is to be called to an alarm that is over.
      const isOver = !rules.latch && now >= (stopAt(alarm, rules) ?? NEVER);
      return { state: { ...alarm, run: { ...run, isEscalated: true } }, change: isOver ? undefined : 'escalated' };
    },
  },
  {
    at: ({ edges, faultEndsAt }, { chatterLimit }) =>
      chatterLimit && edges && edges.count > chatterLimit && faultEndsAt === undefined ? AT_ONCE : undefined,
    pass: (alarm, _rules, { at }) => ({ state: { ...alarm, faultEndsAt: faultEndAfter(alarm, at) }, change: 'faulty' }),
  },
  { at: ({ edges }) => edges?.endsAt, pass: (alarm) => ({ state: { ...alarm, edges: undefined } }) },
  {
    at: ({ faultEndsAt }) => faultEndsAt,
    pass: (alarm) => ({ state: { ...alarm, faultEndsAt: undefined }, change: 'steady' }),
  },
];

/** When it next needs the event `time`. That may be in the past, or `Infinity`. */
export function dueAt(alarm: AlarmMachine, rules: AlarmRules): number {
  let first = NEVER;
  for (const deadline of DEADLINES) first = Math.min(first, deadline.at(alarm, rules) ?? NEVER);
  return first;
}

/** Whoever runs it gives it `time` for as long as `dueAt` is not after `at`, both before and after any other event. */
export function step(alarm: AlarmMachine, event: AlarmEvent, rules: AlarmRules, now: number, at = now): Step {
  switch (event.type) {
    case 'on':
      return on(alarm, event, rules, { now, at });
    case 'off':
      return { state: off(alarm, rules, at) };
    case 'acknowledge':
      if (!alarm.run || alarm.run.isAcknowledged) return { state: alarm };
      return { state: { ...alarm, run: { ...alarm.run, isAcknowledged: true } }, change: 'acknowledged' };
    case 'stop':
      return { state: cutShort(alarm, rules) };
    case 'bypass':
      return { state: { ...alarm, bypassEndsAt: at + event.forMs }, change: 'bypassed' };
    case 'unbypass':
      if (alarm.bypassEndsAt === undefined) return { state: alarm };
      return { state: { ...alarm, bypassEndsAt: undefined }, change: 'unbypassed' };
    case 'suspend':
      return { state: suspended(alarm) };
    case 'time': {
      const first = dueAt(alarm, rules);
      const deadline = first <= at ? DEADLINES.find((each) => each.at(alarm, rules) === first) : undefined;
      return deadline?.pass(alarm, rules, { now, at }) ?? { state: alarm };
    }
  }
}

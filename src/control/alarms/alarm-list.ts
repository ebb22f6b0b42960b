import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Cause, Traffic } from '../../site/traffic';
import type { Guarantee } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import type { MonitorArbiter } from './monitor-arbiter';
import { alarmStateSchema, IDLE, PRIORITIES, type AlarmChange, type AlarmState, type AlarmSummary } from './state';

const references = z.array(z.union([z.number(), z.string()]));

/** Enough of an alarm's settings to end it without its node. */
const outlineSchema = z.object({
  id: z.string(),
  name: z.string(),
  priority: z.enum(PRIORITIES),
  cameras: references,
  monitors: references,
  /** Changes when `stopActions` may no longer undo what the alarm has started. */
  startsWith: z.string(),
  stopActions: z.array(z.string()),
});
export type AlarmOutline = z.infer<typeof outlineSchema>;

export const savedAlarmSchema = z.object({
  outline: outlineSchema,
  state: alarmStateSchema,
  /** Higher for an alarm that started later. */
  order: z.number(),
  /** When the record was saved. */
  ranForMs: z.number(),
  /** They undo start actions that the node had when the alarm started, and has no more. */
  formerStopActions: z.array(z.string()),
  /** Of its last end. Another stop tries them again. */
  refusedStopActions: z.array(z.string()).default([]),
});
type SavedAlarm = z.infer<typeof savedAlarmSchema>;

export interface KnownAlarm extends Omit<SavedAlarm, 'ranForMs'> {
  /** By `performance.now()`. */
  startTick: number;
}

const subjectOf = (id: string): string => `alarm ${id}`;

export function summaryOf({ outline: { id, name, priority, cameras, monitors }, state }: KnownAlarm): AlarmSummary {
  const raised = state.escalatedAt === null ? priority : (PRIORITIES[PRIORITIES.indexOf(priority) + 1] ?? priority);
  return { ...state, id, name, priority: raised, cameras: [...cameras], monitors: [...monitors] };
}

/** The alarms of one server. They outlast their nodes, so that one can be ended whatever became of its node. */
export class AlarmList {
  /** The alarms whose nodes are running. */
  readonly users = new Set<string>();
  /** By alarm: who is told when the server refuses one of its stop actions. */
  readonly onRefused = new Map<string, () => void>();
  private readonly known = new Map<string, KnownAlarm>();
  private lastOrder = 0;

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly arbiter: MonitorArbiter,
    private readonly changed: () => void,
  ) {
    reconciler.on('refused', ({ subject, command, cause: { sender } }) => {
      const alarm = typeof sender === 'string' && subject === subjectOf(sender) ? this.known.get(sender) : undefined;
      if (alarm?.state.state !== 'idle') return;
      alarm.refusedStopActions = union(alarm.refusedStopActions, [command.text]);
      changed();
      this.onRefused.get(alarm.outline.id)?.();
    });
  }

  summary(id: string): AlarmSummary | undefined {
    const alarm = this.known.get(id);
    return alarm && summaryOf(alarm);
  }

  summaries(): AlarmSummary[] {
    return [...this.known.values()].map(summaryOf);
  }

  /** The alarm as it was left, under the node's present settings. `released` is what release 0.1 kept of it. */
  resume(outline: AlarmOutline, released?: AlarmState): KnownAlarm {
    const alarm = this.known.get(outline.id) ?? this.add(outline, released ?? IDLE);
    if (alarm.state.state !== 'idle' && alarm.outline.startsWith !== outline.startsWith)
      alarm.formerStopActions = union(alarm.formerStopActions, alarm.outline.stopActions);
    const isNews = !isDeepStrictEqual(alarm.outline, outline);
    alarm.outline = outline;
    if (alarm.state.state !== 'idle' && (isNews || released)) this.changed();
    return alarm;
  }

  update(alarm: KnownAlarm, state: Partial<AlarmState>): void {
    alarm.state = { ...alarm.state, ...state };
    this.changed();
  }

  /** Makes it the newest, and starts its time. */
  restart(alarm: KnownAlarm): void {
    alarm.order = ++this.lastOrder;
    alarm.startTick = performance.now();
    alarm.refusedStopActions = [];
  }

  /** Every action is tried, whichever fail. */
  send(
    { outline: { id } }: KnownAlarm,
    actions: readonly unknown[],
    guarantee: Guarantee,
    cause: Cause,
  ): Promise<unknown>[] {
    return actions.map(async (action) => {
      const command = this.traffic.prepare(action);
      return this.reconciler.send({ subject: subjectOf(id), command, guarantee, cause: { ...cause, sender: id } });
    });
  }

  /** Gives the monitors back, runs `stopRecording`, and owes the stop actions. */
  end(
    alarm: KnownAlarm,
    by: string | null,
    cause: Cause,
    stopRecording: () => Promise<unknown> | undefined,
  ): { change: AlarmChange; outcomes: Promise<unknown>[] } {
    const { id, stopActions } = alarm.outline;
    const time = Date.now();
    this.update(alarm, { state: 'idle', stoppedAt: time, stoppedBy: by });
    const change: AlarmChange = { ...summaryOf(alarm), change: 'stopped', by, time };
    this.update(alarm, { foreignKey: null });
    const switches = this.arbiter.claim(id, undefined, cause);
    const recording = stopRecording() ?? [];
    this.reconciler.lapse(subjectOf(id), 'at-most-once', 'the alarm ended first');
    const actions = this.send(alarm, union(alarm.formerStopActions.splice(0), stopActions), 'until-delivered', cause);
    return { change, outcomes: [switches, recording, actions].flat() };
  }

  /** Ends and forgets the alarms that no node runs. Returns those that were running. */
  endOrphans(stopRecording: (id: string, cause: Cause) => Promise<unknown>): AlarmChange[] {
    const orphans = [...this.known.values()].filter(({ outline }) => !this.users.has(outline.id));
    // The lowest first, so that none is shown for a moment as a higher one ends.
    const rankOf = (alarm: KnownAlarm): number => PRIORITIES.indexOf(summaryOf(alarm).priority);
    orphans.sort((a, b) => rankOf(a) - rankOf(b) || a.order - b.order);
    const changes = orphans.flatMap((alarm) => {
      const { id, name } = alarm.outline;
      this.known.delete(id);
      if (alarm.state.state === 'idle') return [];
      const cause = { node: { id, name } };
      const { change, outcomes } = this.end(alarm, 'deploy', cause, () => stopRecording(id, cause));
      this.reconciler.unattended(outcomes);
      return change;
    });
    for (const id of this.arbiter.alarms)
      if (!this.users.has(id)) this.reconciler.unattended(this.arbiter.claim(id, undefined, {}));
    return changes;
  }

  save(): SavedAlarm[] {
    const now = performance.now();
    return [...this.known.values()]
      .filter(({ state }) => state.startedAt !== null)
      .map(({ startTick, ...alarm }) => ({ ...alarm, ranForMs: Math.round(now - startTick) }));
  }

  restore(alarms: readonly SavedAlarm[], msSinceSaved: number): void {
    for (const { ranForMs, ...alarm } of alarms) {
      this.known.set(alarm.outline.id, { ...alarm, startTick: performance.now() - ranForMs - msSinceSaved });
      this.lastOrder = Math.max(this.lastOrder, alarm.order);
    }
  }

  private add(outline: AlarmOutline, state: AlarmState): KnownAlarm {
    // Release 0.1 ordered alarms by their start time.
    const order = state.startedAt ?? 0;
    const startTick = performance.now() - Math.max(0, Date.now() - (state.startedAt ?? Infinity));
    const alarm = { outline, state, order, startTick, formerStopActions: [], refusedStopActions: [] };
    this.lastOrder = Math.max(this.lastOrder, order);
    this.known.set(outline.id, alarm);
    return alarm;
  }
}

function union(first: string[], second: string[]): string[] {
  return [...first.filter((action) => !second.includes(action)), ...second];
}

import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import type { Cause, Traffic } from '../../site/traffic';
import type { AlarmRequest } from '../commands/alarm';
import type { AlarmKeys } from '../commands/alarm-keys';
import type { Guarantee, SavedOrder } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { staleRank } from './claims';
import type { MonitorArbiter } from './monitor-arbiter';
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
import type { AlarmIdentity, BypassSummary } from './transitions';
import { TEXTS } from './texts';

const references = z.array(z.union([z.number(), z.string()]));

/** Enough of an alarm's settings to end it without its node. The actions stand with the alarm that has no key. */
const outlineSchema = z.object({
  id: z.string(),
  name: z.string(),
  priority: z.enum(PRIORITIES),
  cameras: references,
  monitors: references,
  /** The cameras came with a msg, so a deploy does not change them. */
  hasOwnCameras: z.literal(true).optional(),
  /** The node runs alarms by key, so this one is not listed while it is idle. */
  isSpare: z.literal(true).optional(),
  /** Changes when `stopActions` may no longer undo what the alarm has started. */
  startsWith: z.string().optional(),
  stopActions: z.array(z.string()).optional(),
});
export type AlarmOutline = z.infer<typeof outlineSchema>;

export const savedAlarmSchema = z.object({
  outline: outlineSchema,
  state: alarmStateSchema,
  /** Higher for an alarm that started later. */
  order: z.number(),
  /** By `performance.now()`, as is the moment at which the record was saved. */
  startTick: z.number(),
  /** They undo start actions that the node had when the alarm started, and has no more. */
  formerStopActions: z.array(z.string()),
  /** Of its last end. Another stop tries them again. */
  refusedStopActions: z.array(z.string()).default([]),
  /** From a record that may be outdated. It starts nothing, and gives way to any fresh alarm. */
  isStale: z.literal(true).optional(),
});
export type KnownAlarm = z.infer<typeof savedAlarmSchema>;

/** What the rest of the server needs of a running alarm node. */
export interface AlarmNode {
  /** The most urgent among its alarms. */
  state(): AlarmState['state'];
  readonly keys: AlarmKeys;
  /** Resolves with whether any alarm has changed. */
  carryOut(request: AlarmRequest, cause: Cause, warn: (warning: Message) => void): Promise<boolean>;
  onStopRefused(): void;
}

const subjectOf = (id: string): string => `alarm ${nodeOf(id)}`;
export const isAlarmSubject = (subject: string): boolean => subject.startsWith('alarm ');

export function rankOf({ outline, state }: KnownAlarm): number {
  return Math.min(PRIORITIES.indexOf(outline.priority) + Number(state.escalatedAt !== null), PRIORITIES.length - 1);
}

export const claimRankOf = (alarm: KnownAlarm): number => (alarm.isStale ? staleRank(rankOf(alarm)) : rankOf(alarm));

/** Ended in this order, none is shown for a moment as a higher one ends. */
export const lowestFirst = (a: KnownAlarm, b: KnownAlarm): number =>
  claimRankOf(a) - claimRankOf(b) || a.order - b.order;

export function summaryOf(alarm: KnownAlarm): AlarmSummary {
  const { id, name, cameras, monitors } = alarm.outline;
  const priority = PRIORITIES[rankOf(alarm)] ?? alarm.outline.priority;
  const devices = { cameras: [...cameras], monitors: [...monitors] };
  return { ...alarm.state, id, key: keyOf(id), name, priority, ...devices, ...(alarm.isStale && { stale: true }) };
}

/**
 * The alarms of one server. They outlast their nodes, so that one can be ended whatever became of its node. The alarms
 * of one node share its actions, such as a siren, so its stop actions go out when the last has ended.
 */
export class AlarmList extends EventEmitter<{ transition: [change: AlarmChange]; listed: [] }> {
  /** The alarm nodes that are running. */
  readonly users = new Set<string>();
  /** By node, those that have taken up their alarms. */
  readonly nodes = new Map<string, AlarmNode>();
  private readonly known = new Map<string, KnownAlarm>();
  private readonly unkeyed = new Map<string, KnownAlarm>();
  /** Frozen, so that saving writes each only once. */
  private readonly keyedCopies = new Map<string, KnownAlarm>();
  private readonly runningByNode = new Map<string, Set<KnownAlarm>>();
  private runningCount = 0;
  private lastOrder = 0;

  constructor(
    private readonly traffic: Traffic,
    private readonly reconciler: Reconciler,
    private readonly arbiter: MonitorArbiter,
    private readonly changed: () => void,
  ) {
    super();
    reconciler.on('refused', ({ subject, command, cause: { sender } }) => {
      const alarm = typeof sender === 'string' && subject === subjectOf(sender) ? this.known.get(sender) : undefined;
      if (!alarm || this.hasFresh(alarm.outline.id)) return;
      alarm.refusedStopActions = union(alarm.refusedStopActions, [command.text]);
      changed();
      this.nodes.get(alarm.outline.id)?.onStopRefused();
    });
  }

  summary(id: string): AlarmSummary | undefined {
    const alarm = this.known.get(id);
    return alarm && summaryOf(alarm);
  }

  /** Returns the function that ends this. */
  addNode(id: string, node: AlarmNode): () => void {
    this.nodes.set(id, node);
    this.emit('listed');
    return () => this.nodes.delete(id);
  }

  /** Of the nodes whose alarms are known, also while a deploy replaces them. */
  get nodeIds(): string[] {
    return [...this.unkeyed.keys()];
  }

  summaries(): AlarmSummary[] {
    return [...this.known.values()]
      .filter(({ outline, state }) => !outline.isSpare || state.state !== 'idle')
      .map(summaryOf);
  }

  bypasses(): BypassSummary[] {
    return [];
  }

  /** The alarms whose cause chatters, running or not. */
  faults(): AlarmIdentity[] {
    return [];
  }

  runningOn(node: string): ReadonlySet<KnownAlarm> {
    return this.runningByNode.get(node) ?? new Set();
  }

  /** Whether a running alarm has a camera that passes the test. */
  usesCamera(isMeant: (camera: number | string) => boolean): boolean {
    return [...this.runningByNode.values()].some((running) =>
      [...running].some(({ outline }) => outline.cameras.some(isMeant)),
    );
  }

  /** Whether the node runs an alarm that is not stale. */
  hasFresh(node: string): boolean {
    for (const { isStale } of this.runningOn(node)) if (!isStale) return true;
    return false;
  }

  /** The stop actions of the nodes whose alarms are running. */
  undos({ freshOnly = false } = {}): SavedOrder[] {
    return [...this.runningByNode.keys()].flatMap((id) => {
      const alarm = this.unkeyed.get(id);
      if (!alarm || (freshOnly && !this.hasFresh(id))) return [];
      const { name, stopActions = [] } = alarm.outline;
      const order = { subject: subjectOf(id), guarantee: 'until-delivered' as const, since: Date.now() };
      const cause = { node: { id, name }, sender: id, rank: rankOf(alarm) };
      return union(alarm.formerStopActions, stopActions).map((text) => ({ ...order, ...cause, text }));
    });
  }

  checkRoom(): void {
    if (this.runningCount >= LIMITS.runningAlarms) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyAlarms());
  }

  /** The alarm as it was left, under the node's present settings. */
  resume(outline: AlarmOutline): KnownAlarm {
    const alarm = this.known.get(outline.id) ?? this.add(outline);
    const isInUse = this.isInUse(alarm);
    if (isInUse && alarm.outline.startsWith !== outline.startsWith)
      alarm.formerStopActions = union(alarm.formerStopActions, alarm.outline.stopActions ?? []);
    const isNews = isInUse && JSON.stringify(alarm.outline) !== JSON.stringify(outline);
    alarm.outline = outline;
    if (isNews) {
      this.track(alarm);
      this.changed();
    }
    return alarm;
  }

  update(alarm: KnownAlarm, state: Partial<AlarmState>): void {
    alarm.state = { ...alarm.state, ...state };
    this.track(alarm);
    this.changed();
  }

  /** Makes it the newest, and starts its time. */
  restart(alarm: KnownAlarm): void {
    alarm.order = ++this.lastOrder;
    alarm.startTick = performance.now();
    delete alarm.isStale;
    this.known.get(nodeOf(alarm.outline.id))?.refusedStopActions.splice(0);
  }

  /** Every action is tried, whichever fail. */
  send(alarm: KnownAlarm, actions: readonly unknown[], guarantee: Guarantee, cause: Cause): Promise<unknown>[] {
    const [{ id }, rank] = [alarm.outline, rankOf(alarm)];
    return actions.map(async (action) => {
      const command = this.traffic.prepare(action);
      return this.reconciler.send({
        subject: subjectOf(id),
        command,
        guarantee,
        cause: { ...cause, sender: nodeOf(id), rank },
      });
    });
  }

  /** Gives the monitors back, runs `stopRecording`, and after a node's last alarm owes the stop actions. */
  end(
    alarm: KnownAlarm,
    by: string | null,
    cause: Cause,
    stopRecording: () => Promise<unknown> | undefined,
  ): { change: AlarmChange; outcomes: Promise<unknown>[] } {
    const { id } = alarm.outline;
    const time = Date.now();
    this.update(alarm, { state: 'idle', stoppedAt: time, stoppedBy: by });
    const change: AlarmChange = { ...summaryOf(alarm), change: 'stopped', by, time };
    const wasStale = alarm.isStale;
    delete alarm.isStale;
    this.update(alarm, { foreignKey: null });
    const switches = this.arbiter.claim(id, undefined, { ...cause, rank: rankOf(alarm) });
    const recording = stopRecording() ?? [];
    if (keyOf(id) !== null) this.known.delete(id);
    const unkeyed = this.unkeyed.get(nodeOf(id));
    // A stale alarm must not keep the siren of a fresh one on.
    const isLast = wasStale ? this.runningOn(nodeOf(id)).size === 0 : !this.hasFresh(nodeOf(id));
    if (!unkeyed || !isLast) return { change, outcomes: [switches, recording].flat() };
    this.reconciler.lapse(subjectOf(id), 'at-most-once', REASONS.alarmEnded());
    const stopActions = union(unkeyed.formerStopActions.splice(0), unkeyed.outline.stopActions ?? []);
    return { change, outcomes: [switches, recording, this.send(alarm, stopActions, 'until-delivered', cause)].flat() };
  }

  /** Ends and forgets the alarms that no node runs. Returns those that were running. */
  endOrphans(stopRecording: (id: string, cause: Cause) => Promise<unknown>): AlarmChange[] {
    const orphans = [...this.known.values()].filter(({ outline }) => !this.users.has(nodeOf(outline.id)));
    const changes = orphans.sort(lowestFirst).flatMap((alarm) => {
      const { id, name } = alarm.outline;
      if (alarm.state.state === 'idle') return [];
      const cause = { node: { id: nodeOf(id), name }, rank: rankOf(alarm) };
      const { change, outcomes } = this.end(alarm, 'deploy', cause, () => stopRecording(id, cause));
      this.reconciler.unattended(outcomes);
      return change;
    });
    for (const { outline } of orphans) for (const list of [this.known, this.unkeyed]) list.delete(outline.id);
    for (const id of this.arbiter.alarms)
      if (!this.users.has(nodeOf(id))) this.reconciler.unattended(this.arbiter.claim(id, undefined, {}));
    this.emit('listed');
    return changes;
  }

  save(): KnownAlarm[] {
    const isWorthSaving = (alarm: KnownAlarm): boolean =>
      alarm.state.startedAt !== null || this.isInUse(alarm) || alarm.refusedStopActions.length > 0;
    return [...[...this.unkeyed.values()].filter(isWorthSaving), ...this.keyedCopies.values()];
  }

  /** `savedTick` was the time by the record's clock, `msSinceSaved` ago. */
  restore(alarms: readonly KnownAlarm[], savedTick: number, msSinceSaved: number): void {
    const shift = performance.now() - Math.max(0, msSinceSaved) - savedTick;
    for (const saved of alarms) this.keep({ ...saved, startTick: saved.startTick + shift });
  }

  /** The alarm without a key also stands for the others of its node. */
  private isInUse({ outline, state }: KnownAlarm): boolean {
    return state.state !== 'idle' || this.runningByNode.has(outline.id);
  }

  /** Brings the lists in line with the alarm as it is now. */
  private track(alarm: KnownAlarm): void {
    const { id } = alarm.outline;
    const node = nodeOf(id);
    if (node === id) this.unkeyed.set(id, alarm);
    else if (alarm.state.state === 'idle') this.keyedCopies.delete(id);
    else this.keyedCopies.set(id, Object.freeze({ ...alarm, startTick: Math.round(alarm.startTick) }));
    const running = getOrCreate(this.runningByNode, node, () => new Set());
    this.runningCount -= running.size;
    if (alarm.state.state === 'idle') running.delete(alarm);
    else running.add(alarm);
    this.runningCount += running.size;
    if (running.size === 0) this.runningByNode.delete(node);
  }

  private keep(alarm: KnownAlarm): KnownAlarm {
    this.lastOrder = Math.max(this.lastOrder, alarm.order);
    this.known.set(alarm.outline.id, alarm);
    this.track(alarm);
    return alarm;
  }

  private add(outline: AlarmOutline): KnownAlarm {
    return this.keep({ outline, state: IDLE, order: 0, startTick: 0, formerStopActions: [], refusedStopActions: [] });
  }
}

function union(first: string[], second: string[]): string[] {
  return [...first.filter((action) => !second.includes(action)), ...second];
}

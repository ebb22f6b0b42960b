import { EventEmitter } from 'node:events';
import { BoundedMap } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import type { Cause, Traffic } from '../../site/traffic';
import type { AlarmRequest } from '../commands/alarm';
import type { AlarmKeys } from '../commands/alarm-keys';
import type { Guarantee, SavedOrder } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { AlarmIndex } from './alarm-index';
import type { AlarmOutputs } from './alarm-outputs';
import type { Areas } from './areas';
import { bypassOf, changeOf, identityOf, lowestFirst, rankOf, summaryOf } from './known-alarm';
import type { AlarmOutline, KnownAlarm } from './known-alarm';
import { isWaiting, type AlarmMachine } from './machine/alarm-state';
import type { MonitorArbiter } from './monitor-arbiter';
import { IDLE, keyOf, nodeOf, type AlarmChange, type AlarmState, type AlarmSummary } from './state';
import { TEXTS } from './texts';
import type { Timers } from './timers';
import type { AlarmIdentity, AlarmNote, BypassSummary, ControlTransition, Dated, FaultChange } from './transitions';

/** What the rest of the server needs of a running alarm node. */
export interface AlarmNode {
  readonly keys: AlarmKeys;
  /** Its name with that of its subflow instance, or empty. */
  readonly label: string;
  /** Resolves with whether any alarm has changed. */
  carryOut(request: AlarmRequest, cause: Cause, warn: (warning: Message) => void): Promise<boolean>;
  onStopRefused(): void;
  onFaulty(alarm: AlarmIdentity): void;
}

/** A second guard may be this long in giving a reason. */
const JUST_ENDED_MS = 15 * 60_000;
const ENDED_KEPT = 1000;

const subjectOf = (id: string): string => `alarm ${nodeOf(id)}`;
export const isAlarmSubject = (subject: string): boolean => subject.startsWith('alarm ');

type Source = Dated & { cause: Cause };
type End = { change: AlarmChange; outcomes: Promise<unknown>[] };

interface Parts {
  reconciler: Reconciler;
  arbiter: MonitorArbiter;
  alarmOutputs: AlarmOutputs;
  timers: Timers;
  areas: Areas;
}

/**
 * The alarms of one server. They outlast their nodes, so that one can be ended whatever became of its node. The alarms
 * of one node share its actions, such as a siren, so its stop actions go out when the last has ended. It emits `updated`
 * when the summary of a running alarm changes without a transition.
 */
export class AlarmList extends EventEmitter<{
  transition: [change: ControlTransition];
  listed: [];
  updated: [id: string];
}> {
  /** The alarm nodes that are running. */
  readonly users = new Set<string>();
  /** By node, those that have taken up their alarms. */
  readonly nodes = new Map<string, AlarmNode>();
  /** By the site's clock, when the server was last out of hearing. */
  gapAt: number | undefined;
  /** By node. They stay while a deploy replaces it. */
  private readonly labels = new Map<string, string>();
  private readonly index = new AlarmIndex();
  private readonly ended = new BoundedMap<string, { summary: AlarmSummary; at: number; firstStartedAt?: number }>(
    ENDED_KEPT,
  );
  private lastOrder = 0;

  constructor(
    private readonly traffic: Traffic,
    private readonly parts: Parts,
    private readonly changed: () => void,
  ) {
    super();
    parts.reconciler.on('refused', ({ subject, command, cause: { sender } }) => {
      const alarm = typeof sender === 'string' && subject === subjectOf(sender) ? this.index.get(sender) : undefined;
      if (!alarm || this.hasFresh(alarm.outline.id)) return;
      alarm.refusedStopActions = union(alarm.refusedStopActions, [command.text]);
      changed();
      this.nodes.get(alarm.outline.id)?.onStopRefused();
    });
  }

  summary(id: string): AlarmSummary | undefined {
    const alarm = this.index.get(id);
    return alarm && this.listed(alarm);
  }

  /** Returns the function that ends this. */
  addNode(id: string, node: AlarmNode): () => void {
    this.nodes.set(id, node);
    this.labels.set(id, node.label);
    this.emit('listed');
    return () => this.nodes.delete(id);
  }

  /** Of the nodes whose alarms are known, also while a deploy replaces them. */
  get nodeIds(): string[] {
    return [...this.index.unkeyed.keys()];
  }

  /** Those that run, and the idle one of each node that has no keys. */
  summaries(): AlarmSummary[] {
    const isListed = ({ outline, machine }: KnownAlarm): boolean =>
      machine.run !== undefined || (!outline.isSpare && keyOf(outline.id) === null);
    return this.index
      .all()
      .filter(isListed)
      .map((alarm) => this.listed(alarm));
  }

  bypasses(): BypassSummary[] {
    return this.index.all().flatMap((alarm) => bypassOf(alarm) ?? []);
  }

  /** The alarms whose cause chatters, running or not. */
  faults(): AlarmIdentity[] {
    return this.index.all().flatMap((alarm) => (alarm.machine.faultEndsAt === undefined ? [] : identityOf(alarm)));
  }

  /** The most urgent among the alarms of that node. */
  stateOf(node: string): AlarmState['state'] {
    return this.index.active.has(node) ? 'active' : this.index.running.has(node) ? 'acknowledged' : 'idle';
  }

  knownOn(node: string): KnownAlarm[] {
    return this.index.on(node);
  }

  runningOn(node: string): ReadonlySet<KnownAlarm> {
    return this.index.running.get(node) ?? new Set();
  }

  /** Whether a running alarm has a camera that passes the test. */
  usesCamera(isMeant: (camera: number | string) => boolean): boolean {
    return [...this.index.running.values()].some((running) =>
      [...running].some(({ outline }) => outline.cameras.some(isMeant)),
    );
  }

  /** Whether the node runs an alarm that is not stale. */
  hasFresh(node: string): boolean {
    for (const { machine } of this.runningOn(node)) if (!machine.run?.isStale) return true;
    return false;
  }

  /** The stop actions of the nodes whose alarms are running. */
  undos({ freshOnly = false } = {}): SavedOrder[] {
    return [...this.index.running.keys()].flatMap((id) => {
      const alarm = this.index.unkeyed.get(id);
      if (!alarm || (freshOnly && !this.hasFresh(id))) return [];
      const { name, stopActions = [] } = alarm.outline;
      const order = { subject: subjectOf(id), guarantee: 'until-delivered' as const, since: Date.now() };
      const cause = { node: { id, name }, sender: id, rank: rankOf(alarm) };
      return union(alarm.formerStopActions, stopActions).map((text) => ({ ...order, ...cause, text }));
    });
  }

  checkRoom(): void {
    if (this.index.runningCount >= LIMITS.runningAlarms) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyAlarms());
  }

  checkRoomToWait(): void {
    if (this.index.waiting.size >= LIMITS.waitingAlarms) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyWaiting());
  }

  /** The alarm as it was left, under the node's present settings. */
  resume(outline: AlarmOutline): KnownAlarm {
    const blank = { outline, machine: {}, state: IDLE, order: 0, formerStopActions: [], refusedStopActions: [] };
    const alarm: KnownAlarm = this.index.get(outline.id) ?? blank;
    const isInUse = this.index.isInUse(alarm);
    if (isInUse && alarm.outline.startsWith !== outline.startsWith)
      alarm.formerStopActions = union(alarm.formerStopActions, alarm.outline.stopActions ?? []);
    const isNews = alarm !== blank && JSON.stringify(alarm.outline) !== JSON.stringify(outline);
    alarm.outline = outline;
    if (alarm === blank || isNews) this.index.track(alarm);
    if (isNews && (isInUse || this.index.isSaved(alarm))) this.changed();
    return alarm;
  }

  /** After its run has changed, and before anything is sent for that. */
  track(alarm: KnownAlarm): void {
    this.index.track(alarm);
  }

  /** After each step of its machine. */
  note(alarm: KnownAlarm, before: AlarmMachine): void {
    const { cause, entryEndsAt, run } = alarm.machine;
    if (!cause && entryEndsAt === undefined && !run) alarm.origin = undefined;
    const wasSaved = this.index.isSaved(alarm);
    this.index.track(alarm);
    if (wasSaved || before.run || this.index.isSaved(alarm)) this.changed();
    if (run && before.run && !run.isReleased !== !before.run.isReleased) this.emit('updated', alarm.outline.id);
  }

  noteChange({ firstStartedAt }: KnownAlarm, change: AlarmChange): void {
    this.emit('transition', { kind: 'alarm', ...change, firstStartedAt });
  }

  /** When each running alarm began, however often it was triggered since. */
  firstStarts(): number[] {
    const running = [...this.index.running.values()].flatMap((alarms) => [...alarms]);
    return running.flatMap(({ firstStartedAt, state }) => firstStartedAt ?? state.startedAt ?? []);
  }

  /** After its machine has begun or ended a bypass. */
  noteBypass(alarm: KnownAlarm, { by, reason, time = Date.now() }: Dated): void {
    const { bypassEndsAt } = alarm.machine;
    const author = { by, ...(reason !== undefined && { reason }) };
    const since = alarm.bypass?.since ?? time;
    const until =
      bypassEndsAt === undefined
        ? Math.min(time, alarm.bypass?.until ?? time)
        : Date.now() + bypassEndsAt - this.parts.timers.now();
    alarm.bypass = bypassEndsAt === undefined ? undefined : { ...author, since, until };
    const change = alarm.bypass ? 'bypassed' : 'unbypassed';
    this.emit('transition', { kind: 'bypass', ...identityOf(alarm), ...author, since, until, change, time });
  }

  noteFault(alarm: KnownAlarm, change: FaultChange['change'], time = Date.now()): void {
    const identity = identityOf(alarm);
    this.emit('transition', { kind: 'fault', ...identity, change, time });
    if (change === 'faulty') this.nodes.get(identity.node)?.onFaulty(identity);
  }

  tell(alarm: KnownAlarm, change: AlarmNote['change'], { by, reason, time = Date.now() }: Dated): void {
    const { firstStartedAt } = alarm;
    this.emit('transition', { kind: 'note', ...summaryOf({ ...alarm, reason }), change, by, time, firstStartedAt });
  }

  /** The alarm of that id or node that has ended last, if that was a short while ago. */
  justEnded(isMeant: (id: string) => boolean): AlarmSummary | undefined {
    const last = [...this.ended.values()].findLast(({ summary }) => isMeant(summary.id));
    return last && this.parts.timers.now() - last.at <= JUST_ENDED_MS ? last.summary : undefined;
  }

  remarkOnEnded(summary: AlarmSummary, { by, reason }: Dated): void {
    const [time, { firstStartedAt } = {}] = [Date.now(), this.ended.get(summary.id)];
    this.emit('transition', { kind: 'note', ...summary, reason, change: 'remarked', by, time, firstStartedAt });
  }

  makeNewest(alarm: KnownAlarm): void {
    alarm.order = ++this.lastOrder;
    this.index.get(nodeOf(alarm.outline.id))?.refusedStopActions.splice(0);
  }

  forget(alarm: KnownAlarm): void {
    const wasSaved = this.index.isSaved(alarm);
    this.index.delete(alarm);
    if (wasSaved) this.changed();
  }

  /** Every action is tried, whichever fail. */
  send(alarm: KnownAlarm, actions: readonly unknown[], guarantee: Guarantee, cause: Cause): Promise<unknown>[] {
    const [{ id }, rank] = [alarm.outline, rankOf(alarm)];
    return actions.map(async (action) => {
      const command = this.traffic.prepare(action);
      return this.parts.reconciler.send({
        subject: subjectOf(id),
        command,
        guarantee,
        cause: { ...cause, sender: nodeOf(id), rank },
      });
    });
  }

  /**
   * After its machine has stopped it. Gives monitors and outputs back, runs `stopRecording`, and after a node's last
   * alarm owes the stop actions.
   */
  end(alarm: KnownAlarm, before: AlarmMachine, source: Source, stopRecording: () => Promise<unknown>[]): End {
    const [{ id }, { arbiter, alarmOutputs, reconciler }] = [alarm.outline, this.parts];
    const [wasStale, cause] = [before.run?.isStale, { ...source.cause, rank: rankOf(alarm) }];
    alarm.state = { ...alarm.state, state: 'idle', stoppedAt: source.time ?? Date.now(), stoppedBy: source.by };
    alarm.reason = source.reason ?? alarm.reason;
    const change: AlarmChange = { ...changeOf(alarm, 'stopped', source), ...(wasStale && { stale: true }) };
    alarm.state = { ...alarm.state, foreignKey: null };
    this.ended.set(id, {
      summary: summaryOf(alarm),
      at: this.parts.timers.now(),
      firstStartedAt: alarm.firstStartedAt,
    });
    this.index.track(alarm);
    const outcomes = [arbiter.claim(id, undefined, cause), alarmOutputs.want(id, [], cause), stopRecording()].flat();
    const unkeyed = this.index.unkeyed.get(nodeOf(id));
    // A stale alarm must not keep the siren of a fresh one on.
    const isLast = wasStale ? this.runningOn(nodeOf(id)).size === 0 : !this.hasFresh(nodeOf(id));
    if (!unkeyed || !isLast) return { change, outcomes };
    reconciler.lapse(subjectOf(id), 'at-most-once', REASONS.alarmEnded());
    const stopActions = union(unkeyed.formerStopActions.splice(0), unkeyed.outline.stopActions ?? []);
    return { change, outcomes: [...outcomes, ...this.send(alarm, stopActions, 'until-delivered', cause)] };
  }

  /** For an alarm that no node serves any longer: ends its run, latched or not, its bypass and its fault. */
  abandon(alarm: KnownAlarm, source: Source, stopRecording: () => Promise<unknown>[]): End | undefined {
    const before = alarm.machine;
    alarm.machine = {};
    const end = before.run && this.end(alarm, before, source, stopRecording);
    const isDisarmed = this.parts.areas.summary(alarm.outline.area ?? '')?.state === 'disarmed';
    if (isWaiting(before) && !isDisarmed && !alarm.bypass) this.tell(alarm, 'dropped', source);
    if (alarm.bypass) this.noteBypass(alarm, source);
    if (before.faultEndsAt !== undefined) this.noteFault(alarm, 'steady');
    this.note(alarm, before);
    if (end) this.noteChange(alarm, end.change);
    return end;
  }

  /** Ends and forgets the alarms that no node runs. Returns those that were running. */
  endOrphans(stopRecording: (id: string, cause: Cause) => Promise<unknown>): AlarmChange[] {
    const { arbiter, reconciler } = this.parts;
    const orphans = this.index.all().filter(({ outline }) => !this.users.has(nodeOf(outline.id)));
    const changes = orphans.sort(lowestFirst).flatMap((alarm) => {
      const { id, name } = alarm.outline;
      const cause = { node: { id: nodeOf(id), name }, rank: rankOf(alarm) };
      const end = this.abandon(alarm, { by: 'deploy', cause }, () => [stopRecording(id, cause)]);
      reconciler.unattended(end?.outcomes ?? []);
      return end?.change ?? [];
    });
    for (const alarm of orphans) this.index.delete(alarm);
    for (const node of this.labels.keys()) if (!this.users.has(node)) this.labels.delete(node);
    for (const id of arbiter.alarms)
      if (!this.users.has(nodeOf(id))) reconciler.unattended(arbiter.claim(id, undefined, {}));
    this.emit('listed');
    return changes;
  }

  save(): KnownAlarm[] {
    return this.index.save();
  }

  restore(alarms: readonly KnownAlarm[]): void {
    for (const alarm of alarms) {
      this.lastOrder = Math.max(this.lastOrder, alarm.order);
      this.index.track({ ...alarm });
    }
  }

  private listed(alarm: KnownAlarm): AlarmSummary {
    const [summary, nodeName] = [summaryOf(alarm), this.labels.get(nodeOf(alarm.outline.id))];
    if (nodeName) summary.nodeName = nodeName;
    return summary;
  }
}

function union(first: string[], second: string[]): string[] {
  return [...first.filter((action) => !second.includes(action)), ...second];
}

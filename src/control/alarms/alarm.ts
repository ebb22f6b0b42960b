import { asGeviError, GeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { Inventory, Reference } from '../../inventory/inventory';
import { shortHash } from '../../common/hash';
import type { Cause, Traffic } from '../../site/traffic';
import type { Ptz } from '../ptz/ptz';
import { claimRankOf, rankOf, summaryOf, type AlarmList, type AlarmOutline, type KnownAlarm } from './alarm-list';
import type { MonitorArbiter } from './monitor-arbiter';
import { monitorsFor } from './monitors-for';
import { newForeignKey, type Identifier, type Recordings } from './recordings';
import { IDLE, keyOf, nodeOf, type AlarmChange, type AlarmCommand, type AlarmState, type Priority } from './state';
import { ALARM_STATES, TEXTS } from './texts';

export interface AlarmSettings {
  id: string;
  name: string;
  priority: Priority;
  /** The first camera goes to the first monitor, and so on. */
  cameras: Reference[];
  monitors: Reference[];
  /** Each camera takes any one of the monitors. */
  pool?: boolean;
  /** Where the first camera turns to on a start. */
  preset?: number;
  marks?: Pick<AlarmOutline, 'hasOwnCameras' | 'isSpare'>;
  /** Action text or `{ name, params }`. */
  actions: Record<AlarmCommand | 'escalate', unknown[]>;
  /** The recorder event that runs for as long as the alarm does. */
  event?: { recordings: Recordings; type: Identifier; foreignKey?: Identifier };
  stopAfterMs?: number;
  escalateAfterMs?: number;
  retrigger: boolean;
  /** Actions that could not be sent go out later, while the alarm still runs. */
  catchUp: boolean;
  /** An operator's switch during the alarm stays. */
  keepManual: boolean;
}

/** What an alarm uses of its server. */
export interface AlarmServer {
  traffic: Pick<Traffic, 'prepare'>;
  inventory: Inventory;
  arbiter: MonitorArbiter;
  alarms: AlarmList;
  ptz: Pick<Ptz, 'steer'>;
}

export interface Transition {
  change: AlarmChange;
  /** Rejects if any action of the change failed. The state has changed either way. */
  delivered: Promise<void>;
}

export interface CommandSource {
  by: string | null;
  cause: Cause;
  /** The recorder has itself started the alarm's event, so that is not sent. */
  isRecorderEvent?: boolean;
  /** Another alarm of the same command has sent the acknowledge actions. */
  isQuiet?: boolean;
}

type Outcomes = (Promise<unknown> | Promise<unknown>[])[];

/** An alarm is idle, active or acknowledged. Its state never waits for the link. */
export class Alarm {
  readonly known: KnownAlarm;
  private readonly ownCause: Cause;
  private timers: NodeJS.Timeout[] = [];

  constructor(
    private readonly server: AlarmServer,
    private readonly settings: AlarmSettings,
    /** For a change that a timer made. */
    private readonly timed: (transition: Transition) => void,
  ) {
    this.ownCause = { node: { id: nodeOf(settings.id), name: settings.name } };
    this.known = server.alarms.resume(this.outline());
  }

  get state(): Readonly<AlarmState> {
    return this.known.state;
  }

  /** Running, and not stale. A start of a stale alarm is a new alarm. */
  get isFresh(): boolean {
    return this.state.state !== 'idle' && !this.known.isStale;
  }

  /** Brings monitors, recording and timers in line with the settings, and sends no action again. */
  resume(): Promise<void> {
    const { id, event } = this.settings;
    this.armTimers();
    const switches = this.claimMonitors(this.ownCause);
    if (this.state.state === 'idle') return this.gather([switches, event?.recordings.stop(id, this.ownCause) ?? []]);
    const needsRecording = !this.known.isStale && !event?.recordings.has(id);
    return this.gather([switches, needsRecording ? this.startRecording(this.ownCause) : []]);
  }

  /** Returns nothing where the command changes nothing. */
  command(command: AlarmCommand, source: CommandSource): Transition | undefined {
    const { state } = this.state;
    if (command === 'start') return !this.isFresh || this.settings.retrigger ? this.start(source) : undefined;
    if (command === 'acknowledge') return state === 'active' ? this.acknowledge(source) : undefined;
    return state === 'idle' ? undefined : this.stop(source);
  }

  get wasStopRefused(): boolean {
    return this.known.refusedStopActions.length > 0;
  }

  /** Sends the stop actions again that the server refused at its last end. */
  repeatStop(cause: Cause): Promise<void> {
    const refused = this.known.refusedStopActions.splice(0);
    return this.gather(this.server.alarms.send(this.known, refused, 'until-delivered', cause));
  }

  /** The link has listed its names, which may be the first that the alarm can use. */
  namesChanged(): void {
    this.server.alarms.resume(this.outline());
    void Promise.allSettled(this.claimMonitors(this.ownCause));
  }

  /** The alarm itself goes on, for the node that takes it up next. */
  close(): void {
    this.timers.forEach(clearTimeout);
  }

  private outline(): AlarmOutline {
    const { id, name, priority, cameras, monitors, actions, marks } = this.settings;
    if (keyOf(id) !== null) return { id, name, priority, cameras, monitors, ...marks };
    // Written out now, since the names in them may be unknown when the alarm ends.
    const stopActions = actions.stop.flatMap((action) => this.textOf(action) ?? []);
    const starting = [...actions.start, ...actions.acknowledge, ...actions.escalate].map((action) =>
      this.textOf(action),
    );
    const startsWith = shortHash(JSON.stringify([starting, actions.stop.length - stopActions.length]));
    return { id, name, priority, cameras, monitors, ...marks, startsWith, stopActions };
  }

  private textOf(action: unknown): string | undefined {
    try {
      return this.server.traffic.prepare(action).text;
    } catch {
      return undefined;
    }
  }

  private start({ by, cause, isRecorderEvent }: CommandSource): Transition {
    const { id, event } = this.settings;
    const [isNew, wasStale] = [!this.isFresh, this.known.isStale];
    const records = isNew && event && !isRecorderEvent;
    const foreignKey = records ? (event.foreignKey ?? newForeignKey()) : isNew ? null : this.state.foreignKey;
    this.server.alarms.restart(this.known);
    const next = { ...IDLE, state: 'active' as const, startedAt: Date.now(), startedBy: by, foreignKey };
    return this.enter(next, isNew ? 'started' : 'retriggered', by, () => [
      this.claimMonitors(cause),
      this.settings.preset === undefined ? [] : this.turnCamera(this.settings.preset, cause),
      (wasStale && event?.recordings.stop(id, this.ranked(cause))) ?? [],
      records ? this.startRecording(cause) : [],
      this.send('start', cause),
    ]);
  }

  private acknowledge({ by, cause, isQuiet }: CommandSource): Transition {
    const next = { state: 'acknowledged' as const, acknowledgedAt: Date.now(), acknowledgedBy: by };
    return this.enter(next, 'acknowledged', by, () => (isQuiet ? [] : [this.send('acknowledge', cause)]));
  }

  private escalate(): Transition {
    return this.enter({ escalatedAt: Date.now() }, 'escalated', 'timer', () => [
      this.claimMonitors(this.ownCause),
      this.send('escalate', this.ownCause),
    ]);
  }

  private stop({ by, cause }: CommandSource): Transition {
    const { id, event, actions } = this.settings;
    const { change, outcomes } = this.server.alarms.end(this.known, by, cause, () =>
      event?.recordings.stop(id, this.ranked(cause)),
    );
    // They are not in the outline, and must not go missing without a word.
    const isLast = !this.server.alarms.hasFresh(nodeOf(id));
    const unwritable = isLast ? actions.stop.filter((action) => this.textOf(action) === undefined) : [];
    const failures = this.server.alarms.send(this.known, unwritable, 'until-delivered', cause);
    this.armTimers();
    return { change, delivered: this.gather([outcomes, failures]) };
  }

  private enter(
    next: Partial<AlarmState>,
    change: AlarmChange['change'],
    by: string | null,
    act: () => Outcomes,
  ): Transition {
    this.server.alarms.update(this.known, next);
    this.armTimers();
    return { change: { ...summaryOf(this.known), change, by, time: Date.now() }, delivered: this.gather(act()) };
  }

  /** Timers count from the saved start, so a deploy neither resets nor skips them. */
  private armTimers(): void {
    const { state, escalatedAt } = this.state;
    const { stopAfterMs, escalateAfterMs } = this.settings;
    const ranForMs = performance.now() - this.known.startTick;
    const after = (ms: number | undefined, act: () => Transition): NodeJS.Timeout[] =>
      ms === undefined ? [] : [setTimeout(() => this.timed(act()), Math.max(0, ms - ranForMs))];
    this.timers.forEach(clearTimeout);
    this.timers = [
      ...(state === 'idle' ? [] : after(stopAfterMs, () => this.stop({ by: 'timer', cause: this.ownCause }))),
      ...(state === 'active' && escalatedAt === null && this.isFresh
        ? after(escalateAfterMs, () => this.escalate())
        : []),
    ];
  }

  private ranked(cause: Cause): Cause {
    return { ...cause, rank: rankOf(this.known) };
  }

  private claimMonitors(cause: Cause): Promise<unknown>[] {
    const { id, name, cameras, monitors, keepManual, pool } = this.settings;
    const { arbiter, inventory } = this.server;
    if (this.state.state === 'idle') return arbiter.claim(id, undefined, cause);
    const { unknownNames, ...wanted } = monitorsFor(inventory, cameras, monitors, pool);
    const request = { name, rank: claimRankOf(this.known), order: this.known.order, keepManual, ...wanted };
    return [...arbiter.claim(id, request, this.ranked(cause)), ...unknownNames.map((error) => Promise.reject(error))];
  }

  private async turnCamera(preset: number, cause: Cause): Promise<unknown> {
    const { inventory, ptz } = this.server;
    const camera = inventory.numberOf('camera', this.settings.cameras[0] ?? '');
    return ptz.steer(camera, { command: 'goto_preset', preset }, this, {
      ...this.ranked(cause),
      sender: nodeOf(this.settings.id),
    });
  }

  private startRecording(cause: Cause): Promise<unknown>[] {
    const { id, name, event, cameras } = this.settings;
    const key = this.state.foreignKey;
    if (!event || key === null) return [];
    const { inventory } = this.server;
    const numbers = cameras.flatMap((camera) => inventory.findNumber('camera', camera) ?? []);
    return [event.recordings.start({ alarm: id, name, type: event.type, key }, numbers, this.ranked(cause))];
  }

  private send(list: 'start' | 'acknowledge' | 'escalate', cause: Cause): Promise<unknown>[] {
    const { actions, catchUp } = this.settings;
    return this.server.alarms.send(this.known, actions[list], catchUp ? 'at-most-once' : 'now-or-never', cause);
  }

  private async gather(outcomes: Outcomes): Promise<void> {
    const { state } = this.state;
    const settled = await Promise.allSettled(outcomes.flat());
    const errors = settled.flatMap((outcome) => (outcome.status === 'rejected' ? asGeviError(outcome.reason) : []));
    const [first] = errors;
    if (!first) return;
    const summary = { name: quoted(this.settings.name), state: ALARM_STATES[state](), count: errors.length };
    throw new GeviError(first.code, TEXTS.actionsFailed(summary).and(...errors.map(({ problem }) => problem)));
  }
}

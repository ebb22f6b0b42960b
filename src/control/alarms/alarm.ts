import { asGeviError, GeviError } from '../../common/errors';
import { describe, plural } from '../../common/wording';
import type { Inventory, Reference } from '../../inventory/inventory';
import type { Cause, Heard, Traffic } from '../../site/traffic';
import type { MonitorArbiter, MonitorRequest } from './monitor-arbiter';
import { RecorderEvent, type EventSettings } from './recorder-event';
import {
  IDLE,
  PRIORITIES,
  type AlarmChange,
  type AlarmCommand,
  type AlarmState,
  type AlarmSummary,
  type Priority,
} from './state';

export interface AlarmSettings {
  id: string;
  name: string;
  priority: Priority;
  /** The first camera goes to the first monitor, and so on. */
  cameras: Reference[];
  monitors: Reference[];
  /** Action text or `{ name, params }`. */
  actions: Record<AlarmCommand | 'escalate', unknown[]>;
  /** The recorder event that runs for as long as the alarm does. */
  event?: EventSettings;
  stopAfterMs?: number;
  escalateAfterMs?: number;
  retrigger: boolean;
}

export interface AlarmOutlets {
  save(state: AlarmState): void;
  /** For a change that a timer made. */
  changed(transition: Transition): void;
}

export interface Transition {
  change: AlarmChange;
  /** Rejects if any action of the change failed. The state has changed either way. */
  delivered: Promise<void>;
}

export interface CommandSource {
  by: string | null;
  cause: Cause;
  /** The recorder has itself started or stopped the alarm's event, so that is not sent. */
  isRecorderEvent?: boolean;
}

type Step = () => Promise<unknown> | Promise<unknown>[];

/** An alarm is idle, active or acknowledged. Its state never waits for the link. */
export class Alarm {
  private current: AlarmState = IDLE;
  private timers: NodeJS.Timeout[] = [];
  private readonly event: RecorderEvent | undefined;

  constructor(
    private readonly parts: {
      traffic: Traffic;
      inventory: Inventory;
      arbiter: MonitorArbiter;
      alarms: Map<string, Alarm>;
    },
    private readonly settings: AlarmSettings,
    private readonly outlets: AlarmOutlets,
  ) {
    this.event = settings.event && new RecorderEvent(settings.event);
  }

  get summary(): AlarmSummary {
    const { id, name, cameras, monitors } = this.settings;
    return { ...this.current, id, name, priority: this.priority, cameras: [...cameras], monitors: [...monitors] };
  }

  /** Goes on from a saved state without sending its actions again. */
  resume(saved: AlarmState | undefined): Promise<void> {
    this.current = saved ?? IDLE;
    this.parts.alarms.set(this.settings.id, this);
    this.armTimers();
    return this.perform([() => this.claimMonitors({})]);
  }

  /** Returns nothing where the command changes nothing. */
  command(command: AlarmCommand, commandSource: CommandSource): Transition | undefined {
    const { state } = this.current;
    if (command === 'start') return state === 'idle' || this.settings.retrigger ? this.start(commandSource) : undefined;
    if (command === 'acknowledge') return state === 'active' ? this.acknowledge(commandSource) : undefined;
    return state === 'idle' ? undefined : this.stop(commandSource);
  }

  /** A bridge has listed its names, which may be the first that the alarm can use. */
  namesChanged(): void {
    void Promise.allSettled(this.claimMonitors(this.ownCause));
  }

  /** `own`: the recorder's answer to what this alarm sent. `foreign`: its event, started or stopped by someone else. */
  classify(heard: Heard): 'own' | 'foreign' | undefined {
    return this.event?.classify(heard);
  }

  /** An alarm that is removed ends, so that no siren stays on. */
  close(isRemoved: boolean): void {
    if (isRemoved) this.command('stop', { by: 'deploy', cause: this.ownCause })?.delivered.catch(() => undefined);
    else this.parts.arbiter.orphan(this.settings.id);
    this.timers.forEach(clearTimeout);
    this.parts.alarms.delete(this.settings.id);
  }

  private get priority(): Priority {
    const { priority } = this.settings;
    return this.current.escalatedAt === null ? priority : (PRIORITIES[PRIORITIES.indexOf(priority) + 1] ?? priority);
  }

  private start({ by, cause, isRecorderEvent }: CommandSource): Transition {
    const isNew = this.current.state === 'idle';
    const startedAt = Date.now();
    const ownKey = this.event && isNew && !isRecorderEvent ? this.event.newKey() : null;
    const next = {
      ...IDLE,
      state: 'active' as const,
      startedAt,
      startedBy: by,
      foreignKey: isNew ? ownKey : this.current.foreignKey,
    };
    const steps = [
      () => this.claimMonitors(cause),
      ...(isNew ? [() => this.sendEvent('StartEvent', cause)] : []),
      ...this.sending('start', cause),
    ];
    return this.enter(next, isNew ? 'started' : 'retriggered', by, steps);
  }

  private acknowledge({ by, cause }: CommandSource): Transition {
    const next = { ...this.current, state: 'acknowledged' as const, acknowledgedAt: Date.now(), acknowledgedBy: by };
    return this.enter(next, 'acknowledged', by, this.sending('acknowledge', cause));
  }

  private escalate(): Transition {
    const steps = [() => this.claimMonitors(this.ownCause), ...this.sending('escalate', this.ownCause)];
    return this.enter({ ...this.current, escalatedAt: Date.now() }, 'escalated', 'timer', steps);
  }

  private stop({ by, cause, isRecorderEvent }: CommandSource): Transition {
    const next = { ...this.current, state: 'idle' as const, stoppedAt: Date.now(), stoppedBy: by };
    const steps = [
      () => this.claimMonitors(cause),
      ...(isRecorderEvent ? [] : [() => this.sendEvent('StopEvent', cause)]),
      ...this.sending('stop', cause),
    ];
    const transition = this.enter(next, 'stopped', by, steps);
    this.current = { ...next, foreignKey: null };
    this.outlets.save(this.current);
    return transition;
  }

  private get ownCause(): Cause {
    return { node: { id: this.settings.id, name: this.settings.name } };
  }

  private enter(next: AlarmState, change: AlarmChange['change'], by: string | null, steps: Step[]): Transition {
    this.current = next;
    this.outlets.save(next);
    this.armTimers();
    return { change: { ...this.summary, change, by, time: Date.now() }, delivered: this.perform(steps) };
  }

  /** Timers count from the saved start, so a deploy neither resets nor skips them. */
  private armTimers(): void {
    const { state, startedAt, escalatedAt } = this.current;
    const { stopAfterMs, escalateAfterMs } = this.settings;
    const after = (ms: number | undefined, act: () => Transition): NodeJS.Timeout[] =>
      ms === undefined || startedAt === null
        ? []
        : [setTimeout(() => this.outlets.changed(act()), Math.min(ms, startedAt + ms - Date.now()))];
    this.timers.forEach(clearTimeout);
    this.timers = [
      ...(state === 'idle' ? [] : after(stopAfterMs, () => this.stop({ by: 'timer', cause: this.ownCause }))),
      ...(state === 'active' && escalatedAt === null ? after(escalateAfterMs, () => this.escalate()) : []),
    ];
  }

  private claimMonitors(cause: Cause): Promise<unknown>[] {
    const { id, cameras, monitors } = this.settings;
    const { inventory, arbiter } = this.parts;
    if (this.current.state === 'idle') return arbiter.claim(id, undefined, cause);
    const cameraByMonitor = new Map<number, number>();
    const unknownNames = cameras.slice(0, monitors.length).flatMap((camera, index) => {
      try {
        cameraByMonitor.set(inventory.numberOf('monitor', monitors[index] ?? ''), inventory.numberOf('camera', camera));
        return [];
      } catch (error) {
        return Promise.reject(asGeviError(error));
      }
    });
    const request: MonitorRequest = {
      rank: PRIORITIES.indexOf(this.priority),
      since: this.current.startedAt ?? 0,
      cameraByMonitor,
      isIncomplete: unknownNames.length > 0,
    };
    return [...arbiter.claim(id, request, cause), ...unknownNames];
  }

  private async sendEvent(name: 'StartEvent' | 'StopEvent', cause: Cause): Promise<unknown> {
    const { foreignKey } = this.current;
    return foreignKey === null ? undefined : this.event?.send(name, foreignKey, { ...cause, sender: this });
  }

  private sending(list: keyof AlarmSettings['actions'], cause: Cause): Step[] {
    const { traffic } = this.parts;
    return this.settings.actions[list].map(
      (action) => async () => traffic.send(traffic.prepare(action), { ...cause, sender: this }),
    );
  }

  /** Every step is tried, whichever fail. */
  private async perform(steps: Step[]): Promise<void> {
    const { state } = this.current;
    const outcomes = await Promise.allSettled(steps.flatMap((step) => step()));
    const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? asGeviError(outcome.reason) : []));
    const [first] = errors;
    if (!first) return;
    const failures = errors.map(({ message }) => message).join(' ');
    throw new GeviError(
      first.code,
      `The alarm ${describe(this.settings.name)} is ${state}, but ${plural(errors.length, 'action')} failed. ${failures}`,
    );
  }
}

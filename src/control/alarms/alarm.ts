import type { Cause } from '../../site/traffic';
import { AlarmEffects, outlineOf } from './alarm-effects';
import type { AlarmServer, AlarmSettings, CommandSource, Transition } from './alarm-settings';
import { changeOf, type KnownAlarm } from './known-alarm';
import { dueAt, step, type AlarmEvent, type RunChange, type Step } from './machine/alarm-machine';
import { isFresh, LONG_AGO, wants, type AlarmMachine, type AlarmRules } from './machine/alarm-state';
import { newForeignKey } from './recordings';
import { IDLE, nodeOf, type AlarmState } from './state';
import { newTimer } from './timers';

const TIME: AlarmEvent = { type: 'time' };

/** Runs the machine of one alarm, and carries out its changes. Its state never waits for the link. */
export class Alarm {
  readonly known: KnownAlarm;
  private readonly effects: AlarmEffects;
  private readonly byTimer: CommandSource;
  private readonly timer = newTimer((at) => this.timed(this.settle(at)));

  constructor(
    private readonly server: AlarmServer,
    private readonly settings: AlarmSettings,
    private readonly rules: AlarmRules,
    /** After its timer has fired, with the changes that this made. */
    private readonly timed: (transitions: Transition[]) => void,
  ) {
    this.byTimer = { by: 'timer', cause: { node: { id: nodeOf(settings.id), name: settings.name } } };
    this.known = server.alarms.resume(outlineOf(server, settings));
    this.effects = new AlarmEffects(server, settings, this.known);
  }

  get state(): Readonly<AlarmState> {
    return this.known.state;
  }

  /** Brings monitors, outputs, recording and timer in line with the settings, and sends no action again. */
  resume(): Promise<void> {
    const { effects, known, settings, byTimer } = this;
    this.setTimer();
    const standing = effects.standing(byTimer.cause);
    if (!known.machine.run) return effects.gather([standing, effects.stopRecording(byTimer.cause)]);
    const needsRecording = isFresh(known.machine) && !settings.event?.recordings.has(settings.id);
    return effects.gather([standing, needsRecording ? effects.startRecording(byTimer.cause) : []]);
  }

  /** Returns the changes of the run, with any that were overdue. */
  apply(event: AlarmEvent, source: CommandSource, at: number): Transition[] {
    const overdue = this.settle(at, undefined, false);
    return [...overdue, ...this.take(event, source, at), ...this.settle(at, source)];
  }

  /** After its area has been armed or disarmed. */
  review(source: CommandSource, at: number): Transition[] {
    return this.settle(at, source);
  }

  /** Ends it whatever its machine says, and leaves nothing of it. */
  abandon(source: CommandSource): Transition[] {
    const end = this.server.alarms.abandon(this.known, source, () => this.effects.stopRecording(source.cause));
    return end ? [{ change: end.change, delivered: this.effects.gather(end.outcomes) }] : [];
  }

  get wasStopRefused(): boolean {
    return this.known.refusedStopActions.length > 0;
  }

  /** Sends the stop actions again that the server refused at its last end. */
  repeatStop(cause: Cause): Promise<void> {
    const refused = this.known.refusedStopActions.splice(0);
    return this.effects.gather(this.server.alarms.send(this.known, refused, 'until-delivered', cause));
  }

  /** The link has listed its names, which may be the first that the alarm can use. */
  namesChanged(): void {
    this.server.alarms.resume(outlineOf(this.server, this.settings));
    void Promise.allSettled(this.effects.standing(this.byTimer.cause));
  }

  /** The alarm itself goes on, for the node that takes it up next. */
  close(): void {
    this.server.timers.set(this.timer, Infinity);
  }

  private setTimer(): void {
    const { timers } = this.server;
    const due = dueAt(this.known.machine, this.rules);
    timers.set(this.timer, due === -Infinity ? timers.now() : due);
  }

  /** Takes all steps that are due by `until`. With a `source` they follow from its event, and else each has its own time. */
  private settle(until: number, source?: CommandSource, setsTimer = true): Transition[] {
    const transitions: Transition[] = [];
    let [at, author] = [source ? until : -Infinity, source ?? this.byTimer];
    for (let due; (due = dueAt(this.known.machine, this.rules)) <= until;) {
      at = Math.max(at, due === -Infinity && at === -Infinity ? until : due);
      const { cause } = this.known.machine;
      transitions.push(...this.take(TIME, author, at));
      // A stop after the debounce time belongs to whoever gave the off.
      const hasOffCounted = cause?.offAt !== undefined && !this.known.machine.cause;
      author = source ?? (hasOffCounted ? { ...this.byTimer, ...this.known.origin } : this.byTimer);
    }
    if (setsTimer) this.setTimer();
    return transitions;
  }

  private take(event: AlarmEvent, source: CommandSource, at: number): Transition[] {
    const { known, server } = this;
    const before = known.machine;
    const { state, change } = step(before, event, this.rules, server.timers.now(), at);
    if (state === before) return [];
    known.machine = state;
    const { by, reason, isRecorderEvent } = source;
    if (event.type === 'on' || (event.type === 'off' && isFresh(state))) known.origin = { by, reason, isRecorderEvent };
    if (event.type === 'stop') known.reason = reason ?? known.reason;
    const transition = this.carryOut(change, before, { ...source, time: server.timers.wallTimeOf(at) }, at);
    server.alarms.note(known, before);
    if (transition) server.alarms.noteChange(known, transition.change);
    return transition ? [transition] : [];
  }

  private carryOut(
    change: Step['change'],
    before: AlarmMachine,
    source: CommandSource & { time: number },
    at: number,
  ): Transition | undefined {
    const { known, effects, server, settings } = this;
    const { by, cause, isQuiet, time } = source;
    if (change === 'started') known.repeats = undefined;
    if (change === 'retriggered' || change === 'recurred')
      known.repeats = { count: (known.repeats?.count ?? 0) + 1, at: time };
    switch (change) {
      case 'started':
      case 'retriggered':
        return this.start(change, before, { ...source, by: null, reason: undefined, ...known.origin });
      case 'recurred':
        return this.recur({ ...source, by: null, reason: undefined, ...known.origin });
      case 'acknowledged':
        this.update({ state: 'acknowledged', acknowledgedAt: time, acknowledgedBy: by }, source);
        return this.told(change, source, () => [
          effects.standing(cause),
          isQuiet ? [] : effects.send('acknowledge', cause),
        ]);
      case 'escalated':
        this.update({ escalatedAt: time }, this.byTimer);
        return this.told(change, { ...this.byTimer, time }, () => [
          effects.standing(cause),
          effects.send('escalate', cause),
        ]);
      case 'stopped': {
        const end = server.alarms.end(known, before, source, () => effects.stopRecording(cause));
        return { change: end.change, delivered: effects.gather([end.outcomes, effects.failUnwritableStops(cause)]) };
      }
      case 'entered':
        if (settings.area !== undefined) server.areas.apply(settings.area, 'enter', { by: settings.name, at });
        return undefined;
      case 'bypassed':
      case 'unbypassed':
        server.alarms.noteBypass(known, before.bypassEndsAt === LONG_AGO ? { by: 'restart' } : source);
        return undefined;
      case 'faulty':
      case 'steady':
        server.alarms.noteFault(known, change, time);
        return undefined;
      case 'reopened':
        server.alarms.tell(known, change, source);
        return undefined;
      case 'causeEnded':
      case undefined:
        return undefined;
    }
  }

  private start(change: RunChange, before: AlarmMachine, source: CommandSource): Transition {
    const { known, effects, settings } = this;
    const { by, cause, isRecorderEvent, time = Date.now() } = source;
    const isNew = change === 'started';
    const records = isNew && settings.event !== undefined && !isRecorderEvent;
    const foreignKey = records
      ? (settings.event?.foreignKey ?? newForeignKey())
      : isNew
        ? null
        : known.state.foreignKey;
    if (before.run?.isStale) this.server.alarms.tell(known, 'replaced', { by: 'restart' });
    // One that holds its monitors keeps its place ahead of those that wait for them.
    if (!wants(before, this.rules).isHeld) this.server.alarms.makeNewest(known);
    known.reason = undefined;
    known.firstStartedAt = isNew ? undefined : (known.firstStartedAt ?? known.state.startedAt ?? undefined);
    this.update({ ...IDLE, state: 'active', startedAt: time, startedBy: by, foreignKey }, source);
    return this.told(change, source, () => [
      effects.standing(cause),
      isNew ? [] : this.server.alarmOutputs.insist(settings.id),
      before.run?.isStale ? effects.stopRecording(cause) : [],
      records ? effects.startRecording(cause) : [],
      effects.send('start', cause),
    ]);
  }

  /** It keeps its start, since nobody has answered it since then. */
  private recur(source: CommandSource): Transition {
    const { known, effects, server, settings } = this;
    if (!wants(known.machine, this.rules).isHeld) server.alarms.makeNewest(known);
    return this.told('retriggered', source, () => [
      effects.standing(source.cause),
      server.alarmOutputs.insist(settings.id),
      effects.send('start', source.cause),
    ]);
  }

  private update(state: Partial<AlarmState>, { reason }: CommandSource): void {
    const { known } = this;
    known.state = { ...known.state, ...state };
    known.reason = reason ?? known.reason;
    this.server.alarms.track(known);
  }

  private told(change: RunChange, source: CommandSource, act: () => Promise<unknown>[][]): Transition {
    return { change: changeOf(this.known, change, source), delivered: this.effects.gather(act()) };
  }
}

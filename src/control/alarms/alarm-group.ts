import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { quoted } from '../../common/wording';
import { Alarm } from './alarm';
import { rulesOf, settingsFor } from './alarm-settings';
import type { AlarmServer, AlarmSettings, CommandSource, OwnDetails, Transition } from './alarm-settings';
import type { AreaSource } from './areas';
import { lowestFirst, ownDetailsOf, type KnownAlarm } from './known-alarm';
import type { AlarmEvent } from './machine/alarm-machine';
import { isBlank, isDispensable, isFresh, isWaiting, type AlarmRules } from './machine/alarm-state';
import { alarmId, keyOf, nodeOf, type AlarmState, type AlarmSummary, type KeyDetails } from './state';
import { TEXTS } from './texts';

type Key = string | null;

export interface GroupListener {
  /** For a change that no command to this node made. */
  unasked(transition: Transition): void;
  /** Something has changed that its status may show. */
  changed?(): void;
}

/** The alarms of one node: the one without a key, and one for each key of which there is something to know. */
export class AlarmGroup {
  private readonly alarms = new Map<Key, Alarm>();
  private readonly keysThat = {
    wait: new Set<Key>(),
    areBypassed: new Set<Key>(),
    chatter: new Set<Key>(),
    /** Oldest first. */
    areDispensable: new Set<Key>(),
  };
  private readonly rules: AlarmRules;
  private leaveArea: (() => void) | undefined;

  constructor(
    private readonly server: AlarmServer,
    private readonly settings: AlarmSettings,
    /** `undefined` for a key that the node does not serve. */
    private readonly detailsOf: (key: string) => KeyDetails | undefined,
    private readonly listener: GroupListener,
  ) {
    this.rules = rulesOf(server, settings);
  }

  /** The most urgent state among them. */
  get state(): AlarmState['state'] {
    return this.server.alarms.stateOf(this.settings.id);
  }

  get running(): number {
    return this.server.alarms.runningOn(this.settings.id).size;
  }

  get counts(): Record<'waiting' | 'bypassed' | 'faulty', number> {
    const { wait, areBypassed, chatter } = this.keysThat;
    return { waiting: wait.size, bypassed: areBypassed.size, faulty: chatter.size };
  }

  /** Whether alarms run, and all of them are stale. */
  get isStale(): boolean {
    return this.running > 0 && !this.server.alarms.hasFresh(this.settings.id);
  }

  get unkeyed(): Alarm | undefined {
    return this.alarms.get(null);
  }

  known(key: Key): Readonly<KnownAlarm> | undefined {
    return this.alarms.get(key)?.known;
  }

  isRunning(key: Key): boolean {
    return this.known(key)?.machine.run !== undefined;
  }

  /**
   * Takes up the node's alarms, and ends those whose keys it serves no longer. With `keepsAll` each stays as it was.
   * Returns what that sends.
   */
  resume(keepsAll = false): Promise<void>[] {
    const { id, event, area } = this.settings;
    const membership = this.server.areas.join(area, id, (source) => this.onArea(source));
    this.leaveArea = membership.leave;
    const saved = this.server.alarms.knownOn(id).sort(lowestFirst);
    const unkeyed = saved.find(({ outline }) => outline.id === id);
    this.create(null, unkeyed && !isDispensable(unkeyed.machine) ? ownDetailsOf(unkeyed) : {});
    for (const known of saved)
      if (known !== unkeyed) this.create(keyOf(known.outline.id), ownDetailsOf(known), keepsAll);
    event?.recordings.stopOrphans((alarm) => nodeOf(alarm) === id && !this.isRunning(keyOf(alarm)));
    const outcomes = this.highestFirst().map(([, alarm]) => alarm.resume());
    for (const key of [...this.alarms.keys()]) {
      if (key !== null && !keepsAll && !this.detailsOf(key)) this.drop(key);
      else if (membership.missed) this.tell(this.apply(key, { type: 'suspend' }, this.sourceFor(membership.missed)));
      else this.note(key);
    }
    return outcomes;
  }

  /** `isState` says that its source will also tell of its end. */
  start(key: Key, source: CommandSource, own: OwnDetails = {}, isState = false): Transition[] {
    const { retrigger, delayMs, area, name } = this.settings;
    const at = this.server.timers.catchUp(source.tick);
    const known = this.known(key);
    const machine = known?.machine ?? {};
    if (!isFresh(machine) || retrigger) {
      // Its end could not be held back, so a loop is cut here.
      if ((source.cause.round ?? 0) >= LIMITS.loopRounds)
        throw new GeviError('LOOP_CUT', TEXTS.loopCut({ name: quoted(key ?? name), rounds: LIMITS.loopRounds }));
      if (!machine.run) this.server.alarms.checkRoom();
      const mustWait = delayMs || (area !== undefined && this.server.areas.gate(area)?.armedAt === Infinity);
      if (mustWait && isDispensable(machine)) this.server.alarms.checkRoomToWait();
      const keepsOwn = isFresh(machine) || isWaiting(machine);
      const kept = known ? ownDetailsOf(known) : {};
      if (!known || !isEmpty(own) || (!keepsOwn && !isEmpty(kept)))
        this.create(key, keepsOwn ? { ...kept, ...own } : own);
    }
    const gapAt = source.isHeard ? this.server.alarms.gapAt : undefined;
    return this.apply(key, { type: 'on', isState, gapAt }, source, at);
  }

  bypass(key: Key, forMs: number, source: CommandSource): Transition[] {
    const at = this.server.timers.catchUp(source.tick);
    if (isDispensable(this.known(key)?.machine ?? {})) this.server.alarms.checkRoomToWait();
    if (!this.alarms.has(key)) this.create(key, {});
    return this.apply(key, { type: 'bypass', forMs }, source, at);
  }

  command(type: 'off' | 'acknowledge' | 'stop' | 'unbypass', key: Key, source: CommandSource): Transition[] {
    return this.apply(key, { type }, source, this.server.timers.catchUp(source.tick));
  }

  commandAll(type: 'off' | 'acknowledge' | 'stop' | 'unbypass', source: CommandSource): Transition[] {
    const at = this.server.timers.catchUp(source.tick);
    const transitions: Transition[] = [];
    for (const [key] of this.lowestFirst()) {
      // A trigger that ends all alarms says nothing of the doors, which may still be open.
      const event: AlarmEvent = { type: type === 'off' && key !== null ? 'stop' : type };
      transitions.push(...this.apply(key, event, { ...source, isQuiet: transitions.length > 0 }, at));
    }
    return transitions;
  }

  /** Gives the journal the reason of a command that has changed nothing. Returns whether an alarm runs to take it. */
  remark(key: Key | undefined, source: CommandSource): boolean {
    const running = [...this.server.alarms.runningOn(this.settings.id)];
    const meant = running.filter(({ outline }) => key === undefined || keyOf(outline.id) === key);
    for (const known of meant) this.server.alarms.tell(known, 'remarked', source);
    return meant.length > 0;
  }

  /** Without a key, any of the node's. */
  justEnded(key: Key | undefined): AlarmSummary | undefined {
    const node = this.settings.id;
    return this.server.alarms.justEnded((id) => (key === undefined ? nodeOf(id) === node : id === alarmId(node, key)));
  }

  remarkOnEnded(ended: AlarmSummary, source: CommandSource): void {
    this.server.alarms.remarkOnEnded(ended, source);
  }

  namesChanged(): void {
    for (const alarm of this.alarms.values()) alarm.namesChanged();
  }

  close(): void {
    this.leaveArea?.();
    this.server.timers.noteBreak();
    for (const alarm of this.alarms.values()) alarm.close();
  }

  private apply(key: Key, event: AlarmEvent, source: CommandSource, at = this.server.timers.now()): Transition[] {
    const transitions = this.alarms.get(key)?.apply(event, source, at) ?? [];
    this.note(key);
    return transitions;
  }

  private onArea(change: AreaSource): void {
    const [source, at] = [this.sourceFor(change), change.at ?? this.server.timers.now()];
    const isArmed = this.server.areas.gate(this.settings.area ?? '')?.armedAt !== Infinity;
    const transitions = (isArmed ? this.highestFirst() : this.lowestFirst()).flatMap(([key, alarm]) => {
      const made = alarm.review(source, at);
      this.note(key);
      return made;
    });
    this.tell(transitions);
  }

  private sourceFor({ by, reason, cause }: AreaSource): CommandSource {
    const { id, name } = this.settings;
    return { by, reason, cause: { ...cause, node: { id, name } } };
  }

  private lowestFirst(): [Key, Alarm][] {
    return [...this.alarms].sort(([, a], [, b]) => lowestFirst(a.known, b.known));
  }

  /** Equal ones stay in the order of their causes. */
  private highestFirst(): [Key, Alarm][] {
    return [...this.alarms].sort(([, a], [, b]) => lowestFirst(b.known, a.known));
  }

  private tell(transitions: Transition[]): void {
    for (const transition of transitions) this.listener.unasked(transition);
    this.listener.changed?.();
  }

  /** For a key that the node serves no longer. */
  private drop(key: string): void {
    const alarm = this.alarms.get(key);
    if (!alarm) return;
    const ended = alarm.abandon(this.sourceFor({ by: 'deploy' }));
    this.note(key);
    this.tell(ended);
  }

  private create(key: Key, own: OwnDetails, keepsDetails = false): void {
    const id = alarmId(this.settings.id, key);
    const served = key === null ? { name: this.settings.name } : keepsDetails ? undefined : this.detailsOf(key);
    const { name = id, cameras = [], preset, instruction } = (!served && this.server.alarms.summary(id)) || {};
    const settings = settingsFor(this.settings, id, served ?? { name, cameras, preset, instruction }, own);
    const timed = (transitions: Transition[]): void => {
      this.note(key);
      this.tell(transitions);
    };
    this.alarms.get(key)?.close();
    this.alarms.set(key, new Alarm(this.server, settings, this.rules, timed));
  }

  /** Brings the sets of keys in line with that alarm, and forgets a key of which there is nothing to know. */
  private note(key: Key): void {
    const { machine = {} } = this.known(key) ?? {};
    const { wait, areBypassed, chatter, areDispensable } = this.keysThat;
    const keep = (keys: Set<Key>, isIn: boolean): unknown => (isIn ? keys.add(key) : keys.delete(key));
    keep(wait, isWaiting(machine));
    keep(areBypassed, machine.bypassEndsAt !== undefined);
    keep(chatter, machine.faultEndsAt !== undefined);
    if (key === null) return;
    keep(areDispensable, isDispensable(machine));
    if (isBlank(machine)) this.forget(key);
    else if (areDispensable.size > LIMITS.runningAlarms) this.forget(areDispensable.values().next().value ?? key);
  }

  private forget(key: string): void {
    const alarm = this.alarms.get(key);
    this.keysThat.areDispensable.delete(key);
    if (!alarm) return;
    alarm.close();
    this.alarms.delete(key);
    this.server.alarms.forget(alarm.known);
  }
}

const isEmpty = (details: OwnDetails): boolean => Object.keys(details).length === 0;

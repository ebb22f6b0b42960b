import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { quoted } from '../../common/wording';
import type { Reference } from '../../inventory/inventory';
import { Alarm, type AlarmServer, type AlarmSettings, type CommandSource, type Transition } from './alarm';
import { lowestFirst } from './alarm-list';
import { alarmId, keyOf, nodeOf, type AlarmState, type KeyDetails } from './state';
import { TEXTS } from './texts';

/** The alarms of one node: the one without a key, and one for each key while that runs. */
export class AlarmGroup {
  private readonly alarms = new Map<string | null, Alarm>();
  private readonly unacknowledged = new Set<string | null>();

  constructor(
    private readonly server: AlarmServer,
    private readonly settings: AlarmSettings,
    /** `undefined` for a key that the node does not serve. */
    private readonly detailsOf: (key: string) => KeyDetails | undefined,
    /** For a change that no command made. */
    private readonly unasked: (transition: Transition) => void,
  ) {}

  /** The most urgent state among them. */
  get state(): AlarmState['state'] {
    return this.unacknowledged.size > 0 ? 'active' : this.running > 0 ? 'acknowledged' : 'idle';
  }

  get running(): number {
    return this.server.alarms.runningOn(this.settings.id).size;
  }

  /** Whether alarms run, and all of them are stale. */
  get isStale(): boolean {
    return this.running > 0 && !this.server.alarms.hasFresh(this.settings.id);
  }

  get unkeyed(): Alarm | undefined {
    return this.alarms.get(null);
  }

  isRunning(key: string | null): boolean {
    return (this.alarms.get(key)?.state.state ?? 'idle') !== 'idle';
  }

  /** The cameras of a running alarm. */
  camerasOf(key: string | null): readonly Reference[] {
    return this.alarms.get(key)?.known.outline.cameras ?? [];
  }

  /**
   * Takes up the running alarms, and ends those whose keys the node serves no longer. With `keepsAll` each stays as it
   * was. Returns what that sends.
   */
  resume(keepsAll = false): Promise<void>[] {
    const { id, event } = this.settings;
    const saved = [...this.server.alarms.runningOn(id)].sort(lowestFirst);
    const unkeyed = saved.find(({ outline }) => outline.id === id)?.outline;
    this.create(null, unkeyed?.hasOwnCameras && unkeyed.cameras);
    for (const { outline } of saved)
      if (outline.id !== id) this.create(keyOf(outline.id), outline.hasOwnCameras && outline.cameras, keepsAll);
    event?.recordings.stopOrphans((alarm) => nodeOf(alarm) === id && !this.alarms.has(keyOf(alarm)));
    const outcomes = [...this.alarms.values()].reverse().map((alarm) => alarm.resume());
    for (const key of keepsAll ? [] : [...this.alarms.keys()]) {
      const ended =
        key !== null && !this.detailsOf(key) && this.command('stop', key, { by: 'deploy', cause: { node: { id } } });
      if (ended) this.unasked(ended);
    }
    return outcomes;
  }

  /** Returns nothing where it is running already and the node does not retrigger. */
  start(key: string | null, source: CommandSource, cameras?: Reference[]): Transition | undefined {
    const isRunning = this.isRunning(key);
    const isFresh = this.alarms.get(key)?.isFresh ?? false;
    if (isFresh && !this.settings.retrigger) return undefined;
    // Its end could not be held back, so a loop is cut here.
    if ((source.cause.round ?? 0) >= LIMITS.loopRounds) {
      const name = quoted(key ?? this.settings.name);
      throw new GeviError('LOOP_CUT', TEXTS.loopCut({ name, rounds: LIMITS.loopRounds }));
    }
    if (!isRunning) this.server.alarms.checkRoom();
    const known = this.alarms.get(key);
    const isAsWanted = known && !cameras && (isFresh || !known.known.outline.hasOwnCameras);
    return this.note(key, (isAsWanted ? known : this.create(key, cameras)).command('start', source));
  }

  command(command: 'acknowledge' | 'stop', key: string | null, source: CommandSource): Transition | undefined {
    return this.note(key, this.alarms.get(key)?.command(command, source));
  }

  commandAll(command: 'acknowledge' | 'stop', source: CommandSource): Transition[] {
    const transitions: Transition[] = [];
    for (const [key] of [...this.alarms].sort(([, a], [, b]) => lowestFirst(a.known, b.known))) {
      const transition = this.command(command, key, { ...source, isQuiet: transitions.length > 0 });
      if (transition) transitions.push(transition);
    }
    return transitions;
  }

  namesChanged(): void {
    for (const alarm of this.alarms.values()) alarm.namesChanged();
  }

  close(): void {
    for (const alarm of this.alarms.values()) alarm.close();
  }

  private create(key: string | null, ownCameras: Reference[] | undefined, keepsDetails = false): Alarm {
    const id = alarmId(this.settings.id, key);
    const { name = id, cameras = [] } = this.server.alarms.summary(id) ?? {};
    const details = key === null ? {} : ((keepsDetails ? undefined : this.detailsOf(key)) ?? { name, cameras });
    const marks = { ...(key === null && this.settings.marks), ...(ownCameras && { hasOwnCameras: true as const }) };
    const settings = {
      ...this.settings,
      ...details,
      ...(ownCameras && { cameras: ownCameras, preset: undefined }),
      id,
      marks,
    };
    const timed = (transition: Transition): void => this.unasked(this.note(key, transition));
    const alarm = new Alarm(this.server, settings, timed);
    this.alarms.get(key)?.close();
    this.alarms.set(key, alarm);
    if (alarm.state.state === 'active') this.unacknowledged.add(key);
    return alarm;
  }

  private note<T extends Transition | undefined>(key: string | null, transition: T): T {
    const state = this.alarms.get(key)?.state.state;
    if (state === 'active') this.unacknowledged.add(key);
    else this.unacknowledged.delete(key);
    if (state === 'idle' && key !== null) this.alarms.delete(key);
    if (transition) this.server.alarms.emit('transition', transition.change);
    return transition;
  }
}

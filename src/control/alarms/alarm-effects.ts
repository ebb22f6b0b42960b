import { asGeviError, GeviError } from '../../common/errors';
import { shortHash } from '../../common/hash';
import { quoted } from '../../common/wording';
import type { Cause } from '../../site/traffic';
import type { AlarmServer, AlarmSettings } from './alarm-settings';
import { claimRankOf, isStale, rankOf, type AlarmOutline, type KnownAlarm } from './known-alarm';
import { wants } from './machine/alarm-state';
import { monitorsFor } from './monitors-for';
import { keyOf, nodeOf } from './state';
import { ALARM_STATES, TEXTS } from './texts';

type Outcomes = (Promise<unknown> | Promise<unknown>[])[];

function textOf({ traffic }: AlarmServer, action: unknown): string | undefined {
  try {
    return traffic.prepare(action).text;
  } catch {
    return undefined;
  }
}

export function outlineOf(server: AlarmServer, settings: AlarmSettings): AlarmOutline {
  const { id, name, priority, cameras, monitors, area, instruction, preset, actions, marks } = settings;
  const outline = { id, name, priority, cameras, monitors, area, instruction, preset, ...marks };
  if (keyOf(id) !== null) return outline;
  // Written out now, since the names in them may be unknown when the alarm ends.
  const stopActions = actions.stop.flatMap((action) => textOf(server, action) ?? []);
  const starting = [...actions.start, ...actions.acknowledge, ...actions.escalate].map((each) => textOf(server, each));
  const startsWith = shortHash(JSON.stringify([starting, actions.stop.length - stopActions.length]));
  return { ...outline, startsWith, stopActions };
}

/** Does on the server what one alarm wants. It decides nothing. */
export class AlarmEffects {
  constructor(
    private readonly server: AlarmServer,
    private readonly settings: AlarmSettings,
    private readonly known: KnownAlarm,
  ) {}

  /** Monitors, dome and outputs. It sends only what has changed. */
  standing(cause: Cause): Promise<unknown>[] {
    const { isShown, isHeld, hasOutputsOn } = wants(this.known.machine, this.settings);
    const ranked = this.ranked(cause);
    const { id } = this.settings;
    const switches = isShown ? this.claimMonitors(isHeld, ranked) : this.server.arbiter.claim(id, undefined, cause);
    return [...switches, ...this.wantOutputs(hasOutputsOn, ranked)];
  }

  startRecording(cause: Cause): Promise<unknown>[] {
    const { id, name, event, cameras } = this.settings;
    const key = this.known.state.foreignKey;
    if (!event || key === null) return [];
    const numbers = cameras.flatMap((camera) => this.server.inventory.findNumber('camera', camera) ?? []);
    return [event.recordings.start({ alarm: id, name, type: event.type, key }, numbers, this.ranked(cause))];
  }

  stopRecording(cause: Cause): Promise<unknown>[] {
    const { id, event } = this.settings;
    return event ? [event.recordings.stop(id, this.ranked(cause))] : [];
  }

  send(list: 'start' | 'acknowledge' | 'escalate', cause: Cause): Promise<unknown>[] {
    const { actions, catchUp } = this.settings;
    return this.server.alarms.send(this.known, actions[list], catchUp ? 'at-most-once' : 'now-or-never', cause);
  }

  /** Those that cannot be written are not in the outline, and must not go missing without a word. */
  failUnwritableStops(cause: Cause): Promise<unknown>[] {
    const { server, settings } = this;
    if (server.alarms.hasFresh(nodeOf(settings.id))) return [];
    const unwritable = settings.actions.stop.filter((action) => textOf(server, action) === undefined);
    return server.alarms.send(this.known, unwritable, 'until-delivered', cause);
  }

  /** One error for all that have failed. */
  async gather(outcomes: Outcomes): Promise<void> {
    const { state } = this.known.state;
    const settled = await Promise.allSettled(outcomes.flat());
    const errors = settled.flatMap((outcome) => (outcome.status === 'rejected' ? asGeviError(outcome.reason) : []));
    const [first] = errors;
    if (!first) return;
    const summary = { name: quoted(this.settings.name), state: ALARM_STATES[state](), count: errors.length };
    throw new GeviError(first.code, TEXTS.actionsFailed(summary).and(...errors.map(({ problem }) => problem)));
  }

  private ranked(cause: Cause): Cause {
    return { ...cause, rank: rankOf(this.known) };
  }

  private claimMonitors(hold: boolean, cause: Cause): Promise<unknown>[] {
    const { id, name, cameras, monitors, keepManual, pool, preset } = this.settings;
    const { known, server } = this;
    const { unknownNames, ...wanted } = monitorsFor(server.inventory, cameras, monitors, pool);
    const failures = unknownNames.map((error) => Promise.reject(error));
    const [camera] = preset === undefined ? [] : this.numbersOf('camera', [cameras[0] ?? ''], failures);
    const aim = camera === undefined || preset === undefined ? undefined : { camera, preset };
    const standing = {
      rank: claimRankOf(known),
      order: known.order,
      isAcknowledged: known.machine.run?.isAcknowledged,
    };
    return [...server.arbiter.claim(id, { name, keepManual, hold, aim, ...standing, ...wanted }, cause), ...failures];
  }

  private wantOutputs(areOn: boolean, cause: Cause): Promise<unknown>[] {
    const { id, outputs = [], outputsUntil } = this.settings;
    const { known, server } = this;
    // A stale alarm switches nothing on, but what it has switched on stays until its end.
    const isKept = isStale(known) && !(outputsUntil === 'acknowledge' && known.machine.run?.isAcknowledged);
    const failures: Promise<unknown>[] = [];
    const contacts = areOn || isKept ? this.numbersOf('contact', outputs, failures) : [];
    // An inventory that has lost a name must not silence a siren.
    if (failures.length > 0)
      contacts.push(...server.alarmOutputs.wantedBy(id).filter((each) => !contacts.includes(each)));
    return [...server.alarmOutputs.want(id, contacts, cause, isKept), ...failures];
  }

  private numbersOf(kind: 'camera' | 'contact', devices: (number | string)[], failures: Promise<unknown>[]): number[] {
    return devices.flatMap((device) => {
      try {
        return this.server.inventory.numberOf(kind, device);
      } catch (error) {
        failures.push(Promise.reject(asGeviError(error)));
        return [];
      }
    });
  }
}

import { BoundedMap } from '../../common/collections';
import { GeviError, problemOf } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { quoted } from '../../common/wording';
import { expandRanges } from '../../inventory/device-list';
import type { Inventory, Reference } from '../../inventory/inventory';
import type { Cause } from '../../site/traffic';
import type { AlarmGroup } from '../alarms/alarm-group';
import type { AlarmNode } from '../alarms/alarm-list';
import type { CommandSource, Transition } from '../alarms/alarm-settings';
import { nodeOf, type AlarmSummary } from '../alarms/state';
import type { Control } from '../control';
import { readAlarm, type AlarmEnvelope, type AlarmRequest } from './alarm';
import type { AlarmKeys } from './alarm-keys';
import type { Front } from './front';
import { TEXTS } from './texts';

type Warn = (warning: Message) => void;
type Key = string | null;

export interface Dispatched {
  transitions: Transition[];
  /** Also for a bypass, which need not change any run. */
  hasChanged: boolean;
}

const endOf = ({ name, acknowledgedBy: by }: AlarmSummary): Message =>
  by ? TEXTS.endedAcknowledged({ name: quoted(name), by: quoted(by) }) : TEXTS.endedAlready({ name: quoted(name) });

/** Carries a request out on the alarms of one node that it means, and refuses one that would miss. */
export class AlarmDispatcher {
  private readonly heardKeys = new BoundedMap<string, true>(LIMITS.runningAlarms);

  constructor(
    private readonly keys: AlarmKeys,
    private readonly inventory: Inventory,
  ) {}

  carryOut(alarms: AlarmGroup, request: AlarmRequest, source: CommandSource, warn: Warn): Dispatched {
    const { command, isCause, reason } = request;
    const { bypassed } = alarms.counts;
    this.refuseUnseen(alarms, request);
    const transitions = this.dispatch(alarms, request, source, warn);
    const hasChanged = transitions.length > 0 || command === 'bypass' || alarms.counts.bypassed < bypassed;
    if (!hasChanged && reason !== undefined && command !== 'start' && !isCause) {
      const { key, meansAll } = this.targetOf(alarms, request);
      const meant = meansAll ? undefined : key;
      if (!alarms.remark(meant, source)) {
        const ended = command === 'unbypass' ? undefined : alarms.justEnded(meant);
        if (ended) alarms.remarkOnEnded(ended, source);
        warn(ended ? endOf(ended).and(TEXTS.reasonKept()) : TEXTS.reasonNotKept({ command }));
      }
    }
    return { transitions, hasChanged };
  }

  private refuseUnseen(alarms: AlarmGroup, request: AlarmRequest): void {
    const { seen, command, reason } = request;
    if (!seen) return;
    const { key, isRunning } = this.targetOf(alarms, request);
    const { state, firstStartedAt, repeats } = (isRunning && alarms.known(key)) || {};
    // With `retrigger`, each repeat moves the start.
    const isThatRun = seen.startedAt >= (firstStartedAt ?? state?.startedAt ?? Infinity);
    if (isThatRun && state?.state === 'active' && repeats && repeats.count !== seen.retriggers)
      throw new GeviError('CANCELLED', TEXTS.alarmRetriggered());
    // A reason would be noted on a run that has just ended.
    const run = state ?? alarms.justEnded(key);
    if (run && run.startedAt !== seen.startedAt) throw new GeviError('NOT_FOUND', TEXTS.alarmStartedAgain());
    if (!run && reason !== undefined && command === 'acknowledge')
      throw new GeviError('NOT_FOUND', TEXTS.tooLateForRemark());
  }

  private targetOf(alarms: AlarmGroup, request: AlarmRequest): { key: Key; isRunning: boolean; meansAll: boolean } {
    const key = typeof request.key === 'string' ? this.keys.keyFor(request.key) : null;
    const isRunning = alarms.isRunning(key);
    const meansAll =
      key === null
        ? !request.isState && request.key !== null
        : key === '*' || (key.toLowerCase() === 'all' && !isRunning);
    return { key, isRunning, meansAll };
  }

  private dispatch(alarms: AlarmGroup, request: AlarmRequest, source: CommandSource, warn: Warn): Transition[] {
    const { command, isState, isCause } = request;
    const { key, isRunning, meansAll } = this.targetOf(alarms, request);
    if (command === 'bypass') return this.bypass(alarms, key, request, source, warn);
    if (command === 'start') {
      if (key !== null && !isRunning) this.refuseMiss(alarms, key, request);
      return this.start(alarms, key, request, source, warn);
    }
    const type = command === 'stop' && isCause ? 'off' : command;
    const missesKeys = key === null && !isState && !request.isAddressed && !isRunning && alarms.running > 0;
    if (!meansAll && missesKeys) warn(TEXTS.nullKeyNotRunning({ command }));
    if (!meansAll && key !== null && !isRunning) this.refuseMiss(alarms, key, request);
    if (key !== null && isRunning) this.heardKeys.set(key, true);
    const transitions = meansAll ? alarms.commandAll(type, source) : alarms.command(type, key, source);
    if (type === 'stop' && (meansAll ? alarms.running > 0 : alarms.isRunning(key))) warn(TEXTS.latched());
    return transitions;
  }

  private refuseMiss(alarms: AlarmGroup, key: string, request: AlarmRequest): void {
    const { command, isState, isTopic, isAddressed, reason } = request;
    if (key === '*' || (!this.keys.detailsOf(key) && (command === 'start' || !alarms.known(key))))
      throw new GeviError('BAD_INPUT', TEXTS.unknownKey({ key: quoted(key) }));
    // A button has a topic of its own, and whoever presses it takes the siren to be off.
    const missesItsAlarm = command === 'stop' && isTopic && !isState && alarms.running > 0 && !this.heardKeys.has(key);
    const missesItsBypass = command === 'unbypass' && isTopic && alarms.counts.bypassed > 0 && !alarms.known(key);
    if (missesItsBypass) throw new GeviError('NOT_FOUND', TEXTS.keyNotBypassed({ key: quoted(key) }));
    if (command !== 'acknowledge' && !missesItsAlarm) return;
    const ended = alarms.justEnded(key);
    if (ended && reason !== undefined) return;
    // A button has no key that could be changed.
    const missed = isAddressed
      ? TEXTS.notRunning({ key: quoted(key) })
      : TEXTS.keyNotRunning({ key: quoted(key), command });
    throw new GeviError('NOT_FOUND', ended ? endOf(ended) : missed);
  }

  private bypass(alarms: AlarmGroup, key: Key, request: AlarmRequest, source: CommandSource, warn: Warn): Transition[] {
    const meansAll = key === null ? request.key !== null : key === '*' || key.toLowerCase() === 'all';
    if (meansAll && this.keys.isKeyed) throw new GeviError('BAD_INPUT', TEXTS.bypassNeedsKey());
    if (key !== null && !alarms.known(key)) {
      this.refuseMiss(alarms, key, request);
      if (!this.heardKeys.has(key) && !this.keys.contacts?.has(Number(key)))
        warn(TEXTS.bypassOfUnheardKey({ key: quoted(key) }));
    }
    return alarms.bypass(key, request.forMs ?? 0, source);
  }

  private start(alarms: AlarmGroup, key: Key, request: AlarmRequest, source: CommandSource, warn: Warn): Transition[] {
    if (key !== null) this.heardKeys.set(key, true);
    const wanted = request.cameras && expandRanges(this.inventory, 'camera', request.cameras);
    const cameras = wanted?.slice(0, LIMITS.alarmCameras);
    if (wanted?.length !== cameras?.length) warn(TEXTS.camerasCut());
    const preset = request.preset === undefined ? undefined : this.presetOf(key, cameras, request.preset, warn);
    const { instruction } = request;
    const own = {
      ...(cameras && { cameras }),
      ...(preset !== undefined && { preset }),
      ...(instruction !== undefined && { instruction }),
    };
    const transitions = alarms.start(key, source, own, request.isCause);
    const running = alarms.isRunning(key) && transitions.length === 0 ? alarms.known(key)?.outline : undefined;
    if (!running) return transitions;
    if (cameras && cameras.join() !== running.cameras.join()) warn(TEXTS.camerasOfRunningAlarm());
    for (const name of ['preset', 'instruction'] as const)
      if (name in own && own[name] !== running[name]) warn(TEXTS.detailsOfRunningAlarm({ name }));
    return transitions;
  }

  /** The alarm starts without one that cannot be found. */
  private presetOf(key: Key, given: Reference[] | undefined, preset: number | string, warn: Warn): number | undefined {
    const { keys, inventory } = this;
    const usual = (key === null ? undefined : keys.detailsOf(key)?.cameras) ?? keys.settings.cameras;
    try {
      const [camera] = given ?? expandRanges(inventory, 'camera', usual);
      if (camera !== undefined) return inventory.presetNumber(inventory.numberOf('camera', camera), preset);
      warn(TEXTS.presetWithoutCamera());
    } catch (error) {
      warn(problemOf(error));
    }
    return undefined;
  }
}

/** The node of the alarm that a request names by its id. */
export function nodeOfAlarm({ alarms }: Pick<Control, 'alarms'>, id: string): AlarmNode {
  const node = alarms.nodes.get(nodeOf(id));
  if (node && (node.keys.isKeyed || nodeOf(id) === id)) return node;
  throw new GeviError('NOT_FOUND', TEXTS.noAlarm({ id: quoted(id) }));
}

/** For a front other than the alarm's own node. Resolves with whether any alarm has changed. */
export async function commandAlarmNode(
  control: Pick<Control, 'alarms'>,
  { node: id, ...envelope }: AlarmEnvelope & { node: string },
  value: unknown,
  front: Front,
  cause: Cause,
): Promise<boolean> {
  const node = control.alarms.nodes.get(id);
  if (!node) throw new GeviError('NOT_FOUND', TEXTS.noAlarmNode({ id: quoted(id) }));
  const request = readAlarm(value, node.keys, envelope, front);
  return (request.id === undefined ? node : nodeOfAlarm(control, request.id)).carryOut(request, cause, front.warn);
}

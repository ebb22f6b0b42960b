import { BoundedMap } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { quoted } from '../../common/wording';
import { expandRanges } from '../../inventory/device-list';
import type { Inventory } from '../../inventory/inventory';
import type { Cause } from '../../site/traffic';
import type { CommandSource, Transition } from '../alarms/alarm';
import type { AlarmGroup } from '../alarms/alarm-group';
import type { Control } from '../control';
import { readAlarm, type AlarmEnvelope, type AlarmRequest } from './alarm';
import type { AlarmKeys } from './alarm-keys';
import type { Front } from './front';
import { TEXTS } from './texts';

type Warn = (warning: Message) => void;

/** Carries a request out on the alarms of one node that it means, and refuses one that would miss. */
export class AlarmDispatcher {
  private readonly startedKeys = new BoundedMap<string, true>(LIMITS.runningAlarms);

  constructor(
    private readonly keys: AlarmKeys,
    private readonly inventory: Inventory,
  ) {}

  carryOut(alarms: AlarmGroup, request: AlarmRequest, source: CommandSource, warn: Warn): Transition[] {
    const { command, isState } = request;
    const key = typeof request.key === 'string' ? this.keys.keyFor(request.key) : null;
    const isRunning = alarms.isRunning(key);
    const meansAll =
      key === null ? !isState && request.key !== null : key === '*' || (key.toLowerCase() === 'all' && !isRunning);
    if (meansAll && command !== 'start') return alarms.commandAll(command, source);
    const missesKeys = key === null && !isState && !request.isAddressed && !isRunning && alarms.running > 0;
    if (missesKeys && command !== 'start') warn(TEXTS.nullKeyNotRunning({ command }));
    if (key !== null && !isRunning) this.refuseMiss(alarms, key, request);
    if (key !== null && (command === 'start' || isRunning)) this.startedKeys.set(key, true);
    const transition =
      command === 'start' ? this.start(alarms, key, request, source, warn) : alarms.command(command, key, source);
    return transition ? [transition] : [];
  }

  private refuseMiss(alarms: AlarmGroup, key: string, { command, isState, isTopic }: AlarmRequest): void {
    if (key === '*' || !this.keys.detailsOf(key))
      throw new GeviError('BAD_INPUT', TEXTS.unknownKey({ key: quoted(key) }));
    // A button has a topic of its own, and whoever presses it takes the siren to be off.
    const missesItsAlarm =
      command === 'stop' && isTopic && !isState && alarms.running > 0 && !this.startedKeys.has(key);
    if (command === 'acknowledge' || missesItsAlarm)
      throw new GeviError('NOT_FOUND', TEXTS.keyNotRunning({ key: quoted(key), command }));
  }

  private start(
    alarms: AlarmGroup,
    key: string | null,
    request: AlarmRequest,
    source: CommandSource,
    warn: Warn,
  ): Transition | undefined {
    const wanted = request.cameras && expandRanges(this.inventory, 'camera', request.cameras);
    const cameras = wanted?.slice(0, LIMITS.alarmCameras);
    if (wanted?.length !== cameras?.length) warn(TEXTS.camerasCut());
    const transition = alarms.start(key, source, cameras);
    if (!transition && cameras && cameras.join() !== alarms.camerasOf(key).join()) warn(TEXTS.camerasOfRunningAlarm());
    return transition;
  }
}

/** For a front other than the alarm's own node. Resolves with whether any alarm has changed. */
export async function commandAlarmNode(
  { alarms }: Pick<Control, 'alarms'>,
  { node: id, ...envelope }: AlarmEnvelope & { node: string },
  value: unknown,
  front: Front,
  cause: Cause,
): Promise<boolean> {
  const node = alarms.nodes.get(id);
  if (!node) throw new GeviError('NOT_FOUND', TEXTS.noAlarmNode({ id: quoted(id) }));
  return node.carryOut(readAlarm(value, node.keys, envelope, front), cause, front.warn);
}

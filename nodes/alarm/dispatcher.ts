import { BoundedMap } from '../../src/common/collections';
import { GeviError } from '../../src/common/errors';
import { LIMITS } from '../../src/common/limits';
import { describe } from '../../src/common/wording';
import type { CommandSource, Transition } from '../../src/control/alarms/alarm';
import type { AlarmGroup } from '../../src/control/alarms/alarm-group';
import { expandRanges } from '../../src/inventory/device-list';
import type { Inventory } from '../../src/inventory/inventory';
import type { AlarmKeys } from './keys';
import type { AlarmRequest } from './request';

/** Gives a request to the alarms that it means, and refuses one that would miss. */
export class Dispatcher {
  private readonly startedKeys = new BoundedMap<string, true>(LIMITS.runningAlarms);

  constructor(
    private readonly keys: AlarmKeys,
    private readonly inventory: Inventory,
  ) {}

  carryOut(alarms: AlarmGroup, request: AlarmRequest, source: CommandSource): Transition[] {
    const { command, isState, isTopic } = request;
    const key = typeof request.key === 'string' ? this.keys.keyFor(request.key) : null;
    const isRunning = alarms.isRunning(key);
    const meansAll =
      key === null ? !isState && request.key !== null : key === '*' || (key.toLowerCase() === 'all' && !isRunning);
    if (meansAll && command !== 'start') return alarms.commandAll(command, source);
    if (key !== null && !isRunning) {
      if (key === '*' || !this.keys.detailsOf(key))
        throw new GeviError('BAD_INPUT', `The key ${describe(key)} is none of the node's contacts or topics.`);
      // A button has a topic of its own, and its user takes the siren to be off.
      const missesItsAlarm =
        command === 'stop' && isTopic && !isState && alarms.running > 0 && !this.startedKeys.has(key);
      if (command === 'acknowledge' || missesItsAlarm)
        throw new GeviError(
          'NOT_FOUND',
          `No alarm with the key ${describe(key)} is running. Give the key "*" to ${command} all.`,
        );
    }
    if (key !== null && (command === 'start' || isRunning)) this.startedKeys.set(key, true);
    const cameras =
      request.cameras && expandRanges(this.inventory, 'camera', request.cameras).slice(0, LIMITS.alarmCameras);
    const transition = command === 'start' ? alarms.start(key, source, cameras) : alarms.command(command, key, source);
    return transition ? [transition] : [];
  }
}

import type { DeviceKind } from '../../actions/device-kinds';
import { asGeviError, type GeviError } from '../../common/errors';
import type { Inventory, Reference } from '../../inventory/inventory';
import type { MonitorRequest } from './seating';

/** What an alarm asks of the monitors, as far as its names are known. */
export function monitorsFor(
  inventory: Inventory,
  cameras: readonly Reference[],
  monitors: readonly Reference[],
  isPool = false,
): Pick<MonitorRequest, 'cameraByMonitor' | 'pool' | 'isIncomplete'> & { unknownNames: GeviError[] } {
  const unknownNames: GeviError[] = [];
  const numbersOf = (kind: DeviceKind, references: readonly Reference[]): (number | undefined)[] =>
    references.map((reference) => {
      try {
        return inventory.numberOf(kind, reference);
      } catch (error) {
        unknownNames.push(asGeviError(error));
        return undefined;
      }
    });
  const known = (numbers: (number | undefined)[]): number[] =>
    [...new Set(numbers)].filter((number) => number !== undefined);
  const cameraNumbers = numbersOf('camera', cameras.slice(0, monitors.length));
  const monitorNumbers = numbersOf('monitor', isPool ? monitors : monitors.slice(0, cameras.length));
  const cameraByMonitor = new Map<number, number>();
  for (const [index, monitor] of isPool ? [] : monitorNumbers.entries()) {
    const camera = cameraNumbers[index];
    if (monitor !== undefined && camera !== undefined) cameraByMonitor.set(monitor, camera);
  }
  const pool = isPool ? { monitors: known(monitorNumbers), cameras: known(cameraNumbers) } : undefined;
  return { cameraByMonitor, pool, isIncomplete: unknownNames.length > 0, unknownNames };
}

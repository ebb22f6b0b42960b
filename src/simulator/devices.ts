import { paramReader } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { ROLES, valuesInRole, type Role } from '../actions/roles';
import type { Action } from '../actions/types';

export type Devices = Record<Role, Set<number>>;

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** The global numbers that exist on a simulated site. The long ones are in the style of large installations. */
export function defaultDevices(): Devices {
  return {
    camera: new Set([...range(1, 64), ...range(101_001, 101_064)]),
    monitor: new Set(range(1, 16)),
    contact: new Set(range(1, 16)),
  };
}

export function addDevicesOf(action: Action, dialect: Dialect, devices: Devices): void {
  const read = paramReader(action, dialect);
  for (const role of ROLES) {
    for (const value of valuesInRole(read, role)) if (typeof value === 'number') devices[role].add(value);
  }
}

import { paramReader } from '../actions/compare';
import type { Device, DeviceList } from '../actions/devices';
import type { Dialect } from '../actions/format';
import { DEVICE_KINDS, devicesOfKind, type DeviceKind } from '../actions/device-kinds';
import type { Action } from '../actions/types';

export type Devices = Record<DeviceKind, Set<number>>;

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

const named = (...names: string[]): Device[] => names.map((name, index) => ({ number: index + 1, name }));

/** Names for the first few, so that there is something to pick. */
export function defaultNames(): DeviceList {
  return {
    cameras: named('Entrance', 'Lobby', 'Car park', 'Loading bay', 'Gate', 'Stairwell', 'Side door', 'Server room'),
    monitors: named('Desk left', 'Desk right', 'Wall left', 'Wall right'),
    contacts: named('Side door contact', 'Fire panel', 'Barrier'),
  };
}

export function addDevicesOf(action: Action, dialect: Dialect, devices: Devices): void {
  const read = paramReader(action, dialect);
  for (const kind of DEVICE_KINDS) {
    for (const value of devicesOfKind(read, kind)) if (typeof value === 'number') devices[kind].add(value);
  }
}

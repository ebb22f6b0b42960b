import type { ParamSpec } from './catalog-schema';
import type { ParamReader, Value } from './types';

export type DeviceKind = 'camera' | 'monitor' | 'contact';

/** The parameter names by which the products refer to each kind of device. */
const KEYS: Record<DeviceKind, readonly string[]> = {
  camera: ['VideoInput', 'Camera', 'Channel'],
  monitor: ['VideoOutput', 'Viewer', 'SourceOutput', 'TargetOutput'],
  contact: ['Contact'],
};

export const DEVICE_KINDS = Object.keys(KEYS) as DeviceKind[];

const BY_KEY = new Map(DEVICE_KINDS.flatMap((kind) => KEYS[kind].map((key) => [key.toLowerCase(), kind] as const)));
// The SDK bridge lists the camera as `PTZ head`.
for (const spelling of ['ptz head', 'ptzhead', 'ptz_head']) BY_KEY.set(spelling, 'camera');

export function deviceKindOf({
  name = '',
  aliases = [],
  local,
}: Pick<ParamSpec, 'name' | 'aliases' | 'local'>): DeviceKind | undefined {
  if (local) return undefined;
  return BY_KEY.get(name.toLowerCase()) ?? DEVICE_KINDS.find((kind) => KEYS[kind].some((key) => aliases.includes(key)));
}

export function devicesOfKind(read: ParamReader, kind: DeviceKind): Value[] {
  return KEYS[kind].map(read.global ?? read).filter((value) => value !== undefined);
}

export const STATE_KINDS = ['contact', 'motion', 'camera', 'monitor', 'link'] as const;
export type StateKind = (typeof STATE_KINDS)[number];

export const DEVICE_OF_STATE: Record<StateKind, DeviceKind | undefined> = {
  contact: 'contact',
  motion: 'camera',
  camera: 'camera',
  monitor: 'monitor',
  link: undefined,
};

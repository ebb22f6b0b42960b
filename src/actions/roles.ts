import type { ParamSpec } from './catalog-schema';
import type { ParamReader } from './compare';
import type { Value } from './types';

export type Role = 'camera' | 'monitor' | 'contact';

/** The parameter names by which the products refer to each kind of device. */
const KEYS: Record<Role, readonly string[]> = {
  camera: ['VideoInput', 'Camera', 'Channel'],
  monitor: ['VideoOutput', 'Viewer', 'SourceOutput', 'TargetOutput'],
  contact: ['Contact'],
};

export const ROLES = Object.keys(KEYS) as Role[];

const BY_KEY = new Map(ROLES.flatMap((role) => KEYS[role].map((key) => [key.toLowerCase(), role] as const)));

export function roleOf({ name = '', aliases = [] }: Pick<ParamSpec, 'name' | 'aliases'>): Role | undefined {
  return BY_KEY.get(name.toLowerCase()) ?? ROLES.find((role) => KEYS[role].some((key) => aliases.includes(key)));
}

export function valuesInRole(read: ParamReader, role: Role): Value[] {
  return KEYS[role].map(read).filter((value) => value !== undefined);
}

import { paramOf } from './compare';
import type { Action, Value } from './types';

export type Role = 'camera' | 'monitor' | 'contact';

/** The parameter names by which the products refer to each kind of device. */
const KEYS: Record<Role, readonly string[]> = {
  camera: ['VideoInput', 'Camera', 'Channel'],
  monitor: ['VideoOutput', 'Viewer', 'SourceOutput', 'TargetOutput'],
  contact: ['Contact'],
};

export const ROLES = Object.keys(KEYS) as Role[];

export function valuesInRole(action: Action, role: Role): Value[] {
  return KEYS[role].map((key) => paramOf(action, key)).filter((value) => value !== undefined);
}

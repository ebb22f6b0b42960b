// Whether an action is within a list of cameras, as a gateway's tokens and filters have one.
import { paramReader } from './compare';
import { devicesOfKind } from './device-kinds';
import type { Dialect } from './format';
import type { Action } from './types';

export function camerasOf(action: Action, dialect: Dialect): unknown[] {
  return devicesOfKind(paramReader(action, dialect), 'camera');
}

/** With a limit, what names no camera is outside it. */
export function isWithin(limit: readonly number[] | undefined, cameras: unknown[]): boolean {
  return (
    !limit || (cameras.length > 0 && cameras.every((camera) => typeof camera === 'number' && limit.includes(camera)))
  );
}

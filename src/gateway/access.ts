import { z } from 'zod';
import { toCommand } from '../actions/command';
import { paramReader } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { devicesOfKind } from '../actions/device-kinds';
import type { Action, ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { describe, excerpt } from '../common/wording';
import { choice } from '../common/validation';

export function requireRole({ name, role }: Grant, needed: AccessRole): void {
  if (ACCESS_ROLES.indexOf(role) >= ACCESS_ROLES.indexOf(needed)) return;
  throw new GeviError('FORBIDDEN', `${describe(name)} has the role ${role}, and this needs ${needed}.`);
}

export function camerasOf(action: Action, dialect: Dialect): unknown[] {
  return devicesOfKind(paramReader(action, dialect), 'camera');
}

/** With a limit, what names no camera is outside it. */
export function isWithin(limit: readonly number[] | undefined, cameras: unknown[]): boolean {
  return (
    !limit || (cameras.length > 0 && cameras.every((camera) => typeof camera === 'number' && limit.includes(camera)))
  );
}

export function requireCamera({ name, cameras }: Grant, camera: number): void {
  if (!isWithin(cameras, [camera]))
    throw new GeviError('FORBIDDEN', `${describe(name)} is limited to other cameras than ${camera}.`);
}

/** For what is not of one camera, or tells of all. */
export function requireAllCameras({ name, cameras }: Grant): void {
  if (cameras)
    throw new GeviError('FORBIDDEN', `${describe(name)} is limited to some cameras, and this is not of one camera.`);
}

/** The command to send for a token. With a camera limit it is written anew, so the server reads what was checked. */
export function permitCommand({ name, cameras }: Grant, command: ActionLine, dialect: Dialect): ActionLine {
  if (!cameras) return command;
  const signature = dialect.catalog.find(command.name, dialect.product);
  const entries = Object.entries(command.params).filter(([key, value]) => key !== 'Comment' || value !== '');
  const isUnderstood =
    signature?.deviceKinds.includes('camera') && entries.every(([key]) => signature.keys.includes(key));
  if (isUnderstood && isWithin(cameras, camerasOf(command, dialect)))
    return toCommand({ name: command.name, params: Object.fromEntries(entries) }, dialect);
  const problem = isUnderstood ? 'is for another' : 'does not show for certain which camera it is for';
  throw new GeviError(
    'FORBIDDEN',
    `${describe(name)} is limited to some cameras, and ${excerpt(command.name)} ${problem}.`,
  );
}

/** Each may do all that those before it may. */
export const ACCESS_ROLES = ['viewer', 'operator', 'administrator'] as const;
export type AccessRole = (typeof ACCESS_ROLES)[number];

export const grantSchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[\p{L}\p{N}_.@-]{1,64}$/u, 'expected up to 64 letters, digits, dots, hyphens or underscores'),
    role: choice(ACCESS_ROLES),
    /** Left out for all cameras. */
    cameras: z.array(z.int32()).min(1).optional(),
    expires: z.iso.datetime().optional(),
  })
  .refine(
    ({ role, cameras }) => role !== 'administrator' || !cameras,
    'an administrator can change every mapping, and so cannot be limited to cameras',
  );
export type Grant = z.infer<typeof grantSchema>;

import { z } from 'zod';
import { camerasOf, isWithin } from '../actions/camera-limit';
import { toCommand } from '../actions/command';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { issue } from '../common/issues';
import { excerpt, quoted } from '../common/wording';
import { choice } from '../common/validation';
import { CallError } from '../links/remote/call-error';
import { REFUSALS } from '../links/remote/texts';
import { ACCESS_TEXTS } from './access-texts';

export function requireRole({ name, role }: Grant, needed: AccessRole): void {
  if (ACCESS_ROLES.indexOf(role) >= ACCESS_ROLES.indexOf(needed)) return;
  throw new CallError('FORBIDDEN', REFUSALS.lacksRole({ name: quoted(name), role, needed }));
}

export function requireCamera({ name, cameras }: Grant, camera: number): void {
  if (!isWithin(cameras, [camera]))
    throw new GeviError('FORBIDDEN', ACCESS_TEXTS.otherCamera({ name: quoted(name), camera }));
}

/** For what is not of one camera, or tells of all. */
export function requireAllCameras({ name, cameras }: Grant): void {
  if (cameras) throw new GeviError('FORBIDDEN', ACCESS_TEXTS.notOfOneCamera({ name: quoted(name) }));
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
  const text = isUnderstood ? ACCESS_TEXTS.actionForOtherCamera : ACCESS_TEXTS.actionForUnclearCamera;
  throw new GeviError('FORBIDDEN', text({ name: quoted(name), action: excerpt(command.name) }));
}

/** Each may do all that those before it may. */
export const ACCESS_ROLES = ['viewer', 'operator', 'administrator'] as const;
export type AccessRole = (typeof ACCESS_ROLES)[number];

export const grantSchema = z
  .strictObject({
    name: z.string().regex(/^[\p{L}\p{N}_.@-]{1,64}$/u, issue(ACCESS_TEXTS.expectedName())),
    role: choice(ACCESS_ROLES),
    /** Left out for all cameras. */
    cameras: z.array(z.int32()).min(1).optional(),
    expires: z.iso.datetime().optional(),
  })
  .refine(({ role, cameras }) => role !== 'administrator' || !cameras, issue(ACCESS_TEXTS.limitedAdministrator()));
export type Grant = z.infer<typeof grantSchema>;

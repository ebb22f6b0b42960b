import { toCommand } from '../actions/command';
import { paramReader } from '../actions/compare';
import type { Dialect } from '../actions/format';
import { devicesOfKind } from '../actions/device-kinds';
import type { Action, ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { describe, excerpt } from '../common/wording';
import { ACCESS_ROLES, type Grant, type AccessRole, type TokenFile } from './tokens';

const LOCAL_USER: Grant = { name: 'local', role: 'administrator' };

/** `authorization` is the header or metadata of that name. Without a token file everyone may do everything. */
export function authenticate(tokens: TokenFile | undefined, authorization: unknown): Grant {
  if (!tokens) return LOCAL_USER;
  const token = typeof authorization === 'string' ? /^Bearer (\S+)$/i.exec(authorization)?.[1] : undefined;
  if (token === undefined)
    throw new GeviError('UNAUTHENTICATED', 'The gateway needs a token. Enter one in the server node.');
  const grant = tokens.find(token);
  if (!grant) throw new GeviError('UNAUTHENTICATED', 'The gateway does not know the token. It may have been revoked.');
  if (grant.expires !== undefined && Date.parse(grant.expires) <= Date.now()) {
    throw new GeviError('UNAUTHENTICATED', `The token ${describe(grant.name)} has expired. Make a new one.`);
  }
  return grant;
}

export function requireRole({ name, role }: Grant, needed: AccessRole): void {
  if (ACCESS_ROLES.indexOf(role) >= ACCESS_ROLES.indexOf(needed)) return;
  throw new GeviError('FORBIDDEN', `The token ${describe(name)} has the role ${role}, and this needs ${needed}.`);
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
    `The token ${describe(name)} is limited to some cameras, and ${excerpt(command.name)} ${problem}.`,
  );
}

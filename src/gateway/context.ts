import type { IncomingMessage } from 'node:http';
import { asGeviError } from '../common/errors';
import { CallError } from '../links/remote/call-error';
import { REFUSALS } from '../links/remote/texts';
import { isAudited } from '../site/audit';
import type { SetupStore } from '../stores/setup-store';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import type { Commands } from './commands';
import type { EventLog } from './event-log';
import type { Gatekeeper, Identity } from './gatekeeper';
import type { Grant } from './access';

export interface Certificate {
  cert: Buffer;
  key: Buffer;
}

/** What the two ports of a gateway share. */
export interface GatewayContext {
  site: Site;
  log: EventLog;
  gatekeeper: Gatekeeper;
  commands: Commands;
  host: string;
  tls: Certificate | undefined;
  /** Writes a line into the service's log. */
  tell: (text: string) => void;
}

export interface Caller extends Identity {
  cause: Cause;
}

/** In the audit file the name of the token or user is the user, and the client's address the node. */
export function causeFor(peer: string, grant: Pick<Grant, 'name'> | undefined): Cause {
  return { node: { id: peer }, user: grant?.name, sender: grant?.name };
}

export const peerOf = ({ socket }: Pick<IncomingMessage, 'socket'>): string =>
  `${socket.remoteAddress ?? ''}:${socket.remotePort ?? ''}`;

export function auditRefusal(
  { site }: Pick<GatewayContext, 'site'>,
  action: string,
  cause: Cause,
  thrown: unknown,
): void {
  if (isAudited(thrown)) return;
  const { code, message } = asGeviError(thrown);
  site.audit.note({ action, target: site.settings.name, detail: message }, cause, code);
}

export function setupOf({ site }: Pick<GatewayContext, 'site'>): SetupStore {
  if (site.hasSetup) return site.setup;
  throw new CallError('NOT_SUPPORTED', REFUSALS.noSetup());
}

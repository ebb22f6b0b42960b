import { asGeviError } from '../common/errors';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import type { EventLog } from './event-log';
import type { Grant, TokenFile } from './tokens';

/** What the two ports of a gateway share. */
export interface GatewayContext {
  site: Site;
  log: EventLog;
  tokens: TokenFile | undefined;
  host: string;
  tls: { cert: Buffer; key: Buffer } | undefined;
}

/** In the audit file the token's name is the user, and the client's address the node. */
export function causeFor(peer: string, grant: Grant | undefined): Cause {
  return { node: { id: peer }, user: grant?.name };
}

export function auditRefusal(
  { site }: GatewayContext,
  action: string,
  peer: string,
  grant: Grant | undefined,
  thrown: unknown,
): void {
  const { code, message } = asGeviError(thrown);
  site.audit.note({ action, target: site.settings.name, detail: message }, causeFor(peer, grant), code);
}

import { appendFileSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import { GeviError, messageOf } from '../common/errors';
import { fileError } from '../files/file-error';
import type { Site } from '../site/site';
import { camerasOf } from './access';
import { Calls } from './calls';
import type { GatewayContext } from './context';
import { EventLog } from './event-log';
import { EventServer } from './event-server';
import { RequestServer } from './request-server';
import { TokenFile } from './tokens';

export interface GatewayOptions {
  host: string;
  port: number;
  eventsPort: number;
  tokenFile?: string;
  tls?: GatewayContext['tls'];
  /** Allows another address than loopback without TLS. */
  insecure?: boolean;
  allowedOrigins?: string[];
  log?: EventLog;
}

export interface Gateway {
  port: number;
  eventsPort: number;
  close(): Promise<void>;
}

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return isIP(host) !== 0 && loopback.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** Throws before anything listens. */
function checkExposure({ host, tls, insecure }: GatewayOptions, tokens: TokenFile | undefined): void {
  try {
    if (tls) createSecureContext(tls);
  } catch (error) {
    throw new GeviError(
      'BAD_SETTINGS',
      `The certificate and key cannot be used: ${messageOf(error)}. Give a matching pair in PEM form.`,
    );
  }
  if (isLoopback(host)) return;
  if (tokens?.isEmpty ?? true)
    throw new GeviError(
      'BAD_SETTINGS',
      `On ${host} the gateway needs tokens. Make one with "gevi token create" and add --tokens FILE.`,
    );
  if (!tls && !insecure)
    throw new GeviError(
      'BAD_SETTINGS',
      `On ${host} tokens would travel in clear text. Add --cert and --key, or --insecure inside a tunnel.`,
    );
}

function checkAuditFile(path: string | undefined): void {
  try {
    if (path !== undefined) appendFileSync(path, '', { mode: 0o600 });
  } catch (error) {
    throw fileError(error, 'append to', path ?? '');
  }
}

function logTraffic({ site, log }: GatewayContext, events: EventServer): void {
  const { link, traffic, settings } = site;
  let wasConnected = false;
  link.on('action', (action) => {
    const { name, params, text } = action;
    log.add(
      { type: 'action', timestamp: new Date().toISOString(), server: settings.name, action: name, params, text },
      name,
      camerasOf(action, traffic.dialect),
    );
    events.publish();
  });
  link.on('state', (state) => {
    if ((state === 'connected') === wasConnected) return;
    wasConnected = !wasConnected;
    log.add({ type: 'upstream', connected: wasConnected, problem: link.problem });
    events.publish();
  });
}

/** Shares one site's link among many clients. It opens the site, and closes it again. */
export async function startGateway(site: Site, options: GatewayOptions): Promise<Gateway> {
  const { host, tls, tokenFile, log = new EventLog(), allowedOrigins = [] } = options;
  const fault = (error: GeviError): void => void site.traffic.emit('fault', error);
  const tokens = tokenFile === undefined ? undefined : new TokenFile(tokenFile, fault);
  checkExposure(options, tokens);
  checkAuditFile(site.settings.auditFile);

  const context = { site, log, tokens, host, tls };
  const events = new EventServer(context, allowedOrigins);
  const cleanUps = [(): void => events.close()];
  const close = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0)) cleanUp();
    await site.close();
  };
  const listening = (port: number, listen: Promise<number>): Promise<number> =>
    listen.catch(async (error: unknown) => {
      await close();
      throw new GeviError(
        'PORT_UNAVAILABLE',
        `Cannot listen on ${host}:${port}: ${messageOf(error)}. Choose another port or address.`,
      );
    });

  const eventsPort = await listening(options.eventsPort, events.listen(options.eventsPort));
  const calls = new Calls(context, eventsPort);
  const requests = new RequestServer(context, calls);
  cleanUps.push(() => requests.close());
  const port = await listening(options.port, requests.listen(options.port));
  if (site.hasSetup) {
    const failed = (error: GeviError): void => {
      calls.watchedRevision = undefined;
      fault(error);
    };
    cleanUps.push(site.setup.watch({ changed: ({ revision }) => (calls.watchedRevision = revision), failed }));
  }
  logTraffic(context, events);
  site.open();
  return { port, eventsPort, close };
}

import { appendFileSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import { GeviError, problemOf } from '../common/errors';
import { inWords, worded } from '../common/messages';
import { warnOnce } from '../common/unused';
import { fileError } from '../files/file-error';
import type { Site } from '../site/site';
import { readVideoSettings, type VideoSettings } from '../video/settings';
import { Video } from '../video/video';
import { camerasOf } from '../actions/camera-limit';
import { Calls } from './calls';
import { Commands } from './commands';
import type { Certificate, GatewayContext } from './context';
import { EventLog } from './event-log';
import { EventServer } from './event-server';
import { Gatekeeper } from './gatekeeper';
import { HttpServer } from './http-server';
import { endedNotice } from './pair-ends';
import { pairStateOf } from './pair-state';
import { RequestServer } from './request-server';
import { RestApi } from './rest/rest-api';
import { TEXTS } from './texts';

export interface GatewayOptions {
  host: string;
  port: number;
  eventsPort: number;
  tokenFile?: string;
  userFile?: string;
  /** Keeps the stops and ends of pulses that are owed. */
  stateFile?: string;
  tls?: Certificate;
  /** Allows another address than loopback without TLS. */
  insecure?: boolean;
  allowedOrigins?: string[];
  allowedHosts?: string[];
  video?: VideoSettings;
  log?: EventLog;
  tell?: GatewayContext['tell'];
}

export interface Gateway {
  port: number;
  eventsPort: number;
  /** For new connections. It throws, and changes nothing, if the pair cannot be used. */
  useCertificate(tls: Certificate): void;
  close(): Promise<void>;
}

export function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return isIP(host) !== 0 && loopback.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

function checkCertificate(tls: Certificate | undefined): void {
  try {
    if (tls) createSecureContext(tls);
  } catch (error) {
    throw new GeviError('BAD_SETTINGS', TEXTS.badCertificate({ cause: problemOf(error) }));
  }
}

/** Throws before anything listens. */
function checkExposure({ host, tls, insecure }: GatewayOptions, gatekeeper: Gatekeeper): void {
  checkCertificate(tls);
  if (isLoopback(host)) return;
  if (!gatekeeper.knowsAnyone) throw new GeviError('BAD_SETTINGS', TEXTS.needsTokens({ host }));
  if (!tls && !insecure) throw new GeviError('BAD_SETTINGS', TEXTS.needsTls({ host }));
}

function checkAuditFile(path: string | undefined): void {
  try {
    if (path !== undefined) appendFileSync(path, '', { mode: 0o600 });
  } catch (error) {
    throw fileError(error, 'append to', path ?? '');
  }
}

function logTraffic(context: GatewayContext, events: EventServer): void {
  const { site, log, commands } = context;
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
    log.add({ type: 'upstream', connected: wasConnected, problem: worded(link.problem) });
    events.publish();
  });
  link.on('standby', () => {
    log.add({ type: 'pair', pair: pairStateOf(link) });
    events.publish();
  });
  link.on('warning', (warning) => events.tellNow(() => ({ type: 'warning', message: inWords(warning) })));
  commands.control.handover.ledger.on('ended', (server, text) => events.tellNow(endedNotice(context, server, text)));
  link.on('gap', (reason) => {
    log.add({ type: 'gap', reason: inWords(reason) });
    events.publish();
  });
}

/** Shares one site's link among many clients. It opens the site, and closes it again. */
export async function startGateway(site: Site, options: GatewayOptions): Promise<Gateway> {
  const { host, tls, log = new EventLog(), allowedOrigins = [], allowedHosts = [], tell = () => undefined } = options;
  const fault = (error: GeviError): void => void site.traffic.emit('fault', error);
  const warn = warnOnce((warning) => tell(`Warning: ${inWords(warning)}`));
  const gatekeeper = new Gatekeeper(options, { failed: fault, warn });
  checkExposure(options, gatekeeper);
  checkAuditFile(site.settings.auditFile);

  const commands = new Commands(site, options.stateFile, tell);
  const context = { site, log, gatekeeper, commands, host, tls, tell };
  const rules = { allowedOrigins, allowedHosts, isOpen: gatekeeper.isOpen };
  const video = new Video(site, options.video ?? readVideoSettings({}, '.', {}));
  const [events, calls] = [new EventServer(context, rules), new Calls(context)];
  const requests = new RequestServer(context, calls);
  const rest = new RestApi(context, video, rules, () => ({
    listeners: events.listeners,
    connections: requests.connections,
  }));
  const http = new HttpServer(tls, rest.listener, events);
  let stopWatching: (() => void) | undefined;
  let closing: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    stopWatching?.();
    http.stopListening();
    requests.close();
    events.close();
    await Promise.all([rest.stop(), video.close()]);
    await commands.close();
    http.close();
  };
  const close = (): Promise<void> => (closing ??= stop());
  const listening = (port: number, listen: Promise<number>): Promise<number> =>
    listen.catch(async (error: unknown) => {
      await close();
      throw new GeviError('PORT_UNAVAILABLE', TEXTS.cannotListen({ host, port, cause: problemOf(error) }));
    });

  await commands.load();
  const eventsPort = (calls.eventsPort = await listening(options.eventsPort, http.listen(options.eventsPort, host)));
  const port = await listening(options.port, requests.listen(options.port));
  // Only now, so that a second gateway that finds the ports taken leaves the first one's state alone.
  commands.startSaving();
  if (site.hasSetup) {
    const failed = (error: GeviError): void => {
      calls.watchedRevision = undefined;
      fault(error);
    };
    stopWatching = site.setup.watch({ changed: ({ revision }) => (calls.watchedRevision = revision), failed });
  }
  logTraffic(context, events);
  site.open();
  const useCertificate = (renewed: Certificate): void => {
    checkCertificate(renewed);
    for (const server of [http, requests]) server.useCertificate(renewed);
  };
  return { port, eventsPort, useCertificate, close };
}

import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { GeviError, messageOf } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import { inWords, joined, type Phrase } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { isRecord } from '../common/records';
import { listOf, numeric } from '../common/validation';
import { describe, quoted, withoutControls } from '../common/wording';
import { readLimitedSync } from '../files/read-file';
import type { Certificate } from '../gateway/context';
import { isLoopback, startGateway, type Gateway } from '../gateway/gateway';
import { formatAddress, hostSchema } from '../links/address';
import { EVENTS_PORT, GRPC_PORT } from '../links/defaults';
import { EVENTS_PATH } from '../links/gateway/contract';
import { LinkLog } from '../links/link-log';
import { readPairSettings } from '../links/pair/settings';
import { watchStandby } from '../links/pair/watch-standby';
import { readTelnetSettings, TELNET_SETTING_NAMES } from '../links/settings';
import { Site } from '../site/site';
import { FILE_CHECK_MS } from '../site/site-files';
import { readVideoSettings, type VideoSettings } from '../video/settings';
import { streamSourceOf } from '../video/stream-address';
import { asUsage, readOptions, textOption, untilStopped, UsageError, type OptionValues } from './command';
import { checkGatewayFile, readJson } from './files';
import { splitAddress, standbyOf } from './options';
import { print, tell } from './output';
import { TEXTS } from './texts';

const STANDBY_SETTINGS = ['standbyHost', 'standbyPort', 'sendTo', 'failbackAfter'];
const SETTING_NAMES = [
  ...TELNET_SETTING_NAMES,
  ...STANDBY_SETTINGS,
  'ptzFullSpeed',
  'contactStates',
  'rtspHost',
  'rtspTimeZone',
];

const portOption = (fallback: number): z.ZodType<number> => numeric(z.int().min(0).max(65535).default(fallback));
/** Of `--settings`, these mean nothing to the simulator. */
const WIRE_SETTINGS = [
  'host',
  'port',
  'terminator',
  'encoding',
  'replyMode',
  'replyPattern',
  'heartbeat',
  ...STANDBY_SETTINGS,
];

const log = (text: string): void => tell(`${new Date().toISOString()} ${withoutControls(text)}`);

const logWarning = (warning: Phrase): void => log(`Warning: ${inWords(warning)}`);

/** As a browser sends it: with no path, and without the usual port. */
function originOf(text: string): string {
  if (!text.includes('://') && text !== 'null')
    logWarning(`no page has the origin ${quoted(text)}. Write it like https://panel.example.`);
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return text;
  const { origin, href } = new URL(text);
  if (href !== `${origin}/`)
    logWarning(`--allow-origin takes no path or login, so every page of ${origin} is allowed.`);
  return origin;
}

async function readSettings(options: OptionValues): Promise<Record<string, unknown>> {
  const path = textOption(options, 'settings');
  if (path === undefined) return {};
  const json = await readJson(path, options);
  if (!isRecord(json)) throw new GeviError('BAD_FILE', TEXTS.noSettings({ value: describe(json) }).at(path));
  // What "gevi doctor --json" prints can be given as it is.
  const saved = isRecord(json.settings) ? json.settings : json;
  for (const name of Object.keys(saved).filter((each) => !SETTING_NAMES.includes(each)))
    logWarning(joined([`${path} has ${quoted(name)}, which is no setting.`, didYouMean(name, SETTING_NAMES)], ' '));
  for (const name of SETTING_NAMES.filter((each) => saved !== json && each in json))
    logWarning(`${path}: ${quoted(name)} is not used, since it stands outside "settings".`);
  return saved;
}

function warnOfUnusedSettings(saved: Record<string, unknown>, used: Record<string, unknown>): void {
  const asText = (value: unknown): string => String(value).toLowerCase();
  for (const name of SETTING_NAMES.filter((each) => each in saved)) {
    const subject = `${quoted(name)} in the file of --settings is not used`;
    if (used.transport === 'simulator' && WIRE_SETTINGS.includes(name)) logWarning(`${subject} with the simulator.`);
    else if (asText(saved[name]) !== asText(used[name]))
      logWarning(`${subject}, since the options make it ${quoted(String(used[name]))}.`);
  }
}

async function openUpstream(options: OptionValues): Promise<Site> {
  const [upstream, saved] = [textOption(options, 'upstream'), await readSettings(options)];
  if (upstream === undefined) throw new UsageError(TEXTS.missingOption({ name: 'upstream' }));
  const {
    product = saved.product,
    'rtsp-host': rtspHost = saved.rtspHost,
    'rtsp-time-zone': rtspTimeZone = saved.rtspTimeZone,
    'send-to': sendTo = saved.sendTo,
    'failback-after': failbackAfter = saved.failbackAfter,
    encoding,
  } = options;
  const files = {
    setupFile: options.setup,
    inventoryFile: options.inventory,
    catalogFile: options.catalog,
    auditFile: options.audit,
  };
  const address =
    upstream === 'simulator' ? { transport: 'simulator' } : { transport: 'telnet', ...splitAddress(upstream) };
  const config = {
    ...saved,
    ...address,
    ...standbyOf(options),
    ...files,
    sendTo,
    failbackAfter,
    name: upstream,
    product,
    rtspHost,
    rtspTimeZone,
    inventoryEncoding: encoding,
    setupEncoding: encoding,
  };
  const { port } = asUsage(() => readTelnetSettings(config));
  asUsage(() => readPairSettings(config));
  warnOfUnusedSettings(saved, { ...config, port });
  const site = new Site(config);
  site.traffic.on('warning', logWarning);
  for (const warning of site.catalogWarnings) logWarning(warning);
  for (const problem of [...site.inventoryProblems, ...site.files.unlistedCameras]) {
    if (problem instanceof GeviError) throw problem;
    logWarning(problem);
  }
  if (files.setupFile !== undefined) await site.setup.read();
  return site;
}

function readTls(options: OptionValues): Certificate | undefined {
  const [cert, key] = [textOption(options, 'cert'), textOption(options, 'key')];
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined) throw new UsageError(TEXTS.certWithoutKey());
  return { cert: readLimitedSync(cert, MEGABYTE), key: readLimitedSync(key, MEGABYTE) };
}

function readVideo(options: OptionValues, site: Site): VideoSettings {
  const [{ GEVI_VIDEO_USER: user, GEVI_VIDEO_PASSWORD: password = '' }, ca] = [
    process.env,
    textOption(options, 'video-ca'),
  ];
  const hasStreams = streamSourceOf(site.settings) !== undefined;
  if (password && !user) logWarning('GEVI_VIDEO_PASSWORD is not used without GEVI_VIDEO_USER.');
  if (user && !hasStreams && !options['snapshot-url'] && !options.inventory)
    logWarning('GEVI_VIDEO_USER is not used, since no source of pictures is given.');
  if (options.ffmpeg && !hasStreams) logWarning('The option --ffmpeg is not used without a G-Core or --rtsp-host.');
  const secrets = {
    login: user ? { user, password } : undefined,
    tls: ca === undefined ? undefined : { ca: readLimitedSync(ca, MEGABYTE) },
  };
  return asUsage(() =>
    readVideoSettings({ snapshotUrl: options['snapshot-url'], ffmpegPath: options.ffmpeg }, '.', secrets),
  );
}

function logLink({ link, traffic }: Site): void {
  const skips = new LinkLog({ log, warn: log }, link);
  let last = '';
  traffic.on('fault', ({ message }) => log(message));
  watchStandby(link, ({ message }) => log(message));
  link.on('skipped', (description) => skips.skipped(description));
  link.on('state', (state) => {
    const line = `Upstream ${state}${link.problem ? `: ${inWords(link.problem)}` : ''}.`;
    if (line !== last) log((last = line));
  });
}

async function followFiles({ files }: Site): Promise<void> {
  while (files.hasAny) {
    await sleep(FILE_CHECK_MS, undefined, { ref: false });
    if (!(await files.hasSettledChange())) continue;
    const { news, warnings, failures } = files.refresh();
    for (const each of news) log(inWords(each));
    for (const warning of [...warnings, ...failures.map(({ problem }) => problem)]) logWarning(warning);
  }
}

function reloadCertificate(gateway: Gateway, options: OptionValues): void {
  try {
    const tls = readTls(options);
    if (tls) gateway.useCertificate(tls);
    log(tls ? 'The certificate has been read again.' : 'There is no certificate to read again.');
  } catch (error) {
    log(`The certificate stays as it was. ${messageOf(error)}`);
  }
}

/** Until the process is told to stop. */
export async function runGateway(given: OptionValues): Promise<void> {
  const options = readOptions(
    {
      port: portOption(GRPC_PORT),
      'events-port': portOption(EVENTS_PORT),
      bind: hostSchema.default('127.0.0.1'),
      'allow-origin': listOf(z.string().trim()),
      'allow-host': listOf(z.string().trim().toLowerCase()),
    },
    given,
  );
  const [host, tls] = [options.bind === 'localhost' ? '127.0.0.1' : options.bind, readTls(given)];
  for (const name of ['audit', 'state']) await checkGatewayFile(textOption(given, name) ?? '');
  const site = await openUpstream(given);
  logLink(site);
  void followFiles(site);
  for (const name of options['allow-host'].filter((each) => /[:/*]/.test(each)))
    logWarning(`${quoted(name)} in --allow-host is not used. Give a plain name, without scheme, port or wildcard.`);
  if (given.insecure === true && (tls || isLoopback(host)))
    logWarning(`The option --insecure is not used ${tls ? 'with --cert' : `on ${host}`}.`);
  const [tokenFile, userFile, stopped] = [textOption(given, 'tokens'), textOption(given, 'users'), untilStopped()];
  const gateway = await startGateway(site, {
    host,
    tls,
    tokenFile,
    userFile,
    port: options.port,
    eventsPort: options['events-port'],
    allowedOrigins: options['allow-origin'].map(originOf),
    allowedHosts: options['allow-host'],
    insecure: given.insecure === true,
    stateFile: textOption(given, 'state'),
    video: readVideo(given, site),
    tell: log,
  });
  process.on('SIGHUP', () => reloadCertificate(gateway, given));
  if (tokenFile === undefined && userFile === undefined)
    log('There are no tokens, so every program on this machine may do everything.');
  const [events, secure] = [formatAddress({ host, port: gateway.eventsPort }), tls ? 's' : ''];
  print(
    `Gateway listening on ${formatAddress({ host, port: gateway.port })}, events at ws${secure}://${events}${EVENTS_PATH}`,
  );
  print(`The REST API is described at http${secure}://${events}/docs`);
  await stopped;
  log('Stopping.');
  await gateway.close();
}

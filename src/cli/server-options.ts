import { MEGABYTE } from '../common/limits';
import { readLimitedSync } from '../files/read-file';
import { protoFiles } from '../links/sdk-bridge/proto-folder';
import { readPairSettings } from '../links/pair/settings';
import { readTelnetSettings } from '../links/settings';
import { Site } from '../site/site';
import { asUsage, inputFile, LIST, plain, textOption, type Option, type OptionValues } from './command';
import { CATALOG_OPTION, PRODUCT_OPTION, splitAddress, standbyOf } from './options';
import { warn } from './output';

function transportOf(options: OptionValues): string {
  const given = textOption(options, 'transport') ?? (options['proto-dir'] ? 'sdk-bridge' : '');
  return given.trim().toLowerCase() || 'telnet';
}

/** For `unused`: only these transports use the option. */
export const onlyFor =
  (...transports: string[]): NonNullable<Option['unused']> =>
  (options) =>
    !transports.includes(transportOf(options)) && `with the ${transportOf(options)} transport`;

function warnOfRepeatedBindings(bindings = ''): void {
  const names = bindings
    .split(/[\r\n,;]+/)
    .map((binding) => binding.replace(/=.*/, '').trim())
    .filter(Boolean);
  for (const name of new Set(names.filter((each, at) => names.indexOf(each) !== at)))
    warn([`--bindings has ${name} twice, and only the last is used.`]);
}

/** Of the commands that listen to a server. */
export const SERVER_OPTIONS: Record<string, Option> = {
  product: PRODUCT_OPTION,
  terminator: {
    value: plain('T'),
    unused: onlyFor('telnet'),
    help: 'what ends a line: crlf (default), cr, lf or escapes such as \\x03',
  },
  transport: { value: plain('T'), help: 'telnet (default), bridge or sdk-bridge; a token is read from GEVI_TOKEN' },
  tls: { unused: onlyFor('bridge'), help: 'the gateway uses TLS' },
  ca: { value: inputFile(), unused: onlyFor('bridge'), help: 'the same, with the certificate to trust' },
  'proto-dir': {
    value: { ...inputFile('DIR'), paths: (folder) => protoFiles([folder]) },
    unused: onlyFor('sdk-bridge'),
    help: "the SDK bridge's .proto files",
  },
  bindings: {
    value: LIST,
    unused: onlyFor('sdk-bridge'),
    help: 'overrides such as listCameras=GetInputs, with commas',
  },
  'events-url': { value: plain('URL'), unused: onlyFor('bridge', 'sdk-bridge'), help: "a bridge's WebSocket" },
  catalog: CATALOG_OPTION,
};

/** Not yet open. */
export function siteAt(address: string, options: OptionValues): { site: Site; config: object } {
  const { product, terminator, encoding, bindings, 'proto-dir': protoDir } = options;
  const [transport, token] = [transportOf(options), process.env.GEVI_TOKEN];
  const config = {
    ...splitAddress(address),
    ...standbyOf(options),
    standbyEventsUrl: options['standby-events-url'],
    ...{ product, terminator, encoding, bindings, protoDir, transport },
    argumentForm: options['argument-form'],
    replyDeadline: options['reply-deadline'],
    catalogFile: options.catalog,
    eventsUrl: options['events-url'],
  };
  asUsage(() => [readTelnetSettings(config), readPairSettings(config)]);
  if (token && transport !== 'bridge') warn([`GEVI_TOKEN is not used with the ${transport} transport.`]);
  if (transport === 'simulator') warn([`The address ${address} is not used with the simulator transport.`]);
  warnOfRepeatedBindings(textOption(options, 'bindings'));
  const ca = textOption(options, 'ca');
  const tls = ca === undefined ? (options.tls ? {} : undefined) : { ca: readLimitedSync(ca, MEGABYTE) };
  const site = new Site(config, '.', { token, tls });
  warn(site.catalogWarnings);
  return { site, config };
}

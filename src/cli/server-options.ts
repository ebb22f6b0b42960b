import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MEGABYTE } from '../common/limits';
import { readLimitedSync } from '../files/read-file';
import { readTelnetSettings } from '../links/settings';
import { Site } from '../site/site';
import { asUsage, inputFile, LIST, plain, textOption, type Option, type OptionValues } from './command';
import { CATALOG_OPTION, PRODUCT_OPTION, splitAddress } from './options';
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

const protoFilesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.proto$/i.test(name))
    .map((name) => join(folder, name));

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
    value: { ...inputFile('DIR'), paths: protoFilesIn },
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
    ...{ product, terminator, encoding, bindings, protoDir, transport },
    argumentForm: options['argument-form'],
    replyDeadline: options['reply-deadline'],
    catalogFile: options.catalog,
    eventsUrl: options['events-url'],
  };
  asUsage(() => readTelnetSettings(config));
  if (token && transport !== 'bridge') warn([`GEVI_TOKEN is not used with the ${transport} transport.`]);
  if (transport === 'simulator') warn([`The address ${address} is not used with the simulator transport.`]);
  const ca = textOption(options, 'ca');
  const tls = ca === undefined ? (options.tls ? {} : undefined) : { ca: readLimitedSync(ca, MEGABYTE) };
  return { site: new Site(config, '.', { token, tls }), config };
}

import { dirname, resolve } from 'node:path';
import { EVENTS_PORT, GRPC_PORT } from '../../links/defaults';
import { EXIT, inputFile, LIST, outputFile, plain, textOption, without, type Command } from '../command';
import { CATALOG_OPTION, ENCODING_OPTION, PRODUCT_OPTION, STANDBY_OPTION } from '../options';

const bridge: Command = {
  name: 'bridge',
  args: [],
  summary: 'Run the gateway: one link to a server, shared with login, TLS, replay and a REST API',
  options: {
    upstream: {
      value: plain('HOST:PORT'),
      required: true,
      requiredUnless: 'config',
      help: 'the GETAS or TACI port, or the word simulator',
    },
    standby: { ...STANDBY_OPTION, unused: (options) => options.upstream === 'simulator' && 'with the simulator' },
    'send-to': {
      value: plain('WHICH'),
      unused: without('standby', 'settings'),
      help: 'active (default) for the server in charge, or both',
    },
    'failback-after': {
      value: plain('SECONDS'),
      unused: without('standby', 'settings'),
      help: 'how long the primary must be up before it is in charge again (default 30)',
    },
    config: { value: inputFile(), help: 'any of these options as JSON, by their names' },
    product: PRODUCT_OPTION,
    settings: {
      value: inputFile(),
      help: 'further telnet settings as JSON, such as the output of "gevi doctor --json"',
    },
    port: { value: plain('N'), help: `for gRPC (default ${GRPC_PORT})` },
    'events-port': { value: plain('N'), help: `for events and REST (default ${EVENTS_PORT})` },
    bind: { value: plain('ADDRESS'), help: 'default 127.0.0.1; any other needs --tokens or --users, and TLS' },
    tokens: { value: inputFile(), help: 'as made by "gevi token create"' },
    users: { value: inputFile(), help: 'as made by "gevi user add"' },
    cert: { value: inputFile(), help: 'the TLS certificate, as PEM; SIGHUP reads it again' },
    key: { value: inputFile(), help: 'its private key, as PEM' },
    insecure: { help: 'allow another address without TLS' },
    'allow-origin': { value: LIST, help: 'the origins of web pages that may use it, with commas' },
    'allow-host': { value: LIST, help: 'the names by which a gateway without a login may be reached' },
    setup: { value: inputFile(), help: 'the .set file to serve' },
    inventory: { value: inputFile(), help: 'the names to serve' },
    catalog: CATALOG_OPTION,
    'snapshot-url': {
      value: plain('URL'),
      help: 'for pictures, with {camera}; the login is read from GEVI_VIDEO_USER and GEVI_VIDEO_PASSWORD',
    },
    'rtsp-host': { value: plain('HOST'), help: "G-Core's RTSP server, for pictures and stream addresses" },
    'rtsp-time-zone': { value: plain('ZONE'), help: "the recorder's, such as Europe/Berlin" },
    'video-ca': {
      value: inputFile(),
      unused: without('snapshot-url', 'inventory'),
      help: "the certificate to trust for the cameras' https",
    },
    ffmpeg: { value: { name: 'PROGRAM', kind: 'program' }, help: 'its path, if it is not on the PATH' },
    audit: {
      value: outputFile(),
      fallback: (options) => resolve(dirname(textOption(options, 'config') ?? '.'), 'gevi-bridge-audit.jsonl'),
      help: 'default gevi-bridge-audit.jsonl',
    },
    state: {
      value: { ...outputFile(), paths: (path) => [path, `${path}.recent`] },
      fallback: (options) => `${(textOption(options, 'audit') ?? '').replace(/(-audit)?\.jsonl$/, '')}-state.json`,
      help: 'for the stops that are owed to the server (default: beside the audit file)',
    },
    encoding: { ...ENCODING_OPTION, unused: without('setup', 'inventory', 'settings', 'config') },
  },
  async run(_args, options) {
    // No other command needs the servers and their libraries.
    const { runGateway } = await import('../run-gateway.js');
    await runGateway(options);
    return EXIT.ok;
  },
};

export const commands = [bridge];

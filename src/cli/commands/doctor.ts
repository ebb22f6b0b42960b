import { z } from 'zod';
import { MEGABYTE } from '../../common/limits';
import { numeric } from '../../common/validation';
import type { Report } from '../../doctor/report';
import { readTelnetSettings } from '../../links/settings';
import { checkSite } from '../../doctor/site-checks';
import { readLimitedSync } from '../../files/read-file';
import { Site } from '../../site/site';
import { asUsage, EXIT, print, printJson, readOptions, tell, type Command } from '../command';
import { textOption } from '../files';
import { table } from '../help';
import { CATALOG_OPTION, JSON_OPTION, PRODUCT_OPTION, splitAddress } from '../options';

function printReport({ findings, settings }: Report): void {
  print(
    table(
      findings.map(({ level, topic, text }) => [level === 'problem' ? 'PROBLEM' : level, topic, text]),
      '',
    ),
  );
  if (!settings) return;
  const rows = Object.entries(settings).map(([name, value]) => [name, String(value)]);
  print(`\nSettings for the gevi-server node:\n${table(rows)}`);
}

export const doctor: Command = {
  name: 'doctor',
  args: ['HOST:PORT'],
  summary: 'Listen to a server and print the settings that fit it',
  options: {
    product: PRODUCT_OPTION,
    send: { help: 'also send one CustomAction(0,"gevi doctor") to learn the reply format' },
    listen: { value: 'SECONDS', help: 'how long to listen (default 5)' },
    terminator: { value: 'T', help: 'what ends the command: crlf (default), cr, lf or escapes such as \\x03' },
    'argument-form': { value: 'F', help: 'auto (default), position or name' },
    'reply-deadline': { value: 'MS', help: 'how long to wait for the reply (default 2000)' },
    transport: { value: 'T', help: 'telnet (default), bridge or sdk-bridge; a token is read from GEVI_TOKEN' },
    tls: { help: 'the gateway uses TLS' },
    ca: { value: 'FILE', help: 'the same, with the certificate to trust' },
    'proto-dir': { value: 'DIR', help: "the SDK bridge's .proto files; prints what binds" },
    bindings: { value: 'LIST', help: 'overrides such as listCameras=GetInputs, with commas' },
    'events-url': { value: 'URL', help: "a bridge's WebSocket" },
    catalog: CATALOG_OPTION,
    json: JSON_OPTION,
  },
  async run([address = ''], given) {
    const { listen } = readOptions({ listen: numeric(z.number().min(0).max(3600).default(5)) }, given);
    const {
      product,
      terminator,
      'argument-form': argumentForm,
      'reply-deadline': replyDeadline,
      catalog: catalogFile,
    } = given;
    const {
      'proto-dir': protoDir,
      'events-url': eventsUrl,
      bindings,
      transport = protoDir ? 'sdk-bridge' : 'telnet',
    } = given;
    const config = {
      ...splitAddress(address),
      product,
      transport,
      terminator,
      argumentForm,
      replyDeadline,
      catalogFile,
      protoDir,
      eventsUrl,
      bindings,
    };
    asUsage(() => readTelnetSettings(config));
    const ca = textOption(given, 'ca');
    const tls = ca === undefined ? undefined : { ca: readLimitedSync(ca, MEGABYTE) };
    const site = new Site(config, '.', { token: process.env.GEVI_TOKEN, tls: tls ?? (given.tls ? {} : undefined) });
    tell(`Checking ${address} for up to ${listen} s. Switch a camera or trip a contact meanwhile.`);
    const report = await checkSite(site, config, { listenMs: listen * 1000, send: given.send === true });
    if (given.json) printJson(report);
    else printReport(report);
    return report.findings.some(({ level }) => level === 'problem') ? EXIT.finding : EXIT.ok;
  },
};

import { z } from 'zod';
import { numeric } from '../../common/validation';
import { formatAddress } from '../../links/address';
import { examine } from '../../links/doctor/doctor';
import type { Report } from '../../links/doctor/report';
import { readTelnetSettings } from '../../links/settings';
import { loadCatalog } from '../../site/catalog-file';
import { asUsage, EXIT, print, printJson, readOptions, tell, type Command } from '../command';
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
    catalog: CATALOG_OPTION,
    json: JSON_OPTION,
  },
  async run([address = ''], given) {
    const { listen, catalog } = readOptions(
      { listen: numeric(z.number().min(0).max(3600).default(5)), catalog: z.string().optional() },
      given,
    );
    const { product, terminator, 'argument-form': argumentForm, 'reply-deadline': replyDeadline } = given;
    const config = { ...splitAddress(address), product, terminator, argumentForm, replyDeadline };
    const settings = asUsage(() => readTelnetSettings(config));
    const options = { catalog: loadCatalog(catalog), listenMs: listen * 1000, send: given.send === true };
    tell(`Checking ${formatAddress(settings)} for up to ${listen} s. Switch a camera or trip a contact meanwhile.`);
    const report = await examine(settings, options);
    if (given.json) printJson(report);
    else printReport(report);
    return report.findings.some(({ level }) => level === 'problem') ? EXIT.finding : EXIT.ok;
  },
};

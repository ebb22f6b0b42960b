import { z } from 'zod';
import { worded, type Worded } from '../../common/messages';
import { numeric } from '../../common/validation';
import type { Report } from '../../doctor/report';
import { checkSite } from '../../doctor/site-checks';
import { EXIT, plain, readOptions, without, type Command } from '../command';
import { table } from '../help';
import { JSON_OPTION, STANDBY_OPTION } from '../options';
import { print, printJson, tell } from '../output';
import { onlyFor, SERVER_OPTIONS, siteAt } from '../server-options';

function printReport({ findings, settings }: Worded<Report>): void {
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

const doctor: Command = {
  name: 'doctor',
  args: [plain('HOST:PORT')],
  summary: 'Listen to a server and print the settings that fit it',
  printsResult: true,
  options: {
    send: {
      unused: onlyFor('telnet'),
      help: 'also send CustomAction(0,"gevi doctor"), in other forms too until one works',
    },
    listen: { value: plain('SECONDS'), help: 'how long to listen (default 5)' },
    'argument-form': {
      value: plain('F'),
      unused: onlyFor('telnet'),
      help: 'the first to try: auto (default), position or name',
    },
    'reply-deadline': {
      value: plain('MS'),
      unused: (options) => onlyFor('telnet')(options) || without('send')(options),
      help: 'how long to wait for the reply (default 2000)',
    },
    ...SERVER_OPTIONS,
    standby: { ...STANDBY_OPTION, unused: onlyFor('telnet', 'bridge', 'sdk-bridge'), help: 'check its standby too' },
    'standby-events-url': {
      value: plain('URL'),
      unused: (options) => onlyFor('bridge', 'sdk-bridge')(options) || without('standby')(options),
      help: "the WebSocket of the standby's bridge",
    },
    json: JSON_OPTION,
  },
  async run([address = ''], given) {
    const { listen } = readOptions({ listen: numeric(z.number().min(0).max(3600).default(5)) }, given);
    const { site, config } = siteAt(address, given);
    tell(`Checking ${address} for up to ${listen} s. Switch a camera or trip a contact meanwhile.`);
    const report = worded(await checkSite(site, config, { listenMs: listen * 1000, send: given.send === true }));
    if (given.json) printJson(report);
    else printReport(report);
    return report.findings.some(({ level }) => level === 'problem') ? EXIT.finding : EXIT.ok;
  },
};

export const commands = [doctor];

import { readdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { GeviError } from '../../common/errors';
import { joined } from '../../common/messages';
import { quoted } from '../../common/wording';
import { monthFiles, readBackward } from '../../control/journal/month-files';
import { journalReport, REPORT_FORMATS, reportSchema } from '../../control/journal/report/report';
import { EXIT, outputFile, plain, readOptions, textOption, UsageError, type Command } from '../command';
import { STANDARD_STREAM, writeDocument } from '../files';
import { tell, warn } from '../output';
import { TEXTS } from '../texts';

const hasJournal = async (folder: string): Promise<boolean> => (await monthFiles([folder])).length > 0;

/** A folder is named after the id of its server node, which says little. */
async function labelOf(folder: string): Promise<string> {
  for await (const lines of readBackward(await monthFiles([folder])))
    for (const line of lines)
      if (typeof line !== 'string' && line.kind === 'state') return `${folder} (${quoted(line.server)})`;
  return folder;
}

/** `given` is one server's folder, or has one below it. */
async function journalIn(given: string): Promise<string> {
  if (await hasJournal(given)) return given;
  const found: string[] = [];
  for (const parent of [join(given, 'gevi-journal'), given])
    for (const each of await readdir(parent, { withFileTypes: true }).catch(() => []))
      if (each.isDirectory() && (await hasJournal(join(parent, each.name)).catch(() => false)))
        found.push(join(parent, each.name));
  const [only, ...others] = found;
  if (only === undefined) throw new GeviError('FILE_ERROR', TEXTS.noJournal({ path: given }));
  if (others.length === 0) return only;
  throw new UsageError(TEXTS.severalJournals({ folders: joined(await Promise.all(found.map(labelOf))) }));
}

const journal: Command = {
  name: 'journal',
  args: [plain('FOLDER')],
  summary: "Write the report of a server's alarms, bypasses and outages",
  options: {
    output: { value: outputFile(), short: 'o', required: true, help: 'the .html, .xlsx or .csv file to write' },
    month: { value: plain('YYYY-MM'), help: 'the month to report on (default: last month)' },
    start: { value: plain('TIME'), help: 'in place of a month: the first day, or a time' },
    end: { value: plain('TIME'), help: 'the last day, or a time (default: now)' },
    language: { value: plain('L'), help: 'en (default) or de' },
    'time-zone': { value: plain('ZONE'), help: "such as Europe/Berlin (default: this machine's)" },
  },
  async run([folder = ''], options) {
    const output = textOption(options, 'output') ?? '';
    const ending = output === STANDARD_STREAM ? 'csv' : extname(output).slice(1).toLowerCase();
    const format = REPORT_FORMATS.find((each) => each === ending);
    if (!format) throw new UsageError(TEXTS.needsReportEnding());
    const { month, start, end, language, timeZone } = reportSchema.shape;
    const asked = readOptions({ month, start, end, language, 'time-zone': timeZone }, options);
    const report = await journalReport([await journalIn(folder)], { ...asked, format, timeZone: asked['time-zone'] });
    await writeDocument(output, report.content);
    warn(report.warnings);
    tell(report.description);
    return EXIT.ok;
  },
};

export const commands = [journal];

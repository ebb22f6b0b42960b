import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { joined, LANGUAGES, type Message } from '../../../common/messages';
import { Turns } from '../../../common/turns';
import { choice, field } from '../../../common/validation';
import { someOf } from '../../../common/wording';
import { inChunks } from '../../../files/chunks';
import { streamXlsx } from '../../../files/tables/xlsx-writer';
import { timeZoneSchema } from '../../../site/settings';
import { monthFiles } from '../month-files';
import { JOURNAL_TEXTS } from '../texts';
import { Figures } from './figures';
import { pageOf } from './page';
import { Period, periodFields } from './period';
import { csvOf, sheetsOf } from './sheets';
import { tablesOf } from './tables';
import { TEXTS } from './texts';
import { durationText, Wording } from './wording';

export const REPORT_FORMATS = ['html', 'xlsx', 'csv'] as const;

export const reportSchema = z.object({
  ...periodFields,
  format: field(choice(REPORT_FORMATS).default('html')),
  language: field(choice(LANGUAGES).default('en')),
  timeZone: field(timeZoneSchema.optional()),
});

export interface ReportRequest extends z.infer<typeof reportSchema> {
  /** The server's name, in place of the one in the journal. */
  server?: string;
  /** Why the files may lack entries. */
  problem?: Message;
  now?: number;
}

export interface Report {
  content: Buffer;
  filename: string;
  title: string;
  /** A few sentences for the body of a mail. */
  description: string;
  /** For whoever asked for it. A page and a workbook also say these themselves. */
  warnings: Message[];
}

/** One at a time, so that fifty sites that report on the first of the month need the memory of one. */
const turns = new Turns();

function filenameOf(server: string, { month, days }: Period, format: string): string {
  const name = (server.match(/[\p{L}\p{N}]+/gu) ?? []).join('-').slice(0, 60);
  return `${['alarms', name, month ?? `${days[0]?.date}_${days.at(-1)?.date}`].filter(Boolean).join('-')}.${format}`;
}

/** Other work gets a turn between the chunks. */
async function collect(chunks: Iterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for (const chunk of chunks) {
    all.push(chunk);
    await nextTurn();
  }
  return Buffer.concat(all);
}

async function make(folders: readonly string[], period: Period, request: ReportRequest, now: number): Promise<Report> {
  const { format, language, problem } = request;
  const figures = await Figures.of(await monthFiles(folders), period);
  const [wording, tables] = [new Wording(language, period), tablesOf(figures, language)];

  const { damaged, newer } = figures.unreadable;
  const { connected, failedRecorders } = figures.availability;
  const faults = [
    ...(problem ? [problem] : []),
    ...(damaged > 0 ? [JOURNAL_TEXTS.damaged({ count: damaged })] : []),
    ...(newer > 0 ? [JOURNAL_TEXTS.newer({ count: newer })] : []),
    ...(connected === 0 ? [TEXTS.notObserved()] : []),
  ];
  const isPartial = connected > 0 && connected < period.length;
  const notes = [
    ...faults,
    ...(isPartial ? [TEXTS.partlyObserved({ time: durationText(period.length - connected) })] : []),
    ...(failedRecorders.size > 0 ? [TEXTS.recordersFailed({ names: someOf([...failedRecorders]) })] : []),
  ];

  const server = request.server ?? figures.server;
  const span = TEXTS.span(wording.ends());
  const named = period.month === undefined ? undefined : wording.month(period.month);
  const edition = [span, TEXTS.zone({ zone: period.timeZone }), TEXTS.made({ time: wording.time(now) })];
  const heading = {
    title: wording.say(joined([TEXTS.title(), server, named], ' · ')),
    edition: wording.say(joined(edition, ' · ')),
    notes: notes.map((note) => wording.say(note)),
  };
  const brief = TEXTS.brief({ count: tables.alarms.length, acknowledged: figures.alarms.acknowledged });
  const chunks =
    format === 'xlsx'
      ? streamXlsx(sheetsOf(tables, heading, wording))
      : inChunks(format === 'csv' ? csvOf(tables, wording) : pageOf(tables, heading, wording));
  return {
    content: await collect(chunks),
    filename: filenameOf(server, period, format),
    title: heading.title,
    description: wording.say(brief.and(...notes).at(span)),
    warnings: format === 'csv' ? notes : faults,
  };
}

/** The report of one server's journal. `folders` are as for `monthFiles`. */
export async function journalReport(folders: readonly string[], request: ReportRequest): Promise<Report> {
  const { timeZone, now = Date.now() } = request;
  const period = new Period(request, timeZone, now);
  return turns.take('report', () => make(folders, period, request, now));
}

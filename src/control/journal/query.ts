// What a flow asks of a server's journal.
import type { Message } from '../../common/messages';
import { choice, listOf, validate } from '../../common/validation';
import { camerasOf, pageSchema, periodOf, withUsualNames } from '../../site/history-query';
import type { Site } from '../../site/site';
import { ENTRY_KINDS, isEntry, isStart, type JournalEntry } from './entries';
import type { Journal } from './journal';
import { monthFiles, readBackward } from './month-files';
import { journalReport, reportSchema, type Report } from './report/report';
import { JOURNAL_TEXTS } from './texts';

const entriesSchema = pageSchema.extend({ types: listOf(choice(ENTRY_KINDS)) });

interface Source {
  site: Site;
  journal: Journal;
}

function camerasIn(entry: JournalEntry, { inventory }: Site): (number | null)[] {
  const named = entry.kind === 'camera' ? [entry.camera] : 'cameras' in entry ? (entry.cameras ?? []) : [];
  return [null, ...named.map((camera) => inventory.findNumber('camera', camera) ?? null)];
}

/** One page, oldest first. It reads from the newest entry backward, and only as far as the page reaches. */
export async function findEntries(
  { site, journal }: Source,
  args: Record<string, unknown>,
  warn: (warning: Message) => void,
): Promise<JournalEntry[]> {
  const { types, ...page } = validate(entriesSchema, withUsualNames(args), 'BAD_INPUT', 'msg.payload');
  const [[from, to], cameras] = [periodOf(page, site.settings.rtspTimeZone), camerasOf(page, site.inventory)];
  const isWanted = (entry: JournalEntry): boolean =>
    (types.length === 0 || types.includes(entry.kind)) &&
    Date.parse(entry.time) >= from &&
    Date.parse(entry.time) <= to &&
    camerasIn(entry, site).some((camera) => cameras.has(camera));

  await journal.flush();
  if (journal.problem) warn(journal.problem);
  const files = (await monthFiles(journal.folders)).filter(({ start, end }) => end > from && start <= to);
  const found: JournalEntry[] = [];
  const unreadable = { damaged: 0, newer: 0 };
  // A line that a crash tore lies before a start. One that is being written comes first.
  let [skipped, mayBeTorn] = [0, true];
  for await (const lines of readBackward(files)) {
    for (const line of lines) {
      if (found.length === page.limit) break;
      if (typeof line === 'string') unreadable[line] += Number(line === 'newer' || !mayBeTorn);
      else if (isEntry(line) && isWanted(line) && skipped++ >= page.offset) found.push(line);
      mayBeTorn = isStart(line);
    }
    if (found.length === page.limit) break;
  }
  for (const kind of ['damaged', 'newer'] as const)
    if (unreadable[kind] > 0) warn(JOURNAL_TEXTS[kind]({ count: unreadable[kind] }));
  return found.reverse();
}

export async function reportOf({ site, journal }: Source, args: Record<string, unknown>): Promise<Report> {
  const request = validate(reportSchema, args, 'BAD_INPUT', 'msg.payload');
  const { name, rtspTimeZone } = site.settings;
  const now = Date.now();
  journal.markAlive();
  await journal.flush();
  const timeZone = request.timeZone ?? rtspTimeZone;
  return journalReport(journal.folders, { ...request, timeZone, server: name, problem: journal.problem, now });
}

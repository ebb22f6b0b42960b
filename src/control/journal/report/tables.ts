// What a report lists, the same for a page and a workbook.
import { inWords, type Language, type Message } from '../../../common/messages';
import { PRIORITIES } from '../../alarms/state';
import type { Outage } from './availability';
import type { Figures } from './figures';
import { HEADINGS, OUTAGE_TEXTS, PRIORITY_TEXTS, TEXTS } from './texts';

/** How a number is shown. A time and a duration are in ms, and a share is in percent. */
export type Unit = 'text' | 'count' | 'time' | 'duration' | 'share';
/** Text may stand in any column. */
export type Value = string | number | undefined;

export interface Table {
  title: string;
  columns: { heading: string; unit: Unit }[];
  length: number;
  rows(): Iterable<Value[]>;
}

interface Figure {
  label: string;
  unit: Unit;
  value: Value;
}

export interface Tables extends Record<'days' | 'noisiest' | 'bypasses' | 'cameras' | 'outages' | 'alarms', Table> {
  summary: Figure[];
}

/** What is good is rounded down, so that only a time without any fault shows as 100. */
const shareDown = (ms: number, of: number): number => Math.floor((ms * 10_000) / of) / 100;
const shareUp = (ms: number, of: number): number => Math.ceil((ms * 10_000) / of) / 100;

export function tablesOf({ period, alarms, bypasses, availability }: Figures, language: Language): Tables {
  const say = (message: Message): string => inWords(message, { language });
  const table = <Item>(
    title: () => Message,
    items: Iterable<Item> & { length: number },
    columns: [heading: () => Message, unit: Unit, value: (item: Item) => Value][],
  ): Table => ({
    title: say(title()),
    columns: columns.map(([heading, unit]) => ({ heading: say(heading()), unit })),
    length: items.length,
    *rows() {
      for (const item of items) yield columns.map(([, , value]) => value(item));
    },
  });
  const figure = (label: () => Message, unit: Unit, value: Value): Figure => ({ label: say(label()), unit, value });
  const [running, endUnknown, never] = [TEXTS.running(), TEXTS.endUnknown(), TEXTS.never()].map(say);
  const priorities = new Map<string | undefined, string[]>(
    PRIORITIES.map((name) => [
      name,
      [PRIORITY_TEXTS[name](), TEXTS.escalated({ priority: PRIORITY_TEXTS[name]() })].map(say),
    ]),
  );
  const enders = new Map<string | undefined, string>([
    ['timer', say(TEXTS.expired())],
    ['deploy', say(TEXTS.byDeploy())],
    ['restart', say(TEXTS.byRestart())],
  ]);
  const lasted = (start: number, end: number | undefined): Value =>
    end === undefined || end < start ? undefined : end - start;
  const responses = alarms.responses();
  const days = period.days.map((day, at) => ({ ...day, at }));
  const cameras = [...availability.cameras.values()].sort((a, b) => a.number - b.number);

  return {
    summary: [
      figure(HEADINGS.alarms, 'count', alarms.rows.length),
      figure(HEADINGS.acknowledged, 'count', alarms.acknowledged),
      figure(HEADINGS.unacknowledged, 'count', alarms.rows.length - alarms.acknowledged),
      figure(HEADINGS.bypasses, 'count', bypasses.rows.length),
      figure(HEADINGS.median, 'duration', responses.median),
      figure(HEADINGS.longest, 'duration', responses.longest),
      figure(HEADINGS.journalRan, 'share', shareDown(availability.running, period.length)),
      figure(HEADINGS.observed, 'share', shareDown(availability.connected, period.length)),
    ],
    days: table(HEADINGS.perDay, days, [
      [HEADINGS.day, 'text', ({ date }) => date],
      [HEADINGS.alarms, 'count', ({ at }) => alarms.perDay[at]],
      [
        HEADINGS.observed,
        'share',
        ({ at, start, end }) => shareDown(availability.connectedPerDay[at] ?? 0, end - start),
      ],
    ]),
    noisiest: table(HEADINGS.noisiest, alarms.noisiest(), [
      [HEADINGS.door, 'text', ({ name }) => name],
      [HEADINGS.area, 'text', ({ area }) => area],
      [HEADINGS.alarms, 'count', (door) => door.alarms],
      [HEADINGS.retriggers, 'count', ({ retriggers }) => retriggers],
      [HEADINGS.faults, 'count', ({ faults }) => faults],
    ]),
    bypasses: table(HEADINGS.bypasses, bypasses.rows, [
      [HEADINGS.start, 'time', ({ start }) => start],
      [HEADINGS.door, 'text', ({ name }) => name],
      [HEADINGS.area, 'text', ({ area }) => area],
      [HEADINGS.by, 'text', ({ by }) => by],
      [HEADINGS.reason, 'text', ({ reason }) => reason],
      [HEADINGS.end, 'time', ({ end }) => end],
      [HEADINGS.duration, 'duration', ({ start, end }) => lasted(start, end)],
      [HEADINGS.endedBy, 'text', ({ endedBy }) => enders.get(endedBy) ?? endedBy],
    ]),
    cameras: table(HEADINGS.cameras, cameras, [
      [HEADINGS.number, 'text', ({ number }) => number],
      [HEADINGS.camera, 'text', ({ name }) => name],
      [HEADINGS.online, 'share', ({ up }) => shareDown(up, period.length)],
      [HEADINGS.offline, 'share', ({ down }) => shareUp(down, period.length)],
      [HEADINGS.unknown, 'share', ({ up, down }) => shareUp(period.length - up - down, period.length)],
      [HEADINGS.outages, 'count', ({ outages }) => outages],
    ]),
    outages: table(HEADINGS.outages, availability.outages, [
      [HEADINGS.start, 'time', ({ start }) => start],
      [HEADINGS.what, 'text', ({ outage, name = '' }) => say(OUTAGE_TEXTS[outage as Outage]({ name }))],
      [HEADINGS.end, 'time', ({ end }) => end],
      [HEADINGS.duration, 'duration', ({ start, end }) => lasted(start, end)],
    ]),
    alarms: table(HEADINGS.alarms, alarms.rows, [
      [HEADINGS.start, 'time', ({ start }) => start],
      [HEADINGS.alarm, 'text', ({ name }) => name],
      [HEADINGS.area, 'text', ({ area }) => area],
      [HEADINGS.priority, 'text', ({ priority, escalated }) => priorities.get(priority)?.[escalated ? 1 : 0]],
      [
        HEADINGS.response,
        'duration',
        ({ start, acknowledged }) => (acknowledged ? lasted(start, acknowledged) : never),
      ],
      [HEADINGS.acknowledgedBy, 'text', ({ acknowledgedBy }) => acknowledgedBy],
      [HEADINGS.reason, 'text', ({ reason }) => reason],
      [HEADINGS.end, 'time', ({ at, end }) => end ?? (alarms.running.has(at) ? running : endUnknown)],
    ]),
  };
}

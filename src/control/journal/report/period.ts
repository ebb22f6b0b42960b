import { z } from 'zod';
import { BoundedMap } from '../../../common/collections';
import { GeviError } from '../../../common/errors';
import { issue } from '../../../common/issues';
import { clockTime, instantsShowing, momentSchema, type Moment } from '../../../common/moments';
import { field } from '../../../common/validation';
import { periodOf } from '../../../site/history-query';
import { DAY_MS, iso } from '../entries';
import { JOURNAL_TEXTS } from '../texts';

const MOST_DAYS = 3660;
/** Every zone changes its offset on a quarter of an hour. */
const QUARTER_MS = 15 * 60_000;
const EXPECTED_MONTH = issue(JOURNAL_TEXTS.expectedMonth());

const isDate = (value: unknown): value is string => z.iso.date().safeParse(value).success;
const nextDate = (date: string): string => iso(Date.parse(date) + DAY_MS).slice(0, 10);

/** A date stands for its whole day. */
export const periodFields = {
  month: field(
    z
      .string(EXPECTED_MONTH)
      .trim()
      .regex(/^2\d{3}-(?:0[1-9]|1[0-2])$/, EXPECTED_MONTH)
      .optional(),
  ),
  start: z.preprocess((value) => (isDate(value) ? `${value}T00:00` : value), momentSchema),
  end: z.preprocess((value) => (isDate(value) ? `${nextDate(value)}T00:00` : value), momentSchema),
};

export interface Day {
  /** Such as 2026-03-29. */
  date: string;
  start: number;
  end: number;
}

/** The time that a report covers, and its days in one time zone. The end is not part of it. */
export class Period {
  readonly timeZone: string;
  readonly start: number;
  readonly end: number;
  /** Set where it is one whole month. */
  readonly month: string | undefined;
  readonly days: Day[] = [];
  /** Asking `Intl` for each of a million times would take most of a report's time. */
  private readonly offsets = new BoundedMap<number, number>(10_000);

  /** By default last month. What lies after `now` is cut off. */
  constructor(asked: { month?: string; start?: Moment; end?: Moment }, timeZone: string | undefined, now: number) {
    this.timeZone = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
    if (asked.month && (asked.start ?? asked.end)) throw new GeviError('BAD_INPUT', JOURNAL_TEXTS.monthAndPeriod());
    if (asked.end && !asked.start) throw new GeviError('BAD_INPUT', JOURNAL_TEXTS.endWithoutStart());
    const month = asked.month ?? monthAfter(this.clock(now).slice(0, 7), -1);
    const [start, end] = asked.start ? this.between(asked) : this.spanOf(month);
    [this.start, this.end] = [start, Math.min(end, now)];
    if (this.end <= start) throw new GeviError('BAD_INPUT', JOURNAL_TEXTS.emptyPeriod());
    if (this.end - start > MOST_DAYS * DAY_MS)
      throw new GeviError('LIMIT_EXCEEDED', JOURNAL_TEXTS.longPeriod({ days: MOST_DAYS }));
    const first = this.clock(start).slice(0, 7);
    this.month = this.spanOf(first).join() === [start, this.end].join() ? first : undefined;
    for (let [date, from] = [this.clock(start).slice(0, 10), start]; from < this.end; date = nextDate(date))
      this.days.push({ date, start: from, end: (from = Math.min(this.midnightOf(nextDate(date)), this.end)) });
  }

  get length(): number {
    return this.end - this.start;
  }

  has(time: number): boolean {
    return time >= this.start && time < this.end;
  }

  /** The nearest time within it. */
  clip(time: number): number {
    return Math.min(Math.max(time, this.start), this.end);
  }

  /** The index in `days` of a time within it. */
  dayOf(time: number): number {
    let at = Math.min(Math.floor((time - this.start) / DAY_MS) + 2, this.days.length - 1);
    while (at > 0 && (this.days[at]?.start ?? 0) > time) at--;
    return at;
  }

  /** What a clock in its zone shows, as `2026-01-31 13:05:04`. */
  clock(time: number): string {
    const quarter = Math.floor(time / QUARTER_MS) * QUARTER_MS;
    let offset = this.offsets.get(quarter);
    if (offset === undefined) {
      offset = Date.parse(`${clockTime(new Date(quarter), this.timeZone)}Z`) - quarter || 0;
      this.offsets.set(quarter, offset);
    }
    const text = iso(time + offset);
    return `${text.slice(0, 10)} ${text.slice(11, 19)}`;
  }

  private between({ start, end }: { start?: Moment; end?: Moment }): [number, number] {
    const exact = (moment: Moment | undefined): Moment | undefined =>
      typeof moment === 'string' && moment.endsWith('T00:00') ? new Date(this.midnightOf(moment.slice(0, 10))) : moment;
    return periodOf({ start: exact(start), end: exact(end) }, this.timeZone);
  }

  private spanOf(month: string): [number, number] {
    return [this.midnightOf(`${month}-01`), this.midnightOf(`${monthAfter(month, 1)}-01`)];
  }

  /** Where summer time begins at midnight, the day begins at one. */
  private midnightOf(date: string): number {
    const instants = instantsShowing(`${date}T00:00`, this.timeZone);
    return Math.min(...(instants.length > 0 ? instants : instantsShowing(`${date}T01:00`, this.timeZone)));
  }
}

function monthAfter(month: string, count: number): string {
  const first = new Date(`${month}-01T00:00:00Z`);
  return iso(first.setUTCMonth(first.getUTCMonth() + count)).slice(0, 7);
}

import { z } from 'zod';
import { issue } from './issues';
import { VALUE_TEXTS } from './texts';
import { field } from './validation';

const LOCAL_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?$/;
const EXPECTED = issue(VALUE_TEXTS.expectedMoment());
/** As milliseconds this is in 1973, and as seconds in the year 5138. */
const MOST_SECONDS = 1e11;
const DAY_MS = 24 * 3600 * 1000;

const localTime = z.iso.datetime({ local: true });
const sinceEpoch = z
  .number()
  .min(0)
  .max(2.5e14)
  .transform((time) => new Date(time < MOST_SECONDS ? time * 1000 : time));

/** Text without a zone stays text: it is the recorder's own time. */
export const momentSchema = field(
  z
    .union(
      [
        z
          .string()
          .regex(LOCAL_TIME, { error: EXPECTED, abort: true })
          .refine((text) => localTime.safeParse(text.replace(' ', 'T')).success, EXPECTED),
        z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
        z.date().transform((time) => new Date(time)),
        sinceEpoch,
        z
          .string()
          .regex(/^\d{9,15}$/)
          .transform(Number)
          .pipe(sinceEpoch),
      ],
      EXPECTED,
    )
    .optional(),
);
export type Moment = NonNullable<z.infer<typeof momentSchema>>;

/** What a clock in that zone shows, as `2026-01-31T13:05:04.000`. */
export function clockTime(moment: Moment, timeZone: string | undefined): string {
  // Swedish dates are in ISO order.
  const text =
    typeof moment === 'string'
      ? moment
      : `${moment.toLocaleString('sv-SE', { timeZone })}.${String(moment.getMilliseconds()).padStart(3, '0')}`;
  const [, date = '', minutes = '', seconds = ':00', fraction = '.'] = LOCAL_TIME.exec(text) ?? [];
  return `${date}T${minutes}${seconds}${fraction.padEnd(4, '0')}`;
}

/** When a clock in that zone shows the moment's time: twice when summer time ends, and never when it begins. */
export function instantsShowing(moment: Moment, timeZone: string | undefined): number[] {
  const asIfUtc = (time: Moment): number => Date.parse(`${clockTime(time, timeZone)}Z`);
  const shown = asIfUtc(moment);
  if (Number.isNaN(shown)) return [];
  const offsets = new Set([shown - DAY_MS, shown + DAY_MS].map((near) => asIfUtc(new Date(near)) - near));
  return [...offsets]
    .map((offset) => shown - offset)
    .filter((time) => !Number.isNaN(time) && asIfUtc(new Date(time)) === shown);
}

import { z } from 'zod';
import { GeviError } from '../common/errors';
import { field } from '../common/validation';
import { formatHost } from '../links/address';
import type { SiteSettings } from '../site/settings';

const LOCAL_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?$/;
const EXPECTED = 'expected a time such as 2026-01-31T13:05:04, a Date, or milliseconds since 1970';

/** Text without a zone stays text: it is the recorder's own time. */
export const momentSchema = field(
  z
    .union(
      [
        z
          .string()
          .regex(LOCAL_TIME)
          .refine((text) => !Number.isNaN(Date.parse(text))),
        z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
        z.union([z.date(), z.int().min(0).max(2.5e14)]).transform((time) => new Date(time)),
      ],
      EXPECTED,
    )
    .optional(),
);
type Moment = NonNullable<z.infer<typeof momentSchema>>;

export interface StreamSource {
  /** With its port, if that is not the usual one. */
  host: string;
  /** The recorder's; by default that of this machine. */
  timeZone: string | undefined;
}

/** Only G-Core has an RTSP server, but another product's settings may name one. */
export function streamSourceOf({ product, host, rtspHost, rtspTimeZone }: SiteSettings): StreamSource | undefined {
  if (rtspHost === undefined && product !== 'gcore') return undefined;
  return { host: rtspHost ?? formatHost(host), timeZone: rtspTimeZone };
}

/** The vendor's sample has no zone, so we take it to be the recorder's local time. */
function recorderTime(moment: Moment, timeZone: string | undefined): string {
  // Swedish dates are in ISO order.
  const text =
    typeof moment === 'string'
      ? moment
      : `${moment.toLocaleString('sv-SE', { timeZone })}.${String(moment.getMilliseconds()).padStart(3, '0')}`;
  const [, date = '', minutes = '', seconds = ':00', fraction = '.'] = LOCAL_TIME.exec(text) ?? [];
  return `${date}T${minutes}${seconds}${fraction.padEnd(4, '0')}`;
}

/** G-Core's RTSP address. It never holds a login: the player asks for that. */
export function streamAddress({ host, timeZone }: StreamSource, channel: number, start?: Moment, end?: Moment): string {
  const [from, to] = [start, end].map((moment) => moment && recorderTime(moment, timeZone));
  if (to !== undefined && (from === undefined || to <= from))
    throw new GeviError('BAD_INPUT', 'A recording needs a start that is before its end.');
  return `rtsp://${host}?MediaChannelIdentifier=${channel}${from ? `&Start=${from}` : ''}${to ? `&End=${to}` : ''}`;
}

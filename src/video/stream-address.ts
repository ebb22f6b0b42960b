import { GeviError } from '../common/errors';
import { clockTime, instantsShowing, type Moment } from '../common/moments';
import { formatHost } from '../links/address';
import type { SiteSettings } from '../site/settings';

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
  const time = clockTime(moment, timeZone);
  const showings = instantsShowing(moment, timeZone).length;
  if (typeof moment === 'string' && showings === 0)
    throw new GeviError('BAD_INPUT', `The recorder's clock skips ${time}, since summer time begins.`);
  if (typeof moment === 'string' || showings < 2) return time;
  const problem = `${moment.toISOString()} falls in the repeated hour at the end of summer time: the recorder's clock shows ${time} twice`;
  throw new GeviError(
    'BAD_INPUT',
    `${problem}, and the address has no zone to tell which is meant. Start before that hour and end after it, or give the clock's time as text.`,
  );
}

/** G-Core's RTSP address. It never holds a login: the player asks for that. */
export function streamAddress({ host, timeZone }: StreamSource, channel: number, start?: Moment, end?: Moment): string {
  const [from, to] = [start, end].map((moment) => moment && recorderTime(moment, timeZone));
  if (to !== undefined && (from === undefined || to <= from))
    throw new GeviError('BAD_INPUT', 'A recording needs a start that is before its end.');
  return `rtsp://${host}?MediaChannelIdentifier=${channel}${from ? `&Start=${from}` : ''}${to ? `&End=${to}` : ''}`;
}

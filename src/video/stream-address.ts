import { GeviError } from '../common/errors';
import { clockTime, instantsShowing, type Moment } from '../common/moments';
import { formatHost } from '../links/address';
import type { SiteSettings } from '../site/settings';
import { TEXTS } from './texts';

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
  if (typeof moment === 'string' && showings === 0) throw new GeviError('BAD_INPUT', TEXTS.skippedTime({ time }));
  if (typeof moment === 'string' || showings < 2) return time;
  throw new GeviError('BAD_INPUT', TEXTS.repeatedTime({ moment: moment.toISOString(), time }));
}

/** G-Core's RTSP address. It never holds a login: the player asks for that. */
export function streamAddress({ host, timeZone }: StreamSource, channel: number, start?: Moment, end?: Moment): string {
  const [from, to] = [start, end].map((moment) => moment && recorderTime(moment, timeZone));
  if (to !== undefined && (from === undefined || to <= from))
    throw new GeviError('BAD_INPUT', TEXTS.recordingEndsFirst());
  return `rtsp://${host}?MediaChannelIdentifier=${channel}${from ? `&Start=${from}` : ''}${to ? `&End=${to}` : ''}`;
}

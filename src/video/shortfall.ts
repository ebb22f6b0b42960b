// What a clip lacks of the period that was asked for.
import type { Message } from '../common/messages';
import { LONGEST_PAUSE_SECONDS } from './packet-count';
import type { Copied } from './stream';
import { TEXTS } from './texts';
import { EARLIEST_SECONDS } from './track';

/** A copy begins at a key frame, which may come a little after the start. */
const TOLERATED_SECONDS = 2;

/** In seconds. A recorder may skip a gap as it plays, so `elsewhere` is not always at the end. */
export interface Missing {
  atStart: number;
  inGaps: number;
  elsewhere: number;
}

export const rounded = (seconds: number): number => Math.round(seconds * 1000) / 1000;

const shown = (seconds: number): number => Math.round(seconds * 10) / 10;

/** The warning for video that begins so many seconds after the start of a period, if that is outside it. */
export function otherTimeOf(delay: number, period: number): Message | undefined {
  if (delay < EARLIEST_SECONDS) return TEXTS.videoEarlier({ seconds: shown(-delay) });
  return delay >= period ? TEXTS.videoLater({ seconds: shown(delay) }) : undefined;
}

/** `lack` says it in words, and only for a clip that is partial. */
export function shortfallOf(copied: Copied, wanted: number): { missing: Missing; lack?: Message } {
  const { delay, count, cutBy, hasLostPackets } = copied;
  const otherTime = otherTimeOf(copied.offset || delay, wanted);
  if (otherTime) {
    const lack = TEXTS.clipLacks({ seconds: shown(wanted), wanted: shown(wanted) }).and(otherTime);
    return { missing: { atStart: wanted, inGaps: 0, elsewhere: 0 }, lack };
  }
  const atStart = rounded(Math.max(0, delay));
  const inGaps = rounded(Math.min(count.gapSeconds, wanted - atStart));
  const elsewhere = rounded(Math.max(0, wanted - delay - count.seconds));
  const missing = { atStart, inGaps, elsewhere };
  const isLittle = rounded(atStart + inGaps + elsewhere) <= Math.min(TOLERATED_SECONDS, wanted / 2);
  if (isLittle && count.longestPause <= LONGEST_PAUSE_SECONDS) return { missing };
  const part = (text: (params: { seconds: number }) => Message, seconds: number): Message | undefined =>
    shown(seconds) > 0 ? text({ seconds: shown(seconds) }) : undefined;
  const lack = TEXTS.clipLacks({ seconds: shown(atStart + inGaps + elsewhere), wanted: shown(wanted) }).and(
    part(TEXTS.lacksStart, atStart),
    inGaps > 0 ? TEXTS.lacksInGaps({ seconds: shown(inGaps), longest: shown(count.longestPause) }) : undefined,
    part(cutBy ? TEXTS.lacksEnd : TEXTS.lacksElsewhere, elsewhere),
    shown(elsewhere) > 0 ? cutBy : undefined,
    hasLostPackets ? TEXTS.lostPackets() : undefined,
  );
  return { missing, lack };
}

// What a clip lacks of the period that was asked for.
import type { Message } from '../common/messages';
import { LONGEST_PAUSE_SECONDS } from './packet-count';
import type { Copied } from './stream';
import { TEXTS } from './texts';

/** A copy begins at a key frame, which may come a little after the start. */
const TOLERATED_SECONDS = 2;

/** In seconds. A recorder may skip a gap as it plays, so `elsewhere` is not always at the end. */
export interface Missing {
  atStart: number;
  inGaps: number;
  elsewhere: number;
}

export const rounded = (seconds: number): number => Math.round(seconds * 1000) / 1000;

/** `lack` says it in words, and only for a clip that is partial. */
export function shortfallOf({ delay, count, cutBy }: Copied, wanted: number): { missing: Missing; lack?: Message } {
  const atStart = rounded(Math.max(0, delay));
  const inGaps = rounded(count.gapSeconds);
  const elsewhere = rounded(Math.max(0, wanted - delay - count.seconds));
  const missing = { atStart, inGaps, elsewhere };
  const isLittle = rounded(atStart + inGaps + elsewhere) <= Math.min(TOLERATED_SECONDS, wanted / 2);
  if (isLittle && count.longestPause <= LONGEST_PAUSE_SECONDS) return { missing };
  const shown = (seconds: number): number => Math.round(seconds * 10) / 10;
  const part = (text: (params: { seconds: number }) => Message, seconds: number): Message | undefined =>
    shown(seconds) > 0 ? text({ seconds: shown(seconds) }) : undefined;
  const lack = TEXTS.clipLacks({ seconds: shown(atStart + inGaps + elsewhere), wanted: shown(wanted) }).and(
    part(TEXTS.lacksStart, atStart),
    inGaps > 0 ? TEXTS.lacksInGaps({ seconds: shown(inGaps), longest: shown(count.longestPause) }) : undefined,
    part(cutBy ? TEXTS.lacksEnd : TEXTS.lacksElsewhere, elsewhere),
    shown(elsewhere) > 0 ? cutBy : undefined,
  );
  return { missing, lack };
}

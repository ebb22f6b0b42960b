import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError } from '../common/errors';
import { clockTime, instantsShowing, type Moment } from '../common/moments';
import { TEXTS } from './texts';

/** In ms since 1970. Of a time that the recorder's clock shows twice, the first. */
export function instantOf(moment: Moment, timeZone: string | undefined): number {
  if (typeof moment !== 'string') return moment.getTime();
  const instants = instantsShowing(moment, timeZone);
  if (instants.length > 0) return Math.min(...instants);
  throw new GeviError('BAD_INPUT', TEXTS.skippedTime({ time: moment }));
}

/** Text stays text, since only that can name a time in the repeated hour. */
export function shifted(moment: Moment, seconds: number, timeZone: string | undefined): Moment {
  const instant = new Date(instantOf(moment, timeZone) + Math.round(seconds * 1000));
  return typeof moment === 'string' ? clockTime(instant, timeZone) : instant;
}

export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  if (ms > 0) await sleep(ms, undefined, { signal }).catch(() => signal.throwIfAborted());
}

export const waitUntil = (instant: number, signal: AbortSignal): Promise<void> => pause(instant - Date.now(), signal);

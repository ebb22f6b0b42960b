import { GeviError } from '../../common/errors';
import { clockTime, instantsShowing } from '../../common/moments';
import type { Step } from '../plan/types';
import { MISTAKES } from './texts';

/** How long a start of Node-RED takes on the virtual clock, so that an inject node that fires once has fired. */
export const START_MS = 1000;
/** A Monday, and the same in every run. */
const USUAL = { date: '2026-01-05', time: '12:00:00' };
const YEAR_MS = 366 * 24 * 3600_000;

/** As `2026-01-31 22:00:00`. */
export const localTime = (time: number): string => clockTime(new Date(time), undefined).slice(0, 19).replace('T', ' ');

/** Two when summer time ends. */
function instantsAt(date: string, time: string): number[] {
  const instants = instantsShowing(`${date}T${time}`, undefined).sort((a, b) => a - b);
  if (instants.length === 0) throw new GeviError('BAD_INPUT', MISTAKES.noSuchTime({ date, time }));
  return instants;
}

export function beginningOf(first: Step | undefined): number {
  const { date = USUAL.date, time } = first?.kind === 'at' ? first : USUAL;
  return Math.min(...instantsAt(date, time));
}

/** Without a date, the next time that the clock shows it. */
export function momentOf({ date, time }: { date?: string; time: string }, now: number): number {
  const today = localTime(now).slice(0, 10);
  const tomorrow = new Date(Date.parse(today) + 24 * 3600_000).toISOString().slice(0, 10);
  const instants = date ? instantsAt(date, time) : instantsShowing(`${today}T${time}`, undefined).sort((a, b) => a - b);
  const moment = instants.find((each) => each >= now) ?? Math.min(...(date ? instants : instantsAt(tomorrow, time)));
  if (moment - now > YEAR_MS) throw new GeviError('LIMIT_EXCEEDED', MISTAKES.tooFarAhead());
  return moment;
}

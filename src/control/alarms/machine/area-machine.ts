// An area as a pure state machine. Times are readings of the site's clock, in ms. docs/alarms.md draws it.
import { z } from 'zod';

export const areaMachineSchema = z.discriminatedUnion('mode', [
  z.object({ mode: z.literal('disarmed') }),
  z.object({ mode: z.literal('arming'), endsAt: z.number() }),
  /** `armedAt` is `null` if it has always been armed. */
  z.object({ mode: z.literal('armed'), armedAt: z.number().nullable() }),
  z.object({ mode: z.literal('entry'), armedAt: z.number().nullable(), endsAt: z.number() }),
]);
export type AreaMachine = Readonly<z.infer<typeof areaMachineSchema>>;

export const ALWAYS_ARMED: AreaMachine = { mode: 'armed', armedAt: null };

export interface AreaRules {
  exitMs: number;
  entryMs: number;
}

/** `enter` is an alarm's cause. `doubt` means that nobody knows how the area stands. `time` comes at `dueAt`. */
export type AreaEvent = 'arm' | 'disarm' | 'enter' | 'doubt' | 'time';

/** What an alarm needs to know of its area. */
export interface Gate {
  /** `Infinity` while it is not armed. */
  armedAt: number;
  entryMs: number;
  /** Of the entry delay that is running. */
  entryEndsAt?: number;
}

export const dueAt = (area: AreaMachine): number => ('endsAt' in area ? area.endsAt : Infinity);

/** Returns the same object where nothing changes. */
export function step(area: AreaMachine, event: AreaEvent, { exitMs, entryMs }: AreaRules, now: number): AreaMachine {
  switch (event) {
    case 'arm':
      if (area.mode !== 'disarmed') return area;
      return exitMs > 0 ? { mode: 'arming', endsAt: now + exitMs } : { mode: 'armed', armedAt: now };
    case 'disarm':
      return area.mode === 'disarmed' ? area : { mode: 'disarmed' };
    case 'enter':
      return area.mode === 'armed' && entryMs > 0 ? { ...area, mode: 'entry', endsAt: now + entryMs } : area;
    case 'doubt':
      return 'armedAt' in area ? area : { mode: 'armed', armedAt: now };
    case 'time':
      if (!('endsAt' in area) || now < area.endsAt) return area;
      return { mode: 'armed', armedAt: area.mode === 'entry' ? area.armedAt : area.endsAt };
  }
}

export function gateOf(area: AreaMachine, { entryMs }: AreaRules): Gate {
  const armedAt = 'armedAt' in area ? (area.armedAt ?? -Infinity) : Infinity;
  return { armedAt, entryMs, entryEndsAt: area.mode === 'entry' ? area.endsAt : undefined };
}

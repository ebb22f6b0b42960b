// An area as a pure state machine. Times are readings of the site's clock, in ms. docs/building/alarms.md draws it.
import { z } from 'zod';

export const areaMachineSchema = z.discriminatedUnion('mode', [
  z.object({ mode: z.literal('disarmed') }),
  z.object({ mode: z.literal('arming'), endsAt: z.number() }),
  /** `armedAt` is `null` if it has always been armed. A cause that is heard late still belongs to its entry delay. */
  z.object({ mode: z.literal('armed'), armedAt: z.number().nullable(), entryEndedAt: z.number().optional() }),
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
  /** Of its latest entry delay. */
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
      return area.mode === 'armed' && entryMs > 0 && now >= (area.entryEndedAt ?? now)
        ? { mode: 'entry', armedAt: area.armedAt, endsAt: now + entryMs }
        : area;
    case 'doubt':
      return 'armedAt' in area ? area : { mode: 'armed', armedAt: now };
    case 'time':
      if (!('endsAt' in area) || now < area.endsAt) return area;
      if (area.mode === 'arming') return { mode: 'armed', armedAt: area.endsAt };
      return { mode: 'armed', armedAt: area.armedAt, entryEndedAt: area.endsAt };
  }
}

export function gateOf(area: AreaMachine, { entryMs }: AreaRules): Gate {
  const armedAt = 'armedAt' in area ? (area.armedAt ?? -Infinity) : Infinity;
  const entryEndsAt = area.mode === 'entry' ? area.endsAt : area.mode === 'armed' ? area.entryEndedAt : undefined;
  return { armedAt, entryMs, entryEndsAt };
}

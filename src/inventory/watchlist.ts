import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import { quoted } from '../common/wording';
import { isPlaceholder } from './no-plate';
import { isReadWhole, isSamePlate, LONGEST_PLATE, plateOf, type Plate } from './plate';
import { PLATE_TEXTS as TEXTS } from './plate-texts';

/** A listed plate, and when it counts: from `from` up to but not including `until`, in milliseconds since 1970. */
export interface Permit {
  plate: string;
  from?: number;
  until?: number;
  isBlocked?: boolean;
  /** Its row cannot be read, so nobody knows whether it counts. */
  isUnclear?: boolean;
  /** It is unclear in a way that goes before another row's permit. */
  mayBeBlocked?: boolean;
}

/** Of several permits for one plate, the earliest in this list counts. */
const STANDINGS = ['blocked', 'valid', 'unclear', 'not-yet-valid', 'expired'] as const;
export type Standing = (typeof STANDINGS)[number];

interface Entry {
  plate: Plate;
  permit: Permit;
}

function standingAt(time: number, { from = -Infinity, until = Infinity, isBlocked, isUnclear }: Permit): Standing {
  if (isUnclear) return 'unclear';
  if (time < from) return 'not-yet-valid';
  if (time >= until) return 'expired';
  return isBlocked ? 'blocked' : 'valid';
}

/** Number plates, in any letter case. `*` stands for any characters, and `?` for one. */
export class Watchlist {
  private readonly exact = new Map<string, Entry[]>();
  private readonly patterns: Entry[] = [];

  constructor(permits: readonly Permit[]) {
    for (const permit of permits) {
      const plate = plateOf(permit.plate);
      if (plate.key === '' || plate.key.length > LONGEST_PLATE)
        throw new GeviError('BAD_SETTINGS', TEXTS.noPlate({ plate: quoted(permit.plate) }));
      const entries = /[*?]/.test(plate.key) ? this.patterns : getOrCreate(this.exact, plate.key, () => []);
      entries.push({ plate, permit });
    }
  }

  /** Nothing for a plate that is not listed, or was not read. */
  standingOf(text: string, time: number): Standing | undefined {
    const read = plateOf(text);
    if (!/[^*?]/.test(read.key) || read.key.length > LONGEST_PLATE) return undefined;
    const patterns = isPlaceholder(read.key) ? [] : this.patterns;
    const permits = [...(this.exact.get(read.key) ?? []), ...patterns]
      .filter(
        ({ plate, permit }) =>
          isSamePlate(read, plate) && (permit.isBlocked || permit.mayBeBlocked || isReadWhole(text, plate)),
      )
      .map(({ permit }) => permit);
    const standings = permits.map((permit) => standingAt(time, permit));
    const best = STANDINGS.find((standing) => standings.includes(standing));
    return best === 'valid' && permits.some(({ mayBeBlocked }) => mayBeBlocked) ? 'unclear' : best;
  }
}

import { kindWord } from '../actions/device-words';
import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { quoted, someOf } from '../common/wording';
import type { Device, DeviceList } from '../actions/devices';
import { TEXTS } from './texts';

const UNKNOWN = {
  camera: TEXTS.unknownCamera,
  monitor: TEXTS.unknownMonitor,
  contact: TEXTS.unknownContact,
  preset: TEXTS.unknownPreset,
};

/** Devices of one kind, by number and by name. */
export class Directory<T extends Device> {
  readonly byNumber = new Map<number, T>();
  private readonly byName = new Map<string, T[]>();

  /** Where a number comes twice, the later entry's details win. */
  constructor(
    private readonly kind: keyof typeof UNKNOWN,
    devices: readonly T[],
  ) {
    for (const device of devices) {
      const earlier = this.byNumber.get(device.number);
      this.byNumber.set(device.number, { ...earlier, ...device, name: device.name || (earlier?.name ?? '') });
    }
    for (const device of this.byNumber.values())
      if (device.name !== '') getOrCreate(this.byName, nameKey(device.name), () => []).push(device);
  }

  count(name: string): number {
    return this.byName.get(nameKey(name))?.length ?? 0;
  }

  /** `advice` follows the error for an unknown name. */
  numberOf(name: string, advice: Message): number {
    const matches = this.byName.get(nameKey(name)) ?? [];
    const [only, second] = matches;
    if (only && !second) return only.number;
    if (second) {
      const numbers = someOf(matches.map(({ number }) => number));
      throw new GeviError(
        'AMBIGUOUS_NAME',
        TEXTS.ambiguousName({ kinds: kindWord(this.kind, matches.length), numbers, name: quoted(name) }),
      );
    }
    const suggestion = didYouMean(name, [...this.byNumber.values()].map((device) => device.name).filter(Boolean));
    throw new GeviError('UNKNOWN_NAME', UNKNOWN[this.kind]({ name: quoted(name) }).and(suggestion ?? advice));
  }
}

/** What a site's CSV says. */
export type SiteList = Required<DeviceList>;

/** What names are compared by. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').replace(/\s+/g, ' ').trim().toUpperCase().toLowerCase();
}

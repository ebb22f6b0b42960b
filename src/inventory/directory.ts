import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import { didYouMean } from '../common/nearest';
import { describe, someOf } from '../common/wording';
import type { Device, DeviceList } from '../actions/devices';

/** Devices of one kind, by number and by name. */
export class Directory<T extends Device> {
  readonly byNumber = new Map<number, T>();
  private readonly byName = new Map<string, T[]>();

  /** Where a number comes twice, the later entry's details win. */
  constructor(
    private readonly kind: string,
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
  numberOf(name: string, advice: string): number {
    const matches = this.byName.get(nameKey(name)) ?? [];
    const [only, second] = matches;
    if (only && !second) return only.number;
    if (second) {
      throw new GeviError(
        'AMBIGUOUS_NAME',
        `The ${this.kind}s ${someOf(matches.map(({ number }) => number))} are all called ${describe(name)}. Use a number, or rename them.`,
      );
    }
    const suggestion = didYouMean(name, [...this.byNumber.values()].map((device) => device.name).filter(Boolean));
    throw new GeviError('UNKNOWN_NAME', `There is no ${this.kind} ${describe(name)}.${suggestion || ` ${advice}`}`);
  }
}

/** What a site's CSV says. */
export type SiteList = Required<DeviceList>;

/** What names are compared by. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').replace(/\s+/g, ' ').trim().toUpperCase().toLowerCase();
}

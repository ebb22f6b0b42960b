import type { DeviceList } from '../actions/devices';

/** What a site's CSV says. */
export type SiteList = Required<DeviceList>;

/** What names are compared by. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').replace(/\s+/g, ' ').trim().toUpperCase().toLowerCase();
}

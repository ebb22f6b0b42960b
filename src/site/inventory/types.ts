import type { Device, DeviceList } from '../../actions/devices';

export interface Preset extends Device {
  /** Left out for a preset that every camera has. */
  camera?: number;
}

/** What a site's CSV says. */
export interface SiteList extends DeviceList {
  contacts: Device[];
  presets: Preset[];
}

/** What names are compared by. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').replace(/\s+/g, ' ').trim().toUpperCase().toLowerCase();
}

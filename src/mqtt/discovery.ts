import type { DeviceKind } from '../actions/device-kinds';
import type { Camera } from '../actions/devices';
import { PRODUCT_NAMES } from '../actions/types';
import { shortHash } from '../common/hash';
import type { Inventory } from '../inventory/inventory';
import type { Site } from '../site/site';
import type { AlarmTopics } from './alarm-topics';
import { Entities, type Entry } from './entities';
import type { MqttSettings } from './settings';
import type { AlarmView } from './topics';

export interface Described {
  name: string;
  site: Pick<Site, 'inventory' | 'settings'>;
  alarms(): AlarmTopics;
  hasPicture(camera: number): boolean;
}

/** Those of the inventory. Where it lists none of a kind, those that were ever heard. */
function devicesOf(inventory: Inventory, kind: DeviceKind, announced: string[]): Camera[] {
  const known = inventory.list(kind);
  const listed = known.filter(({ number }) => inventory.device(kind, number));
  if (listed.length > 0) return listed;
  const earlier = announced.filter((id) => id.startsWith(`${kind}_`)).map((id) => Number(id.slice(kind.length + 1)));
  return [...new Set([...known.map(({ number }) => number), ...earlier])]
    .filter((number) => Number.isSafeInteger(number) && number >= 0)
    .sort((a, b) => a - b)
    .map((number) => ({ number, name: '' }));
}

/** What Home Assistant is to have of a site. `choices` are the cameras that a monitor offers, and 0. */
export function discover(
  source: Described,
  { prefix, commands }: MqttSettings,
  announced: string[],
): { entries: Entry[]; choices: Set<number> } {
  const { inventory, settings } = source.site;
  const entities = new Entities(prefix, commands);
  const cameras = devicesOf(inventory, 'camera', announced);
  const areaOf = ({ cameras: [first = ''] }: AlarmView): string | undefined =>
    inventory.device('camera', inventory.findNumber('camera', first) ?? -1)?.location;
  const entries = [
    entities.site(source.name, PRODUCT_NAMES[settings.product]),
    ...cameras.map((camera) =>
      entities.camera(camera, inventory.presetsOf(camera.number), source.hasPicture(camera.number)),
    ),
    ...devicesOf(inventory, 'monitor', announced).map((monitor) => entities.monitor(monitor, cameras)),
    ...devicesOf(inventory, 'contact', announced).map((contact) => entities.contact(contact)),
    ...source
      .alarms()
      .nodes()
      .map((alarm) => entities.alarm(`alarm_${shortHash(alarm.node)}`, alarm, areaOf(alarm))),
    ...source
      .alarms()
      .areas()
      .map((area) => entities.area(`area_${shortHash(area.name.toLowerCase())}`, area)),
  ];
  return { entries, choices: new Set([0, ...cameras.map(({ number }) => number)]) };
}

// Any number may be used, but one that the site's lists lack is most likely a slip.
import type { DeviceKind } from '../actions/device-kinds';
import { kindWord } from '../actions/device-words';
import type { Contact, Device, DeviceList, Monitor } from '../actions/devices';
import type { Message } from '../common/messages';
import { someOf } from '../common/wording';
import { TEXTS } from './texts';
import type { Kind } from './words';

interface Row {
  kind: Kind;
  device: Contact & Pick<Monitor, 'defaultCamera'>;
}

interface Index {
  numbers: Set<number>;
  hasNames: boolean;
}

/** Every alarm node asks as it starts. A list is replaced whole, and never changed. */
const knownIndexes = new WeakMap<readonly Device[], Index>();

function indexOf(devices: readonly Device[]): Index {
  const index = knownIndexes.get(devices) ?? {
    numbers: new Set(devices.map(({ number }) => number)),
    hasNames: devices.some(({ name }) => name !== ''),
  };
  knownIndexes.set(devices, index);
  return index;
}

/** Lists that name no device of the kind lack none: a gateway also lists the bare numbers that it has heard. */
export function lackedBy(lists: readonly DeviceList[], kind: DeviceKind): (number: number) => boolean {
  const indexes = lists.map((list) => indexOf(list[`${kind}s`] ?? []));
  const hasNames = indexes.some((index) => index.hasNames);
  return (number) => hasNames && !indexes.some(({ numbers }) => numbers.has(number));
}

/** Of the cameras that these rows refer to. */
export function unlistedCamerasIn(rows: readonly Row[], lists: readonly DeviceList[]): Message[] {
  const isLacking = lackedBy(lists, 'camera');
  const uses = rows.flatMap(({ kind, device: { number, camera, cameras, defaultCamera } }) =>
    (cameras ?? [camera ?? defaultCamera ?? []].flat())
      .filter(isLacking)
      .map((lacking) => TEXTS.cameraOf({ camera: lacking, kind: kindWord(kind), number })),
  );
  return uses.length > 0 ? [TEXTS.unlistedDevices({ kinds: kindWord('camera', 2), numbers: someOf(uses) })] : [];
}

/** Of a file's list. `listing` is what the link lists besides. */
export function unlistedCameras(list: DeviceList, listing?: DeviceList): Message[] {
  const rows = (['contact', 'monitor', 'preset'] as const).flatMap((kind) =>
    (list[`${kind}s`] ?? []).map((device): Row => ({ kind, device: device as Row['device'] })),
  );
  return unlistedCamerasIn(rows, listing ? [list, listing] : [list]);
}

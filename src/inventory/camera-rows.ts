import type { Inventory } from './inventory';

/** What pictures and streams need of an inventory. */
export interface CameraRows extends Pick<Inventory, 'device' | 'list' | 'nameOf' | 'channelOf'> {
  snapshots: Pick<Inventory['snapshots'], 'get'>;
}

/** A camera's row may name a recorder that has an inventory of its own. That fills in what the row leaves open. */
export function withRecordersRows(own: Inventory, recorders: Inventory): CameraRows {
  const device: CameraRows['device'] = (kind, number) => {
    const [first, second] = [own.device(kind, number), recorders.device(kind, number)];
    return first ? { ...second, ...first } : second;
  };
  return {
    device,
    list: (kind) => [...own.list(kind), ...recorders.list(kind)],
    nameOf: (kind, number) => own.nameOf(kind, number) ?? recorders.nameOf(kind, number),
    channelOf: (camera) => device('camera', camera)?.channel ?? camera,
    snapshots: { get: (camera) => own.snapshots.get(camera) ?? recorders.snapshots.get(camera) },
  };
}

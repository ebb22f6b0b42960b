// Pasted devices, laid over an inventory.
import type { Camera, Contact, DeviceList, Monitor, Preset } from '../../actions/devices';
import { writeCsv } from '../../files/tables/csv';
import type { SiteList } from '../directory';
import type { Listing, ReadDevices } from '../read-inventory';
import type { SnapshotAddresses } from '../snapshots';
import type { Kind } from '../words';
import { PASTE_COLUMNS, PASTE_KINDS, type Meaning } from './choices';

type AnyDevice = Omit<Camera & Contact & Preset, 'camera'> & Monitor;

/** `listed` are the devices that the link names, over whose names the file's would go. */
export type Devices = Pick<Listing, 'list' | 'snapshots'> & { listed?: DeviceList };

export interface Change {
  /** `kept` is a device that has another name, and so is left as it is. */
  outcome: 'added' | 'changed' | 'renamed' | 'kept' | 'same';
  /** What the inventory has in each cell that differs. */
  before: { column: Meaning; value: string }[];
}

const yesOrNo = (answer: boolean | undefined): string => (answer === undefined ? '' : answer ? 'yes' : 'no');

function rowOf(kind: Kind, device: AnyDevice, snapshots: SnapshotAddresses): string[] {
  const { number, name, location, ptz, channel, preset, recorder, instruction, invert } = device;
  const camera = device.cameras?.join(', ') ?? device.defaultCamera ?? device.camera;
  const snapshot = kind === 'camera' ? snapshots.get(number) : undefined;
  const details = [channel, camera, preset, snapshot, recorder, instruction, yesOrNo(invert)];
  return [kind, number, name, location, yesOrNo(ptz), ...details].map((cell) => String(cell ?? ''));
}

/** With the cells of `PASTE_COLUMNS`. */
export function rowsOf(list: SiteList, snapshots: SnapshotAddresses = new Map()): string[][] {
  return PASTE_KINDS.flatMap((kind) => list[`${kind}s`].map((device) => rowOf(kind, device, snapshots)));
}

const keyOf = ([kind, number, , , , , camera]: string[]): string =>
  [kind, number, kind === 'preset' ? camera : ''].join();

const NO_DEVICES: SiteList = { cameras: [], monitors: [], contacts: [], presets: [] };
const NAME = PASTE_COLUMNS.indexOf('name');

function withListedName(old: string[] | undefined, listed: string[] | undefined): string[] | undefined {
  const name = listed?.[NAME];
  return !name || old?.[NAME] ? old : (old ?? listed.slice(0, NAME + 1)).with(NAME, name);
}

function changeOf(old: string[] | undefined, row: string[], rename: boolean): Change {
  if (!old) return { outcome: row.slice(2).some(Boolean) ? 'added' : 'same', before: [] };
  const before = PASTE_COLUMNS.flatMap((column, at) => {
    const value = old[at] ?? '';
    // An address may hold a login.
    return row[at] === '' || row[at] === value ? [] : { column, value: column === 'snapshot' && value ? '…' : value };
  });
  const name = before.filter(({ column, value }) => column === 'name' && value !== '');
  if (name.length > 0) return rename ? { outcome: 'renamed', before } : { outcome: 'kept', before: name };
  return { outcome: before.length > 0 ? 'changed' : 'same', before };
}

/** Gives a CSV file, the change that each line has made, and the lines whose device is left without a name. An empty cell changes nothing. */
export function merge(
  base: Devices,
  pasted: ReadDevices,
  rename: boolean,
): { file: Buffer; changes: Map<number, Change>; unnamed: number[] } {
  const rows = new Map(rowsOf(base.list, base.snapshots).map((row) => [keyOf(row), row]));
  const listed = new Map(rowsOf({ ...NO_DEVICES, ...base.listed }).map((row) => [keyOf(row), row]));
  const changes = new Map<number, Change>();
  const unnamed: number[] = [];
  for (const { line, kind, device } of pasted.items) {
    const row = rowOf(kind, device, pasted.snapshots);
    const old = rows.get(keyOf(row));
    const known = withListedName(old, listed.get(keyOf(row)));
    const change = changeOf(known, row, rename);
    if (!row[NAME] && !known?.[NAME]) unnamed.push(line);
    changes.set(line, change);
    if (change.outcome === 'kept' || change.outcome === 'same') continue;
    rows.set(
      keyOf(row),
      row.map((cell, at) => cell || (old?.[at] ?? '')),
    );
  }
  return { file: writeCsv([[...PASTE_COLUMNS], ...rows.values()]), changes, unnamed };
}

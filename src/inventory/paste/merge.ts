// Pasted devices, laid over an inventory.
import type { Camera, Contact, DeviceList, Monitor, Preset } from '../../actions/devices';
import { writeCsv } from '../../files/tables/csv';
import type { DeviceTable } from '../columns';
import type { SiteList } from '../directory';
import type { Item } from '../items';
import type { Listing, ReadDevices } from '../read-inventory';
import type { SnapshotAddresses } from '../snapshots';
import { isEmptyCell, type Kind } from '../words';
import { PASTE_COLUMNS, PASTE_KINDS, type Meaning } from './choices';

type AnyDevice = Omit<Camera & Contact & Preset, 'camera'> & Monitor;

export interface Devices extends Pick<Listing, 'list' | 'snapshots'> {
  /** The devices that the link names, over whose names the file's would go. */
  listed?: DeviceList;
  /** The link has devices of its own, which are not known yet. */
  awaitsListing?: boolean;
}

interface Cell {
  column: Meaning;
  value: string;
}

export interface Change {
  /** `kept` is a device that has another name, and so is left as it is. */
  outcome: 'added' | 'changed' | 'renamed' | 'kept' | 'same';
  /** What the inventory has in each cell that changes. */
  before: Cell[];
  /** What it will have in each cell that is not taken as it was pasted. */
  instead: Cell[];
}

/** A pasted row over that of the inventory. */
interface Laid {
  row: string[];
  /** Whether that cell is not taken as it was pasted. */
  isRefused: (at: number) => boolean;
  losesPreset: boolean;
}

interface Merged {
  /** As CSV. */
  file: Buffer;
  /** By the line that made it. */
  changes: Map<number, Change>;
  /** The lines whose device is left without a name. */
  unnamed: number[];
  /** The lines that take a door's camera, and with it a preset that they do not speak of. */
  lostPresets: number[];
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
const CAMERA = PASTE_COLUMNS.indexOf('camera');
const PRESET = PASTE_COLUMNS.indexOf('preset');

function withListedName(old: string[] | undefined, listed: string[] | undefined): string[] | undefined {
  const name = listed?.[NAME];
  return !name || old?.[NAME] ? old : (old ?? listed.slice(0, NAME + 1)).with(NAME, name);
}

/** An address may hold a login. */
function cellsOf(row: string[], isWanted: (at: number) => boolean): Cell[] {
  return PASTE_COLUMNS.flatMap((column, at) => {
    const value = row[at] ?? '';
    return isWanted(at) ? { column, value: column === 'snapshot' && value ? '…' : value } : [];
  });
}

/** `read` is what the reader made of the `pasted` cells, which are absent for the columns that were not pasted. */
function layOver(old: string[], read: string[], pasted: (string | undefined)[], { hasUnclearCamera }: Item): Laid {
  // A preset belongs to its camera, so the two stay together.
  const keepsView = (at: number): boolean =>
    hasUnclearCamera === true && Boolean(old[CAMERA]) && (at === CAMERA || at === PRESET);
  const isRefused = (at: number): boolean => {
    if (keepsView(at) || (at === CAMERA && hasUnclearCamera)) return true;
    return !read[at] && (at === NAME || !isEmptyCell(pasted[at] ?? ''));
  };
  const row = read.map((cell, at) => {
    const earlier = old[at] ?? '';
    if (keepsView(at)) return earlier;
    return pasted[at] === undefined || isRefused(at) ? earlier || cell : cell;
  });
  const losesPreset = !row[CAMERA] && Boolean(row[PRESET]);
  return { row: losesPreset ? row.with(PRESET, '') : row, isRefused, losesPreset };
}

function changeOf(known: string[] | undefined, { row, isRefused }: Laid, rename: boolean): Change {
  const result = row.with(NAME, [row[NAME], known?.[NAME]].find(Boolean) ?? '');
  const instead = cellsOf(result, (at) => isRefused(at) && (at !== NAME || result[at] !== ''));
  if (!known) return { outcome: row.slice(2).some(Boolean) ? 'added' : 'same', before: [], instead };
  const differs = (at: number): boolean => result[at] !== (known[at] ?? '');
  const before = cellsOf(known, differs);
  if (!known[NAME] || !differs(NAME)) return { outcome: before.length > 0 ? 'changed' : 'same', before, instead };
  if (rename) return { outcome: 'renamed', before, instead };
  return { outcome: 'kept', before: [], instead: cellsOf(known, (at) => differs(at) || isRefused(at)) };
}

/** An empty cell clears its value, unless that is a name. A cell that cannot be read and a column that is not pasted change nothing. */
export function merge(base: Devices, pasted: ReadDevices, columns: DeviceTable['columns'], rename: boolean): Merged {
  const rows = new Map(rowsOf(base.list, base.snapshots).map((row) => [keyOf(row), row]));
  const listed = new Map(rowsOf({ ...NO_DEVICES, ...base.listed }).map((row) => [keyOf(row), row]));
  const found: Omit<Merged, 'file'> = { changes: new Map(), unnamed: [], lostPresets: [] };
  for (const item of pasted.items) {
    const read = rowOf(item.kind, item.device, pasted.snapshots);
    const key = keyOf(read);
    const old = rows.get(key);
    const known = withListedName(old, listed.get(key));
    const cells = PASTE_COLUMNS.map((column) => item.cells[columns[column] ?? -1]);
    const laid = layOver(old ?? [], read, cells, item);
    const change = changeOf(known, laid, rename);
    if (!read[NAME] && !known?.[NAME]) found.unnamed.push(item.line);
    found.changes.set(item.line, change);
    if (change.outcome === 'kept' || change.outcome === 'same') continue;
    if (laid.losesPreset) found.lostPresets.push(item.line);
    rows.set(key, laid.row);
  }
  return { ...found, file: writeCsv([[...PASTE_COLUMNS], ...rows.values()]) };
}

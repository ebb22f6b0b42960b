// Names that were typed or pasted, laid over an inventory.
import type { Camera, Contact, Monitor, Preset } from '../actions/devices';
import { GeviError, problemOf } from '../common/errors';
import type { Cell } from '../common/table';
import { readCsvRows, writeCsv } from '../files/tables/csv';
import { TABLE_TEXTS } from '../files/tables/texts';
import { deviceTableOf } from './columns';
import { readDevices, readInventory, type Listing } from './read-inventory';
import type { SnapshotAddresses } from './snapshots';
import type { SiteList } from './directory';
import { TEXTS } from './texts';

type AnyDevice = Omit<Camera & Contact & Preset, 'camera'> & Monitor;

const KINDS = { camera: 'cameras', monitor: 'monitors', contact: 'contacts', preset: 'presets' } as const;
const HEADER = [
  'type',
  'number',
  'name',
  'location',
  'ptz',
  'channel',
  'camera',
  'preset',
  'snapshot',
  'recorder',
  'instruction',
  'invert',
];

/** Rows copied from a spreadsheet often lack their header. They are then number and name, with or without the type first. */
export function readPasted(text: string): Listing {
  const [, type, delimiter = ''] = /^\s*(?:(\p{L}+)[\t;,] *)?\d+ *([\t;,])/u.exec(text) ?? [];
  if (delimiter !== '') {
    const header = { line: 0, cells: HEADER.slice(type ? 0 : 1, 4) };
    return readDevices(deviceTableOf({ header, ...readCsvRows(text, delimiter) }));
  }
  try {
    return readInventory(Buffer.from(text));
  } catch (error) {
    if (!problemOf(error).is(TABLE_TEXTS.noHeader)) throw error;
    throw new GeviError('BAD_FILE', TEXTS.noHeaderInPaste({ columns: TEXTS.deviceColumns() }));
  }
}

const yesOrNo = (answer: boolean | undefined): string => (answer === undefined ? '' : answer ? 'yes' : 'no');

export function rowsOf(list: SiteList, snapshots: SnapshotAddresses = new Map()): Cell[][] {
  return Object.entries(KINDS).flatMap(([kind, key]) =>
    list[key].map((device: AnyDevice) => {
      const { number, name, location, ptz, channel, preset, recorder, instruction, invert } = device;
      const camera = device.cameras?.join(', ') ?? device.defaultCamera ?? device.camera;
      const snapshot = kind === 'camera' ? snapshots.get(number) : undefined;
      const details = [channel, camera, preset, snapshot, recorder, instruction, yesOrNo(invert)];
      return [kind, number, name, location, yesOrNo(ptz), ...details].map((cell) => cell ?? '');
    }),
  );
}

/** As a CSV file. An empty cell changes nothing, and a row with only a number adds nothing. */
export function mergeNames(base: Pick<Listing, 'list' | 'snapshots'>, pasted: Listing): Buffer {
  const keyOf = ([kind, number, , , , , camera]: Cell[]): string =>
    [kind, number, kind === 'preset' ? camera : ''].join();
  const rows = new Map(rowsOf(base.list, base.snapshots).map((row) => [keyOf(row), row]));
  for (const row of rowsOf(pasted.list, pasted.snapshots)) {
    const old = rows.get(keyOf(row));
    if (old ?? row.slice(2).some((cell) => cell !== ''))
      rows.set(
        keyOf(row),
        row.map((cell, at) => (cell === '' ? (old?.[at] ?? '') : cell)),
      );
  }
  return writeCsv([HEADER, ...rows.values()]);
}

import { isDeepStrictEqual } from 'node:util';
import { kindWord } from '../actions/device-words';
import { guessWarnings, type Encoding } from '../common/encodings';
import { problemOf, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import { joined, type Message } from '../common/messages';
import { readNumber, withoutEmptyEnd, type Row } from '../common/table';
import { quoted, someOf } from '../common/wording';
import { readLimitedSync } from '../files/read-file';
import { addAlarmDetails, secondDetails } from './alarm-details';
import { cameraIn, cellOf, groupBy, inRow, problem, PROBLEMS_SHOWN, scopeOf, type Item } from './items';
import { readDeviceTable, type DeviceTable } from './columns';
import { clashes } from './clashes';
import { TEXTS } from './texts';
import { unusedCells } from './unused-cells';
import { isEmptyCell, readKind, readYesNo, type Column, type Kind } from './words';
import { snapshotAddress, type SnapshotAddresses } from './snapshots';
import { nameKey, type SiteList } from './directory';

export interface Listing {
  list: SiteList;
  snapshots: SnapshotAddresses;
  warnings: Message[];
}

/** `items` are the devices of the list, each with its row. */
export type ReadDevices = Listing & { items: Item[] };

function readItem(row: Row, { columns, header, kind: usualKind }: DeviceTable): Item {
  const { cells } = row;
  const cell = (column: Column): string => cellOf(row, column, columns);
  const width = header.findLastIndex(Boolean) + 1;
  if (cells.slice(width).some(Boolean)) throw problem(TEXTS.extraCells().and(TEXTS.quoteNames()));
  const kind = columns.type === undefined ? usualKind : readKind(cell('type'));
  const device: Item['device'] = { number: readNumber(cell('number'), 'number'), name: cell('name').normalize('NFC') };
  if (cell('location') !== '') device.location = cell('location').normalize('NFC');
  if (kind === 'camera') {
    const ptz = readYesNo(cell('ptz'), 'ptz');
    if (ptz !== undefined) device.ptz = ptz;
    if (cell('channel') !== '') device.channel = readNumber(cell('channel'), 'channel');
  }
  if (kind === 'preset' && (device.number < 1 || device.number > 255)) throw problem(TEXTS.presetOutOfRange());
  if (kind === 'camera') return { ...row, kind, device, owner: '', snapshot: cells[columns.snapshot ?? -1] };
  return { ...row, kind, device, owner: kind === 'preset' ? cell('camera') : '' };
}

function numericNames(items: Item[]): Message[] {
  return items
    .filter(({ device }) => /^\d+$/.test(device.name) && Number(device.name) !== device.number)
    .map(({ line, device }) => inRow(line, TEXTS.numericName({ name: quoted(device.name) })));
}

/** A wrong address is kept, so that its camera gets an error and not the picture of another source. */
function readSnapshots(items: Item[]): { snapshots: SnapshotAddresses; warnings: Message[] } {
  const given = items.flatMap(({ line, device, snapshot = '' }) =>
    isEmptyCell(snapshot) ? [] : { line, camera: device.number, snapshot },
  );
  const wrong = given.filter(({ snapshot }) => !snapshotAddress(snapshot, 1, 1)).map(({ line }) => line);
  return {
    snapshots: new Map(given.map(({ camera, snapshot }) => [camera, snapshot])),
    warnings: wrong.length > 0 ? [TEXTS.badSnapshots({ rows: someOf(wrong) })] : [],
  };
}

/** Those of `devices` whose name the table does not give to a device of its own. */
function othersThan(items: Item[], kind: Kind, devices: Item['device'][] = []): Item[] {
  const keyOf = (item: Item): string => `${scopeOf(item)} ${nameKey(item.device.name)}`;
  const taken = new Set(devices.length > 0 ? items.map(keyOf) : []);
  return devices
    .map((device) => ({ line: 0, cells: [], kind, device, owner: '' }))
    .filter((item) => !taken.has(keyOf(item)));
}

/** Throws with the row and cause of what is unreadable or ambiguous. A row may name a camera or preset that is `known`. */
export function readDevices(table: DeviceTable, known?: SiteList): ReadDevices {
  const problems: Message[] = [];
  const attempt = <T>(line: number, work: () => T): T[] => {
    try {
      return problems.length < PROBLEMS_SHOWN ? [work()] : [];
    } catch (error) {
      problems.push(inRow(line, problemOf(error)));
      return [];
    }
  };

  const headings = withoutEmptyEnd(table.header);
  const dataRows = table.rows.filter(({ cells }) => !isDeepStrictEqual(withoutEmptyEnd(cells), headings));
  const all = dataRows.flatMap((row) => attempt(row.line, () => readItem(row, table)));
  const knownCameras = othersThan(all, 'camera', known?.cameras);
  const cameras = groupBy([...all.filter(({ kind }) => kind === 'camera'), ...knownCameras], ({ device }) =>
    nameKey(device.name),
  );
  // A camera whose own row is broken would only be reported again as missing.
  for (const item of problems.length === 0 ? all : [])
    if (item.kind === 'preset' && item.owner !== '')
      attempt(item.line, () => (item.device.camera = cameraIn(item.owner, cameras)));
  const items = [...groupBy(all, (item) => `${scopeOf(item)} ${item.device.number}`).values()].flatMap(
    ([first, ...rest]) => {
      const rival = rest.find(
        ({ device, snapshot }) => !isDeepStrictEqual([device, snapshot], [first?.device, first?.snapshot]),
      );
      if (rival && problems.length < PROBLEMS_SHOWN)
        problems.push(
          inRow(
            rival.line,
            TEXTS.conflictingRows({ kind: kindWord(rival.kind), number: rival.device.number, row: first?.line ?? '' }),
          ),
        );
      return first ?? [];
    },
  );
  if (problems.length > 0) throw problem(joined(problems, '\n'));

  const detailWarnings = addAlarmDetails(
    items,
    [...knownCameras, ...othersThan(items, 'preset', known?.presets)],
    cameras,
    table,
  );
  const ofKind = (wanted: Kind): Item['device'][] =>
    items.filter(({ kind }) => kind === wanted).map(({ device }) => device);
  const { snapshots, warnings: snapshotWarnings } = readSnapshots(items);
  return {
    items,
    snapshots,
    list: {
      cameras: ofKind('camera'),
      monitors: ofKind('monitor'),
      contacts: ofKind('contact'),
      presets: ofKind('preset'),
    },
    warnings: [
      ...guessWarnings(table.guess, 'inventoryEncoding'),
      ...table.warnings,
      ...unusedCells(table, all),
      ...detailWarnings,
      ...secondDetails(all, table),
      ...snapshotWarnings,
      ...numericNames(items),
    ],
  };
}

/** A row with details of a camera or monitor needs no name, since a gateway may list it. */
function lacksName({ kind, device: { number: _, name, ...details }, snapshot }: Item): boolean {
  const mayBeListed = kind === 'camera' || kind === 'monitor';
  return name === '' && !(mayBeListed && (Object.keys(details).length > 0 || Boolean(snapshot)));
}

export const withoutNames = (lines: number[]): Message[] =>
  lines.length > 0 ? [TEXTS.withoutNames({ rows: someOf(lines) })] : [];

export function readInventory(bytes: Buffer, codePage?: Encoding): Listing {
  const { list, snapshots, warnings, items } = readDevices(readDeviceTable(bytes, codePage));
  const unnamed = withoutNames(items.filter(lacksName).map(({ line }) => line));
  return { list, snapshots, warnings: [...unnamed, ...warnings, ...clashes(items)] };
}

export function loadInventory(path: string, codePage?: Encoding): Listing {
  const bytes = readLimitedSync(path, LIMITS.csvBytes);
  return within(path, () => readInventory(bytes, codePage));
}

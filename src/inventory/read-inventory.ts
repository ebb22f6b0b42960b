import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../common/collections';
import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, messageOf, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import { didYouMean } from '../common/nearest';
import { readNumber, type Row } from '../common/table';
import { describe, someOf } from '../common/wording';
import type { Camera, Contact, Preset } from '../actions/devices';
import { readLimitedSync } from '../files/read-file';
import { readDeviceTable, type DeviceTable } from './columns';
import { columnOf, readKind, readYesNo, type Column, type Kind } from './words';
import { snapshotAddress, type SnapshotAddresses } from './snapshots';
import { nameKey, type SiteList } from './directory';

const PROBLEMS_SHOWN = 10;

interface Item {
  line: number;
  kind: Kind;
  device: Camera & Preset & Contact;
  /** A preset's or contact's camera, and a contact's preset, as written. */
  owner: string;
  preset: string;
  snapshot?: string;
}

function problem(text: string): GeviError {
  return new GeviError('BAD_FILE', text);
}

function readItem({ line, cells, faults }: Row, { columns, header, kind: usualKind }: DeviceTable): Item {
  const cell = (column: Column): string => {
    const fault = faults?.get(columns[column] ?? -1);
    if (fault !== undefined) throw problem(`the ${column} ${fault}`);
    return cells[columns[column] ?? -1] ?? '';
  };
  const width = header.findLastIndex(Boolean) + 1;
  if (cells.slice(width).some(Boolean))
    throw problem('it has more cells than the header. Put a name that holds the separator in quotes.');
  const kind = columns.type === undefined ? usualKind : readKind(cell('type'));
  const device: Item['device'] = { number: readNumber(cell('number'), 'number'), name: cell('name').normalize('NFC') };
  if (cell('location') !== '') device.location = cell('location').normalize('NFC');
  if (kind === 'camera') {
    const ptz = readYesNo(cell('ptz'));
    if (ptz !== undefined) device.ptz = ptz;
    if (cell('channel') !== '') device.channel = readNumber(cell('channel'), 'channel');
  }
  if (kind === 'preset' && (device.number < 1 || device.number > 255))
    throw problem('a preset has a number from 1 to 255.');
  if (kind === 'camera') return { line, kind, device, owner: '', preset: '', snapshot: cells[columns.snapshot ?? -1] };
  if (kind !== 'contact') return { line, kind, device, owner: kind === 'preset' ? cell('camera') : '', preset: '' };
  const [owner = '', preset = ''] = [columns.camera, columns.preset].map((column) => cells[column ?? -1]);
  return { line, kind, device, owner, preset };
}

function ownerOf({ owner }: Item, camerasByName: Map<string, Item[]>, suggests = true): number {
  if (!/\p{L}/u.test(owner)) return readNumber(owner, 'camera');
  const [only, second] = camerasByName.get(nameKey(owner)) ?? [];
  if (second) throw problem(`more than one camera is called ${describe(owner)}. Give its number.`);
  if (only) return only.device.number;
  const names = [...(suggests ? camerasByName.values() : [])].map(([camera]) => camera?.device.name ?? '');
  throw problem(`there is no camera ${describe(owner)} in the file.${didYouMean(owner, names)}`);
}

/** A contact whose camera or preset is unclear still has its name, so this is a warning. */
function aimContacts(items: Item[], cameras: Map<string, Item[]>): string[] {
  const presets = groupBy(
    items.filter(({ kind }) => kind === 'preset'),
    ({ device }) => `${device.camera ?? ''} ${nameKey(device.name)}`,
  );
  const presetOf = ({ preset, device: { camera } }: Item): number => {
    if (camera === undefined) throw problem('a preset needs a camera.');
    const [only, second] = presets.get(`${camera} ${nameKey(preset)}`) ?? presets.get(` ${nameKey(preset)}`) ?? [];
    const number = /\p{L}/u.test(preset) ? (second ? 0 : (only?.device.number ?? 0)) : readNumber(preset, 'preset');
    if (number < 1 || number > 255)
      throw problem(`${describe(preset)} is no number from 1 to 255, nor the name of one preset of that camera.`);
    return number;
  };
  const warnings: string[] = [];
  for (const item of items.filter(({ kind }) => kind === 'contact')) {
    try {
      if (item.owner !== '') item.device.camera = ownerOf(item, cameras, warnings.length < PROBLEMS_SHOWN);
      if (item.preset !== '') item.device.preset = presetOf(item);
    } catch (error) {
      warnings.push(`Row ${item.line}: the contact's camera or preset is not used: ${messageOf(error)}`);
    }
  }
  return warnings;
}

/** Presets are numbered per camera. */
const scopeOf = ({ kind, device }: Item): string => (kind === 'preset' ? `preset ${device.camera ?? ''}` : kind);

function groupBy(items: Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) getOrCreate(groups, key(item), () => []).push(item);
  return groups;
}

function nameWarnings(items: Item[]): string[] {
  const named = items.filter(({ device }) => device.name !== '');
  const twins = [...groupBy(named, (item) => `${scopeOf(item)} ${nameKey(item.device.name)}`).values()].filter(
    (group) => group.length > 1,
  );
  const numeric = named.filter(({ device }) => /^\d+$/.test(device.name) && Number(device.name) !== device.number);
  return [
    ...twins.map(
      (group) =>
        `Rows ${someOf(group.map(({ line }) => line))} have the same name ${describe(group[0]?.device.name)}, so it cannot be used.`,
    ),
    ...numeric.map(
      ({ line, device }) => `Row ${line}: the name ${describe(device.name)} is read as a number wherever it is used.`,
    ),
  ];
}

/** A wrong address is kept, so that its camera gets an error and not the picture of another source. */
function readSnapshots(items: Item[]): { snapshots: SnapshotAddresses; warnings: string[] } {
  const given = items.flatMap(({ line, device, snapshot = '' }) =>
    /^[-–]?$/.test(snapshot) ? [] : { line, camera: device.number, snapshot },
  );
  const wrong = given.filter(({ snapshot }) => !snapshotAddress(snapshot, 1, 1)).map(({ line }) => line);
  return {
    snapshots: new Map(given.map(({ camera, snapshot }) => [camera, snapshot])),
    warnings: wrong.length > 0 ? [`The snapshot is no http or https address in these rows: ${someOf(wrong)}.`] : [],
  };
}

/** Throws with the row and cause of what is unreadable or ambiguous. */
export function readInventory(
  bytes: Buffer,
  codePage?: Encoding,
): { list: SiteList; snapshots: SnapshotAddresses; warnings: string[] } {
  const table = readDeviceTable(bytes, codePage);
  const problems: string[] = [];
  const attempt = <T>(line: number, work: () => T): T[] => {
    try {
      return problems.length < PROBLEMS_SHOWN ? [work()] : [];
    } catch (error) {
      problems.push(`Row ${line}: ${messageOf(error)}`);
      return [];
    }
  };

  const dataRows = table.rows.filter(({ cells }) => !isDeepStrictEqual(cells, table.header));
  const all = dataRows.flatMap((row) => attempt(row.line, () => readItem(row, table)));
  const cameras = groupBy(
    all.filter(({ kind }) => kind === 'camera'),
    ({ device }) => nameKey(device.name),
  );
  // A camera whose own row is broken would only be reported again as missing.
  for (const item of problems.length === 0 ? all : [])
    if (item.kind === 'preset' && item.owner !== '')
      attempt(item.line, () => (item.device.camera = ownerOf(item, cameras)));
  const items = [...groupBy(all, (item) => `${scopeOf(item)} ${item.device.number}`).values()].flatMap(
    ([first, ...rest]) => {
      const rival = rest.find(
        ({ device, snapshot }) => !isDeepStrictEqual([device, snapshot], [first?.device, first?.snapshot]),
      );
      if (rival && problems.length < PROBLEMS_SHOWN)
        problems.push(
          `Row ${rival.line}: ${rival.kind} ${rival.device.number} is in row ${first?.line ?? ''} too, with other details. Keep one.`,
        );
      return first ?? [];
    },
  );
  if (problems.length > 0) throw problem(problems.join('\n'));

  const contactWarnings = aimContacts(items, cameras);
  const ofKind = (wanted: Kind): Item['device'][] =>
    items.filter(({ kind }) => kind === wanted).map(({ device }) => device);
  const ignored = table.header.filter((cell) => cell !== '' && !columnOf(cell)).map(describe);
  const { snapshots, warnings: snapshotWarnings } = readSnapshots(items);
  return {
    snapshots,
    list: {
      cameras: ofKind('camera'),
      monitors: ofKind('monitor'),
      contacts: ofKind('contact'),
      presets: ofKind('preset'),
    },
    warnings: [
      ...guessWarnings(table.guess, 'inventoryEncoding'),
      ...(ignored.length > 0 ? [`These columns are not used: ${someOf(ignored)}.`] : []),
      ...contactWarnings,
      ...snapshotWarnings,
      ...nameWarnings(items),
    ],
  };
}

export function loadInventory(path: string, codePage?: Encoding): ReturnType<typeof readInventory> {
  const bytes = readLimitedSync(path, LIMITS.csvBytes);
  return within(path, () => readInventory(bytes, codePage));
}

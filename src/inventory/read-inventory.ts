import { isDeepStrictEqual } from 'node:util';
import { kindWord } from '../actions/device-words';
import { getOrCreate } from '../common/collections';
import { guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, problemOf, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import { joined, type Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { readNumber, withoutEmptyEnd, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { describe, quoted, someOf } from '../common/wording';
import type { Camera, Contact, Preset } from '../actions/devices';
import { readLimitedSync } from '../files/read-file';
import { TABLE_TEXTS } from '../files/tables/texts';
import { readDeviceTable, type DeviceTable } from './columns';
import { TEXTS } from './texts';
import { unusedCells } from './unused-cells';
import { isEmptyCell, readKind, readYesNo, type Column, type Kind } from './words';
import { snapshotAddress, type SnapshotAddresses } from './snapshots';
import { nameKey, type SiteList } from './directory';

const PROBLEMS_SHOWN = 10;

export interface Listing {
  list: SiteList;
  snapshots: SnapshotAddresses;
  warnings: Message[];
}

interface Item extends Row {
  kind: Kind;
  device: Camera & Preset & Contact;
  /** A preset's or contact's camera, and a contact's preset, as written. */
  owner: string;
  preset: string;
  snapshot?: string;
}

const inRow = (row: number, message: Message): Message => message.at(COMMON.row({ row }));

function problem(text: Message): GeviError {
  return new GeviError('BAD_FILE', text);
}

function checkCell({ faults }: Row, column: Column, columns: DeviceTable['columns']): void {
  const fault = faults?.get(columns[column] ?? -1);
  if (fault !== undefined) throw problem(TABLE_TEXTS.faultInColumn({ column, fault }));
}

function readItem(row: Row, { columns, header, kind: usualKind }: DeviceTable): Item {
  const { cells } = row;
  const cell = (column: Column): string => {
    checkCell(row, column, columns);
    return cells[columns[column] ?? -1] ?? '';
  };
  const width = header.findLastIndex(Boolean) + 1;
  if (cells.slice(width).some(Boolean)) throw problem(TEXTS.extraCells().and(TEXTS.quoteNames()));
  const kind = columns.type === undefined ? usualKind : readKind(cell('type'));
  const device: Item['device'] = { number: readNumber(cell('number'), 'number'), name: cell('name').normalize('NFC') };
  if (cell('location') !== '') device.location = cell('location').normalize('NFC');
  if (kind === 'camera') {
    const ptz = readYesNo(cell('ptz'));
    if (ptz !== undefined) device.ptz = ptz;
    if (cell('channel') !== '') device.channel = readNumber(cell('channel'), 'channel');
  }
  if (kind === 'preset' && (device.number < 1 || device.number > 255)) throw problem(TEXTS.presetOutOfRange());
  if (kind === 'camera')
    return { ...row, kind, device, owner: '', preset: '', snapshot: cells[columns.snapshot ?? -1] };
  if (kind !== 'contact') return { ...row, kind, device, owner: kind === 'preset' ? cell('camera') : '', preset: '' };
  const [owner = '', preset = ''] = [columns.camera, columns.preset].map((column) => cells[column ?? -1]);
  return { ...row, kind, device, owner, preset };
}

function ownerOf({ owner }: Item, camerasByName: Map<string, Item[]>, suggests = true): number {
  if (!/\p{L}/u.test(owner)) return readNumber(owner, 'camera');
  const [only, second] = camerasByName.get(nameKey(owner)) ?? [];
  if (second) throw problem(TEXTS.ambiguousCamera({ name: quoted(owner) }));
  if (only) return only.device.number;
  const names = [...(suggests ? camerasByName.values() : [])].map(([camera]) => camera?.device.name ?? '');
  throw problem(TEXTS.cameraNotInFile({ name: quoted(owner) }).and(didYouMean(owner, names)));
}

/** A contact whose camera or preset is unclear still has its name, so this is a warning. */
function aimContacts(items: Item[], cameras: Map<string, Item[]>, { columns }: DeviceTable): Message[] {
  const presets = groupBy(
    items.filter(({ kind }) => kind === 'preset'),
    ({ device }) => `${device.camera ?? ''} ${nameKey(device.name)}`,
  );
  const presetOf = ({ preset, device: { camera } }: Item): number => {
    if (camera === undefined) throw problem(TEXTS.presetWithoutCamera());
    const [only, second] = presets.get(`${camera} ${nameKey(preset)}`) ?? presets.get(` ${nameKey(preset)}`) ?? [];
    const number = /\p{L}/u.test(preset) ? (second ? 0 : (only?.device.number ?? 0)) : readNumber(preset, 'preset');
    if (number < 1 || number > 255) throw problem(TEXTS.unclearPreset({ cell: quoted(preset) }));
    return number;
  };
  const warnings: Message[] = [];
  for (const item of items.filter(({ kind }) => kind === 'contact')) {
    try {
      checkCell(item, 'camera', columns);
      if (item.owner !== '') item.device.camera = ownerOf(item, cameras, warnings.length < PROBLEMS_SHOWN);
      checkCell(item, 'preset', columns);
      if (item.preset !== '') item.device.preset = presetOf(item);
    } catch (error) {
      warnings.push(inRow(item.line, TEXTS.contactViewUnused({ problem: problemOf(error) })));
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

/** Of several rows for one contact, only the first gives its camera and preset. */
function secondViews(all: Item[]): Message[] {
  const contacts = groupBy(
    all.filter(({ kind }) => kind === 'contact'),
    ({ device }) => String(device.number),
  );
  const viewOf = ({ owner, preset }: Item): string => JSON.stringify([owner, preset].map(nameKey));
  return [...contacts.values()].flatMap(([first, ...rest]) => {
    const second = first && rest.find((item) => item.owner + item.preset !== '' && viewOf(item) !== viewOf(first));
    return second ? inRow(second.line, TEXTS.secondView({ number: second.device.number, row: first.line })) : [];
  });
}

function nameWarnings(items: Item[]): Message[] {
  const named = items.filter(({ device }) => device.name !== '');
  const twins = [...groupBy(named, (item) => `${scopeOf(item)} ${nameKey(item.device.name)}`).values()].filter(
    (group) => group.length > 1,
  );
  const numeric = named.filter(({ device }) => /^\d+$/.test(device.name) && Number(device.name) !== device.number);
  return [
    ...twins.map((group) =>
      TEXTS.sharedName({ rows: someOf(group.map(({ line }) => line)), name: describe(group[0]?.device.name) }),
    ),
    ...numeric.map(({ line, device }) => inRow(line, TEXTS.numericName({ name: quoted(device.name) }))),
  ];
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

/** Throws with the row and cause of what is unreadable or ambiguous. */
export function readDevices(table: DeviceTable): Listing {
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
          inRow(
            rival.line,
            TEXTS.conflictingRows({ kind: kindWord(rival.kind), number: rival.device.number, row: first?.line ?? '' }),
          ),
        );
      return first ?? [];
    },
  );
  if (problems.length > 0) throw problem(joined(problems, '\n'));

  const contactWarnings = aimContacts(items, cameras, table);
  const ofKind = (wanted: Kind): Item['device'][] =>
    items.filter(({ kind }) => kind === wanted).map(({ device }) => device);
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
      ...table.warnings,
      ...unusedCells(table, all),
      ...contactWarnings,
      ...secondViews(all),
      ...snapshotWarnings,
      ...nameWarnings(items),
    ],
  };
}

export function readInventory(bytes: Buffer, codePage?: Encoding): Listing {
  return readDevices(readDeviceTable(bytes, codePage));
}

export function loadInventory(path: string, codePage?: Encoding): Listing {
  const bytes = readLimitedSync(path, LIMITS.csvBytes);
  return within(path, () => readInventory(bytes, codePage));
}

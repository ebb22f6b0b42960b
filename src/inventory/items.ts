// A device's row while the inventory is being read.
import type { Camera, Contact, Monitor, Preset } from '../actions/devices';
import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { readNumber, type Row } from '../common/table';
import { TEXTS as COMMON } from '../common/texts';
import { quoted } from '../common/wording';
import { TABLE_TEXTS } from '../files/tables/texts';
import type { DeviceTable } from './columns';
import { nameKey } from './directory';
import { TEXTS } from './texts';
import type { Column, Kind } from './words';

export const PROBLEMS_SHOWN = 10;

export interface Item extends Row {
  kind: Kind;
  device: Camera & Preset & Contact & Pick<Monitor, 'defaultCamera'>;
  /** A preset's camera, as written. */
  owner: string;
  snapshot?: string;
  /** Its cell has cameras that could not be read. */
  hasUnclearCamera?: boolean;
}

/** Presets are numbered per camera. */
export const scopeOf = ({ kind, device }: Item): string => (kind === 'preset' ? `preset ${device.camera ?? ''}` : kind);

export const inRow = (row: number, message: Message): Message => message.at(COMMON.row({ row }));

export const problem = (text: Message): GeviError => new GeviError('BAD_FILE', text);

/** Throws for a cell that the table's reader could not read. */
export function cellOf({ cells, faults }: Row, column: Column, columns: DeviceTable['columns']): string {
  const fault = faults?.get(columns[column] ?? -1);
  if (fault !== undefined) throw problem(TABLE_TEXTS.faultInColumn({ column, fault }));
  return cells[columns[column] ?? -1] ?? '';
}

export function groupBy(items: Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) getOrCreate(groups, key(item), () => []).push(item);
  return groups;
}

export function cameraIn(cell: string, camerasByName: Map<string, Item[]>, suggests = true): number {
  if (!/\p{L}/u.test(cell)) return readNumber(cell, 'camera');
  const [only, second] = camerasByName.get(nameKey(cell)) ?? [];
  if (second) throw problem(TEXTS.ambiguousCamera({ name: quoted(cell) }));
  if (only) return only.device.number;
  const names = [...(suggests ? camerasByName.values() : [])].map(([camera]) => camera?.device.name ?? '');
  throw problem(TEXTS.cameraNotInFile({ name: quoted(cell) }).and(didYouMean(cell, names)));
}

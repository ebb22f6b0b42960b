// What the inventory's rows tell alarms. A device with an unclear detail still has its name, so these only warn.
import { kindWord } from '../actions/device-words';
import { problemOf } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { readNumber } from '../common/table';
import { quoted } from '../common/wording';
import type { DeviceTable } from './columns';
import { RANGE } from './device-list';
import { nameKey } from './directory';
import { cameraIn, cellOf, groupBy, inRow, problem, PROBLEMS_SHOWN, type Item } from './items';
import { TEXTS } from './texts';
import { isEmptyCell, readYesNo, type Column, type Kind } from './words';

const DETAILS: Record<Kind, readonly Column[]> = {
  camera: ['recorder'],
  monitor: ['camera'],
  contact: ['camera', 'preset', 'instruction', 'invert'],
  preset: [],
};

/** The numbers of a range such as `101-103`, up to one over the limit. Anything else stays as it is. */
function expanded(part: string): string[] {
  const [, first, last] = RANGE.exec(part) ?? [];
  const length = Math.min(Number(last) - Number(first), LIMITS.alarmCameras) + 1;
  return length > 0 ? Array.from({ length }, (_, at) => String(Number(first) + at)) : [part];
}

class DetailReader {
  readonly warnings: Message[] = [];
  private readonly presets: Map<string, Item[]>;
  private readonly cameraNumbers: Set<number>;

  constructor(
    items: Item[],
    private readonly cameras: Map<string, Item[]>,
    private readonly table: DeviceTable,
  ) {
    this.presets = groupBy(
      items.filter(({ kind }) => kind === 'preset'),
      ({ device }) => `${device.camera ?? ''} ${nameKey(device.name)}`,
    );
    this.cameraNumbers = new Set(items.flatMap(({ kind, device }) => (kind === 'camera' ? device.number : [])));
  }

  read(item: Item): void {
    const { kind, device } = item;
    if (kind === 'camera') this.use(item, 'recorder', (cell) => (device.recorder = cell.normalize('NFC')));
    // A list may have its numbers under the heading "camera".
    if (kind === 'monitor' && this.table.columns.camera !== this.table.columns.number)
      this.use(item, 'camera', (cell) => (device.defaultCamera = this.camera(cell)));
    if (kind !== 'contact') return;
    this.readView(item);
    this.use(item, 'instruction', (cell) => (device.instruction = cell.normalize('NFC')));
    this.use(item, 'invert', (cell) => (device.invert = readYesNo(cell, 'invert')));
  }

  private use(item: Item, column: Column, take: (cell: string) => unknown): void {
    try {
      const cell = cellOf(item, column, this.table.columns);
      if (!isEmptyCell(cell)) take(cell);
    } catch (error) {
      this.warnings.push(inRow(item.line, TEXTS.cellUnused({ column, problem: problemOf(error) })));
    }
  }

  /** One camera that is unclear does not cost the alarm its others. */
  private readView(item: Item): void {
    const { device, line } = item;
    const attempt = <T>(work: () => T): T[] => {
      try {
        return [work()];
      } catch (error) {
        this.warnings.push(inRow(line, TEXTS.contactViewUnused({ problem: problemOf(error) })));
        return [];
      }
    };
    const written = attempt(() => this.split(cellOf(item, 'camera', this.table.columns)));
    const read = written.flat().map((part) => attempt(() => this.camera(part)));
    const cameras = read.flat();
    if (cameras.length < read.length) item.hasUnclearCamera = true;
    if (cameras.length > 0) device.camera = cameras[0];
    if (cameras.length > 1) device.cameras = cameras;
    // The preset belongs to the camera that was written first.
    if (written.length === 0 || read[0]?.length === 0) return;
    attempt(() => {
      const preset = cellOf(item, 'preset', this.table.columns);
      if (!isEmptyCell(preset)) device.preset = this.preset(preset, device.camera);
    });
  }

  /** `101,102` and `101 102` may also be one number, so the file's cameras decide. */
  private split(cell: string): string[] {
    if (isEmptyCell(cell)) return [];
    if (this.cameras.has(nameKey(cell)) || /^\d+,0+$/.test(cell)) return [cell];
    const isOneNumber = /^\d{1,3}(?:,\d{3}|(?: \d{3})+)$/.test(cell);
    const parts = cell.split(/^[\d ]+$/.test(cell) ? / / : /\s*[,;|]\s*/).filter(Boolean);
    const isListed = (digits: string): boolean => this.cameraNumbers.has(Number(digits));
    if (isOneNumber && (isListed(parts.join('')) || !parts.every(isListed))) return [cell];
    const cameras: string[] = [];
    for (const part of parts) {
      cameras.push(...(this.cameras.has(nameKey(part)) ? [part] : expanded(part)));
      if (cameras.length > LIMITS.alarmCameras) throw problem(TEXTS.tooManyCameras({ limit: LIMITS.alarmCameras }));
    }
    // A German spreadsheet makes 1,1 of 1,10.
    if (new Set(cameras.map(nameKey)).size < cameras.length) throw problem(TEXTS.cameraTwice({ cell: quoted(cell) }));
    return cameras;
  }

  private camera(cell: string): number {
    return cameraIn(cell, this.cameras, this.warnings.length < PROBLEMS_SHOWN);
  }

  private preset(cell: string, camera: number | undefined): number {
    if (camera === undefined) throw problem(TEXTS.presetWithoutCamera());
    const { presets } = this;
    const [only, second] = presets.get(`${camera} ${nameKey(cell)}`) ?? presets.get(` ${nameKey(cell)}`) ?? [];
    const number = /\p{L}/u.test(cell) ? (second ? 0 : (only?.device.number ?? 0)) : readNumber(cell, 'preset');
    if (number < 1 || number > 255) throw problem(TEXTS.unclearPreset({ cell: quoted(cell) }));
    return number;
  }
}

/** Adds the details to the devices of `items`, and returns the warnings. A detail may also name one of `others`. */
export function addAlarmDetails(
  items: Item[],
  others: Item[],
  cameras: Map<string, Item[]>,
  table: DeviceTable,
): Message[] {
  const reader = new DetailReader([...items, ...others], cameras, table);
  for (const item of items) reader.read(item);
  return reader.warnings;
}

/** Of several rows for one device, only the first gives these details. */
export function secondDetails(all: Item[], { columns }: DeviceTable): Message[] {
  const devices = groupBy(all, ({ kind, device }) => `${kind} ${device.number}`);
  return [...devices.values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const written = ({ cells }: Item, column: Column): string => nameKey(cells[columns[column] ?? -1] ?? '');
    const differing = (item: Item): Column | undefined =>
      DETAILS[item.kind].find((column) => !['', written(first, column)].includes(written(item, column)));
    const second = rest.find(differing);
    const column = second && differing(second);
    if (!second || !column) return [];
    const rows = { number: second.device.number, row: first.line };
    const isView = second.kind === 'contact' && (column === 'camera' || column === 'preset');
    return inRow(
      second.line,
      isView ? TEXTS.secondView(rows) : TEXTS.secondDetail({ ...rows, kind: kindWord(second.kind), column }),
    );
  });
}

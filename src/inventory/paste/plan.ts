// What pasted rows would do to an inventory.
import { kindWord } from '../../actions/device-words';
import { problemOf } from '../../common/errors';
import type { Message } from '../../common/messages';
import { columnLetter } from '../../common/table';
import { quoted, someOf } from '../../common/wording';
import { byRows, clashes } from '../clashes';
import { cleanRow, readDeviceTable, type DeviceTable } from '../columns';
import { problem, scopeOf, type Item } from '../items';
import { readDevices, withoutNames } from '../read-inventory';
import { TEXTS as INVENTORY } from '../texts';
import { unlistedCamerasIn } from '../unlisted';
import { isEmptyCell } from '../words';
import type { PasteChoices } from './choices';
import { layoutOf, type Layout } from './layout';
import { merge, type Change, type Devices } from './merge';
import { TEXTS } from './texts';

const ROWS_SHOWN = 200;
const NOT_PASTED = Number.MAX_SAFE_INTEGER;
/** What needs a look comes first, so that it shows among thousands of rows. */
const OUTCOMES = ['kept', 'renamed', 'changed', 'added', 'same'] as const;

export interface PastePreview extends Omit<Layout, 'rows'> {
  rows: ({ line: number; cells: string[] } & Partial<Change>)[];
  rowsNotShown: number;
  counts: Partial<Record<Change['outcome'], number>>;
  /** Why the rows cannot be used as they are. */
  problem?: Message;
}

function tableOf({ headings, columns, kind, rows, warnings }: Layout): DeviceTable {
  if (rows.length === 0) throw problem(TEXTS.noRows());
  const lettersOf = (meaning: string): string[] =>
    columns.flatMap((each, at) => (each === meaning ? columnLetter(at) : []));
  const open = lettersOf('open');
  if (open.length > 0) throw problem(TEXTS.openColumns({ count: open.length, letters: someOf(open) }));
  const twice = columns.find((each, at) => each !== 'unused' && columns.indexOf(each) < at);
  if (twice) throw problem(TEXTS.sameMeaning({ letters: someOf(lettersOf(twice)) }));
  if (!columns.includes('number')) throw problem(TEXTS.noNumbers());
  if (!kind && !columns.includes('type')) throw problem(TEXTS.noKind());
  const used = columns.flatMap((column, at) => (column === 'unused' ? [] : { column, at }));
  const places = Object.fromEntries(used.map(({ column }, at) => [column, at]));
  return {
    columns: places,
    header: used.map(({ at }) => headings[at] || columnLetter(at)),
    kind: kind ?? 'camera',
    rows: rows.map(({ line, cells }) => cleanRow({ line, cells: used.map(({ at }) => cells[at] ?? '') }, places)),
    warnings,
  };
}

function unusedColumns({ headings, columns, rows }: Layout): Message[] {
  const names = headings.flatMap((heading, at) => {
    if (columns[at] !== 'unused' || rows.every(({ cells }) => isEmptyCell(cells[at] ?? ''))) return [];
    return heading === '' ? columnLetter(at) : quoted(heading);
  });
  return names.length > 0 ? [INVENTORY.unusedColumns({ columns: someOf(names) })] : [];
}

/** What only the whole inventory shows. Nobody sees its rows, so a device that was not pasted goes by its number. */
function warningsOfResult({ listed, awaitsListing }: Devices, file: Buffer, taken: Item[]): Message[] {
  const keyOf = (item: Item): string => `${scopeOf(item)} ${item.device.number}`;
  const lines = new Map(taken.map((item) => [keyOf(item), item.line]));
  const { list, items: merged } = readDevices(readDeviceTable(file));
  // The pasted ones come first, since only the first few are shown.
  const items = merged
    .map((item) => ({ ...item, line: lines.get(keyOf(item)) ?? NOT_PASTED }))
    .sort((a, b) => a.line - b.line);
  const subjectOf = (group: Item[]): Message =>
    group.every(({ line }) => line !== NOT_PASTED)
      ? byRows(group)
      : TEXTS.theDevices({
          kinds: kindWord(group[0]?.kind ?? 'camera', 2),
          numbers: someOf(group.map(({ device }) => device.number)),
        });
  const lists = awaitsListing ? [] : [list, listed ?? []].flat();
  return [...unlistedCamerasIn(items, lists), ...clashes(items, subjectOf)];
}

function previewOf(layout: Layout, changes = new Map<number, Change>()): PastePreview {
  const rows = layout.rows.map(({ line, cells }) => ({ line, cells, ...changes.get(line) }));
  const counts: PastePreview['counts'] = {};
  for (const { outcome } of changes.values()) counts[outcome] = (counts[outcome] ?? 0) + 1;
  const rank = ({ outcome = 'same' }: Partial<Change>): number => OUTCOMES.indexOf(outcome);
  const shown = rows.sort((a, b) => rank(a) - rank(b)).slice(0, ROWS_SHOWN);
  return { ...layout, rows: shown, rowsNotShown: rows.length - shown.length, counts };
}

/** `file` is the new inventory, unless the preview has a problem. Throws for text that is no table. */
export function planPaste(
  base: Devices,
  text: string,
  choices: PasteChoices = {},
): { preview: PastePreview; file?: Buffer } {
  const layout = layoutOf(text, choices);
  try {
    const table = tableOf(layout);
    const pasted = readDevices(table, base.list);
    const { file, changes, unnamed, lostPresets } = merge(base, pasted, table.columns, choices.rename === true);
    const taken = pasted.items.filter(({ line }) => changes.get(line)?.outcome !== 'kept');
    const warnings = [
      ...withoutNames(unnamed),
      ...unusedColumns(layout),
      ...pasted.warnings,
      ...(lostPresets.length > 0 ? [TEXTS.lostPresets({ rows: someOf(lostPresets) })] : []),
      ...warningsOfResult(base, file, taken),
    ];
    const preview = { ...previewOf(layout, changes), warnings };
    const { added, changed, renamed } = preview.counts;
    return (added ?? changed ?? renamed) ? { preview, file } : { preview: { ...preview, problem: TEXTS.noChange() } };
  } catch (error) {
    return { preview: { ...previewOf(layout), problem: problemOf(error) } };
  }
}

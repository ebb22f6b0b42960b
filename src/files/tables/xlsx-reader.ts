// Our own, since an inventory is read while its node starts, and the libraries for xlsx only work asynchronously.
import { posix } from 'node:path';
import { GeviError } from '../../common/errors';
import { isEmptyRow, type Row } from '../../common/table';
import { quoted, someOf } from '../../common/wording';
import { Budget } from './budget';
import {
  checkRowCount,
  COLUMNS_READ,
  columnsNotRead,
  dataAboveHeader,
  LINES_ABOVE_HEADER,
  noHeader,
  type Area,
  type HeaderRule,
  type ReadTable,
} from './header';
import { TABLE_TEXTS } from './texts';
import { CellReader, isOn, RichText, type StoredCell } from './xlsx-cells';
import { putCell, unmerge } from './xlsx-merges';
import { readNotes } from './xlsx-notes';
import { detached, XlsxPackage, type Attributes, type XmlVisitor } from './xlsx-package';
import { areaOf, columnOf } from './xlsx-references';
import { StrikeRules } from './xlsx-strike-rules';

const WORKBOOK = 'xl/workbook.xml';
/** Up to 1,000 sheets, each with its relationship. */
const PART_COST = 1000;
const ANY_ROW: HeaderRule = { isHeader: () => true, columns: '' };

/** Keeps the rows of one sheet, from a little above its header. */
class SheetReader implements XmlVisitor {
  private header: Row | undefined;
  readonly above: Row[] = [];
  private readonly rows: Row[] = [];
  private readonly merges: Area[] = [];
  private readonly strikes: StrikeRules;
  private cellBudget = new Budget();
  private firstUnread = Infinity;
  private row: Row = { line: 0, cells: [] };
  private column = -1;
  private cell: StoredCell | undefined;
  private isValue = false;

  constructor(
    private readonly cells: CellReader,
    private readonly rule: HeaderRule,
    private readonly budget = new Budget(),
  ) {
    this.strikes = new StrikeRules(cells.struckFormats, this.budget);
  }

  open(tag: string, attributes: Attributes): void {
    const { r, t: type = 'n', s, ref = '', val } = attributes;
    this.strikes.open(tag, attributes);
    const { cell } = this;
    this.isValue = tag === 'v';
    if (tag === 'row') [this.row, this.column] = [{ line: Number(r) || this.row.line + 1, cells: [] }, -1];
    else if (tag === 'c' && !this.isHopeless) {
      this.column = r ? columnOf(r) : this.column + 1;
      this.cell = { type, style: Number(s ?? 0), hasFormula: false };
      this.cellBudget = new Budget();
    } else if (tag === 'mergeCell' && this.header) {
      this.budget.spend(1);
      this.merges.push(...areaOf(ref));
    } else if (cell) {
      if (tag === 'f') cell.hasFormula = true;
      if (tag === 'v') cell.value = '';
      if (tag === 'is' || tag === 't') cell.inline ??= new RichText(this.cellBudget);
      cell.inline?.open(tag, val);
    }
  }

  text(piece: string): void {
    this.strikes.text(piece);
    const { cell } = this;
    if (!cell || !this.isValue) return cell?.inline?.add(piece);
    this.cellBudget.spend(1, piece.length);
    cell.value = (cell.value ?? '') + piece;
  }

  close(tag: string): void {
    this.strikes.close(tag);
    this.isValue = false;
    this.cell?.inline?.close(tag);
    if (tag === 'c') this.endCell();
    if (tag === 'row' && !isEmptyRow(this.row)) this.endRow(this.row);
  }

  /** Nothing for a sheet that has no such header. */
  table(): ReadTable | undefined {
    if (!this.header) return undefined;
    const sheet = { above: this.above, header: this.header, rows: this.rows };
    const { above, header, rows, warnings, subheadings } = unmerge(sheet, this.merges, this.rule, this.budget);
    const struck = this.rule.readsStrikes ? [] : rows.filter((row) => row.struck?.size).map(({ line }) => line);
    if (struck.length > 0) warnings.push(TABLE_TEXTS.struckRows({ rows: someOf(struck) }));
    const strikeRules = this.strikes.rules;
    if (strikeRules.length > 0) warnings.push(TABLE_TEXTS.strikeRules());
    return {
      header,
      rows,
      above,
      strikeRules,
      subheadings,
      hasCodePage: false,
      warnings: [...dataAboveHeader(above, header, this.rule), ...warnings, ...columnsNotRead(this.firstUnread)],
    };
  }

  get allRows(): Row[] {
    return this.header ? [this.header, ...this.rows] : [];
  }

  private get isHopeless(): boolean {
    return !this.header && this.rule !== ANY_ROW && this.row.line > LINES_ABOVE_HEADER + 1;
  }

  private endCell(): void {
    const { cell, column } = this;
    this.cell = undefined;
    if (!cell || column < 0) return;
    const shown = this.cells.shown(cell);
    if (shown.text === '' && shown.fault === undefined) return;
    if (column < COLUMNS_READ) putCell(this.row, column, shown, this.budget);
    else if (shown.text !== '') this.firstUnread = Math.min(this.firstUnread, column);
  }

  private endRow(row: Row): void {
    if (this.header) checkRowCount(this.rows.push(row));
    else if (this.rule.isHeader(row.cells)) this.header = row;
    else if (this.above.length < LINES_ABOVE_HEADER) this.above.push(row);
  }
}

function readWorkbook(zip: XlsxPackage): { sheets: { name: string; part: string }[]; cells: CellReader } {
  const budget = new Budget();
  const parts = new Map<string, string>();
  zip.visit('xl/_rels/workbook.xml.rels', {
    open: (_, { Id = '', Type = '', Target = '' }) => {
      budget.spend(PART_COST, Id.length + Type.length + Target.length);
      const part = detached(posix.resolve('/xl', Target).slice(1));
      parts.set(detached(Id), part).set(detached(posix.basename(Type)), part);
    },
  });
  const sheets: { name: string; part: string }[] = [];
  let countsFrom1904 = false;
  zip.visit(WORKBOOK, {
    open: (tag, { name = '', state = 'visible', date1904, ...rest }) => {
      if (tag === 'workbookPr') countsFrom1904 ||= isOn(date1904);
      const part = parts.get(Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1] ?? 'none');
      if (tag !== 'sheet' || state !== 'visible' || !part) return;
      budget.spend(PART_COST, name.length);
      sheets.push({ name: detached(name), part });
    },
  });
  const shared = { strings: parts.get('sharedStrings') ?? '', styles: parts.get('styles') ?? '' };
  return { sheets, cells: new CellReader(zip, shared, countsFrom1904) };
}

/** The one visible sheet that has the header. Rows that a filter hides count like any other. */
export function readXlsx(bytes: Buffer, rule: HeaderRule): ReadTable {
  const zip = new XlsxPackage(bytes);
  if (!zip.has(WORKBOOK)) throw new GeviError('BAD_FILE', TABLE_TEXTS.otherSpreadsheet());
  const { sheets, cells } = readWorkbook(zip);
  let found: { name: string; part: string; table: ReadTable } | undefined;
  const others: { name: string; part: string }[] = [];
  for (const { name, part } of sheets) {
    const reader = new SheetReader(cells, rule);
    zip.visit(part, reader);
    const table = reader.table();
    if (table && found)
      throw new GeviError('BAD_FILE', TABLE_TEXTS.twoSheets({ first: quoted(found.name), second: quoted(name) }));
    if (table) found = { name, part, table };
    else others.push({ name, part });
  }
  if (!found) throw noHeader(rule);
  const { table } = found;
  if (rule.readsSheet) {
    const budget = new Budget();
    const otherSheets = others
      .filter(({ name }) => rule.readsSheet?.(name))
      .map(({ name, part }) => {
        const reader = new SheetReader(cells, ANY_ROW, budget);
        zip.visit(part, reader);
        return { name, rows: reader.allRows, notes: readNotes(zip, part, budget) };
      });
    table.workbook = { sheet: found.name, notes: readNotes(zip, found.part, budget), otherSheets };
  }
  // Read again, since keeping their rows until the header is known could fill the memory.
  const missed = (rule.isData ? others : []).filter(({ name, part }) => {
    if (rule.readsSheet?.(name) === false) return false;
    const reader = new SheetReader(cells, rule);
    zip.visit(part, reader);
    return reader.above.some((row) => rule.isData?.(row.cells, table.header.cells));
  });
  if (missed.length > 0)
    table.warnings.push(
      TABLE_TEXTS.sheetsNotRead({ columns: rule.columns, sheets: someOf(missed.map(({ name }) => quoted(name))) }),
    );
  return table;
}

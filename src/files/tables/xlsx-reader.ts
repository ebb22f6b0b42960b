// Our own, since an inventory is read while its node starts, and the libraries for xlsx only work asynchronously.
import { posix } from 'node:path';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { columnLetter, trimCell, type Row } from '../../common/table';
import { describe, quoted } from '../../common/wording';
import {
  checkRowCount,
  dataAboveHeader,
  LINES_ABOVE_HEADER,
  noHeader,
  type HeaderRule,
  type ReadTable,
} from './header';
import { TABLE_TEXTS } from './texts';
import { XlsxPackage } from './xlsx-package';

const COLUMNS_READ = 200;
const WORKBOOK = 'xl/workbook.xml';

interface RawCell {
  column: number;
  type: string | undefined;
  style: number;
  value: string | undefined;
  hasFormula: boolean;
}

/** XML cannot hold control characters, so they stand as `_x000D_`. */
function unescape(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function columnOf(reference: string): number {
  return (
    Array.from(reference.replace(/\d+$/, '')).reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0) - 1
  );
}

function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return (id >= 14 && id <= 22) || (id >= 45 && id <= 47);
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|\\.|General|Standard/gi, ''));
}

class Workbook {
  readonly sheets: { name: string; part: string }[] = [];
  private readonly strings: string[] = [];
  private readonly dateStyles: boolean[] = [];

  constructor(private readonly zip: XlsxPackage) {
    const parts = new Map<string | undefined, string>();
    zip.visit('xl/_rels/workbook.xml.rels', {
      open: (_, { Id, Type = '', Target = '' }) => {
        const part = posix.resolve('/xl', Target).slice(1);
        parts.set(Id, part).set(posix.basename(Type), part);
      },
    });
    zip.visit(WORKBOOK, {
      open: (tag, { name = '', state = 'visible', ...rest }) => {
        const part = parts.get(Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
        if (tag === 'sheet' && state === 'visible' && part) this.sheets.push({ name, part });
      },
    });
    this.readStrings(parts.get('sharedStrings') ?? '');
    this.readStyles(parts.get('styles') ?? '');
  }

  /** Nothing for a sheet that has no such header. */
  tableIn(part: string, rule: HeaderRule): ReadTable | undefined {
    let header: Row | undefined;
    const rows: Row[] = [];
    const above: Row[] = [];
    let firstUnread = Infinity;
    let row: Row = { line: 0, cells: [] };
    let cell: RawCell = { column: -1, type: undefined, style: 0, value: undefined, hasFormula: false };
    let [isValue, isPhonetic] = [false, false];
    this.zip.visit(part, {
      open: (tag, { r, t: type, s }) => {
        if (tag === 'row') [row, cell.column] = [{ line: Number(r) || row.line + 1, cells: [] }, -1];
        if (tag === 'c')
          cell = {
            column: r ? columnOf(r) : cell.column + 1,
            type,
            style: Number(s ?? 0),
            value: undefined,
            hasFormula: false,
          };
        cell.hasFormula ||= tag === 'f';
        isPhonetic ||= tag === 'rPh';
        isValue = (tag === 'v' || tag === 't') && !isPhonetic;
        if (isValue) cell.value ??= '';
      },
      text: (text) => {
        if (isValue) cell.value = (cell.value ?? '') + text;
      },
      close: (tag) => {
        isValue = false;
        if (tag === 'rPh') isPhonetic = false;
        if (tag === 'c') this.put(cell, row);
        if (tag === 'c' && cell.column >= COLUMNS_READ && this.textOf(cell) !== '')
          firstUnread = Math.min(firstUnread, cell.column);
        if (tag !== 'row' || !(row.faults ?? row.cells.some(trimCell))) return;
        if (header) checkRowCount(rows.push(row));
        else if (row.line > LINES_ABOVE_HEADER + 1) return;
        else if (rule.isHeader(row.cells)) header = row;
        else if (above.length < LINES_ABOVE_HEADER) above.push(row);
      },
    });
    if (!header) return undefined;
    const warnings = dataAboveHeader(above, header, rule);
    if (Number.isFinite(firstUnread))
      warnings.push(
        TABLE_TEXTS.columnsNotRead({ last: columnLetter(COLUMNS_READ - 1), column: columnLetter(firstUnread) }),
      );
    return { header, rows, hasCodePage: false, warnings };
  }

  private put(cell: RawCell, row: Row): void {
    const { column, value = '' } = cell;
    const fault = this.faultOf(cell);
    if (!(column >= 0 && column < COLUMNS_READ) || (value === '' && fault === undefined)) return;
    if (fault !== undefined) (row.faults ??= new Map()).set(column, fault);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = this.textOf(cell);
  }

  private textOf({ type = 'n', value = '' }: RawCell): string {
    if (value === '') return '';
    if (type === 's') return this.strings[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    return type === 'n' && /[.e]/i.test(value) ? String(Number(value)) : unescape(value);
  }

  private faultOf({ type = 'n', style, value, hasFormula }: RawCell): Message | undefined {
    if (type === 'e') return TABLE_TEXTS.cellIsError({ error: describe(value) });
    if (hasFormula && (value === undefined || (value === '' && type === 'n'))) return TABLE_TEXTS.cellLacksResult();
    if (value && (type === 'd' || (type === 'n' && this.dateStyles[style]))) return TABLE_TEXTS.cellIsDate();
    return type === 's' && value && this.strings[Number(value)] === undefined ? TABLE_TEXTS.cellLostText() : undefined;
  }

  private readStrings(part: string): void {
    let [text, isText, isPhonetic] = ['', false, false];
    this.zip.visit(part, {
      open: (tag) => {
        if (tag === 'si') text = '';
        isPhonetic ||= tag === 'rPh';
        isText = tag === 't' && !isPhonetic;
      },
      text: (piece) => {
        if (isText) text += piece;
      },
      close: (tag) => {
        isText = false;
        if (tag === 'rPh') isPhonetic = false;
        if (tag === 'si') this.strings.push(unescape(text));
      },
    });
  }

  private readStyles(part: string): void {
    const codes = new Map<number, string | undefined>();
    let isCellStyle = false;
    this.zip.visit(part, {
      open: (tag, { numFmtId, formatCode }) => {
        const id = Number(numFmtId);
        isCellStyle ||= tag === 'cellXfs';
        if (tag === 'numFmt') codes.set(id, formatCode);
        if (tag === 'xf' && isCellStyle) this.dateStyles.push(isDateFormat(id, codes.get(id)));
      },
      close: (tag) => (isCellStyle &&= tag !== 'cellXfs'),
    });
  }
}

/** The one visible sheet that has the header. Rows that a filter hides count like any other. */
export function readXlsx(bytes: Buffer, rule: HeaderRule): ReadTable {
  const zip = new XlsxPackage(bytes);
  if (!zip.has(WORKBOOK)) throw new GeviError('BAD_FILE', TABLE_TEXTS.otherSpreadsheet());
  const workbook = new Workbook(zip);
  let found: { name: string; table: ReadTable } | undefined;
  for (const { name, part } of workbook.sheets) {
    const table = workbook.tableIn(part, rule);
    if (table && found)
      throw new GeviError('BAD_FILE', TABLE_TEXTS.twoSheets({ first: quoted(found.name), second: quoted(name) }));
    if (table) found = { name, table };
  }
  if (!found) throw noHeader(rule);
  return found.table;
}

// What a cell of an .xlsx shows, from its stored value, its style and the workbook's shared strings.
import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { Budget } from './budget';
import { TABLE_TEXTS } from './texts';
import { numberFormatOf, shownDate, shownNumber, shownText, type NumberFormat } from './xlsx-formats';
import { detached, type XlsxPackage } from './xlsx-package';

const DAY_SECONDS = 86_400;
const IS_DATE = TABLE_TEXTS.cellIsDate();
const GENERAL = numberFormatOf(0);

export interface StoredCell {
  type: string;
  style: number;
  value?: string;
  inline?: RichText;
  hasFormula: boolean;
}

export interface ShownCell {
  text: string;
  fault?: Message;
  isStruck: boolean;
}

interface Style {
  format: NumberFormat;
  isStruck: boolean;
}

/** XML cannot hold control characters, so they stand as `_x000D_`. */
function unescape(text: string): string {
  return detached(text).replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export const isOn = (value: string | undefined): boolean => value === '1' || value === 'true';

/** Collects the runs of an `si` or `is` element, without their phonetic hints. */
export class RichText {
  text = '';
  isStruck = false;
  private isText = false;
  private isPhonetic = false;

  constructor(private readonly budget: Budget) {}

  open(tag: string, val = '1'): void {
    this.isPhonetic ||= tag === 'rPh';
    this.isStruck ||= tag === 'strike' && isOn(val);
    this.isText = tag === 't' && !this.isPhonetic;
  }

  add(piece: string): void {
    if (!this.isText) return;
    this.budget.spend(this.text === '' ? 0 : 1, piece.length);
    this.text += piece;
  }

  close(tag: string): void {
    this.isText = false;
    if (tag === 'rPh') this.isPhonetic = false;
  }
}

export class CellReader {
  /** The formats for conditional formatting that strike through, by their number. */
  readonly struckFormats = new Set<number>();
  private readonly strings: string[] = [];
  private readonly struckStrings = new Set<number>();
  private readonly styles: Style[] = [];
  private readonly budget = new Budget();

  constructor(
    zip: XlsxPackage,
    parts: { strings: string; styles: string },
    private readonly countsFrom1904: boolean,
  ) {
    this.readStrings(zip, parts.strings);
    this.readStyles(zip, parts.styles);
  }

  shown(cell: StoredCell): ShownCell {
    const { type, value = '', inline } = cell;
    const { format = GENERAL, isStruck = false } = this.styles[cell.style] ?? {};
    // Some writers store a value both ways. The type says which one counts.
    const isInline = inline && (type === 'inlineStr' ? inline.text !== '' : value === '');
    const stored = isInline ? unescape(inline.text) : this.textOf(type, value);
    const text = stored === '' ? '' : this.formatted(isInline ? 's' : type, stored, format);
    const fault = text === undefined ? TABLE_TEXTS.cellHasOddFormat() : undefined;
    return {
      text: text ?? stored,
      fault: fault ?? (isInline ? undefined : this.faultOf(cell, format)),
      isStruck: isStruck || (isInline ? inline.isStruck : type === 's' && this.struckStrings.has(Number(value))),
    };
  }

  private textOf(type: string, value: string): string {
    if (value === '') return '';
    if (type === 's') return this.strings[Number(value)] ?? '';
    if (type === 'b') return isOn(value) ? 'TRUE' : 'FALSE';
    return type === 'n' && /[.e]/i.test(value) ? String(Number(value)) : unescape(value);
  }

  private formatted(type: string, stored: string, format: NumberFormat): string | undefined {
    if (format === GENERAL && type !== 'd') return stored;
    if (type === 'n') return format.isDate ? this.dateOf(Number(stored), format) : shownNumber(stored, format);
    if (type !== 'd') return type === 'b' || type === 'e' ? stored : shownText(stored, format);
    if (format.isDate && /^[\d-]{10}T[\d:]{8}/.test(stored))
      return shownDate(stored.slice(0, 19).replace('T', ' '), format);
    return stored.replace(/T00:00:00(?:\.0+)?Z?$|Z$/, '');
  }

  /** A time of day alone stays one. */
  private dateOf(days: number, format: NumberFormat): string | undefined {
    const start = this.countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const time = new Date(start + Math.round(days * DAY_SECONDS) * 1000);
    if (!(days >= 0 && time.getUTCFullYear() <= 9999)) return String(days);
    const text = time.toISOString().slice(0, 19).replace('T', ' ');
    return days < 1 ? text.slice(11) : shownDate(text, format);
  }

  private faultOf({ type, value, hasFormula }: StoredCell, { isDate }: NumberFormat): Message | undefined {
    if (type === 'e') return TABLE_TEXTS.cellIsError({ error: describe(detached(value ?? '')) });
    if (hasFormula && (value === undefined || (value === '' && type === 'n'))) return TABLE_TEXTS.cellLacksResult();
    if (value && (type === 'd' || (type === 'n' && isDate))) return IS_DATE;
    return type === 's' && value && this.strings[Number(value)] === undefined ? TABLE_TEXTS.cellLostText() : undefined;
  }

  private readStrings(zip: XlsxPackage, part: string): void {
    let rich: RichText | undefined;
    zip.visit(part, {
      open: (tag, { val }) => {
        if (tag === 'si') rich = new RichText(this.budget);
        rich?.open(tag, val);
      },
      text: (piece) => rich?.add(piece),
      close: (tag) => {
        rich?.close(tag);
        if (tag !== 'si' || !rich) return;
        this.budget.spend(1);
        if (rich.isStruck) this.struckStrings.add(this.strings.length);
        this.strings.push(unescape(rich.text));
      },
    });
  }

  private readStyles(zip: XlsxPackage, part: string): void {
    const formats = new Map([[0, GENERAL]]);
    const struckFonts: boolean[] = [];
    let [list, conditional] = ['', -1];
    zip.visit(part, {
      open: (tag, { numFmtId, formatCode = '', fontId = '0', val = '1' }) => {
        const id = Number(numFmtId);
        if (['numFmts', 'fonts', 'cellXfs', 'dxfs'].includes(tag)) list = tag;
        if (list === '') return;
        this.budget.spend(1, formatCode.length);
        if (list === 'dxfs') {
          if (tag === 'dxf') conditional++;
          if (tag === 'strike' && isOn(val)) this.struckFormats.add(conditional);
          return;
        }
        if (tag === 'numFmt') {
          this.budget.spend(formatCode.length);
          formats.set(id, numberFormatOf(id, detached(formatCode.slice(0, 255))));
        }
        if (tag === 'font') struckFonts.push(false);
        if (tag === 'strike') struckFonts[struckFonts.length - 1] = isOn(val);
        if (tag !== 'xf') return;
        const format = getOrCreate(formats, id || 0, () => numberFormatOf(id));
        this.styles.push({ format, isStruck: struckFonts[Number(fontId)] ?? false });
      },
      close: (tag) => {
        if (tag === list) list = '';
      },
    });
  }
}

// What a cell of an .xlsx shows, from its stored value, its style and the workbook's shared strings.
import type { Message } from '../../common/messages';
import { describe } from '../../common/wording';
import { Budget } from './budget';
import { TABLE_TEXTS } from './texts';
import { detached, type XlsxPackage } from './xlsx-package';

const DAY_SECONDS = 86_400;
const IS_DATE = TABLE_TEXTS.cellIsDate();
/** The second and the third are those of East Asian editions. */
const BUILT_IN_DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [50, 58],
  [45, 47],
] as const;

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
  isDate: boolean;
  /** A format such as `0000` shows leading zeros. */
  digits: number;
  isStruck: boolean;
}

/** XML cannot hold control characters, so they stand as `_x000D_`. */
function unescape(text: string): string {
  return detached(text).replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export const isOn = (value: string | undefined): boolean => value === '1' || value === 'true';

function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return BUILT_IN_DATE_FORMATS.some(([first, last]) => id >= first && id <= last);
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|\\.|General|Standard/gi, ''));
}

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
    const style = this.styles[cell.style];
    const isStruck = style?.isStruck ?? false;
    // Some writers store a value both ways. The type says which one counts.
    if (inline && (type === 'inlineStr' ? inline.text !== '' : value === ''))
      return { text: unescape(inline.text), isStruck: isStruck || inline.isStruck };
    return {
      text: value === '' ? '' : this.textOf(type, value, style),
      fault: this.faultOf(cell, style),
      isStruck: isStruck || (type === 's' && this.struckStrings.has(Number(value))),
    };
  }

  private textOf(type: string, value: string, style: Style | undefined): string {
    if (type === 's') return this.strings[Number(value)] ?? '';
    if (type === 'b') return isOn(value) ? 'TRUE' : 'FALSE';
    if (type === 'd') return unescape(value.replace(/T00:00:00(?:\.0+)?Z?$|Z$/, ''));
    if (type !== 'n') return unescape(value);
    if (style?.isDate) return this.dateOf(Number(value));
    const text = /[.e]/i.test(value) ? String(Number(value)) : unescape(value);
    return /^\d+$/.test(text) ? text.padStart(style?.digits ?? 0, '0') : text;
  }

  /** In ISO order. A time of day alone stays one. */
  private dateOf(days: number): string {
    const start = this.countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const time = new Date(start + Math.round(days * DAY_SECONDS) * 1000);
    if (!(days >= 0 && time.getUTCFullYear() <= 9999)) return String(days);
    const text = time.toISOString().slice(0, 19).replace('T', ' ');
    return days < 1 ? text.slice(11) : text.replace(' 00:00:00', '');
  }

  private faultOf({ type, value, hasFormula }: StoredCell, style: Style | undefined): Message | undefined {
    if (type === 'e') return TABLE_TEXTS.cellIsError({ error: describe(detached(value ?? '')) });
    if (hasFormula && (value === undefined || (value === '' && type === 'n'))) return TABLE_TEXTS.cellLacksResult();
    if (value && (type === 'd' || (type === 'n' && style?.isDate))) return IS_DATE;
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
    const formats = new Map<number, Omit<Style, 'isStruck'>>();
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
          const code = formatCode.slice(0, 255);
          formats.set(id, { isDate: isDateFormat(id, code), digits: /^0+$/.test(code) ? code.length : 0 });
        }
        if (tag === 'font') struckFonts.push(false);
        if (tag === 'strike') struckFonts[struckFonts.length - 1] = isOn(val);
        if (tag !== 'xf') return;
        const { isDate, digits } = formats.get(id) ?? { isDate: isDateFormat(id, undefined), digits: 0 };
        this.styles.push({ isDate, digits, isStruck: struckFonts[Number(fontId)] ?? false });
      },
      close: (tag) => {
        if (tag === list) list = '';
      },
    });
  }
}

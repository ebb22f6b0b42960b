// A month may have hundreds of thousands of alarms. As objects they would take several times the memory.
import { GeviError } from '../../../common/errors';
import { MEGABYTE } from '../../../common/limits';
import { JOURNAL_TEXTS } from '../texts';

/** A sheet of Excel has 1,048,576. */
const MOST_ROWS = 1_000_000;
const MOST_CHARACTERS = 64 * MEGABYTE;
const BLOCK_ROWS = 1024;

const tooMuch = (): GeviError => new GeviError('LIMIT_EXCEEDED', JOURNAL_TEXTS.tooMuch());

type Row<Numbers extends string, Texts extends string> = { start: number } & Partial<
  Record<Numbers, number> & Record<Texts, string>
>;

/** Rows with a `start`, further numbers, and texts of which each is kept once. */
export class Rows<Numbers extends string, Texts extends string> {
  length = 0;
  private readonly columns: readonly string[];
  private readonly firstText: number;
  private readonly blocks: Float64Array[] = [];
  private readonly texts: string[] = [];
  private readonly textIndexes = new Map<string, number>();
  private characters = 0;

  constructor(numbers: readonly Numbers[], texts: readonly Texts[]) {
    this.columns = ['start', ...numbers, ...texts];
    this.firstText = numbers.length + 1;
  }

  /** Returns its index. */
  add(row: Row<Numbers, Texts>): number {
    if (this.length === MOST_ROWS) throw tooMuch();
    if (this.length % BLOCK_ROWS === 0) this.blocks.push(new Float64Array(BLOCK_ROWS * this.columns.length).fill(NaN));
    this.update(this.length, row);
    return this.length++;
  }

  /** What is `undefined` stays as it was. */
  update(at: number, fields: Partial<Row<Numbers, Texts>>): void {
    const cells = this.cellsOf(at);
    for (const [column, name] of this.columns.entries()) {
      const value = (fields as Record<string, number | string | undefined>)[name];
      if (value !== undefined) cells[column] = typeof value === 'string' ? this.indexOf(value) : value;
    }
  }

  get(at: number): Row<Numbers, Texts> {
    const [row, cells] = [{} as Record<string, number | string | undefined>, this.cellsOf(at)];
    for (const [column, name] of this.columns.entries()) {
      const cell = cells[column] ?? NaN;
      row[name] = Number.isNaN(cell) ? undefined : column < this.firstText ? cell : this.texts[cell];
    }
    return row as Row<Numbers, Texts>;
  }

  startOf(at: number): number {
    return this.blocks[Math.floor(at / BLOCK_ROWS)]?.[(at % BLOCK_ROWS) * this.columns.length] ?? NaN;
  }

  /** By their start. */
  *[Symbol.iterator](): Generator<Row<Numbers, Texts> & { at: number }> {
    const order = new Uint32Array(this.length).map((_, at) => at);
    for (const at of order.sort((a, b) => this.startOf(a) - this.startOf(b) || a - b)) yield Object.assign(this.get(at), { at });
  }

  private cellsOf(at: number): Float64Array {
    const first = (at % BLOCK_ROWS) * this.columns.length;
    return this.blocks[Math.floor(at / BLOCK_ROWS)]?.subarray(first, first + this.columns.length) ?? new Float64Array();
  }

  private indexOf(text: string): number {
    const known = this.textIndexes.get(text);
    if (known !== undefined) return known;
    if ((this.characters += text.length) > MOST_CHARACTERS) throw tooMuch();
    this.textIndexes.set(text, this.texts.length);
    return this.texts.push(text) - 1;
  }
}

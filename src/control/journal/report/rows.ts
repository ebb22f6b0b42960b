// A month may have hundreds of thousands of alarms. As objects they would take several times the memory.
import { GeviError } from '../../../common/errors';
import { MEGABYTE } from '../../../common/limits';
import { JOURNAL_TEXTS } from '../texts';

/** A sheet of Excel has 1,048,576. */
const MOST_ROWS = 1_000_000;
const BLOCK_ROWS = 1024;
const SHARED_TEXTS = 30_000;
const LONGEST_SHARED = 200;
/** Several times what the journal writes, and its bytes can be counted in 16 bits. */
const LONGEST_TEXT = 20_000;
const TEXT_BLOCK_BYTES = MEGABYTE;
const MOST_TEXT_BLOCKS = 128;

const tooMuch = (): GeviError => new GeviError('LIMIT_EXCEEDED', JOURNAL_TEXTS.tooMuch());

/** Names and usual reasons are kept once. The many texts that never come again are kept off the heap. */
class TextStore {
  private readonly shared: string[] = [];
  private readonly handles = new Map<string, number>();
  private readonly blocks: Buffer[] = [];
  private used = TEXT_BLOCK_BYTES;

  /** Returns a handle: an index of `shared`, or else, negative, a place in the blocks. */
  add(text: string): number {
    const known = this.handles.get(text);
    if (known !== undefined) return known;
    if (this.shared.length < SHARED_TEXTS && text.length <= LONGEST_SHARED) {
      this.handles.set(text, this.shared.length);
      return this.shared.push(text) - 1;
    }
    const bytes = Buffer.from(text.slice(0, LONGEST_TEXT));
    let block = this.blocks.at(-1);
    if (!block || this.used + 2 + bytes.length > TEXT_BLOCK_BYTES) {
      if (this.blocks.push((block = Buffer.alloc(TEXT_BLOCK_BYTES))) > MOST_TEXT_BLOCKS) throw tooMuch();
      this.used = 0;
    }
    const place = (this.blocks.length - 1) * TEXT_BLOCK_BYTES + this.used;
    this.used = block.writeUInt16LE(bytes.length, this.used);
    this.used += bytes.copy(block, this.used);
    return -1 - place;
  }

  get(handle: number): string | undefined {
    if (handle >= 0) return this.shared[handle];
    const [place, at] = [-1 - handle, (-1 - handle) % TEXT_BLOCK_BYTES];
    const block = this.blocks[Math.floor(place / TEXT_BLOCK_BYTES)];
    return block?.toString('utf8', at + 2, at + 2 + block.readUInt16LE(at));
  }
}

type Row<Numbers extends string, Texts extends string> = { start: number } & Partial<
  Record<Numbers, number> & Record<Texts, string>
>;

/** Rows with a `start`, further numbers and texts. */
export class Rows<Numbers extends string, Texts extends string> {
  length = 0;
  private readonly columns: readonly string[];
  private readonly firstText: number;
  private readonly blocks: Float64Array[] = [];
  private readonly texts = new TextStore();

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
      if (value !== undefined) cells[column] = typeof value === 'string' ? this.texts.add(value) : value;
    }
  }

  get(at: number): Row<Numbers, Texts> {
    const [row, cells] = [{} as Record<string, number | string | undefined>, this.cellsOf(at)];
    for (const [column, name] of this.columns.entries()) {
      const cell = cells[column] ?? NaN;
      row[name] = Number.isNaN(cell) ? undefined : column < this.firstText ? cell : this.texts.get(cell);
    }
    return row as Row<Numbers, Texts>;
  }

  startOf(at: number): number {
    return this.blocks[Math.floor(at / BLOCK_ROWS)]?.[(at % BLOCK_ROWS) * this.columns.length] ?? NaN;
  }

  /** By their start. */
  *[Symbol.iterator](): Generator<Row<Numbers, Texts> & { at: number }> {
    const order = new Uint32Array(this.length).map((_, at) => at);
    for (const at of order.sort((a, b) => this.startOf(a) - this.startOf(b) || a - b))
      yield Object.assign(this.get(at), { at });
  }

  private cellsOf(at: number): Float64Array {
    const first = (at % BLOCK_ROWS) * this.columns.length;
    return this.blocks[Math.floor(at / BLOCK_ROWS)]?.subarray(first, first + this.columns.length) ?? new Float64Array();
  }
}

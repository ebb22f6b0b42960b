import { decodeText } from '../../common/encodings';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { labelOf, showPath, type Path } from '../paths';
import { MOST_TRAILING_ZEROS, type Width } from '../tree';
import { SetFileError, TOO_DEEP } from './errors';
import { CODEC_TEXTS } from './texts';

/** Per type byte: a fixed size, minus the size of a length prefix, or 0 for unknown. */
export type WidthTable = Int8Array;
export const UNKNOWN_WIDTH = 0;
const FOLDER = 0;
/** As bits: folder, bool, int32 and string. */
const OBSERVED_TYPES = 0b1001_0011;
const SMALLEST_ENTRY = 3;

export function widthCode(width: Width): number {
  if (typeof width === 'number') return width;
  return width === 'u16' ? -2 : -4;
}

export type Stop = 'end' | 'unknown type' | 'cut' | 'count' | 'too deep' | 'trailing bytes' | 'odd name';

/** Walks the entries without building anything, so that a bad file costs no memory and yields no partial tree. */
export class Scan {
  /** Entries passed so far. */
  entries = 0;
  /** The open folders and the entry, at the first type that has not been observed. */
  doubt: number[] | undefined;
  private depth = 0;
  /** Per open folder: how many of its entries are still to come, and where the current one starts. */
  private remaining = new Int32Array(LIMITS.setLevels + 1);
  private starts = new Int32Array(LIMITS.setLevels + 1);

  constructor(
    private readonly bytes: Buffer,
    public offset: number,
    rootCount: number,
    /** Whether to stop at a name that is empty or has a control character. */
    private readonly checksNames = false,
  ) {
    this.remaining[0] = rootCount;
  }

  /** The type byte at which `run` stopped. */
  get type(): number {
    return this.bytes[this.offset] ?? 0;
  }

  /** Whether the entry at which `run` stopped has a name that could be one. */
  get isNamed(): boolean {
    return Boolean(this.nameAt(this.offset));
  }

  fork(): Scan {
    const { entries, depth, doubt } = this;
    const state = { entries, depth, doubt, remaining: this.remaining.slice(), starts: this.starts.slice() };
    return Object.assign(new Scan(this.bytes, this.offset, 0, this.checksNames), state);
  }

  /** Stops in front of the entry that it cannot pass; after `unknown type` it can go on with a fuller table. */
  run(widths: WidthTable): Stop {
    const { bytes, remaining, starts } = this;
    const size = bytes.length;
    for (;;) {
      const { depth, offset } = this;
      const left = remaining[depth] ?? 0;
      if (left === 0) {
        if (depth === 0) return this.endsCleanly() ? 'end' : 'trailing bytes';
        this.depth--;
        continue;
      }
      starts[depth] = offset;
      if (depth === LIMITS.setLevels) return 'too deep';
      if (offset + 2 > size) return 'cut';
      const type = bytes[offset] ?? 0;
      let end = offset + 2 + (bytes[offset + 1] ?? 0);
      const width = type === FOLDER ? 4 : (widths[type] ?? UNKNOWN_WIDTH);
      if (width === UNKNOWN_WIDTH) return 'unknown type';
      if (this.checksNames && this.hasOddName(offset + 2, end)) return 'odd name';
      if (!(OBSERVED_TYPES & (1 << Math.min(type, 31)))) this.doubt ??= [...starts.subarray(0, depth + 1)];
      const valueAt = end;
      end += Math.abs(width);
      if (width < 0 && end <= size) end += width === -2 ? bytes.readUInt16LE(valueAt) : bytes.readUInt32LE(valueAt);
      if (end > size) return 'cut';
      if (type === FOLDER) {
        const count = bytes.readInt32LE(valueAt);
        if (count < 0 || count * SMALLEST_ENTRY > size - end) return 'count';
        remaining[++this.depth] = count;
      }
      remaining[depth] = left - 1;
      this.offset = end;
      this.entries++;
    }
  }

  /** `search` says how the search for the widths of unknown types ended. */
  error(stop: Stop, search: Message): SetFileError {
    const doubt = stop === 'too deep' ? undefined : this.doubt;
    const at = doubt?.at(-1) ?? 0;
    const type = this.bytes[at] ?? 0;
    // Behind a wrong width, any byte can pass for a type.
    if (doubt && stop === 'unknown type' && !this.isNamed)
      return new SetFileError('BAD_SET_FILE', at, this.pathOf(doubt), CODEC_TEXTS.unconfirmedType({ type, search }));
    const remark = doubt && CODEC_TEXTS.firstDoubt({ path: showPath(this.pathOf(doubt)), offset: at, type });
    const starts = stop === 'trailing bytes' ? [] : [...this.starts.subarray(0, this.depth + 1)];
    return new SetFileError(
      stop === 'too deep' ? 'LIMIT_EXCEEDED' : 'BAD_SET_FILE',
      this.offset,
      this.pathOf(starts),
      this.problemAt(stop, search).and(remark),
    );
  }

  private problemAt(stop: Stop, search: Message): Message {
    if (stop === 'too deep') return TOO_DEEP;
    if (stop === 'unknown type') return CODEC_TEXTS.unknownType({ type: this.type, search });
    const again = CODEC_TEXTS.exportAgain();
    if (stop === 'trailing bytes')
      return CODEC_TEXTS.trailingBytes({ count: this.bytes.length - this.offset }).and(again);
    return (stop === 'count' ? CODEC_TEXTS.badCount() : CODEC_TEXTS.cutOff()).and(again);
  }

  private pathOf(starts: number[]): Path {
    return starts.flatMap((start) => this.nameAt(start) ?? []).map((name) => labelOf(name));
  }

  private hasOddName(start: number, end: number): boolean {
    for (let at = start; at < end; at++) if ((this.bytes[at] ?? 0x20) < 0x20) return true;
    return start === end;
  }

  /** Nothing for one with a control character: behind a damaged length, that may be the bytes of a password. */
  private nameAt(start: number): string | undefined {
    const end = start + 2 + (this.bytes[start + 1] ?? 0);
    const name = end > this.bytes.length ? undefined : decodeText(this.bytes.subarray(start + 2, end));
    return name === undefined || /\p{Cc}/u.test(name) ? undefined : name;
  }

  private endsCleanly(): boolean {
    const rest = this.bytes.subarray(this.offset);
    return rest.length <= MOST_TRAILING_ZEROS && rest.every((byte) => byte === 0);
  }
}

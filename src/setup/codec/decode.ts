import { isAscii, isUtf8 } from 'node:buffer';
import { guessCodePage } from '../../common/code-page-guess';
import { decodeText, guessWarnings, type Encoding } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { describe } from '../../common/wording';
import { fitsHeap } from '../heap';
import { TEXTS } from '../texts';
import { factoryWarnings } from '../factory-password';
import { ROOT_NAME, TYPE_CODES, type Entry, type SetFile, type Width, type Folder } from '../tree';
import { int64Value } from '../values';
import { SetFileError, TOO_LARGE } from './errors';
import { findLayout, type Layout } from './layout';
import { CODEC_TEXTS } from './texts';

/** Up to this length a loop is faster than a call into Node.js. */
const SHORT_TEXT = 256;
const LONGEST_SAMPLE = 200_000;
const NAME_SLOTS = 1024;
const HEAP_PER_ENTRY = 100;
/** Text that is not ASCII keeps its bytes too. How much of it there is shows only while the tree is built. */
const HEAP_PER_RAW_TEXT = 250;
const RAW_TEXTS_PER_CHECK = 50_000;

function checkMemory(bytes: number): void {
  if (!fitsHeap(bytes)) throw new SetFileError('LIMIT_EXCEEDED', 0, [], TEXTS.outOfHeap());
}

/** Builds the tree of a file whose layout has been checked. */
class TreeBuilder {
  /** Above 0 if more of the non-ASCII text is in a code page than in UTF-8. */
  legacyMajority = 0;
  /** The first of that text, with one character per byte. */
  legacySample = '';
  private offset: number;
  private rawTexts = 0;
  private readonly latin1: string;
  /** The same few names recur thousands of times; sharing them saves most allocations. */
  private readonly names = new Array<string>(NAME_SLOTS).fill('');
  private readonly nameOffsets = new Int32Array(NAME_SLOTS);
  private readonly hasOpaque: boolean;

  constructor(
    private readonly bytes: Buffer,
    private readonly layout: Layout,
    private readonly codePage?: Encoding,
  ) {
    this.offset = layout.firstEntry;
    this.latin1 = bytes.toString('latin1');
    this.hasOpaque = layout.opaque.size > 0;
  }

  entries(count: number): Entry[] {
    const { bytes } = this;
    const entries = new Array<Entry>(count);
    for (let index = 0; index < count; index++) {
      const type = bytes[this.offset] ?? 0;
      const start = this.offset + 2;
      const end = start + (bytes[start - 1] ?? 0);
      this.offset = end;
      const name = this.asciiName(start, end);
      entries[index] = name === undefined ? this.entryWithRawName(type, start, end) : this.entry(type, name);
    }
    return entries;
  }

  private entry(type: number, name: string): Entry {
    const { bytes, offset } = this;
    const width = this.hasOpaque ? this.layout.opaque.get(type) : undefined;
    if (width !== undefined) return this.opaque(type, name, width);
    switch (type) {
      case TYPE_CODES.bool: {
        const byte = bytes[this.offset++] ?? 0;
        return byte > 1
          ? { type: 'bool', name, value: true, raw: Buffer.of(byte) }
          : { type: 'bool', name, value: byte === 1 };
      }
      case TYPE_CODES.int32:
        return { type: 'int32', name, value: this.int32() };
      case TYPE_CODES.folder:
        return { type: 'folder', name, children: this.entries(this.int32()) };
      case TYPE_CODES.int64:
        this.offset += 8;
        return { type: 'int64', name, value: int64Value(bytes.readBigInt64LE(offset)) };
      default:
        return this.string(type === TYPE_CODES.string ? 'string' : 'string8', name);
    }
  }

  private int32(): number {
    const { bytes, offset } = this;
    this.offset += 4;
    return (
      (bytes[offset] ?? 0) |
      ((bytes[offset + 1] ?? 0) << 8) |
      ((bytes[offset + 2] ?? 0) << 16) |
      ((bytes[offset + 3] ?? 0) << 24)
    );
  }

  private string(type: 'string' | 'string8', name: string): Entry {
    const { bytes, offset } = this;
    const start = offset + 2;
    const end = start + ((bytes[offset] ?? 0) | ((bytes[offset + 1] ?? 0) << 8));
    this.offset = end;
    if (this.isAscii(start, end)) return { type, name, value: this.latin1.slice(start, end) };
    const raw = this.rawText(start, end);
    return { type, name, value: decodeText(raw, this.codePage), raw };
  }

  private opaque(typeCode: number, name: string, width: Width): Entry {
    const prefix = { u16: 2, u32: 4 }[width as string] ?? 0;
    const start = this.offset + prefix;
    this.offset = start + (typeof width === 'number' ? width : this.bytes.readUIntLE(this.offset, prefix));
    return { type: 'opaque', name, value: this.bytes.toString('hex', start, this.offset), typeCode, width };
  }

  private entryWithRawName(type: number, start: number, end: number): Entry {
    const rawName = this.rawText(start, end);
    return { ...this.entry(type, decodeText(rawName, this.codePage)), rawName };
  }

  private rawText(start: number, end: number): Buffer {
    if (++this.rawTexts % RAW_TEXTS_PER_CHECK === 0)
      checkMemory(this.layout.entries * HEAP_PER_ENTRY + RAW_TEXTS_PER_CHECK * HEAP_PER_RAW_TEXT);
    const raw = Buffer.from(this.bytes.subarray(start, end));
    const isLegacy = !isUtf8(raw);
    this.legacyMajority += isLegacy ? 1 : -1;
    if (isLegacy && this.legacySample.length < LONGEST_SAMPLE) this.legacySample += `${raw.toString('latin1')} `;
    return raw;
  }

  private isAscii(start: number, end: number): boolean {
    const { bytes } = this;
    if (end - start > SHORT_TEXT) return isAscii(bytes.subarray(start, end));
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at] ?? 0;
    return bits < 0x80;
  }

  private asciiName(start: number, end: number): string | undefined {
    const { bytes } = this;
    const length = end - start;
    const slot =
      (length * 61 + (bytes[start] ?? 0) * 17 + (bytes[end - 1] ?? 0) * 5 + (bytes[start + (length >> 1)] ?? 0)) %
      NAME_SLOTS;
    const known = this.names[slot] ?? '';
    if (known.length === length) {
      const knownAt = this.nameOffsets[slot] ?? 0;
      let same = 0;
      while (same < length && bytes[start + same] === bytes[knownAt + same]) same++;
      if (same === length) return known;
    }
    if (!this.isAscii(start, end)) return undefined;
    this.nameOffsets[slot] = start;
    return (this.names[slot] = this.latin1.slice(start, end));
  }
}

/** Reads a whole `.set` file, or throws a `SetFileError` with the offset and path of the fault. `encoding` replaces the guess. */
export function decodeSet(input: Uint8Array, { encoding: given }: { encoding?: Encoding } = {}): SetFile {
  if (!ArrayBuffer.isView(input))
    throw new GeviError('BAD_INPUT', CODEC_TEXTS.expectedBytes({ value: describe(input) }));
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  if (bytes.length > LIMITS.setBytes) throw new SetFileError('LIMIT_EXCEEDED', LIMITS.setBytes, [], TOO_LARGE);
  const layout = findLayout(bytes);
  checkMemory(layout.entries * HEAP_PER_ENTRY);
  const builder = new TreeBuilder(bytes, layout, given);
  let children = builder.entries(layout.rootCount);
  const guess = given || builder.legacySample === '' ? undefined : guessCodePage(builder.legacySample);
  const encoding = given ?? (guess && builder.legacyMajority > 0 ? guess.codePage : 'utf-8');
  if (guess && encoding !== 'utf-8' && encoding !== 'windows-1252') {
    children.length = 0;
    children = new TreeBuilder(bytes, layout, encoding).entries(layout.rootCount);
  }
  const opaque = [...layout.opaque].map(([type, width]) =>
    CODEC_TEXTS[typeof width === 'number' ? 'opaqueOfWidth' : 'opaqueWithLength']({ type, width }),
  );
  const guessed = guess?.isDoubtful ? (encoding === 'utf-8' ? 'windows-1252' : encoding) : undefined;
  const root: Folder = { type: 'folder', name: ROOT_NAME, children };
  const warnings = [...opaque, ...guessWarnings(guessed, 'setupEncoding'), ...factoryWarnings(root)];
  return { root, padding: layout.padding, encoding, warnings };
}

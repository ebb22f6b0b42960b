import { decodeText, encodeText, firstUnfit, isAscii, type Encoding } from '../../common/encodings';
import { GeviError, problemOf, type ErrorCode } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { isRecord } from '../../common/records';
import { isSecretName } from '../../common/secrets';
import { describe } from '../../common/wording';
import { labelOf, showPath } from '../paths';
import { ROOT_NAME, TYPE_CODES, type Entry, type Folder, type Leaf, type Opaque, type SetFile } from '../tree';
import { leafOfType } from '../values';
import { TOO_DEEP, TOO_LARGE } from './errors';
import { CODEC_TEXTS } from './texts';

const PREFIX_BYTES = { u16: 2, u32: 4 } as const;
/** Up to this length a loop is faster than a call into Node.js. */
const SHORT_TEXT = 32;

function refuse(problem: Message, code: ErrorCode = 'BAD_EDIT'): never {
  throw new GeviError(code, problem);
}

class SetWriter {
  /** The names down to the entry being written; an error leaves them standing. */
  readonly path: string[] = [];
  private bytes = Buffer.allocUnsafe(64 * 1024);
  private size = 0;

  constructor(private readonly encoding: Encoding) {}

  file({ root, padding }: SetFile<unknown>): Buffer {
    if (padding.leadingZero) this.unsigned(TYPE_CODES.folder, 1);
    this.text(ROOT_NAME, undefined, 1);
    this.unsigned(root.children.length, 4);
    if (padding.zeroAfterCount) this.unsigned(0, 1);
    this.children(root);
    this.append(Buffer.alloc(padding.trailingZeros));
    return Buffer.from(this.bytes.subarray(0, this.size));
  }

  private children({ children }: Folder): void {
    for (const child of children) {
      if (this.path.push(child.name) > LIMITS.setLevels) refuse(TOO_DEEP, 'LIMIT_EXCEEDED');
      this.entry(child);
      this.path.pop();
    }
  }

  private entry(entry: Entry): void {
    this.unsigned(entry.type === 'opaque' ? entry.typeCode : TYPE_CODES[entry.type], 1);
    this.text(entry.name, entry.rawName, 1);
    if (entry.type === 'folder') {
      this.unsigned(entry.children.length, 4);
      this.children(entry);
    } else if (entry.type === 'opaque') {
      this.opaque(entry);
    } else {
      this.value(isWellFormed(entry) ? entry : leafOfType(entry.name, entry.type, entry.value));
    }
  }

  private value(leaf: Leaf): void {
    if (leaf.type === 'bool') this.unsigned(leaf.value ? leaf.raw?.[0] || 1 : 0, 1);
    else if (leaf.type === 'int32') this.unsigned(leaf.value >>> 0, 4);
    else if (leaf.type === 'int64') this.bytesAfter(8).writeBigInt64LE(BigInt(leaf.value), this.size - 8);
    else this.text(leaf.value, leaf.raw, 2);
  }

  private opaque({ value, width }: Opaque): void {
    const bytes = Buffer.from(value, 'hex');
    if (bytes.length * 2 !== value.length || (typeof width === 'number' && bytes.length !== width)) {
      refuse(CODEC_TEXTS.badHex({ width }));
    }
    if (typeof width !== 'number') this.length(bytes.length, PREFIX_BYTES[width]);
    this.append(bytes);
  }

  private text(text: string, raw: Buffer | undefined, prefixBytes: number): void {
    if (isAscii(text)) {
      this.length(text.length, prefixBytes);
      const bytes = this.bytesAfter(text.length);
      const start = this.size - text.length;
      if (text.length > SHORT_TEXT) bytes.write(text, start, 'latin1');
      else for (let at = 0; at < text.length; at++) bytes[start + at] = text.charCodeAt(at);
      return;
    }
    const bytes = raw && decodeText(raw, this.encoding) === text ? raw : this.encode(text);
    this.length(bytes.length, prefixBytes);
    this.append(bytes);
  }

  private encode(text: string): Buffer {
    const unfit = firstUnfit(text, this.encoding);
    if (unfit !== undefined) {
      const character = isSecretName(this.path.at(-1) ?? '') ? CODEC_TEXTS.secretCharacter() : describe(unfit);
      refuse(CODEC_TEXTS.unfitCharacter({ encoding: this.encoding, character }));
    }
    const bytes = encodeText(text, this.encoding);
    if (decodeText(bytes, this.encoding) !== text) refuse(CODEC_TEXTS.garbledText());
    return bytes;
  }

  private length(length: number, prefixBytes: number): void {
    const most = 256 ** prefixBytes - 1;
    if (length > most) refuse(CODEC_TEXTS[prefixBytes === 1 ? 'nameTooLong' : 'valueTooLong']({ length, limit: most }));
    this.unsigned(length, prefixBytes);
  }

  private unsigned(value: number, byteCount: number): void {
    const bytes = this.bytesAfter(byteCount);
    for (let at = 0; at < byteCount; at++) bytes[this.size - byteCount + at] = value >>> (8 * at);
  }

  private append(bytes: Buffer): void {
    bytes.copy(this.bytesAfter(bytes.length), this.size - bytes.length);
  }

  /** Takes `count` more bytes, which the caller fills. */
  private bytesAfter(count: number): Buffer {
    this.size += count;
    if (this.size > this.bytes.length) {
      if (this.size > LIMITS.setBytes) refuse(TOO_LARGE, 'LIMIT_EXCEEDED');
      const larger = Buffer.allocUnsafe(Math.min(this.size * 2, LIMITS.setBytes));
      this.bytes.copy(larger);
      this.bytes = larger;
    }
    return this.bytes;
  }
}

/** A library user may have put anything into `value`. */
function isWellFormed({ type, value }: Leaf): boolean {
  if (type === 'bool') return typeof value === 'boolean';
  if (type === 'int32') return typeof value === 'number' && (value | 0) === value;
  return type !== 'int64' && typeof value === 'string';
}

/** Writes a `.set`. What `decodeSet` returned gives the bytes that it read. */
export function encodeSet(setup: SetFile<unknown>): Buffer {
  if (!isRecord(setup) || !isRecord(setup.root)) {
    throw new GeviError('BAD_INPUT', CODEC_TEXTS.expectedSetFile({ value: describe(setup) }));
  }
  const writer = new SetWriter(setup.encoding);
  try {
    return writer.file(setup);
  } catch (error) {
    const path = showPath(writer.path.map((name) => labelOf(name)));
    throw new GeviError(
      error instanceof GeviError ? error.code : 'BAD_INPUT',
      CODEC_TEXTS.unwritable({ path, problem: problemOf(error) }),
    );
  }
}

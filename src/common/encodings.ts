import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export const ENCODINGS = ['windows-1252', 'utf-8'] as const;
export type Encoding = (typeof ENCODINGS)[number];

const BEYOND_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}

/** Reads bytes as UTF-8 where they are valid, else as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString('utf8') : iconv.decode(bytes, 'windows-1252');
}

export function encodeText(text: string, encoding: Encoding): Buffer {
  return encoding === 'utf-8' || isAscii(text) ? Buffer.from(text, 'utf8') : iconv.encode(text, encoding);
}

function fits(character: string, encoding: Encoding): boolean {
  if (encoding === 'utf-8') return !/\p{Surrogate}/u.test(character);
  // iconv-lite maps the replacement character to a byte that Windows-1252 leaves undefined.
  return character !== '\ufffd' && iconv.decode(iconv.encode(character, encoding), encoding) === character;
}

/** The first character of `text` that `encoding` cannot hold. */
export function firstUnfit(text: string, encoding: Encoding): string | undefined {
  if (isAscii(text)) return undefined;
  return [...new Set(text)].find((character) => !fits(character, encoding));
}

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, the zero half of a Latin first character gives it away.
  if (bytes.length >= 2 && bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes.length >= 2 && bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be';
  return undefined;
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const SEQUENCE_OR_BYTE = new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, 'g');
const REST_OF_LINE = /[\x80-\xff][^\r\n]*/g;

/** What another editor added in another encoding must not garble the rest. */
function decodeMixed(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const text = bytes.toString('latin1');
  const strayBytes = text.replace(UTF8_SEQUENCE, '').replace(/[^\x80-\xff]+/g, '').length;
  const isMostlyUtf8 = (text.match(UTF8_SEQUENCE)?.length ?? 0) >= strayBytes;
  return text.replace(isMostlyUtf8 ? SEQUENCE_OR_BYTE : REST_OF_LINE, (part) =>
    decodeText(Buffer.from(part, 'latin1')),
  );
}

/** Whether `decodeTextFile` has to take some bytes for Windows-1252, which nothing in the file confirms. */
export function isEncodingGuessed(bytes: Buffer): boolean {
  return !utf16Order(bytes) && !isUtf8(bytes);
}

/** Reads a text file as editors and spreadsheets save it: UTF-8 or UTF-16, marked or not, or Windows-1252. */
export function decodeTextFile(bytes: Buffer): string {
  const order = utf16Order(bytes);
  const text = order ? iconv.decode(bytes, order) : decodeMixed(bytes);
  // The end-of-file mark is what DOS tools such as `copy` append.
  return text.replace(/^\ufeff+/, '').replace(/\cZ\s*$/, '');
}

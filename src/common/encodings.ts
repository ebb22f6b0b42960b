import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { z } from 'zod';
import { guessFileCodePage, type OldCodePage } from './code-page-guess';
import { setting, type Message } from './messages';
import { TEXTS } from './texts';

export const ENCODINGS = [
  'utf-8',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1257',
] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** Also as `cp1250`, `1250` or `UTF8`. */
export const encodingSchema = z.preprocess(
  (name) =>
    typeof name === 'string'
      ? name
          .trim()
          .toLowerCase()
          .replace(/^(?:windows|win|cp)?[- ]?(?=125)/, 'windows-')
          .replace('utf8', 'utf-8')
      : name,
  z.enum(ENCODINGS),
);

const BEYOND_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !BEYOND_ASCII.test(text);
}

/** Reads bytes as UTF-8 where they are valid, else in the code page, which is Windows-1252 unless one is given. */
export function decodeText(bytes: Buffer, encoding: Encoding | OldCodePage = 'utf-8'): string {
  return isUtf8(bytes) ? bytes.toString('utf8') : iconv.decode(bytes, encoding === 'utf-8' ? 'windows-1252' : encoding);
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

export function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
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

export interface TextFile {
  text: string;
  /** Whether it is not Unicode. */
  hasCodePage: boolean;
  /** Where the code page is a guess that may be wrong. */
  guess?: Encoding | OldCodePage;
}

/** What another editor added in another encoding must not garble the rest. */
function decodeMixed(bytes: Buffer, given: Encoding | undefined): TextFile {
  const text = bytes.toString('latin1');
  const strayBytes = text.replace(UTF8_SEQUENCE, '').replace(/[^\x80-\xff]+/g, '').length;
  const isMostlyUtf8 = (text.match(UTF8_SEQUENCE)?.length ?? 0) >= strayBytes;
  const legacyLines = (): string =>
    text.replace(/[^\r\n]+/g, (line) => (isUtf8(Buffer.from(line, 'latin1')) ? '' : line));
  const { codePage, isDoubtful } = given
    ? { codePage: given, isDoubtful: false }
    : guessFileCodePage(isMostlyUtf8 ? text.replace(UTF8_SEQUENCE, '') : legacyLines());
  return {
    text: text.replace(isMostlyUtf8 ? SEQUENCE_OR_BYTE : REST_OF_LINE, (part) =>
      decodeText(Buffer.from(part, 'latin1'), codePage),
    ),
    hasCodePage: true,
    guess: isDoubtful ? codePage : undefined,
  };
}

/** Reads a text file as editors and spreadsheets save it: UTF-8 or UTF-16, marked or not, or else in a code page. */
export function decodeTextFile(bytes: Buffer, codePage?: Encoding): TextFile {
  const order = utf16Order(bytes);
  const file =
    order || isUtf8(bytes)
      ? { text: order ? iconv.decode(bytes, order) : bytes.toString('utf8'), hasCodePage: false }
      : decodeMixed(bytes, codePage);
  // The end-of-file mark is what DOS tools such as `copy` append.
  return { ...file, text: file.text.replace(/^\ufeff+/, '').replace(/\cZ\s*$/, '') };
}

/** `property` is the server node's setting that overrides the guess. */
export function guessWarnings(guess: TextFile['guess'], property?: string): Message[] {
  const where = property ? TEXTS.encodingBySetting({ setting: setting(property) }) : TEXTS.encodingByOption();
  return guess ? [TEXTS.guessedEncoding({ encoding: guess, where })] : [];
}

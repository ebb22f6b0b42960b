// An .xlsx is a zip of XML parts. The libraries for both load on first use.
import { createRequire } from 'node:module';
import { StringDecoder } from 'node:string_decoder';
import type * as Fflate from 'fflate';
import type * as Saxes from 'saxes';
import { GeviError, messageOf } from '../../common/errors';
import { LIMITS, MEGABYTE } from '../../common/limits';
import { excerpt } from '../../common/wording';
import { TABLE_TEXTS } from './texts';

const load = createRequire(__filename);
export const fflate = (): typeof Fflate => load('fflate') as typeof Fflate;

/** A piece unpacks to at most a thousand times as much. */
const PIECE_BYTES = 16 * 1024;
const XML_BYTES = 64 * 1024;
/** The parser holds a whole tag or text, and all open tags. Excel's cells end at 32,767 characters. */
const LONGEST_TOKEN = MEGABYTE;
const DEEPEST = 40;

/** A copy, since a part of a string keeps all of it in memory. */
export const detached = (text: string): string => (text.length < 13 ? text : Buffer.from(text).toString());

export type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

function damaged(error: unknown): GeviError {
  if (error instanceof GeviError) return error;
  return new GeviError('BAD_FILE', TABLE_TEXTS.damaged({ cause: excerpt(messageOf(error)) }));
}

function checkUnpacked(bytes: number): void {
  if (bytes > LIMITS.unpackedBytes)
    throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.unpackedTooLarge({ megabytes: LIMITS.unpackedBytes / MEGABYTE }));
}

export class XlsxPackage {
  private readonly names = new Map<string, string>();
  private unpacked = 0;

  constructor(private readonly bytes: Buffer) {
    let declared = 0;
    const note = ({ name, originalSize }: Fflate.UnzipFileInfo): boolean => {
      this.names.set(name.replaceAll('\\', '/').toLowerCase(), name);
      checkUnpacked((declared += originalSize));
      return false;
    };
    try {
      fflate().unzipSync(bytes, { filter: note });
    } catch (error) {
      throw damaged(error);
    }
  }

  has(part: string): boolean {
    return this.names.has(part.toLowerCase());
  }

  /** A part that is not there is empty. It is never held whole, and its declared size is not trusted. */
  visit(part: string, visitor: XmlVisitor): void {
    const wanted = this.names.get(part.toLowerCase());
    if (wanted === undefined) return;
    const parser = new (load('saxes') as typeof Saxes).SaxesParser();
    let [depth, sinceTag] = [0, 0];
    parser.on('opentag', ({ name, attributes }) => {
      sinceTag = 0;
      if (++depth > DEEPEST) throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.oversizedXml());
      visitor.open?.(withoutPrefix(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(withoutPrefix(name));
    });
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => visitor.text?.(text));
    const decoder = new StringDecoder('utf8');
    const progress = { isWhole: false };
    const unzip = new (fflate().Unzip)((file) => {
      if (file.name !== wanted) return;
      file.ondata = (error, data, isLast) => {
        if (error) throw error;
        checkUnpacked((this.unpacked += data.length));
        for (let at = 0; at < data.length; at += XML_BYTES) {
          const piece = data.subarray(at, at + XML_BYTES);
          if ((sinceTag += piece.length) > LONGEST_TOKEN)
            throw new GeviError('LIMIT_EXCEEDED', TABLE_TEXTS.oversizedXml());
          parser.write(decoder.write(piece));
        }
        progress.isWhole = isLast;
      };
      file.start();
    });
    unzip.register(fflate().UnzipInflate);
    try {
      for (let at = 0; at < this.bytes.length && !progress.isWhole; at += PIECE_BYTES)
        unzip.push(this.bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= this.bytes.length);
      parser.close();
    } catch (error) {
      throw damaged(error);
    }
  }
}

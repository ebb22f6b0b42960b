import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { z } from 'zod';
import type { Dialect } from '../actions/format';
import { recognizeLine } from '../actions/parse';
import { GAP_NOTE, SKIP_NOTE } from '../actions/recorded-line';
import type { ActionLine } from '../actions/types';
import { decodeText, utf16Order } from '../common/encodings';
import { GeviError } from '../common/errors';
import { issue } from '../common/issues';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { validate } from '../common/validation';
import { excerpt, ITEMS_SHOWN, someOf } from '../common/wording';
import { fileError } from './file-error';
import { TEXTS } from './texts';

/** JSON takes up to six characters for one. */
const LONGEST_LINE = 6 * LIMITS.lineBytes + 1000;

const lineSchema = z.object({
  time: z.iso.datetime({ offset: true, local: true, error: issue(TEXTS.expectedIsoTime()) }),
  text: z.string(),
  note: z.string().optional(),
  product: z.string().optional(),
});

async function* linesOf(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let [rest, isWide] = ['', false];
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  const decode = (line: string): string => (isWide ? line : decodeText(Buffer.from(line, 'latin1')));
  for await (const piece of source) {
    if (!decoder)
      [isWide, decoder] = [utf16Order(piece) !== undefined, iconv.getDecoder(utf16Order(piece) ?? 'latin1')];
    const lines = (rest + decoder.write(piece)).split(/\r*\n|\r(?=[^\r\n])/);
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) throw new GeviError('LIMIT_EXCEEDED', TEXTS.lineTooLong());
    yield* lines.map(decode);
  }
  yield decode(rest);
}

/** The actions of a recording, one at a time, so that its length does not matter. `-` is standard input. */
export class Recording {
  count = 0;
  private gaps = 0;
  private skips = 0;
  private cuts = 0;
  private readonly cutLines: number[] = [];
  private otherProduct: string | undefined;

  constructor(
    private readonly path: string,
    private readonly dialect: Pick<Dialect, 'product' | 'catalog'>,
  ) {}

  /** Once it has been read. */
  get warnings(): Message[] {
    const { gaps, skips, cuts, cutLines, otherProduct, dialect } = this;
    return [
      ...(gaps > 0 ? [TEXTS.recordingGaps({ count: gaps })] : []),
      ...(skips > 0 ? [TEXTS.recordingSkips({ count: skips })] : []),
      ...(cuts > 0 ? [TEXTS.recordingCuts({ lines: someOf(cutLines, cuts) })] : []),
      ...(otherProduct ? [TEXTS.otherProduct({ recorded: excerpt(otherProduct), product: dialect.product })] : []),
    ];
  }

  async *actions(): AsyncGenerator<{ time: number; action: ActionLine }> {
    let number = 0;
    try {
      for await (const line of linesOf(this.path === '-' ? process.stdin : createReadStream(this.path))) {
        const found = this.read(line.replace(/\cZ/, '').trim(), ++number);
        if (found) yield found;
      }
    } catch (error) {
      throw fileError(error, 'read', this.path);
    }
    if (this.count === 0) throw new GeviError('BAD_FILE', TEXTS.emptyRecording({ path: this.path }));
  }

  private read(line: string, number: number): { time: number; action: ActionLine } | undefined {
    if (line === '') return undefined;
    let json: unknown;
    try {
      json = JSON.parse(line);
    } catch {
      // A process that was killed while it recorded leaves such a line.
      if (!'{"time":'.startsWith(line.slice(0, 8)) || line === '{' || line.endsWith('"}'))
        throw new GeviError('BAD_FILE', TEXTS.lineNotJson({ line: number }).at(this.path));
      if (this.cuts++ < ITEMS_SHOWN) this.cutLines.push(number);
      return undefined;
    }
    const subject = TEXTS.lineOfFile({ line: number, path: this.path });
    const { time, text, note, product } = validate(lineSchema, json, 'BAD_FILE', subject);
    if (note === GAP_NOTE) this.gaps++;
    if (note === SKIP_NOTE) this.skips++;
    if (product !== undefined && product !== this.dialect.product) this.otherProduct = product;
    if (text === '') return undefined;
    const action = recognizeLine(text, this.dialect.product, this.dialect.catalog);
    if (!action) throw new GeviError('BAD_FILE', TEXTS.lineNoAction({ line: number }).at(this.path));
    this.count++;
    return { time: Date.parse(time), action };
  }
}

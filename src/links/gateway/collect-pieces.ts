import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { validate } from '../../common/validation';
import { pieceSchema } from './contract';
import { TEXTS } from './texts';

/** Puts a `.set` together again, and gives up as soon as it passes the limit. */
export async function collectPieces(pieces: AsyncIterable<unknown>): Promise<{ revision: string; bytes: Buffer }> {
  const contents: Buffer[] = [];
  let [revision, size] = ['', 0];
  for await (const piece of pieces) {
    const { revision: named, content } = validate(pieceSchema, piece, 'BAD_INPUT', TEXTS.theSetup());
    revision ||= named;
    if (named !== '' && named !== revision) throw new GeviError('BAD_INPUT', TEXTS.twoRevisions());
    size += content?.length ?? 0;
    if (size > LIMITS.setBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.setupTooLarge());
    if (content?.length) contents.push(content);
  }
  return { revision, bytes: Buffer.concat(contents) };
}

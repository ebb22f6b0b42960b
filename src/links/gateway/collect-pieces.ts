import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { validate } from '../../common/validation';
import { pieceSchema } from './contract';

/** Puts a `.set` together again, and gives up as soon as it passes the limit. */
export async function collectPieces(pieces: AsyncIterable<unknown>): Promise<{ revision: string; bytes: Buffer }> {
  const contents: Buffer[] = [];
  let [revision, size] = ['', 0];
  for await (const piece of pieces) {
    const { revision: named, content } = validate(pieceSchema, piece, 'BAD_INPUT', 'the setup');
    revision ||= named;
    size += content?.length ?? 0;
    if (size > LIMITS.setBytes) throw new GeviError('LIMIT_EXCEEDED', 'The setup is larger than the limit of 64 MB.');
    if (content?.length) contents.push(content);
  }
  return { revision, bytes: Buffer.concat(contents) };
}

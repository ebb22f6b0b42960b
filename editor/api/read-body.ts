import type { Readable } from 'node:stream';
import { GeviError } from '../../src/common/errors';
import { parseJsonFile } from '../../src/common/json';
import { LIMITS } from '../../src/common/limits';
import { TEXTS } from './texts';

/** One line of JSON and then a file, as raw bytes: Node-RED's own body parser stops at 5 MB. */
export async function readBody(body: Readable): Promise<{ json: unknown; file: Buffer }> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > 2 * LIMITS.setBytes) throw new GeviError('LIMIT_EXCEEDED', TEXTS.requestTooLarge());
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const lineEnd = bytes.indexOf('\n');
  return { json: parseJsonFile(bytes.subarray(0, Math.max(lineEnd, 0))), file: bytes.subarray(lineEnd + 1) };
}

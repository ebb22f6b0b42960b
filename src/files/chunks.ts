const CHUNK_CHARACTERS = 64 * 1024;

/** Many short texts as few buffers. */
export function* inChunks(texts: Iterable<string>): Generator<Buffer> {
  let chunk = '';
  for (const text of texts) {
    if ((chunk += text).length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(chunk);
    chunk = '';
  }
  yield Buffer.from(chunk);
}

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { LineReader } = require('#src/common/line-reader');

function read(chunks, terminator) {
  const lines = [];
  const reader = new LineReader(
    { line: (text) => lines.push(text), overlong: () => lines.push('OVERLONG') },
    terminator,
  );
  for (const chunk of chunks) reader.push(Buffer.from(chunk, 'latin1'));
  return lines;
}

const splitAt = (text, cuts) =>
  [0, ...cuts.sort((a, b) => a - b)].map((start, at, all) => text.slice(start, all[at + 1]));

describe('LineReader', () => {
  it('reads the same lines however the stream is split', () => {
    const negotiation = '\xff\xfb\x01\xff\xfa\x18\x01\xff\xf0\xff\xf1';
    const stream = `${negotiation}a\rb\nc\r\n\r\nT\xfcr \x80\r\0T\xc3\xbcr\n\xff\xff and \xff!\r\nx<!>y\nunfinished`;
    fc.assert(
      fc.property(fc.array(fc.nat(stream.length), { maxLength: 40 }), (cuts) => {
        assert.deepEqual(read(splitAt(stream, cuts), '<!>'), ['a', 'b', 'c', 'Tür €', 'Tür', 'ÿ and ÿ!', 'x', 'y']);
      }),
    );
  });

  it('takes a line of exactly 64 KB, and counts a longer one once', () => {
    const longest = 'x'.repeat(65_536);
    assert.deepEqual(read([longest, '\r\n', longest, 'x\r\n', longest, longest, longest, 'Tail()\nnext\n'], '\r\n'), [
      longest,
      'OVERLONG',
      'OVERLONG',
      'next',
    ]);
  });

  it('finds the line after any garbage', () => {
    const byte = fc.oneof(fc.nat(255), fc.integer({ min: 249, max: 255 }));
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 50 }), (garbage) => {
        assert.equal(read([garbage, '\nGood(1)\n']).at(-1), 'Good(1)');
      }),
      { numRuns: 3000 },
    );
  });
});

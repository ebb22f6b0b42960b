const fc = require('fast-check');
const { dir, entry, file, int, little, str } = require('./set-bytes');

const ODD_NAMES = [
  '__proto__',
  'constructor',
  '1',
  '10',
  '2',
  '@',
  '.VideoInput',
  'a/b',
  'a\\',
  '',
  '_metadata',
  'x{#2}',
  'Tür',
];
const name = fc.oneof(fc.constantFrom(...ODD_NAMES), fc.uint8Array({ maxLength: 6 }));
const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.uint8Array({ maxLength: 12 }));

const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(name, fc.oneof(fc.nat(1), fc.nat(255))).map(([label, byte]) => entry(1, label, Buffer.of(byte))),
    fc.tuple(name, fc.integer()).map((pair) => int(...pair)),
    fc
      .tuple(name, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }))
      .map(([label, value]) => entry(2, label, little(value, 8))),
    fc.tuple(name, text, fc.constantFrom(7, 8)).map((triple) => str(...triple)),
    fc.tuple(name, fc.array(tie('node'), { maxLength: 6 })).map(([label, children]) => dir(label, ...children)),
  ),
}));

/** The bytes of a valid file with odd names, duplicates, any text bytes and padding. */
const validFile = fc
  .tuple(fc.array(node, { maxLength: 8 }), fc.boolean(), fc.nat(16))
  .map(([children, dropsFirst, zeros]) =>
    Buffer.concat([file(...children).subarray(Number(dropsFirst)), Buffer.alloc(zeros)]),
  );

module.exports = { validFile };

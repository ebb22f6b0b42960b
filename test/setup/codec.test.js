const assert = require('node:assert/strict');
const fc = require('fast-check');
const { decodeSet, encodeSet, SetFileError } = require('../..');
const { toPlain } = require('#src/setup/json/plain');
const { validFile } = require('../support/arbitrary-sets');
const { SAMPLE, bool, dir, edited, entry, file, hex, int, latin1, little, str } = require('../support/set-bytes');

const plainOf = (bytes) => toPlain(decodeSet(bytes).root, { reveal: true });
const assertRoundTrip = (bytes) => assert.deepEqual(encodeSet(decodeSet(bytes)), bytes);
const nested = (levels) => (levels === 1 ? int('x', 1) : dir('d', nested(levels - 1)));

describe('the .set codec', () => {
  it('writes the bytes that were observed in a production file, at their distances', () => {
    const output = {
      product: 'geviscope',
      server: 'a',
      caption: 'GSC ViewerConnectLive V <- C',
      name: 'ViewerConnectLive',
      params: {},
    };
    const mapping = {
      caption: 'CrossSwitch C_101027 -> M',
      input: { name: 'CrossSwitch', params: { VideoInput: 101027 } },
      outputs: [output, output],
    };
    const bytes = edited(file(), Array(64).fill({ op: 'create-mapping', mapping }));
    assert.equal(bytes.indexOf(hex('00 13 47 65 56 69 53 6F 66 74 20 50 61 72 61 6D 65 74 65 72 73')), 0);
    const rules = bytes.indexOf(hex('75 6C 65 73 40 00 00 00 00 01'));
    assert.equal(bytes.indexOf(hex('01 0B 2E 53 77 69 74 63 68 4D 6F 64 65 00')), rules + 15);
    const outputs = hex('05 52 75 6C 65 73 02 00 00 00 00 01 31 05 00 00 00 07 01 40');
    const caption = hex('1C 00 47 53 43 20 56 69 65 77 65 72 43 6F 6E 6E 65 63 74 4C 69 76 65 20 56 20 3C 2D 20 43');
    assert.equal(bytes.indexOf(Buffer.concat([outputs, caption])) - rules, 252_278 - 252_173);
  });

  it('reads every type', () => {
    const bytes = file(
      bool('b', true),
      int('i', -2),
      entry(2, 'small', little(5, 8)),
      entry(2, 'large', little(2n ** 63n - 1n, 8)),
      str('s', 'Tür'),
      str('old', latin1('T\xfcr \x80')),
      str('t', 'x', 8),
      dir('d'),
    );
    assert.deepEqual(plainOf(bytes), {
      b: true,
      i: -2,
      small: 5,
      large: '9223372036854775807',
      s: 'Tür',
      old: 'Tür €',
      t: 'x',
      d: {},
    });
  });

  it('gives the sample back byte for byte', () => assertRoundTrip(SAMPLE));

  it('gives any valid file back byte for byte', () =>
    fc.assert(fc.property(validFile, assertRoundTrip), { numRuns: 2000 }));

  for (const [first, bytes] of [
    ['folder', file(dir('A', int('x', 1)))],
    ['value', file(int('x', 1), int('y', 2))],
  ]) {
    it(`keeps an extra zero between the root's count and a first ${first}`, () => {
      const padded = Buffer.concat([bytes.subarray(0, 25), Buffer.of(0), bytes.subarray(25)]);
      assert.deepEqual(plainOf(padded), plainOf(bytes));
      assertRoundTrip(padded);
    });
  }

  const unknown = [
    [3, 2, hex('aabb')],
    [5, 16, Buffer.alloc(16, 0xaa)],
    [9, 'u32', hex('03000000 aabbcc')],
    [2, 4, hex('aabbccdd')],
    [8, 'u32', hex('03000000 aabbcc')],
  ];
  for (const [type, width, value] of unknown) {
    it(`carries type ${type} of width ${width} as bytes, and warns`, () => {
      const bytes = file(
        dir('A', entry(type, 'odd', value), str('after', 'text')),
        entry(type, 'again', value),
        int('last', 7),
      );
      const { root, warnings } = decodeSet(bytes);
      assert.deepEqual([root.children[1].type, root.children[1].width, root.children[2].value], ['opaque', width, 7]);
      assert.match(warnings.join(), new RegExp(`type ${type} `));
      assertRoundTrip(bytes);
      assert.equal(plainOf(edited(bytes, { op: 'set', path: 'A/after', value: 'longer text' })).A.after, 'longer text');
    });
  }

  it('moves no byte but the value and its length', () => {
    const around = (value) =>
      file(dir('A', bool('odd', 7), str('name', value), str('old', latin1('T\xfcr\x81'))), int('z', 1));
    for (const value of ['', 'x'.repeat(65_535)]) {
      const setup = decodeSet(around('abc'));
      setup.root.children[0].children[1].value = value;
      assert.deepEqual(encodeSet(setup), around(value));
    }
  });

  it("writes new text in the encoding of the file's other text", () => {
    const set = (other, value) => edited(file(str('a', other), str('b', '')), { op: 'set', path: 'b', value });
    assert.deepEqual(set(latin1('\xe4'), 'ü€'), file(str('a', latin1('\xe4')), str('b', latin1('\xfc\x80'))));
    assert.deepEqual(set('plain', 'üř'), file(str('a', 'plain'), str('b', 'üř')));
    assert.throws(() => set(latin1('\xe4'), 'ř'), /Cannot write b: .*windows-1252.*"ř"/);
    assert.throws(() => set(latin1('\xe4'), 'Ã¼'), /read back as other text/);
    assert.throws(() => set('plain', 'ü'.repeat(40_000)), /80000 bytes; the limit is 65535/);
  });

  it('refuses to write a value that does not fit its type', () => {
    const setup = decodeSet(file(dir('A', int('x', 1))));
    setup.root.children[0].children[0].value = 2 ** 31;
    assert.throws(() => encodeSet(setup), /Cannot write A\/x: expected a whole number/);
  });

  const whole = file(dir('A', int('x', 1), str('s', 'hello')));
  const faults = {
    'an empty file': [Buffer.alloc(0), 0, '', /empty/],
    'a foreign file': [Buffer.from('PK\x03\x04 and so on, for a good while'), 0, '', /no GeViSoft setup/],
    'a cut file': [whole.subarray(0, -2), 39, 'A/s', /cut off/],
    'trailing bytes': [Buffer.concat([whole, hex('0001')]), 49, '', /2 bytes follow/],
    '17 trailing zeros': [Buffer.concat([whole, Buffer.alloc(17)]), 49, '', /17 bytes follow/],
    'a huge count': [file(entry(0, 'A', little(2 ** 31 - 1, 4))), 25, 'A', /more entries than/],
    'a negative count': [file(entry(0, 'A', little(-1, 4))), 25, 'A', /more entries than/],
    'a type that no width fits': [
      file(dir('A', entry(9, 'odd', hex('aabbcc'))), int('z', -1)),
      32,
      'A/odd',
      /type 9, and no width/,
    ],
    'a type that two widths fit': [
      file(entry(9, 'odd', hex('0000')), int('z', -1)),
      25,
      'odd',
      /type 9, and more than one width/,
    ],
  };
  for (const [name, [bytes, offset, path, message]] of Object.entries(faults)) {
    it(`refuses ${name} with offset and path`, () => {
      assert.throws(() => decodeSet(bytes), { code: 'BAD_SET_FILE', offset, path, message });
    });
  }

  it('takes 64 levels and 64 MB, and no more', () => {
    assertRoundTrip(file(nested(64)));
    assert.throws(() => decodeSet(file(nested(65))), { code: 'LIMIT_EXCEEDED', message: /64 levels/ });
    assert.throws(() => decodeSet(Buffer.alloc(64 * 1024 * 1024 + 1)), { code: 'LIMIT_EXCEEDED', message: /64 MB/ });
  });

  it('gives up on a file with too many unknown types to try', () => {
    const odd = Array.from({ length: 200 }, (_, at) => entry(20 + at, 'n', hex('0000')));
    assert.throws(() => decodeSet(file(...odd, entry(0, 'cut'))), /too many widths to try/);
  });

  it('refuses every cut of a file', () => {
    for (let length = 0; length < whole.length; length++)
      assert.throws(() => decodeSet(whole.subarray(0, length)), SetFileError);
  });

  it('answers a mutated file with its own error, or else with the same bytes', () => {
    const mutation = fc.record({
      at: fc.nat(),
      drop: fc.nat(2),
      put: fc.array(fc.oneof(fc.nat(9), fc.nat(255)), { maxLength: 2 }),
    });
    const outcomes = new Set();
    const check = (original, mutations) => {
      const bytes = mutations.reduce(
        (old, { at, drop, put }) =>
          Buffer.concat([old.subarray(0, at % old.length), Buffer.from(put), old.subarray((at % old.length) + drop)]),
        original,
      );
      try {
        assertRoundTrip(bytes);
        outcomes.add('accepted');
      } catch (error) {
        if (!(error instanceof SetFileError)) throw error;
        outcomes.add('refused');
      }
    };
    const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(validFile, mutations, check), { numRuns: 3000 });
    fc.assert(fc.property(fc.constant(SAMPLE), mutations, check), { numRuns: 100 });
    assert.equal(outcomes.size, 2);
  });
});

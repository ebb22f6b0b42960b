const assert = require('node:assert/strict');
const fc = require('fast-check');
const { decodeSet, encodeSet, setFromJson, setToJson } = require('../..');
const { validFile } = require('../support/arbitrary-sets');
const {
  SAMPLE,
  SAMPLE_SECRETS,
  bool,
  dir,
  entry,
  file,
  hex,
  int,
  latin1,
  little,
  str,
} = require('../support/set-bytes');

const jsonOf = (bytes, options) => setToJson(decodeSet(bytes), options);
const bytesOf = (json, base) =>
  encodeSet(setFromJson(typeof json === 'string' ? JSON.parse(json) : json, base && decodeSet(base)));

const ODD = file(
  entry(9, 'Odd', hex('aabbccdd')),
  entry(9, 'Password', hex('ddccbbaa')),
  str('Token', '********'),
  int('z', -1),
);

describe('lossless JSON', () => {
  it('gives any file back byte for byte', () => {
    fc.assert(
      fc.property(validFile, (bytes) => assert.deepEqual(bytesOf(jsonOf(bytes)), bytes)),
      { examples: [[SAMPLE], [ODD]], numRuns: 1000 },
    );
  });

  it('has a version and one value on each line', () => {
    assert.deepEqual(jsonOf(file(dir('GETAS', int('TCPPort', 7707), bool('On', 2)))).split('\n'), [
      '{',
      '  "format": "geviflow-set",',
      '  "version": 1,',
      '  "encoding": "utf-8",',
      '  "padding": { "leadingZero": true, "zeroAfterCount": false, "trailingZeros": 0 },',
      '  "entries": [',
      '    { "name": "GETAS", "entries": [',
      '      { "name": "TCPPort", "type": "int32", "value": 7707 },',
      '      { "name": "On", "type": "bool", "value": true, "raw": "02" }',
      '    ] }',
      '  ]',
      '}',
      '',
    ]);
  });

  it('lets an edited value win over the bytes beside it', () => {
    const json = jsonOf(file(str('a', latin1('\xe4\x81')))).replace(/"value": "[^"]*"/, '"value": "ö"');
    assert.deepEqual(bytesOf(json), file(str('a', latin1('\xf6'))));
  });

  it('names a newer version, a bad entry and a tree that is too deep', () => {
    const json = jsonOf(file(dir('GETAS', int('TCPPort', 7707))));
    assert.throws(() => bytesOf(json.replace('"version": 1', '"version": 2')), /version 2.*Update/);
    assert.throws(() => bytesOf(json.replace('7707', '"high"')), /GETAS\/TCPPort: expected a whole number/);
    assert.throws(() => bytesOf(json.replace('"value"', '"vlaue"')), /GETAS\/TCPPort: .*vlaue/);
    const entries = [];
    entries.push({ name: 'loop', entries });
    assert.throws(() => bytesOf({ format: 'geviflow-set', version: 1, entries }), /64 levels/);
  });
});

describe('plain JSON', () => {
  it('gives any file back with that file as the base', () => {
    const check = (bytes) => assert.deepEqual(bytesOf(jsonOf(bytes, { plain: true }), bytes), bytes);
    fc.assert(fc.property(validFile, check), { examples: [[ODD]], numRuns: 1000 });
  });

  it('gives the sample back without a base', () => assert.deepEqual(bytesOf(jsonOf(SAMPLE, { plain: true })), SAMPLE));

  it('keeps odd and repeated names without a base', () => {
    const bytes = file(
      int('', 1),
      int('.V', 2),
      int('1', 3),
      int('@', 4),
      int('__proto__', 5),
      int('_metadata', 6),
      int('a/b', 7),
      int('x', 8),
      int('x', 9),
    );
    assert.deepEqual(bytesOf(jsonOf(bytes, { plain: true })), bytes);
  });

  it('makes a file from scratch, with types inferred and siblings sorted', () => {
    const json = {
      _metadata: { by: 'me' },
      Z: { _metadata: 1, text: '7', on: true, big: 2 ** 40 },
      GeViGCoreServer: [{ Enabled: 1 }],
    };
    assert.deepEqual(
      bytesOf(json),
      file(
        dir('GeViGCoreServer', dir('1', bool('Enabled', true))),
        dir('Z', entry(2, 'big', little(2 ** 40, 8)), bool('on', true), str('text', '7')),
      ),
    );
  });

  it('takes types and order from the base', () => {
    const base = file(entry(2, 'n', little(1, 8)), str('gone', ''), str('a', 'x', 8));
    assert.deepEqual(bytesOf({ a: 'y', n: 2 }, base), file(entry(2, 'n', little(2, 8)), str('a', 'y', 8)));
  });

  for (const value of [1.5, null, 2 ** 60]) {
    it(`refuses the value ${value}, by its path`, () =>
      assert.throws(() => bytesOf({ A: { b: value } }), /A\/b: expected/));
  }
});

describe('redacted JSON', () => {
  it('gives each server its own password back after renumbering, and none to a stranger', () => {
    const json = JSON.parse(jsonOf(SAMPLE, { plain: true, redact: true }));
    const { 2: north, 7: spare } = json.GeViGCoreServer;
    json.GeViGCoreServer = [{ ...north, Host: 'moved' }, spare];
    const servers = JSON.parse(jsonOf(bytesOf(json, SAMPLE), { plain: true })).GeViGCoreServer;
    assert.deepEqual([servers[1].Password, servers[2].Password], ['example-only-2', 'example-only-7']);
    json.GeViGCoreServer = [{ ...north, Alias: 'new', Host: 'new' }];
    assert.throws(() => bytesOf(json, SAMPLE), /no real value to keep/);
  });

  for (const plain of [false, true]) {
    it(`holds no secret in the ${plain ? 'plain' : 'lossless'} form, and needs the base to get them back`, () => {
      const json = jsonOf(SAMPLE, { plain, redact: true });
      assert.doesNotMatch(json, SAMPLE_SECRETS);
      assert.deepEqual(bytesOf(json, SAMPLE), SAMPLE);
      assert.throws(() => bytesOf(json), /GeViGCoreServer\/1\/Password: it holds the mask.*--base/);
    });

    it(`hides raw bytes, unknown types and arguments in the ${plain ? 'plain' : 'lossless'} form`, () => {
      const bytes = file(
        str('DbPassword', latin1('geh\x81im')),
        str('GscAction', '@ Login (Password: "geheim")'),
        entry(9, 'Pwd', hex('aabbccdd')),
        int('z', -1),
      );
      const json = jsonOf(bytes, { plain, redact: true });
      assert.doesNotMatch(json, /geh|676568|aabb/);
      assert.deepEqual(bytesOf(json, bytes), bytes);
    });
  }
});

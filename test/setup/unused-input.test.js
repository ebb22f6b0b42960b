const assert = require('node:assert/strict');
const { decodeSet, diffSets, editSet, encodeSet, setFromJson, setToJson } = require('../..');
const { dir, file, int, mappingsOf, remote, rule, server, str } = require('../support/set-bytes');

const SITE = file(
  dir('GETAS', int('TCPPort', 7707)),
  dir('GeViGCoreServer', server(1, 'core')),
  dir('MappingRules', rule(1, 7, [remote(1, 'GCore', 9294, '@ PanLeft (Camera: 7)', 'core')])),
);
const warningsOf = (edits) => editSet(decodeSet(SITE), edits).warnings;
const withOutput = (output) => ({ op: 'update-mapping', id: 1, mapping: { outputs: [output] } });

describe('a part of an edit that has no effect', () => {
  it('is named if a later edit replaces the setup', () => {
    const edits = [
      { op: 'set', path: 'GETAS/TCPPort', value: 1 },
      { op: 'replace', setup: SITE },
    ];
    assert.deepEqual(warningsOf(edits), ['The edits before edit 2 have no effect, since it replaces the whole setup.']);
    assert.deepEqual(warningsOf(edits.toReversed()), []);
  });

  it("is named if it is an id or product that contradicts the edit's", () => {
    const update = (id) => ({ op: 'update-mapping', id: 1, mapping: { id, caption: 'x' } });
    assert.deepEqual(warningsOf([update(1), update('1'), update(5), update(5)]), [
      'mapping.id is 5, and is not used: the edit changes mapping 1.',
    ]);
    assert.deepEqual(warningsOf({ op: 'update-server', id: 'core', server: { id: 1, product: 'gcore' } }), []);
    assert.deepEqual(
      warningsOf({ op: 'update-server', id: 1, product: 'gcore', server: { id: 2, product: 'geviscope' } }),
      [
        "server.product is geviscope, and is not used: the edit's product is gcore.",
        'server.id is 2, and is not used: the edit changes server 1.',
      ],
    );
  });

  it("is named if an output's text and params disagree", () => {
    const [old] = mappingsOf(SITE)[0].outputs;
    const [text, params] = ['PanLeft(Camera: 8)', { Camera: 9 }];
    assert.match(
      warningsOf(withOutput({ ...old, text, params })).join(),
      /^The text of the output "PanLeft" is not used/,
    );
    assert.match(warningsOf(withOutput({ text, params })).join(), /^The params of the output "PanLeft" are not used/);
    for (const output of [{ ...old, text }, { ...old, params }, { ...old, text, params: { camera: '8' } }, { text }])
      assert.deepEqual(warningsOf(withOutput(output)), []);
  });

  it("is refused if it is a recorder's parameter under two names", () => {
    assert.throws(() => warningsOf(withOutput({ params: { Camera: 8, camera: 9 } })), /"Camera" is given twice/);
  });
});

describe('a part of a setup in JSON that has no effect', () => {
  it('is named if it is a misspelt field or a repeated key', () => {
    const json = { ...JSON.parse(setToJson(decodeSet(SITE))), encodng: 'windows-1252', exportedBy: 'me' };
    assert.deepEqual(setFromJson(json).warnings, ['The field "encodng" is not used. Did you mean "encoding"?']);
    assert.deepEqual(warningsOf({ op: 'replace', setup: '{"A": {"B": 1, "B": 2}, "B": 3}' }), [
      '"B" is given more than once, again in line 1. Only the last value is used.',
    ]);
  });

  it('is refused if it is a malformed entry of unknown type', () => {
    assert.throws(
      () => setFromJson({ A: { _typeCode: 9, _width: 2, _hex: 'zz' } }),
      /A: Check the entry: _hex: expected hex/,
    );
  });
});

describe("the library's results", () => {
  it('hold their warnings and notes as strings', () => {
    const opaque = setFromJson({ A: { _typeCode: 9, _width: 2, _hex: '0102' } });
    const decoded = decodeSet(encodeSet(opaque));
    const { setup, warnings } = editSet(decoded, { op: 'set', path: 'B', value: 1, create: true });
    const sentence = 'Entries of type 9 are not understood. They are read as 2 bytes wide and kept as they are.';
    assert.deepEqual([decoded.warnings, setup.warnings, warnings], [[sentence], [sentence], [sentence]]);
    assert.deepEqual(diffSets(decodeSet(file(int('A', 1))), decodeSet(file(str('A', '1')))), [
      { op: 'change', path: 'A', before: 1, after: '1', note: 'type int32 became string' },
    ]);
  });
});

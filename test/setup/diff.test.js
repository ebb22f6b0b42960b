const assert = require('node:assert/strict');
const { decodeSet, diffSets } = require('../..');
const { SAMPLE, SAMPLE_SECRETS, dir, edited, file, int, latin1, local, rule, str } = require('../support/set-bytes');

const diff = (before, after, options) => diffSets(decodeSet(before), decodeSet(after), options);
const outline = (before, after) => diff(before, after).map(({ op, path }) => `${op} ${path}`);
const afterEdits = (...edits) => outline(SAMPLE, edited(SAMPLE, edits));
const rules = (...cameras) =>
  file(dir('MappingRules', ...cameras.map((camera, at) => rule(at + 1, camera, [local(1, camera, 1)]))));

describe('diffSets', () => {
  it('finds nothing between equal files', () => assert.deepEqual(diff(SAMPLE, SAMPLE), []));

  it('speaks in paths and values', () => {
    assert.deepEqual(
      diff(file(dir('a/b', int('x', 1), int('y', 2))), file(dir('a/b', int('x', 3), dir('z', str('s', 't'))))),
      [
        { op: 'change', path: 'a\\/b/x', before: 1, after: 3 },
        { op: 'remove', path: 'a\\/b/y', before: 2 },
        { op: 'add', path: 'a\\/b/z', after: { s: 't' } },
      ],
    );
  });

  it('sees a deleted mapping as one change', () => {
    assert.deepEqual(afterEdits({ op: 'delete-mapping', id: 10 }), ['remove MappingRules/10']);
  });

  it('tells a deleted mapping from its edited neighbour', () => {
    const changes = afterEdits(
      { op: 'delete-mapping', id: 10 },
      { op: 'update-mapping', id: 11, mapping: { caption: 'new' } },
    );
    assert.deepEqual(changes, ['remove MappingRules/10', 'change MappingRules/10/@']);
  });

  it('sees a deleted output as one change', () => {
    assert.deepEqual(afterEdits({ op: 'delete', path: 'MappingRules/1/Rules/1' }), ['remove MappingRules/1/Rules/1']);
  });

  it('sees an inserted, a replaced and a moved mapping', () => {
    assert.deepEqual(outline(rules(1, 2, 3), rules(9, 1, 2, 3)), ['add MappingRules/1']);
    assert.deepEqual(outline(rules(1, 2, 3), rules(1, 2, 9)), ['remove MappingRules/3', 'add MappingRules/3']);
    assert.deepEqual(diff(rules(1, 2, 3, 4), rules(2, 3, 4, 1)), [
      { op: 'move', path: 'MappingRules/4', from: 'MappingRules/1' },
    ]);
  });

  it('sees changes that the values do not show', () => {
    const noteOf = (before, after) => diff(before, after).map(({ note }) => note);
    assert.deepEqual(noteOf(file(int('a', 1)), file(str('a', '1'))), ['type int32 became string']);
    assert.deepEqual(noteOf(file(int('a', 1), int('b', 1)), file(int('b', 1), int('a', 1))), [
      'the order of its entries',
    ]);
    assert.deepEqual(noteOf(file(str('a', 'ü')), file(str('a', latin1('ü')))), ['the same value in other bytes']);
    assert.deepEqual(noteOf(file(), Buffer.concat([file(), Buffer.of(0)])), ['the zero bytes around the root']);
  });

  it('shows that a secret changed, but not how', () => {
    const after = edited(SAMPLE, [
      { op: 'update-server', id: 1, server: { password: 'example-only-new' } },
      { op: 'delete-server', id: 7 },
      { op: 'delete', path: 'Users' },
    ]);
    assert.deepEqual(diff(SAMPLE, after)[0], {
      op: 'change',
      path: 'GeViGCoreServer/1/Password',
      before: '********',
      after: '********',
    });
    assert.doesNotMatch(JSON.stringify(diff(SAMPLE, after)), SAMPLE_SECRETS);
    assert.equal(diff(SAMPLE, after, { reveal: true })[0].after, 'example-only-new');
  });
});

const assert = require('node:assert/strict');
const { decodeSet, editSet } = require('../..');
const { pan, siteWith } = require('../support/mapping-flows');
const { SAMPLE, edited, int, mappingsOf, remote, rule, str } = require('../support/set-bytes');

const warningsOf = (bytes, edits) => editSet(decodeSet(bytes), edits).warnings;
const view = (number, viewer, camera) =>
  remote(
    number,
    'GCore',
    9392,
    `@ ViewerConnectLive (Comment: "7", Viewer: ${viewer}, Channel: ${camera})`,
    'core',
    str('Odd', 'x'),
  );
const model = (id, camera) =>
  rule(id, camera, [view(1, 7, camera), pan(2, 77)], {
    caption: `C_${String(camera).padStart(3, '0')} to M7, not 77`,
    more: [int('Zebra', 3)],
  });

describe('the edit clone', () => {
  const base = siteWith(model(1, 7));

  it('changes only what holds the camera, and copies the rest', () => {
    const edit = { op: 'clone', id: 1, from: 7, to: '8-9, 1200' };
    assert.deepEqual(edited(base, edit), siteWith(model(1, 7), model(2, 8), model(3, 9), model(4, 1200)));
    assert.match(warningsOf(base, edit).join(), /Comment, Viewer stays 7/);
  });

  it('skips what exists, also where it has been adapted, so a second time changes nothing', () => {
    const edit = { op: 'clone', id: [1], from: '101001', to: '101001-101070' };
    const once = edited(SAMPLE, edit);
    assert.deepEqual(
      mappingsOf(once)
        .slice(63)
        .map(({ input }) => input.params.VideoInput),
      [101064, 101065, 101066, 101067, 101068, 101069, 101070],
    );
    assert.deepEqual(edited(once, edit), once);
    assert.match(warningsOf(SAMPLE, edit).join(), /Skipped.*exists/);
  });

  const refusals = [
    [{ from: 8 }, /No parameter of mapping 1 holds the camera 8/],
    [{ id: 2 }, /no mapping 2/],
    [{ to: '9-8' }, /"9-8" is no number, nor a rising range/],
    [{ to: '1-2000000000' }, /limit of 100,000/],
    [{ to: '' }, /expected numbers/],
  ];
  for (const [more, message] of refusals)
    it(`refuses ${JSON.stringify(more)}`, () =>
      assert.throws(() => edited(base, { op: 'clone', id: 1, from: 7, to: 8, ...more }), message));
});

describe('the edit retarget', () => {
  const serversOf = (bytes) => mappingsOf(bytes).map(({ outputs }) => outputs.map(({ server }) => server).join());

  it('changes the alias and nothing else, in all mappings or the chosen ones', () => {
    const shape = (first, second) =>
      siteWith(rule(1, 1, [pan(1, 1, first, str('Odd', 'x')), pan(2, 1, 'off')]), rule(2, 2, [pan(1, 2, second)]));
    const edit = { op: 'retarget', from: 'core', to: 'off' };
    assert.deepEqual(edited(shape('core', 'core'), edit), shape('off', 'off'));
    assert.deepEqual(edited(shape('core', 'core'), { ...edit, id: '2' }), shape('core', 'off'));
    assert.match(warningsOf(shape('off', 'off'), edit).join(), /No output goes to "core"/);
  });

  it("moves outputs to another product with that product's code, and never invents one", () => {
    const edit = { op: 'retarget', from: 'scope-west', to: 'core-spare' };
    const [before, after] = [SAMPLE, edited(SAMPLE, edit)].map((bytes) => mappingsOf(bytes)[0].outputs[1]);
    assert.deepEqual(after, { ...before, product: 'gcore', server: 'core-spare', code: 9392 });
    assert.doesNotMatch(serversOf(edited(SAMPLE, edit)).join(), /scope-west/);
    const unknown = siteWith(rule(1, 1, [remote(1, 'Gsc', 5, '@ Odd ()', 'scope')]));
    assert.throws(() => edited(unknown, { op: 'retarget', from: 'scope', to: 'core' }), /Mapping 1.*No code is known/);
  });

  it('refuses an alias that the setup lacks', () => {
    for (const [from, to] of [
      ['core-east', 'core-nort'],
      ['core-nort', 'core-east'],
    ])
      assert.throws(
        () => edited(SAMPLE, { op: 'retarget', from, to }),
        /no server "core-nort". Did you mean "core-north"/,
      );
  });
});

describe('the edit create-mapping', () => {
  it('warns where it doubles a mapping, unless that one goes in the same list', () => {
    const create = { op: 'create-mapping', mapping: { ...mappingsOf(SAMPLE)[4], caption: 'again' } };
    assert.match(warningsOf(SAMPLE, create).join(), /"again" does the same as mapping 5/);
    assert.doesNotMatch(warningsOf(SAMPLE, [create, { op: 'delete-mapping', id: 5 }]).join(), /does the same/);
  });
});

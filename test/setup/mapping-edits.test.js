const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Catalog, decodeSet, editSet } = require('../..');
const { maskMapping } = require('#src/setup/views/mappings');
const {
  SAMPLE,
  dir,
  edited,
  file,
  int,
  local,
  mappingsOf,
  remote,
  rule,
  server,
  str,
} = require('../support/set-bytes');

const site = (...rules) => file(dir('GeViGCoreServer', server(1, 'core')), dir('MappingRules', ...rules));
const pan = (number, camera, ...more) =>
  remote(number, 'GCore', 9294, `@ PanLeft (Comment: "", Camera: ${camera})`, 'core', ...more);
const update = (id, mapping) => ({ op: 'update-mapping', id, mapping });
const remove = (id) => ({ op: 'delete-mapping', id });
const create = (camera, ...outputs) => ({
  op: 'create-mapping',
  mapping: { caption: `camera ${camera}`, input: { name: 'CrossSwitch', params: { VideoInput: camera } }, outputs },
});
const camerasOf = (bytes) => mappingsOf(bytes).map(({ id, input }) => [id, input.params.VideoInput]);

describe('the mapping view', () => {
  it('shows the values that must match, and each output', () => {
    assert.deepEqual(mappingsOf(site(rule(1, 7, [pan(1, 8), local(2, 9, 3)]))), [
      {
        id: 1,
        caption: 'camera 7',
        input: { name: 'CrossSwitch', code: 100, params: { VideoInput: 7 } },
        outputs: [
          {
            product: 'gcore',
            server: 'core',
            caption: 'out',
            name: 'PanLeft',
            code: 9294,
            params: { Comment: '', Camera: 8 },
            text: '@ PanLeft (Comment: "", Camera: 8)',
          },
          {
            product: 'gevisoft',
            server: null,
            caption: 'out',
            name: 'CrossSwitch',
            code: 100,
            params: { SwitchMode: 0, VideoInput: 9, VideoOutput: 3 },
          },
        ],
      },
    ]);
  });

  it('shows odd mappings for what they are', () => {
    const [unknown, empty] = mappingsOf(
      site(rule(1, 7, [remote(1, 'Gsc', 1, '@ Pan(', 'x')], { code: 555 }), dir('2')),
    );
    assert.deepEqual([unknown.input.name, unknown.input.code, unknown.outputs[0].name], [null, 555, null]);
    assert.match(String(unknown.outputs[0].problem), /column 7/);
    assert.match(String(empty.input.problem), /no action code/);
  });
});

describe('mapping edits', () => {
  it('create a mapping in the observed layout', () => {
    const outputs = [
      { server: 'core', caption: 'out', name: 'panleft', params: { Comment: '', camera: '8' } },
      { caption: 'out', name: 'CrossSwitch', params: { arg1: 9, VideoOutput: 3 } },
    ];
    assert.deepEqual(edited(site(), create(7, ...outputs)), site(rule(1, 7, [pan(1, 8), local(2, 9, 3)])));
  });

  it('change nothing when what was read is written back', () => {
    const odd = site(
      rule(1, 7, [remote(1, 'Gsc', 1, '@ Pan(', 'x'), remote(2, 'GCore', 5, '@ Login(Password: "hunter2")', 'core')], {
        code: 555,
      }),
      dir('2'),
    );
    for (const bytes of [SAMPLE, odd]) {
      assert.deepEqual(
        edited(
          bytes,
          mappingsOf(bytes)
            .map(maskMapping)
            .map((mapping) => update(mapping.id, mapping)),
        ),
        bytes,
      );
    }
  });

  it('change only the fields given, and keep entries that we do not understand', () => {
    const shape = (camera, caption, ...outputs) =>
      site(rule(1, camera, outputs, { caption, more: [dir('Zone', int('x', 1))] }));
    const before = shape(7, 'old', pan(1, 8), pan(2, 9, str('Odd', 'kept')));
    assert.deepEqual(
      edited(before, update(1, { caption: 'new' })),
      shape(7, 'new', pan(1, 8), pan(2, 9, str('Odd', 'kept'))),
    );
    assert.deepEqual(
      edited(before, update(1, { input: { params: { VideoInput: 5 } } })),
      shape(5, 'old', pan(1, 8), pan(2, 9, str('Odd', 'kept'))),
    );
    assert.deepEqual(
      edited(before, update(1, { outputs: mappingsOf(before)[0].outputs.slice(1) })),
      shape(7, 'old', pan(1, 9, str('Odd', 'kept'))),
    );
    assert.deepEqual(
      edited(before, update(1, { outputs: [{}, { params: { Comment: '', Camera: 1 } }] })),
      shape(7, 'old', pan(1, 8), pan(2, 1, str('Odd', 'kept'))),
    );
  });

  it('turn filters on and off', () => {
    assert.deepEqual(mappingsOf(edited(SAMPLE, update(1, { input: { params: { videooutput: 3 } } })))[0].input.params, {
      VideoOutput: 3,
    });
  });

  it('give a renamed output the code of its new action', () => {
    const before = site(rule(1, 7, [pan(1, 8)]));
    const [old] = mappingsOf(before)[0].outputs;
    for (const change of [
      { name: 'ViewerConnectLive', params: { Viewer: 1, Channel: 2 } },
      { text: 'ViewerConnectLive(1,2)' },
    ]) {
      const [{ code, text }] = mappingsOf(edited(before, update(1, { outputs: [{ ...old, ...change }] })))[0].outputs;
      assert.deepEqual([code, text], [9392, '@ ViewerConnectLive (Viewer: 1, Channel: 2)']);
    }
    assert.equal(
      mappingsOf(edited(before, update(1, { outputs: [{ ...old, product: 'geviscope' }] })))[0].outputs[0].code,
      4198,
    );
  });

  it('keep unknown entries when an output gets another action, and warn of a code without a name', () => {
    const before = site(rule(1, 7, [pan(1, 8, int('Odd', 500))]));
    const after = edited(
      before,
      update(1, { outputs: [{ name: 'ViewerConnectLive', caption: 'out', params: { Viewer: 1 } }] }),
    );
    assert.deepEqual(
      after,
      site(rule(1, 7, [remote(1, 'GCore', 9392, '@ ViewerConnectLive (Viewer: 1)', 'core', int('Odd', 500))])),
    );
    assert.match(
      editSet(decodeSet(before), update(1, { input: { code: 4242 } })).warnings[0],
      /4242 is taken as given/,
    );
  });

  it('keep a secret argument behind its mask when another changes', () => {
    const before = site(rule(1, 7, [remote(1, 'GCore', 5, '@ Login (User: A, Password: "hunter2")', 'core')]));
    const [shown] = maskMapping(mappingsOf(before)[0]).outputs;
    assert.doesNotMatch(JSON.stringify(shown), /hunter2/);
    const after = edited(before, update(1, { outputs: [{ ...shown, params: { ...shown.params, User: 'B' } }] }));
    assert.equal(mappingsOf(after)[0].outputs[0].text, '@ Login (User: "B", Password: "hunter2")');
    const byText = edited(before, update(1, { outputs: [{ text: '@ Login (User: C, Password: "********")' }] }));
    assert.equal(mappingsOf(byText)[0].outputs[0].text, '@ Login (User: C, Password: "hunter2")');
  });

  it('delete exactly the mappings that were named, in any order', () => {
    const ids = Array.from({ length: 64 }, (_, at) => at + 1);
    fc.assert(
      fc.property(fc.shuffledSubarray(ids), (doomed) => {
        const kept = ids.filter((id) => !doomed.includes(id)).map((id, at) => [at + 1, 101_000 + id]);
        assert.deepEqual(camerasOf(edited(SAMPLE, doomed.map(remove))), kept);
      }),
      { numRuns: 30 },
    );
  });

  it('resolve every number of a list against the file as it was', () => {
    const before = site(rule(1, 1, []), rule(2, 2, []), rule(3, 3, []), rule(4, 4, []));
    const edits = [
      remove(1),
      create(9),
      { op: 'delete', path: 'MappingRules/2' },
      update(3, { input: { params: { VideoInput: 30 } } }),
      { op: 'set', path: 'MappingRules/4/VideoInput', value: 40 },
    ];
    assert.deepEqual(camerasOf(edited(before, edits)), [
      [1, 30],
      [2, 40],
      [3, 9],
    ]);
    assert.throws(() => edited(before, [remove(1), remove(1)]), /Edit 2: .*an earlier edit of the list deleted it/);
    assert.throws(() => edited(before, [create(9), remove(5)]), { code: 'NOT_FOUND' });
  });

  it('renumber in the order that the file uses', () => {
    const byBytes = (count) =>
      site(
        ...Array.from({ length: count }, (_, at) => String(at + 1))
          .sort()
          .map((id) => rule(id, 1, [])),
      );
    assert.deepEqual(edited(byBytes(12), remove(3)), byBytes(11));
    assert.deepEqual(edited(byBytes(12), create(1)), byBytes(13));
  });

  it('renumber the outputs when one is deleted by its path', () => {
    assert.deepEqual(
      edited(site(rule(1, 7, [pan(1, 8), pan(2, 9)])), { op: 'delete', path: 'MappingRules/1/Rules/1' }),
      site(rule(1, 7, [pan(1, 9)])),
    );
  });

  const tilt = { server: 'core', name: 'TiltUp', params: { Camera: 1 } };

  it("take a code from the site's catalog or the file itself", () => {
    const codeIn = (bytes, catalog) => mappingsOf(edited(bytes, create(7, tilt), catalog)).at(-1).outputs[0].code;
    assert.equal(codeIn(site(), Catalog.builtIn.extend([{ name: 'TiltUp', product: 'gcore', code: 11 }])), 11);
    assert.equal(codeIn(site(rule(1, 1, [remote(1, 'GCore', 12, '@ TiltUp (Camera: 2)', 'core')]))), 12);
  });

  const refusals = [
    [create(7, tilt), /No code is known for G-Core's TiltUp.*GeViSet and export again/],
    [create(7, { ...tilt, code: 9294 }), /that is the code of PanLeft/],
    [create(7, { ...tilt, name: 'PanLeft', code: 4198 }), /its code is 9294/],
    [create(7, { name: 'OpenContact', params: { Contact: 1 } }), /catalog file/],
    [create(7, { name: 'CrossSwitch', params: { VideoInpt: 1 } }), /Did you mean "VideoInput"/],
    [create(7, { ...tilt, server: 'nowhere' }), /Give the product/],
    [create('seven'), /input: VideoInput: expected a whole number/],
    [{ op: 'create-mapping', mapping: { caption: 'x' } }, /mapping.input/],
    [{ op: 'create-mapping', mapping: { input: {} } }, /name of the action/],
    [update(1, { captoin: 'x' }), /captoin/],
    [update(1, { input: { name: 'CrossSwitch', code: 101 } }), /its code is 100/],
    [update(9, {}), /no mapping 9/],
  ];
  for (const [edit, message] of refusals) {
    it(`refuse with ${message}`, () => {
      assert.throws(() => edited(site(rule(1, 1, [remote(1, 'Gsc', 13, '@ TiltUp (Camera: 2)', 'x')])), edit), message);
    });
  }

  it('warn of an alias that the file lacks', () => {
    const { warnings } = editSet(
      decodeSet(site()),
      create(7, { product: 'gcore', server: 'cor', name: 'PanLeft', params: {} }),
    );
    assert.deepEqual(warnings, ['The file lists no G-Core server "cor". Did you mean "core"?']);
  });
});

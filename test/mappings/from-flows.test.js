const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Catalog, decodeSet, diffSets } = require('../..');
const { setupWithMappings } = require('../support/arbitrary-mappings');
const { exportTo, flowsOf, ofType, pan, partsOf, siteWith, without } = require('../support/mapping-flows');
const { SAMPLE, dir, edited, int, local, mappingsOf, remote, rule, str } = require('../support/set-bytes');

const changedPaths = (before, after) =>
  diffSets(decodeSet(before), decodeSet(after)).map(({ op, path }) => `${op} ${path}`);
const THREE = siteWith(rule(1, 1, [pan(1, 1), pan(2, 2)]), rule(2, 2, [pan(1, 3)]), rule(3, 3, [local(1, 9, 1)]));

/** A pair drawn by hand beside the imported flows. */
function draw(flows, input = {}, output = {}) {
  const [gevisoft, core] = ofType(flows, 'gevi-server');
  const filters = [{ param: 'VideoInput', op: 'eq', value: '50' }];
  const params = [{ name: 'Camera', type: 'num', value: '5' }];
  return [
    ...flows,
    {
      id: 'in',
      type: 'gevi-action-in',
      name: 'my trigger',
      server: gevisoft.id,
      action: 'CrossSwitch',
      filters,
      wires: [['out']],
      ...input,
    },
    {
      id: 'out',
      type: 'gevi-action-out',
      name: 'my output',
      server: core.id,
      action: 'PanLeft',
      params,
      wires: [[]],
      ...output,
    },
  ];
}

describe('flows back into a setup', () => {
  it('give the same bytes when unchanged', () => {
    const odd = siteWith(rule(1, 7, [remote(1, 'GCore', 1, '@ (', ''), pan(2, 1, 'off')], { code: 555 }), dir('2'));
    const check = (bytes) => {
      const { summary, warnings } = exportTo(bytes, flowsOf(bytes));
      assert.deepEqual([summary, warnings], [[], []]);
    };
    fc.assert(fc.property(setupWithMappings, check), { examples: [[SAMPLE], [odd]] });
  });

  it('change one entry for one edit, in any setup', () => {
    fc.assert(
      fc.property(setupWithMappings, (bytes) => {
        const flows = flowsOf(bytes);
        const { outputs } = partsOf(flows, 1);
        const index = outputs.findIndex(({ action }) => action === 'Note');
        fc.pre(index >= 0);
        outputs[index].params[1].value = '99';
        const expected = mappingsOf(bytes)[0].outputs[index];
        const path = `MappingRules/1/Rules/${index + 1}/${expected.product === 'gcore' ? 'GCore' : 'Gsc'}Action`;
        assert.deepEqual(
          exportTo(bytes, flows).bytes,
          edited(bytes, { op: 'set', path, value: expected.text.replace(/\d+\)$/, '99)') }),
        );
      }),
    );
  });

  it('carry a new caption, filter and order of outputs, and keep unknown entries', () => {
    const shape = (caption, camera, ...outputs) =>
      siteWith(rule(1, camera, outputs, { caption, more: [int('Zebra', 1)] }));
    const before = shape('old', 7, pan(1, 1, 'core', str('Odd', 'x')), pan(2, 2));
    const flows = flowsOf(before);
    const { group, input } = partsOf(flows, 1);
    group.name = 'new';
    input.filters[0].value = 8;
    input.wires[0].reverse();
    assert.deepEqual(exportTo(before, flows).bytes, shape('new', 8, pan(1, 2), pan(2, 1, 'core', str('Odd', 'x'))));
  });

  it('keep an unknown input and an unreadable output while the rest is edited', () => {
    const shape = (camera, target) =>
      siteWith(rule(1, camera, [remote(1, 'GCore', 1, '@ (', 'core'), pan(2, target)], { code: 555, caption: 'odd' }));
    const flows = flowsOf(shape(7, 1));
    partsOf(flows, 1).input.filters[0].value = '8';
    partsOf(flows, 1).outputs[1].params[1].value = '2';
    assert.deepEqual(exportTo(shape(7, 1), flows).bytes, shape(8, 2));
  });

  it('add a pair that was drawn by hand, once', () => {
    const flows = draw(flowsOf(THREE));
    const { bytes, summary } = exportTo(THREE, flows);
    const { caption, input, outputs } = mappingsOf(bytes)[3];
    assert.deepEqual(
      [caption, input.params, outputs[0].text, outputs[0].server],
      ['my trigger', { VideoInput: 50 }, '@ PanLeft (Camera: 5)', 'core'],
    );
    assert.deepEqual(summary, ['added mapping "my trigger"']);
    assert.deepEqual(exportTo(bytes, flows).summary, []);
  });

  it('translate an output, and keep a value as it was written', () => {
    const textFor = (output) => mappingsOf(exportTo(THREE, draw(flowsOf(THREE), {}, output)).bytes)[3].outputs[0].text;
    assert.equal(textFor({ action: 'CrossSwitch(7,2,0)', params: [] }), '@ ViewerConnectLive (Channel: 7, Viewer: 2)');
    assert.equal(textFor({ params: [{ name: 'Camera', type: 'raw', value: '0x1F' }] }), '@ PanLeft (Camera: 0x1F)');
  });

  it('take a crossswitch and a preset node with fixed values as the actions that they send', () => {
    const catalog = Catalog.builtIn.extend([{ name: 'PrePosCallUp', product: 'gcore', code: 777 }]);
    const [gevisoft, core] = ofType(flowsOf(THREE), 'gevi-server');
    const flows = draw(
      flowsOf(THREE),
      {},
      { type: 'gevi-crossswitch', server: gevisoft.id, camera: '70', monitor: 2, wires: [['view', 'ptz']] },
    );
    flows.push(
      { id: 'view', type: 'gevi-crossswitch', server: core.id, camera: 71, monitor: '3', mode: '' },
      { id: 'ptz', type: 'gevi-ptz', server: core.id, camera: 72, command: 'goto_preset', preset: '4' },
    );
    const { outputs } = mappingsOf(exportTo(THREE, flows, { catalog }).bytes, catalog)[3];
    assert.deepEqual(
      outputs.map(({ name, server, params }) => [name, server, params]),
      [
        ['CrossSwitch', null, { SwitchMode: 0, VideoInput: 70, VideoOutput: 2 }],
        ['ViewerConnectLive', 'core', { Channel: 71, Viewer: 3 }],
        ['PrePosCallUp', 'core', { Camera: 72, Position: 4 }],
      ],
    );
  });

  it('take a copy of a mapping as a new one only once it is edited', () => {
    const flows = flowsOf(THREE);
    const copy = { ...structuredClone(partsOf(flows, 2).input), id: 'copy', g: 'other' };
    flows.unshift(copy, { id: 'other', type: 'group', name: 'camera 2' });
    assert.match(exportTo(THREE, flows).warnings[0], /unedited copy/);
    copy.filters[0].value = '20';
    assert.deepEqual(changedPaths(THREE, exportTo(THREE, flows).bytes), ['add MappingRules/4']);
  });

  it('never let an edited copy on another tab replace its original', () => {
    const flows = flowsOf(THREE);
    const { input, outputs } = partsOf(flows, 2);
    const copy = {
      ...input,
      id: 'copy',
      z: 'mine',
      g: undefined,
      name: 'my copy',
      filters: [{ ...input.filters[0], value: '20' }],
    };
    assert.deepEqual(
      exportTo(THREE, [...ofType(flows, 'gevi-server'), { id: 'mine', type: 'tab' }, copy, ...outputs]).summary,
      ['added mapping "my copy"'],
    );
  });

  it('delete or edit one of two equal mappings once, however often they are exported', () => {
    const twins = siteWith(rule(1, 1, [pan(1, 1)]), rule(2, 1, [pan(1, 1)]));
    const [deleting, editing] = [flowsOf(twins), flowsOf(twins)];
    partsOf(editing, 1).group.name = 'edited';
    for (const flows of [without(deleting, partsOf(deleting, 1)), editing]) {
      const once = exportTo(twins, flows);
      assert.deepEqual([once.summary.length, exportTo(once.bytes, flows).summary], [1, []]);
    }
  });

  it('keep outputs apart that are drawn alike', () => {
    const outputs = [
      '@ Login (Password: "one")',
      '@ Login (Password: "two")',
      '@ A (Password: "x',
      '@ B (Password: "y',
    ].map((text, at) => remote(at + 1, 'GCore', 5, text, 'core'));
    const shape = (caption) => siteWith(rule(1, 1, outputs, { caption }));
    const flows = flowsOf(shape('old'));
    Object.assign(partsOf(flows, 1).group, { name: 'new' });
    partsOf(flows, 1).input.mapping.id = '1';
    assert.deepEqual(exportTo(shape('old'), flows).bytes, shape('new'));
  });

  it('do not add a second version of a pair that was exported before', () => {
    const { bytes } = exportTo(THREE, draw(flowsOf(THREE)));
    const { summary, problems } = exportTo(
      bytes,
      draw(flowsOf(THREE), {}, { params: [{ name: 'Camera', type: 'num', value: '6' }] }),
    );
    assert.deepEqual([summary, problems.length], [[], 1]);
  });

  it('lose no output to a subflow, a missing node or a deleted parameter', () => {
    const flows = flowsOf(THREE);
    const [first, second, third] = [1, 2, 3].map((id) => partsOf(flows, id));
    for (const output of first.outputs) output.z = 'sub';
    first.input.wires = [['instance']];
    third.outputs[0].params.pop();
    const { summary, problems } = exportTo(THREE, [
      ...flows.filter((node) => node !== second.outputs[0]),
      { id: 'sub', type: 'subflow' },
      { id: 'instance', type: 'subflow:sub' },
    ]);
    assert.deepEqual(summary, []);
    assert.match(problems.join('\n'), /stands between.*\n.*leads out of these flows.*\n.*"VideoOutput" is not set/);
  });

  it('follow junctions, links and chained outputs, and pass over a debug node', () => {
    const flows = flowsOf(THREE);
    const { input, outputs } = partsOf(flows, 1);
    input.wires = [['junction', 'debug']];
    outputs[0].wires[0] = [outputs[1].id];
    flows.push(
      { id: 'junction', type: 'junction', wires: [['link out']] },
      { id: 'link out', type: 'link out', mode: 'link', links: ['link in'], wires: [] },
      { id: 'link in', type: 'link in', links: ['link out'], wires: [[outputs[0].id, 'junction']] },
      { id: 'debug', type: 'debug' },
    );
    const { summary, problems, warnings } = exportTo(THREE, flows);
    assert.deepEqual([summary, problems, warnings], [[], [], []]);
  });

  it('remove a mapping whose nodes are gone, and none of a tab that was not exported', () => {
    const flows = flowsOf(SAMPLE);
    const [, second] = ofType(flows, 'tab');
    const oneTab = without(flows, partsOf(flows, 30)).filter(
      (node) => node === second || node.z === second.id || node.type === 'gevi-server',
    );
    assert.deepEqual(changedPaths(SAMPLE, exportTo(SAMPLE, oneTab).bytes), ['remove MappingRules/30']);
    assert.deepEqual(
      exportTo(
        SAMPLE,
        oneTab.filter(({ type }) => type !== 'tab'),
      ).summary,
      [],
    );
  });

  it('find their mappings by content in a base whose numbers have shifted', () => {
    const flows = flowsOf(SAMPLE);
    partsOf(flows, 20).group.name = 'edited';
    const shifted = edited(SAMPLE, { op: 'delete-mapping', id: 5 });
    const { bytes, warnings } = exportTo(shifted, without(flows, partsOf(flows, 10)));
    assert.deepEqual(
      bytes,
      edited(SAMPLE, [
        { op: 'delete-mapping', id: 5 },
        { op: 'delete-mapping', id: 10 },
        { op: 'update-mapping', id: 20, mapping: { caption: 'edited' } },
      ]),
    );
    assert.match(warnings[0], /C_101005.*the base has changed or deleted/);
  });

  it('report a mapping that was edited on both sides, but not an edit that is already in', () => {
    const flows = flowsOf(THREE);
    partsOf(flows, 2).input.filters[0].value = '20';
    const { summary, problems } = exportTo(
      edited(THREE, { op: 'update-mapping', id: 2, mapping: { caption: 'theirs' } }),
      flows,
    );
    assert.deepEqual(summary, []);
    assert.match(problems[0], /"camera 2" was edited here, and the base has changed/);
    const again = exportTo(exportTo(THREE, flows).bytes, flows);
    assert.deepEqual([again.summary, again.problems], [[], []]);
  });

  const row = (type, value) => ({ params: [{ name: 'Camera', type, value }] });
  const inexpressible = [
    [{ filters: [{ param: 'VideoInput', op: 'between', value: '1,2' }] }, {}, /"my trigger".*only "eq"/],
    [{ filters: [{ param: 'VideoInput', op: 'eq', value: '${CAMERA}' }] }, {}, /"my trigger".*environment variable/],
    [{ action: 'Cross*' }, {}, /"my trigger".*exactly one action/],
    [{ action: '' }, {}, /"my trigger".*exactly one action/],
    [{ action: 'InputContact', filters: [] }, {}, /"my trigger".*No code is known/],
    [{ d: true }, {}, /"my trigger" is disabled/],
    [{}, row('msg', 'payload'), /"my output".*comes from msg/],
    [{}, row('str', 'Yard'), /"my output".*Give the number/],
    [{}, row('num', ''), /"my output".*comes from the msg/],
    [{}, { action: 'CrossSwitch', params: [] }, /"my output".*comes from the msg/],
    [{}, { action: '' }, /"my output".*exactly one action/],
    [{}, { action: 'TiltUp' }, /"my output".*No code is known/],
    [{}, { server: 'gone' }, /"my output".*server node is not in the flows/],
    [{}, { type: 'gevi-crossswitch' }, /"my output".*camera comes from the msg/],
    [{}, { type: 'gevi-alarm' }, /"my output" has no form in a mapping/],
    [{}, { type: 'gevi-crossswitch', camera: 'Yard', monitor: 1 }, /"my output".*Give the number/],
    [{}, { type: 'gevi-ptz', camera: 1, command: 'pan_left' }, /"my output".*only a fixed preset/],
    [{}, { type: 'link out', links: ['elsewhere'] }, /"my output" leads out of these flows/],
  ];
  for (const [input, output, message] of inexpressible) {
    it(`report ${message}`, () => {
      const { summary, problems } = exportTo(THREE, draw(flowsOf(THREE), input, output));
      assert.deepEqual([summary, problems.length], [[], 1]);
      assert.match(problems[0], message);
    });
  }

  it('report a function node between, and neither change nor remove that mapping', () => {
    const flows = flowsOf(THREE);
    const { input } = partsOf(flows, 1);
    flows.push({ id: 'function', type: 'function', name: 'at night only', wires: input.wires });
    input.wires = [['function']];
    const { summary, problems } = exportTo(THREE, flows);
    assert.deepEqual(summary, []);
    assert.match(problems[0], /^function "at night only" stands between/);
  });

  it("use the codes of a site's catalog", () => {
    const catalog = Catalog.builtIn.extend([{ name: 'InputContact', product: 'gevisoft', code: 555 }]);
    const filters = [
      { param: 'Contact', op: 'eq', value: '3' },
      { param: 'State', op: 'eq', value: 'true' },
    ];
    const { bytes } = exportTo(THREE, draw(flowsOf(THREE), { action: 'InputContact', filters }), { catalog });
    assert.deepEqual(mappingsOf(bytes, catalog)[3].input, {
      name: 'InputContact',
      code: 555,
      params: { Contact: 3, State: true },
    });
  });

  it('refuse what is not a list of nodes', () => {
    for (const json of [{}, [1], [{ id: 'a', type: 'b', wires: 'c' }]])
      assert.throws(() => exportTo(THREE, json), { code: 'BAD_FILE' });
  });
});

describe('properties of drawn nodes that a mapping has no place for', () => {
  it('names a limit on the age of actions', () => {
    assert.deepEqual(exportTo(THREE, draw(flowsOf(THREE), { maxAge: '5' })).warnings, [
      'action-in "my trigger" refuses old actions (maxAge), which a server\'s mapping does not.',
    ]);
    assert.deepEqual(exportTo(THREE, draw(flowsOf(THREE), { maxAge: '0' })).warnings, []);
  });

  it('names a parameter that has two rows', () => {
    const params = ['Camera', 'camera'].map((name, at) => ({ name, type: 'num', value: String(at + 5) }));
    const { warnings, bytes } = exportTo(THREE, draw(flowsOf(THREE), {}, { params }));
    assert.deepEqual(warnings, ['action-out "my output" has more than one row for "Camera". Only the last is used.']);
    assert.equal(mappingsOf(bytes)[3].outputs[0].params.Camera, 6);
  });

  it("takes the action-in's name as the caption where its group has none, and else says that it is not used", () => {
    const flows = flowsOf(THREE);
    const { input, group } = partsOf(flows, 2);
    input.name = 'Gate';
    const named = exportTo(THREE, flows);
    assert.match(named.warnings.join(), /^The name of action-in "Gate" in "camera 2" is not used/);
    assert.deepEqual(named.bytes, THREE);
    group.name = '';
    const unnamed = exportTo(THREE, flows);
    assert.deepEqual([unnamed.warnings, mappingsOf(unnamed.bytes)[1].caption], [[], 'Gate']);
  });
});

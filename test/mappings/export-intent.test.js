const assert = require('node:assert/strict');
const { Catalog, decodeSet } = require('../..');

const { BaseMappings } = require('#src/mappings/base-mappings');
const { mappingsToFlows } = require('#src/mappings/flows/to-flows');
const {
  exportTo,
  flowsOf,
  nodesOf,
  ofType,
  pan,
  partsOf,
  siteWith,
  withNewIds,
  without,
} = require('../support/mapping-flows');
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

const cameras = (...numbers) => siteWith(...numbers.map((camera, at) => rule(at + 1, camera, [pan(1, camera)])));
const EIGHT = cameras(1, 2, 3, 4, 5, 6, 7, 8);
const OWN_TAB = { id: 'own', type: 'tab', label: 'Mine' };

const setCamera = ({ input }, camera) => (input.filters[0].value = String(camera));
const moveTo = (nodes, z) => nodes.map((node) => Object.assign(node, { z }));
const serverNamed = (flows, name) => ofType(flows, 'gevi-server').find((node) => node.name === name);

/** The same nodes as release 0.1 imported them. */
function asReleased(flows) {
  return flows.map(({ mapping, ...node }) => ({
    ...node,
    ...(node.env && { env: node.env.slice(0, 1) }),
    ...(node.type === 'gevi-action-in' && { mapping: { ...mapping, import: undefined } }),
  }));
}

function assertRefused({ review, bytes, problems }, base, message) {
  assert.deepEqual([review.changes, bytes], [[], base]);
  assert.match(problems.join('\n'), message);
  assert.ok(review.problems.every(({ nodes }) => nodes.length > 0));
}

for (const [release, importOf] of Object.entries({
  'this release': flowsOf,
  'release 0.1': (bytes) => asReleased(flowsOf(bytes)),
})) {
  describe(`an export of flows that ${release} imported`, () => {
    it('takes the second import alone, and refuses both together', () => {
      const first = importOf(EIGHT);
      setCamera(partsOf(first, 1), 11);
      const { bytes } = exportTo(EIGHT, first);
      let second = importOf(bytes);
      setCamera(partsOf(second, 2), 12);
      second = without(second, partsOf(second, 3));
      assert.deepEqual(exportTo(bytes, second).summary, [
        'removed mapping 3 "camera 3"',
        'changed mapping 2 "camera 2"',
      ]);
      assertRefused(exportTo(bytes, [...first, ...second]), bytes, /this file twice.*Mappings 1-8.*Mappings 1-8/);
    });

    it('removes nothing for a copied tab that is exported alone', () => {
      const flows = importOf(EIGHT);
      const [tab] = ofType(flows, 'tab');
      const copy = [...ofType(flows, 'gevi-server'), ...withNewIds([tab, ...nodesOf(partsOf(flows, 2))])];
      setCamera(partsOf(copy, 2), 20);
      assertRefused(exportTo(EIGHT, copy), EIGHT, /is a copy of an imported tab/);
      const tabs = [ofType(copy, 'tab')[0].id];
      assert.deepEqual(exportTo(EIGHT, copy, { tabs }).summary, ['added mapping "camera 2"']);
      assertRefused(exportTo(EIGHT, [...flows, ...copy]), EIGHT, /is a copy of tab .* unclear which counts/);
      assert.deepEqual(exportTo(EIGHT, [...flows, ...copy], { tabs }).summary, ['added mapping "camera 2"']);
    });

    it('takes an import that got new ids once that is said', () => {
      const flows = withNewIds(importOf(EIGHT));
      assert.deepEqual(exportTo(EIGHT, flows).problems, []);
      setCamera(partsOf(flows, 1), 11);
      const rest = without(flows, partsOf(flows, 2));
      assert.deepEqual(exportTo(EIGHT, rest, { asImport: true }).review.counts, {
        added: 0,
        changed: 1,
        removed: 1,
        unchanged: 6,
      });
    });

    for (const [ids, paste] of Object.entries({ 'its ids': (nodes) => nodes, 'new ids': withNewIds })) {
      it(`keeps a mapping that was cut and pasted onto another tab with ${ids}`, () => {
        const flows = importOf(EIGHT);
        const parts = partsOf(flows, 2);
        const { summary, problems } = exportTo(EIGHT, [
          ...without(flows, parts),
          OWN_TAB,
          ...moveTo(paste(nodesOf(parts)), 'own'),
        ]);
        assert.deepEqual([summary, problems], [[], []]);
      });
    }

    it("leaves subflows, other tabs and another file's import alone", () => {
      const flows = importOf(EIGHT);
      const other = importOf(cameras(21, 22));
      setCamera(partsOf(other, 1), 31);
      const pair = (z, filters) => [
        {
          id: `${z} in`,
          z,
          type: 'gevi-action-in',
          server: serverNamed(flows, 'GeViSoft').id,
          action: 'CrossSwitch',
          filters,
          wires: [[`${z} out`]],
        },
        {
          id: `${z} out`,
          z,
          type: 'gevi-action-out',
          server: serverNamed(flows, 'core').id,
          action: 'PanLeft(Camera: 5)',
        },
      ];
      const all = [
        ...flows,
        ...other,
        { id: 'sub', type: 'subflow' },
        ...pair('sub', 'broken'),
        OWN_TAB,
        ...pair('own', []),
      ];
      const { summary, problems, warnings } = exportTo(EIGHT, all);
      assert.deepEqual([summary, problems], [[], []]);
      assert.match(warnings.join('\n'), /"Mine" is no part of this export.*\n.*not of this file/);
      assert.deepEqual(exportTo(EIGHT, all, { tabs: ['Mine'] }).summary, ['added mapping "CrossSwitch"']);
      assertRefused(exportTo(EIGHT, other), EIGHT, /nothing in common/);
    });

    it('keeps the alias of a server node that is renamed, even to the name of another', () => {
      const flows = importOf(SAMPLE);
      const [east, north] = ['core-east', 'core-north'].map((name) => serverNamed(flows, name));
      east.name = 'Recorder East';
      assert.deepEqual([exportTo(SAMPLE, flows).bytes, exportTo(SAMPLE, flows).problems], [SAMPLE, []]);
      east.name = 'core-north';
      const { bytes, warnings } = exportTo(SAMPLE, flows);
      assert.deepEqual(bytes, SAMPLE);
      assert.match(warnings.join(), new RegExp(`Two server nodes are called "core-north": ${east.id} .* ${north.id}`));
      east.name = 'east';
      partsOf(flows, 1).outputs[0].server = north.id;
      assert.deepEqual(mappingsOf(exportTo(SAMPLE, flows).bytes)[0].outputs[0].server, 'core-north');
    });

    it('copies what we do not understand with a mapping, also where its action has no name', () => {
      const odd = (id, camera) =>
        dir(
          String(id),
          str('@', 'odd'),
          int('@!', 3),
          int('@@', 555),
          dir('Rules', pan(1, 9, 'core', str('Odd', 'x'))),
          int('Zebra', camera),
        );
      const base = siteWith(odd(1, 1));
      const flows = importOf(base);
      const copy = withNewIds(nodesOf(partsOf(flows, 1)));
      copy[2].params[1].value = '10';
      const [, added] = decodeSet(exportTo(base, [...flows, ...copy]).bytes).root.children[1].children;
      const expected = edited(base, {
        op: 'set',
        path: 'MappingRules/1/Rules/1/GCoreAction',
        value: '@ PanLeft (Comment: "", Camera: 10)',
      });
      assert.deepEqual(added.children, decodeSet(expected).root.children[1].children[0].children);
    });
  });
}

describe('an export', () => {
  it('names both server nodes where a new output could mean either', () => {
    const flows = flowsOf(EIGHT);
    const twins = ['a', 'b'].map((id) => ({
      id,
      type: 'gevi-server',
      product: 'gcore',
      name: 'off',
      host: `${id}.example`,
    }));
    partsOf(flows, 1).outputs[0].server = 'a';
    assertRefused(
      exportTo(EIGHT, [...flows, ...twins]),
      EIGHT,
      /Two server nodes are called "off": a at "a.example" and /,
    );
  });

  it('repoints nothing to a renamed server node whose id is new', () => {
    const flows = withNewIds(flowsOf(SAMPLE));
    serverNamed(flows, 'scope-west').name = 'west';
    assertRefused(exportTo(SAMPLE, flows, { asImport: true }), SAMPLE, /has no server "west"/);
  });

  it('refuses what would be a new error of the check, but not one that the file had', () => {
    const base = siteWith(rule(1, 1, [local(1, 2, 1)]), rule(2, 2, [local(1, 3, 1)]), rule(3, 9, [pan(1, 1, 'gone')]));
    const flows = flowsOf(base);
    partsOf(flows, 2).outputs[0].params[1].value = '1';
    assertRefused(exportTo(base, flows), base, /"camera 2": that would be an error.*A loop/);
    partsOf(flows, 3).group.name = 'renamed';
    assert.deepEqual(exportTo(base, flows).summary, ['changed mapping 3 "renamed"']);
  });

  it('refuses a disabled node, and outputs that have lost their action-in', () => {
    const flows = flowsOf(EIGHT);
    partsOf(flows, 1).outputs[0].d = true;
    const rest = flows.filter((node) => node !== partsOf(flows, 2).input);
    assertRefused(exportTo(EIGHT, rest), EIGHT, /is disabled.*\n.*has lost its action-in/);
  });

  it('refuses to pass over the deletion of a mapping that an earlier export changed', () => {
    const flows = flowsOf(EIGHT);
    setCamera(partsOf(flows, 1), 11);
    const { bytes } = exportTo(EIGHT, flows);
    assertRefused(
      exportTo(bytes, without(flows, partsOf(flows, 1))),
      bytes,
      /seems to have changed it since, into mapping 1/,
    );
  });

  it('changes nothing the second time, even where it has changed every mapping', () => {
    const flows = flowsOf(cameras(1));
    setCamera(partsOf(flows, 1), 11);
    const { summary, problems } = exportTo(exportTo(cameras(1), flows).bytes, flows);
    assert.deepEqual([summary, problems], [[], []]);
  });

  it('takes several selections of one file together, and leaves the rest', () => {
    const [first, second] = [[1, 2], [5]].map((ids) => flowsOf(EIGHT, { ids }));
    setCamera(partsOf(second, 5), 15);
    const { summary } = exportTo(EIGHT, [...without(first, partsOf(first, 1)), ...second]);
    assert.deepEqual(summary, ['removed mapping 1 "camera 1"', 'changed mapping 5 "camera 5"']);
  });

  it('takes running mappings that have left the file beside an import of the rest', () => {
    const rest = cameras(3, 4, 5, 6, 7, 8);
    const mirrors = flowsOf(rest);
    setCamera(partsOf(mirrors, 1), 13);
    const { summary, problems, warnings } = exportTo(rest, [...flowsOf(EIGHT, { ids: [1, 2], run: true }), ...mirrors]);
    assert.deepEqual([summary, problems], [['changed mapping 1 "camera 3"'], []]);
    assert.equal(warnings.filter((text) => /counts as moved/.test(text)).length, 2);
  });

  it('leaves no hash in flows from which a secret could be guessed, and still knows the keys of earlier releases', () => {
    const withPin = (pin) => siteWith(rule(1, 1, [remote(1, 'GCore', 5, `@ Login (Password: "${pin}")`, 'core')]));
    const base = withPin(1234);
    assert.deepEqual(flowsOf(base), flowsOf(withPin(4321)));
    const [{ key, legacyKey }] = new BaseMappings(decodeSet(base).root, Catalog.builtIn).all;
    const flows = JSON.parse(JSON.stringify(flowsOf(base)).replaceAll(key, legacyKey));
    partsOf(flows, 1).group.name = 'renamed';
    assert.deepEqual([key === legacyKey, exportTo(base, flows).summary], [false, ['changed mapping 1 "renamed"']]);
    assert.deepEqual(exportTo(base, without(flows, partsOf(flows, 1))).summary, ['removed mapping 1 "camera 1"']);
  });

  it('names the mappings of the file that the flows do not know', () => {
    assert.match(
      exportTo(cameras(1, 2, 3), flowsOf(cameras(1, 2))).warnings.join(),
      /1 mapping that the flows do not know: 3\./,
    );
  });

  it('tells two sites with the same mappings apart by their servers', () => {
    const site = (id) =>
      file(
        dir('GeViGCoreServer', server(1, 'core'), server(2, `spare ${id}`)),
        dir('MappingRules', rule(1, 1, [pan(1, 1)])),
      );
    const [ours, theirs] = [flowsOf(site(1)), flowsOf(site(2))];
    setCamera(partsOf(theirs, 1), 2);
    const { summary, problems } = exportTo(site(1), [...theirs, ...ours]);
    assert.deepEqual([summary, problems], [[], []]);
  });

  it('gives a copied output the secret of its original, and shows it nowhere', () => {
    const base = siteWith(rule(1, 1, [remote(1, 'GCore', 5, '@ Login (Password: "hunter2")', 'core')]), rule(2, 2, []));
    const flows = flowsOf(base);
    const [copy] = withNewIds(partsOf(flows, 1).outputs);
    partsOf(flows, 2).input.wires = [[copy.id]];
    const { bytes, review } = exportTo(base, [...flows, copy]);
    assert.equal(mappingsOf(bytes)[1].outputs[0].params.Password, 'hunter2');
    assert.doesNotMatch(JSON.stringify(review), /hunter2/);
  });
});

describe('an export that could surprise', () => {
  const TWO_OUTPUTS = siteWith(rule(1, 1, [pan(1, 1), pan(2, 2)]));

  it('says when the wires are in another order than the nodes', () => {
    const flows = flowsOf(TWO_OUTPUTS);
    partsOf(flows, 1).input.wires[0].reverse();
    assert.match(exportTo(TWO_OUTPUTS, flows).warnings.join(), /order of its wires.*top to bottom/);
  });

  it('removes no output that a selection of nodes merely lacks', () => {
    const flows = flowsOf(TWO_OUTPUTS);
    const { input, outputs } = partsOf(flows, 1);
    input.wires = [[outputs[0].id]];
    const { problems, bytes } = exportTo(TWO_OUTPUTS, [input, outputs[0], ...ofType(flows, 'gevi-server')]);
    assert.match(problems.join(), /lacks some of its outputs/);
    assert.deepEqual(bytes, TWO_OUTPUTS);
  });

  it('knows the file again after an alias has been renamed in it', () => {
    const renamed = edited(SAMPLE, [{ op: 'update-server', id: 'core-east', server: { alias: 'core-e' } }]);
    const flows = flowsOf(SAMPLE);
    setCamera(partsOf(flows, 4), 777);
    const { problems, review } = exportTo(renamed, flows);
    assert.deepEqual([problems, review.changes.map(({ kind, id }) => [kind, id])], [[], [['changed', 4]]]);
  });

  for (const [caption, warned] of [
    ['GNG PanLeft_1', 1],
    ['Camera 1', 1],
    ['Yard', 0],
  ]) {
    it(`gives ${warned} warnings for an output named "${caption}" whose action and camera are changed`, () => {
      const base = edited(cameras(1), { op: 'set', path: 'MappingRules/1/Rules/1/@', value: caption });
      const flows = flowsOf(base);
      partsOf(flows, 1).outputs[0].action = 'PanRight';
      partsOf(flows, 1).outputs[0].params.find(({ name }) => name === 'Camera').value = '2';
      const catalog = Catalog.builtIn.extend([{ name: 'PanRight', product: 'gcore', code: 9295 }]);
      const { problems, warnings } = exportTo(base, flows, { catalog });
      assert.deepEqual(
        [problems, warnings.filter((text) => /no longer does what its name says/.test(text)).length],
        [[], warned],
      );
    });
  }

  it('warns where an import takes a server node with another address than the file has', () => {
    const standIn = (product, alias) =>
      alias === 'core-east' ? { id: 'a', name: alias, host: 'elsewhere.example' } : undefined;
    const { warnings } = mappingsToFlows(decodeSet(SAMPLE).root, { catalog: Catalog.builtIn, standIn });
    assert.match(
      warnings.join(),
      /"core-east" use the existing server node at "elsewhere.example".*"core-east.example"/,
    );
  });
});

const assert = require('node:assert/strict');
const { flowsOf, ofType, pan, partsOf, siteWith } = require('../support/mapping-flows');
const { SAMPLE, SAMPLE_SECRETS, dir, local, remote, rule } = require('../support/set-bytes');

describe('mappings to flows', () => {
  const flows = flowsOf(SAMPLE);

  it('draws a mapping as a named group with its filters and its outputs in order', () => {
    const { group, input, outputs } = partsOf(flows, 1);
    const serverName = ({ server }) => flows.find(({ id }) => id === server).name;
    assert.deepEqual([group.name, group.nodes], ['CrossSwitch C_101001 -> M', [input, ...outputs].map(({ id }) => id)]);
    assert.deepEqual(
      [input.action, input.filters],
      ['CrossSwitch', [{ param: 'VideoInput', op: 'eq', value: '101001' }]],
    );
    assert.deepEqual([input, ...outputs].map(serverName), ['GeViSoft', 'core-east', 'scope-west']);
    assert.deepEqual(
      outputs[0].params.map(({ name, type, value }) => `${name} ${type} ${value}`),
      ['Comment str ', 'Viewer num 2', 'Channel num 101001'],
    );
  });

  it('has a server node per alias, and no password', () => {
    assert.deepEqual(
      ofType(flows, 'gevi-server').map(({ name, product, host, port }) => `${name} ${product} ${host} ${port}`),
      [
        'GeViSoft gevisoft 127.0.0.1 7707',
        'core-east gcore core-east.example ',
        'core-north gcore core-north.example ',
        'core-spare gcore core-spare.example ',
        'scope-west geviscope ${GEVI_HOST_SCOPE_WEST} ',
      ],
    );
    assert.doesNotMatch(JSON.stringify(flows), SAMPLE_SECRETS);
    const withSecret = flowsOf(siteWith(rule(1, 7, [remote(1, 'GCore', 5, '@ Login (Password: hunter2)', 'core')])));
    assert.doesNotMatch(JSON.stringify(withSecret), /hunter2/);
  });

  it('mirrors unless told to run', () => {
    const modes = (nodes) => [...new Set(ofType(nodes, 'gevi-action-out').map(({ mirror }) => mirror))];
    assert.deepEqual([modes(flows), modes(flowsOf(SAMPLE, { run: true }))], [[true], [false]]);
  });

  it('gives the same unique ids every time, also to twins', () => {
    assert.deepEqual(flowsOf(SAMPLE), flows);
    const twins = flowsOf(siteWith(rule(1, 7, [pan(1, 1)]), rule(2, 7, [pan(1, 1)])));
    assert.equal(new Set([...flows, ...twins].map(({ id }) => id)).size, flows.length + twins.length);
  });

  it('keeps groups apart, nodes inside them, and all on the canvas', () => {
    const outputs = (count) => Array.from({ length: count }, (_, at) => pan(at + 1, at));
    const drawn = flowsOf(
      siteWith(...Array.from({ length: 80 }, (_, at) => rule(at + 1, at, outputs(at === 40 ? 150 : at % 7)))),
    );
    for (const tab of ofType(drawn, 'tab')) {
      const groups = ofType(drawn, 'group').filter(({ z }) => z === tab.id);
      assert.ok(groups.length > 0 && groups.length <= 25);
      groups.forEach(({ id, x, y, w, h }, at) => {
        assert.ok(y + h < (groups[at + 1]?.y ?? 5000) && x + w < 5000);
        const nodes = drawn.filter(({ g }) => g === id);
        assert.ok(
          nodes.every((node) => node.x - 50 > x && node.x + 50 < x + w && node.y - 15 > y && node.y + 15 < y + h),
        );
        assert.ok(
          nodes.every((a) => nodes.every((b) => a === b || Math.abs(a.x - b.x) >= 120 || Math.abs(a.y - b.y) >= 40)),
        );
      });
    }
  });

  it('disables and marks what it cannot name or read, and goes on', () => {
    const odd = flowsOf(
      siteWith(
        rule(1, 7, [pan(1, 1)], { code: 555 }),
        dir('2'),
        rule(3, 7, [remote(1, 'GCore', 1, '@ (', 'core'), pan(2, 1, 'off'), local(3, 8, 1)]),
      ),
    );
    const { input, group } = partsOf(odd, 1);
    assert.deepEqual([input.d, input.action, typeof group.style.stroke], [true, 'UnknownCode555', 'string']);
    assert.match(input.info, /"product": "gevisoft", "code": 555.*catalog/);
    assert.deepEqual([partsOf(odd, 2).input.d, partsOf(odd, 2).input.action], [true, 'UnreadableAction']);
    assert.deepEqual(
      partsOf(odd, 3).outputs.map(({ d }) => d),
      [true, true, undefined],
    );
  });
});

// Plans against the mappings of a setup: alone, beside flows, and moved into flows.
const assert = require('node:assert/strict');
const { tempFile } = require('../support/lifecycle');
const { flowsOf, pan, siteWith } = require('../support/mapping-flows');
const { runGevi } = require('../support/processes');
const { edited, rule } = require('../support/set-bytes');
const { csvOf, node, server, verdicts } = require('./support/run');

const whenSwitched = (from, to) => ({
  op: 'create-mapping',
  mapping: {
    caption: `${from} to ${to}`,
    input: { name: 'CrossSwitch', params: { VideoInput: from } },
    outputs: [{ name: 'CrossSwitch', params: { VideoInput: to, VideoOutput: 9 } }],
  },
});
const SETUP = edited(siteWith(rule(1, 1, [pan(1, 11)]), rule(2, 2, [pan(1, 12, 'off')]), rule(3, 3, [pan(1, 13)])), [
  whenSwitched(4, 1),
  whenSwitched(5, 5),
]);

const COMMON = {
  'sends an output to its recorder': [
    ...['hear | | CrossSwitch(1,1)', 'expect exactly | core | PanLeft(Camera: 11)', 'expect nothing else'],
  ],
  'follows a chain': [
    ...['hear | | CrossSwitch(4,1)', 'expect | | CrossSwitch(1,9)', 'expect | gcore/core | PanLeft(Camera: 11)'],
    ...['expect nothing else', 'shows | 9 | 1'],
  ],
  'fails on another output': ['hear | | CrossSwitch(1,1)', 'expect | core | PanLeft(Camera: 12) => notSent'],
  'has no made-up mappings': ['hear | | CrossSwitch(41,1)', 'expect nothing else'],
};
const unreached = ({ mappings }) => [mappings.total, mappings.unreached.map(({ id }) => id)];

describe('a plan for mappings', function () {
  this.timeout(120_000);

  describe('on the setup alone', () => {
    const result = verdicts(() => ({ setup: SETUP }), {
      ...COMMON,
      'sends nothing to a disabled recorder': ['hear | | CrossSwitch(2,1)', 'expect nothing else'],
      'fails on a mapping that fires itself': ['hear | | CrossSwitch(5,1) => errorAt', 'expect | | CrossSwitch(5,9)'],
    });

    it('lists the mappings that no test reached, and needs no Node-RED', async () => {
      assert.deepEqual([unreached(await result()), (await result()).versions.nodeRed], [[5, [3]], undefined]);
    });
  });

  describe('on flows that were drawn from it', () => {
    verdicts(() => ({ flows: flowsOf(SETUP, { run: true }) }), COMMON);
  });

  describe('on a node that runs it', () => {
    const flows = () => [
      server('Site', { setupFile: tempFile('site.set', SETUP) }),
      server('recorder', { name: 'core', product: 'gcore' }),
      node('Mappings', 'gevi-mappings', { server: 'Site', mode: 'run' }, []),
    ];
    const result = verdicts(() => ({ flows: flows() }), COMMON);

    it('lists the mappings that no test reached', async () => {
      assert.deepEqual([unreached(await result()), (await result()).nodes.unreached], [[5, [2, 3, 5]], []]);
    });
  });

  describe('beside flows', () => {
    const flows = [
      server('Site'),
      server('recorder', { name: 'core', product: 'gcore' }),
      node('Pans', 'gevi-action-in', { server: 'recorder', action: 'PanLeft' }, 'Log'),
      node('Log', 'debug'),
      node('Panel', 'tcp in', {}, 'Out'),
      node('Out', 'gevi-action-out', { server: 'Site' }),
    ];
    verdicts(() => ({ setup: SETUP, flows }), {
      "fires on a flow's command, and the flow hears the output": [
        ...[
          'inject | Panel | CrossSwitch(1,1)',
          'expect | core | PanLeft',
          'expect | Log | {"params": {"Camera": 11}}',
        ],
      ],
      'goes on while the link is down': [
        'link down | core',
        'hear | | CrossSwitch(1,1)',
        'expect | core | PanLeft',
        'expect no | Log',
      ],
    });
  });

  it('makes gevi test exit with 0, 1 or 2', async () => {
    const setup = tempFile('site.set', SETUP);
    const codeOf = async (row, ...more) => {
      const plan = tempFile('plan.csv', csvOf({ only: ['hear | | CrossSwitch(1,1)', row] }));
      const { code, stderr } = await runGevi('test', plan, '--setup', setup, ...more);
      return [code, /Row 3/.test(stderr)];
    };
    const codes = await Promise.all([
      codeOf('expect | core | PanLeft'),
      codeOf('expect no | core | PanLeft'),
      codeOf('expect no | cor | PanLeft'),
      codeOf('expext'),
      codeOf('expect | core | PanLeft', '--flows', tempFile('flows.json', '[{')),
    ]);
    assert.deepEqual(codes, [
      [0, false],
      [1, false],
      [2, true],
      [2, true],
      [2, false],
    ]);
  });
});

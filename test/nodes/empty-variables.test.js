const assert = require('node:assert/strict');
const { formOf } = require('#host/forms');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { becomes, until } = require('../support/lifecycle');
const { answers, startPeer } = require('../support/peer');
const { inSubflows, instancesOf } = require('../support/subflows');

const variable = (name, value, type = 'str') => ({ name, value, type });
const DOORS = gevi('alarm', 'alarm', { name: 'Doors', contacts: '${DOORS}' });
const LIST = gevi('state', 'list', { kind: 'alarms' }, 'lists');
const EMPTY = { fill: 'red', shape: 'dot', text: 'variable is empty' };
const problemsIn = (flow) => flow.out.lists.at(-1)?.gevi.problems.map(({ name, text }) => `${name}: ${text}`);
const said = (flow, id) => [...flow.errors(id), ...flow.warnings(id)].join('\n');

/** The node runs as `north-ID`. */
const startWith = (node, env) =>
  startFlow([simulated(), LIST, ...instancesOf(node, [], [{ id: 'north', name: 'North', env }])]);

function startWithEmpty(nodes) {
  process.env.EMPTY = '';
  return startFlow(nodes).finally(() => delete process.env.EMPTY);
}

describe('a variable that is empty', () => {
  const TEXT =
    'The environment variable DOORS is empty, so the setting contacts is not filled in. Give the variable a value, or "-" to leave the setting empty on purpose.';

  for (const [value, type] of [[''], [' , '], ['', 'num'], ['[]', 'json'], ['NOT_DEFINED', 'env']])
    it(`is a problem of an alarm node: ${type ?? 'text'} "${value}"`, async () => {
      const flow = await startWith(DOORS, [variable('DOORS', value, type)]);
      await becomes(() => problemsIn(flow), [`North/Doors: ${TEXT.replace('contacts', 'Contacts')}`]);
      await becomes(() => flow.status('north-alarm'), EMPTY);
      await becomes(() => said(flow, 'north-alarm'), `GeviError: ${TEXT} The node is in the subflow "North".`);
    });

  it('lets the node run, shows again after an alarm, and is over with a value or a dash', async () => {
    const nodes = (value) => [
      simulated(),
      LIST,
      ...instancesOf(DOORS, [], [{ id: 'a', env: [variable('DOORS', value)] }]),
    ];
    const flow = await startFlow(nodes(''));
    await flow.input('a-alarm', { payload: 'start' });
    await flow.shows('a-alarm', 'active');
    await flow.input('a-alarm', { payload: 'stop' });
    await flow.shows('a-alarm', EMPTY.text);
    for (const value of ['-', '3']) {
      await flow.deploy(nodes(value));
      await becomes(() => [flow.status('a-alarm').fill, problemsIn(flow)], ['green', []]);
    }
  });

  it('stays in the status of a node that now hears every action', async () => {
    const peer = await startPeer({ answer: answers.acceptAndPush });
    const flow = await startWithEmpty([serverAt(peer), gevi('action-in', 'in', { action: '${EMPTY}' }, 'heard')]);
    await flow.shows('server', 'connected');
    peer.push('InputContact(3,true)');
    await flow.received('heard');
    await becomes(() => flow.status('in'), EMPTY);
    assert.ok(!flow.statuses('in').some(({ fill }) => fill === 'green'));
  });

  for (const [type, settings] of [
    ['alarm', { area: '${V}' }],
    ['alarm', { startOn: ['${V}'] }],
    ['area', { area: 'Hall', keySwitch: '${V}' }],
    ['action-in', { action: 'CustomAction', filters: [{ param: 'STRING', op: 'contains', value: '${V}' }] }],
    ['event', { cameras: '${V}' }],
    ['state', { devices: '${V}' }],
    ['contact', { contact: 1, pulse: '${V}' }],
    ['query', { select: 'events', camera: '${V}' }],
    ['sequence', { monitor: '${V}', steps: [{ camera: 1, preset: 1, dwell: 5 }] }],
    ['picture', { folder: '${V}' }],
    ['config-write', { dryRun: '${V}' }],
  ])
    it(`shows on a node of the type ${type}: ${JSON.stringify(settings)}`, async () => {
      const flow = await startWith(gevi(type, 'node', settings), [variable('V', '')]);
      await until(() => /variable V is empty/.test(flow.errors('north-node')[0]));
      await becomes(() => flow.status('north-node'), EMPTY);
    });

  for (const [type, settings] of [
    ['crossswitch', { camera: '${V}' }],
    ['action-out', { action: 'CustomAction', params: [{ name: 'STRING', type: 'env', value: 'V' }] }],
    ['action-out', { action: 'CustomAction', params: [{ name: 'STRING', type: 'str', value: '${V}' }] }],
  ])
    it(`is only a warning where the node does the same job: ${JSON.stringify(settings)}`, async () => {
      const flow = await startWith(gevi(type, 'node', settings), [variable('V', '')]);
      await flow.shows('north-node', 'connected');
      assert.match(flow.warnings('north-node').join(), /variable V is empty/);
      assert.deepEqual(flow.errors('north-node'), []);
    });

  it('is named for every field of the nodes that listen, as is one that is not defined', async () => {
    const types = { alarm: {}, area: { area: 'Hall' }, 'action-in': {}, event: {}, state: {} };
    const nodes = Object.entries(types).flatMap(([type, needed]) =>
      Object.keys(formOf(`gevi-${type}`).labels.en.settings)
        .filter((name) => name !== 'server')
        .flatMap((name) =>
          ['EMPTY', 'UNSET'].map((each) => gevi(type, `${type} ${name} ${each}`, { ...needed, [name]: `\${${each}}` })),
        ),
    );
    const flow = await startWithEmpty([simulated(), ...nodes]);
    const silent = () => nodes.map(({ id }) => id).filter((id) => !said(flow, id).includes(id.slice(-5)));
    await becomes(silent, []);
  });

  it('is a warning of a server node', async () => {
    const flow = await startWithEmpty([simulated({ hearCameras: '${EMPTY}' })]);
    assert.match(said(flow, 'server'), /variable EMPTY is empty, so the setting hearCameras/);
  });
});

describe('the list of nodes that do not work as set', () => {
  const namesIn = (flow) => problemsIn(flow)?.map((line) => line.split(':')[0]);

  it('tells instances apart, also those of one name', async () => {
    const instances = [{ id: 'a', name: 'North' }, { id: 'b' }, { id: 'c' }];
    const flow = await startFlow([simulated(), LIST, ...instancesOf(DOORS, [], instances)]);
    await becomes(() => namesIn(flow), ['North/Doors', 'Wing/Doors (b-alarm)', 'Wing/Doors (c-alarm)']);
    assert.match(said(flow, 'a-alarm'), /DOORS is not set\. The node is in the subflow "North"\.$/);
  });

  it('names nested instances, and has a node whose instance was given no server', async () => {
    const flow = await startFlow([simulated(), LIST, ...inSubflows({ ...DOORS, contacts: '3', server: '' }, 2)]);
    await becomes(() => namesIn(flow), ['alarmTemplate2/alarmTemplate1/Doors']);
  });
});

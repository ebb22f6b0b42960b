const assert = require('node:assert/strict');
const { loginOf, secretsFor, tlsOptionsOf } = require('#host/secrets');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { becomes } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');

async function warningsOf(kind, settings, ...payloads) {
  const flow = await startFlow([simulated({ product: 'gcore' }), gevi(kind, 'node', settings)]);
  for (const payload of [...payloads, ...payloads]) await flow.input('node', { payload });
  return flow.warnings('node');
}

describe('input that is not used', () => {
  const notUsed = (name) => `The field "${name}" is not used.`;
  const setInNode = (name) => `The field "${name}" is not used, since the node sets it.`;
  const meant = (name, right) => `${notUsed(name)} Did you mean "${right}"?`;

  for (const [title, kind, settings, payloads, expected] of [
    [
      'a field of another view',
      'query',
      { select: 'cameras' },
      [{ limit: 5, camera: 1 }],
      [notUsed('limit'), notUsed('camera')],
    ],
    [
      'a misspelt field',
      'query',
      { select: 'events' },
      [{ ofset: 1, Camera: 1 }],
      [meant('ofset', 'offset'), meant('Camera', 'camera')],
    ],
    [
      'a field that the node sets',
      'query',
      { select: 'events', camera: 1 },
      [{ select: 'audit', camera: 2 }],
      [setInNode('select'), setInNode('camera')],
    ],
    [
      'an alias beside its usual name',
      'query',
      { select: 'events' },
      [{ camera: 1, cameras: 2 }],
      [notUsed('cameras')],
    ],
    ["another view's name", 'query', { select: 'cameras' }, ['monitors'], ['msg.payload is not used: got "monitors".']],
    ['a bare list of cameras', 'query', { select: 'events' }, [[1, 2]], ['msg.payload is not used: got [1, 2].']],
    ['broken JSON', 'query', { select: 'audit' }, ['{limit: 5}'], ['msg.payload is not used: got "{limit: 5}".']],
    [
      'a camera for a view without one',
      'query',
      { select: 'routes', camera: 1 },
      [],
      ['The setting camera is not used when select is routes.'],
    ],
    [
      'devices of the link',
      'state',
      { kind: 'link', devices: '1' },
      [],
      ['The setting devices is not used when kind is link.'],
    ],
    ['a time for contacts', 'state', { offAfter: 5 }, [], ['The setting offAfter is not used when kind is contact.']],
    ['a selection in the payload', 'state', {}, [{ devices: 1, value: true }], [notUsed('devices')]],
    [
      'a misspelt setting',
      'event',
      { camera: 1, holdoff: 5 },
      [],
      [meant('camera', 'cameras'), meant('holdoff', 'holdOff')],
    ],
    [
      'a field that filters lack',
      'action-in',
      { action: 'Go', filters: [{ param: 'A', operator: 'neq', value: 1 }] },
      [],
      [`filters[0]: ${notUsed('operator')}`],
    ],
  ])
    it(`gets one warning in a ${kind} node: ${title}`, async () => {
      assert.deepEqual(await warningsOf(kind, settings, ...payloads), expected);
    });

  it('is not suspected in what only triggers a query, or agrees with it', async () => {
    const change = { id: 'alarm', state: 'active', cameras: [1] };
    const payloads = [Date.now(), true, 'go', '', 'alarms', { select: 'Alarms' }, { type: 'door', to: 'all' }, change];
    assert.deepEqual(await warningsOf('query', { select: 'alarms' }, ...payloads), []);
  });

  it('does not include an alias whose usual name is empty', async () => {
    const flow = await startFlow([simulated({ product: 'gcore' }), gevi('query', 'query', { select: 'events' })]);
    await flow.shows('query', 'connected');
    for (const camera of [1, 2]) flow.node('server').getServer().site.simulator.raiseMotion(camera);
    const ask = async (payload) => (await flow.input('query', { payload })).payload.map(({ camera }) => camera);
    await becomes(() => ask({}), [1, 2]);
    assert.deepEqual([await ask({ camera: '', cameras: 2 }), flow.warnings('query')], [[2], []]);
  });

  it('includes the settings of another transport, except on the simulator', async () => {
    const leftovers = { hearCameras: '1', bindings: '', encoding: 'windows-1252' };
    const flow = await startFlow(
      [serverAt(await startPeer(), { ...leftovers, inventoryfile: 'a.csv' }), simulated({ ...leftovers, id: 'trial' })],
      { credentials: { server: { token: 'secret' } } },
    );
    assert.deepEqual(flow.warnings('server'), [
      'The setting token is not used when transport is telnet.',
      'The setting hearCameras is not used when transport is telnet.',
      meant('inventoryfile', 'inventoryFile'),
    ]);
    assert.deepEqual(flow.warnings('trial'), []);
  });

  it('does not include a secret that is a number, and one of another type is refused', () => {
    assert.deepEqual(loginOf(7, 4711, 'video'), { user: '7', password: '4711' });
    assert.equal(secretsFor({}, { transport: 'bridge' }, 4711).token, '4711');
    assert.throws(() => loginOf('a', {}, 'MQTT'), { message: 'Check the MQTT password: expected text.' });
    assert.throws(() => tlsOptionsOf({}, true), { key: 'host.tlsUnusable' });
  });
});

const assert = require('node:assert/strict');
const { gevi } = require('../support/flows');
const { becomes } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

describe('all areas of a server', () => {
  const nodes = [
    gevi('state', 'state', { kind: 'areas' }, 'lists'),
    gevi('area', 'any', { area: '*' }, 'out'),
    gevi('area', 'hall', { area: 'Hall' }, 'own'),
    gevi('area', 'yard', { area: 'Yard', exitDelay: 600 }),
  ];
  const listed = (flow, wanted) =>
    becomes(() => flow.out.lists.at(-1)?.payload.map(({ name, state }) => `${name} ${state}`), wanted);

  it('are listed by a state node, and commanded by an area node with *', async () => {
    const { flow, send, redeploy } = await startWired(nodes);
    await listed(flow, ['Hall armed', 'Yard armed']);
    await send('any', { command: 'disarm', area: 'hall', by: 'anna' });
    await send('any', { command: 'disarm', area: 'Yard' });
    await send('any', { command: 'arm', area: 'Yard' });
    await listed(flow, ['Hall disarmed', 'Yard arming']);
    const told = (name) => flow.out[name].map(({ topic, payload, gevi }) => [topic, payload, gevi.by]);
    assert.deepEqual(told('own'), [['Hall', false, 'anna']]);
    assert.deepEqual(told('out'), [...told('own'), ['Yard', false, null], ['Yard', true, null]]);
    await redeploy([...nodes, gevi('area', 'roof', { area: 'Roof' })], 'nodes');
    await listed(flow, ['Hall disarmed', 'Yard arming', 'Roof armed']);
  });

  it('stay as they are for a command that names none of them', async () => {
    const { flow, send } = await startWired(nodes);
    for (const payload of [false, 'disarm', { area: 'Hall', state: false }])
      await assert.rejects(send('any', payload), { code: 'BAD_INPUT' });
    await assert.rejects(send('any', { command: 'disarm', area: '*' }), { code: 'NOT_FOUND' });
    await listed(flow, ['Hall armed', 'Yard armed']);
  });

  it('take no delay or key switch from the node with *', async () => {
    const { send } = await startWired([nodes[0], gevi('area', 'any', { area: '*', keySwitch: 5 })]);
    await assert.rejects(send('any', { command: 'arm', area: 'Hall' }), { code: 'BAD_SETTINGS' });
  });
});

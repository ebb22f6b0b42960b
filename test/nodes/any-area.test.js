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

  it('refuse a command that was given on an earlier state, unless it changes nothing', async () => {
    const { flow, send } = await startWired(nodes);
    await send('any', { command: 'disarm', area: 'Hall', since: null });
    await send('any', { command: 'disarm', area: 'Hall', since: null });
    await listed(flow, ['Hall disarmed', 'Yard armed']);
    await assert.rejects(send('hall', { command: 'arm', since: null }), { code: 'CANCELLED' });
    await send('hall', { command: 'arm', since: flow.out.lists.at(-1).payload[0].since });
    for (const id of ['any', 'hall']) {
      await assert.rejects(send(id, { command: 'disarm', area: 'Hall', since: null }), { code: 'CANCELLED' });
      await assert.rejects(send(id, { command: 'disarm', area: 'Hall', since: 'noon' }), { code: 'BAD_INPUT' });
    }
    await listed(flow, ['Hall armed', 'Yard armed']);
  });

  it('come with the bypassed alarms, whenever those change', async () => {
    const alarms = [gevi('alarm', 'doors', { contacts: '1-2', area: 'hall' }), gevi('alarm', 'fire')];
    const { flow, send } = await startWired([...nodes, ...alarms]);
    const bypassed = () => flow.out.lists.at(-1)?.gevi.bypassed.map(({ id, area }) => `${id} ${area}`);
    await send('doors', { command: 'bypass', key: 2 });
    await becomes(bypassed, ['doors#2 Hall']);
    await send('doors', 'unbypass');
    await send('fire', 'bypass');
    await becomes(bypassed, ['fire null']);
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

const assert = require('node:assert/strict');
const { gevi, simulated, startFlow } = require('../support/flows');
const { sleep } = require('../support/lifecycle');
const { inSubflows } = require('../support/subflows');

const listeners = (z, count) => Array.from({ length: count }, (_, at) => gevi('action-in', `${z}${at}`, { z }));
const catcher = (id, more) => ({ id, type: 'catch', wires: [[`${id}Caught`]], ...more });

/** How many msgs each catch node gets for one fault of the server. */
async function caughtIn(nodes) {
  const flow = await startFlow([]);
  // The helper cannot load a flow with two catch nodes, but it can deploy one.
  await flow.deploy([simulated(), ...nodes]);
  flow.node('server').getServer().site.link.emit('gap', 'the gateway lost its server');
  for (const id of Object.keys(flow.out)) assert.equal((await flow.received(id))[0].error.code, 'EVENTS_MISSED');
  await sleep(20);
  return Object.values(flow.out).map(({ length }) => length);
}

describe('a fault of a server', () => {
  it('reaches a catch node once per tab, however many nodes use the link', async () => {
    const second = [{ id: 'second', type: 'tab' }, ...listeners('second', 5), catcher('b', { z: 'second' })];
    assert.deepEqual(await caughtIn([...listeners('tab', 30), catcher('a'), ...second]), [1, 1]);
  });

  it('counts the nodes in subflows to their tab', async () => {
    const instances = ['x', 'y', 'z'].flatMap((id, at) => inSubflows(gevi('action-in', id), at + 1));
    assert.deepEqual(await caughtIn([...instances, ...listeners('tab', 2), catcher('a')]), [1]);
  });

  it('still reaches a catch node that is limited to one node, a group or a subflow', async () => {
    const grouped = [{ id: 'group', type: 'group' }, gevi('action-in', 'member', { g: 'group' })];
    const inside = inSubflows(gevi('action-in', 'x', {}, 'insideCaught'), 1);
    inside[0].out[0].wires = [{ id: 'inside', port: 0 }];
    const catchers = [
      catcher('one', { scope: ['tab17'] }),
      catcher('some', { scope: 'group', g: 'group' }),
      { id: 'inside', type: 'catch', z: inside[0].id },
    ];
    assert.deepEqual(await caughtIn([...listeners('tab', 30), ...grouped, ...inside, ...catchers]), [1, 1, 1]);
  });
});

const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { absentPeer, startPeer } = require('../support/peer');

function mirrorOf(server, action = 'CrossSwitch(8,2,0)') {
  const out = {
    ...gevi('action-out', 'out', { action, mirror: true, mirrorWindow: 300 }),
    wires: [['passed'], ['verdicts']],
  };
  return startFlow([server, gevi('action-in', 'in', { filters: [{ param: 'arg1', op: 'eq', value: 7 }] }, 'out'), out]);
}

const verdicts = async (flow, count) => (await flow.received('verdicts', count)).map(({ payload }) => payload.verdict);

describe('action-out as a mirror', () => {
  it('sends nothing, shows what it would send, and passes the msg on', async () => {
    const peer = await startPeer();
    const flow = await mirrorOf(serverAt(peer));
    await flow.shows('out', 'connected');
    const msg = await flow.input('out', { payload: 1 });
    assert.deepEqual(msg.gevi, { confirmed: false, mirrored: ['CrossSwitch(8,2,0)'] });
    assert.equal(flow.status('out').text, 'CrossSwitch(8,2,0)');
    assert.deepEqual([await verdicts(flow, 1), flow.out.passed.length, peer.bytes], [['missing'], 1, '']);
    await flow.shows('out', 'missing');
  });

  it('sees the real action whether it comes before or after the msg, and counts each once', async () => {
    const peer = await startPeer();
    const flow = await mirrorOf(serverAt(peer));
    await peer.connected();
    peer.push('Go(7)', 'CrossSwitch (8, 2, 0)');
    await verdicts(flow, 1);
    peer.push('Go(7)', 'Go(7)', 'CrossSwitch(8,3,0)');
    await flow.received('passed', 3);
    peer.push('CrossSwitch(8,2,0)');
    assert.deepEqual(await verdicts(flow, 3), ['seen', 'seen', 'missing']);
    assert.deepEqual(flow.out.verdicts[2].payload, {
      verdict: 'missing',
      expected: 'CrossSwitch(8,2,0)',
      trigger: 'Go(7)',
      seen: 2,
      missing: 1,
    });
  });

  it('does not take its trigger for the consequence', async () => {
    const peer = await startPeer();
    const flow = await mirrorOf(serverAt(peer), 'Go(7)');
    await peer.connected();
    peer.push('Go(7)');
    assert.deepEqual(await verdicts(flow, 1), ['missing']);
  });

  it('works without a verdict where the server is down or has no address', async () => {
    const down = await absentPeer();
    const flow = await startFlow([
      serverAt(down),
      serverAt(down, { id: 'nameless', product: 'gcore', host: '${GEVI_NOT_SET}' }),
      ...['server', 'nameless'].map((server) => gevi('action-out', `to ${server}`, { server, mirror: true })),
    ]);
    const mirrored = async (id) => (await flow.input(id, { payload: 'ClearVideoOutput(1)' })).gevi.mirrored;
    assert.deepEqual(
      [await mirrored('to server'), await mirrored('to nameless')],
      [['ClearVideoOutput(1)'], ['ViewerClear(Viewer: 1)']],
    );
  });
});

const assert = require('node:assert/strict');
const { gevi, serverAt } = require('../support/flows');
const { becomes, until } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { startRuntime } = require('./support/runtime');

const custom = (number) => `CustomAction(${number},"x")`;

describe('flows that stop and start in a real Node-RED', () => {
  it('keep the link and get what came meanwhile, and move no camera while they are stopped', async () => {
    const peer = await startPeer();
    const nodes = [
      serverAt(peer),
      gevi('action-in', 'in', { action: 'CustomAction' }, 'heard'),
      gevi('ptz', 'ptz', { camera: 2, maxMove: 600_000 }),
    ];
    const runtime = await startRuntime(nodes, { settings: { runtimeState: { enabled: true } } });
    const post = async (path, body, more) => {
      const headers = { 'content-type': 'application/json', ...more };
      const response = await fetch(runtime.url + path, { method: 'POST', headers, body: JSON.stringify(body) });
      assert.ok(response.ok);
    };
    await runtime.confirms('ptz', 'pan_left');
    await post('flows', {}, { 'Node-RED-Deployment-Type': 'reload' });
    await runtime.until(() => runtime.log.match(/Started flows/g).length === 2);
    peer.push(custom(1));
    await becomes(() => runtime.heard, [custom(1)]);
    assert.deepEqual(peer.lines, ['PanLeft(2,128)']);

    await post('flows/state', { state: 'stop' });
    await until(() => peer.lines.includes('PanStop(2)'));
    peer.push(custom(2), custom(3));
    await post('flows/state', { state: 'start' });
    await becomes(() => runtime.heard, [1, 2, 3].map(custom));
    assert.equal(peer.connections, 1);
    await runtime.assertSound();
  });
});

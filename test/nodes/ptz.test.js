const assert = require('node:assert/strict');
const { PRODUCTS } = require('../..');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { until } = require('../support/lifecycle');
const { startNodeRed } = require('../support/node-red');
const { startPeer } = require('../support/peer');

async function start(config, serverConfig) {
  const peer = await startPeer();
  const nodes = [serverAt(peer, { inventoryFile: INVENTORY_PATH, ...serverConfig }), gevi('ptz', 'ptz', config)];
  const flow = await startFlow(nodes);
  return { peer, flow, nodes, send: (payload) => flow.input('ptz', { payload }) };
}

describe('gevi-ptz', () => {
  const wire = {
    pan_left: 'PanLeft(101028,128)',
    pan_right: 'PanRight(101028,128)',
    tilt_up: 'TiltUp(101028,128)',
    tilt_down: 'TiltDown(101028,128)',
    zoom_in: 'ZoomIn(101028,128)',
    zoom_out: 'ZoomOut(101028,128)',
    focus_near: 'FocusNear(101028,128)',
    focus_far: 'FocusFar(101028,128)',
    iris_open: 'IrisOpen(101028)',
    iris_close: 'IrisClose(101028)',
    home: 'DefaultPosCallUp(101028)',
    goto_preset: 'PrePosCallUp(101028,4)',
    save_preset: 'PrePosSave(101028,4)',
    clear_preset: 'PrePosClear(101028,4)',
    stop: 'PanStop(101028) TiltStop(101028) ZoomStop(101028)',
  };
  for (const [command, lines] of Object.entries(wire)) {
    it(`sends ${lines} for ${command}`, async () => {
      const { peer, send } = await start({ camera: 'yard', preset: 'Gate' });
      assert.equal((await send(command)).gevi.confirmed, true);
      assert.equal(peer.lines.join(' '), lines);
    });
  }

  it("scales speed to the server's setting", async () => {
    const { peer, send } = await start({}, { product: 'gcore', ptzFullSpeed: '63' });
    await send({ camera: 2, command: 'move', pan: '-100', zoom: 0.1 });
    assert.deepEqual(peer.lines, ['PanLeft(Camera: 2, Speed: 63)', 'ZoomIn(Camera: 2, Speed: 1)']);
  });

  it('names what is wrong with a msg', async () => {
    const { peer, send } = await start({ camera: 2 });
    const faults = [
      [{}, /"command" is missing/],
      ['spin', /command/],
      [{ command: 'pan_left', speed: 101 }, /speed/],
      [{ command: 'goto_preset' }, /"preset" is missing/],
      [{ command: 'goto_preset', preset: 0 }, /preset/],
      [{ command: 'move', pan: NaN }, /pan/],
      [{ command: 'pan_left', duration: 1e12 }, /duration/],
    ];
    for (const [payload, message] of faults) await assert.rejects(send(payload), message);
    assert.equal(peer.bytes, '');
  });

  it('pans on when the other button is released, and each status says so', async () => {
    const peer = await startPeer();
    const button = (id) => gevi('ptz', id, { camera: 2, command: `pan_${id}`, maxMove: 600_000 });
    const flow = await startFlow([serverAt(peer), button('left'), button('right')]);
    await flow.input('left', { payload: true });
    await flow.input('right', { payload: true });
    await flow.input('left', { payload: false });
    await Promise.all([flow.shows('left', 'idle'), flow.shows('right', '2: pan right')]);
    assert.deepEqual(peer.lines, ['PanLeft(2,128)', 'PanRight(2,128)']);
    await flow.input('right', { payload: false });
    assert.equal(peer.lines.at(-1), 'PanStop(2)');
  });

  it('shows that it is idle once a move has ended, whatever ended it', async () => {
    const { peer, flow, send } = await start({ camera: 2, maxMove: 600_000 });
    await send({ command: 'pan_left', duration: 20 });
    await flow.shows('ptz', 'idle');
    await send('tilt_up');
    await flow.shows('ptz', 'Tür Süd: tilt up');
    peer.push('TiltStop(2)');
    await flow.shows('ptz', 'idle');
  });

  it('warns once of a command that its settings overrule, and never of an event that triggers it', async () => {
    const { flow, send } = await start({ camera: 2, command: 'goto_preset', preset: 1 });
    for (const payload of [{ type: 'motion_detected', severity: 'info', camera: 7 }, 'home', 'home'])
      await send(payload);
    assert.deepEqual(flow.warnings('ptz'), [
      'The "command" that was given is not used, since it is set to "goto_preset" here.',
    ]);
  });

  for (const product of PRODUCTS) {
    it(`moves a simulated ${product} camera, and stops it after maxMove`, async () => {
      const flow = await startFlow([
        simulated({ product }),
        gevi('ptz', 'ptz', { camera: 'Gate', command: 'tilt_up', maxMove: '200' }),
      ]);
      const { ptzCameras } = flow.node('server').getServer().site.simulator;
      await flow.input('ptz', {});
      await until(() => !ptzCameras.isMoving(5));
      assert.ok(ptzCameras.poseOf(5).tilt > 0);
    });
  }

  for (const type of ['nodes', 'full']) {
    it(`stops the camera when a deploy of type ${type} changes its settings`, async () => {
      const { peer, flow, nodes, send } = await start({ camera: 2, maxMove: 600_000 });
      await send('pan_left');
      await flow.deploy(nodes.with(1, { ...nodes[1], camera: 3 }), type);
      assert.deepEqual(await peer.received(2), ['PanLeft(2,128)', 'PanStop(2)']);
    });
  }

  it('still owes the stop after a deploy while the server is away', async () => {
    const { peer, flow, nodes, send } = await start({ camera: 2, maxMove: 600_000 });
    await send('pan_left');
    await peer.stop();
    await flow.shows('ptz', 'disconnected, owed');
    await flow.deploy(nodes);
    await peer.start();
    assert.equal((await peer.received(2))[1], 'PanStop(2)');
  });

  it('stops the camera when Node-RED shuts down', async () => {
    const peer = await startPeer();
    const inject = { id: 'go', type: 'inject', z: 'tab', x: 0, y: 0, once: true, wires: [['ptz']] };
    const ptz = gevi('ptz', 'ptz', { z: 'tab', x: 0, y: 0, camera: 2, command: 'zoom_in', maxMove: 600_000 });
    const { run } = await startNodeRed({ flows: [{ id: 'tab', type: 'tab' }, serverAt(peer), inject, ptz] });
    await peer.received(1);
    await run.stop();
    assert.deepEqual(peer.lines, ['ZoomIn(2,128)', 'ZoomStop(2)']);
  });
});

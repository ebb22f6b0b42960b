const assert = require('node:assert/strict');
const { PRODUCTS } = require('../..');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { tempFile, until } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');

async function start(server, config) {
  const flow = await startFlow([server, gevi('crossswitch', 'switch', config)]);
  const { link } = flow.node('server').getServer().site;
  return { flow, link, send: async (payload) => (await flow.input('switch', { payload })).payload };
}

describe('gevi-crossswitch', () => {
  for (const product of PRODUCTS) {
    it(`switches, copies and clears on ${product}`, async () => {
      const { link, send } = await start(simulated({ product }));
      assert.deepEqual(await send({ camera: '7', monitor: 1 }), {
        command: 'switch',
        camera: 7,
        monitor: 1,
        previous: null,
        confirmed: true,
      });
      const routes = await send([
        { camera: 8, monitor: 1 },
        { command: 'copy', from: 1, monitor: 2 },
        { command: 'clear', monitor: 1 },
      ]);
      assert.deepEqual(
        routes.map(({ monitor, camera, previous }) => [monitor, camera, previous]),
        [
          [1, 8, 7],
          [2, 8, null],
          [1, null, 8],
        ],
      );
      await Promise.all([send({ camera: 9, monitor: 3 }), send({ command: 'copy', from: 3, monitor: 4 })]);
      assert.deepEqual(Object.fromEntries(link.simulator.monitors), { 2: 8, 3: 9, 4: 9 });
      await assert.rejects(send({ camera: 999, monitor: 1 }), { code: 'REFUSED' });
    });
  }

  const wires = {
    gevisoft: 'CrossSwitch(7,2,0)',
    geviscope: 'ViewerConnectLive(2,7)',
    gcore: 'ViewerConnectLive(Viewer: 2, Channel: 7)',
  };
  for (const [product, line] of Object.entries(wires)) {
    it(`writes ${line} for ${product}, whatever triggers it`, async () => {
      const peer = await startPeer();
      const { send } = await start(serverAt(peer, { product }), { camera: '7', monitor: '2' });
      for (const payload of [Date.now(), { camera: 1, monitor: 1, from: 'door@site' }, [1, 2]]) await send(payload);
      assert.deepEqual(peer.lines, [line, line, line]);
    });
  }

  it('reads the one empty field from a bare payload, and keeps nothing of it', async () => {
    const { send } = await start(simulated(), { monitor: 2 });
    assert.equal((await send('7')).camera, 7);
    await assert.rejects(send({}), /"camera" is missing/);
  });

  const corrections = [
    { name: 'CrossSwitch', note: 'ours' },
    { name: 'Crossswitch', product: 'gevisoft', code: 100 },
    { name: 'CrossSwitch', params: ['IDVideoInput', 'IDVideoOutput', 'Switchmode'] },
    { name: 'ViewerConnectLive', params: ['Screen', 'Source'] },
  ];
  for (const correction of corrections) {
    it(`works on with the site's catalog entry ${JSON.stringify(correction)}`, async () => {
      const catalogFile = tempFile('site.json', [correction]);
      const flow = await startFlow(
        PRODUCTS.flatMap((product) => [
          simulated({ id: `my ${product}`, product, catalogFile }),
          gevi('crossswitch', `to ${product}`, { server: `my ${product}` }),
        ]),
      );
      for (const product of PRODUCTS) {
        await flow.input(`to ${product}`, { payload: { camera: 7, monitor: 2 } });
        assert.equal(flow.node(`my ${product}`).getServer().site.routes.get(2).camera, 7);
      }
    });
  }

  it('names what is wrong with a payload', async () => {
    const { send } = await start(simulated({ product: 'gcore' }));
    await assert.rejects(send({ command: 'swap' }), /command: .*"swap"/);
    await assert.rejects(
      send([
        { camera: 1, monitor: 1 },
        { camera: 1.5, monitor: 1 },
      ]),
      /Item 2: .*camera/,
    );
    await assert.rejects(send({ camera: 1, monitor: 1, mode: 2 }), { code: 'NOT_SUPPORTED' });
  });

  it('does not copy on a recorder from what it does not know, or knew before a drop', async () => {
    const peer = await startPeer();
    const { link, send } = await start(serverAt(peer, { product: 'gcore' }));
    const copy = () => send({ command: 'copy', from: 1, monitor: 2 });
    await assert.rejects(copy(), { code: 'UNKNOWN_ROUTE', message: /not known yet/ });
    await send({ camera: 7, monitor: 1 });
    peer.drop();
    await until(() => link.counters.connects === 2);
    await assert.rejects(copy(), { code: 'UNKNOWN_ROUTE', message: /while the link was down/ });
  });
});

const assert = require('node:assert/strict');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { sleep, tempFile, until } = require('../support/lifecycle');
const { deployWhile, heardBy } = require('../support/mid-deploy');
const { pan, siteWith } = require('../support/mapping-flows');
const { answers, startPeer } = require('../support/peer');
const { local, rule } = require('../support/set-bytes');

const CHAIN = siteWith(rule(1, 7, [local(1, 8, 2), pan(2, 1)]), rule(2, 8, [pan(1, 2)]));
const records = async (flow, count) => (await flow.received('records', count)).map(({ payload }) => payload);

async function start(bytes, mode, answer = answers.acceptAndPush) {
  const [gevisoft, core] = [await startPeer({ answer }), await startPeer()];
  const nodes = [
    serverAt(gevisoft, { setupFile: tempFile('site.set', bytes) }),
    serverAt(core, { id: 'recorder', name: 'Core', product: 'gcore' }),
    gevi('mappings', 'mappings', { mode, mirrorWindow: 300 }, 'records'),
    gevi('config-write', 'write'),
    ...(bytes.includes('GCoreAction') ? [] : [gevi('action-in', 'keeps the link open', { server: 'recorder' })]),
  ];
  const flow = await startFlow(nodes);
  await Promise.all([gevisoft.connected(), core.connected()]);
  await until(() => flow.node('recorder').getServer().site.link.state === 'connected');
  return { gevisoft, core, flow, nodes };
}

describe('gevi-mappings', () => {
  it('names a field of a command that it does not use, once', async () => {
    const { flow } = await start(CHAIN, 'mirror');
    for (const id of [1, 2])
      await flow.input('mappings', { payload: { command: 'disable', id, mode: 'run', door: 4 } });
    assert.deepEqual(flow.warnings('mappings'), ['The field "mode" is not used.']);
  });

  for (const [server, answer] of [
    ['repeats', answers.acceptAndPush],
    ['does not repeat', answers.accept],
  ]) {
    it(`runs a chain once on a server that ${server} our actions`, async () => {
      const { gevisoft, core, flow } = await start(CHAIN, 'run', answer);
      gevisoft.push('CrossSwitch(7,1,0)');
      const [{ time, ...first }, second] = await records(flow, 2);
      await sleep(50);
      assert.deepEqual(
        [gevisoft.lines, core.lines],
        [['CrossSwitch(8,2,0)'], [1, 2].map((camera) => `PanLeft(Camera: ${camera}, Comment: "")`)],
      );
      assert.deepEqual(first, {
        mapping: { id: 1, caption: 'camera 7' },
        input: { name: 'CrossSwitch', params: { VideoInput: 7, VideoOutput: 1, SwitchMode: 0 } },
        outputs: [
          {
            product: 'gevisoft',
            server: null,
            name: 'CrossSwitch',
            params: { SwitchMode: 0, VideoInput: 8, VideoOutput: 2 },
            success: true,
            confirmed: true,
          },
          {
            product: 'gcore',
            server: 'core',
            name: 'PanLeft',
            params: { Comment: '', Camera: 1 },
            success: true,
            confirmed: true,
          },
        ],
        success: true,
        error: null,
        count: 1,
      });
      assert.deepEqual([typeof time, second.mapping.id, flow.out.records.length], ['number', 2, 2]);
    });
  }

  it('records a refusal, a missing server and a disabled one, and sends the rest', async () => {
    const bytes = siteWith(
      rule(1, 7, [local(1, 8, 2), pan(2, 1, 'nowhere'), pan(3, 1, 'off'), pan(4, 1)]),
      rule(2, 8, [pan(1, 2)]),
    );
    const { gevisoft, core, flow } = await start(bytes, 'run', () => '3\n');
    gevisoft.push('CrossSwitch(7,1,0)');
    const [{ success, outputs }] = await records(flow, 1);
    await sleep(50);
    assert.deepEqual([success, core.lines.length], [false, 1]);
    assert.match(
      outputs.map(({ error }) => error).join('|'),
      /refused.*\|.*no working server node named "nowhere".*\|.*disabled in the setup.\|$/,
    );
  });

  it('cuts a loop and says so', async () => {
    const { gevisoft, flow } = await start(siteWith(rule(1, 7, [local(1, 7, 2)])), 'run');
    gevisoft.push('CrossSwitch(7,1,0)');
    assert.match((await records(flow, 2))[1].error, /fire itself again: 1 → 1/);
    assert.equal(gevisoft.lines.length, 1);
  });

  it('mirrors by default, with a verdict per output', async () => {
    const { gevisoft, core, flow } = await start(
      siteWith(rule(1, 7, [local(1, 8, 2), pan(2, 1), pan(3, 2), pan(4, 1, 'nowhere')])),
    );
    core.push('PanLeft(Camera: 1, Speed: 9)');
    gevisoft.push('CrossSwitch(7,1,0)', 'CrossSwitch(8,2,0)');
    const [{ success, outputs }] = await records(flow, 1);
    assert.deepEqual(
      [success, outputs.map(({ verdict }) => verdict), gevisoft.bytes + core.bytes],
      [false, ['seen', 'seen', 'missing', 'unheard'], ''],
    );
  });

  it('follows the setup, and keeps a mapping disabled through renumbering and a deploy', async () => {
    const { gevisoft, flow, nodes } = await start(siteWith(rule(1, 1, []), rule(2, 2, []), rule(3, 3, [])));
    const fired = async () => {
      flow.out.records.length = 0;
      gevisoft.push('CrossSwitch(1,1,0)', 'CrossSwitch(2,1,0)', 'CrossSwitch(3,1,0)');
      await until(() => flow.out.records.at(-1)?.topic === 'camera 3');
      return flow.out.records.map(
        ({ payload }) => `${payload.mapping.id} ${payload.mapping.caption} x${payload.count}`,
      );
    };
    await flow.input('mappings', { payload: { command: 'disable', id: 2 } });
    assert.deepEqual(await fired(), ['1 camera 1 x1', '3 camera 3 x1']);
    await flow.input('write', { payload: { op: 'delete-mapping', id: 1 } });
    await flow.shows('mappings', '2 mappings');
    assert.deepEqual(await fired(), ['2 camera 3 x2']);
    await flow.deploy(nodes.with(2, { ...nodes[2], name: 'renamed' }), 'nodes');
    assert.deepEqual(await fired(), ['2 camera 3 x3']);
    await flow.deploy(nodes.with(2, { ...nodes[2], d: true }), 'nodes');
    await flow.deploy(nodes, 'nodes');
    await flow.shows('mappings', '2 mappings');
    assert.deepEqual(await fired(), ['2 camera 3 x1']);
    await flow.input('mappings', { payload: { command: 'enable', id: 'camera 2' } });
    assert.equal((await fired()).length, 2);
    await assert.rejects(
      flow.input('mappings', { payload: { command: 'enable', id: 'camra 2' } }),
      /Did you mean "camera 2"/,
    );
  });

  it('sends to neither of two server nodes with one name, and names both', async () => {
    const { gevisoft, core, flow, nodes } = await start(siteWith(rule(1, 7, [pan(1, 1)])), 'run');
    const twin = await startPeer();
    await flow.deploy([...nodes, serverAt(twin, { id: 'twin', name: 'Core', product: 'gcore' })], 'nodes');
    gevisoft.push('CrossSwitch(7,1,0)');
    const [{ error }] = await records(flow, 1);
    assert.match(error, new RegExp(`Two server nodes are called "core": recorder at .*${core.port} and twin at`));
    assert.equal(core.bytes + twin.bytes, '');
  });

  it('runs what a config-write node has cloned', async () => {
    const { gevisoft, core, flow } = await start(siteWith(rule(1, 7, [pan(1, 7)])), 'run');
    await flow.input('write', { payload: { op: 'clone', id: 1, from: 7, to: '8-9' } });
    await flow.shows('mappings', '3 mappings');
    gevisoft.push('CrossSwitch(9,1,0)');
    assert.deepEqual(await core.received(1), ['PanLeft(Camera: 9, Comment: "")']);
  });

  it('runs a mapping whose action came during a deploy, also when that changes its mode', async () => {
    const { gevisoft, core, flow, nodes } = await start(CHAIN, 'mirror');
    const { site } = flow.node('server').getServer();
    const running = nodes.with(2, { ...nodes[2], mode: 'run', maxAge: 600 });
    for (const count of [1, 2]) {
      await deployWhile(flow, running, 'full', () => heardBy(site, 1, () => gevisoft.push('CrossSwitch(8,1,0)')));
      assert.equal((await records(flow, count)).at(-1).count, count);
      assert.equal(core.lines.length, count);
    }
  });

  it('finds a server node that a partial deploy replaced', async () => {
    const { gevisoft, flow, nodes } = await start(CHAIN, 'run');
    const moved = await startPeer();
    await flow.deploy(nodes.with(1, { ...nodes[1], port: moved.port }), 'nodes');
    gevisoft.push('CrossSwitch(8,1,0)');
    assert.equal((await moved.received(1)).length, 1);
  });
});

describe('mappings on the simulator', () => {
  const prototype = (mode) =>
    startFlow([
      simulated({ setupFile: tempFile('site.set', CHAIN) }),
      simulated({ id: 'recorder', name: 'core', product: 'gcore' }),
      gevi('action-out', 'out'),
      gevi('action-in', 'in', { server: 'recorder' }, 'recorded'),
      gevi('mappings', 'mappings', { mode }, 'records'),
    ]);

  for (const mode of ['mirror', 'run']) {
    it(`reach a simulated recorder once, with a node in ${mode} mode`, async () => {
      const flow = await prototype(mode);
      await flow.input('out', { payload: 'CrossSwitch(7,1,0)' });
      assert.deepEqual(
        (await records(flow, 2)).map(({ success }) => success),
        [true, true],
      );
      await sleep(50);
      assert.deepEqual(
        flow.out.recorded.map(({ payload }) => payload.params.Camera),
        [1, 2],
      );
    });
  }

  it('can be tried as soon as they are written', async () => {
    const flow = await startFlow([simulated(), gevi('config-write', 'write'), gevi('crossswitch', 'switch')]);
    const outputs = [{ name: 'CrossSwitch', params: { VideoInput: 600, VideoOutput: 70 } }];
    await flow.input('write', {
      payload: {
        op: 'create-mapping',
        mapping: { input: { name: 'CrossSwitch', params: { VideoInput: 500 } }, outputs },
      },
    });
    await flow.input('switch', { payload: { camera: 500, monitor: 1 } });
    assert.equal(flow.node('server').getServer().site.routes.get(70).camera, 600);
  });
});

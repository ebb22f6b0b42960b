const assert = require('node:assert/strict');
const { carryOutSequence, readSequence } = require('#src/control/commands/sequence');
const { Sequence } = require('#src/control/sequences/sequence');
const { startAlarms } = require('../support/fake-alarms');
const { gevi } = require('../support/flows');
const { afterTest, until } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

const on = (camera) => `CrossSwitch(${camera},1,0)`;

describe('a sequence', () => {
  function start(settings) {
    const rig = startAlarms();
    const steps = [11, 12, 13].map((camera) => ({ camera, dwellMs: 1000 }));
    const sequence = new Sequence(rig.site, rig.control, { node: { id: 'tour' }, monitor: 1, steps, ...settings });
    afterTest(() => sequence.close());
    sequence.start();
    return { ...rig, sequence };
  }
  const TOUR = { monitor: undefined, steps: [1, 2].map((preset) => ({ camera: 11, preset, dwellMs: 1000 })) };

  it('cycles, is not disturbed by a second on, and begins anew after off', async () => {
    const { sequence, after } = start();
    sequence.start();
    assert.deepEqual(await after(4000), [11, 12, 13, 11, 12].map(on));
    sequence.stop();
    assert.deepEqual(await after(5000), []);
    sequence.start();
    assert.deepEqual(await after(), [on(11)]);
  });

  it('yields to an alarm, and carries on after it', async () => {
    const { alarm, after } = start();
    const door = alarm(7, { keepManual: true });
    await after(500);
    door.start();
    assert.deepEqual(await after(10_000), [on(7)]);
    door.stop();
    assert.deepEqual(await after(500), [on(11), on(12)]);
  });

  it('does not turn a camera away from its alarm', async () => {
    const { alarm, after } = start(TOUR);
    const door = alarm(11, { monitors: [], preset: 9 });
    await after();
    door.start();
    assert.deepEqual(await after(10_000), ['PrePosCallUp(11,9)']);
    door.stop();
    assert.deepEqual(await after(500), ['PrePosCallUp(11,2)']);
  });

  for (const [who, hold, release] of [
    ['an operator at the server', ({ link }) => link.push('PanLeft(11,100)'), ({ link }) => link.push('PanStop(11)')],
    [
      'a PTZ node',
      ({ control }) => control.ptz.steer(11, { command: 'pan_left', speed: 50, limitMs: 600_000 }, {}, {}),
      ({ control }) => control.ptz.steer(11, { command: 'release', direction: 'pan_left' }, {}, {}),
    ],
  ])
    it(`counts resumeAfter from the moment that ${who} releases its camera`, async () => {
      const rig = start({ ...TOUR, resumeAfterMs: 4000 });
      const presetsAfter = async (ms) => (await rig.after(ms)).filter((line) => line.startsWith('PrePos'));
      await rig.after();
      await hold(rig);
      assert.deepEqual(await presetsAfter(9000), []);
      await release(rig);
      assert.deepEqual([await presetsAfter(3999), await presetsAfter(1)], [[], ['PrePosCallUp(11,2)']]);
    });

  it('does not wait for ever for a stop that it has missed', async () => {
    const { link, after, sequence } = start({ ...TOUR, resumeAfterMs: 4000 });
    link.push('PanLeft(11,100)');
    await after(70_000);
    assert.equal(sequence.mode, 'running');
  });

  it('with changesOnly, leaves the monitor to an operator while a bus device repeats its on', async () => {
    const { link, after, sequence } = start({ changesOnly: true, resumeAfterMs: 3000 });
    const give = (payload, topic = 'bus') => carryOutSequence(sequence, readSequence(payload, topic, {}), {});
    give(true);
    await after();
    link.push(on(40));
    for (let repeat = 0; repeat < 9; repeat++) assert.deepEqual([give(true), await after(300)], [undefined, []]);
    assert.deepEqual(await after(300), [on(12)]);

    const modesAfter = (...inputs) => inputs.map((input) => (give(...input), sequence.mode));
    assert.deepEqual(
      modesAfter(['pause'], [true], ['resume'], ['stop'], [true], [true, 'clock'], [false], ['start'], [false]),
      [...['paused', 'paused', 'running', 'off', 'off', 'running', 'off', 'running', 'running']],
    );
  });

  it('with changesOnly, remembers the last on over a restart', async () => {
    const { clock, control, sequence } = start({ changesOnly: true });
    carryOutSequence(sequence, { isOn: true, topic: 'bus' }, {});
    sequence.stop();
    const next = startAlarms(clock, {}, control.save());
    const restarted = new Sequence(next.site, next.control, sequence.settings);
    afterTest(() => restarted.close());
    carryOutSequence(restarted, { isOn: true, topic: 'bus' }, {});
    assert.equal(restarted.mode, 'off');
  });

  it('pauses when an operator takes its monitor, and not another', async () => {
    const { sequence, link, after } = start();
    link.push('CrossSwitch(40,2,0)');
    assert.deepEqual(await after(1000), [on(11), on(12)]);
    link.push(on(40));
    assert.deepEqual(await after(60_000), []);
    sequence.start();
    assert.deepEqual(await after(), [on(13)]);
  });

  it("goes on by itself after an operator's last move, if it is set to", async () => {
    const { link, after } = start({ ...TOUR, resumeAfterMs: 5000 });
    await after();
    for (const wait of [4000, 4999]) {
      link.push('PanLeft(11,50)');
      link.push('PanStop(11)');
      assert.deepEqual(await after(wait), []);
    }
    assert.deepEqual(await after(1), ['PrePosCallUp(11,2)']);
  });

  it('skips offline cameras, and waits while all are', async () => {
    const { sequence, link, after } = start();
    link.push('VideoSyncFailed(12)');
    assert.deepEqual(await after(2000), [11, 13, 11].map(on));
    for (const camera of [11, 13]) link.push(`VideoSyncFailed(${camera})`);
    assert.deepEqual([await after(5000), sequence.obstacle], [[], 'offline']);
    link.push('VideoSyncDetected(12)');
    assert.deepEqual(await after(100), [on(12)]);
  });

  it('piles no steps up during an outage', async () => {
    const { link, after } = start();
    await after();
    link.drop();
    await after(60_000);
    link.open();
    assert.deepEqual(await after(500), [on(12)]);
  });
});

describe('gevi-sequence', () => {
  const tour = (more) =>
    gevi('sequence', 'tour', { monitor: 1, steps: [{ camera: '1-4', dwell: 600 }], ...more }, 'out');

  it('takes on, next, pause and off, and emits each step', async () => {
    const { flow, peer, send } = await startWired([tour()], { product: 'gcore' });
    await send('tour', 'ON');
    await send('tour', 'pause');
    await send('tour', 'next');
    await flow.shows('tour', 'paused');
    await assert.rejects(send('tour', 'go'), { code: 'BAD_INPUT' });
    await send('tour', 0);
    await flow.shows('tour', 'off');
    assert.deepEqual((await flow.received('out', 2))[1].payload, {
      step: 2,
      steps: 4,
      monitor: 1,
      camera: 2,
      cameraName: null,
      preset: null,
      dwell: 600,
    });
    assert.deepEqual(
      peer.lines,
      [1, 2].map((camera) => `ViewerConnectLive(Viewer: 1, Channel: ${camera})`),
    );
  });

  for (const type of ['full', 'nodes']) {
    it(`outlasts a deploy of type ${type}, running or paused`, async () => {
      const { flow, peer, send, redeploy } = await startWired([tour()]);
      await send('tour', true);
      await flow.received('out');
      await redeploy([tour({ name: 'a' })], type);
      await flow.shows('tour', 'running');
      assert.deepEqual(peer.lines, [on(1)]);
      await send('tour', 'next');
      assert.deepEqual(await peer.received(2), [on(1), on(2)]);
      peer.push(on(40));
      await flow.shows('tour', 'paused by operator');
      await redeploy([tour({ name: 'b' })], type);
      await flow.shows('server', 'connected');
      await send('tour', 'next');
      assert.deepEqual(
        [peer.lines, flow.node('server').getServer().control.sequences.stateOf('tour').mode],
        [[1, 2, 3].map(on), 'taken'],
      );
    });
  }

  it('names a step that would do nothing', async () => {
    const { flow } = await startWired([tour({ monitor: '' }), gevi('query', 'q', {})]);
    assert.match(String(await until(() => flow.errors('tour')[0])), /Step 1 would do nothing/);
  });
});

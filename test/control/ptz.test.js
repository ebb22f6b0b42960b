const assert = require('node:assert/strict');
const fc = require('fast-check');
const { fakeSite } = require('../support/fake-site');
const { fakeClock } = require('../support/lifecycle');

const [ONE, OTHER] = [{}, {}];

function start(clock = fakeClock(), record) {
  const { control, link, faults } = fakeSite({}, record);
  const steer = (request, owner = ONE, camera = 2) =>
    control.ptz.steer(camera, { limitMs: 5000, ...request }, owner, {});
  const pan = (more, owner) => steer({ command: 'pan_left', speed: 100, ...more }, owner);
  const move = (pan, tilt = 0) => steer({ command: 'move', pan, tilt, zoom: 0 });
  const after = async (ms) => (await clock.tickAsync(ms), link.take());
  return { control, link, faults, steer, pan, move, after };
}

describe('PTZ', () => {
  it('stops a single pan command by itself', async () => {
    const { pan, after } = start();
    await pan();
    assert.deepEqual(
      [await after(4999), await after(1), await after(60_000)],
      [['PanLeft(2,255)'], ['PanStop(2)'], []],
    );
  });

  it('goes on for as long as the move is renewed', async () => {
    const { pan, after } = start();
    const sent = [];
    for (let second = 0; second < 10; second++) sent.push(...(await pan().then(() => after(3000))));
    assert.ok(sent.every((line) => line === 'PanLeft(2,255)'));
    assert.deepEqual(await after(2000), ['PanStop(2)']);
  });

  it("does not let one node's timer, or its closing, stop another's newer move", async () => {
    const { control, pan, after } = start();
    await pan({ limitMs: 1000 });
    await after(500);
    await pan({ command: 'pan_right', limitMs: 3000 }, OTHER);
    control.ptz.release(ONE);
    assert.deepEqual([await after(2999), await after(1)], [['PanRight(2,255)'], ['PanStop(2)']]);
  });

  it('times each axis and each camera on its own', async () => {
    const { steer, pan, after } = start();
    await Promise.all([
      pan({ limitMs: 300 }),
      steer({ command: 'zoom_in', speed: 1, limitMs: 200 }),
      steer({ command: 'pan_left', speed: 50, limitMs: 100 }, ONE, 9),
    ]);
    assert.deepEqual(await after(300), [
      'PanLeft(2,255)',
      'ZoomIn(2,3)',
      'PanLeft(9,128)',
      'PanStop(9)',
      'ZoomStop(2)',
      'PanStop(2)',
    ]);
  });

  it('coalesces a joystick flood, sends its newest value, and its stop at once', async () => {
    const { link, move, after } = start();
    const sends = Array.from({ length: 1000 }, (_, at) => move((at % 100) + 1, -20));
    assert.deepEqual(await after(100), ['PanRight(2,3)', 'TiltDown(2,51)', 'PanRight(2,255)']);
    sends.push(move(-50, -20), move(0), move(0));
    assert.deepEqual(link.take(), ['PanStop(2)', 'TiltStop(2)']);
    assert.deepEqual([await after(60_000), (await Promise.all(sends)).length], [[], 1003]);
  });

  it('stops a moving camera before it goes to a preset, and not on its way there', async () => {
    const { steer, pan, after } = start();
    await pan();
    await steer({ command: 'goto_preset', preset: 4 });
    assert.deepEqual(await after(60_000), ['PanLeft(2,255)', 'PanStop(2)', 'PrePosCallUp(2,4)']);
  });

  it('sends the stop on reconnect when the link drops in mid-move, however late', async () => {
    const { link, pan, after } = start();
    await pan();
    link.drop();
    await after(3_600_000);
    link.open();
    assert.deepEqual(await after(60_000), ['PanStop(2)']);
  });

  it('repeats a stop that got no reply, or that nobody confirmed shortly before a drop', async () => {
    const { link, faults, pan, after } = start();
    await pan({ limitMs: 200 });
    link.failWith = () => 'NO_REPLY';
    assert.deepEqual([(await after(200)).at(-1), faults], ['PanStop(2)', ['NO_REPLY']]);
    Object.assign(link, { failWith: () => undefined, confirms: false });
    assert.deepEqual(await after(5000), ['PanStop(2)']);
    link.drop();
    link.open();
    assert.deepEqual(await after(0), ['PanStop(2)']);
  });

  it('owes no stop for a move that was refused or never sent', async () => {
    const { link, pan, after } = start();
    link.failWith = () => 'REFUSED';
    await assert.rejects(pan(), { code: 'REFUSED' });
    assert.deepEqual(await after(200), ['PanLeft(2,255)']);
    link.drop();
    await Promise.all([assert.rejects(pan(), { code: 'LINK_DOWN', message: /will not be/ }), after(2000)]);
    link.open();
    assert.deepEqual(await after(60_000), []);
  });

  it('stops on closing, and hands a stop that it could not deliver to its successor', async () => {
    const clock = fakeClock();
    const [up, down] = [start(clock), start(clock)];
    await Promise.all([up.pan(), down.pan()]);
    down.link.drop();
    await Promise.all([up.control.close(), down.control.close()]);
    assert.deepEqual([up.control.save().owed, up.link.take().at(-1)], [[], 'PanStop(2)']);
    assert.deepEqual(start(clock, down.control.save()).link.take(), ['PanStop(2)']);
  });

  it('has the stop in its record for as long as the camera moves', async () => {
    const clock = fakeClock();
    const { control, pan, after } = start(clock);
    await pan();
    assert.deepEqual(start(clock, control.save()).link.take(), ['PanStop(2)']);
    await after(5000);
    assert.deepEqual(start(clock, control.save()).link.take(), []);
  });

  it('says that a stop is owed, and does not let an owed stop end a newer move', async () => {
    const { link, pan, move, after } = start();
    await pan();
    link.drop();
    await after(3000);
    await Promise.all([assert.rejects(move(0), { message: /PanStop\(2\) is owed, and will be sent/ }), after(2000)]);
    const moved = move(50);
    link.open();
    await moved;
    assert.deepEqual([await after(4999), await after(1)], [['PanRight(2,128)'], ['PanStop(2)']]);
  });

  it('sends no move that was stopped while the link was down', async () => {
    const { link, pan, move, after } = start();
    link.drop();
    const sends = [assert.rejects(pan(), /will not be: it was stopped/), move(0)];
    link.open();
    await Promise.all(sends);
    assert.deepEqual(await after(60_000), ['PanStop(2)']);
  });

  it('sends its stop when the clock has stepped back', async () => {
    const clock = fakeClock();
    const { steer, after } = start(clock);
    await steer({ command: 'stop' });
    await after(1000);
    clock.setSystemTime(Date.now() - 3_600_000);
    await steer({ command: 'stop' });
    assert.deepEqual(await after(0), ['PanStop(2)', 'TiltStop(2)', 'ZoomStop(2)']);
  });

  it('refuses a camera that is listed as fixed', async () => {
    await assert.rejects(start().steer({ command: 'home' }, ONE, 1), { code: 'FIXED_CAMERA', message: /"Entrance"/ });
  });

  it('leaves no camera moving and no msg waiting, whatever happens in between', async () => {
    const clock = fakeClock();
    const step = fc.oneof(
      fc.constantFrom(-50, 0, 50, 100).map((speed) => ({ speed })),
      fc.constantFrom(0, 50, 150, 6000).map((wait) => ({ wait })),
      fc.constantFrom('drop', 'open').map((call) => ({ call })),
      fc
        .constantFrom(undefined, 'NO_REPLY', 'LINK_LOST', 'LIMIT_EXCEEDED', 'UNAUTHENTICATED')
        .map((code) => ({ code })),
    );
    const check = async (steps) => {
      const { link, move } = start(clock);
      const sends = [];
      let isMoving = false;
      const failing = (code) => (line) => {
        // A move may arrive although it fails; a stop counts only if it succeeds.
        if (line.startsWith('PanStop') ? !code : code !== 'LIMIT_EXCEEDED') isMoving = !line.startsWith('PanStop');
        return code;
      };
      link.failWith = failing();
      for (const { speed, wait, call, code } of steps) {
        if (speed !== undefined) sends.push(move(speed).catch(() => {}));
        else if (wait !== undefined) await clock.tickAsync(wait);
        else if (call) link[call]();
        else link.failWith = failing(code);
      }
      link.failWith = failing();
      link.open();
      await clock.tickAsync(5200);
      await Promise.all(sends);
      assert.equal(isMoving, false);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 20, size: 'max' }), check), { numRuns: 600 });
  });
});

const assert = require('node:assert/strict');
const { fakeSite } = require('../support/fake-site');
const { fakeClock } = require('../support/lifecycle');

const STOP = ['PanStop(2)', 'TiltStop(2)', 'ZoomStop(2)'];

function start(config) {
  const clock = fakeClock();
  const { site, control, link } = fakeSite(config);
  const steer = (command, more) => control.ptz.steer(2, { command, speed: 100, limitMs: 5000, ...more }, {}, {});
  const send = (text) => site.traffic.send(site.traffic.prepare(text));
  const after = async (ms = 0) => (await clock.tickAsync(ms), link.take());
  return { site, control, link, steer, send, after };
}

describe('the site knows of every move and switch', () => {
  it('so a stop is no repeat after a free action, even one that is still unanswered', async () => {
    const { steer, send, after } = start();
    await Promise.all([steer('stop'), send('PanLeft(2,100)'), steer('stop')]);
    assert.deepEqual(await after(), [...STOP, 'PanLeft(2,100)', 'PanStop(2)']);
  });

  it("nor after an operator's move, or a preset", async () => {
    const { control, link, steer, after } = start();
    await steer('stop');
    link.push('TiltUp(2,100)');
    await steer('stop');
    assert.deepEqual(await after(), [...STOP, 'TiltStop(2)']);
    await control.ptz.steer(2, { command: 'goto_preset', preset: 4 }, {}, {});
    await steer('stop');
    assert.deepEqual(await after(), ['PrePosCallUp(2,4)', ...STOP]);
  });

  it('so a move is no repeat after a free stop', async () => {
    const { steer, send, after } = start();
    await steer('pan_left');
    await send('PanStop(2)');
    await after(200);
    await steer('pan_left');
    assert.deepEqual(await after(), ['PanLeft(2,255)']);
  });

  it('so a stop also ends a focus that someone else has begun', async () => {
    const { link, steer, after } = start();
    link.push('FocusNear(2,100)');
    await steer('stop');
    assert.deepEqual(await after(), [...STOP, 'FocusStop(2)']);
  });

  it('so the stop of a free move is owed like any other', async () => {
    const { link, steer, send, after } = start();
    await send('PanLeft(2,100)');
    link.drop();
    await Promise.all([assert.rejects(steer('stop')), after(60_000)]);
    link.open();
    assert.deepEqual(await after(), ['PanStop(2)']);
  });

  it('but a move keeps its own stop whatever is heard, since that may be a late echo', async () => {
    const { link, steer, after } = start();
    await steer('pan_left');
    ['PanStop(2)', 'PanRight(2,100)'].forEach(link.push);
    assert.deepEqual(await after(5000), ['PanLeft(2,255)', 'PanStop(2)']);
  });

  it("and a joystick at rest does not stop an operator's move", async () => {
    const { link, control, after } = start();
    const rest = () => control.ptz.steer(2, { command: 'move', pan: 0, tilt: 0, zoom: 0, limitMs: 5000 }, {}, {});
    await rest();
    link.push('PanRight(2,100)');
    await rest();
    assert.deepEqual(await after(), []);
  });

  it('so a copy right behind a free switch takes the new picture', async () => {
    const { site, send, after } = start({ product: 'gcore' });
    await send('CrossSwitch(5,1,0)');
    await Promise.all([send('CrossSwitch(6,1,0)'), site.switchboard.apply([{ command: 'copy', from: 1, monitor: 2 }])]);
    assert.equal((await after()).at(-1), 'ViewerConnectLive(Viewer: 2, Channel: 6)');
  });
});

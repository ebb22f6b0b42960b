const assert = require('node:assert/strict');
const { Simulator } = require('#src/simulator/simulator');
const { fakeClock } = require('../support/lifecycle');

describe("the simulator's devices", () => {
  it('move a camera for as long as it is told to, and keep presets', () => {
    const clock = fakeClock();
    const simulator = new Simulator('gevisoft');
    const panAfter = (text, ms = 0) => (simulator.raise(text), clock.tick(ms), simulator.ptzCameras.poseOf(1).pan);
    const steps = [
      ['PanRight(1,255)', 1000],
      ['PanStop(1)', 1000],
      ['PrePosSave(1,4)'],
      ['PanLeft(1,255)', 60_000],
      ['PanStop(1)'],
      ['PrePosCallUp(1,4)'],
      ['DefaultPosCallUp(1)'],
      ['PrePosClear(1,4)'],
      ['PrePosCallUp(1,4)'],
    ];
    assert.deepEqual(
      steps.map((step) => panAfter(...step)),
      [20, 20, 20, -100, -100, 20, 0, 0, 0],
    );
  });

  it('refuse to steer a fixed camera', () => {
    const simulator = new Simulator('gevisoft');
    simulator.equip({ cameras: [{ number: 500, name: '', ptz: false }], monitors: [] });
    simulator.receive('PanLeft(500,1)', (refusal) => assert.match(String(refusal), /fixed/));
    assert.equal(simulator.ptzCameras.isMoving(500), false);
  });

  it('report recorder events', () => {
    const simulator = new Simulator('geviscope');
    const reports = [];
    simulator.on('action', ({ text }) => text.startsWith('Event') && reports.push(text));
    for (const text of ['StartEvent(5,1)', 'StartEvent(5,2)', 'StopEvent(5,2)', 'StopEventByID(1)', 'StopEvent(5,1)'])
      simulator.raise(text);
    assert.deepEqual(reports, ['EventStarted(1,5,1)', 'EventStarted(2,5,2)', 'EventStopped(2,5)', 'EventStopped(1,5)']);
  });
});

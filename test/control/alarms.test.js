const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Alarm } = require('#src/control/alarms/alarm');
const { PRIORITIES } = require('#src/control/alarms/state');
const { fakeSite } = require('../support/fake-site');
const { fakeClock } = require('../support/lifecycle');

const NO_ACTIONS = { start: [], acknowledge: [], escalate: [], stop: [] };
const ACTIONS = { start: ['Siren(1)'], acknowledge: ['Siren(0)'], escalate: ['Call(1)'], stop: ['Over(1)'] };

function start(clock = fakeClock(), config) {
  const { site, control, link, faults } = fakeSite(config);
  const after = async (ms = 0) => (await clock.tickAsync(ms), link.take());
  function alarm(camera, settings, saved) {
    const record = { timed: [], saved, failures: [] };
    const note = ({ change, delivered }) => (delivered.catch((error) => record.failures.push(error)), change);
    const defaults = {
      id: `alarm ${camera}`,
      name: 'Door',
      priority: 'medium',
      cameras: [camera],
      monitors: [1],
      actions: NO_ACTIONS,
      retrigger: false,
    };
    record.it = new Alarm(
      { ...site, ...control },
      { ...defaults, ...settings },
      { save: (state) => (record.saved = state), changed: (transition) => record.timed.push(note(transition)) },
    );
    note({ delivered: record.it.resume(saved) });
    for (const command of ['start', 'acknowledge', 'stop']) {
      record[command] = (by = null) => {
        const transition = record.it.command(command, { by, cause: {} });
        return transition && note(transition);
      };
    }
    return record;
  }
  return { site, control, link, faults, clock, after, alarm };
}

const shows = (camera) => [`CrossSwitch(${camera},1,0)`];

describe('an alarm', () => {
  it('goes through its states with their actions, times and who', async () => {
    const { alarm, after } = start();
    const door = alarm(7, { actions: ACTIONS, cameras: ['Yard', 8, 9], monitors: ['wall', 3] });
    const began = Date.now();
    assert.deepEqual(
      [door.acknowledge(), door.stop(), door.start('panel').state, door.start()],
      [undefined, undefined, 'active', undefined],
    );
    assert.deepEqual(await after(1000), ['CrossSwitch(101028,2,0)', 'CrossSwitch(8,3,0)', 'Siren(1)']);
    assert.deepEqual(
      [door.acknowledge('anna').state, door.acknowledge(), await after(1000)],
      ['acknowledged', undefined, ['Siren(0)']],
    );
    const { state, change, by, startedAt, startedBy, acknowledgedAt, acknowledgedBy, stoppedAt } = door.stop('ben');
    assert.deepEqual([state, change, by, startedBy, acknowledgedBy], ['idle', 'stopped', 'ben', 'panel', 'anna']);
    assert.deepEqual([startedAt, acknowledgedAt, stoppedAt], [began, began + 1000, began + 2000]);
    assert.deepEqual(await after(), ['ClearVideoOutput(2)', 'ClearVideoOutput(3)', 'Over(1)']);
  });

  it('starts and stops a recorder event with one key', async () => {
    const { site, alarm, after } = start(undefined, { product: 'gcore' });
    const door = alarm(7, { monitors: [], retrigger: true, event: { traffic: site.traffic, type: 5 } });
    const key = Date.now() / 1000;
    door.start();
    await after(5000).then((lines) => assert.deepEqual(lines, [`StartEvent(TypeID: 5, ForeignKey: ${key})`]));
    door.start();
    door.stop();
    assert.deepEqual(await after(), [`StopEvent(TypeID: 5, ForeignKey: ${key})`]);
  });

  it('stops after its time, which a retrigger starts anew', async () => {
    const { alarm, after } = start();
    const door = alarm(7, { stopAfterMs: 10_000, retrigger: true });
    door.start();
    door.acknowledge();
    await after(9000);
    assert.deepEqual([door.start().change, door.saved.state], ['retriggered', 'active']);
    await after(9999);
    assert.deepEqual(door.timed, []);
    await after(1);
    assert.deepEqual(
      door.timed.map(({ state, by }) => [state, by]),
      [['idle', 'timer']],
    );
  });

  it('escalates once when nobody acknowledges it, and then outranks its equals', async () => {
    const { alarm, after } = start();
    const [ignored, handled] = [7, 8].map((camera) =>
      alarm(camera, { escalateAfterMs: 1000, actions: { ...NO_ACTIONS, escalate: ['Call(1)'] } }),
    );
    ignored.start();
    handled.start();
    handled.acknowledge();
    await after(999);
    assert.deepEqual(await after(60_000), [...shows(7), 'Call(1)']);
    assert.deepEqual(
      [ignored.timed.map(({ change, priority }) => [change, priority]), handled.timed],
      [[['escalated', 'high']], []],
    );
  });

  it('changes state while the link is down, reports what failed, and puts only the monitors right later', async () => {
    const { link, alarm, after } = start();
    link.push('CrossSwitch(3,1,0)');
    const door = alarm(7, { actions: ACTIONS });
    link.drop();
    assert.equal(door.start().state, 'active');
    await after();
    assert.match(door.failures[0].message, /"Door" is active, but 2 actions failed.*Siren\(1\)/);
    link.open();
    assert.deepEqual(await after(), shows(7));
    link.drop();
    door.stop();
    await after();
    link.open();
    assert.deepEqual(await after(), shows(3));
  });

  it('does what it can when a name is unknown', async () => {
    const { alarm, after } = start();
    const door = alarm(7, { cameras: ['Yrd', 8], monitors: [1, 2], actions: ACTIONS });
    door.start();
    assert.deepEqual(await after(), ['CrossSwitch(8,2,0)', 'Siren(1)']);
    assert.match(door.failures[0].message, /Did you mean "Yard"/);
  });

  it('resumes from what was saved without sending anything, and keeps its time and the earlier picture', async () => {
    const before = start();
    let held;
    before.control.arbiter.onChange = (state) => (held = JSON.parse(JSON.stringify(state)));
    before.link.push('CrossSwitch(3,1,0)');
    const settings = { actions: ACTIONS, stopAfterMs: 60_000 };
    const door = before.alarm(7, settings);
    door.start();
    await before.after(20_000);
    door.it.close(false);
    await before.control.close();

    const { control, alarm, after } = start(before.clock);
    control.arbiter.takeOver(held);
    alarm(7, settings, door.saved);
    assert.deepEqual([await after(39_999), await after(1)], [[], [...shows(3), 'Over(1)']]);
  });

  it('gives its monitor back when its node is removed, or does not return', async () => {
    const { alarm, after } = start();
    const [removed, lost] = [alarm(7, { actions: ACTIONS }), alarm(8, { monitors: [2] })];
    removed.start();
    lost.start();
    await after();
    removed.it.close(true);
    lost.it.close(false);
    assert.deepEqual(
      [await after(9999), await after(1)],
      [['ClearVideoOutput(1)', 'Over(1)'], ['ClearVideoOutput(2)']],
    );
  });
});

describe('alarms that want one monitor', () => {
  it('show the highest priority, then the newest, and hand back in turn', async () => {
    const { link, alarm, after } = start();
    link.push('CrossSwitch(3,1,0)');
    const [door, gate, fire, low] = [
      alarm(7),
      alarm(8),
      alarm(9, { priority: 'critical' }),
      alarm(10, { priority: 'low' }),
    ];
    const steps = [
      [door.start, shows(7)],
      [fire.start, shows(9)],
      [gate.start, []],
      [low.start, []],
      [low.stop, []],
      [fire.stop, shows(8)],
      [gate.stop, shows(7)],
      [door.stop, shows(3)],
    ];
    for (const [step, lines] of steps) assert.deepEqual((step(), await after(10)), lines);
  });

  it('end on the right picture in any order of events', async () => {
    const clock = fakeClock();
    const step = fc.oneof(
      fc.tuple(fc.constantFrom('start', 'stop'), fc.nat(3)),
      fc.tuple(fc.constantFrom('drop', 'open', 'wait')),
    );
    const check = async (ranks, steps) => {
      const { site, link, alarm } = start(clock);
      link.push('CrossSwitch(99,1,0)');
      const alarms = ranks.map((rank, at) => alarm(at + 10, { priority: PRIORITIES[rank] }));
      const running = new Set();
      for (const [call, at] of steps) {
        if (at !== undefined) (alarms[at][call](), running[call === 'start' ? 'add' : 'delete'](at));
        else if (call === 'wait') await clock.tickAsync(1);
        else (await clock.tickAsync(0), link[call]());
      }
      await clock.tickAsync(0);
      link.open();
      await clock.tickAsync(1);
      const winner = [...running].sort((a, b) => ranks[a] - ranks[b]).at(-1);
      assert.equal(site.routes.get(1).camera, winner === undefined ? 99 : winner + 10);
    };
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.nat(2), { minLength: 4, maxLength: 4 }),
        fc.array(step, { maxLength: 25, size: 'max' }),
        check,
      ),
    );
  });
});

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { PRIORITIES } = require('#src/control/alarms/state');
const { NO_ACTIONS, startAlarms: start } = require('../support/fake-alarms');
const { fakeClock } = require('../support/lifecycle');

const ACTIONS = { start: ['Siren(1)'], acknowledge: ['Siren(0)'], escalate: ['Call(1)'], stop: ['Over(1)'] };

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
    const { alarm, after } = start(undefined, { product: 'gcore' });
    const door = alarm(7, { monitors: [], retrigger: true, eventType: 5 });
    const key = door.start().foreignKey;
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
    assert.deepEqual([door.start().change, door.it.state.state], ['retriggered', 'active']);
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

  it('changes state while the link is down, reports what failed, and without catchUp sends no start action late', async () => {
    const { link, alarm, after } = start();
    link.push('CrossSwitch(3,1,0)');
    const door = alarm(7, { actions: ACTIONS });
    link.drop();
    assert.equal(door.start().state, 'active');
    await after(2000);
    assert.match(
      door.failures[0].message,
      /"Door" is active, but 2 actions failed.*7,1,0\) is owed.*Siren\(1\) was not sent, and will not be/,
    );
    link.open();
    assert.deepEqual(await after(), shows(7));
    link.drop();
    door.stop();
    await after();
    link.open();
    assert.deepEqual(await after(), ['Over(1)', ...shows(3)]);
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
    before.link.push('CrossSwitch(3,1,0)');
    const settings = { actions: ACTIONS, stopAfterMs: 60_000 };
    const door = before.alarm(7, settings);
    door.start();
    await before.after(20_000);
    door.it.close();
    await before.control.close();

    const { alarm, after } = start(before.clock, {}, before.control.save());
    alarm(7, settings);
    assert.deepEqual([await after(39_999), await after(1)], [[], [...shows(3), 'Over(1)']]);
  });

  it('is ended from its record alone when its node does not return', async () => {
    const before = start();
    before.alarm(7, { actions: ACTIONS, eventType: 5, foreignKey: 9 }).start();
    before.alarm(8, { monitors: [2] }).start();
    await before.after();

    const { control, alarm, after } = start(before.clock, {}, before.control.save());
    alarm(8, { monitors: [2] });
    assert.deepEqual(
      control.endOrphans().map(({ id, change, by }) => [id, change, by]),
      [['alarm 7', 'stopped', 'deploy']],
    );
    assert.deepEqual(await after(), ['ClearVideoOutput(1)', 'StopEvent(5,9)', 'Over(1)']);
  });

  it('undoes what it started after its actions were changed, but not with a stop action that was corrected', async () => {
    const endsWith = async (clock, actions) => {
      const { alarm, after } = start(clock);
      const siren = (more) =>
        alarm(7, { monitors: [], actions: { ...NO_ACTIONS, start: ['On(5)'], stop: ['Off(5)'], ...more } });
      siren().start();
      await after();
      siren(actions).stop();
      return after();
    };
    const clock = fakeClock();
    assert.deepEqual(await endsWith(clock, { start: ['On(6)'], stop: ['Off(6)'] }), ['Off(5)', 'Off(6)']);
    assert.deepEqual(await endsWith(clock, { stop: ['Off(6)'] }), ['Off(6)']);
  });

  it('keeps its time and its place when the clock steps, also over a deploy', async () => {
    const before = start();
    before.alarm(7, { stopAfterMs: 60_000 }).start();
    await before.after(20_000);
    const record = before.control.save();
    before.clock.setSystemTime(Date.now() - 3_600_000);

    const { alarm, after } = start(before.clock, {}, record);
    const older = alarm(7, { stopAfterMs: 60_000 });
    alarm(8).start();
    assert.deepEqual([await after(39_999), older.timed.length], [shows(8), 0]);
    await after(1);
    assert.equal(older.timed.length, 1);
  });

  it('counts the time of a restart by the wall clock, and never backwards', async () => {
    const before = start();
    before.alarm(7).start();
    await before.after(20_000);
    const record = before.control.save();
    const left = async (downMs) => {
      const saved = { time: Date.now() - downMs, run: 'another', tick: record.saved.tick + 1e12 };
      const door = start(before.clock, {}, { ...record, saved, clockOffset: -1e12 }).alarm(7, { stopAfterMs: 60_000 });
      let seconds = 0;
      for (; door.timed.length === 0; seconds++) await before.clock.tickAsync(1000);
      return seconds;
    };
    assert.deepEqual([await left(30_000), await left(-3_600_000)], [10, 40]);
  });

  it('gives alarms that start in one second a key each', async () => {
    const { alarm, after } = start();
    const [first, second] = [7, 8].map((camera) => alarm(camera, { monitors: [], eventType: 5 }).start().foreignKey);
    assert.notEqual(first, second);
    assert.deepEqual(await after(), [`StartEvent(5,${first})`, `StartEvent(5,${second})`]);
  });

  it('is stopped even by a loop', async () => {
    const { alarm, after } = start();
    const door = alarm(7, { monitors: [], actions: ACTIONS });
    door.start();
    door.stop(null, { round: 16 });
    assert.deepEqual(await after(), ['Siren(1)', 'Over(1)']);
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

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { newTimer, Timers } = require('#src/control/alarms/timers');
const { recordSchema } = require('#src/control/state/record');
const { GuardedSite } = require('../support/guarded-site');
const { fakeClock } = require('../support/lifecycle');

const [MINUTE, HOUR] = [60_000, 3_600_000];
const DELAYS = { exitMs: 30_000, entryMs: 20_000 };

const guarded = (rules, area) => new GuardedSite(fakeClock(), area, { doors: rules });
const inHall = (rules, area = DELAYS) => guarded({ area: 'Hall', ...rules }, area);

describe('an area', () => {
  it('starts the entry delay for a door that is open when the exit delay ends', async () => {
    const site = inHall();
    site.tell('disarm');
    site.door('on', '1');
    site.tell('arm');
    assert.deepEqual(await site.after(29_999), ['disarmed', 'arming']);
    assert.deepEqual(await site.after(1), ['armed', 'entry']);
    assert.equal(site.control.areas.summary('hall').until, Date.now() + 20_000);
    assert.deepEqual([await site.after(19_999), await site.after(1)], [[], ['armed', '1 started']]);
  });

  it('starts nothing if it is disarmed within the entry delay', async () => {
    const site = inHall();
    site.door('on', '1');
    await site.after(19_999);
    site.tell('disarm');
    assert.deepEqual(await site.after(HOUR), ['disarmed']);
  });

  it('alarms for each door that was closed again within one entry delay, until that is acknowledged', async () => {
    const site = inHall();
    for (const key of ['1', '2']) {
      site.door('on', key);
      site.door('off', key);
      await site.after(9000);
    }
    assert.deepEqual(await site.after(2000), ['armed', '1 started', '2 started']);
    site.door('off', '1');
    assert.deepEqual([await site.after(HOUR), site.control.alarms.summary('doors#1').latched], [[], true]);
    site.door('acknowledge', '1');
    site.tell({ command: 'disarm', by: 'anna', reason: 'patrol' });
    const { by, reason } = site.log.at(-1);
    assert.deepEqual(
      [site.take(), by, reason],
      [['1 acknowledged', '1 stopped', 'disarmed', '2 stopped'], 'anna', 'patrol'],
    );
  });

  it('forgets a start in words that came while it was disarmed', async () => {
    const site = inHall({}, {});
    site.tell('disarm');
    site.door('start', '1');
    site.tell('arm');
    assert.deepEqual([await site.after(HOUR), site.control.save().alarms], [['disarmed', 'armed'], []]);
  });

  it("takes a sender's on or off only when it changes, also after a restart, and a word always", async () => {
    const site = inHall({}, {});
    assert.deepEqual([site.tell(false, 'bus'), site.tell('arm'), site.tell(false, 'bus')], [true, true, false]);
    await site.after(0);
    await site.kill(1000);
    assert.deepEqual([site.tell(false, 'bus'), site.tell(false, 'clock'), site.tell('arm')], [false, true, true]);
  });

  it('is armed once no node defines it, and then takes no command', async () => {
    const site = inHall();
    site.tell('disarm');
    site.door('on', '1');
    site.stopNodes();
    site.area = undefined;
    site.startNodes();
    assert.deepEqual(await site.after(0), ['disarmed', 'armed', '1 started']);
    assert.throws(() => site.tell('disarm'), { code: 'NOT_FOUND' });
  });

  it('ends the alarms of a node that was restarting while it was disarmed for a moment', async () => {
    const site = inHall({}, {});
    site.door('start', '1');
    site.groups.doors.close();
    site.tell('disarm');
    site.tell('arm');
    site.startNodes();
    assert.deepEqual(await site.after(0), ['1 started', 'disarmed', 'armed', '1 stopped']);
  });

  it('is armed by a stale record, which also ends the bypasses, and says so', async () => {
    const site = inHall();
    site.tell(false, 'bus');
    site.door('bypass', '1', { forMs: 8 * HOUR });
    site.door('on', '2');
    await site.after(0);
    await site.kill(2 * HOUR);
    await site.clock.tickAsync(HOUR);
    assert.deepEqual(
      site.log.map(({ by }) => by),
      ['restart', 'restart', 'restart'],
    );
    assert.deepEqual([site.take(), site.tell(false, 'bus')], [['2 dropped', 'armed', '1 unbypassed'], true]);
    assert.match(site.warnings.join(), /not armed, and are now: "Hall".*bypasses have ended: "1".*still: "2"/);
  });

  it("forgets a stopped alarm's open door in a stale record, and names it", async () => {
    const site = inHall({}, {});
    site.door('on', '1');
    site.door('stop', '1');
    await site.after(0);
    await site.kill(2 * HOUR);
    site.tell('disarm');
    site.tell('arm');
    assert.deepEqual(await site.after(HOUR), ['disarmed', 'armed']);
    assert.match(site.warnings.join(), /may have it still: "1"/);
  });

  it('is one of at most 1,000', () => {
    const { areas } = inHall().control;
    for (let at = 1; at < 1000; at++) areas.define(`Area ${at}`, `node ${at}`, DELAYS);
    areas.define('Hall', 'area', DELAYS);
    assert.throws(() => areas.define('One more', 'last', DELAYS), { code: 'LIMIT_EXCEEDED' });
  });
});

describe('a door', () => {
  const HEARD = { isHeard: true };
  const GAPS = { 'a drop': (site) => site.link.drop(), 'a restart': (site) => site.kill(1000) };
  for (const [name, gap] of Object.entries(GAPS))
    for (const delayMs of [0, 5000])
      it(`that was acknowledged alarms anew on its first on after ${name}, with a delay of ${delayMs} ms`, async () => {
        const site = guarded({ latch: true, delayMs });
        await site.after(1);
        site.door('on', '1', HEARD);
        await site.clock.tickAsync(delayMs);
        site.door('acknowledge', '1');
        site.door('on', '1', HEARD);
        assert.deepEqual(await site.after(1), ['1 started', '1 acknowledged']);
        await gap(site);
        await site.after(1);
        site.door('on', '1', HEARD);
        assert.deepEqual(await site.after(delayMs), ['1 stopped', '1 started']);
        site.door('on', '1', HEARD);
        site.door('off', '1');
        assert.deepEqual(await site.after(MINUTE), []);
      });

  it('tells of each further opening while it is latched, but not of a bounce', async () => {
    const site = guarded({ latch: true, debounceMs: 100 });
    for (const closedMs of [200, 50, 200, 200]) {
      site.door('on', '1');
      site.door('off', '1');
      await site.clock.tickAsync(closedMs);
    }
    assert.deepEqual(site.take(), ['1 started', '1 retriggered', '1 retriggered']);
  });

  it('tells of the entry delay that a stale record drops, and of the stale alarm that a fresh one replaces', async () => {
    const site = inHall({ latch: true });
    site.door('on', '1');
    await site.after(20_000);
    site.door('on', '2');
    await site.after(1);
    await site.kill(2 * HOUR);
    assert.equal(site.control.areas.summary('Hall').by, 'restart');
    assert.deepEqual(site.take(), ['2 dropped', 'armed']);
    site.door('on', '1');
    assert.deepEqual(await site.after(20_000), ['entry', 'armed', '1 replaced', '1 started']);
  });

  it('starts in the order of opening with the others that were open at the arming', async () => {
    const site = inHall({}, { entryMs: 1000 });
    site.tell('disarm');
    for (const key of ['1', '2', '3']) site.door('on', key);
    site.tell('arm');
    assert.deepEqual((await site.after(1000)).slice(-3), ['1 started', '2 started', '3 started']);
  });

  it('has the true end of a bypass that ran out during a crash', async () => {
    const site = guarded({});
    site.door('bypass', '1', { forMs: 1000 });
    const until = Date.now() + 1000;
    await site.after(1);
    await site.kill(MINUTE);
    await site.clock.tickAsync(1);
    assert.deepEqual([site.log.at(-1).change, site.log.at(-1).until], ['unbypassed', until]);
  });

  it('is one alarm with one recording for nine edges in 160 ms, with debounce', async () => {
    const site = guarded({ debounceMs: 500, retrigger: true, cameras: [7], monitors: [1] });
    site.stopNodes();
    site.nodes.doors.event = { recordings: site.control.recordings, type: 5, foreignKey: 9 };
    site.control.recordings.users.add('doors');
    site.startNodes();
    const changes = [];
    for (let edge = 0; edge < 9; edge++) {
      site.door(edge % 2 ? 'off' : 'on', '1');
      changes.push(await site.after(20));
    }
    assert.deepEqual([changes[0], changes.flat().length], [['1 started'], 1]);
    assert.deepEqual(site.link.take(), ['CrossSwitch(7,1,0)', 'StartEvent(5,9)']);
    site.door('off', '1', { by: 'sensor' });
    assert.deepEqual(await site.after(499), []);
    await site.clock.tickAsync(1);
    assert.deepEqual([site.log[0].by, site.take()], ['sensor', ['1 stopped']]);
  });

  it('that is open for 0.4 s stays an alarm with latch, and escalates', async () => {
    const site = guarded({ latch: true, escalateAfterMs: MINUTE, stopAfterMs: 10_000 });
    site.door('on', '1');
    await site.after(400);
    site.door('off', '1');
    site.door('stop', '1');
    assert.deepEqual(await site.after(MINUTE), ['1 escalated']);
    site.door('acknowledge', '1', { reason: 'wind' });
    assert.deepEqual([site.log[0].reason, site.take()], ['wind', ['1 acknowledged', '1 stopped']]);
  });

  it('alarms when held open, counted from the first of its repeated ons, in the name of its sensor', async () => {
    const site = guarded({ delayMs: MINUTE });
    for (const key of ['1', '2']) site.door('on', key, { by: 'sensor' });
    await site.after(MINUTE - 1);
    site.door('on', '1', { by: 'sensor' });
    site.door('off', '2');
    await site.clock.tickAsync(1);
    assert.deepEqual([site.log[0].startedBy, await site.after(HOUR)], ['sensor', ['1 started']]);
  });

  it('that is open when its bypass ends alarms, also if its alarm had been stopped', async () => {
    const site = guarded({});
    site.door('on', '1');
    site.door('stop', '1');
    site.door('bypass', '1', { forMs: HOUR, by: 'anna', reason: 'broken' });
    const bypass = { id: 'doors#1', node: 'doors', key: '1', name: '1', by: 'anna', reason: 'broken' };
    assert.deepEqual(site.control.alarms.bypasses(), [{ ...bypass, since: Date.now(), until: Date.now() + HOUR }]);
    assert.deepEqual(await site.after(HOUR - 1), ['1 started', '1 stopped', '1 bypassed']);
    assert.deepEqual(await site.after(1), ['1 unbypassed', '1 started']);
  });

  it('loses its bypass with its node', async () => {
    const site = guarded({});
    site.door('bypass', '1', { forMs: HOUR });
    site.stopNodes();
    site.nodes = {};
    site.startNodes();
    assert.deepEqual([site.take(), site.control.save().alarms], [['1 bypassed', '1 unbypassed'], []]);
  });

  it('that chatters is faulty once, also over a restart, until it has been steady for an hour', async () => {
    const site = guarded({ chatterLimit: 10, debounceMs: 500 });
    const rattle = async (edges) => {
      for (let edge = 0; edge < edges; edge++) site.door(edge % 2 ? 'off' : 'on', '1');
      return site.after(10 * MINUTE);
    };
    assert.deepEqual(await rattle(10), ['1 started', '1 stopped']);
    assert.deepEqual(await rattle(12), ['1 started', '1 faulty', '1 stopped']);
    await site.kill(1000);
    assert.deepEqual([await rattle(50), site.control.alarms.faults().length], [['1 started', '1 stopped'], 1]);
    assert.deepEqual([await site.after(50 * MINUTE - 1), await site.after(1)], [[], ['1 steady']]);
    assert.deepEqual(site.control.alarms.knownOn('doors').length, 1);
  });

  for (const edgesBefore of [10, 12])
    it(`that chatters is faulty once, also if edge ${edgesBefore + 1} is heard days late`, async () => {
      const site = guarded({ chatterLimit: 10, debounceMs: 500 });
      for (let edge = 0; edge < edgesBefore; edge++) site.door(edge % 2 ? 'off' : 'on', '1');
      site.door('on', '1', { tick: performance.now() - 72 * HOUR });
      assert.deepEqual(await site.after(HOUR - 1), ['1 started', '1 faulty']);
      assert.deepEqual(await site.after(1), ['1 steady']);
    });

  it('calls nobody after a restart to an alarm whose time is over', async () => {
    const site = guarded({ escalateAfterMs: 10_000, stopAfterMs: 20_000 });
    site.door('start', '1');
    await site.after(0);
    await site.kill(MINUTE);
    assert.deepEqual(await site.after(0), ['1 stopped']);
  });

  it('is one of a bounded number that wait or were stopped, and neither keeps an armed one from alarming', () => {
    const site = new GuardedSite(fakeClock(), {}, { doors: { area: 'Hall' }, fire: {} });
    site.tell('disarm');
    for (let at = 0; at < 20_000; at++) site.door('on', `${at}`);
    assert.throws(() => site.door('on', 'more'), { code: 'LIMIT_EXCEEDED' });
    for (let at = 0; at < 10_100; at++) for (const type of ['on', 'stop']) site.door(type, `${at}`, { node: 'fire' });
    assert.equal(site.control.alarms.knownOn('fire').length, 10_001);
  });

  it('keeps its time in a record from before the state machine', async () => {
    const site = guarded({ stopAfterMs: MINUTE });
    site.door('start', '1');
    site.door('acknowledge', '1');
    await site.after(20_000);
    const alarms = site.record.alarms.map(({ machine, ...alarm }) => ({
      ...alarm,
      startTick: machine.run?.since ?? 0,
    }));
    site.record = recordSchema.parse({ ...site.record, alarms, areas: undefined, clockOffset: undefined });
    await site.kill(10_000);
    assert.equal(site.groups.doors.state, 'acknowledged');
    assert.deepEqual([await site.after(29_999), await site.after(1)], [[], ['1 stopped']]);
  });
});

describe("a site's timers", () => {
  it('fire in order, each at the time that it was last set to', () => {
    const settings = fc.array(fc.tuple(fc.nat(30), fc.oneof(fc.nat(50), fc.constant(Infinity))), {
      maxLength: 200,
      size: 'max',
    });
    fc.assert(
      fc.property(settings, (all) => {
        const [timers, fired] = [new Timers(assert.fail, () => 0), []];
        const each = Array.from({ length: 31 }, (_, id) => newTimer((at) => fired.push([id, at])));
        timers.hold();
        for (const [id, at] of all) timers.set(each[id], at);
        timers.runUntil(50);
        const expected = [...new Map(all)].filter(([, at]) => at !== Infinity);
        assert.deepEqual(new Map(fired), new Map(expected));
        assert.deepEqual(
          fired.map(([, at]) => at),
          expected.map(([, at]) => at).sort((a, b) => a - b),
        );
      }),
    );
  });
});

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { restoreLegacyAlarm } = require('#src/control/state/legacy');
const { IDLE } = require('#src/control/alarms/state');
const { recordSchema } = require('#src/control/state/record');
const { NO_ACTIONS, startAlarms } = require('../support/fake-alarms');
const { fakeClock } = require('../support/lifecycle');
const { ROOT } = require('../support/paths');

const HOUR = 3_600_000;
const ACTIONS = {
  ...NO_ACTIONS,
  start: ['CloseContact(5)'],
  escalate: ['CloseContact(6)'],
  stop: ['OpenContact(5)'],
};
const FIRE = { name: 'Fire', priority: 'critical', actions: ACTIONS, eventType: 7, catchUp: true };
const withoutKeys = (lines) => lines.map((line) => line.replace(/,\d{10}/, ''));

/** Lets `prepare` act on a site, and gives the site that another process makes of its record `ageMs` later. */
async function restored(ageMs, prepare, config) {
  const clock = fakeClock();
  const before = startAlarms(clock);
  before.link.push('CrossSwitch(10,1,0)');
  await prepare(before);
  await before.after();
  const record = recordSchema.parse(JSON.parse(JSON.stringify(before.control.save())));
  record.saved = { ...record.saved, run: 'another', time: Date.now() - ageMs };
  const rig = startAlarms(clock, config);
  const warnings = [];
  rig.site.traffic.on('warning', (warning) => warnings.push(String(warning)));
  rig.control.restore(record);
  return { ...rig, warnings, sent: async (ms) => withoutKeys(await rig.after(ms)) };
}

const burning = ({ alarm }) => void alarm(20, FIRE).start();
const burningInOutage = (rig) => (rig.link.drop(), burning(rig));

describe('a record with starts that are owed', () => {
  it('sends them while it is fresh, without a warning', async () => {
    const { alarm, sent, warnings } = await restored(HOUR - 1000, burningInOutage);
    alarm(20, FIRE);
    assert.deepEqual((await sent()).sort(), ['CloseContact(5)', 'CrossSwitch(20,1,0)', 'StartEvent(7)']);
    assert.deepEqual(warnings, []);
  });

  for (const [how, ageMs, warning, config] of [
    ['a day old', 24 * HOUR, /is 24 hours old, and the limit is 60 minutes/],
    ['older than staleAfter', 11_000, /is 11 seconds old, and the limit is 10 seconds/, { staleAfter: 10 }],
    ['from before the clock was set back', -3 * HOUR, /3 hours ahead, so the clock was set back/],
  ]) {
    it(`sends none when it is ${how}, and warns`, async () => {
      const { alarm, sent, warnings, control } = await restored(ageMs, burningInOutage, config);
      alarm(20, { ...FIRE, escalateAfterMs: 5000 });
      assert.deepEqual([await sent(HOUR), control.alarms.summary('alarm 20').stale], [[], true]);
      assert.match(warnings.join(), warning);
      assert.match(warnings.join(), /alarms are stale.*"Fire"/);
    });
  }
});

describe('a stale record', () => {
  it('still sends its undos', async () => {
    const { sent } = await restored(30 * 24 * HOUR, async ({ alarm, after, link, control }) => {
      const fire = alarm(20, FIRE);
      fire.start();
      await control.outputs.pulse(3, HOUR, {}, {});
      await after();
      link.drop();
      fire.stop();
    });
    assert.deepEqual((await sent()).sort(), [
      'CrossSwitch(10,1,0)',
      'OpenContact(3)',
      'OpenContact(5)',
      'StopEvent(7)',
    ]);
  });

  it('is no reason to warn if nothing runs in it', async () => {
    assert.deepEqual((await restored(30 * 24 * HOUR, () => {})).warnings, []);
  });
});

describe('a stale alarm', () => {
  const stale = () => restored(30 * 24 * HOUR, burning);

  it('gives way to the lowest fresh alarm, and can be stopped', async () => {
    const { alarm, sent } = await stale();
    const [fire, door] = [alarm(20, FIRE), alarm(21, { priority: 'low' })];
    door.start();
    assert.deepEqual(await sent(), ['CrossSwitch(21,1,0)']);
    fire.stop();
    assert.deepEqual((await sent()).sort(), ['OpenContact(5)', 'StopEvent(7)']);
    door.stop();
    assert.deepEqual(await sent(), ['CrossSwitch(10,1,0)']);
  });

  it('is not shown again after an outage, and leaves what an operator has switched', async () => {
    const { alarm, sent, link } = await stale();
    const fire = alarm(20, { ...FIRE, eventType: undefined });
    link.drop();
    link.open();
    assert.deepEqual(await sent(), []);
    link.push('CrossSwitch(33,1,0)');
    fire.stop();
    assert.deepEqual(await sent(), ['OpenContact(5)']);
  });

  it('becomes a new alarm by a start, with a recording of its own', async () => {
    const { alarm, sent, control } = await stale();
    const fire = alarm(20, FIRE);
    const { foreignKey } = fire.it.state;
    const change = fire.start();
    assert.deepEqual([change.change, change.stale, change.foreignKey === foreignKey], ['started', undefined, false]);
    assert.deepEqual((await sent()).sort(), [
      'CloseContact(5)',
      'CrossSwitch(20,1,0)',
      'StartEvent(7)',
      'StopEvent(7)',
    ]);
    alarm(21, { priority: 'high' }).start();
    assert.equal(control.arbiter.alarmOn(1), 'alarm 20');
  });

  it('stays stale in the next record, however young that is', async () => {
    const { alarm, control, clock } = await stale();
    alarm(20, FIRE).acknowledge();
    assert.equal(startAlarms(clock, {}, control.save()).control.alarms.summary('alarm 20').stale, true);
  });

  it('is not shown when the fresh alarm that covered it becomes stale too', async () => {
    const { alarm, control, clock, sent } = await stale();
    alarm(21, { priority: 'low' }).start();
    await sent();
    const record = { ...control.save(), saved: { time: 0, run: 'another', tick: 0 } };
    assert.deepEqual(await startAlarms(clock, {}, record).after(), []);
  });

  it('ends at once if its time is over', async () => {
    const { alarm, sent } = await stale();
    alarm(20, { ...FIRE, stopAfterMs: 60_000 });
    assert.deepEqual((await sent()).sort(), ['CrossSwitch(10,1,0)', 'OpenContact(5)', 'StopEvent(7)']);
  });

  it("does not keep the siren on after its node's fresh alarms, and starts anew by its key", async () => {
    const source = { by: null, cause: {} };
    const doorsOn = ({ site, control }) => {
      const settings = { id: 'doors', name: 'Doors', priority: 'low', cameras: [], monitors: [], actions: ACTIONS };
      const group = new AlarmGroup({ ...site, ...control }, settings, (name) => ({ name }), { unasked: assert.fail });
      group.resume();
      return group;
    };
    const rig = await restored(2 * HOUR, (before) => void doorsOn(before).start('1', source));
    const doors = doorsOn(rig);
    doors.start('2', source);
    await rig.sent().then((lines) => assert.deepEqual([lines, doors.isStale], [['CloseContact(5)'], false]));
    doors.command('stop', '2', source);
    assert.deepEqual([await rig.sent(), doors.isStale], [['OpenContact(5)'], true]);
    doors.start('1', source);
    assert.deepEqual([await rig.sent(), doors.isStale], [['CloseContact(5)'], false]);
  });

  it('is one of release 0.1 whose last change is older than the limit', () => {
    const { control } = startAlarms();
    for (const [id, hours] of Object.entries({ young: 0.5, old: 2 }))
      restoreLegacyAlarm({ id, name: id }, { ...IDLE, state: 'active', startedAt: Date.now() - hours * HOUR }, control);
    assert.deepEqual([control.alarms.summary('young').stale, control.alarms.summary('old').stale], [undefined, true]);
  });
});

describe("an alarm's commands", () => {
  it('all carry its priority as their rank', async () => {
    const { alarm, after, site } = startAlarms();
    const ranks = [];
    site.traffic.on('command', (_, { rank }) => ranks.push(rank));
    const fire = alarm(20, { ...FIRE, priority: 'high' });
    fire.start();
    await after();
    fire.stop();
    await after();
    assert.deepEqual(ranks, Array(6).fill(2));
  });

  it('have foreign keys that differ between two processes in the same second, and fit 32 bits', () => {
    const script = "Date.now = () => 1.8e12; require('#src/control/alarms/recordings').newForeignKey()";
    const [first, second] = [1, 2].map(() => Number(execFileSync(process.execPath, ['-p', script], { cwd: ROOT })));
    assert.ok(first !== second && [first, second].every((key) => key > 0 && key < 2 ** 31), `${first} ${second}`);
  });
});

const assert = require('node:assert/strict');
const { startClaims } = require('../support/fake-claims');
const { GuardedSite } = require('../support/guarded-site');
const { fakeClock } = require('../support/lifecycle');

const [ON, OFF, BACK, SHOW] = ['CloseContact(5)', 'OpenContact(5)', 'CrossSwitch(10,1,0)', 'CrossSwitch(21,1,0)'];

describe('an action that repeats a command which a later one has replaced', () => {
  async function secondAlarm(echoes) {
    const rig = startClaims();
    const { link, start, stop, want, after } = rig;
    link.push(BACK);
    const run = async (id, camera, isEchoed) => {
      if (camera) start(id, camera, { hold: true });
      else stop(id);
      want(id, camera ? [5] : []);
      for (const line of await after(10)) if (isEchoed) link.push(line);
    };
    for (const camera of [20, undefined]) await run('zero', camera, echoes);
    await run('first', 20, echoes);
    await run('first');
    await run('second', 21);
    await after(1000);
    for (const line of [OFF, BACK]) link.push(line);
    return rig;
  }

  it("is an operator's, if the server is not known to echo", async () => {
    const { after, want, warnings } = await secondAlarm(false);
    assert.deepEqual([await after(), warnings.length], [[SHOW], 1]);
    want('third', [5]);
    assert.deepEqual(await after(), [ON]);
  });

  it('is a late echo, if it is', async () => {
    const { after, warnings } = await secondAlarm(true);
    assert.deepEqual([await after(), warnings], [[], []]);
  });
});

describe('a latched alarm that nobody has acknowledged', () => {
  async function latched(rules) {
    const doors = { area: 'Hall', latch: true, cameras: [7], monitors: [1], outputs: [5], keepManual: true, ...rules };
    const site = new GuardedSite(fakeClock(), {}, { doors });
    site.door('on', '1');
    await site.after(5000);
    site.door('off', '1');
    site.tell('disarm');
    await site.after(60_000);
    site.link.take();
    return site;
  }

  it('is retriggered, shown and sounded anew by the next opening, and keeps its start', async () => {
    const site = await latched();
    const { startedAt } = site.control.alarms.summary('doors#1');
    for (const line of [OFF, BACK]) site.link.push(line);
    site.tell('arm');
    site.door('on', '1');
    assert.deepEqual(await site.after(1), ['armed', '1 retriggered']);
    assert.deepEqual(site.link.take().sort(), [ON, 'CrossSwitch(7,1,0)']);
    assert.equal(site.control.alarms.summary('doors#1').startedAt, startedAt);
  });

  it('is retriggered at the arming by a door that has opened before', async () => {
    const site = await latched();
    site.door('on', '1');
    assert.deepEqual(await site.after(1), []);
    site.tell('arm');
    assert.deepEqual(await site.after(1), ['armed', '1 retriggered']);
  });

  it('is retriggered only once its delay has passed again', async () => {
    const site = await latched({ delayMs: 5000 });
    site.tell('arm');
    site.door('on', '1');
    assert.deepEqual([await site.after(4999), await site.after(1)], [['armed'], ['1 retriggered']]);
  });
});

describe('a latched alarm whose time has run out', () => {
  for (const [how, steps, delayMs] of [
    ['is still open', ['on'], 0],
    ['opens again', ['off', 'on'], 0],
    ['opens again for a longer delay', ['off', 'on'], 5000],
  ])
    it(`is retriggered by a door that ${how}, and its time counts anew`, async () => {
      const site = new GuardedSite(fakeClock(), {}, { doors: { latch: true, stopAfterMs: 1000, delayMs } });
      site.door('on', '1');
      await site.after(delayMs + 2000);
      for (const type of steps) site.door(type, '1');
      assert.deepEqual(await site.after(delayMs), ['1 retriggered']);
      site.door('acknowledge', '1');
      assert.deepEqual([await site.after(999), await site.after(1)], [['1 acknowledged'], ['1 stopped']]);
    });
});

describe('an alarm with retrigger', () => {
  it('keeps its first start through a crash, and the next alarm has its own', async () => {
    const site = new GuardedSite(fakeClock(), {}, { doors: { retrigger: true } });
    const first = Date.now();
    for (const ms of [1000, 2000]) {
      site.door('start', '1');
      await site.clock.tickAsync(ms);
    }
    await site.kill(1000);
    for (const type of ['start', 'stop', 'start']) site.door(type, '1');
    assert.deepEqual(
      site.log.map(({ startedAt, firstStartedAt = startedAt }) => `${firstStartedAt - first} ${startedAt - first}`),
      ['0 0', '0 1000', '0 4000', '0 4000', '4000 4000'],
    );
  });
});

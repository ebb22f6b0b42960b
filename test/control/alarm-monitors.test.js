const assert = require('node:assert/strict');
const { startClaims } = require('../support/fake-claims');
const { tempFile } = require('../support/lifecycle');

const presets = (lines) => lines.filter((line) => /Pre/.test(line)).map((line) => line.match(/\d+/g).join(':'));

describe('the monitors that an alarm is shown on', () => {
  it('leave out one that somebody has switched, until its camera is back', async () => {
    const { start, after, control, site, link } = startClaims();
    const shown = () => [control.arbiter.monitorsShowing('fire'), control.arbiter.alarmOn(1)];
    start('fire', 20);
    (await after()).forEach(link.push);
    assert.deepEqual(shown(), [[1], 'fire']);
    await site.switchboard.apply([{ command: 'switch', camera: 9, monitor: 1 }]);
    assert.deepEqual(shown(), [[], undefined]);
    link.push('CrossSwitch(20,1,0)');
    assert.deepEqual(shown(), [[1], 'fire']);
  });

  it('leave out a switch that is owed or was refused', async () => {
    const { start, after, control, link } = startClaims();
    link.failWith = () => 'REFUSED';
    start('refused', 20);
    await after();
    link.drop();
    start('owed', 21, { monitor: 2 });
    assert.deepEqual(
      ['refused', 'owed'].map((id) => control.arbiter.monitorsShowing(id)),
      [[], []],
    );
  });
});

describe('a monitor that an alarm holds', () => {
  async function held(more) {
    const rig = startClaims();
    rig.link.push('CrossSwitch(10,1,0)');
    rig.start('Fire', 20, { hold: true, ...more });
    await rig.after();
    return rig;
  }

  it('refuses each kind of switch, and all of a list that has one', async () => {
    const { site, after } = await held();
    const refusal = { code: 'MONITOR_HELD', message: /Monitor 1 .* "Fire" holds it until it is acknowledged/ };
    const other = { command: 'switch', camera: 9, monitor: 2 };
    for (const change of [{ command: 'switch', camera: 9 }, { command: 'clear' }, { command: 'copy', from: 2 }])
      assert.throws(() => site.switchboard.apply([other, { ...change, monitor: 1 }]), refusal);
    await assert.rejects(site.traffic.send(site.traffic.prepare('CrossSwitch(9,1,0)')), refusal);
    assert.deepEqual(await after(), []);
    await site.switchboard.apply([other]);
  });

  it("switches another client's picture back, also with keepManual", async () => {
    const { link, after, stop } = await held({ keepManual: true });
    for (const foreign of ['CrossSwitch(9,1,0)', 'ClearVideoOutput(1)']) {
      link.push(foreign);
      assert.deepEqual(await after(), ['CrossSwitch(20,1,0)']);
    }
    stop('Fire');
    assert.deepEqual(await after(), ['CrossSwitch(10,1,0)']);
  });

  it('is free once the alarm is acknowledged', async () => {
    const { site, link, after, acknowledge } = await held();
    acknowledge('Fire');
    link.push('CrossSwitch(8,1,0)');
    await site.switchboard.apply([{ command: 'switch', camera: 9, monitor: 1 }]);
    assert.deepEqual(await after(), ['CrossSwitch(9,1,0)']);
  });

  it('goes to a more urgent alarm and stays held, and to a newer one only after the acknowledgement', async () => {
    const { site, after, start, stop, acknowledge } = await held();
    start('Door', 21);
    assert.deepEqual(await after(), []);
    start('Raid', 22, { rank: 3 });
    assert.deepEqual(await after(), ['CrossSwitch(22,1,0)']);
    assert.throws(() => site.switchboard.apply([{ command: 'clear', monitor: 1 }]), { code: 'MONITOR_HELD' });
    stop('Raid');
    assert.deepEqual(await after(), ['CrossSwitch(20,1,0)']);
    acknowledge('Fire');
    assert.deepEqual(await after(), ['CrossSwitch(21,1,0)']);
  });

  it('stays with the first of the alarms that hold, and goes to the others in turn', async () => {
    const { after, start, acknowledge } = await held();
    start('second', 21, { hold: true });
    start('third', 22, { hold: true });
    assert.deepEqual(await after(), []);
    acknowledge('Fire');
    assert.deepEqual(await after(), ['CrossSwitch(21,1,0)']);
    acknowledge('second');
    assert.deepEqual(await after(), ['CrossSwitch(22,1,0)']);
  });

  it('is switched back slowly, with one warning, if another client insists', async () => {
    const { link, after, warnings, site } = await held();
    const sent = [];
    for (let round = 0; round < 100; round++) {
      link.push('CrossSwitch(9,1,0)');
      sent.push(...(await after(100)));
    }
    await after(5000);
    assert.ok(sent.length <= 15, `${sent.length} switches`);
    assert.equal(site.routes.get(1).camera, 20);
    assert.deepEqual(
      warnings.map((warning) => /keeps switching monitor 1/.test(warning)),
      [true],
    );
  });

  it('is shown again after a restart', async () => {
    const { control, clock } = await held();
    assert.deepEqual(await startClaims({ clock, record: control.save() }).after(), ['CrossSwitch(20,1,0)']);
  });

  it('is still held after a restart, unless the record is stale', async () => {
    const { control, clock } = await held();
    const record = control.save();
    const clear = ({ site }) => site.switchboard.apply([{ command: 'clear', monitor: 1 }]);
    assert.throws(() => clear(startClaims({ clock, record })), { code: 'MONITOR_HELD' });
    await clock.tickAsync(7_200_000);
    await clear(startClaims({ clock, record }));
  });
});

describe('a full pool', () => {
  const POOL = { pool: [1, 2] };

  it('displaces the acknowledged alarm, and gives the next free monitor to one that nobody has seen to', async () => {
    const { start, acknowledge, stop, after } = startClaims();
    start('a', 11, POOL);
    start('b', 12, POOL);
    acknowledge('b');
    await after();
    start('c', 13, POOL);
    assert.deepEqual(await after(), ['CrossSwitch(13,2,0)']);
    start('d', 14, POOL);
    await after();
    stop('c');
    assert.deepEqual(await after(), ['CrossSwitch(11,2,0)']);
  });

  it('takes no picture away for an acknowledgement alone, nor from a more urgent alarm', async () => {
    const { start, acknowledge, after } = startClaims();
    start('a', 11, POOL);
    start('urgent', 12, { ...POOL, rank: 3 });
    start('c', 13, POOL);
    await after();
    acknowledge('c');
    acknowledge('urgent');
    assert.deepEqual(await after(), []);
    start('d', 14, POOL);
    assert.deepEqual(await after(), ['CrossSwitch(14,1,0)']);
  });
});

describe("a monitor's camera in the inventory", () => {
  for (const [what, before, back] of [
    ['returns to a monitor that was never switched', undefined, 'CrossSwitch(7,1,0)'],
    ['gives way to a known picture', 'CrossSwitch(10,1,0)', 'CrossSwitch(10,1,0)'],
    ['does not fill a monitor that was cleared', 'ClearVideoOutput(1)', 'ClearVideoOutput(1)'],
  ]) {
    it(what, async () => {
      const inventoryFile = tempFile('site.csv', 'type,number,name,camera\ncamera,7,Lobby,\nmonitor,1,Desk,Lobby');
      const { start, stop, after, link } = startClaims({ config: { inventoryFile } });
      if (before) link.push(before);
      start('door', 20);
      await after();
      stop('door');
      assert.deepEqual(await after(), [back]);
    });
  }
});

describe('a dome', () => {
  for (const [where, place] of Object.entries({
    'one monitor': {},
    'a pool': { pool: [1, 2] },
    'no monitor': { monitor: null },
  })) {
    it(`turns back to the first door when the second closes, with ${where}`, async () => {
      const { start, stop, acknowledge, after } = startClaims();
      start('one', 5, { preset: 1, ...place });
      assert.deepEqual(presets(await after()), ['5:1']);
      start('two', 5, { preset: 2, ...place });
      acknowledge('two');
      assert.deepEqual(presets(await after()), ['5:2']);
      stop('two');
      assert.deepEqual(presets(await after()), ['5:1']);
      stop('one');
      assert.deepEqual(presets(await after()), []);
    });
  }

  it('stays with the alarm that is shown when a lesser one starts', async () => {
    const { start, after } = startClaims();
    start('fire', 5, { preset: 1, rank: 3 });
    start('door', 5, { preset: 2 });
    assert.deepEqual(presets(await after()), ['5:1']);
  });

  it('follows the shown alarm, and not a stronger one that is hidden', async () => {
    const { start, after } = startClaims();
    start('shown', 5, { preset: 1, monitor: 2 });
    start('raid', 6, { rank: 3 });
    start('hidden', 5, { preset: 2, rank: 2 });
    assert.deepEqual(presets(await after()), ['5:1']);
  });

  it('is turned again for an alarm that moves up', async () => {
    const { start, stop, after } = startClaims();
    start('one', 5, { preset: 1 });
    start('two', 6);
    await after();
    stop('two');
    assert.deepEqual(presets(await after()), ['5:1']);
  });

  it('is turned once the link is back, if its alarm still runs', async () => {
    const { start, stop, after, link } = startClaims();
    link.drop();
    start('one', 5, { preset: 1 });
    start('over', 6, { preset: 2, monitor: 2 });
    await after(60_000);
    stop('over');
    link.open();
    assert.deepEqual(presets(await after()), ['5:1']);
  });

  it('is not turned by a restart, in whichever order its alarms return', async () => {
    const { start, after, control, clock } = startClaims();
    start('one', 5, { preset: 1, monitor: null });
    start('two', 5, { preset: 2, monitor: null });
    await after();
    const next = startClaims({ clock, record: control.save() });
    next.start('one', 5, { preset: 1, monitor: null });
    next.start('two', 5, { preset: 2, monitor: null });
    assert.deepEqual(await next.after(), []);
    next.stop('two');
    assert.deepEqual(presets(await next.after()), ['5:1']);
  });

  it('is not turned for a stale alarm', async () => {
    const { start, after } = startClaims();
    start('old', 5, { preset: 1, rank: -3 });
    assert.deepEqual(presets(await after()), []);
  });
});

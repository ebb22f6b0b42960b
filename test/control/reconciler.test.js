const assert = require('node:assert/strict');
const { NO_ACTIONS, startAlarms } = require('../support/fake-alarms');

const ACTIONS = { ...NO_ACTIONS, start: ['On(5)'], acknowledge: ['Mute(5)'], stop: ['Off(5)'] };

function start(settings) {
  const rig = startAlarms();
  const siren = rig.alarm(20, { monitors: [], actions: ACTIONS, catchUp: true, ...settings });
  const owed = () => rig.control.reconciler.owed().map(({ command }) => command);
  const reconnect = (ms = 0) => (rig.link.open(), rig.after(ms));
  return { ...rig, siren, owed, reconnect };
}

describe('what a server is owed', () => {
  it('is caught up in order while the alarm runs', async () => {
    const { link, siren, owed, after, reconnect } = start();
    link.drop();
    siren.start();
    siren.acknowledge();
    await after(60_000);
    assert.deepEqual(owed(), ['On(5)', 'Mute(5)']);
    assert.match(siren.failures[0].message, /On\(5\) is owed, and will be sent .* if it is still wanted then: cut/);
    assert.deepEqual([await reconnect(), owed()], [['On(5)', 'Mute(5)'], []]);
  });

  it('is only the stop actions of an alarm that came and went unseen, however often', async () => {
    const { link, siren, after, reconnect } = start({ monitors: [1], eventType: 7 });
    link.drop();
    for (let round = 0; round < 500; round++) (siren.start(), siren.stop(), await after(round % 2 ? 3000 : 0));
    assert.deepEqual(await reconnect(60_000), ['Off(5)']);
  });

  it('never holds a start that may have arrived', async () => {
    const { control, link, siren, after, reconnect } = start({ eventType: 7, foreignKey: 1 });
    link.failWith = () => 'LINK_LOST';
    siren.start();
    assert.deepEqual(control.save().owed, []);
    assert.deepEqual(await after(), ['StartEvent(7,1)', 'On(5)']);
    link.failWith = () => undefined;
    link.drop();
    assert.deepEqual(await reconnect(60_000), []);
    siren.stop();
    assert.deepEqual(await after(), ['StopEvent(7,1)', 'Off(5)']);
  });

  it('lets no repeated stop undo the start after it', async () => {
    const { link, siren, after } = start();
    siren.start();
    await after();
    link.failWith = () => 'NO_REPLY';
    siren.stop();
    siren.start();
    assert.deepEqual(await after(), ['Off(5)']);
    assert.match(siren.failures[0].message, /Off\(5\) got no answer, so it is owed and will be sent again/);
    link.failWith = () => undefined;
    assert.deepEqual(await after(60_000), ['Off(5)', 'On(5)']);
  });

  it('sends every action of a burst while the link is up', async () => {
    const { siren, after } = start();
    for (let round = 0; round < 3; round++) (siren.start(), siren.stop());
    assert.deepEqual([await after(), siren.failures], [Array(3).fill(['On(5)', 'Off(5)']).flat(), []]);
  });

  it('tries a command that is never answered ever more rarely, and lets the alarm start again', async () => {
    const { link, siren, owed, after } = start();
    siren.start();
    link.failWith = (line) => (line === 'Off(5)' ? 'NO_REPLY' : undefined);
    siren.stop();
    await after(60_000);
    const tries = (await after(60_000)).length;
    assert.ok(tries >= 12 && tries <= 25, `${tries} tries in a minute`);
    assert.deepEqual(owed(), ['Off(5)']);
    siren.start();
    assert.deepEqual(await after(60_000), ['On(5)']);
  });

  it('gives a refused command up, and says so', async () => {
    const { link, siren, faults, owed, after, reconnect } = start();
    siren.start();
    await after();
    link.drop();
    siren.stop();
    await after(2000);
    link.failWith = () => 'REFUSED';
    assert.deepEqual([await reconnect(60_000), faults, owed()], [['Off(5)'], ['REFUSED'], []]);
  });

  const silent = {
    'repeats a stop that nobody confirmed shortly before a drop': [() => {}, ['Off(5)']],
    'does not repeat it once it was echoed': [({ link }) => link.push('Off(5)'), []],
    'does not repeat it once the alarm has started again': [({ siren }) => siren.start(), []],
    'does not repeat it after half a minute': [({ after }) => after(30_000), []],
  };
  for (const [title, [meanwhile, repeated]] of Object.entries(silent)) {
    it(`on a server that never replies, ${title}`, async () => {
      const rig = start();
      rig.link.confirms = false;
      rig.siren.start();
      rig.siren.stop();
      await rig.after();
      await meanwhile(rig);
      await rig.after();
      rig.link.drop();
      assert.deepEqual(await rig.reconnect(), repeated);
    });
  }

  it('has a stop that nobody confirmed in its record for half a minute', async () => {
    const { control, link, siren, after } = start();
    link.confirms = false;
    siren.start();
    siren.stop();
    const savedAfter = async (ms) => (await after(ms), control.save().owed.map(({ text }) => text));
    assert.deepEqual([await savedAfter(29_000), await savedAfter(1000)], [['Off(5)'], []]);
  });

  it('delivers more than a link can hold at once', async () => {
    const { link, alarm, after, reconnect } = start();
    const doors = Array.from({ length: 12_000 }, (_, at) =>
      alarm(at + 100, { monitors: [], actions: { ...NO_ACTIONS, stop: [`Off(${at})`] } }),
    );
    link.drop();
    for (const door of doors) (door.start(), door.stop());
    await after(2000);
    assert.deepEqual(
      await reconnect(),
      doors.map((_, at) => `Off(${at})`),
    );
  });

  it('stands in the audit trail when it fails and when it is delivered', async () => {
    const { site, link, siren, after, reconnect } = start();
    link.drop();
    siren.start();
    await after(2000);
    await reconnect();
    assert.deepEqual(
      site.audit.list().map(({ node, detail, outcome }) => `${node} ${detail} ${outcome}`),
      ['alarm 20 On(5) LINK_DOWN', 'alarm 20 On(5) confirmed'],
    );
  });
});

const assert = require('node:assert/strict');
const { NO_ACTIONS, startAlarms } = require('../support/fake-alarms');
const { fakeClock } = require('../support/lifecycle');

const ACTIONS = {
  ...NO_ACTIONS,
  start: ['CloseContact(5)', 'CloseContact(9)', 'Page(1)'],
  stop: ['OpenContact(5)'],
};
const FIRE = { actions: ACTIONS, eventType: 7, foreignKey: 1 };
const STANDING = ['CloseContact(5)', 'CrossSwitch(20,1,0)', 'StartEvent(7,1)'];
const ENDS = ['CrossSwitch(10,1,0)', 'OpenContact(5)', 'StopEvent(7,1)'];

/** `takeover` lets the other server take charge, and gives what that one is sent, sorted. */
function startPair(clock = fakeClock()) {
  const rig = startAlarms(clock);
  const { link, after } = rig;
  link.active = 'primary';
  link.push('CrossSwitch(10,1,0)');
  const change = () => {
    link.active = link.active === 'primary' ? 'standby' : 'primary';
    link.emit('takeover');
  };
  const sent = async (ms) => (await after(ms)).sort();
  return { ...rig, change, sent, takeover: async () => (await after(), change(), sent()) };
}

describe('the server that takes over', () => {
  it("gets a running alarm's camera, recording and siren, but not its impulses", async () => {
    const { alarm, takeover } = startPair();
    alarm(20, FIRE).start();
    assert.deepEqual([await takeover(), await takeover()], [STANDING, STANDING]);
  });

  it('gets nothing of an alarm that was over before', async () => {
    const { alarm, takeover, after } = startPair();
    const fire = alarm(20, FIRE);
    fire.start();
    await after();
    fire.stop();
    assert.deepEqual([await takeover(), await takeover()], [[], []]);
  });

  it('gets what is owed, and so does the other when it returns', async () => {
    const { alarm, takeover, after, link, change, sent } = startPair();
    const fire = alarm(20, FIRE);
    fire.start();
    await after();
    link.drop();
    fire.stop();
    await after(10_000);
    link.active = 'standby';
    link.open();
    assert.deepEqual([await sent(), await takeover()], [ENDS, ENDS]);
    change();
    assert.deepEqual(await sent(), []);
  });

  it('gets, once, the end of what it was left with, also after a restart', async () => {
    const before = startPair();
    const fire = before.alarm(20, FIRE);
    fire.start();
    await before.takeover();
    fire.stop();
    assert.deepEqual(await before.sent(), ENDS);
    const { link, after } = startAlarms(before.clock, {}, before.control.save());
    link.active = 'primary';
    assert.deepEqual((await after()).sort(), ENDS);
    assert.deepEqual([await before.takeover(), await before.takeover(), await before.takeover()], [ENDS, [], []]);
  });

  it('gets the ends that the other has refused', async () => {
    const { alarm, takeover, after, link } = startPair();
    const fire = alarm(20, FIRE);
    fire.start();
    await after();
    link.failWith = () => (link.active === 'standby' ? 'REFUSED' : undefined);
    await takeover();
    fire.stop();
    assert.deepEqual(await takeover(), ENDS);
  });

  it('gets no end of an alarm that runs again, but that of its earlier recording', async () => {
    const { alarm, takeover, after } = startPair();
    const fire = alarm(20, { ...FIRE, foreignKey: undefined });
    const first = fire.start().foreignKey;
    await takeover();
    fire.stop();
    await after();
    const second = fire.start().foreignKey;
    assert.deepEqual(await takeover(), [...STANDING.slice(0, 2), `StartEvent(7,${second})`, `StopEvent(7,${first})`]);
  });

  it('does not undo what has been switched since', async () => {
    const { alarm, takeover, after, link } = startPair();
    const fire = alarm(20, { actions: ACTIONS });
    fire.start();
    await takeover();
    fire.stop();
    await after(60_000);
    link.push('CrossSwitch(33,1,0)');
    link.push('CloseContact(5)');
    assert.deepEqual(await takeover(), ['CrossSwitch(33,1,0)']);
  });

  it("keeps an operator's camera, and a siren that was silenced", async () => {
    const { alarm, takeover, after, link } = startPair();
    const fire = alarm(20, { actions: { ...ACTIONS, acknowledge: ['OpenContact(5)'] }, keepManual: true });
    fire.start();
    await after();
    fire.acknowledge();
    link.push('CrossSwitch(33,1,0)');
    assert.deepEqual(await takeover(), ['CrossSwitch(33,1,0)', 'OpenContact(5)']);
  });

  it('gets each contact as it was last set, unless that failed or it has changed since', async () => {
    const { control, takeover, link, site } = startPair();
    link.failWith = (text) => (text === 'CloseContact(3)' ? 'REFUSED' : undefined);
    await Promise.allSettled([1, 2, 3, 4, 5].map((contact) => control.outputs.set(contact, true, {})));
    await control.outputs.set(2, false, {});
    await site.traffic.send(site.traffic.prepare('OpenContact(4)'));
    link.push('OpenContact(5)');
    assert.deepEqual(await takeover(), ['CloseContact(1)', 'OpenContact(2)']);
  });

  it('gets the end of a pulse and a move but not their starts, and so does the other when it returns', async () => {
    const { control, takeover, sent } = startPair();
    await control.outputs.pulse(3, 5000, {}, {});
    await control.ptz.steer(2, { command: 'pan_left', speed: 50, limitMs: 5000 }, {}, {});
    const ends = ['OpenContact(3)', 'PanStop(2)'];
    assert.deepEqual([await takeover(), await sent(5000), await takeover()], [[], ends, ends]);
  });

  it('gets no start of a stale record', async () => {
    const before = startPair();
    before.alarm(20, FIRE).start();
    await before.control.outputs.set(1, true, {});
    const record = before.control.save();
    const { control, alarm, takeover } = startPair(before.clock);
    control.restore({ ...record, saved: { ...record.saved, run: 'another', time: 0 } });
    alarm(20, FIRE);
    assert.deepEqual(await takeover(), []);
  });
});

describe('a pulse', () => {
  it('is no standing state, even if Node-RED crashes during it and learns of the pair only later', async () => {
    const before = startPair();
    await before.control.outputs.pulse(9, 5000, {}, {});
    const { link, after } = startAlarms(before.clock, {}, before.control.save());
    assert.deepEqual(await after(), ['OpenContact(9)']);
    link.active = 'standby';
    link.emit('takeover');
    assert.deepEqual(await after(), []);
  });

  it("is no standing state after another client's on has made it last", async () => {
    const { control, link, after, takeover } = startPair();
    await control.outputs.pulse(9, 60_000, {}, {});
    await after(20_000);
    link.push('CloseContact(9)');
    assert.deepEqual(await takeover(), []);
  });
});

describe('a standby that is added later', () => {
  for (const [kind, changes, wanted] of [
    ['gets the sirens and contacts', {}, ['CloseContact(5)', 'CloseContact(7)']],
    ['gets none of a stale record', { run: 'another', time: 0 }, []],
  ])
    it(kind, async () => {
      const single = startAlarms();
      single.alarm(20, { actions: ACTIONS, monitors: [] }).start();
      await single.control.outputs.set(7, true, {});
      await single.after();
      const record = single.control.save();
      const { control, alarm, takeover } = startPair(single.clock);
      control.restore({ ...record, saved: { ...record.saved, ...changes } });
      alarm(20, { actions: ACTIONS, monitors: [] });
      assert.deepEqual(await takeover(), wanted);
    });
});

describe('a standby that does not work yet when it takes over', () => {
  async function startSilent() {
    const rig = startPair();
    const fire = rig.alarm(20, FIRE);
    const warnings = [];
    rig.site.traffic.on('warning', ({ key }) => warnings.push(key));
    fire.start();
    await rig.after(60_000);
    rig.link.confirms = false;
    assert.deepEqual(await rig.takeover(), STANDING);
    return { ...rig, fire, warnings };
  }

  it('is reported, and gets the standing state again at its first sign of life, once', async () => {
    const { link, sent, warnings } = await startSilent();
    assert.deepEqual([await sent(600_000), warnings], [[], ['control.state.standbySilent']]);
    link.confirms = true;
    link.emit('alive');
    assert.deepEqual([await sent(), await sent(600_000)], [STANDING, []]);
  });

  it('gets the ends that it has ignored when it first confirms a command, and they are saved meanwhile', async () => {
    const { link, sent, fire, control, site } = await startSilent();
    fire.stop();
    assert.deepEqual(await sent(600_000), ENDS);
    const record = control.save();
    assert.deepEqual(
      [record.handover.isDue, record.handover.undos.standby.map(({ text }) => text).sort()],
      [true, ENDS],
    );
    link.confirms = true;
    await site.traffic.send(site.traffic.prepare('Page(2)'));
    assert.deepEqual(await sent(), [...ENDS, 'Page(2)'].sort());
  });

  it('gets nothing twice if it never replies, but repeats the first command', async () => {
    const { link, sent } = await startSilent();
    link.push('CrossSwitch(20,1,0)');
    link.emit('alive');
    assert.deepEqual(await sent(600_000), []);
  });

  it('gets a contact that it has refused until it accepts, unless that has been set anew', async () => {
    const { control, link, takeover, sent } = startPair();
    await Promise.all([7, 8].map((contact) => control.outputs.set(contact, true, {})));
    link.failWith = (text) => (link.active === 'standby' && text.startsWith('Close') ? 'LINK_DOWN' : undefined);
    await takeover();
    assert.deepEqual(await sent(5000), ['CloseContact(7)', 'CloseContact(8)']);
    link.failWith = () => undefined;
    await control.outputs.set(8, false, {});
    assert.deepEqual([await sent(), await sent(600_000)], [['CloseContact(7)', 'OpenContact(8)'], []]);
  });
});

describe('a spare that gets copies', () => {
  it('gets the ends that it may have lost just before its link was seen to be dead', async () => {
    const { alarm, link, after, sent } = startPair();
    const serve = (isSpareServed) => Object.assign(link, { isSpareServed }).emit('standby');
    serve(true);
    const fire = alarm(20, FIRE);
    fire.start();
    await after();
    fire.stop();
    await after(3000);
    serve(false);
    assert.deepEqual(await sent(600_000), []);
    serve(true);
    assert.deepEqual([await sent(), await sent(600_000)], [ENDS, []]);
  });
});

const assert = require('node:assert/strict');
const { Sequence } = require('#src/control/sequences/sequence');
const { NO_ACTIONS, startAlarms } = require('../support/fake-alarms');
const { afterTest } = require('../support/lifecycle');
const { slowServer } = require('../support/slow-server');

const [ON, OFF] = ['CloseContact(5)', 'OpenContact(5)'];
const PAN = { command: 'pan_left', speed: 100, limitMs: 1000 };
const OWNER = {};

function start() {
  const rig = startAlarms();
  const { traffic } = rig.site;
  const warnings = [];
  rig.control.outputs.on('takenOver', ({ node }, { key }) => warnings.push([node.id, key]));
  const pulse = (ms = 1000) => rig.control.outputs.pulse(5, ms, OWNER, { node: { id: 'gate' } });
  const steer = (request) => rig.control.ptz.steer(11, request, OWNER, {});
  return { ...rig, warnings, pulse, steer, send: (text) => traffic.send(traffic.prepare(text)) };
}

describe("a pulse's end", () => {
  const ONS = {
    'a free action': ({ send }) => send(ON),
    "an alarm's start action": ({ alarm }) =>
      alarm(7, { monitors: [], actions: { ...NO_ACTIONS, start: [ON] } }).start(),
  };
  for (const [origin, switchOn] of Object.entries(ONS)) {
    it(`lapses after a later on by ${origin}, even one that is answered after the pulse's time`, async () => {
      const rig = start();
      await rig.pulse();
      await rig.after(900);
      const server = slowServer(rig.link);
      server.busyFor(500);
      switchOn(rig);
      await rig.after(60_000);
      assert.deepEqual([server.lines(), rig.control.save().owed, rig.warnings], [[ON], [], []]);
    });
  }

  it('stays if the server refuses the later on', async () => {
    const { link, pulse, send, after } = start();
    await pulse();
    link.failWith = (line) => (line === ON ? 'REFUSED' : undefined);
    await assert.rejects(send(ON));
    assert.deepEqual(await after(1000), [ON, ON, OFF]);
  });

  it("lapses with a warning after another client's on", async () => {
    const { link, pulse, warnings, after } = start();
    await pulse();
    link.push(ON);
    await after(500);
    link.push(ON);
    assert.deepEqual([await after(60_000), warnings], [[], [['gate', 'control.pulseTakenOver']]]);
  });

  it('stays if another client pulses at the same moment, since both would leave it to the other', async () => {
    const { link, pulse, after } = start();
    await pulse();
    link.push(ON);
    link.push(ON);
    assert.deepEqual(await after(1000), [ON, OFF]);
  });

  it('stays after an on that may be its own late echo', async () => {
    const { link, pulse, warnings, after } = start();
    await pulse(5000);
    await after(3000);
    link.push(ON);
    assert.deepEqual([await after(2000), warnings], [[OFF], []]);
  });
});

describe("a move's time limit", () => {
  const HEARD = {
    'lapses when another client turns the camera round': [['PanRight(11,50)'], []],
    'lapses when another client moves it on after our echo': [['PanLeft(11,255)', 'PanLeft(11,50)'], []],
    'stays after what may be our echo in other words': [['PanLeft(11,254)'], ['PanStop(11)']],
    'stays when another axis is moved': [['TiltUp(11,50)'], ['PanStop(11)']],
  };
  for (const [title, [heard, sent]] of Object.entries(HEARD)) {
    it(title, async () => {
      const { link, control, steer, after } = start();
      await steer(PAN);
      for (const line of heard) (await after(400), link.push(line));
      assert.deepEqual([await after(60_000), control.save().owed], [sent, []]);
    });
  }
});

describe("a camera's stop", () => {
  it("is owed through an outage for an operator's move", async () => {
    const { link, steer, after } = start();
    link.push('PanLeft(11,50)');
    link.drop();
    const failed = assert.rejects(steer({ command: 'stop' }), { key: 'control.state.owed' });
    await after(60_000);
    await failed;
    link.open();
    assert.deepEqual(await after(), ['PanStop(11)']);
  });

  it('pauses a tour of that camera, unless it is the end of an earlier move', async () => {
    const { site, control, steer, after } = start();
    const steps = [12, 11].map((camera) => ({ camera, preset: 1, dwellMs: 20_000 }));
    const tour = new Sequence(site, control, { node: { id: 'tour' }, steps });
    afterTest(() => tour.close());
    await steer(PAN);
    tour.start();
    assert.deepEqual([(await after(1000)).at(-1), tour.mode], ['PanStop(11)', 'running']);
    await steer({ command: 'stop' });
    assert.equal(tour.mode, 'taken');
  });
});

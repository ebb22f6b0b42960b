const assert = require('node:assert/strict');
const { Sequence } = require('#src/control/sequences/sequence');
const { NO_ACTIONS, startAlarms } = require('../support/fake-alarms');
const { afterTest } = require('../support/lifecycle');
const { slowServer } = require('../support/slow-server');

const siren = (contact) => ({ ...NO_ACTIONS, start: [`CloseContact(${contact})`], stop: [`OpenContact(${contact})`] });
const PAN = { command: 'pan_left', speed: 100, limitMs: 1000 };
const OWNER = {};

function start() {
  const rig = startAlarms();
  const { traffic } = rig.site;
  return { ...rig, send: (text) => traffic.send(traffic.prepare(text)) };
}

describe('a server that does 50 commands a second', () => {
  for (const catchUp of [false, true]) {
    it(`gets a fire and a camera's stop at once behind a chattering door, ${catchUp ? 'with' : 'without'} catch-up`, async () => {
      const { link, control, alarm, after } = start();
      const server = slowServer(link);
      const actions = {
        ...siren(5),
        stop: ['OpenContact(5)', ...[1, 2, 3, 4, 5, 6].map((lamp) => `LampOff(${lamp})`)],
      };
      const door = alarm(7, { priority: 'low', eventType: 3, actions, catchUp });
      const fire = alarm(9, { priority: 'critical', monitors: [2], eventType: 4, foreignKey: 1, actions: siren(6) });
      const chatter = async (times) => {
        for (let at = 0; at < times; at++) {
          door.start();
          await after(10);
          door.stop();
          await after(10);
        }
      };
      control.ptz.steer(11, { ...PAN, limitMs: 60_000 }, OWNER, {});
      await chatter(500);
      const startedAt = performance.now();
      fire.start();
      control.ptz.steer(11, { command: 'release', direction: 'pan_left' }, OWNER, {});
      await chatter(50);
      for (const line of ['PanStop(11)', 'CrossSwitch(9,2,0)', 'StartEvent(4,1)', 'CloseContact(6)'])
        assert.ok(server.timeOf(line) - startedAt < 500, `${line} after ${server.timeOf(line) - startedAt} ms`);
      await after(2000);
      const last = (pattern) => server.lines().findLast((line) => pattern.test(line));
      const keysOf = (name) => server.lines().flatMap((line) => line.split(`${name}(3,`)[1] ?? []);
      assert.deepEqual([control.reconciler.isSettled, fire.failures], [true, []]);
      assert.deepEqual([last(/Contact\(5/), last(/Output\(1|Switch\(7/)], ['OpenContact(5)', 'ClearVideoOutput(1)']);
      assert.deepEqual(keysOf('StopEvent'), keysOf('StartEvent'));
      assert.ok(door.failures.some(({ message }) => /StartEvent.* will not be: the alarm ended first/.test(message)));
    });
  }

  it('gets a fire at once behind twenty chattering doors, and in time every action of each door', async () => {
    const { link, control, alarm, after } = start();
    const server = slowServer(link);
    const doors = Array.from({ length: 20 }, (_, at) => {
      const actions = { ...NO_ACTIONS, start: [`Lamp(${at},1)`], stop: [`Lamp(${at},0)`, `Log(${at})`] };
      return alarm(100 + at, { priority: 'low', monitors: [], actions });
    });
    const fire = alarm(9, { priority: 'critical', actions: siren(6) });
    for (let ms = 0; ms < 6000; ms += 40) {
      if (ms === 4000) fire.start();
      for (const command of ['start', 'stop']) {
        for (const door of doors) door[command]();
        await after(20);
      }
    }
    assert.ok(server.timeOf('CloseContact(6)') < 4500, `at ${server.timeOf('CloseContact(6)')} ms`);
    assert.equal(new Set(server.lines()).size, 62);
    await after(4000);
    assert.equal(control.reconciler.isSettled, true);
    for (const at of doors.keys())
      assert.equal(
        server.lines().findLast((line) => line.startsWith(`Lamp(${at},`)),
        `Lamp(${at},0)`,
      );
  });

  it("gets a repeated end after a flow's command for the same contact", async () => {
    const { link, send, alarm, after } = start();
    const server = slowServer(link);
    for (let at = 0; at < 70; at++) send(`PanStop(${at + 1})`);
    const door = alarm(7, { monitors: [], actions: siren(5) });
    await after(400);
    (door.start(), door.stop());
    await after(10);
    send('CloseContact(5)').catch(() => undefined);
    (door.start(), door.stop());
    await after(3000);
    assert.deepEqual(
      [server.lines().findLast((line) => line.includes('Contact')), door.failures],
      ['OpenContact(5)', []],
    );
  });

  it('gets all of a short alarm that comes behind a backlog', async () => {
    const { link, send, alarm, after } = start();
    const server = slowServer(link);
    for (let at = 0; at < 200; at++) send(`Job(${at})`);
    await after(1000);
    const panic = alarm(9, { priority: 'critical', monitors: [], eventType: 4, foreignKey: 1, actions: siren(6) });
    panic.start();
    panic.stop();
    await after(400);
    assert.deepEqual(
      server.lines().filter((line) => !line.startsWith('Job')),
      ['StartEvent(4,1)', 'CloseContact(6)', 'StopEvent(4,1)', 'OpenContact(6)'],
    );
    await after(4000);
  });
});

describe('a slow server whose pace is not known yet', () => {
  const DOOR = { eventType: 3, outputs: [10], catchUp: true, actions: siren(5) };
  const keysOf = (server, name) => server.lines().flatMap((line) => line.split(`${name}(3,`)[1] ?? []);

  for (const [msPerCommand, chatterMs] of [
    [150, 2000],
    [150, 8000],
    [400, 8000],
    [1000, 30_000],
  ])
    it(`gets a siren soon after a door has chattered for ${chatterMs} ms, at ${msPerCommand} ms a command`, async () => {
      const { link, control, alarm, send, after } = start();
      const server = slowServer(link, { msPerCommand });
      link.hasReplied = true;
      send('Job(1)');
      await after(3000);
      const [door, other] = [alarm(7, DOOR), alarm(8, { ...DOOR, outputs: [11], actions: NO_ACTIONS })];
      for (let ms = 0; ms < chatterMs; ms += 80) {
        door.start();
        await after(40);
        door.stop();
        await after(40);
      }
      await after(1000);
      const before = server.taken.length;
      other.start();
      await after(200 * msPerCommand);
      const ahead = server.lines().indexOf('CloseContact(11)') - before;
      assert.ok(ahead >= 0 && ahead < 12, `${ahead} commands came first`);
      assert.deepEqual(keysOf(server, 'StopEvent'), keysOf(server, 'StartEvent').slice(0, -1));
      assert.deepEqual([control.reconciler.isSettled, other.failures], [true, []]);
    });

  async function stalled() {
    const rig = start();
    const server = slowServer(rig.link);
    rig.link.hasReplied = true;
    server.busyFor(5000);
    for (let job = 0; job < 16; job++) rig.send(`Job(${job})`);
    return { ...rig, server, door: rig.alarm(7, { ...DOOR, monitors: [], actions: NO_ACTIONS }) };
  }

  it('is owed a siren that has waited for the deadline', async () => {
    const { control, door, after } = await stalled();
    const owed = () => control.reconciler.owed().map(({ command }) => command.replace(/,\d+/, ''));
    door.start();
    await after(100);
    assert.deepEqual(owed(), []);
    await after(4000);
    assert.deepEqual(owed(), ['CloseContact(10)', 'StartEvent(3)']);
    await after(2000);
    assert.deepEqual(owed(), []);
  });

  it('still records a lone short alarm after a stall, which fails for the siren that never came', async () => {
    const { server, door, after } = await stalled();
    door.start();
    await after(1000);
    door.stop();
    await after(6000);
    assert.deepEqual([keysOf(server, 'StartEvent').length, keysOf(server, 'StopEvent').length], [1, 1]);
    assert.match(door.failures[0]?.message ?? '', /CloseContact\(10\).* will not be/);
  });
});

describe('a command that is newer than what is owed', () => {
  async function owing() {
    const rig = start();
    const door = rig.alarm(7, { actions: siren(5) });
    door.start();
    await rig.after();
    return { ...rig, door };
  }

  it('stands when it is given just before the link is back', async () => {
    const { site, control, link, door, send, after } = await owing();
    link.drop();
    door.stop();
    await after(5000);
    const outcomes = Promise.all([send('CrossSwitch(3,1,0)'), control.outputs.set(5, true, {})]);
    await after(100);
    link.open();
    const lines = await after(60_000);
    assert.deepEqual(
      lines.filter((line) => /Contact/.test(line)),
      ['OpenContact(5)', 'CloseContact(5)'],
    );
    assert.deepEqual(
      lines.filter((line) => !/Contact/.test(line)),
      ['ClearVideoOutput(1)', 'CrossSwitch(3,1,0)'],
    );
    assert.deepEqual([await outcomes, site.routes.get(1).camera], [[{ confirmed: true }, { confirmed: true }], 3]);
  });

  for (const [fate, code, retried] of [
    ['is not undone by a retry', undefined, []],
    ['leaves it owed if the server refuses it', 'REFUSED', ['OpenContact(5)']],
  ]) {
    it(`${fate}, however late it is answered`, async () => {
      const { link, door, send, after } = await owing();
      link.failWith = (line) => (line === 'OpenContact(5)' ? 'NO_REPLY' : undefined);
      door.stop();
      await after();
      link.failWith = (line) => (line === 'CloseContact(5)' ? code : undefined);
      const server = slowServer(link);
      server.busyFor(1500);
      send('CloseContact(5)').catch(() => undefined);
      await after(60_000);
      assert.deepEqual(server.lines(), ['CloseContact(5)', ...retried]);
    });
  }

  it('is not undone by the repeat of an end that nobody confirmed', async () => {
    const { link, door, send, after } = await owing();
    link.confirms = false;
    door.stop();
    await Promise.all([send('CloseContact(5)'), send('ClearVideoOutput(1)')]);
    await after();
    link.drop();
    link.open();
    assert.deepEqual(await after(), ['ClearVideoOutput(1)']);
  });
});

describe('a pulse or a move of a second', () => {
  const KINDS = {
    pulse: [({ outputs }) => outputs.pulse(5, 1000, OWNER, {}), /Contact/],
    move: [({ ptz }) => ptz.steer(11, PAN, OWNER, {}), /Pan/],
  };
  for (const [kind, [begin, pattern]] of Object.entries(KINDS)) {
    const lengthAt = ({ taken }) => {
      const [on, off] = taken.filter(({ text }) => pattern.test(text));
      return off.at - on.at;
    };

    it(`lasts that long on a server that is busy as the ${kind} arrives`, async () => {
      const { link, control, after } = start();
      const server = slowServer(link);
      server.busyFor(1500);
      const outcome = begin(control);
      await after(5000);
      assert.deepEqual([await outcome, lengthAt(server)], [{ confirmed: true }, 1020]);
    });

    it(`lasts about that long when the ${kind} and its end meet a backlog`, async () => {
      const { link, control, send, after } = start();
      const server = slowServer(link);
      const backlog = (count) => Array.from({ length: count }, (_, at) => send(`Job(${at})`));
      backlog(75);
      begin(control);
      backlog(200);
      await after(10_000);
      assert.ok(lengthAt(server) >= 1000 && lengthAt(server) < 1200, `${lengthAt(server)} ms`);
    });

    it(`ends on time where no reply is expected, and fails if a late one shows that the ${kind} was cut short`, async () => {
      const { link, control, after } = start();
      const server = slowServer(link);
      link.expectsReplies = false;
      server.busyFor(1500);
      const failed = assert.rejects(begin(control), { key: 'control.state.cutShort' });
      await after(1000);
      assert.equal(server.underWay, 2);
      await after(1000);
      await failed;
    });

    it(`gives an error if the site closes and the server refuses the end of the ${kind}`, async () => {
      const { link, control, faults } = start();
      await begin(control);
      link.failWith = () => 'REFUSED';
      await control.close();
      assert.deepEqual(faults, ['REFUSED']);
    });
  }
});

describe("a tour's late echo", () => {
  const STEPS = [11, 12].map((camera) => ({ camera, preset: 2, dwellMs: 20_000 }));
  const ECHOES = ['PrePosCallUp(11,2)', 'CrossSwitch(11,1,0)'];

  function tourOn({ site, control }, steps = STEPS) {
    const tour = new Sequence(site, control, { node: { id: 'tour' }, monitor: 1, steps });
    afterTest(() => tour.close());
    tour.restore();
    return tour;
  }

  for (const [when, code] of [
    ['3 s after the reply', undefined],
    ['after the reply was given up', 'NO_REPLY'],
  ]) {
    it(`is no operator ${when}`, async () => {
      const rig = start();
      const tour = tourOn(rig);
      rig.link.failWith = () => code;
      tour.start();
      await rig.after(3000);
      ECHOES.forEach(rig.link.push);
      assert.equal(tour.mode, 'running');
      rig.link.push('PrePosCallUp(11,3)');
      assert.equal(tour.mode, 'taken');
    });
  }

  it('is no operator when the tour has stepped on, but the same once more is', async () => {
    const rig = start();
    const tour = tourOn(
      rig,
      [7, 8, 9].map((camera) => ({ camera, dwellMs: 2000 })),
    );
    tour.start();
    (await rig.after()).forEach(rig.link.push);
    await rig.after(5500);
    ['CrossSwitch(8,1,0)', 'CrossSwitch(9,1,0)'].forEach(rig.link.push);
    assert.equal(tour.mode, 'running');
    rig.link.push('CrossSwitch(9,1,0)');
    assert.equal(tour.mode, 'taken');
  });

  it('is no operator after a deploy', async () => {
    const rig = start();
    const before = tourOn(rig);
    before.start();
    before.close();
    const tour = tourOn(rig, STEPS.toReversed());
    await rig.after(100);
    ECHOES.forEach(rig.link.push);
    assert.equal(tour.mode, 'running');
  });

  it('is no operator on a new link', async () => {
    const rig = start();
    tourOn(rig).start();
    const next = startAlarms(rig.clock, {}, rig.control.save());
    const tour = tourOn(next);
    await next.after(100);
    ECHOES.forEach(next.link.push);
    assert.equal(tour.mode, 'running');
  });
});

describe('a server that needs 250 ms for each command', () => {
  it("lets a tour pause for an operator's move that is still waiting", async () => {
    const { site, control, link, send, after } = start();
    const server = slowServer(link, { msPerCommand: 250 });
    const tour = new Sequence(site, control, {
      node: { id: 'tour' },
      steps: [{ camera: 11, preset: 1, dwellMs: 3000 }],
    });
    afterTest(() => tour.close());
    tour.start();
    await after(2500);
    for (const job of [1, 2, 3, 4, 5]) send(`Job(${job})`);
    control.ptz.steer(11, { ...PAN, limitMs: 3000 }, OWNER, {});
    await after(10_000);
    const lines = server.lines().filter((line) => !line.startsWith('Job'));
    assert.deepEqual([tour.mode, lines], ['taken', ['PrePosCallUp(11,1)', 'PanLeft(11,255)', 'PanStop(11)']]);
    assert.ok(server.timeOf('PanStop(11)') - server.timeOf('PanLeft(11,255)') >= 3000);
  });

  it("gives a new alarm's commands no ordinary one in between, however long those have waited", async () => {
    const { link, alarm, send, after } = start();
    const server = slowServer(link, { msPerCommand: 250 });
    for (let job = 0; job < 60; job++) send(`Job(${job})`);
    await after(6000);
    const actions = { ...NO_ACTIONS, start: [1, 2, 3, 4].map((contact) => `CloseContact(${contact})`) };
    alarm(9, { priority: 'critical', eventType: 4, foreignKey: 1, actions }).start();
    await after(10_000);
    const places = server.lines().flatMap((line, at) => (line.startsWith('Job') ? [] : at));
    assert.deepEqual([places.length, places.at(-1) - places[0]], [6, 5]);
  });
});

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { fakeSite } = require('../support/fake-site');
const { fakeClock } = require('../support/lifecycle');
const { slowServer } = require('../support/slow-server');

function start(speed, clock = fakeClock()) {
  const { site, link } = fakeSite();
  const server = speed === null ? undefined : slowServer(link, speed);
  const endings = new Map();
  const send = (text, cause) =>
    site.traffic.send(site.traffic.prepare(text), cause).then(
      ({ confirmed }) => endings.set(text, confirmed ? 'confirmed' : 'unconfirmed'),
      (error) => endings.set(text, error.code),
    );
  const burst = (count, textOf = (at) => `Job(${at})`) =>
    Array.from({ length: count }, (_, at) => (send(textOf(at)), textOf(at)));
  return { site, link, server, clock, send, burst, endings };
}

describe('the commands of a site', () => {
  for (const msPerCommand of [5, 20, 100, 400]) {
    it(`stay within half a second of work on a server that needs ${msPerCommand} ms for each, and keep it busy`, async () => {
      const { server, clock, burst, endings } = start({ msPerCommand });
      const lines = burst(200);
      await clock.tickAsync(40 * msPerCommand);
      assert.ok(server.underWay * msPerCommand <= 500, `${server.underWay} under way`);
      await clock.tickAsync(160 * msPerCommand);
      assert.deepEqual(server.lines(), lines);
      assert.deepEqual(new Set(endings.values()), new Set(['confirmed']));
    });
  }

  it('fill a long line to a fast server within a few round trips', async () => {
    const { server, clock, burst } = start({ msPerCommand: 0.01, roundTripMs: 150 });
    const lines = burst(3000, (at) => `CrossSwitch(${at + 1},1,0)`);
    await clock.tickAsync(7 * 150);
    assert.deepEqual(server.lines(), lines);
  });

  it('follow a server that slows down, and a round trip that grows', async () => {
    const { server, clock, burst } = start({ msPerCommand: 1 });
    burst(3000);
    await clock.tickAsync(300);
    server.msPerCommand = 20;
    await clock.tickAsync(4000);
    assert.ok(server.underWay <= 25, `${server.underWay} under way`);
    Object.assign(server, { msPerCommand: 0.1, roundTripMs: 300 });
    await clock.tickAsync(8000);
    assert.equal(server.taken.length, 3000);
  });

  it('all go out to a server that has never replied', async () => {
    const { link, clock, burst, endings } = start(null);
    link.deliver = ({ command, succeed }) => {
      link.lines.push(command.text);
      setTimeout(() => succeed({ confirmed: false }), 2000);
    };
    const first = burst(100);
    await clock.tickAsync(500);
    assert.deepEqual(link.take(), first);
    await clock.tickAsync(60_000);
    assert.deepEqual([new Set(endings.values()), burst(100)], [new Set(['unconfirmed']), link.take()]);
  });

  it('go stops first, then alarms by priority, then the rest', async () => {
    const { server, clock, send, burst } = start();
    burst(17);
    send('Low(1)', { rank: 0 });
    send('Critical(1)', { rank: 3 });
    send('PanStop(4)');
    send('Critical(2)', { rank: 3 });
    await clock.tickAsync(1000);
    assert.deepEqual(server.lines().slice(16), ['PanStop(4)', 'Critical(1)', 'Critical(2)', 'Low(1)', 'Job(16)']);
  });

  it('take along what must come before them on their device', async () => {
    const { server, clock, send, burst } = start();
    burst(20);
    const earlier = ['CrossSwitch(5,2,0)', 'CopyCameraOnMonitor(2,1)', 'PrePosCallUp(4,1)'];
    earlier.forEach((line) => send(line));
    send('CrossSwitch(9,1,0)', { rank: 3 });
    send('PanStop(4)');
    await clock.tickAsync(1000);
    assert.deepEqual(server.lines().slice(16, 21), [
      earlier[2],
      'PanStop(4)',
      ...earlier.slice(0, 2),
      'CrossSwitch(9,1,0)',
    ]);
  });

  const floods = {
    monitor: [(at) => `CrossSwitch(${at + 1},1,0)`, 'CrossSwitch(999,1,0)'],
    contact: [(at) => `${at % 2 ? 'Open' : 'Close'}Contact(5)`, 'CloseContact(5)'],
    camera: [(at) => `PanLeft(4,${at + 1})`, 'PanStop(4)'],
  };
  for (const [device, [textOf, urgent]] of Object.entries(floods)) {
    it(`that are outdated are dropped when an urgent one wants their ${device}, and their senders are told`, async () => {
      const { site, server, clock, send } = start();
      const outcomes = Promise.allSettled(
        Array.from({ length: 200 }, (_, at) => site.traffic.send(site.traffic.prepare(textOf(at)))),
      );
      await clock.tickAsync(400);
      send(urgent, { rank: 3 });
      await clock.tickAsync(10_000);
      assert.equal(server.lines().at(-1), urgent);
      assert.ok(server.taken.at(-1).at < 900);
      const errors = (await outcomes).flatMap(({ reason }) => reason ?? []);
      assert.equal(errors.length + server.taken.length, 201);
      for (const { code, key } of errors) assert.deepEqual([code, key], ['CANCELLED', 'site.outdated']);
    });
  }

  it('keep a switch that a copy needs, and both halves of a pulse', async () => {
    const { server, clock, send, burst, endings } = start();
    burst(60);
    const needed = [
      'CrossSwitch(2,1,0)',
      'CopyCameraOnMonitor(1,2)',
      'CrossSwitch(3,1,0)',
      'CloseContact(5)',
      'OpenContact(5)',
    ];
    ['CrossSwitch(1,1,0)', ...needed].forEach((line) => send(line));
    await clock.tickAsync(2000);
    assert.deepEqual([server.lines().slice(60), endings.get('CrossSwitch(1,1,0)')], [needed, 'CANCELLED']);
  });

  it('fail at the deadline behind a long list, rather than go out late', async () => {
    const { site, server, clock, send, burst, endings } = start();
    const list = burst(500);
    await clock.tickAsync(1000);
    send('OpenBarrier(1)');
    await clock.tickAsync(2050);
    assert.deepEqual([endings.get('OpenBarrier(1)'), site.traffic.counters.failed], ['LINK_DOWN', 1]);
    await clock.tickAsync(10_000);
    assert.deepEqual(server.lines(), list);
  });

  it('are not shut out by a flood of more urgent ones', async () => {
    const { clock, send, endings } = start();
    for (let at = 0; at < 200; at++) {
      if (at === 50) (send('Fire(1)', { rank: 3 }), send('OpenBarrier(1)'));
      send(`PanStop(${at + 1})`);
      await clock.tickAsync(10);
    }
    assert.deepEqual([endings.get('Fire(1)'), endings.get('OpenBarrier(1)')], ['confirmed', 'confirmed']);
  });

  it('are refused beyond 10,000, except for stops and alarms', async () => {
    const { clock, send, burst, endings } = start();
    burst(10_001);
    send('PanStop(4)');
    send('Fire(1)', { rank: 3 });
    await clock.tickAsync(400);
    assert.deepEqual(
      ['Job(10000)', 'PanStop(4)', 'Fire(1)'].map((line) => endings.get(line)),
      ['LIMIT_EXCEEDED', 'confirmed', 'confirmed'],
    );
  });

  it('each end when the site closes, and its stops still go out', async () => {
    const { site, server, clock, send, burst, endings } = start();
    burst(300);
    await clock.tickAsync(400);
    send('PanStop(4)');
    await site.close();
    await clock.tickAsync(1000);
    assert.deepEqual(
      [endings.size, endings.get('PanStop(4)'), endings.get('Job(299)')],
      [301, 'confirmed', 'LINK_DOWN'],
    );
    assert.equal(server.underWay, 0);
  });

  it('keep the order of each device, and are confirmed exactly if they arrived, in any mix', async () => {
    const clock = fakeClock();
    const step = fc.record({
      device: fc.integer({ min: 0, max: 3 }),
      rank: fc.option(fc.integer({ min: 0, max: 3 }), { nil: undefined }),
      pauseMs: fc.constantFrom(0, 0, 0, 0, 10, 200),
    });
    const textOf = (device, at) =>
      device < 2 ? `CrossSwitch(${at + 1},${device + 1},0)` : `PanLeft(${device},${at + 1})`;
    const property = fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 120 }), async (steps) => {
      const { server, send, endings } = start({ msPerCommand: 60 }, clock);
      for (const [at, { device, rank, pauseMs }] of steps.entries()) {
        send(textOf(device, at), { rank });
        if (pauseMs) await clock.tickAsync(pauseMs);
      }
      await clock.tickAsync(10_000);
      assert.equal(endings.size, steps.length);
      for (const device of [0, 1, 2, 3]) {
        const given = steps.flatMap((each, at) => (each.device === device ? textOf(device, at) : []));
        assert.deepEqual(
          server.lines().filter((line) => given.includes(line)),
          given.filter((line) => endings.get(line) === 'confirmed'),
        );
      }
    });
    await fc.assert(property, { numRuns: 10 });
  });
});

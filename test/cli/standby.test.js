const assert = require('node:assert/strict');
const { join } = require('node:path');
const { servePair } = require('#src/simulator/pair');
const { Simulator } = require('#src/simulator/simulator');
const { afterTest, tempFolder, until } = require('../support/lifecycle');
const { command, custom, isConnected, openLink, outcomes } = require('../support/links');
const { areBothUp } = require('../support/pair');
const { freePort } = require('../support/ports');
const { runGevi, startGevi } = require('../support/processes');

async function startSimulatedPair(kind, failure) {
  const simulator = new Simulator('gevisoft');
  const pair = await servePair(simulator, { port: await freePort(), standbyPort: await freePort(), kind, failure });
  afterTest(() => pair.close());
  return { simulator, pair };
}

describe('a simulated pair', () => {
  for (const [kind, failure, ofStandby] of [
    ['silent', 'dies', false],
    ['repeats', 'hangs', true],
    ['refuses', 'dies', 'REFUSED'],
  ])
    it(`has a standby that is "${kind}", and works while the primary ${failure}`, async () => {
      const { simulator, pair } = await startSimulatedPair(kind, failure);
      const alone = openLink({ port: pair.standbyPort, replyDeadline: kind === 'silent' ? 200 : 10_000 });
      await isConnected(alone);
      assert.deepEqual(await outcomes([alone.send(custom(1))]), [ofStandby]);
      const addresses = { port: pair.port, standbyHost: '127.0.0.1', standbyPort: pair.standbyPort };
      const link = openLink({ ...addresses, heartbeat: 0.05, replyDeadline: 1000, failbackAfter: 0 });
      await until(() => link.hasReplied);
      for (const [camera, role] of ['standby', 'primary'].entries()) {
        await pair.toggle();
        await until(() => link.active === role && link.isReady);
        await link.send(command(`CrossSwitch(${camera + 1},1,0)`));
        await until(() => simulator.monitors.get(1) === camera + 1);
      }
    });
});

describe('the gevi command, with a standby', () => {
  it('simulates a pair whose primary fails and comes back, which the doctor checks', async () => {
    const [port, standbyPort] = [await freePort(), await freePort()];
    const run = startGevi('simulate', '--port', port, '--standby-port', standbyPort, '--failover', 0.2);
    await run.prints(new RegExp(`standby is listening on 127.0.0.1:${standbyPort}[^]*has failed[^]*is back`));
    const dead = `127.0.0.1:${await freePort()}`;
    const doctor = await runGevi('doctor', `127.0.0.1:${standbyPort}`, '--standby', dead, '--send', '--listen', 0);
    assert.match(doctor.stdout, /ok +Connection \(primary\)[^]*PROBLEM +Connection \(standby\)/);
    assert.equal(doctor.code, 1);
  });

  it('runs a gateway that fails over, and tells its clients, its log and its health', async () => {
    const { pair } = await startSimulatedPair('refuses', 'dies');
    const [port, eventsPort] = [await freePort(), await freePort()];
    const run = startGevi(
      ...['bridge', '--upstream', `127.0.0.1:${pair.port}`, '--standby', `127.0.0.1:${pair.standbyPort}`],
      ...['--failback-after', 0, '--port', port, '--events-port', eventsPort, '--audit', join(tempFolder(), 'a.jsonl')],
    );
    await run.prints(/Both servers are connected/);
    const get = async (path) => (await fetch(`http://127.0.0.1:${eventsPort}${path}`)).text();
    const link = openLink({ transport: 'bridge', port, replyDeadline: 10_000 });
    await areBothUp(link);
    const takeovers = [];
    link.on('takeover', () => takeovers.push(link.active));

    await pair.toggle();
    await until(() => takeovers.length === 1);
    assert.deepEqual([await link.send(custom(1)), link.counters.gaps], [{ confirmed: true }, 1]);
    assert.deepEqual(JSON.parse(await get('/health')), {
      connected: true,
      active: 'standby',
      redundant: false,
      owed: 0,
    });
    assert.match(await get('/metrics'), /^gevi_standby_active 1\n[^]*^gevi_spare_connected 0$/m);
    await run.prints(/The primary 127.0.0.1:\d+ is down/);

    await pair.toggle();
    await until(() => takeovers.length === 2);
    assert.deepEqual(takeovers, ['standby', 'primary']);
  });
});

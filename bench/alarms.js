// What one more alarm costs while many are running, with the record saved as it is in Node-RED.
const { join } = require('node:path');
const { KeptControl } = require('#host/kept-control');
const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { recordSchema } = require('#src/control/state/record');
const { SavedState } = require('#src/files/saved-state');
const { Site } = require('#src/site/site');
const { NO_ACTIONS } = require('../test/support/fake-alarms');
const { runCleanUps, tempFolder } = require('../test/support/lifecycle');
const { startPeer } = require('../test/support/peer');
const { median, report } = require('./report');

const ROUNDS = 5;
const CYCLES = 5000;

/** Microseconds for a start and a stop, each with its confirmed switch and recorder event. */
async function costWith(running, pool) {
  const peer = await startPeer();
  const site = new Site({ port: peer.port });
  const place = { path: join(tempFolder(), 'record.json'), warn: console.error, fellBack: console.error };
  const kept = new KeptControl(site, new SavedState(place, recordSchema), {});
  kept.resume();
  site.open();
  const event = { recordings: kept.control.recordings, type: 5 };
  const settings = {
    id: 'doors',
    name: 'Doors',
    priority: 'medium',
    cameras: [],
    monitors: [1, 2, 3, 4],
    pool,
    event,
    actions: NO_ACTIONS,
  };
  const group = new AlarmGroup({ ...site, ...kept.control }, settings, (name) => ({ name }));
  group.resume();
  const source = { by: null, cause: {} };
  for (let at = 1; at < running; at++) await group.start(`standing ${at}`, source, [at]).delivered;
  await kept.saved();
  const start = performance.now();
  for (let at = 0; at < CYCLES; at++) {
    await group.start(`door ${at}`, source, [20_000 + at]).delivered;
    await group.command('stop', `door ${at}`, source).delivered;
  }
  const cost = (1000 * (performance.now() - start)) / CYCLES;
  await kept.close();
  await runCleanUps();
  return cost;
}

async function alarms() {
  for (const pool of [true, false]) {
    const [few, many] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      few.push(await costWith(100, pool));
      many.push(await costWith(10_000, pool));
    }
    const detail = `${median(many).toFixed(0)} µs against ${median(few).toFixed(0)} µs`;
    report(
      `10,000 alarms against 100: ${pool ? 'pool' : 'one monitor'}`,
      median(many) / median(few),
      { atMost: 1.25, goal: 1 },
      detail,
    );
  }
}

module.exports = { alarms };

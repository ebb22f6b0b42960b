// What one more alarm costs while many are running, with the record saved as it is in Node-RED.
const { join } = require('node:path');
const { KeptControl } = require('#host/kept-control');
const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { recordSchema } = require('#src/control/state/record');
const { SavedState } = require('#src/files/saved-state');
const { Site } = require('#src/site/site');
const { NO_ACTIONS } = require('../test/support/fake-alarms');
const { runCleanUps, sleep, tempFolder } = require('../test/support/lifecycle');
const { startPeer } = require('../test/support/peer');
const { median, ratioInTurns, report } = require('./report');

const ROUNDS = 5;
const CYCLES = 5000;
const DELAY_MS = 600_000;
const BATCH = 50;
const SOURCE = { by: null, cause: {} };
const rowOf = (key) => ({ name: `Door ${key}`, cameras: [Number.parseInt(key) + 1 || 1] });

/** Runs `measure` on one alarm node, whose area is armed. */
async function withNode(more, measure) {
  const peer = await startPeer();
  const site = new Site({ port: peer.port });
  const place = { path: join(tempFolder(), 'record.json'), warn: console.error, fellBack: console.error };
  const kept = new KeptControl(site, new SavedState(place, recordSchema), {});
  kept.resume();
  site.open();
  const event = { recordings: kept.control.recordings, type: 5 };
  const usual = { id: 'doors', name: 'Doors', priority: 'medium', cameras: [], monitors: [1, 2, 3, 4] };
  const settings = { ...usual, event, actions: NO_ACTIONS, ...more };
  const group = new AlarmGroup({ ...site, ...kept.control }, settings, rowOf, { unasked() {} });
  group.resume();
  const result = await measure(group, kept);
  await kept.close();
  await runCleanUps();
  return result;
}

/** Microseconds for a start and a stop, each with its confirmed switch and recorder event. */
function costWith(running, pool) {
  return withNode({ pool }, async (group, kept) => {
    for (let at = 1; at < running; at++) await group.start(`standing ${at}`, SOURCE, { cameras: [at] })[0].delivered;
    await kept.saved();
    const start = performance.now();
    for (let at = 0; at < CYCLES; at++) {
      await group.start(`door ${at}`, SOURCE, { cameras: [20_000 + at] })[0].delivered;
      await group.command('stop', `door ${at}`, SOURCE)[0].delivered;
    }
    return (1000 * (performance.now() - start)) / CYCLES;
  });
}

/**
 * Microseconds of CPU for one door, while all others are open with their delay running, and the record is saved all along.
 * The door closes, its debounce timer fires, and it opens again. With `alarms` it has been held open long enough before that,
 * so its delay's timer has also started an alarm, with a confirmed switch and recording.
 */
function timerCostWith(doors, alarms) {
  const rules = { area: 'Hall', delayMs: DELAY_MS, debounceMs: 1, escalateAfterMs: DELAY_MS, chatterLimit: 60 };
  return withNode({ ...rules, pool: true }, async (group, kept) => {
    const open = (door, tick) => group.start(`${door}`, { ...SOURCE, tick }, {}, true);
    const close = async (batch) => {
      for (const door of batch) group.command('off', `${door}`, SOURCE);
      while (group.counts.waiting + group.running > doors - BATCH || !kept.control.reconciler.isSettled) await sleep(1);
    };
    for (let door = 0; door < doors; door++) open(door);
    await kept.saved();
    const [start, cycles] = [process.cpuUsage(), alarms ? CYCLES : 10 * CYCLES];
    for (let done = 0; done < cycles; done += BATCH) {
      // Spread over all doors, so that the timers leave from anywhere in the heap.
      const batch = Array.from({ length: BATCH }, (_, at) => ((done + at) * 7919) % doors);
      await close(batch);
      if (alarms) {
        for (const door of batch) open(door, performance.now() - DELAY_MS + 2);
        while (group.running < BATCH || !kept.control.reconciler.isSettled) await sleep(1);
        await close(batch);
      }
      for (const door of batch) open(door);
    }
    await kept.saved();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / cycles;
  });
}

async function alarmTimers() {
  for (const alarms of [true, false]) {
    const [many, few] = [10_000, 100].map((doors) => () => timerCostWith(doors, alarms));
    const { ratio, values } = await ratioInTurns(many, few, ROUNDS);
    const detail = `${values[0].toFixed(0)} µs against ${values[1].toFixed(0)} µs of CPU`;
    report(
      `10,000 timed doors against 100: ${alarms ? 'alarms' : 'no alarms'}`,
      ratio,
      { atMost: 1.25, goal: 1 },
      detail,
    );
  }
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

module.exports = { alarms, alarmTimers };

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { becomes, sleep } = require('../support/lifecycle');
const { AlarmModel } = require('./support/alarm-model');
const { DEADLINE_MS, LONG_MS, World } = require('./support/alarm-world');
const { IS_SOAK, PATIENCE_MS, scale, TIMEOUT_MS } = require('./support/scale');
const { STANDBY_KINDS } = require('./support/site-servers');

const NODES = [
  { number: 5, cameras: { 1: 20 } },
  { number: 6, cameras: { 1: 21, 2: 22 } },
  { number: 7, cameras: { 1: 24, 2: 23, 3: 25 } },
  { number: 8, keys: { north: { 2: 26 }, south: { 2: 27 } } },
];
const PICTURES = { 1: 10, 2: 11, 3: 'tour' };
const DAY_MS = 86_400_000;

function give(world, { node, key, cameras }, command) {
  const details = key && { key, ...(command === 'start' && { cameras: Object.values(cameras) }) };
  world.give(`alarm${node.number}`, { command, ...details });
}

async function start(model, world, at) {
  const alarm = model.alarms[at];
  const isMissed = !model.isUp && !alarm.node.catchUp && !model.standbyKind;
  give(world, alarm, 'start');
  model.start(alarm);
  // Until its deadline, a momentary command still goes out if the server returns.
  if (isMissed) await world.settle(model).then(() => sleep(DEADLINE_MS + 100));
}

function stop(model, world, at) {
  give(world, model.alarms[at], 'stop');
  model.stop(model.alarms[at]);
}

async function chatter(model, world, at, edges) {
  for (let edge = 0; edge < edges; edge++) await (edge % 2 === 0 ? start : stop)(model, world, at);
  // The states on the way may pass for the last one, so a query must follow these msgs.
  await world.ask('status');
}

async function toggleServer(model, world, role) {
  const [{ site }, before] = [world, model.inCharge];
  world.hasLostRefusals ||= role === 'standby' && before === 'standby';
  model.toggleServer(role);
  site.isStandbyAsleep = model.standbyKind === 'waking' && model.inCharge === 'standby' && before !== 'standby';
  await (site[role].server.listening ? site[role].stop() : site[role].start());
  if (!site.isStandbyAsleep) return;
  // Until what it has ignored has an outcome.
  await site.standby.connected();
  await sleep(DEADLINE_MS + 300);
  site.isStandbyAsleep = false;
  site.happen('Awake()');
}

async function swapServers(model, world) {
  const { site } = world;
  [site.primary, site.standby] = [site.standby, site.primary];
  model.endPulseAndMove();
  model.serve();
  await world.deploy(model, 'nodes');
}

async function replaceStandby(model, world) {
  const { site } = world;
  const former = await site.replaceStandby({ ...site.inCharge.devices.monitors });
  model.endPulseAndMove();
  if (model.inCharge === 'standby' || model.standbyKind === 'copied') model.serve();
  await world.deploy(model, 'nodes');
  const leftOn = async () => {
    // What another installation began is held for an address that the flows no longer name.
    if (world.hasMoved) await world.deliverHeldRecords();
    return { ...site.state(former), monitors: undefined };
  };
  await becomes(leftOn, { monitors: undefined, closed: [], recording: [], moving: [] }, PATIENCE_MS);
}

let lastOperated = 100;

async function operate(model, world, at) {
  await world.operate(at + 1, ++lastOperated, model.operate(model.monitors[at], lastOperated));
}

async function deploy(model, world, type, edited) {
  world.edits[edited]++;
  if (edited === 'link') model.endPulseAndMove();
  await world.deploy(model, type);
}

async function toggleNode(model, world, at, type) {
  model.toggleNode(model.nodes[at]);
  await world.deploy(model, type);
}

/** `short` ends by itself. */
async function pulse(model, world, kind) {
  const payload = { long: { state: 'on', pulse: LONG_MS }, short: { state: 'on', pulse: 30 }, off: 'off' }[kind];
  const { code } = await world.runtime.send(world.idOf('barrier'), payload);
  if (model.isUp) assert.equal(code, undefined);
  model.isPulsing = kind === 'long';
}

async function move(model, world, isMoving) {
  const { code } = await world.runtime.send(world.idOf('dome'), isMoving ? 'pan_left' : 'stop');
  if (model.isUp) assert.equal(code, undefined);
  model.isMoving = isMoving;
}

async function toggleTour(model, world) {
  model.isTouring = !model.isTouring;
  await world.runtime.send(world.idOf('tour'), model.isTouring);
}

function toggleRefusing(model, { site }) {
  model.refusesContacts = site.refusesContacts = !model.refusesContacts;
}

async function kill(model, world, isMoved) {
  model.endPulseAndMove();
  await world.restart(model, { isMoved });
}

async function endEverything(model, world) {
  const step = async (run, ...args) => (await run(model, world, ...args), world.settle(model));
  if (model.refusesContacts) await step(toggleRefusing);
  if (!model.isPrimaryUp) await step(toggleServer, 'primary');
  if (model.isTouring) await step(toggleTour);
  if (model.isPulsing) await step(pulse, 'off');
  if (model.isMoving) await step(move, false);
  for (const [at, { node, started }] of model.alarms.entries())
    if (started || node.wasStopRefused) await step(stop, at);
}

/** All that runs or is owed now is long over when the backup comes back. */
async function restoreBackup(model, world) {
  const [backup, then] = [await world.backUp(), model.backUp()];
  await endEverything(model, world);
  world.site.align();
  const before = world.site.lines.length;
  await world.restart(model, { backup, ageMs: DAY_MS });
  model.restore(then);
  await world.settle(model);
  const starts = world.site.lines.slice(before).filter((line) => /^(Close|Start|PanLeft|CrossSwitch\(2\d,)/.test(line));
  assert.deepEqual(starts, []);
  world.hasRestored = true;
}

/** Makes fast-check commands; each ends with the comparison. */
const command = (name, check, run, ...parts) =>
  fc.tuple(...parts).map((args) => ({
    toString: () => `${name}(${args.join()})`,
    check: (model) => check(model, ...args),
    run: async (model, world) => (await run(model, world, ...args), world.settle(model)),
  }));

const always = () => true;
const isUp = (model) => model.isUp;
const accepts = (model) => model.isUp && !model.refusesContacts;
const isDeployed = ({ alarms }, at) => alarms[at].node.isDeployed;
const hasOwnStandby = ({ standbyKind, isStandbyUp }) => isStandbyUp && ['silent', 'copied'].includes(standbyKind);
const anAlarm = fc.nat(4);
const aDeployType = fc.constantFrom('full', 'flows', 'nodes');
const times = (count, arbitrary) => Array(count).fill(arbitrary);

const COMMANDS = [
  ...times(6, command('start', isDeployed, start, anAlarm)),
  ...times(3, command('stop', isDeployed, stop, anAlarm)),
  command('chatter', (model, at) => accepts(model) && isDeployed(model, at), chatter, anAlarm, fc.nat(9)),
  ...times(3, command('outage', always, toggleServer, fc.constant('primary'))),
  command('outage', ({ standbyKind }) => standbyKind !== undefined, toggleServer, fc.constant('standby')),
  command('swap', (model) => hasOwnStandby(model) && model.isPrimaryUp, swapServers),
  command('replaceStandby', hasOwnStandby, replaceStandby),
  ...times(2, command('operator', isUp, operate, fc.nat(1))),
  ...times(2, command('deploy', always, deploy, aDeployType, fc.constantFrom('server', 'alarms', 'link'))),
  command('removeOrAdd', always, toggleNode, fc.nat(NODES.length - 1), aDeployType),
  command('clock', always, (_, world, hours) => world.stepClock(hours * 3_600_000), fc.constantFrom(-1, 1)),
  command('pulse', accepts, pulse, fc.constantFrom('long', 'short')),
  command('endPulse', ({ isPulsing }) => Boolean(isPulsing), pulse, fc.constant('off')),
  command('move', isUp, move, fc.constant(true)),
  command('endMove', ({ isMoving }) => Boolean(isMoving), move, fc.constant(false)),
  command('tour', always, toggleTour),
  command('slow', always, (_, { site }) => void (site.isSlow = !site.isSlow)),
  // A pair would take a refusal for a server that is not in charge, which its kinds cover.
  command('refusing', (model) => model.isUp && !model.standbyKind && !model.isPulsing, toggleRefusing),
];

/** Each of these starts a Node-RED. */
const RESTARTS = {
  kill: command('kill', always, kill, fc.constant(false)),
  move: command('newContainer', always, kill, fc.constant(true)),
  copy: command('copy', always, (model, world) => world.tryCopy(model)),
  restore: command(
    'restore',
    ({ nodes }) => !nodes.some(({ isClosed, isDeployed }) => isClosed && !isDeployed),
    restoreBackup,
  ),
};

const settings = fc.record({ rank: fc.nat(1), depth: fc.nat(2), catchUp: fc.boolean(), keepManual: fc.boolean() });
const someOf = (commands, maxLength) => fc.array(fc.oneof(...commands), { maxLength, size: 'max' });

async function check(world, standbyKind, sequences, numRuns) {
  const run = async (chosen, commands) => {
    const nodes = NODES.map((node, at) => ({ ...node, ...chosen[at] }));
    const model = new AlarmModel(nodes, PICTURES, standbyKind);
    world.hasRestored = false;
    await world.begin(model);
    await fc.asyncModelRun(() => ({ model, real: world }), commands);
    await endEverything(model, world);
    const { site } = world;
    if (model.isStandbyUp && site.hasOwnDevices) {
      // It may have been left with an alarm.
      await toggleServer(model, world, 'primary');
      await world.settle(model);
    }
    if (standbyKind || world.hasRestored) return;
    assert.deepEqual(site.needlessStops, []);
    for (const { number } of nodes.filter(({ keys }) => !keys)) {
      const contact = site.lines.filter((line) => line.endsWith(`Contact(${number})`)).join();
      if (!commands.join().includes('refusing'))
        assert.doesNotMatch(contact, /Close[^,]*,Close/, 'a start action was doubled');
    }
  };
  const property = fc.asyncProperty(fc.tuple(...times(NODES.length, settings)), sequences, run);
  await fc.assert(property, { numRuns, endOnFailure: true, unbiased: true });
  await world.runtime.assertSound();
}

describe('any sequence of alarms, pulses, moves, tours, operators, outages, deploys and clock steps', function () {
  this.timeout(TIMEOUT_MS);
  const sequences = someOf([...COMMANDS, ...(IS_SOAK ? Object.values(RESTARTS) : [])], 40);

  it('leaves a server that may be slow or refuse as the alarms call for', () =>
    check(new World(), undefined, sequences, scale(6, 30)));

  it('does so with a standby of each kind', async () => {
    const world = new World();
    for (const kind of STANDBY_KINDS) await check(world, kind, sequences, scale(2, 8));
  });

  it('does so when the folder is copied, moved and restored', () => {
    const some = someOf(COMMANDS, 10);
    const parts = fc.tuple(some, RESTARTS.copy, RESTARTS.move, some, RESTARTS.restore, some);
    return check(
      new World(),
      undefined,
      parts.map((each) => each.flat()),
      scale(1, 5),
    );
  });
});

// How long a critical alarm waits behind a chattering door, on a server that does 50 commands a second.
const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { Control } = require('#src/control/control');
const { Site } = require('#src/site/site');
const { NO_ACTIONS } = require('../test/support/fake-alarms');
const { runCleanUps, sleep, until } = require('../test/support/lifecycle');
const { answers, startPeer } = require('../test/support/peer');
const { median, report } = require('./report');

const MS_PER_COMMAND = 20;
const CHATTER_MS = 10_000;
const ROUNDS = 3;
const SOURCE = { by: null, cause: {} };
const FIRE_LINES = ['CrossSwitch(9,2,0)', 'StartEvent(9,1)', 'CloseContact(9)'];

/** `takenAt` has the time at which each line was carried out. */
async function startSlowServer() {
  const takenAt = new Map();
  let freeAt = 0;
  const answer = (line, socket) => {
    freeAt = Math.max(freeAt, performance.now()) + MS_PER_COMMAND;
    const at = freeAt;
    // Timers of different lengths can fire out of order, so each reply waits for the one before.
    replied = replied
      .then(() => sleep(at - performance.now()))
      .then(() => {
        takenAt.set(line, performance.now());
        socket.write(answers.accept(line));
      });
  };
  let replied = Promise.resolve();
  return { peer: await startPeer({ answer }), takenAt };
}

/** Milliseconds until the server has all three commands of the fire, and until it has a camera's stop. */
async function delays(chatterMs) {
  const { peer, takenAt } = await startSlowServer();
  const site = new Site({ port: peer.port });
  const control = new Control(site);
  const alarm = (number, priority, monitor, foreignKey) => {
    const actions = { ...NO_ACTIONS, start: [`CloseContact(${number})`], stop: [`OpenContact(${number})`] };
    const event = { recordings: control.recordings, type: number, foreignKey };
    const settings = { id: priority, name: priority, priority, cameras: [number], monitors: [monitor], actions, event };
    const it = new AlarmGroup({ ...site, ...control }, settings, () => undefined, { unasked: () => undefined });
    it.resume();
    return (command) => (command === 'start' ? it.start(null, SOURCE) : it.command(command, null, SOURCE))[0].delivered;
  };
  const [door, fire] = [alarm(7, 'low', 1), alarm(9, 'critical', 2, 1)];
  const steer = (request) => control.ptz.steer(4, request, SOURCE, {});
  site.open();
  await steer({ command: 'pan_left', speed: 50, limitMs: 60_000 });
  const start = performance.now();
  for (let change = 0; change * MS_PER_COMMAND < chatterMs; change++) {
    door(change % 2 ? 'stop' : 'start').catch(() => undefined);
    await sleep(start + (change + 1) * MS_PER_COMMAND - performance.now());
  }
  const firedAt = performance.now();
  await Promise.all([fire('start'), steer({ command: 'release', direction: 'pan_left' })]);
  await until(() => control.reconciler.isSettled);
  await control.close();
  await runCleanUps();
  const delayOf = (line) => takenAt.get(line) - firedAt;
  return { fire: Math.max(...FIRE_LINES.map(delayOf)), stop: delayOf('PanStop(4)') };
}

async function urgent() {
  const [idle, busy] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    idle.push(await delays(0));
    busy.push(await delays(CHATTER_MS));
  }
  const msOf = (rounds, name) => Math.round(median(rounds.map((round) => round[name])));
  const detail = `${msOf(idle, 'fire')} ms without the door; a camera's stop ${msOf(busy, 'stop')} ms`;
  report(
    'a critical alarm behind a chattering door',
    msOf(busy, 'fire') / 1000,
    { atMost: 1, goal: 0.2, unit: 's' },
    detail,
  );
}

module.exports = { urgent };

const assert = require('node:assert/strict');
const fc = require('fast-check');
const { gevi, serverAt } = require('../support/flows');
const { becomes, sleep } = require('../support/lifecycle');
const { startSitePeer } = require('../support/site-peer');
const { inSubflows } = require('../support/subflows');
const { AlarmModel } = require('./support/alarm-model');
const { startRuntime } = require('./support/runtime');
const { IS_SOAK, PATIENCE_MS, scale, TIMEOUT_MS } = require('./support/scale');

const PRIORITIES = ['medium', 'high'];
const DEADLINE_MS = 1000;
const KILL_AFTER_MS = 200;
const CAMERAS = [{ 1: 20 }, { 1: 21, 2: 22 }, { 2: 23, 1: 24 }];

/** A real Node-RED and a scripted server. Each sequence gets a server and node ids of its own. */
class World {
  #sequences = 0;

  async begin(model) {
    this.peer = await startSitePeer();
    this.edits = { server: 0, alarms: 0 };
    this.suffix = `s${++this.#sequences}n`;
    this.runtime ??= await startRuntime([]);
    await this.deploy(model, 'full');
    await this.settle(model, false);
    for (const { number, picture } of model.monitors) await this.operate(Number(number), picture);
  }

  idOf = ({ number }) => `alarm${this.suffix}${number}x`;

  nodes({ alarms }) {
    const server = `server${this.suffix}`;
    const alarmNodes = alarms.flatMap((alarm) => {
      const { number, rank, cameras, catchUp, keepManual, depth, isDeployed } = alarm;
      const node = gevi('alarm', this.idOf(alarm), {
        ...{ server, name: `${number} v${this.edits.alarms}`, priority: PRIORITIES[rank], catchUp, keepManual },
        ...{ cameras: Object.values(cameras), monitors: Object.keys(cameras), eventType: number },
        ...{ startActions: [`CloseContact(${number})`], stopActions: [`OpenContact(${number})`] },
      });
      return inSubflows(node, depth).slice(0, isDeployed ? undefined : -1);
    });
    const settings = { id: server, name: `v${this.edits.server}`, replyDeadline: DEADLINE_MS };
    return [serverAt(this.peer, settings), ...alarmNodes, gevi('query', 'query', { server })];
  }

  deploy(model, type) {
    return this.runtime.deploy(this.nodes(model), type);
  }

  async operate(monitor, camera) {
    this.peer.operate(camera, monitor);
    const routes = async () => (await this.runtime.ask('query', 'routes')).current;
    await this.runtime.until(async () =>
      (await routes()).some((route) => route.monitor === monitor && route.camera === camera),
    );
  }

  async kill(model) {
    await sleep(KILL_AFTER_MS);
    await this.runtime.run.stop('SIGKILL');
    this.runtime = await startRuntime(this.nodes(model), { folder: this.runtime.folder });
  }

  /** Waits until Node-RED agrees with the model, and the server too if it can be reached. */
  async settle(model, comparesServer = model.isUp) {
    const ask = (view) => this.runtime.ask('query', view);
    const running = async () =>
      (await ask('alarms')).flatMap(({ state, name }) => (state === 'idle' ? [] : parseInt(name))).sort();
    await becomes(running, model.state().recording, PATIENCE_MS);
    await becomes(async () => (await ask('status')).state, model.isUp ? 'connected' : 'disconnected', PATIENCE_MS);
    if (!comparesServer) return;
    await becomes(() => ask('owed'), [], PATIENCE_MS);
    await becomes(this.peer.state, model.state(), PATIENCE_MS);
    // Its echo follows every reply, so Node-RED knows all that the server has done.
    const heard = async () => (await ask('status')).counters.received;
    const before = await heard();
    this.peer.push('Mark()');
    await this.runtime.until(async () => (await heard()) > before);
    assert.deepEqual(this.peer.state(), model.state());
  }
}

/** Makes fast-check commands; each ends with the comparison. */
const command = (name, check, run, ...parts) =>
  fc.tuple(...parts).map((args) => ({
    toString: () => `${name}(${args.join()})`,
    check: (model) => check(model, ...args),
    run: async (model, world) => (await run(model, world, ...args), world.settle(model)),
  }));

const always = () => true;
const anAlarm = fc.nat(CAMERAS.length - 1);
const aDeployType = fc.constantFrom('full', 'flows', 'nodes');
const isDeployed = ({ alarms }, at) => alarms[at].isDeployed;

async function start(model, world, at) {
  const alarm = model.alarms[at];
  const isMissed = !model.isUp && !alarm.catchUp && !alarm.started;
  world.runtime.give(world.idOf(alarm), 'start');
  model.start(alarm);
  // Until its deadline, a momentary command still goes out if the server returns.
  if (isMissed) await world.settle(model).then(() => sleep(DEADLINE_MS + 100));
}

async function stop(model, world, at) {
  world.runtime.give(world.idOf(model.alarms[at]), 'stop');
  model.stop(model.alarms[at]);
}

async function toggleOutage(model, { peer }) {
  await (model.isUp ? peer.stop() : peer.start());
  model.setUp(!model.isUp);
}

let lastOperated = 100;

async function operate(model, world, at) {
  model.operate(model.monitors[at], ++lastOperated);
  await world.operate(at + 1, lastOperated);
}

async function deploy(model, world, type, edited) {
  world.edits[edited]++;
  await world.deploy(model, type);
}

async function toggleNode(model, world, at, type) {
  const alarm = model.alarms[at];
  alarm.isDeployed = !alarm.isDeployed;
  model.stop(alarm);
  await world.deploy(model, type);
}

const COMMANDS = [
  ...Array(4).fill(command('start', isDeployed, start, anAlarm)),
  ...Array(2).fill(command('stop', isDeployed, stop, anAlarm)),
  ...Array(2).fill(command('outage', always, toggleOutage)),
  ...Array(2).fill(command('operator', ({ isUp }) => isUp, operate, fc.nat(1))),
  ...Array(2).fill(command('deploy', always, deploy, aDeployType, fc.constantFrom('server', 'alarms'))),
  command('removeOrAdd', always, toggleNode, anAlarm, aDeployType),
  command('clock', always, (_, world, hours) => world.runtime.stepClock(hours * 3_600_000), fc.constantFrom(-1, 1)),
  ...(IS_SOAK ? [command('kill', always, (model, world) => world.kill(model))] : []),
];

describe('any sequence of alarms, operators, outages, deploys and clock steps', function () {
  this.timeout(TIMEOUT_MS);

  it('leaves the server as the alarms call for', async () => {
    const world = new World();
    const settings = fc.record({ rank: fc.nat(1), depth: fc.nat(2), catchUp: fc.boolean(), keepManual: fc.boolean() });
    const check = async (chosen, commands) => {
      const alarms = chosen.map((alarm, at) => ({ ...alarm, number: at + 5, cameras: CAMERAS[at] }));
      const model = new AlarmModel(alarms, { 1: 10, 2: 11 });
      await world.begin(model);
      await fc.asyncModelRun(() => ({ model, real: world }), commands);

      if (!model.isUp) await toggleOutage(model, world).then(() => world.settle(model));
      const { lines, needlessStops } = world.peer;
      for (const [at, alarm] of model.alarms.entries()) {
        if (alarm.started) await stop(model, world, at).then(() => world.settle(model));
        const contact = lines.filter((line) => line.endsWith(`Contact(${alarm.number})`)).join();
        assert.doesNotMatch(contact, /Close[^,]*,Close/, 'a start action was doubled');
      }
      assert.deepEqual([world.peer.state().closed, needlessStops], [[], []]);
    };
    const sequences = fc.commands(COMMANDS, { maxCommands: 40, size: 'max' });
    const property = fc.asyncProperty(fc.tuple(settings, settings, settings), sequences, check);
    await fc.assert(property, { numRuns: scale(12, 100), endOnFailure: true, unbiased: true });
    await world.runtime.assertSound();
  });
});

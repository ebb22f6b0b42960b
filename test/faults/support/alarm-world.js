const assert = require('node:assert/strict');
const { isDeepStrictEqual } = require('node:util');
const { gevi, serverAt, simulated } = require('../../support/flows');
const { becomes, until } = require('../../support/lifecycle');
const { inSubflows } = require('../../support/subflows');
const { MOVED_CAMERA, PULSED_CONTACT } = require('./alarm-model');
const { backUp, copyOf, restore } = require('./folders');
const { startRuntime } = require('./runtime');
const { PATIENCE_MS } = require('./scale');
const { SiteServers } = require('./site-servers');

const PRIORITIES = ['medium', 'high'];
const DEADLINE_MS = 1000;
const TOUR = { monitor: 3, cameras: [31, 32] };
const LONG_MS = 600_000;

/** A real Node-RED and scripted servers. Each sequence gets servers and node ids of its own. */
class World {
  #sequences = 0;
  #marks = 0;
  #clockStep = 0;

  async begin(model) {
    const former = this.site;
    this.site = await SiteServers.start(model.standbyKind);
    this.hasMoved = this.hasLostRefusals = false;
    this.edits = { server: 0, alarms: 0, link: 0 };
    this.suffix = `s${++this.#sequences}n`;
    this.runtime ??= await startRuntime([]);
    await this.deploy(model, 'full');
    await Promise.all(former?.all.map((server) => server.stop()) ?? []);
    await this.settle(model, false);
    for (const { number, picture } of model.monitors) await this.operate(Number(number), picture, true);
  }

  idOf = (name) => `${name}${this.suffix}x`;
  give = (name, payload) => this.runtime.give(this.idOf(name), payload);
  ask = (view) => this.runtime.ask('query', view);

  nodes({ nodes }, serverNode = this.#serverNode()) {
    const server = this.idOf('server');
    const alarmNodes = nodes.flatMap(({ number, rank, cameras, keys, catchUp, keepManual, depth, isDeployed }) => {
      const monitors = Object.keys(cameras ?? Object.values(keys)[0]);
      const node = gevi('alarm', this.idOf(`alarm${number}`), {
        ...{ server, name: `${number} v${this.edits.alarms}`, priority: PRIORITIES[rank], catchUp, keepManual },
        ...{ cameras: Object.values(cameras ?? {}), monitors, perTopic: keys !== undefined, eventType: number },
        ...{ startActions: [`CloseContact(${number})`], stopActions: [`OpenContact(${number})`] },
      });
      return inSubflows(node, depth).slice(0, isDeployed ? undefined : -1);
    });
    const steps = TOUR.cameras.map((camera) => ({ camera, dwell: 0.1 }));
    return [
      serverNode,
      ...alarmNodes,
      gevi('contact', this.idOf('barrier'), { server, contact: PULSED_CONTACT }),
      gevi('ptz', this.idOf('dome'), { server, camera: MOVED_CAMERA, maxMove: LONG_MS }),
      gevi('sequence', this.idOf('tour'), { server, monitor: TOUR.monitor, steps }),
      gevi('action-in', 'marks', { server, action: 'Mark' }, 'heard'),
      gevi('action-out', 'out', { server }),
      gevi('query', 'query', { server }),
    ];
  }

  deploy(model, type) {
    return this.runtime.deploy(this.nodes(model), type);
  }

  /** `isLasting`: the other server shows that too. */
  async operate(monitor, picture, isLasting) {
    const camera = picture === 'tour' ? TOUR.cameras[0] : picture;
    if (isLasting) for (const { devices } of this.site.all) devices.monitors[monitor] = camera;
    this.site.happen(`CrossSwitch(${camera},${monitor},0)`);
    await this.#mark();
  }

  stepClock(ms) {
    this.#clockStep += ms;
    this.runtime.stepClock(ms);
  }

  async backUp() {
    await this.runtime.saved(this.idOf('server'));
    return backUp(this.runtime.folder);
  }

  /** Kills Node-RED, and starts it again: in a copy of its folder, or with a backup of that age. */
  async restart(model, { isMoved, backup, ageMs = 0 } = {}) {
    const latest = await this.backUp();
    await this.runtime.run.stop('SIGKILL');
    const folder = isMoved ? copyOf(this.runtime.folder) : this.runtime.folder;
    // The next process has the true time, by which a record of a stepped clock would be stale.
    if (backup || this.#clockStep !== 0) restore(folder, backup ?? latest, ageMs);
    this.#clockStep = 0;
    this.hasMoved ||= isMoved;
    this.hasLostRefusals ||= model.inCharge === 'standby';
    this.runtime = await startRuntime(this.nodes(model), { folder });
  }

  /** As the user does in the sidebar. */
  async deliverHeldRecords() {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const post = async (path, body = {}) =>
      (await fetch(`${this.runtime.url}gevi/${path}`, { ...request, body: JSON.stringify(body) })).json();
    for (const { id } of await post('records')) await post('records/decide', { id, choice: 'deliver' });
  }

  /** Runs a copy of the folder on the simulator, beside the live Node-RED. */
  async tryCopy(model) {
    await this.backUp();
    const connections = () => this.site.all.map((server) => server.connections);
    await Promise.all(this.site.all.map((server) => !server.server.listening || server.connected()));
    const before = connections();
    const nodes = this.nodes(model, simulated({ id: this.idOf('server') }));
    const copy = await startRuntime(nodes, { folder: copyOf(this.runtime.folder) });
    const owed = await copy.ask('query', 'owed');
    await copy.run.stop();
    assert.ok(owed.length >= model.running.length, 'the copy does not list what it holds');
    assert.deepEqual(connections(), before);
  }

  /** Waits until Node-RED agrees with the model, and the server too if it carries commands out. */
  async settle(model, comparesServer = model.isUp) {
    const label = (number, key, isStale) => `${number} ${key} ${isStale ? 'stale' : 'fresh'}`;
    const running = async () =>
      (await this.ask('alarms'))
        .flatMap(({ state, id, key, stale }) => (state === 'idle' ? [] : label(/alarm(\d)/.exec(id)[1], key, stale)))
        .sort();
    const expected = model.running.map(({ node, key, isStale }) => label(node.number, key, isStale));
    await becomes(running, expected, PATIENCE_MS);
    await this.#untilInCharge(model);
    if (!comparesServer) return;
    await becomes(() => this.#deliverable(model), [], PATIENCE_MS);
    const agrees = () => isDeepStrictEqual(this.#state(), model.state(this.#state()));
    const assertAgrees = () => assert.deepEqual(this.#state(), model.state(this.#state()));
    await until(agrees, PATIENCE_MS).catch(assertAgrees);
    await this.#drain();
    await until(agrees, PATIENCE_MS).catch(assertAgrees);
    await this.#checkTour(model);
    if (model.standbyKind === 'copied' && model.isPrimaryUp && model.isStandbyUp) await this.#checkSpare(model);
  }

  /** A server of a pair stays owed its ends while it is down, or takes nothing since it is not in charge. */
  async #deliverable({ standbyKind }) {
    const { all, inCharge, standby } = this.site;
    // A kill or an outage may come before the refusal of a start. Then the standby may have that start, for all that is known.
    const refuses = standbyKind === 'passive' || (standbyKind === 'refusing' && this.hasLostRefusals);
    const isIdle = standby !== inCharge && refuses;
    const deaf = all.filter((each) => !each.server.listening || (each === standby && isIdle));
    return (await this.ask('owed')).filter(({ address }) => !deaf.some(({ port }) => address === `127.0.0.1:${port}`));
  }

  async #checkSpare(model) {
    const { standby } = this.site;
    const before = standby.lines.length;
    await this.runtime.until(async () => (await this.#drain(), standby.lines.slice(before).includes('Drain()')));
    await this.#drain();
    const ofAlarms = ({ closed, recording }) => [closed.filter((each) => each !== PULSED_CONTACT), recording];
    const difference = () => {
      const actual = this.site.state(standby);
      const wanted = model.state(actual);
      const isLeftOn = actual.closed.includes(PULSED_CONTACT) && !model.isPulsing;
      return isDeepStrictEqual(ofAlarms(actual), ofAlarms(wanted)) && !isLeftOn ? {} : { actual, wanted };
    };
    await becomes(difference, {}, PATIENCE_MS);
  }

  #serverNode() {
    const { primary, standby } = this.site;
    return serverAt(primary, {
      ...{ id: this.idOf('server'), name: `v${this.edits.server}`, replyDeadline: DEADLINE_MS + this.edits.link },
      ...(standby && { standbyHost: '127.0.0.1', standbyPort: standby.port, failbackAfter: 0 }),
      ...(this.site.standbyKind === 'copied' && { sendTo: 'both' }),
    });
  }

  #state() {
    const state = this.site.state();
    if (TOUR.cameras.includes(state.monitors[TOUR.monitor])) state.monitors[TOUR.monitor] = 'tour';
    return state;
  }

  async #untilInCharge({ inCharge, standbyKind }) {
    const read = async () => {
      const { state, active = 'primary' } = await this.ask('status');
      return state === 'connected' ? active : state;
    };
    await becomes(read, inCharge ?? 'disconnected', PATIENCE_MS);
    if (standbyKind && inCharge) await this.site.inCharge.connected();
  }

  /** An action follows every reply, so Node-RED then knows all that the server has done. */
  async #mark() {
    const mark = `Mark(${++this.#marks})`;
    this.site.happen(mark);
    await this.runtime.until(() => this.runtime.heard.includes(mark));
    assert.equal(this.runtime.heard.filter((text) => text === mark).length, 1);
  }

  /** A command of the lowest urgency is answered after all that was waiting. */
  async #drain() {
    await this.runtime.confirms('out', 'Drain()');
    await this.#mark();
  }

  async #checkTour(model) {
    const steps = () => this.site.lines.filter((line) => /^CrossSwitch\(3\d,/.test(line)).length;
    const before = steps();
    const isFree = !model.monitors.find(({ number }) => Number(number) === TOUR.monitor).winner;
    if (model.isTouring && isFree) await this.runtime.until(() => steps() > before);
  }
}

module.exports = { DEADLINE_MS, LONG_MS, World };

const assert = require('node:assert/strict');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { serialize } = require('node:v8');
const { ERROR_CODES } = require('#src/common/errors');
const { afterTest, until } = require('../../support/lifecycle');
const { startNodeRed } = require('../../support/node-red');
const { PATIENCE_MS } = require('./scale');

const HEAP_MB = 256;
const DOCUMENTED_CODES = ERROR_CODES.filter((code) => code !== 'INTERNAL_ERROR');

/** Adds a complete node and a catch node for all `nodes`. A wire to `heard` fills the runtime's list of that name. */
function withLedger(nodes) {
  const isGlobal = ({ type }) => ['gevi-server', 'tls-config', 'subflow'].includes(type);
  const onTab = [
    ...nodes.filter((node) => !isGlobal(node)),
    { id: 'complete', type: 'complete', scope: nodes.map(({ id }) => id), wires: [['completed']] },
    { id: 'catch', type: 'catch', wires: [['caught']] },
    ...['completed', 'caught', 'heard'].map((id) => ({ id, type: 'driver' })),
  ];
  return [
    { id: 'tab', type: 'tab' },
    ...nodes.filter(isGlobal),
    ...onTab.map((node) => ({ z: 'tab', x: 0, y: 0, wires: [], ...node })),
  ];
}

/** A Node-RED in a process of its own, with a record of how each msg ended. An ending has a `code` if it failed. */
class Runtime {
  /** By ticket. */
  endings = [];
  heard = [];
  /** Failures that no msg caused. */
  reports = [];
  #waiting = new Map();
  #pongs = 0;

  constructor({ run, url, folder, deploy }) {
    Object.assign(this, { run, url, folder, deploy: (nodes, type) => deploy(withLedger(nodes), type) });
    // A process that has died shows in `until`, with its log.
    run.child.stdin.on('error', () => {});
    createInterface({ input: run.child.stdout }).on('line', (line) => {
      if (line.startsWith('@@') && line.endsWith('}')) this.#note(JSON.parse(line.slice(2)));
    });
  }

  get log() {
    return (this.run.stdout + this.run.stderr).replace(/^@@.*\n/gm, '');
  }

  get unended() {
    return this.#waiting.size;
  }

  async until(check) {
    const whileAlive = () => ('code' in this.run ? assert.fail('Node-RED has died.') : check());
    try {
      return await until(whileAlive, PATIENCE_MS);
    } catch (error) {
      throw new Error(`${error.message}\nWaited for: ${check}\n${this.log.slice(-3000)}`, { cause: error });
    }
  }

  /** Gives the msgs to a node in one turn of its event loop, and calls `onEnd(ending, msg)` for each. */
  post(id, msgs, onEnd = () => {}) {
    const ticketed = msgs.map((msg) => {
      const ticket = this.endings.push([]) - 1;
      this.#waiting.set(ticket, (ending) => onEnd(ending, msg));
      return { ...msg, ticket };
    });
    this.#order({ id, msgs: ticketed });
  }

  async sendAll(id, msgs) {
    const first = this.endings.length;
    let left = msgs.length;
    this.post(id, msgs, () => left--);
    await this.until(() => left === 0);
    return this.endings.slice(first, first + msgs.length).map(([ending]) => ending);
  }

  async send(id, payload, more) {
    return (await this.sendAll(id, [{ payload, ...more }]))[0];
  }

  /** Resolves with the payload of the answer, which must not be a failure. */
  async ask(id, payload, more) {
    const ending = await this.send(id, payload, { ...more, tellPayload: true });
    assert.equal(ending.message, undefined);
    return ending.payload;
  }

  /** Repeats a command until the server confirms it. */
  confirms(id, payload) {
    return this.until(async () => (await this.send(id, payload)).confirmed);
  }

  /** For a node that reports no ending, such as a subflow instance. */
  give(id, payload) {
    this.#order({ id, msgs: [{ payload }] });
  }

  stepClock(ms) {
    this.#order({ clockStep: ms });
  }

  /** Resolves when the record of that server node is on disk. */
  async saved(server) {
    const pongs = this.#pongs;
    this.#order({ save: server });
    await this.until(() => this.#pongs > pongs);
  }

  breakDisk(disk) {
    this.#order({ disk });
  }

  /** What holds after any fault: the process answers, and each msg has ended once, in a documented way. */
  async assertSound() {
    await this.until(() => this.unended === 0);
    const pongs = this.#pongs;
    this.#order({ ping: true });
    await this.until(() => this.#pongs > pongs);
    assert.deepEqual(
      this.endings.filter(({ length }) => length !== 1),
      [],
    );
    const failures = [...this.endings.flat(), ...this.reports].filter(({ code }) => code);
    assert.deepEqual(failures.filter(({ code }) => !DOCUMENTED_CODES.includes(code)).slice(0, 5), []);
    assert.deepEqual(this.log.match(/^.*(Uncaught|(Type|Range|Reference)Error|MaxListeners).*$/gm), null);
  }

  #order(order) {
    this.run.child.stdin.write(`${serialize(order).toString('base64')}\n`);
  }

  #note({ kind, ticket, ...ending }) {
    if (kind === 'pong') this.#pongs++;
    else if (kind === 'heard') this.heard.push(ending.text);
    else if (ticket === undefined) this.reports.push(ending);
    else {
      this.endings[ticket].push(ending);
      this.#waiting.get(ticket)?.(ending);
      this.#waiting.delete(ticket);
    }
  }
}

/** Always under a memory cap, so that whatever grows without bound ends the process. */
async function startRuntime(nodes, { folder, settings } = {}) {
  const nodeRed = await startNodeRed({
    flows: withLedger(nodes),
    folder,
    settings: { ...settings, disableEditor: true, nodesDir: join(__dirname, 'driver') },
    nodeOptions: [`--max-old-space-size=${HEAP_MB}`],
  });
  // One that hangs would not hear a gentler signal.
  afterTest(() => nodeRed.run.stop('SIGKILL'));
  return new Runtime(nodeRed);
}

/** How many endings there are of each code, with `ok` for none. */
function tally(endings) {
  const counts = {};
  for (const { code = 'ok' } of endings) counts[code] = (counts[code] ?? 0) + 1;
  return counts;
}

module.exports = { startRuntime, tally };

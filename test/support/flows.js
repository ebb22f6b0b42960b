const assert = require('node:assert/strict');
const { join } = require('node:path');
const helper = require('node-red-node-test-helper');
const manifest = require('../../package.json');
const { afterTest, until } = require('./lifecycle');
const { CORE_NODES, NODE_RED } = require('./paths');

helper.init(require.resolve(NODE_RED));

const CORE_FILES = ['common/25-catch.js', 'common/25-status.js', 'function/10-function.js', 'network/05-tls.js'];
const NODE_FILES = [
  ...Object.values(manifest['node-red'].nodes).map((file) => join(__dirname, '../..', file)),
  ...CORE_FILES.map((file) => join(CORE_NODES, 'core', file)),
];
const CONFIG_TYPES = ['gevi-server', 'tls-config', 'subflow', 'tab'];

/** Puts the nodes on one tab, and adds a collecting node for each wire that leads nowhere. */
function complete(nodes) {
  const ids = new Set(nodes.map(({ id }) => id));
  const sinks = [...new Set(nodes.flatMap(({ wires = [] }) => wires.flat()))].filter((id) => !ids.has(id));
  const all = [...nodes, ...sinks.map((id) => ({ id, type: 'helper' }))];
  const placed = all.map((node) =>
    CONFIG_TYPES.includes(node.type) ? node : { z: 'tab', x: 0, y: 0, wires: [], ...node },
  );
  return [{ id: 'tab', type: 'tab' }, ...placed];
}

/** A running flow. `out.<id>` lists the msgs that reached a wire's loose end. */
class Flow {
  out = {};
  #watched = new WeakSet();

  node = (id) => helper.getNode(id);

  async deploy(nodes, type = 'full', credentials) {
    const flow = complete(nodes);
    await helper.setFlows(flow, type, credentials);
    this.watchSinks(flow);
  }

  watchSinks(flow) {
    for (const { id } of flow.filter(({ type }) => type === 'helper')) {
      this.out[id] ??= [];
      if (!this.#watched.has(this.node(id))) this.node(id).on('input', (msg) => this.out[id].push(msg));
      this.#watched.add(this.node(id));
    }
  }

  async received(id, count = 1) {
    await until(() => this.out[id].length >= count);
    return this.out[id];
  }

  /** Resolves with the msg when the node is done with it, and rejects with its error. */
  input(id, msg) {
    const node = this.node(id);
    if (!node.endings) {
      const original = node._complete;
      node.endings = new Map();
      node._complete = (ended, error) => {
        original.call(node, ended, error);
        node.endings.get(ended)?.(error);
      };
    }
    return new Promise((resolve, reject) => {
      node.endings.set(msg, (error) => {
        node.endings.set(msg, () => setImmediate(() => assert.fail('done was called twice')));
        if (error) reject(error);
        else resolve(msg);
      });
      node.receive(msg);
    });
  }

  #calls(id, method) {
    const calls = this.node(id)[method].getCalls();
    return calls.filter(({ thisValue }) => thisValue.id === id).map(({ args }) => args[0]);
  }

  statuses = (id) => this.#calls(id, 'status');
  status = (id) => this.statuses(id).at(-1);
  warnings = (id) => this.#calls(id, 'warn');
  errors = (id) => this.#calls(id, 'error');
  shows = (id, text) => until(() => this.status(id)?.text === text);
}

async function startFlow(nodes, { credentials, settings = {} } = {}) {
  const running = new Flow();
  const flow = complete(nodes);
  helper.settings(settings);
  afterTest(() => helper.unload());
  await helper.load(NODE_FILES.map(require), flow, credentials);
  running.watchSinks(flow);
  return running;
}

const serverAt = (peer, more) => ({
  id: 'server',
  type: 'gevi-server',
  name: 'main',
  host: '127.0.0.1',
  port: peer.port,
  ...more,
});
const simulated = (more) => ({ id: 'server', type: 'gevi-server', name: 'main', transport: 'simulator', ...more });

/** A node of the pack on the server `server`, wired to `to`. */
const gevi = (type, id, more, ...to) => ({ id, type: `gevi-${type}`, server: 'server', ...more, wires: [to] });

/** Flows for the editor: one tab with the nodes below each other, and the config nodes. */
const onTab = (...nodes) => [
  { id: 'tab', type: 'tab', label: 'Flow' },
  ...nodes.map((node, at) => (node.wires ? { z: 'tab', x: 300, y: 60 + 50 * at, ...node } : node)),
];

module.exports = { startFlow, onTab, serverAt, simulated, gevi };

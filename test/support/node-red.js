const assert = require('node:assert/strict');
const { once } = require('node:events');
const { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { WebSocket } = require('ws');
const { afterTest, tempFolder, until } = require('./lifecycle');
const { CORE_NODES, NODE_RED, ROOT } = require('./paths');
const { startNode } = require('./processes');

const PASSWORD = 'test-only';
const PASSWORD_HASH = '$2b$04$EmZrYgKhzQ3FQHfcUnsgGebqqCLCiEI305RDauPscN/J2OlOi09ba';

/** Settings for an admin root and a login, with the users admin and reader. */
const SECURED = {
  httpAdminRoot: '/site/admin',
  adminAuth: {
    type: 'credentials',
    users: Object.entries({ admin: '*', reader: 'read' }).map(([username, permissions]) => ({
      username,
      permissions,
      password: PASSWORD_HASH,
    })),
  },
};

/** Each core node's file, with the types that it registers. */
const CORE_FILES = ['function', 'network', 'parsers', 'sequence', 'storage'].flatMap((group) => {
  const folder = join(CORE_NODES, 'core', group);
  const typesIn = (file) => readFileSync(join(folder, file), 'utf8').match(/(?<=registerType\(["'])[^"']+/g);
  return readdirSync(folder).flatMap((file) => (file.endsWith('.js') ? { file, types: typesIn(file) } : []));
});

/** Leaves out what takes time and has nothing to do with the pack: unused nodes, and npm. */
function leanSettings(folder, flows = []) {
  const used = new Set(['tls-config', ...flows.map(({ type }) => type)]);
  // Node-RED looks for nodes in every node_modules above its own, and this project's is large.
  const coreNodesDir = join(folder, 'core-nodes');
  if (!existsSync(coreNodesDir)) symlinkSync(CORE_NODES, coreNodesDir, 'junction');
  return {
    coreNodesDir,
    nodesExcludes: CORE_FILES.filter(({ types }) => !types.some((type) => used.has(type))).map(({ file }) => file),
    externalModules: { palette: { allowInstall: false } },
  };
}

function userFolder() {
  const folder = tempFolder();
  mkdirSync(join(folder, 'node_modules/@geviflow'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/@geviflow/node-red-geutebruck'), 'junction');
  return folder;
}

/** A real Node-RED with the pack installed, in a process of its own. Without `flows` it keeps those of `folder`. */
async function startNodeRed({
  flows,
  credentials,
  settings,
  code = '',
  folder = userFolder(),
  env,
  nodeOptions = [],
  isLean = true,
} = {}) {
  const base = { uiHost: '127.0.0.1', flowFile: 'flows.json', credentialSecret: false, telemetry: { enabled: false } };
  const editorTheme = {
    tours: false,
    palette: { catalogues: [] },
    codeEditor: { lib: 'ace' },
    ...settings?.editorTheme,
  };
  writeFileSync(
    join(folder, 'settings.js'),
    `module.exports = ${JSON.stringify({ ...base, ...(isLean && leanSettings(folder, flows)), ...settings, editorTheme })};${code}`,
  );
  if (flows) writeFileSync(join(folder, 'flows.json'), JSON.stringify(flows));
  if (credentials) writeFileSync(join(folder, 'flows_cred.json'), JSON.stringify(credentials));
  const run = startNode([...nodeOptions, join(NODE_RED, 'red.js'), '--userDir', folder, '--port', '0'], {
    env,
    cwd: folder,
  });
  const [url] = await run.prints(/http:\/\/127\.0\.0\.1:\d+\/\S*/);
  await run.prints(/Started flows/);
  const starts = () => run.stdout.match(/Started (modified )?(flows|nodes)/g).length;
  const post = (path, body, headers) =>
    fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body ?? {}),
    });
  const untilStarted = async (cause) => {
    const before = starts();
    await cause();
    await until(() => starts() > before);
  };
  const deploy = (nodes, type = 'full') =>
    untilStarted(async () =>
      assert.equal((await post('flows', nodes, { 'Node-RED-Deployment-Type': type })).status, 204),
    );
  return { run, url, folder, post, deploy, untilStarted };
}

/** Collects what a running Node-RED tells its editor: `debug` msgs, and the newest `status` by node id. */
async function watchEditor(url) {
  const seen = { debug: [], status: {} };
  const socket = new WebSocket(`${url.replace('http', 'ws')}comms`);
  socket.on('open', () => socket.send(JSON.stringify({ subscribe: 'status/#' }))).on('error', () => socket.terminate());
  socket.on('message', (text) => {
    for (const { topic, data } of JSON.parse(text)) {
      if (topic === 'debug')
        seen.debug.push({ ...data, value: /^(Object|array)/.test(data.format) ? JSON.parse(data.msg) : data.msg });
      else if (topic.startsWith('status/')) seen.status[topic.slice('status/'.length)] = data;
    }
  });
  afterTest(() => socket.terminate());
  await once(socket, 'open');
  // The pong shows that Node-RED has read the subscription.
  socket.ping();
  await once(socket, 'pong');
  return seen;
}

module.exports = { PASSWORD, SECURED, startNodeRed, userFolder, watchEditor };

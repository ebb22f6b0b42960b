// A run touches nothing real, ends whatever the flows do, and is the same every time.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { readdirSync, statSync } = require('node:fs');
const { createServer } = require('node:net');
const { join } = require('node:path');
const { worded } = require('#src/common/messages');
const { afterTest, folderWith, tempFolder, withEnv } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { rule } = require('../support/set-bytes');
const { button, keysIn, node, run, script, server } = require('./support/run');

const stateOf = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

async function countingServer() {
  const listener = createServer((socket) => {
    peer.connections++;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  const peer = { connections: 0 };
  await once(listener, 'listening');
  afterTest(() => listener.close());
  return Object.assign(peer, { host: '127.0.0.1', port: listener.address().port });
}

const problemsOf = ({ tests }) => tests.flatMap(({ failures }) => failures.map(({ problem }) => String(problem)));

describe('a run of a plan', function () {
  this.timeout(120_000);

  it('opens no socket, starts no program and writes no file, whatever nodes the flows have', async () => {
    const peer = await countingServer();
    const { host, port } = peer;
    const userDir = folderWith({
      'site.set': siteWith(rule(1, 1, [pan(1, 1)])),
      'node_modules/other/package.json': JSON.stringify({
        name: 'other',
        version: '1.0.0',
        'node-red': { nodes: { other: 'other.js' } },
      }),
      'node_modules/other/other.js': 'require("fs").writeFileSync(__dirname + "/loaded", "");',
      'node_modules/other/other.html': '',
    });
    const written = join(userDir, 'written');
    const standIns = [
      node('http', 'http request', { url: `http://${host}:${port}/` }),
      node('tcp', 'tcp out', { host, port, beserver: 'client' }),
      node('mqtt', 'mqtt out', { broker: 'broker', topic: 't' }),
      node('file', 'file', { filename: written, filenameType: 'str' }),
      node('exec', 'exec', { command: `echo > "${written}"` }),
      node('modules', 'function', {
        libs: [{ var: 'fs', module: 'fs' }],
        func: `fs.writeFileSync(${JSON.stringify(written)}, "")`,
      }),
      node('other', 'other'),
      node('missing subflow', 'subflow:gone'),
      node('our mqtt', 'gevi-mqtt', { server: 'direct', url: `mqtt://${host}:${port}` }),
      node('picture', 'gevi-picture', { server: 'direct', camera: 1 }),
      node('write', 'gevi-config-write', { file: 'site.set', edits: '[{"op":"delete-mapping","id":1}]' }),
    ];
    const servers = [
      server('direct', {
        host,
        port,
        standbyHost: 'localhost',
        standbyPort: port,
        auditFile: 'audit.jsonl',
        setupFile: 'site.set',
      }),
      server('gateway', { host, port, transport: 'bridge', tls: 'tls' }),
      server('sdk', { host, port, product: 'gcore', transport: 'sdk-bridge' }),
    ];
    const switches = servers.map(({ id }) =>
      node(`${id} out`, 'gevi-alarm', { server: id, cameras: '1', monitors: '2' }),
    );
    const flows = [
      ...[...standIns, ...servers, ...switches],
      { id: 'broker', type: 'mqtt-broker', broker: host, port },
      { id: 'tls', type: 'tls-config' },
      button(
        'go',
        [...standIns, ...switches].map(({ id }) => id),
      ),
    ];
    const before = stateOf(userDir);
    const expectations = [
      ...standIns.map(({ id }) => `expect | ${id} | start`),
      ...servers.map(({ id }) => `shows | ${id}/2 | 1`),
    ];
    const result = await run(
      { all: ['inject | go | start', 'restart', 'wait | | 1 h', ...expectations] },
      { flows, userDir },
    );
    assert.deepEqual([problemsOf(result), result.passed], [[], true]);
    assert.deepEqual([peer.connections, stateOf(userDir)], [0, before]);
    assert.deepEqual(
      result.replaced.map(({ node }) => node.id).sort(),
      [...[...standIns, ...servers].map(({ id }) => id), 'broker', 'tls'].sort(),
    );
  });

  it('refuses sockets, programs and writes to code that does run, such as settings.js', async () => {
    const peer = await countingServer();
    const userDir = folderWith({
      kept: 'as it is',
      'settings.js': `
        const [fs, kept, port] = [require('fs'), __dirname + '/kept', ${peer.port}];
        const attempts = [
          () => require('net').connect(port, '127.0.0.1'),
          () => require('net').createServer().listen(0, '127.0.0.1'),
          () => require('dgram').createSocket('udp4').bind(0, '127.0.0.1'),
          () => require('dns').lookup('127.0.0.1', () => {}),
          () => require('child_process').spawn(process.execPath, ['-v']),
          () => require('child_process').execFileSync(process.execPath, ['-v']),
          () => new (require('worker_threads').Worker)('', { eval: true }),
          () => fs.writeFileSync(kept, ''),
          () => fs.openSync(kept, 'r+'),
          () => fs.rename(kept, kept + '2', () => {}),
          () => fs.unlinkSync(require('url').pathToFileURL(kept)),
        ];
        const codes = attempts.map((attempt) => { try { attempt(); return 'done'; } catch (error) { return error.code; } });
        fs.promises.rm(kept).catch(() => {});
        module.exports = { functionGlobalContext: { codes } };`,
    });
    const flows = [
      button('go', 'tell'),
      script('tell', 'return { payload: [...new Set(global.get("codes"))].join() }', 'out'),
      node('out', 'debug'),
    ];
    const before = stateOf(userDir);
    const result = await run({ all: ['inject | go', 'expect | out'] }, { flows, userDir });
    assert.equal(result.tests[0].timeline.find(({ kind }) => kind === 'got').text, '"FORBIDDEN"');
    assert.deepEqual([peer.connections, stateOf(userDir)], [0, before]);
  });

  it("takes flows, variables, uploads and context stores from the user's folder, but not its saved state", async () => {
    withEnv('PLAN_MONITOR', 'Desk');
    withEnv('PLAN_HOST', 'site.invalid');
    const upload = '0123456789abcdef/site.csv';
    const count = (store) => `global.set("n", (global.get("n", "${store}") ?? 0) + 1, "${store}")`;
    const flows = [
      { id: 'tab', type: 'tab', env: [{ name: 'LABEL', type: 'str', value: 'Named by a variable' }] },
      server('Site', { host: '${PLAN_HOST}', inventoryFile: `upload:${upload}` }),
      button('go', ['show', 'count', 'uses a module']),
      node('show', 'gevi-crossswitch', {
        server: 'Site',
        command: 'switch',
        camera: '${PLAN_CAMERA}',
        monitor: '${PLAN_MONITOR}',
      }),
      script(
        'count',
        `${count('disk')}; ${count('ram')}; return { payload: [global.get("n", "disk"), global.get("n"), global.get("list").push(0)].join("-") };`,
        'out',
      ),
      script('uses a module', 'global.get("os").hostname();'),
      node('out', 'debug', { name: '${LABEL}' }),
      node('plates', 'gevi-event', { server: 'Site', types: ['license_plate'], platesFile: 'plates.csv' }, 'plate'),
      node('plate', 'debug'),
    ];
    const userDir = folderWith({
      'site.json': JSON.stringify(flows),
      'plates.csv': 'plate\nK AB 1',
      [`gevi-files/${upload}`]: 'type,number,name\ncamera,5,Dock\nmonitor,6,Desk',
      'gevi-state/broken.json': '{',
      'settings.js': `process.env.PLAN_CAMERA = 'Dock';
        module.exports = {
          flowFile: 'site.json',
          functionGlobalContext: { os: require('os'), list: [] },
          contextStorage: { default: 'ram', ram: { module: 'memory' }, disk: { module: 'localfilesystem' } },
        };`,
    });
    const before = stateOf(userDir);
    const rows = [
      ...['inject | go', 'shows | 6 | 5', 'expect | Named by a variable | 1-1-1', 'expect | uses a module'],
      ...['restart', 'inject | go', 'expect | Named by a variable | 2-1-1'],
      ...[
        'hear | | NPRRecognition(Channel: 5, PlateNo: "K AB 1")',
        'expect | plate | {"data": {"watchlistMatch": true}}',
      ],
    ];
    const result = await run({ first: rows, second: rows }, { userDir });
    assert.deepEqual([problemsOf(result), result.passed, stateOf(userDir)], [[], true, before]);
  });

  it('gives the same timeline in every run, random numbers and ids too', async () => {
    const flows = [
      server('Site', { product: 'geviscope' }),
      button('go', ['dice', 'alarm']),
      script('dice', 'return { payload: [Math.random(), msg._msgid, Date.now()] };', 'jitter'),
      node(
        'jitter',
        'delay',
        { pauseType: 'random', randomFirst: '1', randomLast: '60', randomUnits: 'seconds' },
        'out',
      ),
      node(
        'alarm',
        'gevi-alarm',
        { server: 'Site', cameras: '1', monitors: '2', eventType: 'Door', stopAfter: 30 },
        'out',
      ),
      node('out', 'debug'),
    ];
    const tests = {
      all: [
        'inject | go | start',
        'wait | | 10 s',
        'restart',
        'inject | go | start',
        'wait | | 2 min',
        'expect | | StopEvent',
      ],
    };
    const [first, second] = (await Promise.all([run(tests, { flows }), run(tests, { flows })])).map(
      ({ tests }) => tests[0],
    );
    assert.equal(first.outcome, 'passed');
    assert.deepEqual(worded(second.timeline), worded(first.timeline));
  });

  it('stops a loop of msgs and a function that never returns, and names them', async () => {
    const flows = [
      ...[button('loop', 'ping'), node('ping', 'junction', {}, ['ping', 'pong']), node('pong', 'junction', {}, 'ping')],
      ...[button('hang', 'forever'), script('forever', 'for (;;);'), button('fine', 'out'), node('out', 'debug')],
    ];
    const after = (name) => ['wait | | 1 s', `inject | ${name}`, 'expect no | out'];
    const tests = {
      loop: after('loop'),
      fine: ['inject | fine', 'expect | out'],
      hang: after('hang'),
      last: after('fine'),
    };
    const result = await run(tests, { flows, patience: 10 });
    assert.deepEqual(
      result.tests.map(({ outcome, failures: [failure] }) => [
        outcome,
        failure?.row,
        failure && keysIn(failure.problem)[0],
        failure?.nodes[0].id,
      ]),
      [
        ['failed', 3, 'restless', 'ping'],
        ['passed', undefined, undefined, undefined],
        ['failed', 8, 'hung', 'forever'],
        ['not run', undefined, undefined, undefined],
      ],
    );
    assert.deepEqual(
      result.tests[0].steps.map(({ outcome }) => outcome),
      ['passed', 'failed', 'not run'],
    );
  });

  it('fails every test where a node cannot start, or a promise is left rejected', async () => {
    const flows = [
      node('no server', 'gevi-ptz'),
      button('go', 'careless'),
      script('careless', 'Promise.reject(new Error("Lost"));'),
    ];
    const result = await run(
      { idle: ['expect nothing else'], lost: ['expect error | no server', 'inject | go', 'expect nothing else'] },
      { flows },
    );
    assert.deepEqual(
      result.tests.map(({ failures }) => failures.map(({ problem }) => keysIn(problem)[0])),
      [['errorAt'], ['error']],
    );
  });

  it('can be cancelled, and leaves no folder behind', async () => {
    const temporary = tempFolder();
    const usual = process.env.TMPDIR;
    withEnv('TMPDIR', temporary);
    const stop = new AbortController();
    const running = run({ all: ['expect nothing else'] }, { setup: siteWith() }, () => stop.abort(), stop.signal);
    await assert.rejects(running, { code: 'CANCELLED' }).finally(() => usual && (process.env.TMPDIR = usual));
    assert.deepEqual(readdirSync(temporary), []);
  });

  for (const [what, request, key] of [
    ['a folder that is not Node-RED', () => ({ flows: [], nodeRed: tempFolder() }), 'notNodeRed'],
    ['a user folder without flows', () => ({ userDir: tempFolder() }), 'noFlowFile'],
    ['a node that Node-RED cannot create', () => ({ flows: [server('a', { name: 'a' })] }), 'notCreated'],
    ['an id that comes twice', () => ({ flows: [node('a', 'debug'), node('a', 'debug')] }), 'idTwice'],
    [
      'a subflow in itself',
      () => ({ flows: [{ id: 's', type: 'subflow' }, node('a', 'subflow:s'), node('b', 'subflow:s', { z: 's' })] }),
      'subflowInItself',
    ],
  ])
    it(`refuses ${what}`, () =>
      assert.rejects(
        run({ all: ['expect nothing else'] }, request()),
        ({ problems }) => keysIn(problems[0])[0] === key,
      ));

  it('refuses flows whose inventory is missing', () =>
    assert.rejects(
      run(
        { all: ['expect nothing else'] },
        { flows: [server('Site', { inventoryFile: 'gone.csv' })], userDir: folderWith({}) },
      ),
      ({ message }) => {
        assert.match(message, /^Server "Site": .*gone\.csv/);
        assert.doesNotMatch(message, /\bpack\b/);
        return true;
      },
    ));
});

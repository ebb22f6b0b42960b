// Not part of `npm test`, since npm fetches the dependencies from a registry. It checks the last commit, not the edits.
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { basename, dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { promisify } = require('node:util');
const manifest = require('../../package.json');
const { tempFolder, until } = require('../support/lifecycle');
const { startNodeRed, watchEditor } = require('../support/node-red');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');

const TYPES = Object.keys(manifest['node-red'].nodes);
const LANGUAGES = ['en-US', 'de'];
const TSC = require.resolve('typescript/bin/tsc');
const PATIENCE_MS = 600_000;

async function run(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd, timeout: PATIENCE_MS })).stdout;
}

function filesIn(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => !name.startsWith('node_modules') && fs.statSync(join(folder, name)).isFile())
    .sort();
}

/** Packing builds afresh, which in the checkout would take dist away from the tests that run there. */
async function pack(clone) {
  fs.symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'), 'junction');
  const [{ filename }] = JSON.parse(await run(clone, 'npm', 'pack', '--json'));
  return join(clone, filename);
}

const SOURCES = {
  'a tarball': ({ clone }) => pack(clone),
  'a git URL': ({ commit }) => `git+${pathToFileURL(ROOT)}#${commit}`,
};

const WANTED_FILES = [
  /^(package\.json|README\.md|LICENSE)$/,
  /^docs\/[\w/-]+\.(md|png)$/,
  /^dist\/editor\/api\/[\w/-]+\.js$/,
  /^dist\/host\/[\w/-]+\.(js|json)$/,
  /^examples\/[^/]+\.(json|csv)$/,
  /^proto\/.+\.proto$/,
  /^dist\/src\/[\w/-]+\.(js|json|d\.ts)$/,
  /^dist\/nodes\/[\w/-]+\.(js|json|html|svg)$/,
];

/** Sends one action through `server` and shows the one that comes back. */
function roundTrip(id, server) {
  const node = (role, type, more) => ({ id: `${id}-${role}`, z: 'tab', type, server: id, wires: [], ...more });
  return [
    { id, type: 'gevi-server', ...server },
    node('press', 'inject', { payload: 'CrossSwitch(7,2,0)', payloadType: 'str', wires: [[`${id}-out`]] }),
    node('out', 'gevi-action-out'),
    node('in', 'gevi-action-in', { action: 'CrossSwitch', wires: [[`${id}-debug`]] }),
    node('debug', 'debug', { name: id, active: true }),
  ];
}

for (const [origin, sourceOf] of Object.entries(SOURCES)) {
  describe(`the pack, installed from ${origin}`, function () {
    this.timeout(PATIENCE_MS);
    let scratch, clone, folder, installed;

    before(async () => {
      scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'gevi-install-')));
      [clone, folder] = [join(scratch, 'clone'), join(scratch, 'user')];
      installed = join(folder, 'node_modules', manifest.name);
      const commit = (await run(ROOT, 'git', 'rev-parse', 'HEAD')).trim();
      await run(scratch, 'git', 'clone', '--quiet', ROOT, clone);
      fs.mkdirSync(folder);
      fs.writeFileSync(join(folder, 'package.json'), '{ "private": true }');
      // As Node-RED's palette manager installs.
      const flags = ['--no-audit', '--no-fund', '--no-update-notifier', '--omit=dev', '--engine-strict'];
      await run(folder, 'npm', 'install', '--prefer-offline', ...flags, await sourceOf({ clone, commit }));
    });

    after(() => fs.rmSync(scratch, { recursive: true, force: true }));

    it('holds only what users need', () => {
      const files = filesIn(installed);
      const textOf = (file) => fs.readFileSync(join(installed, file), 'utf8');
      const isWanted = (file) => WANTED_FILES.some((pattern) => pattern.test(file));
      const missing = ['README.md', 'LICENSE', 'docs/reference/nodes.md', manifest.main].filter(
        (file) => !files.includes(file),
      );
      const unwanted = files.filter((file) => !isWanted(file) || /sourceMappingURL/.test(textOf(file)));
      assert.deepEqual({ missing, unwanted }, { missing: [], unwanted: [] });
    });

    it('gives Node-RED every node with its icon, help and texts, and the examples', async () => {
      const { url, run: nodeRed } = await startNodeRed({ folder, flows: [] });
      const get = async (path, headers) => {
        const response = await fetch(url + path, { headers });
        assert.equal(response.status, 200, path);
        return response.text();
      };
      const getJson = async (path) => JSON.parse(await get(path, { accept: 'application/json' }));
      const sourceText = (...path) => fs.readFileSync(join(clone, ...path), 'utf8');

      const { nodes } = await getJson(`nodes/${manifest.name}`);
      assert.deepEqual(
        nodes.map(({ types, enabled, err }) => ({ types, enabled, err })),
        TYPES.map((type) => ({ types: [type], enabled: true, err: undefined })),
      );
      for (const type of TYPES) {
        // Node-RED answers an unknown icon with a default one, and an unknown language with English.
        assert.equal(await get(`icons/${manifest.name}/${type}.svg`), sourceText('icons', `${type}.svg`));
        const name = type.replace('gevi-', '');
        for (const language of LANGUAGES) {
          const own = (extension) => sourceText('nodes', name, 'locales', language, name + extension);
          const page = await get(`nodes/${manifest.name}/${type}`, {
            accept: 'text/html',
            'accept-language': language,
          });
          assert.ok(page.includes(`data-template-name="${type}"`), `the form of ${type}`);
          assert.ok(page.includes(own('.html').trim()), `the help of ${type} in ${language}`);
          assert.deepEqual(await getJson(`nodes/${manifest.name}/${type}/messages?lng=${language}`), {
            ...JSON.parse(sourceText('editor/browser/locales', `${language}.json`)),
            ...JSON.parse(own('.json')),
          });
        }
      }

      const library = `library/examples/flows/${manifest.name}`;
      const examples = filesIn(join(clone, 'examples'))
        .filter((file) => file.endsWith('.json'))
        .map((file) => basename(file, '.json'));
      assert.deepEqual((await getJson(library)).map(({ fn }) => fn).sort(), examples.sort());
      for (const name of examples)
        assert.deepEqual(await getJson(`${library}/${name}`), JSON.parse(sourceText('examples', `${name}.json`)));
      assert.doesNotMatch(nodeRed.stdout, /\[error\]|\[warn\].*gevi/);
    });

    // The gateway needs the .proto file and the dependencies that load only on first use.
    it('carries an action on the simulator, directly and through the installed gateway', async () => {
      const ports = ['--port', '0', '--events-port', '0'];
      const gateway = startNode([join(installed, manifest.bin.gevi), 'bridge', '--upstream', 'simulator', ...ports], {
        cwd: tempFolder(),
      });
      const [, port] = await gateway.prints(/listening on 127\.0\.0\.1:(\d+)/);
      const servers = { direct: { transport: 'simulator' }, remote: { transport: 'bridge', host: '127.0.0.1', port } };
      const flows = [{ id: 'tab', type: 'tab' }, ...Object.entries(servers).flatMap((entry) => roundTrip(...entry))];
      const { url, post } = await startNodeRed({ folder, flows });
      const { debug, status } = await watchEditor(url);
      for (const id of Object.keys(servers)) {
        await until(() => status[`${id}-in`]?.text === 'connected');
        await post(`inject/${id}-press`);
        const { value } = await until(() => debug.find(({ name }) => name === id));
        assert.deepEqual(value, { name: 'CrossSwitch', params: { VideoInput: 7, VideoOutput: 2, SwitchMode: 0 } });
      }
    });

    it('runs the gevi command', async () => {
      const gevi = join(folder, 'node_modules/.bin/gevi');
      const sample = join(ROOT, 'test/fixtures/site.set');
      assert.equal(JSON.parse(await run(folder, gevi, 'mappings', 'list', sample, '--json')).length, 64);
    });

    it('serves a strict TypeScript program, which needs every declaration in the pack', async () => {
      fs.copyFileSync(join(__dirname, 'consumer.mts'), join(folder, 'consumer.mts'));
      const nodeTypes = [
        '--types',
        'node',
        '--typeRoots',
        dirname(dirname(require.resolve('@types/node/package.json'))),
      ];
      const options = ['--strict', '--module', 'node16', '--listFiles', ...nodeTypes];
      const { code, stdout } = await startNode([TSC, ...options, 'consumer.mts'], { cwd: folder }).ended;
      assert.equal(code, 0, stdout.match(/.*error TS.*/g)?.join('\n'));
      const read = stdout.split('\n');
      const unread = filesIn(installed).filter(
        (file) => file.endsWith('.d.ts') && !read.includes(join(installed, file)),
      );
      assert.deepEqual(unread, []);
      assert.equal(await run(folder, process.execPath, 'consumer.mjs'), 'ViewerConnectLive(Viewer: 2, Channel: 7)\n');
    });
  });
}

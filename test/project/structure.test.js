const assert = require('node:assert/strict');
const { mkdirSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { tempFolder } = require('../support/lifecycle');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');

const ENTRIES = Object.values(require('../../package.json')['node-red'].nodes);
const RUNTIMES = ENTRIES.map((file) => `${dirname(file)}/runtime.js`);

describe('the project structure', function () {
  this.timeout(60_000);

  it('is guarded against imports that point up, run in a circle or do I/O in a pure folder', async () => {
    const cwd = tempFolder();
    const files = {
      'src/site/a.ts': "import '../links/b';",
      'src/links/b.ts': 'export type B = 1;',
      'src/links/up.ts': "import '../site/a';",
      'src/actions/io.ts': "import 'node:fs';",
      'src/actions/one.ts': "import type { Two } from './two'; export type One = Two[];",
      'src/actions/two.ts': "import type { One } from './one'; export type Two = One[];",
      'src/cli/c.ts': "import '../../nodes/common/d';",
      'nodes/common/d.ts': '',
      'editor/api/e.ts': "import '../../nodes/common/d';",
      'host/f.ts': "import '../editor/api/e';",
      'src/mappings/g.ts': '',
      'src/files/h.ts': "import '../mappings/g';",
      'src/mqtt/i.ts': '',
      'src/control/j.ts': "import '../mqtt/i';",
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    const cruiser = join(ROOT, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
    const args = [cruiser, '--config', join(ROOT, '.dependency-cruiser.js'), '--output-type', 'json', '.'];
    const { violations } = JSON.parse((await startNode(args, { cwd }).ended).stdout).summary;
    assert.deepEqual(violations.map(({ rule, from }) => `${rule.name} ${from}`).sort(), [
      'imports-point-down editor/api/e.ts',
      'imports-point-down host/f.ts',
      'imports-point-down src/cli/c.ts',
      'imports-point-down src/control/j.ts',
      'imports-point-down src/files/h.ts',
      'imports-point-down src/links/up.ts',
      'no-circle src/actions/one.ts',
      'pure-folders-do-no-io src/actions/io.ts',
    ]);
  });

  it('loads gRPC only for a flow that uses it', async () => {
    const loadsGrpc = async (transport) => {
      const script = `${RUNTIMES.map((file) => `require('./${file}');`).join('')}
        const site = new (require('#src/site/site').Site)({ transport: '${transport}', port: 1 });
        site.open();
        site.close().then(() => console.log(Object.keys(require.cache).some((path) => path.includes('@grpc'))));`;
      return (await startNode(['-e', script], { cwd: ROOT }).ended).stdout;
    };
    assert.deepEqual([await loadsGrpc('telnet'), await loadsGrpc('bridge')], ['false\n', 'true\n']);
  });

  it('loads neither MQTT.js, the JPEG encoder nor the gateway with the nodes', async () => {
    const script = `${RUNTIMES.map((file) => `require('./${file}');`).join('')} console.log(Object.keys(require.cache).join('\\n'))`;
    const { stdout } = await startNode(['-e', script], { cwd: ROOT }).ended;
    assert.match(stdout, /mqtt.session\.js/);
    assert.doesNotMatch(stdout, /node_modules.(mqtt|jpeg-js|@?hono|jose)|src.gateway/);
  });

  it('loads no library for a Node-RED whose flows do not use the pack', async () => {
    const script = `${ENTRIES.map((file) => `require('./${file}');`).join('')} console.log(Object.keys(require.cache).join('\\n'))`;
    const { stdout } = await startNode(['-e', script], { cwd: ROOT }).ended;
    assert.match(stdout, /node-type\.js/);
    assert.doesNotMatch(stdout, /node_modules|dist.src/);
  });

  it('lets the library load without gRPC or Node-RED', async () => {
    const script = `require(${JSON.stringify(ROOT)}); console.log(Object.keys(require.cache).join('\\n'))`;
    const { stdout } = await startNode(['-e', script]).ended;
    assert.match(stdout, /actions.parse\.js/);
    assert.doesNotMatch(stdout, /node_modules.(@grpc|@?node-red)/);
  });
});

const assert = require('node:assert/strict');
const { ESLint, Linter } = require('eslint');
const { ROOT, startNode } = require('../support/processes');

describe('the project structure', function () {
  this.timeout(60_000);

  it('is guarded by a lint rule on the direction of imports', async () => {
    const eslint = new ESLint({ cwd: ROOT });
    const isAllowed = async (file, target) => {
      const rule = (await eslint.calculateConfigForFile(file)).rules['no-restricted-imports'];
      return new Linter().verify(`import '${target}';`, { rules: { 'no-restricted-imports': rule } }).length === 0;
    };
    assert.equal(await isAllowed('src/site/a.ts', '../links/link'), true);
    assert.equal(await isAllowed('src/links/telnet/a.ts', '../../site/site'), false);
    assert.equal(await isAllowed('src/actions/a.ts', '../links/link'), false);
    assert.equal(await isAllowed('src/actions/a.ts', 'node:fs'), false);
    assert.equal(await isAllowed('src/site/a.ts', '@node-red/util'), false);
    assert.equal(await isAllowed('src/cli/a.ts', '../../nodes/common/status'), false);
  });

  it('loads gRPC only for a flow that uses it', async () => {
    const nodeFiles = Object.values(require('../../package.json')['node-red'].nodes);
    const loadsGrpc = async (transport) => {
      const script = `${nodeFiles.map((file) => `require('./${file}');`).join('')}
        const site = new (require('#src/site/site').Site)({ transport: '${transport}', port: 1 });
        site.open();
        site.close().then(() => console.log(Object.keys(require.cache).some((path) => path.includes('@grpc'))));`;
      return (await startNode(['-e', script], { cwd: ROOT }).ended).stdout;
    };
    assert.deepEqual([await loadsGrpc('telnet'), await loadsGrpc('bridge')], ['false\n', 'true\n']);
  });

  it('lets the library load without gRPC or Node-RED', async () => {
    const script = `require(${JSON.stringify(ROOT)}); console.log(Object.keys(require.cache).join('\\n'))`;
    const { stdout } = await startNode(['-e', script]).ended;
    assert.match(stdout, /actions.parse\.js/);
    assert.doesNotMatch(stdout, /node_modules.(@grpc|@?node-red)/);
  });
});

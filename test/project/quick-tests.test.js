const assert = require('node:assert/strict');
const { join } = require('node:path');
const { tempFile } = require('../support/lifecycle');
const { ROOT } = require('../support/paths');
const { startNode } = require('../support/processes');
const config = require('../support/quick-config');

describe('npm run test:quick', () => {
  it('takes the files whose imports start no program', () => {
    const files = ['setup/diff', 'nodes/contact', 'cli/gevi', 'editor/dialogs', 'faults/limits'];
    assert.deepEqual(
      files.filter((name) => config.spec.includes(join('test', `${name}.test.js`))),
      ['setup/diff', 'nodes/contact'],
    );
  });

  it('fails a test that starts a program, even if it catches the error', async () => {
    const tests = `const { spawn, execFileSync } = require('node:child_process');
      it('spawns', () => { spawn(process.execPath, ['-v']); });
      it('catches', () => { try { execFileSync(process.execPath, ['-v']); } catch {} });
      it('starts nothing', () => {});`;
    const settings = tempFile('mocharc.json', { ...config, spec: [tempFile('a.test.js', tests)], reporter: 'tap' });
    const { code, stdout } = await startNode([require.resolve('mocha/bin/mocha.js'), '--config', settings], {
      cwd: ROOT,
      env: { MOCHA_WORKER_ID: undefined },
    }).ended;
    assert.deepEqual([code, stdout.match(/(?<=^not ok \d+ ).*/gm)], [2, ['spawns', 'catches']]);
    assert.match(stdout, /^ok \d+ starts nothing/m);
  });
});

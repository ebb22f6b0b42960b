// Mocha's settings for `npm run test:quick`: the test files whose imports cannot start a program or a browser.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const config = require('../../.mocharc');
const { ROOT } = require('./paths');

const TESTS = join(ROOT, 'test');
const LAUNCHERS = ['node:child_process', 'playwright-core'];

/** Follows the imports from one file of the tests to another. */
function canStartProgram(testFile) {
  const files = new Set([testFile]);
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^(?:const .*|\} = )?require\('([^']+)'\)/gm)) {
      if (LAUNCHERS.includes(name)) return true;
      if (name.startsWith('.') && join(file, '..', name).startsWith(TESTS))
        files.add(createRequire(file).resolve(name));
    }
  }
  return false;
}

module.exports = {
  ...config,
  spec: config.spec.filter((file) => !canStartProgram(join(ROOT, file))),
  require: ['test/support/no-programs.js', ...config.require],
};

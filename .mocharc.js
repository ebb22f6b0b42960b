const { readdirSync } = require('node:fs');
const { join } = require('node:path');

/** These start first, so that none runs alone at the end. */
const LONG = /^test.(editor.(dialogs|sidebar)|faults|project|video)/;
const files = readdirSync(join(__dirname, 'test'), { recursive: true })
  .filter((name) => name.endsWith('.test.js'))
  .map((name) => join('test', name))
  .sort();

module.exports = {
  spec: files.sort((a, b) => LONG.test(b) - LONG.test(a)),
  require: ['test/support/hooks.js'],
  parallel: true,
  jobs: 4,
  reporter: 'dot',
  timeout: 30_000,
};

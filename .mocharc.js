const { readdirSync } = require('node:fs');
const { join } = require('node:path');

// Memory fresh from the system is slow to touch in a virtual machine. So glibc takes it in large pages and keeps it,
// in the tests and in the programs that they start.
const MEGABYTE = 1024 * 1024;
const MALLOC = {
  hugetlb: 1,
  arena_max: 1,
  top_pad: 16 * MEGABYTE,
  mmap_threshold: 32 * MEGABYTE,
  trim_threshold: 256 * MEGABYTE,
};
process.env.GLIBC_TUNABLES ??= Object.entries(MALLOC)
  .map(([name, value]) => `glibc.malloc.${name}=${value}`)
  .join(':');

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
  'node-option': [
    'min-semi-space-size=16',
    'max-semi-space-size=16',
    'single-threaded-gc',
    'no-memory-reducer',
    'initial-old-space-size=200',
    ...(process.versions.node.startsWith('20.') ? ['interrupt-budget=2000000'] : []),
  ],
};

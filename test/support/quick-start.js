// Preloaded into the programs that tests start. Most live for a second, and V8's defaults suit one that runs for days.
const { setFlagsFromString } = require('node:v8');

const isServer = process.argv.some((word) => /red\.js$|^bridge$/.test(word));
const isUnderLoad = process.execArgv.some((flag) => flag.startsWith('--max-old-space-size'));
const BUILT_IN = ['crypto', 'fs/promises', 'net', 'os', 'stream'];
const BUILT_IN_OF_SERVERS = ['assert', 'child_process', 'dns', 'http', 'https', 'readline', 'tls', 'zlib'];

const FLAGS = [
  // Optimise only what runs very often.
  '--interrupt-budget=2000000',
  // Touch little fresh memory, and collect garbage without helper threads.
  ...(isUnderLoad ? [] : ['--semi-space-growth-factor=1']),
  '--no-incremental-marking',
  '--no-parallel-scavenge',
];

// Later versions of V8 have other flags.
if (process.versions.node.startsWith('20.')) {
  // Node.js has these compiled, but only for the default flags.
  [...BUILT_IN, ...(isServer ? BUILT_IN_OF_SERVERS : [])].forEach((name) => require(`node:${name}`));
  FLAGS.forEach((flag) => setFlagsFromString(flag));
}
require('./code-cache');

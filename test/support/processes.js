const { spawn } = require('node:child_process');
const { EventEmitter, once } = require('node:events');
const { dirname, join } = require('node:path');
const manifest = require('../../package.json');
const { afterTest } = require('./lifecycle');

const ROOT = join(__dirname, '../..');
/** NODE_RED_HOME names another installation to test against. */
const NODE_RED = process.env.NODE_RED_HOME ?? dirname(require.resolve('node-red/package.json'));
const CORE_NODES = dirname(require.resolve('@node-red/nodes/package.json', { paths: [NODE_RED] }));
const GEVI = join(ROOT, manifest.bin.gevi);

const QUICK_START = {
  // No test trusts a public authority, and they take time to load.
  NODE_EXTRA_CA_CERTS: undefined,
  // For `npm test` alone: the benchmarks and the checks of an installation load their code as users do.
  ...(process.env.MOCHA_WORKER_ID && { NODE_OPTIONS: `--require ${JSON.stringify(require.resolve('./quick-start'))}` }),
};

/** Starts a program that ends with the test. */
function startProgram(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...QUICK_START, ...env } });
  const run = { child, stdout: '', stderr: '' };
  const news = new EventEmitter();
  const note = (change) => (Object.assign(run, change), news.emit('news'), run);
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => note({ [name]: run[name] + text }));
  run.ended = once(child, 'close').then(([code]) => note({ code }));
  run.stop = (signal) => {
    child.kill(signal);
    return run.ended;
  };
  run.prints = async (pattern, patience = 60_000) => {
    const signal = AbortSignal.timeout(patience);
    for (;;) {
      const match = pattern.exec(run.stdout + run.stderr);
      if (match) return match;
      if ('code' in run || signal.aborted) throw new Error(`It did not print ${pattern}:\n${run.stdout}${run.stderr}`);
      await once(news, 'news', { signal }).catch(() => {});
    }
  };
  afterTest(() => run.stop());
  return run;
}

const startNode = (args, options) => startProgram(process.execPath, args, options);
const startGevi = (...args) => startNode([GEVI, ...args.map(String)]);
const runGevi = (...args) => startGevi(...args).ended;

module.exports = { CORE_NODES, GEVI, NODE_RED, ROOT, startNode, startProgram, startGevi, runGevi };

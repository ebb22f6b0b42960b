const { spawn } = require('node:child_process');
const { EventEmitter, once } = require('node:events');
const { afterTest } = require('./lifecycle');
const { GEVI } = require('./paths');

/** Starts a program that ends with the test. */
function startProgram(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...env } });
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

module.exports = { startNode, startProgram, startGevi, runGevi };

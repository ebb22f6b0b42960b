// Loaded by `npm run test:quick`. A test that starts a program fails, even if the code under test catches the error.
const childProcess = require('node:child_process');

let refusal;

for (const name of ['spawn', 'spawnSync', 'exec', 'execSync', 'execFile', 'execFileSync', 'fork']) {
  const original = childProcess[name];
  childProcess[name] = (program, ...rest) => {
    // Mocha forks its own workers.
    if (name === 'fork' && !process.env.MOCHA_WORKER_ID && /[\\/]mocha[\\/]/.test(program))
      return original(program, ...rest);
    refusal = new Error(`A quick test must not start ${program}. Start it through test/support/processes.js.`);
    throw refusal;
  };
}

exports.mochaHooks = {
  afterEach() {
    // Throwing here would skip the rest of the file.
    if (refusal && !this.currentTest.isFailed()) this.test.error(refusal);
    refusal = undefined;
  },
};

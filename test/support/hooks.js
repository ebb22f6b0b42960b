const { takeCoverage } = require('node:v8');
const fc = require('fast-check');
const sinon = require('sinon');
const { runCleanUps, runFileCleanUps } = require('./lifecycle');

// A parallel run does not pass an error's cause on.
fc.configureGlobal({
  includeErrorInReport: true,
  seed: Number(process.env.SEED ?? 20260101),
  numRuns: Number(process.env.RUNS ?? 300),
});

exports.mochaHooks = {
  async afterEach() {
    sinon.restore();
    await runCleanUps();
    // What the tests of a file share may now be in any state.
    if (this.currentTest.isFailed()) await runFileCleanUps();
  },
  async afterAll() {
    await runFileCleanUps();
    // Mocha gives a worker only a second to exit, which may not be enough to write its coverage.
    if (process.env.NODE_V8_COVERAGE) takeCoverage();
  },
};

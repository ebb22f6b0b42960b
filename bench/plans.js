// Test plans, from the start of their process to its end.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { flowsOf, pan, siteWith } = require('../test/support/mapping-flows');
const { ROOT } = require('../test/support/paths');
const { rule } = require('../test/support/set-bytes');
const { run } = require('../test/testing/support/run');
const { median, report } = require('./report');

const MAPPINGS = 64;
const DAYS = 7;

const setup = siteWith(
  ...Array.from({ length: MAPPINGS }, (_, at) => rule(at + 1, at + 1, [pan(1, 100 + at), pan(2, 200 + at)])),
);

function testsOf(count, rowsAt) {
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`Test ${at + 1}`, rowsAt(at)]));
}

function rowsForMapping(test) {
  const at = test % MAPPINGS;
  const outputs = [100, 200].map((first) => `expect exactly | core | PanLeft(Camera: ${first + at})`);
  return [`hear | | CrossSwitch(${at + 1},1)`, ...outputs, 'expect nothing else'];
}

async function passing(tests, request) {
  const result = await run(tests, request);
  const failure = result.tests.flatMap(({ failures }) => failures)[0];
  if (!result.passed) throw new Error(`A test failed: ${failure?.problem}`);
  return result;
}

const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

async function plans() {
  for (const [name, request] of [
    ['a setup', { setup }],
    ['flows', { flows: flowsOf(setup, { run: true }) }],
  ]) {
    const few = (await passing(testsOf(100, rowsForMapping), request)).realMs;
    const many = (await passing(testsOf(1000, rowsForMapping), request)).realMs;
    report(
      `1,000 tests against 100, on ${name}`,
      many / few,
      { atMost: 10, goal: 10 },
      `${seconds(many)} against ${seconds(few)}`,
    );
    report(`1,000 tests on ${name}`, many / 1000, { atMost: 120, goal: 60, unit: ' s' }, `${MAPPINGS} mappings`);
  }
}

async function day() {
  const flows = JSON.parse(readFileSync(join(ROOT, 'examples/200 doors on four monitors.json'), 'utf8'));
  flows.find(({ type }) => type === 'gevi-server').inventoryFile = join(ROOT, 'examples/doors.csv');
  const hours = Array.from({ length: 24 }, (_, hour) => [
    ...[`hear | | InputContact(${hour + 1},true)`, 'wait | | 1 min', 'expect | | CrossSwitch'],
    ...[`hear | | InputContact(${hour + 1},false)`, 'wait | | 59 min', 'expect'],
  ]);
  const { tests } = await passing(
    testsOf(DAYS, () => hours.flat()),
    { flows },
  );
  const ms = median(tests.map(({ realMs }) => realMs));
  report('a simulated day', ms / 1000, { atMost: 2, goal: 1, unit: ' s' }, '200 doors, with an alarm each hour');
}

module.exports = { day, plans };

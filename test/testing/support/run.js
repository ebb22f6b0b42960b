const assert = require('node:assert/strict');
const { readPlan } = require('#src/testing/plan/read-plan');
const { runPlan } = require('#src/testing/run/run-plan');
const { NODE_RED } = require('../../support/paths');
// Marks the files that use this as starting programs.
require('../../support/processes');

const quote = (cell) => `"${cell.trim().replaceAll('"', '""')}"`;

/** Each row is `step | where | what`. */
function csvOf(tests) {
  const lines = Object.entries(tests).flatMap(([name, rows]) =>
    rows.map((row, at) => [at === 0 ? name : '', ...`${row}||`.split('|').slice(0, 3)].map(quote).join()),
  );
  return ['test,step,where,what', ...lines].join('\n');
}

const planOf = (tests) => readPlan(Buffer.from(csvOf(tests)), 'plan.csv').plan;

/** A node on the tab `tab`, whose name is its id. */
const node = (id, type, properties = {}, ...outputs) => ({
  ...{ id, type, name: id, z: 'tab', x: 0, y: 0 },
  wires: outputs.map((wires) => [wires].flat()),
  ...properties,
});
/** It has no name, since Node-RED takes a property that equals a config node's id for a reference. */
const server = (id, properties) => ({ id, type: 'gevi-server', transport: 'telnet', ...properties });
const script = (id, func, ...outputs) => node(id, 'function', { func, outputs: outputs.length }, ...outputs);
const button = (id, to, properties) =>
  node(id, 'inject', { props: [{ p: 'payload' }], payload: '', payloadType: 'str', ...properties }, to);

function run(tests, { flows, setup, ...request }, ...more) {
  const tab = { id: 'tab', type: 'tab', label: 'Main' };
  return runPlan(
    {
      plan: planOf(tests),
      flows: flows && { name: 'flows.json', bytes: Buffer.from(JSON.stringify([tab, ...flows])) },
      setup: setup && { name: 'site.set', bytes: setup },
      nodeRed: NODE_RED,
      ...request,
    },
    ...more,
  );
}

const keysIn = (problem) => [problem.key.split('.').at(-1), ...problem.more.flatMap(keysIn)];

/**
 * One run for all `cases`, and a test for each. A row that must fail ends in `=> key`, with the key of its failure's text.
 * Gives the function that returns the run's result.
 */
function verdicts(request, cases) {
  const split = (row) => row.split(' => ');
  const tests = Object.fromEntries(
    Object.entries(cases).map(([name, rows]) => [name, rows.map((row) => split(row)[0])]),
  );
  let running;
  const result = () => (running ??= run(tests, request()));
  Object.entries(cases).forEach(([name, rows], at) =>
    it(name, async () => {
      const { outcome, steps, failures } = (await result()).tests[at];
      const wanted = rows.flatMap((row, index) =>
        split(row)
          .slice(1)
          .map((key) => `${steps[index].row} ${key}`),
      );
      const found = failures.map(({ row, problem }) => `${row} ${keysIn(problem)[0]}`);
      const said = failures.map(({ row, problem }) => `Row ${row}: ${problem}`).join('\n');
      assert.deepEqual(found.sort(), wanted.sort(), `Wanted [${wanted}], found [${found}]\n${said}`);
      assert.equal(outcome, wanted.length > 0 ? 'failed' : 'passed');
    }),
  );
  return result;
}

module.exports = { button, csvOf, keysIn, node, planOf, run, script, server, verdicts };

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { readPlan } = require('#src/testing/plan/read-plan');
const { failureText } = require('#src/testing/protocol/terminal');
const { runPlan } = require('#src/testing/run/run-plan');
const { userFolder } = require('../support/node-red');
const { NODE_RED, ROOT } = require('../support/paths');

const FOLDER = join(ROOT, 'examples');
/** Its run warns that no setup was given. */
const MIRRORING = 'Mirror mappings';
const examples = readdirSync(FOLDER).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);

// The guard's plan asks for a month before it began, and acknowledges an alarm that does not run.
const WARNINGS = { [MIRRORING]: 1, '60 doors with a guard': 2 };

describe('the plan beside an example', function () {
  this.timeout(120_000);

  for (const name of examples)
    it(`passes on "${name}"`, async () => {
      const { plan, warnings } = readPlan(readFileSync(join(FOLDER, `${name}.plan.csv`)), name);
      const flows = { name, bytes: readFileSync(join(FOLDER, `${name}.json`)) };
      const result = await runPlan({ plan, flows, userDir: userFolder(), nodeRed: NODE_RED });
      const failed = result.tests.filter(({ outcome }) => outcome !== 'passed');
      assert.ok(result.passed, failed.map(failureText).join('\n'));
      assert.deepEqual(warnings, []);
      // Another Node-RED than ours may lack the dashboard.
      const others = result.warnings.filter(({ key }) => key !== 'testing.run.notInstalled');
      assert.equal(others.length, WARNINGS[name] ?? 0, others.join('\n'));
    });
});

// Usage: npm run bench [-- PART ...]
const { spawnSync } = require('node:child_process');
const { runCleanUps } = require('../test/support/lifecycle');

/** The file that each part is in. */
const PARTS = {
  decoding: './decoding',
  scaling: './setups',
  mappings: './mappings',
  history: './mappings',
  alarms: './alarms',
  journal: './journal',
  alarmTimers: './alarms',
  plans: './plans',
  day: './plans',
  urgent: './urgent',
  pictures: './pictures',
  sites: './sites',
  rest: './rest',
  throughput: './actions',
  switches: './switches',
  latency: './actions',
  start: './start',
  memory: './memory',
  deploys: './deploys',
};

async function run(names) {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);
  const [name] = names;
  if (names.length === 1) return (async () => require(PARTS[name])[name]())().finally(runCleanUps);
  // Each in a process of its own, since what one leaves on the heap changes how the next is collected.
  for (const each of names.length > 0 ? names : Object.keys(PARTS))
    if (spawnSync(process.execPath, [__filename, each], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}

run(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});

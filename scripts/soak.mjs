// The fault tests in their long form. A script, because shells differ in how they set a variable.
import { spawnSync } from 'node:child_process';

const mocha = ['node_modules/mocha/bin/mocha.js', '--no-config', '-r', 'test/support/hooks.js', '-t', '600000'];
const { status } = spawnSync(
  process.execPath,
  [...mocha, '--parallel', '--jobs', '3', 'test/faults/*.test.js', ...process.argv.slice(2)],
  {
    stdio: 'inherit',
    env: { ...process.env, SOAK: '1' },
  },
);
process.exitCode = status ?? 1;

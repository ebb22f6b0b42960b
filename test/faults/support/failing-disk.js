// Breaks the disk for one process, at a chosen step of its writing. As a preload it takes its plan from DISK_FAULT.
const { existsSync, writeSync } = require('node:fs');
const fs = require('node:fs/promises');

const NEEDS_SPACE = ['open', 'write', 'sync', 'link', 'copyFile', 'rename', 'mkdir'];
const STEPS = [...NEEDS_SPACE, 'rm', 'rmdir'];

let plan = {};
let isPatched = false;

/** Passes for a healthy disk. `half` does the part of the step that comes before the fault. */
async function step(name, path, half) {
  if (!plan.folder || !String(path).startsWith(plan.folder)) return;
  const isFirst = !plan.hasStruck && (plan.at === name || plan.at === ++plan.steps) && String(path).includes(plan.file);
  if (isFirst) {
    plan.hasStruck = true;
    await half?.();
    writeSync(2, `Fault at ${name}\n`);
  }
  if (isFirst && plan.fault === 'kill') process.kill(process.pid, 'SIGKILL');
  while (isFirst && plan.fault === 'stall' && !existsSync(plan.until)) await new Promise((go) => setTimeout(go, 10));
  if (plan.hasStruck && (plan.fault === 'EROFS' || (plan.fault === 'ENOSPC' && NEEDS_SPACE.includes(name))))
    throw Object.assign(new Error(`${plan.fault}: injected`), { code: plan.fault });
}

function patch() {
  const real = { ...fs };
  for (const name of STEPS.filter((name) => name in real && name !== 'open'))
    fs[name] = async (path, ...rest) => (await step(name, path), real[name](path, ...rest));
  fs.open = async (path, flags, mode) => {
    if (!/^[wa]/.test(flags)) return real.open(path, flags, mode);
    await step('open', path);
    const file = await real.open(path, flags, mode);
    const [write, sync] = [file.writeFile.bind(file), file.sync.bind(file)];
    file.writeFile = async (data) => {
      let rest = Buffer.from(data);
      const middle = rest.length >> 1;
      await step('write', path, () => write(rest.subarray(0, middle)).then(() => (rest = rest.subarray(middle))));
      await write(rest);
    };
    file.sync = async () => (await step('sync', path), sync());
    return file;
  };
  fs.writeFile = async (path, data, options) => {
    const file = await fs.open(path, options?.flag ?? 'w', options?.mode);
    await file.writeFile(data).finally(() => file.close());
  };
}

/**
 * `fault` is ENOSPC, EROFS, kill, or stall until the file `until` exists. It strikes in `folder`, `at` a step's number
 * or name, on a path that holds `file`. An empty plan mends the disk.
 */
function breakDisk(next) {
  if (!isPatched) patch();
  isPatched = true;
  plan = { file: '', ...next, steps: 0 };
}

if (process.env.DISK_FAULT) breakDisk(JSON.parse(process.env.DISK_FAULT));

module.exports = { breakDisk };

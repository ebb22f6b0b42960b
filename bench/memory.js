const { sleep } = require('../test/support/lifecycle');
const { FAN_OUT } = require('./flows');
const { report } = require('./report');
const { startRig } = require('./rig');

const FLAT = { atMost: 1.1, goal: 1.05 };
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;

async function reportGrowth(work, rig, strain) {
  const before = await rig.heap();
  await strain();
  const after = await rig.heap();
  report(work, after / before, FLAT, `${megabytes(after)} against ${megabytes(before)}`);
}

/** Asks the admin API all through one burst, as an open editor does. */
async function watchBurst(rig, count) {
  let [isOver, slowest, peak] = [false, 0, 0];
  const burst = rig.burst(count).then(() => (isOver = true));
  await sleep(0);
  while (!isOver) {
    const asked = performance.now();
    peak = Math.max(peak, await rig.heap(false));
    slowest = Math.max(slowest, performance.now() - asked);
    await sleep(20);
  }
  await burst;
  console.log(`       during the burst: slowest admin answer ${Math.round(slowest)} ms, heap up to ${megabytes(peak)}`);
}

async function memory() {
  const rig = await startRig(FAN_OUT.pack, 64);
  const deploy = async (times) => {
    for (let done = 0; done < times; done++) await rig.deploy();
  };
  await rig.burst(100_000);
  await reportGrowth('heap after a million actions', rig, () => watchBurst(rig, 1_000_000));
  await deploy(20);
  await reportGrowth('heap after 200 deploys', rig, () => deploy(200));
}

module.exports = { memory };

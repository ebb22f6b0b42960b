const { createInterface } = require('node:readline');
const { sleep, until } = require('../test/support/lifecycle');
const { ANSWER, FAN_OUT } = require('./flows');
const { inTurns, median, percentile, ratioInTurns, report } = require('./report');
const { startRig } = require('./rig');

const LATENCY_ACTIONS = 2000;

async function throughput() {
  const rate = (rig, count) => async () => (count / (await rig.burst(count))) * 1000;
  const core = rate(await startRig(FAN_OUT.core, 64), 20_000);
  const [few, many] = [
    rate(await startRig(FAN_OUT.pack, 64), 200_000),
    rate(await startRig(FAN_OUT.pack, 640), 200_000),
  ];
  const compare = async (work, first, second, bounds) => {
    const { ratio, values } = await ratioInTurns(first, second);
    report(work, ratio, bounds, values.map((value) => `${Math.round(value)}/s`).join(' against '));
  };
  await compare('actions to 64 consumers, against core nodes', few, core, { atLeast: 7, goal: 15 });
  await compare('cost with 640 consumers, against 64', few, many, { atMost: 1.25, goal: 1.05 });
}

function p99Of(rig, medians) {
  let [sent, delays] = [[], []];
  createInterface({ input: rig.socket() }).on('line', (line) => {
    delays.push(performance.now() - sent[/^CustomAction\((\d+),"seen"\)$/.exec(line)[1] - 1]);
  });
  return async () => {
    [sent, delays] = [[], []];
    const start = performance.now();
    while (sent.length < LATENCY_ACTIONS) {
      if (sent.length > performance.now() - start) await sleep(1);
      sent.push(performance.now());
      rig.socket().write(`CrossSwitch(${(sent.length % 64) + 1},${(sent.length % 16) + 1},${sent.length})\r\n`);
    }
    await until(() => delays.length === LATENCY_ACTIONS);
    medians.push(median(delays));
    return percentile(delays, 0.99);
  };
}

async function latency() {
  const medians = [[], []];
  const [core, pack] = await inTurns([
    p99Of(await startRig(ANSWER.core, 64), medians[0]),
    p99Of(await startRig(ANSWER.pack, 64), medians[1]),
  ]);
  const [usualCore, usualPack] = medians.map((values) => median(values.slice(1)).toFixed(2));
  const detail = `${pack.toFixed(2)} ms against ${core.toFixed(2)} ms; median ${usualPack} against ${usualCore}`;
  report('p99 in to out at 1,000/s on 16 monitors', pack / core, { atMost: 1, goal: 0.5 }, detail);
}

module.exports = { throughput, latency };

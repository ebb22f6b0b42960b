// A month's report from a million entries, each in a process of its own, and how soon an entry is in its file.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { appendFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { iso, writeLine } = require('#src/control/journal/entries');
const { JournalWriter } = require('#src/control/journal/writer');
const { tempFolder } = require('../test/support/lifecycle');
const { median, report } = require('./report');

const [START, END] = [Date.parse('2026-03-01'), Date.parse('2026-04-01')];
const DOORS = 10_000;

/** Nine entries in ten belong to alarms, each with a reason of its own. The others are outages and bypasses. */
function* linesOf(entries) {
  const cameras = Array.from({ length: 1000 }, (_, at) => ({ camera: at + 1, name: `Camera ${at + 1}`, online: true }));
  const step = (END - START) / (entries + 1);
  yield { time: iso(START), kind: 'state', server: 'Bench', link: 'connected', cameras, bypasses: [], running: [] };
  for (let at = 0, alarms = 0; at < entries;) {
    const time = () => iso(START + ++at * step);
    for (let round = 0; round < 12; round++, alarms++) {
      const [startedAt, door] = [time(), alarms % DOORS];
      const alarm = { kind: 'alarm', id: `a1b2c3d4e5f60718#${door}`, name: `Door ${door}`, startedAt };
      Object.assign(alarm, { priority: 'high', area: 'Warehouse', cameras: [(door % 1000) + 1] });
      yield { time: startedAt, ...alarm, change: 'started', by: 'InputContact' };
      yield {
        time: time(),
        ...alarm,
        change: 'acknowledged',
        by: `guard ${door % 7}`,
        reason: `Checked, no. ${alarms}`,
      };
      yield { time: time(), ...alarm, change: 'stopped', by: 'InputContact' };
    }
    const { camera, name } = cameras[alarms % 1000];
    for (const change of ['offline', 'online']) yield { time: time(), kind: 'camera', change, camera, name };
    const bypass = {
      kind: 'bypass',
      id: 'a1b2c3d4e5f60718#1',
      name: 'Door 1',
      since: iso(START + at * step),
      until: iso(END),
    };
    for (const change of ['bypassed', 'unbypassed']) yield { time: time(), ...bypass, change, by: 'guard 1' };
  }
}

function monthOf(entries) {
  const folder = tempFolder();
  const batch = [];
  const write = () => appendFileSync(join(folder, '2026-03.jsonl'), batch.splice(0).join(''));
  for (const line of linesOf(entries)) if (batch.push(writeLine(line)) === 10_000) write();
  write();
  return { folder, alarms: entries * 0.3 };
}

const CHILD = `
const { journalReport } = require(process.argv[1]);
const request = { month: '2026-03', format: process.argv[3], language: 'en', timeZone: 'UTC', now: ${END} };
const before = process.cpuUsage();
journalReport([process.argv[2]], request).then(({ content, description }) => {
  const { user, system } = process.cpuUsage(before);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes, bytes: content.length, description }));
});`;

function measure({ folder, alarms }, format) {
  const library = require.resolve('#src/control/journal/report/report');
  const result = JSON.parse(execFileSync(process.execPath, ['-e', CHILD, library, folder, format]));
  assert.ok(result.description.includes(`${alarms} alarms, ${alarms} acknowledged`), result.description);
  return result;
}

async function writeDelays() {
  const folder = tempFolder();
  const writer = new JournalWriter(folder, { failed: assert.ifError, recovered: assert.fail });
  const size = () => statSync(join(folder, '2026-03.jsonl'), { throwIfNoEntry: false })?.size ?? 0;
  const line = { time: iso(START), kind: 'camera', change: 'offline', camera: 1 };
  const delays = [];
  for (let round = 1; round <= 100; round++) {
    const start = performance.now();
    for (let count = 0; count < 100; count++) writer.append(line);
    while (size() < round * 100 * writeLine(line).length) await sleep(1);
    delays.push(performance.now() - start);
  }
  await writer.close();
  return delays;
}

async function journal() {
  const [small, large] = [monthOf(250_000), monthOf(1_000_000)];
  for (const format of ['html', 'xlsx', 'csv']) {
    const [few, many] = [measure(small, format), measure(large, format)];
    const memory = { atMost: 256, goal: 200, unit: ' MB' };
    const detail = `peak of the process, for a file of ${(many.bytes / 2 ** 20).toFixed(0)} MB`;
    report(`Report of a million entries, ${format}`, many.megabytes, memory, detail);
    const times = `${many.seconds.toFixed(1)} s and ${few.seconds.toFixed(1)} s of CPU`;
    report(
      `Per entry, 1,000,000 / 250,000, ${format}`,
      many.seconds / few.seconds / 4,
      { atMost: 1.1, goal: 1 },
      times,
    );
  }
  const delays = await writeDelays();
  const usual = `the longest of 100 bursts; median ${median(delays).toFixed(0)} ms`;
  report('From an entry to its file', Math.max(...delays), { atMost: 200, goal: 100, unit: ' ms' }, usual);
}

module.exports = { journal };

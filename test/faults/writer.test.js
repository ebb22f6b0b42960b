const assert = require('node:assert/strict');
const { readdirSync, readFileSync, realpathSync, utimesSync, writeFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { decodeSet } = require('../..');
const { sleep, tempFile, tempFolder } = require('../support/lifecycle');
const { GEVI } = require('../support/paths');
const { startNode } = require('../support/processes');
const { SAMPLE, edited } = require('../support/set-bytes');
const { node } = require('./support/nodes');
const { Noise, times } = require('./support/noise');
const { startRuntime, tally } = require('./support/runtime');
const { IS_SOAK, TIMEOUT_MS, scale } = require('./support/scale');
const { SMALL_SITE } = require('./support/small-site');

const add = (name) => ({ op: 'set', path: `GETAS/${name}`, value: 1, create: true });
const siteFile = (bytes) => realpathSync(tempFile('site.set', bytes));
const writerAt = (path) =>
  startRuntime([node('config-write', 'write', { file: path }), node('config-read', 'read', { file: path })]);
const leftovers = (path) => readdirSync(dirname(path)).filter((name) => !/^site\.set(\.bak-\d+)?$/.test(name));

/** The entries that `add` has made with a name such as `n12`. Throws unless the file is whole. */
function added(path) {
  const { children } = decodeSet(readFileSync(path)).root.children.find(({ name }) => name === 'GETAS');
  return children.map(({ name }) => name).filter((name) => /^[a-z]\d+$/.test(name));
}

function assertBackupsWhole(path) {
  for (const name of readdirSync(dirname(path)).filter((name) => name.startsWith(`${basename(path)}.bak-`)))
    decodeSet(readFileSync(join(dirname(path), name)));
}

/** `gevi set put`, on a disk with that fault. */
function put(path, name, fault) {
  const preload = ['--require', require.resolve('./support/failing-disk')];
  const env = { DISK_FAULT: JSON.stringify({ ...fault, folder: dirname(path) }) };
  return startNode([...preload, GEVI, 'set', 'put', path, `GETAS/${name}`, '1', '--create'], { env });
}

/** As if its owner had made it long ago, which saves waiting until it counts as abandoned. */
const age = (path) => utimesSync(`${path}.lock`, 0, 0);

describe('a .set file', function () {
  this.timeout(TIMEOUT_MS);

  it('is the old or the new one at whichever step its writer is killed, and the next writer clears up', async () => {
    const path = siteFile(SMALL_SITE);
    const runtime = await writerAt(path);
    const outcomes = new Set();
    for (let at = 1; ; at++) {
      const before = readFileSync(path);
      const { child, stderr } = await put(path, `k${at}`, { fault: 'kill', at }).ended;
      if (child.exitCode === 0) break;
      assert.match(stderr, /^Fault at \w+\n$/);
      const isOld = readFileSync(path).equals(before);
      if (!isOld) assert.deepEqual(readFileSync(path), edited(before, add(`k${at}`)));
      outcomes.add(isOld);
      assertBackupsWhole(path);
      if (/open|write/.test(stderr) && leftovers(path).length > 0) age(path);
      await runtime.ask('write', add(`n${at}`));
      assert.deepEqual(leftovers(path), []);
    }
    assert.equal(outcomes.size, 2);
    await runtime.assertSound();
  });

  it('keeps every write that was reported when Node-RED is killed among its writes', async () => {
    const noise = new Noise();
    const path = siteFile(SAMPLE);
    for (let round = 0; round < scale(2, 40); round++) {
      const runtime = await writerAt(path);
      const before = added(path);
      const names = times(1000, (n) => `n${before.length + n}`);
      runtime.post(
        'write',
        names.map((name) => ({ payload: add(name) })),
      );
      await runtime.until(() => runtime.endings[2].length > 0);
      await sleep(noise.below(50));
      await runtime.run.stop('SIGKILL');

      const endings = runtime.endings.flat();
      const written = added(path).length - before.length;
      assert.deepEqual(tally(endings), { ok: endings.length });
      assert.ok(written >= endings.length && written < names.length, `${written} written, ${endings.length} reported`);
      const all = [...before, ...names.slice(0, written)];
      assert.deepEqual(readFileSync(path), edited(SAMPLE, all.map(add)));
      assertBackupsWhole(path);
    }
  });

  it('changes exactly if the msg succeeds, with ENOSPC or EROFS injected from any step of the write on', async () => {
    const path = siteFile(SMALL_SITE);
    const runtime = await writerAt(path);
    const strikes = () => runtime.log.match(/^Fault at/gm)?.length ?? 0;
    let count = 0;
    for (const [fault, cause] of Object.entries({ ENOSPC: /the disk is full/, EROFS: /the disk is read-only/ })) {
      const endings = [];
      for (let at = 1, struck = -1; struck < strikes(); at++) {
        struck = strikes();
        const [before, edit] = [readFileSync(path), add(`n${count++}`)];
        runtime.breakDisk({ fault, at, folder: dirname(path) });
        const ending = await runtime.send('write', edit);
        assert.deepEqual(readFileSync(path), ending.code ? before : edited(before, edit), `${fault} at step ${at}`);
        if (ending.code) assert.match(ending.message, cause);
        if (fault === 'ENOSPC') assert.deepEqual(leftovers(path), []);
        endings.push(ending);

        runtime.breakDisk({});
        await runtime.ask('write', add(`n${count++}`));
        assert.deepEqual(leftovers(path), []);
        assertBackupsWhole(path);
      }
      assert.ok(tally(endings).FILE_ERROR >= 5, JSON.stringify(tally(endings)));
    }
    await runtime.assertSound();
  });

  it('stays as it is when ulimit -f cuts the write short', async function () {
    if (process.platform === 'win32') this.skip();
    const path = siteFile(SAMPLE);
    // Node cannot set the limit itself.
    const limited = `const { status } = require('node:child_process').spawnSync('sh',
      ['-c', 'ulimit -f 64 && exec "$@"', 'sh', process.execPath, ...process.argv.slice(1)], { stdio: 'inherit' });
      process.exitCode = status ?? 99;`;
    const { code, stderr } = await startNode(['-e', limited, GEVI, 'set', 'put', path, 'GETAS/TCPPort', '1']).ended;
    assert.match(stderr, /larger than this process may write/);
    assert.equal(code, 1);
    assert.deepEqual([readFileSync(path), readdirSync(dirname(path))], [SAMPLE, ['site.set']]);
  });

  it('loses no update of two Node-REDs that write it at once, and is whole whenever it is read', async () => {
    const path = siteFile(SMALL_SITE);
    const runtimes = await Promise.all([writerAt(path), writerAt(path)]);
    const count = scale(40, 500);
    const written = [];
    const addAll = async (runtime, at) => {
      for (const name of times(count, (n) => `${'ab'[at]}${n}`)) {
        await runtime.ask('write', add(name));
        written.push(name);
        assert.ok(added(path).includes(name));
      }
    };
    await Promise.all(runtimes.map(addAll));
    assert.deepEqual(added(path).sort(), written.sort());

    // Both write on the same revision, so one of them must be told that it is out of date.
    for (let round = 0; round < scale(5, 200); round++) {
      const { revision } = await runtimes[0].ask('write', { op: 'set', path: 'GETAS/TCPPort', value: 0 });
      const race = (runtime, at) =>
        runtime.send('write', { op: 'set', path: 'GETAS/TCPPort', value: at + 1 }, { revision });
      const endings = await Promise.all(runtimes.map(race));
      assert.deepEqual(tally(endings), { ok: 1, STALE_REVISION: 1 });
      assert.equal(
        await runtimes[0].ask('read', { path: 'GETAS/TCPPort' }),
        1 + endings.findIndex(({ code }) => !code),
      );
    }
    assert.deepEqual(leftovers(path), []);
    for (const runtime of runtimes) await runtime.assertSound();
  });

  // As when a machine is suspended: the first writer wakes up while the one that took its lock over is at work.
  const STALLS = {
    'before its temporary file': { at: 'open', file: '.gevi-tmp' },
    'in its temporary file': { at: 'write', file: '.gevi-tmp' },
    'before its rename': { at: 'rename' },
  };
  const pairs = Object.keys(STALLS).flatMap((first) => Object.keys(STALLS).map((second) => [first, second]));
  const WORST = [pairs[2], pairs[7]];
  for (const places of IS_SOAK ? pairs : WORST) {
    it(`loses no update when a writer stalls ${places[0]} and wakes while another is ${places[1]}`, async () => {
      const path = siteFile(SMALL_SITE);
      const writers = [];
      for (const [at, place] of places.entries()) {
        const until = join(tempFolder(), 'wake');
        const run = put(path, `n${at}`, { fault: 'stall', until, ...STALLS[place] });
        await run.prints(/Fault at/);
        if (at === 0) age(path);
        writers.push({ name: `n${at}`, run, wake: () => (writeFileSync(until, ''), run.ended) });
      }
      await writers[0].wake();
      assert.deepEqual(readFileSync(path), SMALL_SITE);
      assert.match(writers[0].run.stderr, /nothing was written/);
      assert.ok(leftovers(path).includes('site.set.lock'), "the other writer's lock is gone");
      await writers[1].wake();
      assert.deepEqual([writers.map(({ run }) => run.code), added(path), leftovers(path)], [[1, 0], ['n1'], []]);
    });
  }
});

const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const { open } = require('node:fs/promises');
const { join } = require('node:path');
const sinon = require('sinon');
const { inWords } = require('#src/common/messages');
const { describeEntry } = require('#src/control/journal/describe');
const { Journal } = require('#src/control/journal/journal');
const { monthFiles, readBackward, readForward } = require('#src/control/journal/month-files');
const { findEntries, reportOf } = require('#src/control/journal/query');
const { fakeSite } = require('../../support/fake-site');
const { linesIn, Script } = require('../../support/journal');
const { afterTest, fakeClock, tempFolder } = require('../../support/lifecycle');

const [MINUTE, HOUR] = [60_000, 3600_000];
const turn = () => new Promise(setImmediate);

/** A journal on a fake link, which is up. */
async function start({ folder = tempFolder(), folders = [folder], ...config } = {}) {
  const { site, control, link } = fakeSite({ product: 'gcore', name: 'Depot', ...config });
  await link.close();
  const faults = [];
  site.traffic.on('fault', ({ message }) => faults.push(message));
  const journal = new Journal(site, control, folders, () => 'Doors');
  afterTest(() => journal.close());
  await journal.open();
  journal.noteState();
  link.open();
  const warnings = [];
  const ask = (args = {}) => findEntries({ site, journal }, args, (warning) => warnings.push(String(warning)));
  const changes = async (args) => (await ask(args)).map(({ change }) => change);
  const alarm = (key, more) =>
    control.emit('transition', {
      ...{ kind: 'alarm', change: 'started', id: `node#${key}`, key, name: key, priority: 'high', cameras: [] },
      ...{ startedAt: Date.now(), time: Date.now(), by: null, ...more },
    });
  return { site, link, journal, folder, faults, warnings, ask, changes, alarm };
}

/** The disk takes `room.bytes` more. */
async function fillDisk(room) {
  const file = await open(__filename);
  const prototype = Object.getPrototypeOf(file);
  await file.close();
  const stub = sinon.stub(prototype, 'write').callsFake(function (bytes) {
    if (room.bytes === 0) return Promise.reject(Object.assign(new Error('full'), { code: 'ENOSPC' }));
    const taken = Buffer.from(bytes).subarray(0, room.bytes);
    room.bytes -= taken.length;
    return stub.wrappedMethod.call(this, taken);
  });
  afterTest(() => stub.restore());
}

describe('the journal', () => {
  let clock;
  beforeEach(() => (clock = fakeClock(Script.time('03-31T20:00'))));

  it('writes an entry by itself within 200 ms, with its version', async () => {
    const { journal, folder, alarm } = await start();
    await journal.flush();
    alarm('Gate', { by: 'anna', reason: 'test' });
    const size = () => fs.statSync(join(folder, '2026-03.jsonl')).size;
    const before = size();
    clock.tick(100);
    while (size() === before) await turn();
    const time = '2026-03-31T20:00:00.000Z';
    assert.deepEqual(linesIn(folder).at(-1), {
      ...{ v: 1, time, kind: 'alarm', change: 'started', id: 'node#Gate', name: 'Gate', nodeName: 'Doors' },
      ...{ startedAt: time, priority: 'high', by: 'anna', reason: 'test' },
    });
    assert.equal(
      inWords(describeEntry(journal.recent().at(-1)), { language: 'de' }),
      'Gate (Doors): Alarm durch anna (test)',
    );
  });

  it('has the cameras as unknown once the link drops, until they are heard again', async () => {
    const { link, ask } = await start();
    for (const text of ['VideoSyncDetected(1)', 'VideoSyncFailed(2)', 'VideoSyncFailed(2)']) link.push(text);
    link.drop();
    link.open();
    link.push('VideoSyncDetected(1)');
    assert.deepEqual(
      (await ask({ types: 'camera,link' })).map(
        ({ change, camera, cameras }) => `${change} ${camera ?? cameras ?? ''}`,
      ),
      ['connected ', 'online 1', 'offline 2', 'disconnected 1,2', 'connected ', 'online 1'],
    );
  });

  it('carries a camera that stays offline into the next month, without the old file', async () => {
    const running = await start();
    running.link.push('VideoSyncFailed(2)');
    clock.tick(4 * HOUR + 2 * MINUTE);
    clock.tick(10 * HOUR);
    await running.journal.flush();
    fs.rmSync(join(running.folder, '2026-03.jsonl'));
    const { content, warnings } = await reportOf(running, { month: '2026-04', timeZone: 'UTC' });
    assert.match(content.toString(), /<td>Tür Süd<td>0\.00 %<td>100\.00 %<td>0\.00 %/);
    assert.deepEqual(warnings, []);
  });

  it('tells a stop from a crash or a restored backup, and goes on after a torn line', async () => {
    const first = await start();
    clock.tick(7 * MINUTE);
    await first.journal.flush();
    const backup = tempFolder();
    fs.cpSync(first.folder, backup, { recursive: true });
    fs.appendFileSync(join(backup, '2026-03.jsonl'), '{"v":1,"time":"2026-03');
    await first.journal.close();
    clock.tick(HOUR);
    for (const [folder, change, since] of [
      [first.folder, 'started', '20:07'],
      [backup, 'crashed', '20:05'],
    ]) {
      const { ask, journal, warnings } = await start({ folder });
      const last = (await ask({ types: 'system' })).at(-1);
      assert.deepEqual([last.change, last.since.slice(11, 16), warnings], [change, since, []]);
      assert.deepEqual(journal.recent(), await ask());
    }
  });

  it('notes that the machine slept', async () => {
    const { changes } = await start();
    clock.setSystemTime(Date.now() + HOUR);
    clock.tick(5 * MINUTE);
    assert.deepEqual(await changes({ types: 'system' }), ['started', 'resumed']);
  });

  it('reports a full disk once, and writes every line whole when there is room', async () => {
    const { journal, folder, faults, warnings, alarm, ask } = await start();
    await journal.flush();
    const room = { bytes: 30 };
    await fillDisk(room);
    for (const key of ['A', 'B']) {
      alarm(key);
      await ask();
    }
    assert.equal(faults.length, 1);
    for (const said of [faults[0], warnings[0], String(journal.problem)]) assert.match(said, /not being written.*full/);
    room.bytes = Infinity;
    clock.tick(5000);
    await once(journal, 'recovered');
    assert.deepEqual(
      linesIn(folder).flatMap(({ name }) => name ?? []),
      ['A', 'B'],
    );
    assert.equal(journal.problem, undefined);
  });

  it('counts what did not fit into its backlog', async () => {
    const { journal, folder, faults, alarm } = await start();
    await journal.flush();
    const room = { bytes: 0 };
    await fillDisk(room);
    for (let count = 0; count < 20; count++) alarm('A', { name: 'x'.repeat(2 ** 20) });
    await journal.flush();
    assert.match(faults.join(), /losing entries/);
    room.bytes = Infinity;
    await journal.flush();
    await journal.flush();
    const lines = linesIn(folder);
    assert.deepEqual(
      lines.slice(-2).map(({ kind, change }) => change ?? kind),
      ['lost', 'state'],
    );
    assert.equal(lines.at(-2).count + lines.filter(({ kind }) => kind === 'alarm').length, 20);
  });

  it('makes its folder again, and marks the hole', async () => {
    const { journal, folder, alarm, changes } = await start();
    await journal.flush();
    fs.rmSync(folder, { recursive: true });
    alarm('Gate');
    assert.deepEqual(await changes(), ['lost', 'started']);
  });

  it('deletes whole months past its days, but not right after the start', async () => {
    const folder = tempFolder();
    for (const name of ['2026-01.jsonl', '2026-02.jsonl', '2026-01.jsonl.bak'])
      fs.writeFileSync(join(folder, name), '');
    const { journal } = await start({ folder, journalDays: 31 });
    clock.tick(10 * MINUTE);
    await journal.flush();
    assert.equal(fs.readdirSync(folder).length, 4);
    clock.tick(5 * MINUTE);
    while (fs.existsSync(join(folder, '2026-01.jsonl'))) await turn();
    await journal.close();
    assert.deepEqual(fs.readdirSync(folder).sort(), ['2026-01.jsonl.bak', '2026-02.jsonl', '2026-03.jsonl']);
  });

  it('says so when it is off or has no folder, and audits acknowledgements all the same', async () => {
    const off = await start({ journalDays: 0 });
    off.alarm('Gate', { change: 'acknowledged', by: 'anna', reason: 'cat' });
    await assert.rejects(off.ask(), /journalDays is 0/);
    assert.deepEqual(fs.readdirSync(off.folder), []);
    assert.deepEqual(
      off.site.audit.list().map(({ user, detail }) => [user, detail]),
      [['anna', 'cat']],
    );
    await assert.rejects(reportOf(await start({ folders: [] }), {}), /GEVI_FOLDER/);
  });

  it('reads on from the folder where it was before', async () => {
    const first = await start();
    await first.journal.close();
    const { changes } = await start({ folders: [tempFolder(), first.folder] });
    assert.deepEqual(await changes({ types: 'system' }), ['started', 'stopped', 'started']);
  });

  it('holds no plate, also where its alarm ends after a restart', async () => {
    const first = await start();
    first.link.push('NPRRecognition(PlateNo:"WÜ-ZK 4711")');
    first.alarm('WÜ-ZK 4711');
    first.alarm('Gate', { reason: 'it was wüzk4711, at gate 2' });
    await first.journal.close();
    while (fs.readdirSync(first.folder).length < 2) await turn();
    const { alarm, ask } = await start({ folder: first.folder });
    // One that this process has never heard, like all after a real restart.
    alarm('KS-AB 815', { change: 'stopped' });
    alarm('3', { name: 'Side door' });
    assert.deepEqual(
      (await ask({ types: 'alarm' })).map(({ name, reason }) => reason ?? name),
      ['[plate]', 'it was [plate], at gate 2', '[plate]', 'Side door'],
    );
    assert.doesNotMatch(JSON.stringify(linesIn(first.folder)), /ZK|KS-AB/i);
  });

  it('is paged from the newest, across months, and filtered', async () => {
    const { alarm, ask } = await start();
    for (let hour = 0; hour < 8; hour++) {
      alarm(`A${hour}`, { cameras: hour % 2 ? ['Yard'] : [1] });
      clock.tick(HOUR);
    }
    const names = async (args) => (await ask({ types: 'alarm', ...args })).map(({ name }) => name).join();
    assert.equal(await names({ limit: 3, offset: 2 }), 'A3,A4,A5');
    assert.equal(
      await names({ camera: 101028, from: '2026-03-31T22:00:00Z', end: Script.time('04-01T01:00') }),
      'A3,A5',
    );
    await assert.rejects(ask({ types: 'door' }), { code: 'BAD_INPUT' });
  });
});

describe("a journal's files", () => {
  it('read alike in both directions, whatever the length of their lines', async () => {
    const script = new Script().jumpTo('03-01T00:00').raw('\ufeff');
    const names = [1, 70_000, 3, 200_000, ...Array(900).keys()].map((length) => 'ü'.repeat(length));
    for (const name of names) script.add({ kind: 'area', change: 'armed', name }).raw(name.length === 3 ? '\r\n' : '');
    const files = await monthFiles([script.folder]);
    const namesIn = async (batches) => {
      const found = [];
      for await (const lines of batches) found.push(...lines.map(({ name }) => name));
      return found;
    };
    assert.deepEqual(await namesIn(readForward(files[0])), names);
    assert.deepEqual(await namesIn(readBackward(files)), names.toReversed());
  });
});

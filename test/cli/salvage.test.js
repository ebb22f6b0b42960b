const assert = require('node:assert/strict');
const { readdirSync, readFileSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { folderWith, tempFolder } = require('../support/lifecycle');
const { runGevi } = require('../support/processes');

const MONTH = 'gevi-journal/site/2026-03.jsonl';
const HISTORY = 'gevi-history/0123456789abcdef';

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(folder, name), 'utf8')]),
  );

/** Runs it twice, since the second run must change nothing. */
async function salvage(survived, backup) {
  const [old, restored] = [folderWith(survived), folderWith(backup)];
  const { code, stderr } = await runGevi('salvage', old, restored);
  const files = filesIn(restored);
  await runGevi('salvage', old, restored);
  assert.deepEqual([filesIn(old), filesIn(restored)], [survived, files]);
  return { code, stderr, files, old, restored };
}

const history = (line, ...numbers) => ({
  [`${HISTORY}/index.json`]: JSON.stringify({ line, revisions: numbers.map((number) => ({ number })) }),
  ...Object.fromEntries(numbers.map((number) => [`${HISTORY}/${number}.gz`, `${line} ${number}`])),
});

describe('gevi salvage', () => {
  for (const [name, survived, backup, joined] of [
    ['goes on from the backup', 'a\nb\nc\n', 'a\nb\n', 'a\nb\nc\n'],
    ['began anew when its folder was lost', 'd\ne\n', 'a\nb\n', 'a\nb\nd\ne\n'],
    ['ends before the backup', 'a\n', 'a\nb\n', 'a\nb\n'],
    ['has the line that the backup cut off', 'a\nbb\nc\nd', 'a\nb', 'a\nbb\nc\n'],
    ['goes on from a backup that has run since', 'a\nb\nc\n', 'a\nx\n', 'a\nb\nc\nx\n'],
    ['began anew, before the backup ran again', 'd\ne\n', 'a\nx\n', 'a\nd\ne\nx\n'],
    ['is empty', '', 'a\n', 'a\n'],
  ])
    it(`keeps each entry once of a journal that ${name}`, async () => {
      const { code, files } = await salvage({ [MONTH]: survived }, { [MONTH]: backup });
      assert.deepEqual([code, files], [0, { [MONTH]: joined }]);
    });

  it('takes what is newer, and keeps what only the backup has', async () => {
    const later = { 'gevi-journal/site/2026-04.jsonl': 'z\n', 'gevi-journal/site/plates-1': '' };
    const record = 'gevi-state/server-a.json';
    const onlyBackup = { [MONTH]: 'a\n', 'gevi-state/mappings-a.json': '{"revision":1}' };
    const newer = { ...later, ...history('aa', 1, 2, 3), [record]: '{"revision":2}' };
    const { code, stderr, files, old, restored } = await salvage(newer, {
      ...onlyBackup,
      ...history('aa', 1, 2),
      [record]: '{"revision":1}',
    });
    assert.deepEqual([code, files], [0, { ...onlyBackup, ...newer }]);
    assert.match(stderr, /journals: 1, histories: 1, records: 1/);
    // A record that is born after its last change counts as stale.
    assert.equal(statSync(join(restored, record)).birthtimeMs, statSync(join(old, record)).birthtimeMs);
  });

  it("keeps the backup's against a damaged record and a history that began anew, and says so", async () => {
    const backup = { ...history('aa', 1, 2), 'gevi-state/server-a.json': '{"revision":1}' };
    const { code, stderr, files } = await salvage({ ...history('bb', 1), 'gevi-state/server-a.json': '{"rev' }, backup);
    assert.deepEqual([code, files], [1, backup]);
    assert.match(stderr, /begun anew.*server-a\.json is damaged/s);
  });

  it('names a record that comes too late, since the restored site has run', async () => {
    const backup = { 'gevi-state/server-a.json': '{"revision":5}' };
    const { code, stderr, files } = await salvage({ 'gevi-state/server-a.json': '{"revision":4}' }, backup);
    assert.deepEqual([code, files], [1, backup]);
    assert.match(stderr, /server-a\.json was not taken over/);
  });

  it('refuses a folder that is missing, and one folder for both', async () => {
    const folder = tempFolder();
    const [missing, same] = [
      await runGevi('salvage', join(folder, 'x'), folder),
      await runGevi('salvage', folder, folder),
    ];
    assert.deepEqual([missing.code, same.code], [1, 2]);
    assert.match(missing.stderr + same.stderr, /Cannot read.*same folder/s);
  });
});

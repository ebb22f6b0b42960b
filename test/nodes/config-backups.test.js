const assert = require('node:assert/strict');
const { readdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const { gevi, startFlow } = require('../support/flows');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { SAMPLE, SAMPLE_SECRETS, edited } = require('../support/set-bytes');

const withPort = (value) => edited(SAMPLE, [{ op: 'set', path: 'GETAS/TCPPort', value }]);

async function start(config) {
  const [file, backupFolder] = [tempFile('site.set', SAMPLE), join(tempFolder(), 'backups')];
  const node = (id) => gevi('config-read', id, { server: '', file, select: 'backup', backupFolder, ...config });
  const flow = await startFlow([node('one'), node('other')]);
  const backUp = async (port, id = 'one') => {
    if (port) writeFileSync(file, withPort(port));
    return (await flow.input(id, { payload: '' })).payload;
  };
  return { flow, file, backupFolder, backUp, names: () => readdirSync(backupFolder).sort() };
}

describe('a backup by gevi-config-read', () => {
  it('is a private file for each version, however many msgs come at once, and puts no secret into the msg', async () => {
    const { backUp, names } = await start();
    const all = await Promise.all([backUp(), backUp(), backUp()]);
    const first = all.find(({ isNew }) => isNew);
    assert.deepEqual([names(), first.changes, readFileSync(first.file)], [[basename(first.file)], null, SAMPLE]);
    if (process.platform !== 'win32') assert.equal(statSync(first.file).mode & 0o777, 0o600);
    const second = await backUp(1);
    assert.deepEqual([second.previous, second.changes.map(({ after }) => after)], [first.file, [1]]);
    assert.doesNotMatch(JSON.stringify([all, second]), SAMPLE_SECRETS);
  });

  it("removes only the node's own oldest, and compares with its own last", async () => {
    const { backUp, names, backupFolder } = await start({ backupsKept: '2' });
    const others = await backUp(1, 'other');
    writeFileSync(join(backupFolder, 'mine.set'), SAMPLE);
    const own = [await backUp(2), await backUp(3), await backUp(4)];
    assert.deepEqual(names(), ['mine.set', ...[others, own[1], own[2]].map(({ file }) => basename(file))].sort());
    assert.deepEqual((await backUp(4, 'other')).changes, [
      { op: 'change', path: 'GETAS/TCPPort', before: 1, after: 4 },
    ]);
  });

  it('passes over a damaged one, even if that is still a setup, and keeps the sound one before it', async () => {
    const { backUp } = await start({ backupsKept: 2 });
    const sound = await backUp(1);
    writeFileSync((await backUp(2)).file, withPort(3));
    const { isNew, previous, warnings } = await backUp(1);
    assert.deepEqual([isNew, previous, readFileSync(previous)], [true, sound.file, withPort(1)]);
    assert.match(warnings.join(), /_0002_.* cannot be used/);
    assert.deepEqual((await backUp()).warnings, []);
  });

  it('fails for a damaged setup', async () => {
    const { backUp, names, file } = await start();
    await backUp();
    writeFileSync(file, SAMPLE.subarray(0, 100));
    await assert.rejects(backUp(), /site\.set/);
    assert.equal(names().length, 1);
  });

  it('fails where its folder cannot be made', async () => {
    const { backUp } = await start({ backupFolder: join(tempFile('file', ''), 'backups') });
    await assert.rejects(backUp(), { code: 'FILE_ERROR' });
  });

  it('is not for a msg to ask for', async () => {
    const { flow } = await start({ select: '' });
    await assert.rejects(flow.input('one', { payload: { select: 'backup' } }), /cannot ask for a backup/);
  });
});

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { basename, join } = require('node:path');
const { createFile } = require('#src/files/new-file');
const { KeptFiles } = require('#src/video/kept-files');
const { gevi, simulated, startFlow } = require('../support/flows');
const { afterTest, becomes, fakeClock, tempFolder, until } = require('../support/lifecycle');

const DAY = 86_400_000;
const KILOBYTE = 1 / 1024;
const namesIn = (folder) => fs.readdirSync(folder).filter((name) => !name.startsWith('.'));

let clock;
const aMinuteLater = () => clock.setSystemTime(Date.now() + 60_000);

function keep(keeping, folder = tempFolder(), owner = 'node') {
  const reports = [];
  const note = (report) => reports.push(String(report));
  const kept = new KeptFiles(folder, owner, keeping, { deleted: () => {}, warn: note, failed: note });
  afterTest(() => kept.close());
  async function save(...names) {
    for (const name of names) {
      aMinuteLater();
      await add(name);
    }
  }
  const add = async (name) =>
    kept.add(await createFile(folder, name, async (path) => fs.writeFileSync(path, Buffer.alloc(1024, name))));
  return { kept, folder, reports, add, save, list: join(folder, `.gevi-kept-${owner}.jsonl`) };
}

describe('the files that are kept', () => {
  beforeEach(() => void (clock = fakeClock()));

  it('go when their days are over, without a new file, and also after a restart', async () => {
    const { kept, folder, save } = keep({ keepDays: 2 });
    await save('a.jpg');
    clock.setSystemTime(Date.now() + DAY);
    await save('b.mp4');
    clock.setSystemTime(Date.now() + DAY);
    clock.tick(600_000);
    await becomes(() => namesIn(folder), ['b.mp4']);
    await kept.close();
    clock.setSystemTime(Date.now() + DAY);
    await keep({ keepDays: 2 }, folder).kept.sweep();
    assert.deepEqual(namesIn(folder), []);
  });

  it('go oldest first when they are too large, and the list stays short', async () => {
    const { folder, save, list } = keep({ keepMegabytes: 2 * KILOBYTE });
    await save(...Array.from('zyxwvutsrqpo', (letter) => `${letter}.jpg`));
    assert.deepEqual(namesIn(folder), ['o.jpg', 'p.jpg']);
    assert.ok(fs.readFileSync(list, 'utf8').trim().split('\n').length <= 4);
  });

  it('always include the newest, with a warning if it alone is too large', async () => {
    const { folder, save, reports } = keep({ keepMegabytes: KILOBYTE / 2 });
    await save('a.mp4', 'b.mp4');
    assert.deepEqual(namesIn(folder), ['b.mp4']);
    assert.match(reports[0], /newest files.*are larger/);
  });

  it('include all that were just saved, as for the cameras of one alarm', async () => {
    const { folder, add, kept, reports } = keep({ keepMegabytes: KILOBYTE });
    await Promise.all(['a.mp4', 'b.mp4', 'c.mp4'].map(add));
    assert.deepEqual(namesIn(folder), ['a.mp4', 'b.mp4', 'c.mp4']);
    assert.match(reports[0], /newest files.*are larger/);
    aMinuteLater();
    await kept.sweep();
    assert.equal(namesIn(folder).length, 1);
  });

  it('go before their days are over only with a warning', async () => {
    const { folder, save, reports } = keep({ keepDays: 30, keepMegabytes: KILOBYTE });
    await save('a.jpg');
    clock.setSystemTime(Date.now() + 31 * DAY);
    await save('b.jpg');
    assert.deepEqual(reports, []);
    await save('c.jpg');
    assert.deepEqual(namesIn(folder), ['c.jpg']);
    assert.match(reports.join(), /deleted before their 30 days are over/);
  });

  it("never lose a foreign file, another node's, a changed one, a link or one that was put back", async () => {
    const { folder, save, kept } = keep({ keepMegabytes: 3 * KILOBYTE });
    const path = (name) => join(folder, name);
    fs.writeFileSync(path('1_2020-01-01T00-00-00.000Z.jpg'), Buffer.alloc(9999));
    await keep({ keepDays: 90 }, folder, 'other').save('others.jpg');
    await save('changed.jpg', 'link.jpg', 'restored.jpg');
    fs.writeFileSync(path('changed.jpg'), Buffer.alloc(1024, 'edited'));
    fs.renameSync(path('link.jpg'), path('moved.jpg'));
    fs.symlinkSync(path('moved.jpg'), path('link.jpg'));
    await save('x.jpg', 'y.jpg', 'z.jpg');
    await kept.close();
    fs.writeFileSync(path('restored.jpg'), Buffer.alloc(1024, 'restored.jpg'), { flag: 'wx' });
    await keep({ keepMegabytes: KILOBYTE }, folder).kept.sweep();
    assert.deepEqual(
      namesIn(folder).map((name) => name.split(/[._]/)[0]),
      ['1', 'changed', 'link', 'moved', 'others', 'restored', 'z'],
    );
  });

  it('do not count what someone has moved away', async () => {
    const { folder, save } = keep({ keepMegabytes: 2 * KILOBYTE });
    await save('a.jpg', 'b.jpg');
    fs.rmSync(join(folder, 'b.jpg'));
    await save('c.jpg');
    assert.deepEqual(namesIn(folder), ['a.jpg', 'c.jpg']);
  });

  it('include what a predecessor saves late', async () => {
    const before = keep({ keepDays: 9 });
    const after = keep({ keepMegabytes: KILOBYTE }, before.folder);
    await after.save('a.jpg');
    await before.save('b.jpg');
    await after.save('c.jpg');
    assert.deepEqual(namesIn(before.folder), ['c.jpg']);
  });

  it('outlast a torn list, which cannot name a file outside the folder', async () => {
    const outer = tempFolder();
    const { folder, save, list, reports } = keep({ keepMegabytes: KILOBYTE }, join(outer, 'inner'));
    await save('a.jpg');
    fs.copyFileSync(join(folder, 'a.jpg'), join(outer, 'a.jpg'));
    fs.appendFileSync(list, `${fs.readFileSync(list, 'utf8').replace('a.jpg', '../a.jpg')}\n{"name":"to`);
    await save('b.jpg');
    assert.deepEqual([namesIn(outer), namesIn(folder)], [['a.jpg', 'inner'], ['b.jpg']]);
    assert.match(reports[0], /lines that cannot be read/);
  });

  it('are not old because the clock was not yet set when they were saved', async () => {
    clock.setSystemTime(0);
    const { folder, save, kept } = keep({ keepDays: 1 });
    await save('a.jpg');
    clock.setSystemTime(Date.UTC(2026, 5));
    await kept.sweep();
    assert.deepEqual(namesIn(folder), ['a.jpg']);
    clock.setSystemTime(Date.now() + DAY + 1);
    await kept.sweep();
    assert.deepEqual(namesIn(folder), []);
  });
});

describe('gevi-picture with a limit on its files', () => {
  it('deletes its old ones, and names those of a node that is gone', async () => {
    const settings = { folder: tempFolder(), keepMegabytes: '0.001', keepDays: '' };
    const flow = await startFlow([simulated(), gevi('picture', 'first', settings)]);
    await flow.input('first', { payload: 1 });
    const { now } = Date;
    afterTest(() => void (Date.now = now));
    Date.now = () => now() + 60_000;
    const { file } = (await flow.input('first', { payload: 2 })).gevi;
    assert.deepEqual(namesIn(settings.folder), [basename(file)]);
    await flow.deploy([simulated(), gevi('picture', 'second', settings)]);
    assert.match(await until(() => flow.warnings('second')[0]), /picture node first, which is not in these flows/);
  });

  for (const [settings, message] of [
    [{ folder: 'x', keepDays: 0 }, /keepDays: expected a number above 0/],
    [{ folder: 'x', keepMegabytes: '2 GB' }, /keepMegabytes: expected a number above 0/],
    [{ keepDays: 7 }, /needs a folder/],
  ]) {
    it(`refuses ${JSON.stringify(settings)}`, async () => {
      const flow = await startFlow([simulated(), gevi('picture', 'picture', settings)]);
      await assert.rejects(flow.input('picture', { payload: 1 }), { code: 'BAD_SETTINGS', message });
    });
  }
});

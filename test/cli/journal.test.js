const assert = require('node:assert/strict');
const { cpSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('../support/journal');
const { tempFolder } = require('../support/lifecycle');
const { runGevi } = require('../support/processes');

describe('gevi journal', () => {
  function userFolderWith(...names) {
    const folder = tempFolder();
    for (const server of names) {
      const script = new Script().start('01-10T00:00', { server });
      script.alarm('Gate');
      cpSync(script.runTo('01-10T01:00').folder, join(folder, 'gevi-journal', server.toLowerCase()), {
        recursive: true,
      });
    }
    return folder;
  }

  it("writes the report of a user folder's only journal", async () => {
    const folder = userFolderWith('Depot');
    const page = join(folder, 'report.html');
    const options = ['--month', '2026-01', '--language', 'de', '--time-zone', 'Europe/Berlin'];
    const { code, stderr } = await runGevi('journal', folder, ...options, '-o', page);
    assert.equal(code, 0, stderr);
    assert.match(readFileSync(page, 'utf8'), /<h1>Alarmbericht · Depot · Januar 2026.*10\.01\.2026 01:00:00<td>Gate/s);
  });

  it('refuses several journals, none, and an unknown ending', async () => {
    const folder = userFolderWith('Depot', 'Office');
    for (const [given, file, problem] of [
      [folder, 'a.csv', /several servers.*depot \("Depot"\), .*office \("Office"\)/],
      [tempFolder(), 'a.csv', /holds no journal/],
      [folder, 'a.pdf', /must end in \.html/],
    ]) {
      const { code, stderr } = await runGevi('journal', given, '-o', join(folder, file));
      assert.notEqual(code, 0);
      assert.match(stderr, problem);
    }
  });
});

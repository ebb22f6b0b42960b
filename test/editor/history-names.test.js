const assert = require('node:assert/strict');
const { afterTest, tempFile } = require('../support/lifecycle');
const { Histories, Sidebar } = require('../support/history');
const { partsOf } = require('../support/mapping-flows');
const { dir, file, local, remote, rule, server, str } = require('../support/set-bytes');

const siteFor = (camera) =>
  file(
    dir('GeViGCoreServer', server(1, 'core')),
    dir(
      'MappingRules',
      rule(1, 1, [remote(1, 'GCore', 9294, `@ PanLeft (Camera: ${camera}, Url: "http://u:hunter2@h")`, 'core')], {
        caption: 'gate pin=hunter2',
      }),
      rule(2, 2, [local(1, 3, 1)]),
    ),
    dir('Users', dir('sysadmin', str('Password', 'abe6db4c9f5484fae8d79f2e868a673c'))),
  );

function sidebar() {
  const histories = new Histories();
  afterTest(() => histories.remove());
  return new Sidebar(histories);
}
const reportOf = async (editor, request) =>
  Buffer.from((await editor.ask('report', request)).file, 'base64').toString();

describe("the secrets and names in a setup's history", () => {
  it('shows no secret in any answer, and keeps it through an export and a restore', async () => {
    const editor = sidebar();
    const answers = [await editor.upload(siteFor(1)), await editor.import()];
    partsOf(editor.flows, 1).outputs[0].params[0].value = '5';
    answers.push(await editor.status(), await editor.export());
    assert.deepEqual(await editor.file(), siteFor(5));
    const identities = await editor.identities([1]);
    const move = await editor.preview({ tool: 'move', identities, flows: editor.flows });
    assert.equal(move.review.problems.length, 1);
    answers.push(
      move,
      await editor.ask('compare', { from: 1, to: 2 }),
      await editor.ask('view'),
      await reportOf(editor),
    );
    answers.push(
      await editor.commit({ tool: 'restore', revision: 1 }),
      await editor.status(),
      await editor.ask('state'),
    );
    assert.deepEqual(await editor.file(), siteFor(1));
    assert.doesNotMatch(JSON.stringify([answers, editor.flows]), /hunter2|abe6db/);
  });

  it('warns of the factory password on upload and in the list', async () => {
    const editor = sidebar();
    const { review } = await editor.upload(siteFor(1));
    for (const warnings of [review.warnings, (await editor.ask('view')).warnings])
      assert.match(JSON.stringify(warnings), /sysadmin.* still has the factory password/);
  });

  it("prints an inventory's names in the report, and never the simulator's", async () => {
    const editor = sidebar();
    await editor.upload(siteFor(1));
    const reportWith = (more) => reportOf(editor, { draft: { config: { transport: 'simulator', ...more } } });
    assert.doesNotMatch(await reportWith({}), /\d \[/);
    const named = await reportWith({ inventoryFile: tempFile('names.csv', 'number,name\n1,Yard\n') });
    assert.deepEqual([...new Set(named.match(/\d \[.*?\]/g))], ['1 [Yard]']);
  });
});

const assert = require('node:assert/strict');
const { runWith, startRun } = require('#editor/api/test-runs');
const { afterTest, tempFile, tempFolder } = require('../support/lifecycle');
const { NODE_RED } = require('../support/paths');
const { button, node, planOf, script } = require('../testing/support/run');

async function start(more) {
  const flows = [
    button('go', 'read'),
    script('read', 'return { payload: global.get("site") };', 'out'),
    node('out', 'debug'),
  ];
  const plan = planOf({ Global: ['inject|go', 'expect|out|Hamburg'] });
  const bytes = Buffer.from(JSON.stringify(flows));
  const run = await startRun({ plan, flows: { name: 'flows', bytes }, nodeRed: NODE_RED, ...more }, []);
  afterTest(() => run.cancel());
  return run;
}

describe('a run from the editor', function () {
  this.timeout(120_000);

  it('takes the settings of a Node-RED that keeps them outside its user folder', async () => {
    const settingsFile = tempFile('other.js', 'module.exports = { functionGlobalContext: { site: "Hamburg" } };');
    const run = await start({ userDir: tempFolder(), settingsFile });
    await run.ended;
    assert.equal(run.outcome.result.passed, true);
  });

  it('ends when its editor is closed, and makes room for the next', async () => {
    const run = await start();
    await assert.rejects(start(), { key: 'editor.planIsRunning' });
    await run.poll(AbortSignal.abort());
    await start();
    assert.equal(run.outcome, 'cancelled');
  });

  it('is forgotten after four more', async () => {
    const ids = [];
    while (ids.length < 5) {
      const run = await start();
      await run.cancel();
      ids.push(run.id);
    }
    assert.throws(() => runWith(ids[0]), { key: 'editor.runIsGone' });
    assert.equal(runWith(ids[1]).outcome, 'cancelled');
  });
});

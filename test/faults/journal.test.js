const assert = require('node:assert/strict');
const { join } = require('node:path');
const { journalReport } = require('#src/control/journal/report/report');
const { gevi, onTab, serverAt } = require('../support/flows');
const { linesIn } = require('../support/journal');
const { until } = require('../support/lifecycle');
const { startNodeRed } = require('../support/node-red');
const { startPeer } = require('../support/peer');
const { backUp } = require('./support/folders');

describe('the journal of a Node-RED that is killed', () => {
  it('notes the crash, follows the alarm across it, and notes an orderly stop', async () => {
    const [peer, start] = [await startPeer(), new Date()];
    const first = await startNodeRed({ flows: onTab(serverAt(peer), gevi('alarm', 'doors', { contacts: '3' })) });
    const folder = join(first.folder, 'gevi-journal/server');
    const orNothing = (read) => {
      try {
        return read();
      } catch {
        return [];
      }
    };
    const changes = (wanted) =>
      orNothing(() => linesIn(folder)).flatMap(({ kind, change }) => (kind === wanted ? change : []));
    await peer.connected();
    peer.push('InputContact(3,1)');
    await until(
      () => changes('alarm').length === 1 && /active/.test(Object.values(orNothing(() => backUp(first.folder))).join()),
    );
    await first.run.stop('SIGKILL');

    const second = await startNodeRed({ folder: first.folder, isLean: false });
    await until(() => changes('link').length === 2);
    peer.push('InputContact(3,0)');
    await until(() => changes('alarm').length === 2);
    await second.run.stop('SIGINT');
    assert.deepEqual(changes('system'), ['started', 'crashed', 'stopped']);
    const page = (await journalReport([folder], { start, format: 'html', language: 'en' })).content.toString();
    assert.match(page, /Node-RED crashed/);
    assert.equal(page.match(/<td>Contact 3<td><td>medium<td>not acknowledged<td><td><td>\d/g).length, 1);
  });
});

const assert = require('node:assert/strict');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { linesIn } = require('../support/journal');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { node, server } = require('./support/nodes');
const { startRuntime } = require('./support/runtime');
const { TIMEOUT_MS } = require('./support/scale');

describe("a site's files", function () {
  this.timeout(TIMEOUT_MS);

  async function startSite(settings) {
    const { port } = await startPeer();
    return startRuntime([
      server('site', { port, ...settings }),
      node('area', 'hall', { server: 'site', area: 'Hall' }),
      node('query', 'journal', { server: 'site', select: 'journal' }),
    ]);
  }

  async function onlyReport(runtime) {
    await runtime.until(() => runtime.reports.length > 0);
    await runtime.assertSound();
    assert.deepEqual(
      runtime.reports.map(({ code }) => code),
      ['FILE_ERROR'],
    );
    return runtime.reports[0].message;
  }

  it('tell a catch node of an inventory that is missing at the start', async () => {
    const runtime = await startSite({ inventoryFile: join(tempFolder(), 'doors.csv') });
    assert.match(await onlyReport(runtime), /doors\.csv/);
  });

  it('tell a catch node once of a journal that is deleted while it is kept', async () => {
    const runtime = await startSite();
    const folder = join(runtime.folder, 'gevi-journal');
    await runtime.ask('hall', 'disarm');
    await runtime.ask('journal');
    rmSync(folder, { recursive: true });
    for (const command of ['arm', 'disarm']) await runtime.ask('hall', command).then(() => runtime.ask('journal'));
    assert.match(await onlyReport(runtime), /was deleted or emptied/);
    const lines = linesIn(join(folder, 'site')).map(({ kind, change }) => change ?? kind);
    assert.deepEqual([lines[0], lines.includes('state'), lines.at(-1)], ['lost', true, 'disarmed']);
  });

  it('warn of real cameras in the inventory of a simulated server', async () => {
    const inventoryFile = tempFile('site.csv', 'number,name,snapshot\n1,Gate,http://127.0.0.1:9/gate.jpg\n2,Yard,\n');
    const runtime = await startSite({ transport: 'simulator', inventoryFile });
    await runtime.until(() => /\[warn\].*simulated.*real cameras: 1\b/.test(runtime.log));
  });
});

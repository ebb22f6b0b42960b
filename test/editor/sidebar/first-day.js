const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Catalog, decodeSet } = require('../../..');
const { mappingReport } = require('#src/mappings/report/report');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('../../support/shared-editor');
const { gevi, onTab, serverAt } = require('../../support/flows');
const { afterTest, becomes, tempFile, until } = require('../../support/lifecycle');
const { ofType } = require('../../support/mapping-flows');
const { startPeer } = require('../../support/peer');
const { runGevi } = require('../../support/processes');
const { SAMPLE_PATH } = require('../../support/set-bytes');
const { CAMERAS, STRANGER, input, siteOf, toCore } = require('../../support/stranger');

describeInBrowser('the first day in the editor', () => {
  it("goes from an empty Node-RED and a stranger's files to every mapping mirroring by name", async () => {
    const [gevisoft, recorder] = [await startPeer(), await startPeer()];
    const editor = await sharedEditor({ flows: [] });
    const { page } = editor;
    const addServer = async (name, product, { port }, more) => {
      await page.evaluate(() => RED.editor.editConfig('', 'gevi-server', '_ADD_'));
      await editor.settle();
      await page.selectOption('#node-config-input-product', product);
      for (const [field, value] of Object.entries({ name, host: '127.0.0.1', port }))
        await page.fill(`#node-config-input-${field}`, String(value));
      await more?.();
      await editor.save();
    };
    const upload = async (accept, name, buffer, hasText) => {
      await page.setInputFiles(`.gevi-form input[accept^="${accept}"]`, {
        name,
        mimeType: 'application/octet-stream',
        buffer,
      });
      await page.locator('.gevi-form .gevi-indented', { hasText }).waitFor();
    };
    await addServer('main', 'gevisoft', gevisoft, async () => {
      await upload('.csv', 'Kameras.csv', CAMERAS, 'Wejście główne');
      await upload('.set', 'site.set', CAMERAS, 'no GeViSoft setup');
      await upload('.set', 'site.set', STRANGER, 'mappings: 4');
    });
    await addServer('north-core', 'gcore', recorder);
    await editor.sidebar('Mappings');
    await page.selectOption('.gevi-sidebar .red-ui-sidebar-header select', { label: 'main' });
    await page.click('button:has-text("Server\'s setup")');
    await page.locator('.gevi-code', { hasText: 'Inferred, not proven: 1 of 2 captions' }).waitFor();
    await page.click('button:has-text("Accept the names")');
    await page.locator('.gevi-codes').waitFor({ state: 'detached' });
    await page.click('.gevi-named summary');
    await page.locator('.gevi-named .gevi-bar', { hasText: '7109: PanStop' }).getByText('Name again').click();
    await page.locator('.gevi-codes', { hasText: 'Codes without a name: 1.' }).getByText('Accept the names').click();
    await page.locator('.gevi-codes').waitFor({ state: 'detached' });
    await page.locator('.gevi-pattern:visible', { hasText: 'InputContact' }).first().waitFor();
    await page.click('.gevi-tools button:has-text("Import")');
    await until(async () => ofType(await editor.flows(), 'group').length === 4);
    await editor.deploy();

    const flows = await editor.flows();
    assert.deepEqual(
      ofType(flows, 'gevi-action-in').map(({ action }) => action),
      ['PanLeft', 'PanStop', 'InputContact', 'InputContact'],
    );
    assert.deepEqual(
      flows.filter(({ d }) => d),
      [],
    );
    assert.doesNotMatch(readFileSync(join(editor.nodeRed.folder, 'flows.json'), 'utf8'), /hunter2|ffffffff/);
    await Promise.all([gevisoft.connected(), recorder.connected()]);
    const outputs = ofType(flows, 'gevi-action-out');
    const statuses = () =>
      page.evaluate(
        (ids) => ids.map((id) => RED.nodes.node(id).status?.text),
        outputs.map(({ id }) => id),
      );
    await becomes(statuses, Array(4).fill('connected'));
    gevisoft.push('PanLeft(7,20)', 'PanStop(7)', 'InputContact(3,true)', 'InputContact(4,true)', 'CloseContact(9)');
    recorder.push('PanLeft(Camera: 7, Speed: 20)', 'PanStop(Camera: 7)', 'PrePosCallUp(Camera: 7, Position: 4)');
    await becomes(async () => (await statuses()).map((text) => /seen/.test(text)), Array(4).fill(true));
    assert.deepEqual([gevisoft.bytes, recorder.bytes], ['', '']);

    await editor.edit(outputs[0].id);
    await page.fill('#node-input-action', 'ZoomIn');
    await page
      .locator('.gevi-code-remark', { hasText: "cannot be exported. No code is known for G-Core's ZoomIn" })
      .waitFor();
    await page.fill('#node-input-action', 'PanStop');
    await page.locator('.gevi-code-remark .gevi-note').waitFor({ state: 'detached' });
    assert.deepEqual(
      editor.errors.filter((text) => !text.includes('400')),
      [],
    );
  });

  it("pairs a setup's parameter names with the catalog's, and learns an action from a real line", async () => {
    const setup = siteOf(
      input(1, 210, 'door', { ChangedTo: true, Terminal: 3 }, ['Terminal'], [toCore(8110, '@ PrePosCallUp (Head: 7)')]),
      input(2, 211, 'ZoomIn yard', { Unit: 7 }, ['Unit'], []),
    );
    const files = {
      setupFile: tempFile('site.set', setup),
      catalogFile: tempFile('catalog.json', [{ name: 'InputContact', product: 'gevisoft', code: 210 }]),
      inventoryFile: tempFile('names.csv', 'kind,number,name\ncontact,3,Vault door\ncamera,7,Yard\n'),
    };
    const editor = await sharedEditor({ flows: onTab(serverAt(await startPeer(), files), gevi('action-in', 'in')) });
    const { page } = editor;
    await editor.sidebar('Mappings');
    await page.click('button:has-text("Server\'s setup")');
    const shows = (hasText) =>
      page.locator('.gevi-sidebar .gevi-mapping', { hasText }).first().waitFor({ state: 'attached' });

    const contact = page.locator('.gevi-unpaired .gevi-code', { hasText: 'InputContact' });
    await contact.getByLabel('a real line').fill('OpenContact(3)');
    await contact.getByRole('button', { name: 'Pair' }).click();
    await contact.getByText('That is no line of InputContact.').waitFor();
    await contact.getByLabel('a real line').fill('InputContact(3,true)');
    await contact.getByRole('button', { name: 'Pair' }).click();
    await page.getByText('Terminal is taken for Contact. ChangedTo is taken for State.').waitFor();
    await contact.waitFor({ state: 'detached' });

    await page.locator('.gevi-unpaired').getByLabel('Head is').selectOption('Camera');
    await page.locator('.gevi-unpaired').getByRole('button', { name: 'Pair' }).press('Enter');
    await page.locator('.gevi-unpaired').waitFor({ state: 'detached' });

    await page
      .locator('.gevi-codes', { hasText: '(Unit) are not ours (Camera, Speed)' })
      .getByLabel('Unit is')
      .selectOption('Camera');
    await page.getByText('Accept the names').press('Enter');
    await page.locator('.gevi-codes').waitFor({ state: 'detached' });
    await page.getByPlaceholder('search: words').fill('vault yard');
    await shows(/Terminal: 3 \[Vault door\].*Head: 7 \[Yard\]/s);

    await page.click('.gevi-teach summary');
    await page.fill('.gevi-teach input', 'OpenGate(Gate: 2, Who: "anna")');
    await page.locator('.gevi-teach button').press('Enter');
    await page.locator('.gevi-named', { hasText: 'GeViSoft: OpenGate(Gate, Who)' }).waitFor();
  });

  it('prints a report on A4 without breaking a word', async () => {
    const text =
      '@ VCAlarmQueueConfirmByInstance (Camera: 7, Url: "https://example.org/api/v2/barriers/main_gate/open")';
    const caption = 'CrossSwitch C_101027 Tiefgaragenzufahrtsüberwachung';
    const { root } = decodeSet(siteOf(input(1, 100, caption, { VideoInput: 7 }, ['VideoInput'], [toCore(1, text)])));
    const nameOf = () => 'Tiefgaragenzufahrtsschranke';
    const report = mappingReport(root, { title: 'site.set', catalog: Catalog.builtIn, language: 'de', nameOf });
    const page = await (await sharedEditor({ flows: [] })).page.context().browser().newPage();
    afterTest(() => page.close());
    // A4 less its margins, at 96 dpi.
    await page.setViewportSize({ width: 661, height: 1000 });
    await page.emulateMedia({ media: 'print' });
    await page.setContent(report);
    const { words, broken, overflow } = await page.evaluate(() => {
      const [walker, lines] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), []];
      while (walker.nextNode())
        for (const { 0: word, index } of walker.currentNode.data.matchAll(/[\p{L}\d]+/gu)) {
          const range = document.createRange();
          range.setStart(walker.currentNode, index);
          range.setEnd(walker.currentNode, index + word.length);
          lines.push([word, range.getClientRects().length]);
        }
      const { scrollWidth, clientWidth } = document.documentElement;
      return {
        words: lines.length,
        broken: lines.filter(([, count]) => count > 1),
        overflow: scrollWidth - clientWidth,
      };
    });
    assert.deepEqual([words > 50, broken, overflow], [true, [], 0]);
  });

  it('gives names to heard devices, and saves the log as a recording', async () => {
    const peer = await startPeer();
    const inventoryFile = tempFile('a.csv', 'number,name,ptz\n1,Yard,yes\n');
    const editor = await sharedEditor({
      flows: onTab(serverAt(peer, { inventoryFile }), gevi('action-in', 'in')),
    });
    const { page } = editor;
    await editor.sidebar();
    await page.locator('.gevi-link', { hasText: '0 heard' }).waitFor();
    peer.push('CrossSwitch(101001,2,0)');
    await page.locator('.gevi-line-text').waitFor();
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('.gevi-save-log')]);
    const { stdout } = await runGevi('mappings', 'try', SAMPLE_PATH, '--traffic', await download.path(), '--json');
    assert.equal(JSON.parse(stdout).fired.length, 1);

    await editor.edit('server');
    await page.click('[title="Type or paste names"]');
    await becomes(() => page.inputValue('.gevi-names'), 'camera\t101001\t\nmonitor\t2\t\n');
    await page.fill('.gevi-names', 'camera\t101001\t<b>Gate, east\nmonitor\t2\t\ncamera\t1\tCourt\n');
    await page.locator('.gevi-paste-table td', { hasText: '<b>Gate, east' }).waitFor();
    await page.keyboard.press('Control+Enter');
    await page.getByLabel('Rename the devices').check();
    await page.getByText('renamed: 1').waitFor();
    await page.click('button:has-text("Use these names")');
    await page.locator('.gevi-names').waitFor({ state: 'detached' });
    await editor.save();
    await editor.deploy();
    const cameras = () => page.evaluate(async () => (await $.post('gevi/servers/server/devices'))?.camera);
    await becomes(cameras, [
      { number: 1, name: 'Court', ptz: true },
      { number: 101001, name: '<b>Gate, east' },
    ]);
  });
});

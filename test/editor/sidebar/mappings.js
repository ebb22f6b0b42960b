const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('../../support/shared-editor');
const { INVENTORY_PATH } = require('../../support/fake-site');
const { onTab, simulated } = require('../../support/flows');
const { becomes, tempFile } = require('../../support/lifecycle');
const { ofType, pan, partsOf, siteWith } = require('../../support/mapping-flows');
const { FOUR, openPanel } = require('../../support/mappings-panel');
const { SAMPLE, edited, mappingsOf, rule } = require('../../support/set-bytes');
const { applySheet, csvOf, rowsOf } = require('../../support/sheets');

const MARKUP = '<img src=x onerror=window.wasHtml=true>';

async function open(bytes) {
  const servers = [
    simulated({ inventoryFile: INVENTORY_PATH }),
    simulated({ id: 'core', name: 'core', product: 'gcore' }),
  ];
  return openPanel(await sharedEditor({ flows: onTab(...servers) }), bytes);
}

describeInBrowser('mappings in the sidebar', () => {
  it("of the server's setup can be edited and exported twice", async () => {
    const editor = await open();
    await editor.press("Server's setup");
    await editor.shows('.gevi-source', 'revision 1');
    const { input } = partsOf(await editor.import(), 1);
    for (const camera of [70, 71]) {
      await editor.setCamera(input, camera);
      assert.match(await editor.counts(), /^0 added, 1 changed, 0 removed/);
      await editor.modal.getByText(`Compared with revision ${camera - 69}`).waitFor();
      await editor.download();
    }
  });

  it('are imported in one undo step onto existing servers, and an edit is shown before it is exported', async () => {
    const bytes = siteWith(rule(1, 7, [pan(1, 1)], { caption: MARKUP }), rule(2, 8, [pan(1, 2, 'off')]));
    const editor = await open(bytes);
    const { page } = editor;
    const before = await editor.flows();
    await page.locator('.gevi-patterns .gevi-mapping', { hasText: MARKUP }).waitFor();
    await page.locator('.gevi-sidebar .gevi-warning', { hasText: '"off" is disabled' }).waitFor();
    await editor.import();
    await page.evaluate(() => RED.actions.invoke('core:undo'));
    assert.deepEqual(await editor.flows(), before);
    const flows = await editor.import();
    assert.deepEqual(
      ofType(flows, 'gevi-server')
        .map(({ name }) => name)
        .sort(),
      ['core', 'main', 'off'],
    );
    const {
      input,
      outputs: [output],
    } = partsOf(flows, 1);
    assert.deepEqual([input.server, output.server, output.mirror], ['server', 'core', true]);
    const labels = page.locator('#red-ui-workspace-chart .red-ui-flow-node-label');
    await becomes(
      async () => (await labels.allTextContents()).slice(0, 2),
      ['main: CrossSwitch VideoInput = 7', 'mirrors → core: PanLeft Camera 1 [Entrance]'],
    );

    await editor.edit(output.id);
    await editor.save();
    await editor.setCamera(input, 70);
    assert.equal(await editor.counts(), '0 added, 1 changed, 0 removed, 1 unchanged');
    assert.deepEqual(await page.locator('.gevi-differs').allInnerTexts(), [
      'when CrossSwitch(VideoInput: 7)',
      'when CrossSwitch(VideoInput: 70)',
    ]);
    const file = await editor.downloaded(() => editor.choose('Save and download'));
    assert.deepEqual(Buffer.from(file), edited(bytes, { op: 'set', path: 'MappingRules/1/VideoInput', value: 70 }));
    assert.deepEqual(
      [file.filename, await page.evaluate(() => window.wasHtml), editor.errors],
      ['site-r2.set', undefined, []],
    );
  });

  it('export what was meant after a cut and paste, a copy, a deletion and a renamed server', async () => {
    const editor = await open(FOUR);
    const { page } = editor;
    const flows = await editor.import();
    const [first, second, third] = [1, 2, 3].map((id) => partsOf(flows, id));
    await editor.type(first.group, 'Control+x');
    await editor.paste('tab');
    await editor.type(second.group, 'Control+c');
    await editor.paste(second.group.z);
    const copy = ofType(await editor.flows(), 'gevi-action-in').find(({ id, mapping }) => id !== mapping.node);
    await editor.setCamera(copy, 20);
    await editor.type(third.group, 'Delete');
    await editor.edit('core');
    await page.fill('#node-config-input-name', 'Recorder');
    await editor.save();

    assert.equal(await editor.counts(), '1 added, 0 changed, 1 removed, 3 unchanged');
    assert.match(await page.locator('.gevi-removed').innerText(), /camera 3/);
    const cameras = mappingsOf(await editor.download()).map(
      ({ input, outputs }) => `${input.params.VideoInput} ${outputs[0].server}`,
    );
    assert.deepEqual([cameras, editor.errors], [['1 core', '2 core', '4 core', '20 core'], []]);
  });

  it('stay in place with their edits when imported again, and a copied tab that was edited is refused', async () => {
    const editor = await open(FOUR);
    const { page, modal } = editor;
    await editor.tick('camera 1');
    await editor.tick('camera 2');
    await editor.setCamera(partsOf(await editor.import(), 1).input, 11);
    const flows = await editor.import();
    await page.getByText('Already in the flows, and now up to date: 2.').waitFor();
    assert.deepEqual(await editor.groups(), ['camera 1', 'camera 2', 'camera 3', 'camera 4']);
    await page.locator('.gevi-tools button', { hasText: 'Export' }).dblclick();
    assert.equal(await modal.locator('.gevi-counts').innerText(), '0 added, 1 changed, 0 removed, 3 unchanged');
    await modal.getByRole('button', { name: 'Save', exact: true }).dblclick();
    await editor.shows('.gevi-source', 'revision 2');
    await modal.waitFor({ state: 'detached' });

    const { z } = partsOf(flows, 3).input;
    await editor.type(partsOf(flows, 3).group, 'Delete');
    const tab = (await editor.flows()).filter((node) => node.id === z || node.z === z);
    await page.evaluate((nodes) => RED.view.importNodes(nodes, { generateIds: true }), tab);
    assert.equal(await editor.counts(), 'Refused. Nothing is changed.');
    const copy = ofType(await editor.flows(), 'tab').at(-1);
    await modal.locator('.gevi-reveal').first().click();
    await becomes(() => page.evaluate(() => RED.workspaces.active()), copy.id);
    assert.deepEqual(editor.errors, []);
  });

  it('are found by device name, imported as a selection, revealed, and still there after a reload', async () => {
    const editor = await open(SAMPLE);
    const { page } = editor;
    await page.locator('.gevi-chosen .red-ui-searchBox-input').pressSequentially('scope yard');
    await becomes(
      () => page.locator('.gevi-patterns .gevi-mapping b').allTextContents(),
      ['28  CrossSwitch C_101028 -> M'],
    );
    const [tab] = ofType(await editor.import(), 'tab').slice(1);
    assert.deepEqual(await editor.groups(), ['CrossSwitch C_101028 -> M']);
    await page.evaluate(() => RED.workspaces.show('tab'));
    await page.click('.gevi-mapping .gevi-reveal');
    await becomes(() => page.evaluate(() => RED.workspaces.active()), tab.id);

    const drop = async (type, y) => {
      await page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`).hover();
      await page.mouse.down();
      await page.mouse.move(600, y, { steps: 5 });
      await page.mouse.up();
      return ofType(await editor.flows(), type).find(({ mapping }) => !mapping);
    };
    const { mirror, wires } = await drop('gevi-action-out', 500);
    assert.deepEqual([mirror, wires], [true, [[], []]]);
    const { id, server } = await drop('gevi-action-in', 600);
    assert.deepEqual(
      [server, await page.locator(`[id="${id}"] .red-ui-flow-node-label`).textContent()],
      ['server', 'action in'],
    );

    await editor.reload();
    await editor.sidebar('Mappings');
    await page.locator('.gevi-source', { hasText: 'site.set, revision 1: 64 mappings' }).waitFor();
  });

  it("keep the focus in a dialog's first field, which Node-RED 5 would give to Cancel", async () => {
    const editor = await open(FOUR);
    await editor.tick('camera 1');
    const focused = await editor.page.evaluate(async () => {
      // Without the animation, the buttons are visible by the time that Node-RED looks for one.
      const wasOff = $.fx.off;
      $.fx.off = true;
      $('.gevi-tools button:contains(Clone)').trigger('click');
      while (!$('.gevi-modal[role=dialog]').length) await new Promise((resolve) => setTimeout(resolve));
      await new Promise((resolve) => setTimeout(resolve));
      $.fx.off = wasOff;
      return $(':focus').attr('placeholder');
    });
    await editor.escape();
    assert.equal(focused, '101002-101300, 101400');
  });

  it('are cloned by the thousand, retargeted, and changed by a sheet, and a large import asks first', async () => {
    const editor = await open(FOUR);
    const { page, modal } = editor;
    const hasMappings = (count) => page.locator('.gevi-source', { hasText: `${count} mappings` }).waitFor();
    await editor.tick('camera 1');
    await editor.tool('Clone');
    await editor.modal.waitFor();
    await page.keyboard.type('5-');
    await page.keyboard.press('Enter');
    await modal.locator('.gevi-problem', { hasText: '"5-" is no number' }).waitFor();
    await page.keyboard.type('5000');
    await page.keyboard.press('Enter');
    await page.locator('.gevi-counts', { hasText: '4996 added' }).waitFor();
    const cloned = await editor.download();
    await hasMappings(5000);
    assert.ok((await page.locator('.gevi-sidebar *').count()) < 2000);
    await editor.tool('Import');
    assert.match(await modal.innerText(), /deploys at most 5.0 MB[^]*freezes the editor/);
    await editor.escape();

    assert.deepEqual(
      applySheet(cloned, await editor.downloaded(() => editor.tool('xlsx')), { prune: true }).bytes,
      cloned,
    );
    await page.getByLabel('remove what has no row').check();
    await page.setInputFiles('.gevi-tools input[type=file]', tempFile('a.csv', csvOf(rowsOf(cloned).slice(0, 4))));
    assert.deepEqual(await editor.download(), FOUR);
    await hasMappings(4);
    await editor.tool('Retarget');
    await page.getByRole('button', { name: 'Show the changes' }).click();
    await page.locator('.gevi-counts', { hasText: '4 changed' }).waitFor();
    assert.deepEqual(await editor.download(), edited(FOUR, { op: 'retarget', from: 'core', to: 'off' }));
    assert.match(String(await editor.downloaded(() => editor.tool('Report'))), /G-Core off/);
    assert.match(editor.errors.join('\n'), /^Failed to load resource.*400.*$/, 'only the refused range');
  });
});

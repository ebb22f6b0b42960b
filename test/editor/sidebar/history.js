const assert = require('node:assert/strict');
const { readdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { describeInBrowser } = require('../../support/browser');
const { openEditor } = require('../../support/editor');
const { INVENTORY_PATH } = require('../../support/fake-site');
const { gevi, onTab, simulated } = require('../../support/flows');
const { becomes, tempFile, until } = require('../../support/lifecycle');
const { flowsOf, ofType, pan, siteWith } = require('../../support/mapping-flows');
const { FOUR, openPanel } = require('../../support/mappings-panel');
const { edited, mappingsOf, rule } = require('../../support/set-bytes');
const { sharedEditor } = require('../../support/shared-editor');
const { csvOf, rowsOf } = require('../../support/sheets');
const { STRANGER } = require('../../support/stranger');

const CORE = simulated({ id: 'core', name: 'core', product: 'gcore' });

const open = async (bytes, flows = [simulated(), CORE]) =>
  openPanel(await sharedEditor({ flows: onTab(...flows) }), bytes);
const camerasIn = (bytes) => mappingsOf(bytes).map(({ input }) => input.params.VideoInput);
const withCamera = (bytes, id, value) => edited(bytes, { op: 'set', path: `MappingRules/${id}/VideoInput`, value });
const cameraOf = async (editor, id) => Number((await editor.parts(id)).input.filters[0].value);
const revision = (editor, number) => editor.panel.locator('.gevi-revision', { hasText: new RegExp(`^${number} `) });

async function newestOf(editor) {
  await editor.panel.locator('.gevi-history').evaluate((details) => (details.open = true));
  return Buffer.from(await editor.downloaded(() => editor.press('Download', editor.panel.locator('.gevi-history'))));
}

async function exportAs(editor, counts) {
  assert.equal((await editor.counts()).replace(/, \d+ unchanged/, ''), counts);
  return camerasIn(await editor.download());
}

describeInBrowser("a setup's history in the sidebar", () => {
  it('keeps the work of several days, with and without a deploy, an undo and a deleted tab', async () => {
    const drawn = [
      gevi('action-in', 'in', { name: 'drawn', action: 'CrossSwitch' }, 'out'),
      gevi('action-out', 'out', { server: 'core', action: 'PanLeft', ignorePayload: true }),
    ];
    drawn[0].filters = [{ param: 'VideoInput', op: 'eq', value: '9' }];
    drawn[1].params = [{ name: 'Camera', type: 'num', value: '9' }];
    const editor = await open(FOUR, [simulated(), CORE, ...drawn]);
    const { page } = editor;
    await editor.import();
    await editor.deploy();

    // Monday: an edit, a deletion and a new mapping are exported, and never deployed.
    await editor.setCamera((await editor.parts(1)).input, 11);
    await editor.type((await editor.parts(2)).group, 'Delete');
    await editor.shows('.gevi-unexported', 'not exported: 2');
    await page.click('.gevi-tabs summary');
    await page.check('.gevi-tabs input');
    assert.deepEqual(await exportAs(editor, '1 added, 1 changed, 1 removed'), [11, 3, 4, 9]);
    await editor.lacks('.gevi-unexported');
    await editor.shows('.gevi-pending', '1 added, 1 changed, 1 removed');

    // Tuesday: the flows are behind, and undo nothing.
    await editor.reload();
    await editor.sidebar('Mappings');
    await editor.shows('.gevi-behind', 'Newer in the setup: 2');
    await editor.setCamera((await editor.parts(3)).input, 13);
    const { x, y } = (await editor.parts(1)).group;
    await editor.press('Bring the flows up to date');
    await editor.lacks('.gevi-behind');
    const { group } = await editor.parts(1);
    assert.deepEqual([await cameraOf(editor, 1), await cameraOf(editor, 3), group.x, group.y], [11, 13, x, y]);
    assert.ok(!(await editor.groups()).includes('camera 2'));
    await editor.undo();
    await editor.shows('.gevi-behind');
    assert.equal(await cameraOf(editor, 1), 1);
    assert.deepEqual(await exportAs(editor, '0 added, 1 changed, 0 removed'), [11, 13, 4, 9]);
    await editor.lacks('.gevi-behind');
    await editor.setCamera((await editor.parts(4)).input, 14);
    await editor.deploy();
    const unstamped = (await editor.parts(4)).input.mapping;
    assert.deepEqual(await exportAs(editor, '0 added, 1 changed, 0 removed'), [11, 13, 14, 9]);

    // Wednesday: the stamps of that export were not deployed. The edit is taken back before the panel is ever shown.
    await editor.reload();
    await until(async () => (await editor.parts(4)).input.mapping.key !== unstamped.key);
    assert.equal(await page.evaluate(() => RED.nodes.dirty()), false);
    await editor.setCamera((await editor.parts(4)).input, 4);
    await editor.type({ id: 'in', z: 'tab' }, 'Delete');
    await editor.type({ id: 'out', z: 'tab' }, 'Delete');
    await editor.sidebar('Mappings');
    const edits = (await editor.parts(4)).input;
    assert.deepEqual(await exportAs(editor, '0 added, 1 changed, 1 removed'), [11, 13, 4]);
    await editor.undo();
    assert.deepEqual((await editor.parts(4)).input.mapping, edits.mapping);
    assert.match(await editor.counts(), /^0 added, 0 changed, 0 removed/);
    await editor.choose('OK');

    // Thursday: a tab that is deleted takes nothing with it.
    await page.evaluate((id) => RED.workspaces.delete(RED.nodes.workspace(id)), edits.z);
    assert.match(await editor.counts(), /^(0 added, 0 changed, 0 removed|Refused)/);
    await editor.escape();
    assert.deepEqual([camerasIn(await newestOf(editor)), editor.errors], [[11, 13, 4], []]);
    assert.equal(await editor.panel.locator('.gevi-revision').count(), 5);
  }).timeout(180_000);

  it('loses nothing when two editors export at once, and lets the later one settle a conflict', async () => {
    const anna = await open(FOUR);
    await anna.import();
    await anna.deploy();
    const ben = await openPanel(await openEditor({ nodeRed: anna.nodeRed }));
    await ben.shows('.gevi-source', 'revision 1');
    await anna.setCamera((await anna.parts(1)).input, 11);
    await ben.setCamera((await ben.parts(1)).input, 21);
    await ben.setCamera((await ben.parts(2)).input, 22);
    assert.match(await ben.counts(), /^0 added, 2 changed/);
    await exportAs(anna, '0 added, 1 changed, 0 removed');

    await ben.modal.getByRole('button', { name: 'Save', exact: true }).click();
    await ben.modal.getByText('changed meanwhile').waitFor();
    assert.match(await ben.modal.locator('.gevi-conflicts').innerText(), /My flows[^]*: 21[^]*Newest revision[^]*: 11/);
    assert.equal(await ben.modal.getByRole('button', { name: 'Save' }).count(), 0);
    await ben.modal.getByRole('radio', { name: 'Newest revision' }).press('Space');
    assert.deepEqual(camerasIn(await ben.download()), [11, 22, 3, 4]);
    assert.equal(await cameraOf(ben, 1), 11);

    await anna.setCamera((await anna.parts(2)).input, 12);
    await anna.shows('.gevi-behind', 'Changed on both sides: 1');
    await anna.press('Bring the flows up to date');
    await anna.modal.getByRole('radio', { name: 'My flows' }).check();
    await anna.choose('Bring the flows up to date');
    await anna.lacks('.gevi-behind');
    assert.deepEqual(await exportAs(anna, '0 added, 1 changed, 0 removed'), [11, 12, 3, 4]);
    assert.deepEqual(anna.errors, []);
  });

  it('lists, compares, marks and restores revisions, and carries changes over to a newer file', async () => {
    const editor = await open(FOUR);
    const { page, modal } = editor;
    await editor.shows('.gevi-on-server', 'revision 1');
    const sheet = csvOf(rowsOf(FOUR)).replace('VideoInput: 1)', 'VideoInput: 11)');
    await page.setInputFiles('.gevi-tools input[type=file]', tempFile('a.csv', sheet));
    await editor.choose('Save');
    await editor.press('Show', page.locator('.gevi-pending'));
    await modal.locator('.gevi-changed', { hasText: 'VideoInput: 11' }).waitFor();
    await editor.escape();

    await editor.upload(withCamera(FOUR, 2, 12), 'newer.set');
    assert.match(await modal.locator('.gevi-lacking').innerText(), /this file lacks: 1[^]*camera 1/);
    await modal.getByLabel('Carry them over').uncheck();
    await modal.getByText('0 added, 2 changed').waitFor();
    await modal.getByLabel('Carry them over').check();
    await modal.getByText('0 added, 1 changed').waitFor();
    await editor.choose('Save');
    assert.deepEqual(camerasIn(await newestOf(editor)), [11, 12, 3, 4]);
    assert.match(await revision(editor, 2).innerText(), /^2\s+Sheet\n.*\d{4}.* · admin\n.*camera 1/);

    await editor.press('Mark as on the server', page.locator('.gevi-pending'));
    await editor.lacks('.gevi-pending');
    await editor.press('Compare', revision(editor, 2));
    await modal.getByLabel('To').selectOption({ index: 0 });
    await modal.getByText('0 added, 2 changed').waitFor();
    await editor.escape();
    await editor.press('Restore', revision(editor, 1));
    assert.deepEqual(await editor.download(), FOUR);
    await editor.shows('.gevi-revision', 'Revision 1 restored');
    await editor.shows('.gevi-pending', '2 changed');

    await editor.press('Delete the history');
    await editor.choose('Delete');
    await editor.shows('.gevi-source', 'Choose a file');
    assert.deepEqual(editor.errors, []);
  });

  it('stays with its server, whose names alone are in the report', async () => {
    const second = simulated({ id: 'second', name: 'second' });
    const editor = await open(FOUR, [simulated({ inventoryFile: INVENTORY_PATH }), second, CORE]);
    const { page } = editor;
    const select = (label) => page.selectOption('.gevi-sidebar .red-ui-sidebar-header select', { label });
    const report = async () => String(await editor.downloaded(() => editor.tool('Report')));
    await editor.import();
    assert.match(await report(), /Entrance/);
    await select('core');
    await editor.shows('.gevi-note', 'Only a GeViSoft');
    await select('second');
    await editor.upload(siteWith(rule(1, 1, [pan(1, 8)], { caption: 'of the second' })), 'second.set');
    await editor.shows('.gevi-source', 'second.set');
    await editor.import();
    const placeOfFirst = async () => {
      const { input } = await editor.parts(1);
      await page.evaluate((id) => RED.workspaces.show(id), input.z);
      await page.locator(`[id="${input.id}"]`, { hasText: '1 [Entrance]' }).waitFor();
      return (await editor.parts(1)).input.x;
    };
    const place = await placeOfFirst();
    await editor.deploy();

    await editor.reload();
    assert.equal(await placeOfFirst(), place);
    await editor.sidebar('Mappings');
    await editor.shows('.gevi-source', 'second.set, revision 1');
    await page.selectOption('.gevi-language', 'de');
    const german = await report();
    assert.match(german, /lang="de"[^]*of the second/);
    assert.doesNotMatch(german, /Entrance/);
    const input = ofType(await editor.flows(), 'gevi-action-in').find(({ server }) => server === 'second');
    await editor.setCamera(input, 7);
    assert.deepEqual(await exportAs(editor, '0 added, 1 changed, 0 removed'), [7]);
    await select('main');
    await editor.shows('.gevi-source', 'site.set, revision 1');
    assert.equal(await editor.counts(), '0 added, 0 changed, 0 removed, 4 unchanged');
    assert.deepEqual(editor.errors, []);
  });

  it("imports the ticked mapping after a config write, and offers the server's file when it changes", async () => {
    const setupFile = tempFile('site.set', FOUR);
    const edits = JSON.stringify({ op: 'delete-mapping', id: 1 });
    const editor = await open(undefined, [
      ...[simulated({ setupFile }), CORE],
      { id: 'go', type: 'inject', wires: [['write']] },
      gevi('config-write', 'write', { edits }),
    ]);
    await editor.press("Server's setup");
    await editor.tick('camera 2');
    await editor.page.evaluate(() => $.post('inject/go'));
    await editor.shows('.gevi-source', 'revision 2: 3 mappings');
    await editor.import();
    assert.deepEqual(await editor.groups(), ['camera 2']);

    await editor.setCamera((await editor.parts(2)).input, 12);
    await exportAs(editor, '0 added, 1 changed, 0 removed');
    await editor.tick('camera 3');
    writeFileSync(setupFile, siteWith(rule(1, 2, [pan(1, 2)]), rule(2, 4, [pan(1, 4)])));
    await editor.press('Show the changes', editor.page.locator('.gevi-server-changed'));
    assert.match(await editor.modal.locator('.gevi-removed').innerText(), /Removed \(1\)[^]*camera 3/);
    await editor.choose('Save');
    await editor.shows('.gevi-pending', 'GeViSet: 1 changed.');
    await editor.shows('.gevi-warning', 'no longer in the setup: 1, such as “camera 3”');
    assert.equal(await editor.panel.getByRole('button', { name: 'Import 0' }).isDisabled(), true);
  });

  it('brings disabled mappings up to date once their codes have names, and sees no edit in that', async () => {
    const editor = await open(STRANGER);
    const disabled = async () => (await editor.flows()).filter(({ d }) => d).length;
    await editor.import();
    assert.ok((await disabled()) > 0);
    await editor.press('Accept the names');
    await editor.shows('.gevi-behind');
    assert.equal(await editor.panel.locator('.gevi-unexported').count(), 0);
    await editor.press('Bring the flows up to date');
    await becomes(disabled, 0);
    assert.equal(await editor.counts(), '0 added, 0 changed, 0 removed, 4 unchanged');
  });

  it('begins with the file that release 0.2 kept in the browser, which then forgets it', async () => {
    const editor = await sharedEditor({ flows: onTab(simulated()) });
    const inStore = (bytes) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('geviflow');
        opening.onupgradeneeded = () => opening.result.createObjectStore('files');
        opening.onsuccess = () => {
          const store = opening.result.transaction('files', 'readwrite').objectStore('files');
          if (bytes)
            store.put({ name: 'old.set', bytes: Uint8Array.from(bytes).buffer, server: '' }, location.pathname);
          store.count().onsuccess = ({ target }) => resolve(target.result);
          opening.result.close();
        };
      });
    assert.equal(await editor.page.evaluate(inStore, [...FOUR]), 1);
    await (await openPanel(editor)).press('Use it for this server');
    await editor.shows('.gevi-source', 'old.set, revision 1: 4 mappings');
    await editor.lacks('.gevi-legacy');
    await becomes(() => editor.page.evaluate(inStore), 0);
  });

  it('says when it is damaged, and can then be deleted', async () => {
    const editor = await open(FOUR);
    const { folder } = editor.nodeRed;
    const indexes = readdirSync(folder, { recursive: true }).filter((path) => /^gevi-.*index\.json$/.test(path));
    for (const path of indexes) writeFileSync(join(folder, path), '{');
    await editor.shows('.gevi-problem', 'history is damaged');
    await editor.press('Delete the history');
    await editor.choose('Delete');
    await editor.shows('.gevi-source', 'Choose a file');
  });

  it('moves a mapping to Node-RED, and says while it runs twice or not at all', async () => {
    const editor = await open(FOUR);
    const { page, modal } = editor;
    await editor.import();
    await editor.tick('camera 2');
    assert.match(await editor.counts('Move to Node-RED'), /^0 added, 0 changed, 1 removed/);
    const steps = await modal.locator('.gevi-steps').innerText();
    await modal.getByText('these mappings run twice').waitFor();
    assert.doesNotMatch(steps, /run twice/);
    assert.match(steps, /Deploy[^]*GeViSet|GeViSet[^]*Deploy/i);
    await modal.getByRole('button', { name: 'Save' }).click();
    await modal.getByText('What to do next').waitFor();
    assert.equal(await modal.locator('.gevi-steps').innerText(), steps);
    assert.deepEqual(camerasIn(await editor.downloaded(() => editor.press('Download', modal))), [1, 3, 4]);
    await editor.choose('Close');
    const mirrors = async () => ofType(await editor.flows(), 'gevi-action-out').map(({ mirror }) => mirror);
    assert.deepEqual(await mirrors(), [true, false, true, true]);
    await editor.shows('.gevi-twice', 'camera 2');
    await editor.press('Mark as on the server', page.locator('.gevi-pending'));
    await editor.lacks('.gevi-twice');

    await editor.undo();
    await editor.shows('.gevi-nowhere', 'camera 2');
    await editor.press('Bring the flows up to date');
    await becomes(mirrors, [true, false, true, true]);
    await editor.lacks('.gevi-nowhere');
    assert.equal(await editor.counts(), '0 added, 0 changed, 0 removed, 3 unchanged');
    assert.deepEqual(editor.errors, []);
  });

  it('lists a mapping that the command has moved, once its flows are imported', async () => {
    const editor = await open(edited(FOUR, { op: 'delete-mapping', id: 2 }));
    const flows = flowsOf(FOUR, { ids: [2], moved: true, gevisoftId: simulated().id });
    const fresh = flows.filter(({ id }) => id !== simulated().id);
    await editor.page.evaluate((nodes) => void RED.view.importNodes(nodes), fresh);
    await editor.shows('.gevi-moved', 'Moved to Node-RED: 1');
    await editor.panel.locator('.gevi-moved summary').click();
    await editor.shows('.gevi-moved .gevi-mapping', 'camera 2');
    assert.deepEqual(editor.errors, []);
  });

  it('begins without a server node, and is offered again when that was never deployed', async () => {
    const editor = await open(undefined, []);
    await editor.upload(FOUR, 'early.set');
    await editor.shows('.gevi-source', 'early.set');
    await editor.import();
    await editor.setCamera((await editor.parts(1)).input, 11);
    assert.deepEqual(await exportAs(editor, '0 added, 1 changed, 0 removed'), [11, 2, 3, 4]);
    await editor.reload();
    await editor.sidebar('Mappings');
    await editor.press('Go on with it', editor.page.locator('.gevi-orphan', { hasText: 'early.set' }));
    await editor.shows('.gevi-source', 'early.set, revision 2');
    await editor.import();
    assert.equal(await cameraOf(editor, 1), 11);
  });
});

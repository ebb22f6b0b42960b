const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { gevi, onTab, serverAt } = require('../../support/flows');
const { becomes, tempFile } = require('../../support/lifecycle');
const { startPeer } = require('../../support/peer');
const { sharedEditor } = require('./editor');

async function openPaste(options, rows = 'number,name\n5,Gate') {
  const inventoryFile = tempFile('site.csv', rows);
  const flows = onTab(serverAt(await startPeer(), { inventoryFile }), gevi('action-in', 'in'));
  const editor = await sharedEditor({ flows, ...options });
  const { page } = editor;
  await editor.edit('server');
  await page.locator('.gevi-form button:has(.fa-paste)').press('Enter');
  return {
    ...editor,
    says: (text) => page.locator('.gevi-paste-summary', { hasText: text }).waitFor(),
    firstRow: () => page.locator('.gevi-paste-table tbody tr').first().locator('td').allTextContents(),
    titles: () => page.locator('.gevi-paste-table option:checked').allTextContents(),
    async devices() {
      await page.locator('.gevi-names').waitFor({ state: 'detached' });
      await editor.save();
      const { inventoryFile: stored } = (await editor.flows()).find(({ id }) => id === 'server');
      const data = JSON.stringify({ draft: { config: { inventoryFile: stored } } });
      const request = { url: 'gevi/draft/devices', method: 'POST', contentType: 'application/json', data };
      return page.evaluate((given) => $.ajax(given), request);
    },
  };
}

describeInBrowser('pasting names', () => {
  it('asks what it cannot know, and is corrected by keyboard alone', async () => {
    const editor = await openPaste();
    const { keyboard } = editor.page;
    const press = async (...keys) => {
      for (const key of keys) await keyboard.press(key);
    };
    await keyboard.insertText('5\tDoor\tGate\n6\tHatch\t5');
    await editor.says('Choose what column C holds.');
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab');
    await press('End', ...Array(6).fill('ArrowUp'));
    await editor.says('Choose what the rows are.');
    assert.deepEqual(await editor.titles(), ['Number', 'Name', 'Camera']);
    await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'End', 'ArrowUp');
    await editor.says('new: 2');
    await press('Shift+Tab', 'Shift+Tab', 'Enter');
    const { camera, contact } = await editor.devices();
    assert.deepEqual(camera, [{ number: 5, name: 'Gate' }]);
    assert.deepEqual(contact, [
      { number: 5, name: 'Door', camera: 5 },
      { number: 6, name: 'Hatch', camera: 5 },
    ]);
    assert.deepEqual(editor.errors, []);
  });

  it('shows what a row will be: a cleared cell, a name that stays, and a cell that is not taken', async () => {
    const rows = 'type,number,name,location,camera,invert\ncamera,5,Gate\ncontact,1,Door,Hall,5,x';
    const editor = await openPaste({}, rows);
    const { page } = editor;
    await page.keyboard.insertText('Nr.\tTür\tKamera\tinvert\n1\t\tGaet\t\n2\tHatch\t999\t');
    await editor.says('999 (contact 2)');
    assert.deepEqual(await editor.firstRow(), ['2', 'changed', '1', 'Door', '5 Gaet', 'yes → empty']);
    assert.deepEqual(await page.locator('.gevi-paste-table del').allTextContents(), ['Gaet', 'yes']);
    await page.getByText('Columns that are not pasted or not used keep their values.').waitFor();
    await page.getByRole('button', { name: 'Use these names' }).click();
    const { contact } = await editor.devices();
    assert.deepEqual(contact[0], { number: 1, name: 'Door', location: 'Hall', camera: 5 });
  });

  it('keeps its warnings and buttons in sight after a long paste, and shows the lines of an instruction', async () => {
    const editor = await openPaste({ viewport: { width: 1280, height: 650 } });
    const { page } = editor;
    const rows = Array.from({ length: 300 }, (_, at) => `${at + 1}\tDoor ${at % 290}\t5\t"Look\nCall"\tja`);
    await page.keyboard.insertText(['Nr.\tTür\tKamera\tAnweisung\tÖffner', ...rows].join('\n'));
    await editor.says('These columns are not used: "Öffner".');
    assert.equal(await page.locator('.gevi-paste-summary .gevi-ok').count(), 0);
    assert.equal(await page.locator('.gevi-paste-table tbody td').nth(5).innerText(), 'Look\nCall');
    const isInSight = (selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((part) => {
          const { left, top, bottom } = part.getBoundingClientRect();
          return [top + 2, bottom - 2].every((y) => part.contains(document.elementFromPoint(left + 8, y)));
        });
    for (const selector of ['.gevi-modal button.primary', '.gevi-paste-summary .gevi-warning'])
      await becomes(() => isInSight(selector), true);
    await page.getByRole('button', { name: 'Use these names' }).click();
    const { contact } = await editor.devices();
    assert.deepEqual([contact.length, contact[0].name], [300, 'Door 0']);
  });

  it('shows the one rename among thousands of rows in German, and forgets the leave when the text changes', async () => {
    const editor = await openPaste({ locale: 'de' });
    const { page } = editor;
    const rows = Array.from({ length: 3000 }, (_, at) => `${3000 - at};Halle ${3000 - at}`);
    const paste = (lines) =>
      page.locator('.gevi-names').evaluate((box, text) => void $(box).val(text).trigger('input'), lines.join('\n'));
    await paste(['Kamera;Name', ...rows]);
    await editor.says('neu: 2999, ausgelassen (heißt anders): 1');
    assert.deepEqual(await editor.titles(), ['Nummer', 'Name']);
    await page.getByLabel('Geräte umbenennen').check();
    await becomes(editor.firstRow, ['2997', 'umbenannt', '5', 'Gate → Halle 5']);
    await paste(['Kamera;Name', ...rows.slice(1)]);
    await editor.says('neu: 2998, ausgelassen');
    await page.getByRole('button', { name: 'Namen übernehmen' }).click();
    const { camera } = await editor.devices();
    assert.deepEqual([camera.length, camera[4], editor.errors], [2999, { number: 5, name: 'Gate' }, []]);
  });
});

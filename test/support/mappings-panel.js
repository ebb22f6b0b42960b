// Works the sidebar's Mappings panel as a user does.
const { readFileSync } = require('node:fs');
const { tempFile, until } = require('./lifecycle');
const { ofType, pan, siteWith } = require('./mapping-flows');
const { rule } = require('./set-bytes');

const FOUR = siteWith(...[1, 2, 3, 4].map((id) => rule(id, id, [pan(1, id)])));

/** Adds the panel's steps to an editor. */
function withPanel(editor) {
  const { page } = editor;
  const modal = page.locator('.gevi-modal[role=dialog]');
  const panel = page.locator('.gevi-sidebar');
  const idle = () => panel.locator('.gevi-busy').waitFor({ state: 'detached' });
  const press = async (name, within = panel) => {
    await idle();
    await within.getByRole('button', { name }).first().click();
  };
  const tool = (name) => press(name, page.locator('.gevi-tools'));
  const choose = async (name) => {
    await modal.getByRole('button', { name, exact: true }).click();
    await modal.waitFor({ state: 'detached' });
  };
  const downloaded = async (act) => {
    const [download] = await Promise.all([page.waitForEvent('download'), act()]);
    return Object.assign(readFileSync(await download.path()), { filename: download.suggestedFilename() });
  };
  const groups = async () =>
    ofType(await editor.flows(), 'group')
      .map(({ name }) => name)
      .sort();
  return Object.assign(editor, {
    ...{ modal, panel, press, tool, choose, groups, downloaded },
    shows: (selector, hasText) => panel.locator(selector, { hasText }).first().waitFor(),
    lacks: (selector) => panel.locator(selector).waitFor({ state: 'detached' }),
    async upload(bytes, name = 'site.set') {
      await idle();
      await page.setInputFiles('.gevi-panel:visible input[accept=".set"]', tempFile(name, bytes));
    },
    /** Saves what the preview shows, and gives the file. */
    download: async () => Buffer.from(await downloaded(() => choose('Save and download'))),
    async import() {
      const before = (await groups()).length;
      await tool('Import');
      await until(async () => (await groups()).length > before);
      return editor.flows();
    },
    counts: async (name = 'Export') => (await tool(name), modal.locator('.gevi-counts').innerText()),
    escape: async () => (await page.keyboard.press('Escape'), modal.waitFor({ state: 'detached' })),
    /** The nodes of the mapping whose output pans that camera. Its number changes from one revision to the next. */
    async parts(camera) {
      const flows = await editor.flows();
      const pans = ({ params }) => params.some(({ name, value }) => name === 'Camera' && Number(value) === camera);
      const { g } = ofType(flows, 'gevi-action-out').find(pans);
      const input = ofType(flows, 'gevi-action-in').find((node) => node.g === g);
      return { input, group: flows.find(({ id }) => id === g) };
    },
    undo: () => page.evaluate(() => RED.actions.invoke('core:undo')),
    tick: (caption) => panel.getByRole('checkbox', { name: caption, exact: true }).check(),
    /** Selects a group or a node, and presses keys on the canvas. */
    async type({ id, z }, keys) {
      await page.evaluate(
        ([tab, item]) => (
          RED.workspaces.show(tab),
          RED.view.select({ nodes: [RED.nodes.group(item) ?? RED.nodes.node(item)] }),
          RED.view.focus()
        ),
        [z, id],
      );
      await page.keyboard.press(keys);
    },
    async paste(tab) {
      await page.evaluate((id) => (RED.workspaces.show(id), RED.view.focus()), tab);
      await page.mouse.move(500, 640);
      await page.keyboard.press('Control+v');
      await page.mouse.click(520, 660);
    },
    async setCamera({ id }, camera) {
      await editor.edit(id);
      await page.fill('input.gevi-value', String(camera));
      await editor.save();
    },
    /** Drops what is not deployed. The sidebar then shows Live. */
    async reload() {
      await page.evaluate(() => RED.nodes.dirty(false));
      await page.reload();
      await page.waitForSelector('.gevi-sidebar', { state: 'attached' });
      await page.waitForSelector('#red-ui-loading-progress', { state: 'hidden' });
    },
  });
}

/** With `bytes` as the first revision of the first server. */
async function openPanel(editor, bytes) {
  await withPanel(editor).sidebar('Mappings');
  if (!bytes) return editor;
  await editor.upload(bytes);
  await editor.shows('.gevi-pattern');
  return editor;
}

module.exports = { FOUR, openPanel };

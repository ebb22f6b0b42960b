// Renews the manual's pictures in docs/images, in one browser. It needs Chromium and ffmpeg.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Under the name `require`, the type check would follow into the tests' helpers, which have no types.
const load = createRequire(import.meta.url);
const { openEditor } = load('../test/support/editor');
const { runCleanUps, runFileCleanUps } = load('../test/support/lifecycle');
const { startNodeRed } = load('../test/support/node-red');
const { folderWithDashboard, openPanel } = load('../test/support/operator-panel');

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const WINDOW = { width: 1440, height: 1000 };
const MARGIN = 14;
/** Makes a PNG less than half as large. */
const TO_256_COLOURS = 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none';
const NO_NOTICES =
  '.red-ui-flow-node-changed, .red-ui-flow-tab-changed, .red-ui-notification { display: none !important }';
const NO_GRID = '.red-ui-workspace-chart-grid { display: none }';

/** @typedef {{ id: string, type: string, name?: string, label?: string }} FlowNode */

/** @type {(path: string) => FlowNode[]} */
const readFlows = (path) => JSON.parse(readFileSync(path, 'utf8'));
/** @type {(flows: FlowNode[], title: string) => string | undefined} */
const idOf = (flows, title) => flows.find(({ name, label }) => (name ?? label) === title)?.id;

const demo = readFlows('demo/flows.json');
const editor = await openEditor({ flows: demo, viewport: WINDOW, isLean: false, isPainted: true });
/** @type {import('playwright-core').Page} */
const page = editor.page;

/** @type {(method: string, argument: unknown) => Promise<unknown>} */
const callEditor = (method, argument) => page.evaluate(`void RED.${method}(${JSON.stringify(argument)})`);

/**
 * @param {string} name
 * @param {import('playwright-core').PageScreenshotOptions} [options]
 */
async function save(name, options, shown = page) {
  await shown.mouse.move(0, 0);
  const args = ['-v', 'error', '-y', '-i', '-', '-vf', TO_256_COLOURS, `docs/images/${name}.png`];
  execFileSync('ffmpeg', args, { input: await shown.screenshot(options) });
}

async function pictureOfDemo() {
  await callEditor('workspaces.show', idOf(demo, 'Alarms'));
  await editor.sidebar();
  await page.locator('.red-ui-palette-category', { hasText: 'Geutebrück' }).evaluate((part) => part.scrollIntoView());
  for (const { id } of demo.filter(({ type, name }) => type === 'inject' && name === 'start'))
    await page.locator(`[id="${id}"] .red-ui-flow-node-button-button`).click();
  await page.locator('.gevi-tile.gevi-critical').waitFor();
  // Until the next round of thumbnails.
  await page.waitForTimeout(6500);
  await save('live');
}

async function pictureOfMappings() {
  await callEditor('actions.invoke', 'core:toggle-palette');
  await editor.sidebar('Mappings');
  await page.setInputFiles('.gevi-panel:visible input[accept=".set"]', 'test/fixtures/site.set');
  await page.locator('.gevi-pattern').first().waitFor();
  await page.locator('.gevi-tools button', { hasText: 'Import' }).click();
  await page.locator('.red-ui-tab.active', { hasText: 'Mappings 1-25' }).waitFor();
  await page.waitForTimeout(1500);
  await save('mappings');
}

/** The examples are imported but never deployed, so none of them looks for its broker. */
async function picturesOfExamples() {
  const files = readdirSync('examples').filter((file) => file.endsWith('.json'));
  const examples = files.map((file) => ({ title: basename(file, '.json'), flows: readFlows(join('examples', file)) }));
  const nodes = new Map(examples.flatMap(({ flows }) => flows).map((node) => [node.id, node]));
  // An example may share the demo's recorder.
  for (const { id } of demo) nodes.delete(id);
  mkdirSync('docs/images/how-to', { recursive: true });
  await page.addStyleTag({ content: NO_GRID });
  await callEditor('nodes.import', [...nodes.values()]);
  for (const { title, flows } of examples) {
    await callEditor('workspaces.show', flows.find(({ type }) => type === 'tab')?.id);
    // The runtime's findings take a moment.
    await page.waitForTimeout(900);
    if (await page.locator('#red-ui-workspace-chart .red-ui-flow-node-error:visible').count()) {
      console.error(`"${title}" has a node with a red triangle.`);
      process.exitCode = 1;
    }
    const clip = await page.locator('#red-ui-workspace-chart .red-ui-flow-node-group').evaluateAll((shapes, margin) => {
      const boxes = shapes.map((shape) => shape.getBoundingClientRect());
      const x = Math.min(...boxes.map(({ left }) => left)) - margin;
      const y = Math.min(...boxes.map(({ top }) => top)) - margin;
      const width = Math.max(...boxes.map(({ right }) => right)) + margin - x;
      return { x, y, width, height: Math.max(...boxes.map(({ bottom }) => bottom)) + margin - y };
    }, MARGIN);
    await save(`how-to/${title.toLowerCase().replaceAll(' ', '-')}`, { clip });
  }
}

async function pictureOfPanel() {
  const flows = readFlows('examples/Operator panel.json');
  const { url, post } = await startNodeRed({ flows, folder: folderWithDashboard() });
  const panel = await openPanel(new URL(url).port, { viewport: { width: 1200, height: 980 }, isPainted: true });
  await panel.page.addStyleTag({ content: '.pwa-toast { display: none }' });
  await panel.button('Gate').click();
  await panel.page.getByLabel('Camera to steer').selectOption('Car park');
  await post(`inject/${idOf(flows, 'door opens')}`);
  await panel.page.locator('.picture img').waitFor();
  await panel.page.getByRole('link', { name: 'to acknowledge' }).click();
  await panel.page.waitForFunction("!document.querySelector('[data-moved]')");
  await save('operator-panel', {}, panel.page);
}

try {
  await page.addStyleTag({ content: NO_NOTICES });
  await pictureOfDemo();
  await pictureOfMappings();
  await picturesOfExamples();
  await pictureOfPanel();
} finally {
  await runCleanUps();
  await runFileCleanUps();
}

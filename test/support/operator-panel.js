const { mkdirSync, symlinkSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { openPage } = require('./browser');
const { userFolder } = require('./node-red');
const { ROOT } = require('./paths');

const DASHBOARD = 'node_modules/@flowfuse/node-red-dashboard';

function folderWithDashboard() {
  const folder = userFolder();
  mkdirSync(dirname(join(folder, DASHBOARD)));
  symlinkSync(join(ROOT, DASHBOARD), join(folder, DASHBOARD), 'junction');
  return folder;
}

/** In the page. Notes whether it has ever said that there is no alarm. */
function watchForCalm() {
  const note = () => (window.wasCalm ||= document.querySelector('.calm') !== null);
  new MutationObserver(note).observe(document, { childList: true, subtree: true });
}

const middleOf = async (locator) => {
  await locator.hover();
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
};

/** One operator's page. */
async function openPanel(port, options) {
  const page = await openPage(options);
  const problems = [];
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('console', (entry) => entry.text().startsWith('errorCaptured') && problems.push(entry.text()));
  await page.addInitScript(watchForCalm);
  await page.goto(`http://127.0.0.1:${port}/dashboard/video`);
  const devtools = await page.context().newCDPSession(page);
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  /** The dashboard draws its templates anew some time after a deploy. */
  const redrawnBy = async (deploy) => {
    const before = await page.locator('.panel.alarms').elementHandle();
    await deploy();
    await page.waitForFunction((old) => !old.isConnected && document.querySelector('.panel.alarms'), before);
  };
  return {
    ...{ page, problems, button, middleOf },
    says: (text) => page.locator('.panel-bar').getByText(text).waitFor(),
    alarm: (name) => page.getByRole('article', { name, exact: true }),
    reason: (name) => page.getByRole('article', { name, exact: true }).getByLabel('Reason'),
    redrawnBy,
    alarms: () => page.locator('article h3').allTextContents(),
    area: () => page.locator('.areas .badge').allTextContents(),
    onDesk: () => page.locator('.monitors button:has(b) span').first().textContent(),
    errors: () => page.locator('.panel-errors span').allTextContents(),
    touch: (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints }),
  };
}

module.exports = { folderWithDashboard, openPanel };

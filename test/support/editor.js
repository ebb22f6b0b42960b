const { openPage } = require('./browser');
const { PASSWORD, SECURED, startNodeRed } = require('./node-red');

/** The editor would spend a second on a library for diagrams in help texts. */
const NO_DIAGRAMS = `module.exports.httpAdminMiddleware = (request, response, next) =>
  /mermaid/.test(request.url) ? response.type('js').end('window.mermaid = { initialize() {}, async run() {} }') : next();`;

/**
 * The editor of a real Node-RED, below an admin root and behind a login. `errors` has those of its console.
 * With `nodeRed`, a further editor of that one.
 */
async function openEditor({ flows = [], locale, colorScheme, viewport, isPainted, code = '', ...options } = {}) {
  const [nodeRed, page] = await Promise.all([
    options.nodeRed ?? startNodeRed({ flows, settings: SECURED, ...options, code: NO_DIAGRAMS + code }),
    openPage({ locale, colorScheme, viewport, isPainted }),
  ]);
  const login = {
    client_id: 'node-red-editor',
    grant_type: 'password',
    scope: '',
    username: 'admin',
    password: PASSWORD,
  };
  const tokens = await (await nodeRed.post('auth/token', login)).text();
  // What the login form would store. Going through it loads the editor twice.
  await page.addInitScript((text) => localStorage.setItem('auth-tokens-site-admin', text), tokens);
  const errors = [];
  page.on(
    'console',
    (message) =>
      (message.type() === 'error' || /^onedit|Definition error/.test(message.text())) && errors.push(message.text()),
  );
  page.on('pageerror', (error) => errors.push(error.stack));
  await page.goto(nodeRed.url);
  await page.waitForSelector('.red-ui-palette-node[data-palette-type="gevi-ptz"]', { state: 'attached' });
  await page.waitForSelector('#red-ui-loading-progress', { state: 'hidden' });

  const editor = {
    page,
    errors,
    nodeRed,
    flows: () => page.evaluate(() => RED.nodes.createCompleteNodeSet({ credentials: false })),
    async edit(id) {
      await page.evaluate((wanted) => {
        const node = RED.nodes.node(wanted);
        if (node.type === 'gevi-server') RED.editor.editConfig('', node.type, wanted);
        else RED.editor.edit(node);
      }, id);
      await editor.settle();
    },
    /** Trays slide in, and forms ask for their lists. */
    async settle() {
      await page.locator('.red-ui-tray .gevi-form').last().waitFor();
      await page.waitForTimeout(450);
      await page.waitForFunction(() => $.active === 0);
    },
    closed: (button = '#node-dialog-ok') => page.waitForSelector(button, { state: 'detached' }),
    async save() {
      const button = (await page.locator('#node-config-dialog-ok').count())
        ? '#node-config-dialog-ok'
        : '#node-dialog-ok';
      await page.click(button);
      await editor.closed(button);
    },
    /** Types into a field, and clicks an entry of its pick list. */
    async pick(field, typed, entry) {
      const input = typeof field === 'string' ? page.locator(field) : field;
      await input.click();
      await input.pressSequentially(typed);
      await page.waitForTimeout(150);
      await page.locator('.red-ui-autoComplete-container .gevi-choice', { hasText: entry }).first().click();
    },
    async deploy() {
      await page.click('#red-ui-header-button-deploy');
      await page.waitForFunction(() => !RED.nodes.dirty());
    },
    async sidebar(tab) {
      await page.evaluate(() => RED.sidebar.show('geutebrueck'));
      await page.waitForFunction(() => $('.gevi-sidebar .red-ui-sidebar-header select').data('servers'));
      if (tab) await page.locator('.gevi-sidebar .red-ui-tab', { hasText: tab }).click();
      // A tab's tooltip would cover the buttons below it.
      if (tab) await page.mouse.move(0, 0);
    },
  };
  return editor;
}

module.exports = { openEditor };

// Loading the editor takes longer than most tests of it, so those of one file take turns in one.
const { VIEWPORT } = require('./browser');
const { openEditor } = require('./editor');
const { afterTest, keptForFile } = require('./lifecycle');

const kept = keptForFile();

/** In the page. The pack's sidebar and checks end as they do when it is switched off in the palette. */
async function clear() {
  for (let tries = 0; $('.red-ui-tray').length > 0; tries++) {
    if (tries > 10) throw new Error('A tray stays open.');
    $('#node-dialog-cancel, #node-config-dialog-cancel').trigger('click');
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
  RED.actions.invoke('core:select-none');
  RED.nodes.getType('gevi-server').onpaletteremove();
  $('#red-ui-notifications .red-ui-notification').each((_, notification) => notification.close());
  const servers = RED.nodes.createCompleteNodeSet().filter(({ type }) => type === 'gevi-server');
  RED.nodes.clear();
  RED.history.clear();
  for (const key of Object.keys(localStorage)) if (key.startsWith('geviflow')) localStorage.removeItem(key);
  for (const { id } of servers) {
    const data = `${JSON.stringify({ server: id })}\n`;
    await $.ajax({ url: 'gevi/history/forget', method: 'POST', contentType: 'application/octet-stream', data });
  }
}

/** In the page. Without a version of its own, the editor takes no offence at a deploy in the background. */
async function post({ flows, credentials }) {
  RED.nodes.version(null);
  await $.ajax({
    url: 'flows',
    method: 'POST',
    contentType: 'application/json',
    data: JSON.stringify({ flows: flows.map((node) => ({ ...node, credentials: credentials[node.id] })) }),
  });
}

/** In the page. It takes the deployed flows as it does when a project is opened. */
async function load() {
  const deployed = await $.getJSON('flows');
  RED.nodes.getType('gevi-server').onpaletteadd();
  RED.nodes.import(deployed.flows);
  RED.nodes.version(deployed.rev);
  RED.nodes.dirty(false);
  RED.workspaces.show(RED.nodes.getWorkspaceOrder()[0]);
  RED.view.redraw(true);
  // Node-RED then repeats the statuses that came before their nodes.
  RED.comms.subscribe('status/#', () => {});
}

async function deployIn({ page, nodeRed }, flows, credentials = {}) {
  await nodeRed.untilStarted(() => page.evaluate(post, { flows, credentials }));
}

/** Before the test's peers end, so that nothing stays owed to them. */
async function handBack(editor) {
  try {
    await editor.page.evaluate(clear);
    await deployIn(editor, []);
    editor.errors.length = 0;
  } catch (error) {
    // A failing hook would skip the rest of the file.
    console.warn(`The next test gets a new editor: ${error.message}`);
    await kept.discard();
  }
}

/** As `openEditor`, but a test with the same `options` as the one before it gets that one's editor, with its own flows. */
async function sharedEditor({ flows, credentials, viewport = VIEWPORT, ...options }) {
  const start = () => openEditor({ flows, credentials, viewport, ...options });
  const { it: editor, isNew } = await kept.take(start, JSON.stringify(options));
  if (!isNew) {
    await editor.page.setViewportSize(viewport);
    await deployIn(editor, flows, credentials);
    await editor.page.evaluate(load);
  }
  afterTest(() => handBack(editor));
  return { ...editor };
}

module.exports = { sharedEditor };

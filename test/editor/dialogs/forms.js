const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const manifest = require('../../../package.json');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('./editor');
const { gevi, onTab, serverAt, simulated } = require('../../support/flows');
const { startGatewayFor } = require('../../support/gateway');
const { tempFile, until } = require('../../support/lifecycle');
const { absentPeer, startPeer } = require('../../support/peer');
const { ROOT } = require('../../support/paths');

const MARKUP = '<img src=x onerror="window.wasHtml=true">';
/** Disabled, since the usual broker is not ours to connect to. */
const NO_BROKER = { d: true };
const nodeOf = async (editor, id) => (await editor.flows()).find((node) => node.id === id);

describeInBrowser('the dialogs', () => {
  it('open and save without an error or a change, for bare nodes and for those of the examples', async () => {
    const bare = Object.keys(manifest['node-red'].nodes)
      .slice(1)
      .map((type) => gevi(type.slice(5), type, type === 'gevi-mqtt' ? NO_BROKER : {}));
    const examples = readdirSync(join(ROOT, 'examples'))
      .filter((file) => file.endsWith('.json'))
      .flatMap((file) => JSON.parse(readFileSync(join(ROOT, 'examples', file))));
    const oneOfEach = [
      ...new Map(
        examples
          .filter(({ type, z }) => z && type.startsWith('gevi-'))
          .map((node) => [
            node.type,
            { ...node, z: 'tab', server: 'server', wires: [[]], ...(node.type === 'gevi-mqtt' && NO_BROKER) },
          ]),
      ).values(),
    ];
    const odd = [
      gevi('action-in', 'odd in', {
        action: 'Odd',
        filters: [
          { param: 'A', op: 'between', value: [1, 2] },
          { param: 'B', value: 7 },
        ],
        ignoreOwn: 'true',
      }),
      gevi('action-out', 'odd out', {
        action: 'CrossSwitch(7,2,0)',
        params: [
          { name: 'A', value: 5 },
          { name: 'B', type: 'json', value: '{}' },
        ],
        mirror: true,
      }),
      gevi('alarm', 'odd alarm', {
        cameras: [1, 'Lobby'],
        startOn: 'EventStarted(TypeID: 5)',
        stopActions: [{ name: 'OpenContact', params: { Contact: 1 } }],
      }),
    ];
    const nodes = [
      simulated(),
      serverAt(await startPeer(), { id: 'telnet', port: '${PORT_OF_THE_SITE}' }),
      ...bare,
      ...oneOfEach,
      ...odd,
    ];
    const editor = await sharedEditor({ flows: onTab(...nodes) });
    const before = await editor.flows();
    for (const { id } of nodes) {
      await editor.edit(id);
      assert.equal(await editor.page.locator('.red-ui-tray .input-error:visible').count(), 0, id);
      await editor.save();
      assert.equal(await editor.page.evaluate(() => RED.nodes.dirty()), false, id);
    }
    assert.deepEqual([await editor.flows(), editor.errors], [before, []]);
  });

  it('build a working flow by clicking, with pick lists that work before the first deploy', async () => {
    const editor = await sharedEditor({ flows: onTab() });
    const { page } = editor;
    const drag = async (from, to) => {
      await page.mouse.move(from.x + from.width / 2, from.y + from.height / 2);
      await page.mouse.down();
      await page.mouse.move(to.x + to.width / 2, to.y + to.height / 2, { steps: 8 });
      await page.mouse.up();
    };
    const place = async (type, x) => {
      const source = page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`);
      await source.scrollIntoViewIfNeeded();
      await drag(await source.boundingBox(), { x, y: 300, width: 0, height: 0 });
      const placed = await page.locator('#red-ui-workspace-chart .red-ui-flow-node').last().boundingBox();
      await page.mouse.dblclick(placed.x + placed.width / 2, placed.y + placed.height / 2, { delay: 30 });
      await editor.settle();
    };

    await place('gevi-action-in', 450);
    await page.click('#node-input-btn-server-add');
    await page.selectOption('#node-config-input-transport', 'simulator');
    await editor.save();
    await editor.pick('#node-input-action', 'digital-con', 'InputContact');
    await page.locator('#gevi-remark', { hasText: 'unconfirmed' }).waitFor();
    await page.click('#gevi-filters .red-ui-editableList-addButton');
    await editor.pick('.gevi-param', '', 'Contact');
    await editor.pick('input.gevi-value', 'side', 'Side door contact');
    await editor.save();

    await place('gevi-crossswitch', 850);
    await editor.pick('#node-input-camera', 'lob', 'Lobby');
    await editor.pick('#node-input-monitor', '', 'Wall left');
    await editor.save();
    const ports = page.locator('#red-ui-workspace-chart');
    await drag(
      await ports.locator('.red-ui-flow-port-output .red-ui-flow-port').first().boundingBox(),
      await ports.locator('.red-ui-flow-port-input .red-ui-flow-port').first().boundingBox(),
    );
    await editor.deploy();

    await editor.sidebar();
    await page.getByRole('button', { name: 'Toggle contact' }).click();
    await page.locator('.gevi-tile', { hasText: /Wall left\s*Lobby/ }).waitFor();
    assert.deepEqual(editor.errors, []);
  });

  it('give an action typed fields and a preview, and take pasted text and free names', async () => {
    const editor = await sharedEditor({ flows: onTab(simulated({ product: 'gcore' }), gevi('action-out', 'out', {})) });
    const { page } = editor;
    const previews = (text) => page.locator('#gevi-preview').getByText(text, { exact: true }).waitFor();
    await editor.edit('out');
    await editor.pick('#node-input-action', 'viewer live', 'ViewerConnectLive');
    await previews('ViewerConnectLive(Viewer: ‹payload›, Channel: ‹payload›)');
    await editor.pick(page.locator('.gevi-row .red-ui-typedInput-input').last(), 'gat', 'Gate');
    await previews('ViewerConnectLive(Viewer: ‹payload›, Channel: 5)');
    await page.fill('#node-input-action', 'CrossSwitch (7,2,0)');
    await previews('ViewerConnectLive(Viewer: 2, Channel: 7)');
    await page.fill('#node-input-action', `OpenGate(Gate: North, Text: "${MARKUP.replaceAll('"', '')}")`);
    await page.locator('#gevi-remark', { hasText: 'Not in the catalog' }).waitFor();
    await page.locator('#gevi-preview', { hasText: '<img' }).waitFor();
    await editor.save();
    const { action, params } = await nodeOf(editor, 'out');
    assert.deepEqual(
      [action, params[0], await page.evaluate(() => window.wasHtml), editor.errors],
      ['OpenGate', { name: 'Gate', value: 'North', type: 'raw' }, undefined, []],
    );
  });

  it('learn the next action, which then joins the list', async () => {
    const peer = await startPeer();
    const editor = await sharedEditor({
      flows: onTab(serverAt(peer), gevi('action-in', 'in', {}), gevi('action-out', 'out', {})),
    });
    await editor.edit('in');
    await editor.page.click('#gevi-learn');
    await until(
      async () => (
        peer.push('OpenGate(Camera: 4, Who: "me")'),
        (await editor.page.inputValue('#node-input-action')) === 'OpenGate'
      ),
    );
    await editor.save();
    assert.deepEqual(
      [(await nodeOf(editor, 'in')).filters, peer.connections],
      [[{ param: 'Camera', op: 'eq', value: '4' }], 1],
    );
    await editor.edit('out');
    await editor.pick('#node-input-action', 'heard', 'OpenGate');
    await editor.page.locator('#gevi-preview', { hasText: 'OpenGate(‹payload›)' }).waitFor();
  });

  it('pick from 5,000 cameras, their presets and the paths of a setup, all as text', async () => {
    const rows = Array.from({ length: 5000 }, (_, at) => `camera;${at + 1};Hall ${at + 1};`);
    const inventoryFile = tempFile(
      'site.csv',
      ['type;number;name;camera', ...rows, `camera;9000;${MARKUP};`, 'preset;3;Ramp;4711', 'preset;4;Roof;1'].join(
        '\n',
      ),
    );
    const editor = await sharedEditor({
      flows: onTab(simulated({ inventoryFile }), gevi('ptz', 'ptz', {}), gevi('config-read', 'read', {})),
    });
    const { page } = editor;
    await editor.edit('ptz');
    await page.click('#node-input-camera');
    await until(async () => (await page.locator('.gevi-choice').count()) === 50);
    await editor.pick('#node-input-camera', 'img', '<img');
    await page.fill('#node-input-camera', '');
    await editor.pick('#node-input-camera', '4711', 'Hall 4711');
    await page.click('#node-input-preset');
    await page.locator('.gevi-choice').waitFor();
    assert.deepEqual(await page.locator('.gevi-choice').allTextContents(), ['Ramp3']);
    await page.click('.gevi-choice');
    await editor.save();
    await editor.edit('read');
    await editor.pick('#node-input-path', 'get', 'GETAS/');
    const port = page.locator('.gevi-choice', { hasText: 'GETAS/TCPPort' });
    await port.waitFor();
    // The list is drawn again for the folder, and a click in between would be lost.
    await editor.settle();
    await port.click();
    await editor.save();
    const [{ camera, preset }, { path }] = [await nodeOf(editor, 'ptz'), await nodeOf(editor, 'read')];
    assert.deepEqual(
      [camera, preset, path, await page.evaluate(() => window.wasHtml), editor.errors],
      ['Hall 4711', 'Ramp', 'GETAS/TCPPort', undefined, []],
    );
  });

  it("edit an alarm's lists", async () => {
    const editor = await sharedEditor({ flows: onTab(simulated(), gevi('alarm', 'alarm', {})) });
    const { page } = editor;
    await editor.edit('alarm');
    await editor.pick('#node-input-cameras', 'Lobby, ga', 'Gate');
    await page.getByText('Actions that it sends').click();
    await page.click('#gevi-startActions .red-ui-editableList-addButton');
    await editor.pick('.gevi-item > input', 'closec', 'CloseContact');
    await editor.pick('.gevi-item .red-ui-typedInput-input', 'barr', 'Barrier');
    await page.locator('.gevi-preview', { hasText: 'CloseContact(3)' }).waitFor();
    await editor.save();
    const { cameras, startActions } = await nodeOf(editor, 'alarm');
    assert.deepEqual(
      [cameras, startActions, editor.errors],
      ['Lobby, Gate', [{ action: 'CloseContact', params: [{ name: 'Contact', value: '3', type: 'str' }] }], []],
    );
  });

  it("show a transport's own fields, follow the product, and test the unsaved settings", async () => {
    const [absent, peer] = [
      await absentPeer(),
      await startPeer({ onConnect: (socket) => socket.write(`${MARKUP}\nCrossSwitch(7,2,0)\n`) }),
    ];
    const editor = await sharedEditor({ flows: onTab(serverAt({ port: '7707' })) });
    const { page } = editor;
    const field = (name) => page.locator(`#node-config-input-${name}`);
    const visible = async () =>
      Promise.all(['host', 'token', 'protoDir', 'terminator'].map((name) => field(name).isVisible()));
    await editor.edit('server');
    await field('product').selectOption('gcore');
    assert.deepEqual([await field('port').inputValue(), await visible()], ['12007', [true, false, false, false]]);
    await field('transport').selectOption('bridge');
    assert.deepEqual([await field('port').inputValue(), await visible()], ['50051', [true, true, false, false]]);
    await field('transport').selectOption('telnet');
    await field('product').selectOption('gevisoft');
    for (const [{ port }, text] of [
      [absent, 'refused the connection'],
      [peer, 'Terminator: lf'],
    ]) {
      await field('port').fill(String(port));
      await page.getByRole('button', { name: 'Test' }).click();
      await page.locator('#gevi-test-result', { hasText: text }).waitFor();
    }
    await page.getByRole('button', { name: 'Use these settings' }).click();
    await editor.save();
    assert.deepEqual(
      [(await nodeOf(editor, 'server')).terminator, await page.evaluate(() => window.wasHtml), editor.errors],
      ['lf', undefined, []],
    );
  });

  it('test a standby too, and save it', async () => {
    const [primary, absent] = [await startPeer(), await absentPeer()];
    const editor = await sharedEditor({ flows: onTab(serverAt(primary)) });
    const { page } = editor;
    await editor.edit('server');
    await page.click('summary:has-text("Standby")');
    await page.fill('#node-config-input-standbyHost', '127.0.0.1');
    await page.fill('#node-config-input-standbyPort', String(absent.port));
    await page.selectOption('#node-config-input-sendTo', 'both');
    await page.getByRole('button', { name: 'Test' }).click();
    await page.locator('#gevi-test-result', { hasText: /\(primary\).*\(standby\).*refused the connection/ }).waitFor();
    await editor.save();
    const { standbyHost, standbyPort, sendTo } = await nodeOf(editor, 'server');
    assert.deepEqual([standbyHost, standbyPort, sendTo], ['127.0.0.1', String(absent.port), 'both']);
  });

  it('test with a stored token, and drop it when the address changes', async () => {
    const { config, tokens } = await startGatewayFor(undefined, { grants: [{ name: 'lodge', role: 'viewer' }] });
    const editor = await sharedEditor({
      flows: onTab({ id: 'server', type: 'gevi-server', ...config }),
      credentials: { server: { token: tokens.lodge } },
    });
    const { page } = editor;
    await editor.edit('server');
    await page.getByRole('button', { name: 'Test' }).click();
    await page.locator('#gevi-test-result', { hasText: 'The role is viewer' }).waitFor();
    await page.fill('#node-config-input-host', 'localhost');
    assert.equal(await page.inputValue('#node-config-input-token'), '');
  });

  it("drop the video password when a G-Core's host changes, unless its streams come from elsewhere", async () => {
    const editor = await sharedEditor({
      flows: onTab(serverAt(await startPeer(), { product: 'gcore' })),
      credentials: { server: { videoPassword: 'test-only' } },
    });
    const { page } = editor;
    const passwordWith = async (field, value) => {
      await page.fill(`#node-config-input-${field}`, value);
      return page.inputValue('#node-config-input-videoPassword');
    };
    await editor.edit('server');
    assert.equal(await passwordWith('host', 'localhost'), '');
    assert.ok(await page.isVisible('#node-config-input-videoPassword'));
    assert.notEqual(await passwordWith('rtspHost', '127.0.0.1'), '');
  });
});

describeInBrowser('the dialogs for a building', () => {
  it('name a filter that cannot match, until it is corrected', async () => {
    const filters = [{ param: 'Contakt', op: 'eq', value: '1' }];
    const editor = await sharedEditor({
      flows: onTab(simulated(), gevi('action-in', 'in', { action: 'InputContact', filters })),
    });
    await editor.edit('in');
    const problem = editor.page.locator('#gevi-filters').getByText('has no parameter "Contakt"');
    await problem.waitFor();
    await editor.page.fill('.gevi-param', 'Contact');
    await problem.waitFor({ state: 'detached' });
    assert.deepEqual(editor.errors, []);
  });

  it('take the steps of a sequence, which is invalid without any', async () => {
    const editor = await sharedEditor({
      flows: onTab(simulated(), gevi('sequence', 'tour', { monitor: '1', steps: [] })),
    });
    const isValid = () => editor.page.evaluate(() => RED.nodes.node('tour').valid);
    assert.equal(await isValid(), false);
    await editor.edit('tour');
    await editor.pick('#gevi-steps .gevi-value', 'lob', 'Lobby');
    await editor.page.getByPlaceholder('10 s').fill('5');
    await editor.save();
    assert.deepEqual((await nodeOf(editor, 'tour')).steps, [{ camera: 'Lobby', preset: '', dwell: '5' }]);
    assert.deepEqual([await isValid(), editor.errors], [true, []]);
  });
});

const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('./editor');
const { gevi, onTab, serverAt, simulated } = require('../../support/flows');
const { becomes, tempFile, until } = require('../../support/lifecycle');
const { startPeer } = require('../../support/peer');
const { ROOT } = require('../../support/paths');

async function open(nodes, options) {
  const editor = await sharedEditor({ flows: onTab(...nodes), ...options });
  const { page } = editor;
  const entries = page.locator('.red-ui-autoComplete-container .gevi-choice:visible');
  return {
    ...editor,
    entries,
    saved: async (id) => (await editor.flows()).find((node) => node.id === id),
    async type(field, text) {
      await page.locator(field).focus();
      await page.keyboard.type(text);
      await entries.first().waitFor();
    },
    async done() {
      await page.keyboard.press('Control+Enter');
      await editor.closed();
    },
    /** What stands in the red triangle's tooltip. */
    triangle: (id) => page.evaluate((wanted) => RED.nodes.node(wanted).validationErrors.join(' '), id),
  };
}

describeInBrowser('the dialogs by keyboard', () => {
  it('take an entry with Enter, none with Ctrl+Enter or Tab, and pasted text that Done follows at once', async () => {
    const editor = await open([simulated(), gevi('action-out', 'out', {}), gevi('crossswitch', 'switch', {})]);
    const { page, entries } = editor;
    await editor.edit('out');
    await editor.type('#node-input-action', 'prepos');
    await page.keyboard.press('Enter');
    await page.locator('.gevi-preview', { hasText: /^PrePosCallUp\(/ }).waitFor();
    assert.equal(await page.locator('#gevi-params .gevi-param').count(), 2);
    await page.locator('#node-input-action').selectText();
    await page.keyboard.insertText('CrossSwitch(7,2,0)');
    await editor.done();
    const { action, params } = await editor.saved('out');
    assert.deepEqual([action, params.map(({ value }) => value)], ['CrossSwitch', ['7', '2', '0']]);

    await editor.edit('out');
    await page.locator('#node-input-action').selectText();
    await page.keyboard.insertText('CloseContact(3)');
    await page.locator('#gevi-params .gevi-param').first().focus();
    await page.locator('.gevi-preview', { hasText: /^CloseContact\(3\)/ }).waitFor();
    await becomes(() => page.locator('#gevi-params .gevi-param').count(), 1);
    await editor.done();
    assert.equal((await editor.saved('out')).action, 'CloseContact');

    await editor.edit('switch');
    await page.click('#node-input-camera');
    await entries.first().waitFor();
    await page.keyboard.press('Tab');
    await page.locator('#node-input-monitor').focus();
    await page.keyboard.press('ArrowDown');
    await entries.first().waitFor();
    await editor.done();
    const { camera, monitor } = await editor.saved('switch');
    assert.deepEqual([camera, monitor], [undefined, undefined]);

    await editor.edit('switch');
    await editor.type('#node-input-camera', 'lo');
    // What was typed comes first, since it may mean several.
    for (let count = 0; count < 3; count++) await page.keyboard.press('ArrowDown');
    await editor.done();
    assert.deepEqual([(await editor.saved('switch')).camera, editor.errors], ['Loading bay', []]);

    await editor.edit('switch');
    await page.fill('#node-input-camera', '');
    await editor.type('#node-input-camera', 'gat');
    await page.keyboard.press('Tab');
    await page.keyboard.type('wall');
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Tab']) await page.keyboard.press(key);
    await page.locator('#node-input-monitor:not(:focus)').waitFor();
    await page.click('#node-dialog-ok');
    await editor.closed();
    const tabbed = await editor.saved('switch');
    assert.deepEqual([tabbed.camera, tabbed.monitor], ['Gate', 'Wall right']);
  });

  it('keep a valid value on Tab, and take a name with a comma as one', async () => {
    const rows = [
      'contact;20;Fenster 1-4',
      'camera;30;Gang 5-8',
      'camera;31;Tor',
      'camera;101;Hof, Süd',
      'camera;40;31',
    ];
    const inventoryFile = tempFile('site.csv', ['type;number;name', ...rows].join('\n'));
    const editor = await open([
      simulated({ inventoryFile }),
      gevi('area', 'area', { area: 'Halle Nord' }),
      gevi('alarm', 'alarm', { area: 'Other' }),
    ]);
    const { page } = editor;
    await editor.edit('alarm');
    for (const [name, typed, kept = typed] of [
      ['contacts', '1-4'],
      ['cameras', 'Tor, 5 - 8'],
      ['cameras', '31'],
      ['cameras', 'Tor, Hof, Süd', 'Tor, 101'],
      ['area', 'Halle'],
    ]) {
      const field = `#node-input-${name}`;
      await page.fill(field, '');
      await editor.type(field, typed);
      await page.keyboard.press('Tab');
      assert.equal(await page.inputValue(field), kept);
    }
  });

  it("drop a test's result when its settings change", async () => {
    const { page } = await open([simulated()]);
    await page.evaluate((id) => RED.editor.editConfig('', 'gevi-server', id), simulated().id);
    await page.locator('#gevi-test button').first().click();
    await page.locator('#gevi-test-result .gevi-ok').first().waitFor();
    await page.selectOption('#node-config-input-transport', 'telnet');
    await page.locator('#gevi-test-result', { hasText: 'Test again' }).waitFor();
    assert.equal(await page.locator('#gevi-test-result .gevi-ok').count(), 0);
  });

  it('find actions by what they do, in either language, and list devices in a field that is filled', async () => {
    const editor = await open([simulated(), gevi('action-in', 'in', {}), gevi('alarm', 'alarm', { cameras: 'Gate' })]);
    const { page, entries } = editor;
    await editor.edit('in');
    const wanted = {
      door: 'InputContact',
      preset: 'PrePosCallUp',
      motion: 'VSAlarmInField',
      Kennzeichen: 'NPRRecognition',
    };
    for (const [word, name] of Object.entries(wanted)) {
      await page.fill('#node-input-action', '');
      await editor.type('#node-input-action', word);
      await entries.filter({ hasText: name }).first().waitFor();
    }
    await editor.done();

    await editor.edit('alarm');
    await page.click('#node-input-cameras');
    await entries.filter({ hasText: 'Lobby' }).waitFor();
    await page.keyboard.press('Enter');
    assert.equal(await page.inputValue('#node-input-cameras'), 'Gate');
    await page.click('#node-input-cameras');
    await entries.filter({ hasText: 'Lobby' }).click();
    assert.deepEqual([await page.inputValue('#node-input-cameras'), editor.errors], ['Gate, Lobby', []]);
  });

  it("learn an alarm's trigger, with the contact by name and its state as a choice, on a small screen", async () => {
    const peer = await startPeer();
    const inventoryFile = tempFile('site.csv', 'kind,number,name\ncontact,3,Back door');
    const listener = gevi('action-in', 'in', {
      action: 'InputContact',
      filters: [{ param: 'Contact', op: 'eq', value: '3' }],
    });
    const editor = await open(
      [serverAt(peer, { inventoryFile }), gevi('alarm', 'alarm', { startOn: [{ action: 'Fire' }] }), listener],
      { viewport: { width: 800, height: 600 } },
    );
    const { page } = editor;
    await page.locator('g.red-ui-flow-node-label', { hasText: 'Back door' }).waitFor({ state: 'attached' });
    await editor.edit('alarm');
    await page.locator('#gevi-startOn .gevi-learn').press('Enter');
    await until(async () => {
      peer.push('InputContact(3,true)');
      return (await page.locator('#gevi-startOn .gevi-device-name').allTextContents()).includes('Back door');
    });
    await page.locator('#gevi-startOn .gevi-on-off:visible').selectOption('false');
    const overflow = await page.evaluate(() => {
      const edge = Math.min(window.innerWidth, $('.red-ui-tray')[0].getBoundingClientRect().right);
      const boxes = $('.gevi-form :input:visible, #node-dialog-ok')
        .toArray()
        .map((field) => field.getBoundingClientRect());
      return boxes.filter(({ left, right }) => left < 0 || right > edge).length;
    });
    await editor.done();
    const [{ action, filters }] = (await editor.saved('alarm')).startOn;
    assert.deepEqual(
      [overflow, action, filters.map(({ value }) => value), editor.errors],
      [0, 'InputContact', ['3', 'false'], []],
    );
  });
});

describeInBrowser('the red triangle', () => {
  it('marks what cannot work, with its reason, and goes when that is mended', async () => {
    const impossible = [{ action: 'CrossSwitch', filters: [{ param: 'VideoImput', op: 'eq', value: '1' }] }];
    const faulty = {
      preset: [gevi('ptz', 'preset', { camera: '3', preset: '2' }), /no command/],
      trigger: [gevi('alarm', 'trigger', { startOn: impossible }), /Trigger 1 under "Start on": This cannot match/],
      siren: [gevi('alarm', 'siren', { stopActions: ['OpenContact(3'] }), /Action 1 under "On stop"/],
      unquoted: [gevi('alarm', 'unquoted', { stopActions: ['OpenContact(Barier)'] }), /Did you mean "Barrier"/],
      misspelt: [gevi('alarm', 'misspelt', { startOn: 'InputContakt(1,true)' }), /Did you mean "InputContact"/],
      raw: [
        gevi('action-out', 'raw', { action: 'PanStop', params: [{ name: 'Camera', value: 'Gatte', type: 'raw' }] }),
        /Did you mean "Gate"/,
      ],
      comma: [gevi('alarm', 'comma', { stopAfter: '1:30' }), /Stop after.*: expected seconds/],
      tour: [gevi('sequence', 'tour', { steps: [{ camera: '1' }] }), /would do nothing/],
      out: [
        gevi('action-out', 'out', { action: 'PanStop', params: [{ name: 'Camera', value: 'Gat' }] }),
        /Did you mean "Gate"/,
      ],
      masked: [
        gevi('action-out', 'masked', { action: 'Login', params: [{ name: 'Password', value: '********' }] }),
        /asterisks/,
      ],
      both: [
        gevi('action-in', 'both', { filters: ['1', '2'].map((value) => ({ param: 'Contact', op: 'eq', value })) }),
        /different values/,
      ],
      fixed: [gevi('ptz', 'fixed', { server: 'fixed cameras', camera: '1', command: 'home' }), /listed as fixed/],
      blind: [gevi('picture', 'blind', { server: 'no video' }), /no source of pictures/],
      badVideo: [gevi('picture', 'badVideo', { server: 'bad video' }), /snapshot/i],
      lost: [gevi('state', 'lost', { server: 'broken', devices: 'Door' }), /inventory file could not be read/],
    };
    const sound = [
      gevi('picture', 'picture', { camera: 'Gate' }),
      gevi('crossswitch', 'switch', { camera: 'Gate', monitor: '${MONITOR}' }),
      gevi('sequence', 'variable', { monitor: '${MONITOR}', steps: [{ camera: '1' }] }),
      gevi('query', 'far', { server: 'gateway', select: 'stream', camera: 'Not listed yet' }),
    ];
    const servers = [
      simulated(),
      simulated({ id: 'fixed cameras', inventoryFile: tempFile('site.csv', 'number,name,ptz\n1,Hall,no') }),
      serverAt({ port: 1 }, { id: 'no video', product: 'gevisoft' }),
      simulated({ id: 'bad video', snapshotUrl: 'nonsense' }),
      simulated({ id: 'broken', inventoryFile: 'missing.csv' }),
      serverAt({ port: 1 }, { id: 'gateway', transport: 'bridge' }),
    ];
    const editor = await open([...servers, ...sound, ...Object.values(faulty).map(([node]) => node)]);
    const { page } = editor;
    for (const [id, [, reason]] of Object.entries(faulty))
      await until(async () => reason.test(await editor.triangle(id)));
    await page.waitForFunction(() => $.active === 0);
    assert.deepEqual(await Promise.all(sound.map(({ id }) => editor.triangle(id))), ['', '', '', '']);

    await editor.edit('switch');
    await page.fill('#node-input-camera', 'Main gate');
    await editor.done();
    await until(async () => /no camera "Main gate"/.test(await editor.triangle('switch')));
    await editor.edit('switch');
    await page.locator('.gevi-node-problem', { hasText: 'Main gate' }).waitFor();
    await page.fill('#node-input-camera', 'Lobby');
    await editor.done();
    await becomes(() => editor.triangle('switch'), '');
    await page.evaluate(() => RED.history.pop());
    await until(() => editor.triangle('switch'));

    await editor.edit('lost');
    await page.click('#node-input-devices');
    await editor.entries.filter({ hasText: 'missing.csv' }).waitFor();
    assert.doesNotMatch(JSON.stringify(await editor.flows()), /checked|geviFindings/);
    assert.deepEqual(editor.errors, []);
  });

  it('is on no example, and the examples share no server but one with the demo', async () => {
    const editor = await open([]);
    const { page } = editor;
    const servers = async () => (await editor.flows()).filter(({ type }) => type === 'gevi-server');
    // As "Import copy" does, which Node-RED offers where a node is there already.
    const paste = (nodes) =>
      page.evaluate(
        (list) => void RED.view.importNodes(list, { generateIds: list.some(({ id }) => RED.nodes.node(id)) }),
        nodes,
      );
    await paste(require('../../../examples/Joystick.json'));
    const [only, ...others] = await servers();
    await paste([{ id: 'new', type: 'gevi-contact', x: 0, y: 0, wires: [] }]);
    assert.deepEqual([others, (await editor.flows()).find(({ id }) => id === 'new').server], [[], only.id]);
    await page.keyboard.press('Escape');

    await paste(require('../../../demo/flows.json'));
    const rest = readdirSync(join(ROOT, 'examples')).filter((file) => /^(?!Operator|Joystick).*\.json$/.test(file));
    for (const file of rest) await paste(require(`../../../examples/${file}`));
    const names = (await servers()).map(({ name }) => name);
    assert.deepEqual(names, [...new Set(names)]);
    const unsound = () =>
      page.evaluate(() =>
        RED.nodes
          .filterNodes({})
          .filter(({ type, valid }) => /^gevi-/.test(type) && !valid)
          .map(({ validationErrors }) => validationErrors),
      );
    await page.waitForTimeout(100);
    await page.waitForFunction(() => $.active === 0);
    assert.deepEqual([await unsound(), editor.errors], [[], []]);
  });
});

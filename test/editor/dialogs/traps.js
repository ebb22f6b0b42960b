const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { gevi, onTab, serverAt, simulated } = require('../../support/flows');
const { startGatewayFor } = require('../../support/gateway');
const { becomes, tempFile, until } = require('../../support/lifecycle');
const { startPeer } = require('../../support/peer');
const { sharedEditor } = require('./editor');

async function open(nodes, options) {
  const editor = await sharedEditor({ flows: onTab(...nodes), ...options });
  const { page } = editor;
  const triangle = (id) => page.evaluate((wanted) => RED.nodes.node(wanted).validationErrors.join(' '), id);
  return {
    ...editor,
    triangle,
    field: (name) => page.locator(`#node-config-input-${name}`),
    async shows(id, reason) {
      await until(async () => reason.test(await triangle(id))).catch(() => undefined);
      assert.match(await triangle(id), reason, id);
    },
  };
}

describeInBrowser('a dialog guesses nothing:', () => {
  it('Tab completes a device only where one is meant', async () => {
    const cameras = Array.from({ length: 20 }, (_, at) => `${at + 1},Cam ${at + 11}`);
    const rows = ['number,name', ...cameras, '31,Gate north', '32,Gate south', '33,Dock 12', '34,Yard', '35,Yard 2'];
    const inventoryFile = tempFile('site.csv', rows.join('\n'));
    const editor = await open([simulated({ inventoryFile }), gevi('crossswitch', 'switch', {})]);
    const { page } = editor;
    await editor.edit('switch');
    const meant = { 'Cam 5': 'Cam 5', 'Dock 2': 'Dock 2', Gate: 'Gate', 'gate s': 'Gate south', yard: 'Yard' };
    for (const [typed, taken] of Object.entries(meant)) {
      await page.fill('#node-input-camera', '');
      await page.keyboard.type(typed);
      await page.locator('.gevi-choice:visible').first().waitFor();
      await page.keyboard.press('Tab');
      assert.equal(await page.inputValue('#node-input-camera'), taken);
    }
  });

  it('a dwell may have a unit or a comma', async () => {
    const steps = ['10 s', '2,5', '1,500'].map((dwell) => ({ camera: '1', dwell }));
    const editor = await open([simulated(), gevi('sequence', 'tour', { monitor: '1', steps })]);
    await editor.shows('tour', /^Steps: Row 3, Seconds: this could have a decimal mark or a thousands separator/);
    await editor.edit('tour');
    await editor.page.getByPlaceholder('10 s').last().fill('1 min 30 s');
    await editor.save();
    await editor.deploy();
    await editor.page.waitForFunction(() => $.active === 0);
    await becomes(() => editor.triangle('tour'), '');
  });

  it("an action-in's label keeps its state", async () => {
    const inventoryFile = tempFile('site.csv', 'type,number,name\ncontact,1,Emergency exit of the east wing');
    const filters = Object.entries({ Contact: '1', State: 'false' }).map(([param, value]) => ({ param, value }));
    const node = gevi('action-in', 'in', { name: '', action: 'InputContact', filters });
    const { page } = await open([simulated({ inventoryFile }), node]);
    const label = () => page.evaluate(() => RED.utils.getNodeLabel(RED.nodes.node('in')));
    await becomes(label, 'InputContact Emergency exit …: false');
  });
});

describeInBrowser('the red triangle, in the words of the dialog,', () => {
  it('marks each setting that keeps a node from working', async () => {
    const between = [{ param: 'Contact', op: 'between', value: '3' }];
    const faulty = [
      ['action-in', { server: 'core', action: 'InputContact' }, /action of GeViSoft, and the server is a G-Core/],
      ['alarm', { server: 'core', startOn: 'InputContact(1,true)' }, /"Start on".*action of GeViSoft/],
      ['action-in', { action: 'InputContact', filters: between }, /two numbers/],
      ['event', { types: ['motion_detected'], plates: 'K-AB 1' }, /tick number plates/],
      ['event', { platesOnly: true }, /none is listed/],
      ['contact', { server: 'off' }, /^Server: it is disabled/],
      ['contact', { server: '' }, /^Server: none is chosen/],
      ['contact', { server: 'bad port' }, /^Server: Port: expected a number from 1 to 65535\.$/],
      ['mappings', { server: 'core' }, /Mappings are GeViSoft's/],
      ['config-read', { server: '', watch: true }, /Watching needs/],
      ['config-write', { server: '', edits: '[{"op":"paint"}]' }, /edits/i],
      ['picture', { command: 'clip' }, /needs a folder/],
    ];
    const sound = [
      gevi('action-in', 'either', { server: 'core', action: 'InputContact, DigitalInput' }),
      gevi('contact', 'unused port', { server: 'core' }),
    ];
    const editor = await open([
      simulated(),
      simulated({ id: 'core', product: 'gcore', host: 'http://old', port: 'x' }),
      simulated({ id: 'off', d: true }),
      serverAt({ port: '77o7' }, { id: 'bad port' }),
      ...sound,
      ...faulty.map(([kind, settings], at) => gevi(kind, `node ${at}`, settings)),
    ]);
    for (const [at, [, , reason]] of faulty.entries()) await editor.shows(`node ${at}`, reason);
    assert.deepEqual([await Promise.all(sound.map(({ id }) => editor.triangle(id))), editor.errors], [['', ''], []]);
  });

  it('never lists the name of a property', async () => {
    const { page } = await open([simulated()]);
    const found = await page.evaluate(() =>
      RED.nodes.registry
        .getNodeTypes()
        .filter((type) => type.startsWith('gevi-'))
        .flatMap((type) => {
          const _def = RED.nodes.getType(type);
          const checked = Object.entries(_def.defaults).filter(
            ([name, { validate }]) => validate && name !== 'checked',
          );
          return checked.map(([name, { validate }]) => {
            const reasons = ['telnet', 'bridge'].map((transport) =>
              validate.call(
                { type, _def, _: _def._, transport, preset: '1' },
                { command: '', steps: [] }[name] ?? '# ?',
                {},
              ),
            );
            return [type, name, reasons.find((reason) => reason !== true)];
          });
        }),
    );
    assert.ok(found.length > 50);
    assert.deepEqual(
      found.filter(([, , reason]) => !/^[A-Z][^:]*: \S/.test(reason) || /(node|gevi)\.\w/.test(reason)),
      [],
    );
  });

  it('opens the part of the dialog that has the wrong value', async () => {
    const editor = await open([serverAt(await startPeer(), { heartbeat: 'often' })]);
    await editor.edit('server');
    assert.match(await editor.page.innerText('.gevi-node-problem'), /^Heartbeat \(s\): expected seconds/);
    assert.ok(await editor.field('heartbeat').isVisible());
  });
});

describeInBrowser("the server's dialog", () => {
  it('keeps the video password while the snapshots need it, and says what became of it', async () => {
    const server = serverAt(await startPeer(), { product: 'gcore', snapshotUrl: 'http://127.0.0.1:1/{camera}' });
    const { page, edit, field } = await open([server], { credentials: { server: { videoPassword: 'test-only' } } });
    await edit('server');
    await field('host').fill('localhost');
    assert.notEqual(await field('videoPassword').inputValue(), '');
    await page.getByText('“Video password” is kept, and will go to the new address too').waitFor();
    await page.click('summary:has-text("Pictures")');
    await field('snapshotUrl').fill('http://localhost:1/{camera}');
    assert.equal(await field('videoPassword').inputValue(), '');
    await page.getByText('“Video password” was cleared').waitFor();
  });

  it('advises settings by their labels, and marks the SDK bridge as experimental', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.write('CrossSwitch(7,2,0)\r\n') });
    const { page, edit, field } = await open([serverAt(peer, { product: 'gcore' })]);
    await edit('server');
    await page.click('#gevi-test button');
    await page.locator('#gevi-test-result', { hasText: 'Arguments: by position' }).waitFor();
    const remark = page.getByText('Experimental: this transport');
    assert.equal(await remark.isVisible(), false);
    await field('transport').selectOption('sdk-bridge');
    assert.equal(await remark.isVisible(), true);
  });

  it("brings the Test's picture into sight", async () => {
    const { page, edit } = await open([simulated()], { viewport: { width: 1300, height: 600 } });
    await edit('server');
    await page.click('#gevi-test button');
    const picture = page.locator('.gevi-test-picture');
    await picture.waitFor();
    const { y, height } = await picture.boundingBox();
    assert.ok(y > 0 && y + height < 560, `${y} + ${height}`);
  });

  it("names the gateway's HTTP port", async () => {
    const { config, eventsPort } = await startGatewayFor();
    const { page, edit } = await open([{ id: 'server', type: 'gevi-server', ...config, port: eventsPort }]);
    await edit('server');
    await page.click('#gevi-test button');
    await page.locator('#gevi-test-result .gevi-problem').first().waitFor();
    assert.match(await page.innerText('#gevi-test-result'), /gateway's HTTP port.*gRPC port/);
  });
});

const assert = require('node:assert/strict');
const { worded } = require('#src/common/messages');
const { readEdits } = require('#src/setup/edits/schema');
const { openSite } = require('../support/links');
const { startSdkBridge } = require('../support/sdk-bridge');

async function start() {
  const bridge = await startSdkBridge('full');
  const { setup } = await openSite(bridge.config);
  return { bridge, setup, edit: async (edits) => worded(await setup.edit(readEdits(edits))) };
}

const PAN = { product: 'gcore', server: 'core', name: 'PanLeft', params: { Camera: 9 } };
const update = (id, ...outputs) => ({ op: 'update-mapping', id, mapping: { outputs } });

describe('edits over the SDK bridge', () => {
  it('name each field that the bridge has no place for, once', async () => {
    const { edit } = await start();
    const output = { ...PAN, code: 1, text: 'PanLeft(Camera: 8)', caption: 'Yard' };
    const { warnings } = await edit([update(1, output), update(2, output)]);
    assert.deepEqual(
      warnings.map((warning) => /^The field "(\w+)" is not used\./.exec(warning)?.[1]),
      ['code', 'text', 'caption'],
    );
  });

  it('take a mapping back as it was read, without a warning', async () => {
    const { setup, edit } = await start();
    const [mapping] = (await setup.read()).mappings();
    const { changes, warnings } = await edit({ op: 'update-mapping', id: 1, mapping });
    assert.deepEqual([changes, warnings], [[], []]);
  });

  it("refuse a recorder's output without a server, which would go to GeViSoft", async () => {
    const { bridge, edit } = await start();
    await assert.rejects(edit(update(1, { ...PAN, server: null })), /needs its alias as server/);
    assert.deepEqual(bridge.writes(), []);
  });

  it('say that an empty password is not sent where the bridge lists none', async () => {
    const { bridge, edit } = await start();
    bridge.servers[0].password = '';
    const { warnings } = await edit({ op: 'update-server', id: 1, server: { password: '' } });
    assert.match(warnings.join(), /the empty password is not sent/);
    assert.deepEqual(bridge.writes(), []);
  });

  for (const message of ['locked', 'locked.']) {
    it(`put one full stop behind the refusal "${message}"`, async () => {
      const { bridge, edit } = await start();
      bridge.intercept = (name, request) => (request.mapping_id === 1 ? { success: false, message } : undefined);
      await assert.rejects(edit({ op: 'delete-mapping', id: 1 }), /: locked\. Nothing was applied before it\.$/);
    });
  }
});

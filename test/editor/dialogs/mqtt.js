const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('./editor');
const { gevi, onTab, simulated } = require('../../support/flows');
const { describeWithMosquitto, startMosquitto } = require('../../support/mosquitto');
const { startPeer } = require('../../support/peer');

describeInBrowser('the MQTT dialog', () => {
  describeWithMosquitto('with Mosquitto', () => {
    it('tests the login and the rights, and sends the stored password to no other broker', async () => {
      const login = { user: 'site', password: 'test-only' };
      const [broker, stranger] = [
        await startMosquitto({ login, acl: 'user site\ntopic readwrite geutebruck/#\n' }),
        await startPeer(),
      ];
      const config = { url: `127.0.0.1:${broker.guardedPort}` };
      const flows = onTab(simulated(), gevi('mqtt', 'mqtt', config));
      const editor = await sharedEditor({ flows, credentials: { mqtt: login } });
      const { page } = editor;
      const test = async (level, hasText) => {
        await page.click('#gevi-broker-test button');
        await page.locator(`#gevi-broker-result .gevi-${level}`, { hasText }).waitFor();
      };
      await editor.edit('mqtt');
      await test('ok', 'may read and write below geutebruck/main');
      await page.check('#node-input-discovery');
      assert.equal(await page.locator('#gevi-broker-result').innerText(), 'The settings have changed. Test again.');
      await test('problem', 'homeassistant/');
      await page.fill('#node-input-prefix', 'other');
      await test('problem', 'refused other/test');
      await page.fill('#node-input-password', 'wrong');
      await test('problem', 'refused the login');
      assert.deepEqual(editor.errors, []);

      const body = {
        draft: { id: 'mqtt', config: { url: `127.0.0.1:${stranger.port}` } },
        serverName: 'main',
        user: 'site',
      };
      const ask = (data) =>
        $.ajax({ url: 'gevi/draft/broker', method: 'POST', contentType: 'application/json', data }).catch(
          ({ responseJSON }) => responseJSON,
        );
      assert.deepEqual([(await page.evaluate(ask, JSON.stringify(body))).code, stranger.connections], ['FORBIDDEN', 0]);
    });
  });
});

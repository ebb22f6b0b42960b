const assert = require('node:assert/strict');
const { describeInBrowser } = require('../../support/browser');
const { sharedEditor } = require('../../support/shared-editor');
const { gevi, onTab, simulated } = require('../../support/flows');
const { sleep, until } = require('../../support/lifecycle');
const { absentPeer } = require('../../support/peer');
const { LOGIN, PICTURE, startCamera } = require('../../support/video');

const widthOf = (image) => until(() => image.evaluate(({ naturalWidth }) => naturalWidth));

describeInBrowser('pictures in the editor', () => {
  it("come with the server's Test, and the stored password goes to no other address", async () => {
    const camera = await startCamera(({ headers }, response) =>
      headers.authorization ? response.end(PICTURE) : response.writeHead(401, { 'www-authenticate': 'Basic' }).end(),
    );
    const stranger = await startCamera((_, response) => response.writeHead(401, { 'www-authenticate': 'Basic' }).end());
    const editor = await sharedEditor({
      flows: onTab(simulated({ snapshotUrl: camera.snapshotUrl })),
      credentials: { server: LOGIN },
    });
    const { page } = editor;
    await editor.edit('server');
    await page.click('summary:has-text("Pictures")');
    await page.fill('#gevi-test-camera', 'Gate');
    await page.click('#gevi-test button');
    assert.equal(await widthOf(page.locator('.gevi-test-picture')), 64);
    assert.equal(camera.requests.at(-1).url, '/picture/5');

    const password = page.locator('#node-config-input-videoPassword');
    const standsForStored = await password.inputValue();
    await page.fill('#node-config-input-snapshotUrl', `${camera.snapshotUrl}?size=2`);
    assert.equal(await password.inputValue(), standsForStored);
    await page.fill('#node-config-input-snapshotUrl', stranger.snapshotUrl);
    assert.equal(await password.inputValue(), '');
    await password.fill(standsForStored);
    await page.click('#gevi-test button');
    await page.locator('.gevi-problem', { hasText: 'stored video password goes only' }).waitFor();
    assert.equal(stranger.requests.length, 0);
  });

  it("come with a warning if the server's Test finds a snapshot but no RTSP", async () => {
    const { snapshotUrl } = await startCamera((_, response) => response.end(PICTURE));
    const rtspHost = `127.0.0.1:${(await absentPeer()).port}`;
    const editor = await sharedEditor({ flows: onTab(simulated({ product: 'gcore', snapshotUrl, rtspHost })) });
    await editor.edit('server');
    await editor.page.click('#gevi-test button');
    assert.equal(await widthOf(editor.page.locator('.gevi-test-picture')), 64);
    assert.match(
      await editor.page.locator('#gevi-test-result').innerText(),
      /RTSP does not work, so there are no clips/,
    );
  });

  it('show on the wall while it is visible, and go when their camera fails', async () => {
    let isDown = false;
    const camera = await startCamera((_, response) => (isDown ? response.writeHead(500).end() : response.end(PICTURE)));
    const inject = { id: 'go', type: 'inject', once: true, wires: [['switch']] };
    const nodes = [inject, gevi('crossswitch', 'switch', { camera: 7, monitor: 2 })];
    const editor = await sharedEditor({ flows: onTab(simulated({ snapshotUrl: camera.snapshotUrl }), ...nodes) });
    const { page } = editor;
    assert.equal(camera.requests.length, 0);
    await editor.sidebar();
    assert.equal(await widthOf(page.locator('.gevi-thumbnail img')), 64);
    // It asks again within the time that it then has to rest.
    await until(() => camera.requests.length > 1);
    await page.evaluate(() => RED.sidebar.show('info'));
    await sleep(700);
    const before = camera.requests.length;
    await sleep(1500);
    assert.equal(camera.requests.length, before);

    isDown = true;
    await editor.sidebar();
    await page.locator('.gevi-thumbnail[title*="status 500"]', { hasText: 'no picture' }).waitFor();
    assert.deepEqual([await page.locator('.gevi-thumbnail img').count(), editor.errors], [0, []]);
  });
});

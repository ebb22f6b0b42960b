const assert = require('node:assert/strict');
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { delimiter, dirname, join } = require('node:path');
const { promisify } = require('node:util');
const { readVideoSettings } = require('#src/video/settings');
const { describeInBrowser, openPage } = require('../support/browser');
const { afterTest, tempFolder, until } = require('../support/lifecycle');
const { describeWith, findProgram } = require('../support/programs');
const { PASSWORD, startRest } = require('../support/rest');

const PICTURE = require('jpeg-js').encode({ width: 8, height: 8, data: Buffer.alloc(256) }).data;
const describeWithCurl = describeWith('curl', () => findProgram('curl'));

async function openDocs({ eventsPort }, path = 'docs', options = {}) {
  const page = await openPage(options);
  await page.goto(`http://127.0.0.1:${eventsPort}/${path}`);
  return page;
}

const examplesOn = async (page) =>
  new Map(
    await page.$$eval('details', (all) => all.map((each) => [each.id, each.querySelector('.example').textContent])),
  );

/** Without this machine's proxy and curl settings. */
function shellOptions(token) {
  const cwd = tempFolder();
  const PATH = dirname(process.execPath) + delimiter + process.env.PATH;
  return { cwd, env: { PATH, CURL_HOME: cwd, HOME: cwd, ...(token && { TOKEN: token }) } };
}

const paste = async (text, options) => (await promisify(execFile)('sh', ['-c', text], options)).stdout;

/** Resolves when the example has printed a switch. */
async function hearsSwitch(examples, options) {
  const listener = spawn('sh', ['-c', examples.get('eventSocket')], { ...options, detached: true });
  const ended = once(listener, 'close');
  afterTest(() => (listener.exitCode === null && process.kill(-listener.pid), ended));
  let printed = '';
  listener.stdout.on('data', (text) => (printed += text));
  listener.stderr.on('data', (text) => (printed += text));
  await until(() => printed.includes('\n'));
  assert.match(printed, /"hello"/);
  await paste(examples.get('crossSwitch'), options);
  await until(() => printed.includes('"CrossSwitch(1,1,0)"'));
}

describeInBrowser("the gateway's page /docs", () => {
  it('fits a phone with every route unfolded, and links to OpenAPI from both of its addresses', async () => {
    const gateway = await startRest();
    for (const path of ['docs', 'docs/']) {
      const page = await openDocs(gateway, path, { viewport: { width: 320, height: 640 } });
      const tooWide = await page.$$eval('details, pre, html', (all) => {
        for (const each of all) each.open = true;
        return all.filter((each) => each.scrollWidth > each.clientWidth).length;
      });
      const link = await page.$eval('a', ({ href }) => href);
      assert.deepEqual([tooWide, (await (await fetch(link)).json()).openapi], [0, '3.1.0']);
    }
  });

  describeWithCurl('pasted into a shell', () => {
    it('has a request for each route, and a listener, that work', async () => {
      const camera = createServer((_, response) => response.setHeader('content-type', 'image/jpeg').end(PICTURE));
      await once(camera.listen(0, '127.0.0.1'), 'listening');
      afterTest(() => camera.close().closeAllConnections());
      const host = `127.0.0.1:${camera.address().port}`;
      const gateway = await startRest({
        users: [{ name: 'anna', role: 'administrator' }],
        site: { transport: 'simulator', rtspHost: host },
        video: readVideoSettings({ snapshotUrl: `http://${host}/{camera}` }, '.', {}),
      });
      const examples = await examplesOn(await openDocs(gateway));
      const { paths } = (await gateway.ask('GET openapi.json')).json;
      const ids = Object.values(paths).flatMap((path) => Object.values(path).map(({ operationId }) => operationId));
      assert.deepEqual([...examples.keys()].sort(), [...ids, 'eventSocket'].sort());

      const token = (await gateway.login('anna')).json.access_token;
      const options = shellOptions(token);
      await hearsSwitch(examples, options);
      await gateway.ask('POST /actions', { token, body: { text: 'InputContact(1,true)' } });
      const yours = { NAME: 'anna', PASSWORD, PRESET: 9, CONTACT: 1 };
      const failures = [];
      for (const id of [...[...examples.keys()].filter((each) => !/logout|eventSocket/.test(each)), 'logout']) {
        const text = examples.get(id).replace(/YOUR_([A-Z_]+)/g, (_, name) => yours[name]);
        const [, body, status] = /^([^]*)(\d{3})$/.exec(await paste(`${text} -w '%{http_code}'`, options));
        const reply = body.startsWith('{') ? JSON.parse(body) : {};
        if (status !== '200' || /not used/.test(reply.warnings)) failures.push(`${id}: ${status} ${body}`);
        if (id === 'login') yours.REFRESH_TOKEN = reply.refresh_token;
        if (id === 'listEvents') yours.EVENT = reply.events[0].id;
        if (id === 'listMappings') yours.MAPPING = reply.total_mappings + 1;
      }
      assert.deepEqual(failures, []);
      assert.deepEqual(readFileSync(join(options.cwd, 'picture.jpg')), PICTURE);
    });

    it('needs no token where the gateway has none, and changes no setup or output that is not named', async () => {
      const gateway = await startRest();
      const [examples, options] = [await examplesOn(await openDocs(gateway)), shellOptions()];
      const before = readFileSync(gateway.setupFile);
      await hearsSwitch(examples, options);
      const harmful = 'savePreset clearPreset setContact updateMapping deleteMapping updateServer deleteServer';
      for (const id of harmful.split(' ')) assert.ok(JSON.parse(await paste(examples.get(id), options)).code, id);
      assert.deepEqual(readFileSync(gateway.setupFile), before);
    });
  });
});

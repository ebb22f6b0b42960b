// The pack on Node.js for Windows. This is Wine, not Windows. It needs the programs wine64 and WINDOWS_NODE, a node.exe.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { decodeSet } = require('../..');
const manifest = require('../../package.json');
const { gevi, simulated } = require('../support/flows');
const { afterTest, becomes, tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, openSite } = require('../support/links');
const { startPeer } = require('../support/peer');
const { GEVI, NODE_RED, ROOT } = require('../support/paths');
const { SAMPLE } = require('../support/set-bytes');

const WINE = '/usr/lib/wine/wine64';
const PATIENCE_MS = 120_000;
const env = { ...process.env, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=', LANG: 'C.UTF-8' };
const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Under Wine the standard streams must be files. Arguments that are paths get their Windows form. */
function start(...args) {
  const [input, log] = [tempFile('in', ''), tempFile('log', '')];
  const files = [openSync(input), openSync(log, 'a')];
  const words = args.map((word) => (String(word).startsWith('/') ? windowsPath(word) : String(word)));
  const child = spawn(WINE, [process.env.WINDOWS_NODE, ...words], { env, stdio: [files[0], files[1], files[1]] });
  files.forEach((file) => closeSync(file));
  const ended = once(child, 'close').then(([code]) => code);
  const stop = () => (child.kill('SIGKILL'), ended);
  afterTest(stop);
  const output = () => readFileSync(log, 'utf8');
  const prints = (pattern) =>
    until(() => pattern.exec(output()), PATIENCE_MS).catch(() => assert.fail(`No ${pattern} in: ${output()}`));
  return { ended, stop, output, prints };
}

async function run(...args) {
  const { ended, output } = start(GEVI, ...args);
  assert.equal(await ended, 0, output());
  return output();
}

describe('on Node.js for Windows, under Wine', function () {
  this.timeout(3 * PATIENCE_MS);

  before(() => {
    assert.ok(
      existsSync(WINE) && existsSync(process.env.WINDOWS_NODE ?? ''),
      'Install wine64, and name a node.exe in WINDOWS_NODE.',
    );
    env.WINEPREFIX = mkdtempSync(join(tmpdir(), 'gevi-wine-'));
    execFileSync(WINE, ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  });

  after(() => {
    // It ends by itself once its programs have.
    execFileSync('/usr/lib/wine/wineserver', ['-w'], { env, stdio: 'ignore' });
    rmSync(env.WINEPREFIX, { recursive: true });
  });

  it('the command converts a setup and back, and edits one that another program has open', async () => {
    const platform = start('-p', 'process.platform');
    await platform.prints(/win32/);
    const [path, json] = [tempFile('Süd site.set', SAMPLE), join(tempFolder(), 'site.json')];
    await run('set', 'to-json', path, '-o', json);
    await run('set', 'from-json', json, '-o', `${json}.set`);
    assert.deepEqual(readFileSync(`${json}.set`), SAMPLE);

    // It lets go only once the command has reached its rename.
    const hold = `const fs = require('fs'), path = process.argv[1]; fs.openSync(path); console.log('open');
      setInterval(() => fs.existsSync(path + '.bak-1') && setTimeout(process.exit, 1500), 50);`;
    await start('-e', hold, path).prints(/open/);
    await run('set', 'put', path, 'GETAS/TCPPort', 7800);
    assert.match(JSON.stringify(decodeSet(readFileSync(path))), /"TCPPort","value":7800/);
  });

  it('the gateway serves a token that the command has made, until it is revoked', async () => {
    const [peer, folder] = [await startPeer(), tempFolder()];
    const tokens = join(folder, 'tokens.json');
    const [token] = /gevi_\S+/.exec(await run('token', 'create', 'lodge', '--role', 'operator', '--tokens', tokens));
    const gateway = start(
      GEVI,
      'bridge',
      '--upstream',
      `127.0.0.1:${peer.port}`,
      '--port',
      0,
      '--events-port',
      0,
      '--tokens',
      tokens,
      '--audit',
      join(folder, 'audit'),
    );
    const [, port, eventsUrl] = await gateway.prints(/listening on [\d.]+:(\d+), events at (ws\S+?events)/);
    const { link } = await openSite({ transport: 'bridge', port, eventsUrl }, { token });
    assert.deepEqual(
      [await link.send(command('CrossSwitch(7,2,0)')), peer.lines],
      [{ confirmed: true }, ['CrossSwitch(7,2,0)']],
    );
    await run('token', 'revoke', 'lodge', '--tokens', tokens);
    await assert.rejects(link.send(command('CrossSwitch(8,2,0)')));
    assert.equal(peer.lines.length, 1);
  });

  it('Node-RED takes an upload, saves a picture, and still has its alarm after it is killed', async () => {
    const folder = tempFolder();
    const pack = join(folder, 'node_modules', manifest.name);
    mkdirSync(pack, { recursive: true });
    for (const name of ['package.json', 'dist', 'proto'])
      cpSync(join(ROOT, name), join(pack, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(pack, 'node_modules'));
    const settings = {
      uiHost: '127.0.0.1',
      flowFile: 'flows.json',
      credentialSecret: false,
      telemetry: { enabled: false },
      externalModules: { palette: { allowInstall: false } },
    };
    writeFileSync(join(folder, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);
    const startNodeRed = async () => {
      const nodeRed = start(join(NODE_RED, 'red.js'), '--userDir', folder, '--port', 0);
      const [url] = await nodeRed.prints(/http:\/\/127\.0\.0\.1:\d+\//);
      await nodeRed.prints(/Started flows/);
      const post = async (path, body = '{}', type = 'application/json') =>
        (await fetch(url + path, { method: 'POST', headers: { 'content-type': type }, body })).text();
      return {
        ...nodeRed,
        post,
        alarm: async () =>
          JSON.parse(await post('gevi/servers/server/live'))?.monitors.map(({ cameraName, alarm }) => [
            cameraName,
            alarm?.state,
          ]),
      };
    };
    const first = await startNodeRed();
    const request = JSON.stringify({ kind: 'inventoryFile', name: 'Süd.csv', draft: {} });
    const { value } = JSON.parse(
      await first.post('gevi/upload', `${request}\nnumber,name\n7,Tür: Süd`, 'application/octet-stream'),
    );
    const nodes = [
      { id: 'go', type: 'inject', payload: 'true', payloadType: 'bool', wires: [['alarm']] },
      gevi('alarm', 'alarm', { cameras: 7, monitors: 1 }, 'picture'),
      gevi('picture', 'picture', { folder: 'pictures' }, 'say'),
      { id: 'say', type: 'debug', console: true, complete: 'gevi.file', active: true },
    ];
    await first.post(
      'flows',
      JSON.stringify([
        { id: 'tab', type: 'tab' },
        simulated({ inventoryFile: value }),
        ...nodes.map((node) => ({ ...node, z: 'tab', x: 0, y: 0 })),
      ]),
    );
    await until(async () => (await first.post('inject/go')) === 'OK');
    await first.prints(/pictures\\7_T.+r-S.+d_.*\.jpg/);
    await until(() =>
      readdirSync(join(folder, 'gevi-state')).some(
        (name) => name.endsWith('.json') && readFileSync(join(folder, 'gevi-state', name), 'utf8').includes('"active"'),
      ),
    );
    assert.doesNotMatch(first.output(), /\[error\]/);
    await first.stop();
    await becomes((await startNodeRed()).alarm, [['Tür: Süd', 'active']]);
  });
});

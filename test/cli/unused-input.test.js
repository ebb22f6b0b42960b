const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { closeSync, openSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { INVENTORY_PATH } = require('../support/fake-site');
const { afterTest, tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, isConnected, openLink } = require('../support/links');
const { siteWith } = require('../support/mapping-flows');
const { GEVI } = require('../support/paths');
const { absentPeer, startPeer } = require('../support/peer');
const { runGevi, startGevi, startNode } = require('../support/processes');
const { SAMPLE, SAMPLE_PATH, file, local, rule, str } = require('../support/set-bytes');

const startBridge = (args, env) =>
  startNode([GEVI, 'bridge', '--port', '0', '--events-port', '0', ...args], { cwd: tempFolder(), env });

async function warningsOfBridge(args, env) {
  const run = startBridge(args, env);
  await run.prints(/REST API/);
  return (await run.stop()).stderr.match(/(?<=Warning: ).*/g) ?? [];
}

function assertEach(lines, patterns) {
  assert.equal(lines.length, patterns.length, lines.join('\n'));
  patterns.forEach((pattern, at) => assert.match(lines[at], pattern));
}

describe('gevi drops and overwrites nothing in silence', () => {
  it('gives a token the cameras of every --cameras', async () => {
    const tokens = join(tempFolder(), 'tokens.json');
    await runGevi('token', 'create', 'lodge', '--tokens', tokens, '--cameras', 1, '--cameras', '2,3');
    assert.deepEqual(JSON.parse(readFileSync(tokens)).tokens[0].cameras, [1, 2, 3]);
  });

  it('keeps an inventory that is also named as the output, or is standard input', async () => {
    const [names, sheet] = [readFileSync(INVENTORY_PATH), 'a,b'];
    const [inventory, piped] = [tempFile('i.csv', names), tempFile('sheet.txt', sheet)];
    const { code } = await runGevi('mappings', 'to-flows', SAMPLE_PATH, '--inventory', inventory, '-o', inventory);
    assert.deepEqual([code, readFileSync(inventory)], [2, names]);
    const input = openSync(piped, 'r');
    afterTest(() => closeSync(input));
    const args = [GEVI, 'mappings', 'from-sheet', '-', '--base', SAMPLE_PATH, '-o', piped];
    const { stderr } = spawnSync(process.execPath, args, { stdio: [input, 'pipe', 'pipe'] });
    assert.match(String(stderr), /^--output would overwrite .* read as SHEET/);
  });

  it('writes no setup over a token file, and no audit or state into a setup', async () => {
    const [tokens, setup] = [join(tempFolder(), 'tokens.json'), tempFile('site.set', SAMPLE)];
    await runGevi('token', 'create', 'lodge', '--tokens', tokens);
    const { stderr } = await runGevi('set', 'put', setup, 'GETAS/TCPPort', 1, '-o', tokens);
    assert.match(stderr, /holds a gateway's tokens/);
    for (const option of ['--audit', '--state'])
      assert.match((await startBridge(['--upstream', 'simulator', option, setup]).ended).stderr, /is a .set file/);
    assert.deepEqual(readFileSync(setup), SAMPLE);
  });

  it('takes -h after -- for a value', async () => {
    const path = tempFile('site.set', file(str('Text', '')));
    await runGevi('set', 'put', path, 'Text', '--', '-h');
    assert.deepEqual(readFileSync(path), file(str('Text', '-h')));
  });

  it('names an unused option and variable, and does its work all the same', async () => {
    const args = [GEVI, 'doctor', `127.0.0.1:${(await absentPeer()).port}`, '--json', '--bindings', 'a=b,a=c'];
    const { stdout, stderr } = await startNode(args, { env: { GEVI_TOKEN: 'test-only' } }).ended;
    assert.equal(JSON.parse(stdout).verdict, 'refused');
    assertEach(stderr.match(/(?<=^Warning: ).*/gm), [
      /--bindings is not used with the telnet/,
      /^GEVI_TOKEN/,
      /has a twice/,
    ]);
  });

  it('names what the gateway does not use', async () => {
    const settings = tempFile('settings.json', {
      host: 'other.example',
      product: 'gcore',
      settings: { terminator: 'lf', product: 'gcore' },
    });
    const options =
      '--upstream simulator --product gevisoft --insecure --ffmpeg ffmpeg --allow-host a:1 --allow-origin https://a.example/panel';
    assertEach(
      await warningsOfBridge([...options.split(' '), '--settings', settings], { GEVI_VIDEO_PASSWORD: 'test-only' }),
      [
        /"product" is not used, since it stands outside/,
        /"host" is not used, since it stands outside/,
        /"product" .* the options make it "gevisoft"/,
        /"terminator" .* with the simulator/,
        /"a:1" in --allow-host/,
        /--insecure is not used on 127/,
        /every page of https:..a.example is allowed/,
        /^GEVI_VIDEO_PASSWORD/,
        /--ffmpeg/,
      ],
    );
  });

  it("takes the doctor's report without a warning, and refuses settings that are no object", async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.write('CrossSwitch(1,2,0)\r\n') });
    const [address, report] = [`127.0.0.1:${peer.port}`, join(tempFolder(), 'report.json')];
    await runGevi('doctor', address, '--listen', 0.5, '--json', '-o', report);
    assert.deepEqual(await warningsOfBridge(['--upstream', address, '--settings', report]), []);
    const { code, stderr } = await startBridge(['--upstream', address, '--settings', tempFile('a.json', [])]).ended;
    assert.match(`${code} ${stderr}`, /^1 .*as a JSON object, got a list/);
  });

  it('runs the mappings of a setup from standard input', async () => {
    const simulator = startGevi('simulate', '--port', 0, '--setup', '-');
    simulator.child.stdin.end(siteWith(rule(1, 700, [local(1, 8, 2)])));
    const link = openLink({ port: (await simulator.prints(/127\.0\.0\.1:(\d+)/))[1] });
    await isConnected(link);
    await link.send(command('CrossSwitch(700,1,0)'));
    await until(() => link.heard.includes('CrossSwitch(8,2,0)'));
  });

  it('passes on the warnings of an inventory and a recording', async () => {
    const inventory = tempFile('i.csv', 'kind,number,name\ncamera,1,Door\ncamera,2,Door\n');
    const simulator = startGevi(
      'simulate',
      '--port',
      0,
      '--inventory',
      inventory,
      '--product',
      'gcore',
      '--setup',
      SAMPLE_PATH,
    );
    await simulator.prints(/the same name[^]*Only a GeViSoft runs mappings/);
    const day = tempFile('day.jsonl', '{"time":"2026-01-01T00:00:00Z","text":"A()"}\n{"time":"20');
    assert.match((await runGevi('survey', SAMPLE_PATH, '--traffic', day)).stderr, /cut off/);
  });

  it('names a key that a JSON file has twice, once', async () => {
    const catalog = tempFile('catalog.json', '[{ "name": "A", "name": "B" }]');
    const edits = tempFile('edits.json', '{ "op": "delete-mapping", "id": 1, "id": 2 }');
    const { stderr } = await runGevi('set', 'edit', SAMPLE_PATH, edits, '--catalog', catalog, '--dry-run');
    assertEach(stderr.match(/^Warning: .*/gm), [
      /edits.json: "id" is given more than once/,
      /catalog.json: "name" is given more than once/,
    ]);
    const config = tempFile('gateway.json', { upstream: 'simulator', catalog });
    assertEach(await warningsOfBridge(['--config', config]), [/"name" is given more than once/]);
  });

  it('says that only the first line is the password', async () => {
    const run = startGevi('user', 'add', 'anna', '--users', join(tempFolder(), 'users.json'));
    run.child.stdin.end('test-only password\nand more\n');
    const { code, stderr } = await run.ended;
    assert.match(`${code} ${stderr}`, /^0 Warning: The password is the first line/);
  });
});

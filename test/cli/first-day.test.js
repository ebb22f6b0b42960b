const assert = require('node:assert/strict');
const { appendFileSync, readFileSync, writeFileSync } = require('node:fs');
const { connect } = require('node:net');
const { join } = require('node:path');
const { afterTest, becomes, tempFile, tempFolder, until } = require('../support/lifecycle');
const { absentPeer, startPeer } = require('../support/peer');
const { runGevi, startGevi } = require('../support/processes');
const { SAMPLE, dir, file, local, rule } = require('../support/set-bytes');
const { RULES, STRANGER, door, input, siteOf, toCore } = require('../support/stranger');

const setFile = (bytes) => tempFile('site.set', bytes);
const linesOf = (...texts) =>
  texts.map((text, at) => `${JSON.stringify({ time: new Date(1e12 + 500 * at).toISOString(), text })}\n`).join('');
const traffic = (...texts) => tempFile('day.jsonl', linesOf(...texts));
const readLines = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function learn(bytes, ...more) {
  const path = join(tempFolder(), 'catalog.json');
  const { code, stderr } = await runGevi('catalog', 'learn', setFile(bytes), '-o', path, ...more);
  assert.equal(code, 0, stderr);
  const entries = JSON.parse(readFileSync(path));
  return {
    path,
    stderr,
    entries,
    brief: entries.map(
      ({ product, name, code: number, inferred }) => `${product} ${name} ${number}${inferred ? '?' : ''}`,
    ),
  };
}

describe('gevi catalog learn', () => {
  it('takes what outputs prove, marks what captions suggest, and gives a catalog under which the mappings fire', async () => {
    const { brief, entries, path } = await learn(STRANGER);
    assert.deepEqual(brief, [
      'gcore PanStop 8102',
      'gcore PrePosCallUp 8150',
      'gevisoft InputContact 7301?',
      'gevisoft PanLeft 7101?',
      'gevisoft PanStop 7109?',
      'gevisoft CloseContact 7302?',
    ]);
    assert.match(
      entries[2].inferred,
      /1 of 2 captions.*"InputContact 3 -> PrePosCallUp".*GlobalContactID is taken for Contact/,
    );
    const day = traffic('InputContact(3,true)', 'InputContact(4,false)', 'PanLeft(7,99)');
    const { fired, never } = JSON.parse(
      (await runGevi('mappings', 'try', setFile(STRANGER), '--traffic', day, '--catalog', path, '--json')).stdout,
    );
    assert.deepEqual(
      [fired, never].map((list) => list.map(({ id }) => id)),
      [
        [1, 3],
        [2, 4],
      ],
    );
    assert.deepEqual((await learn(STRANGER, '--catalog', path)).entries, entries);
    assert.deepEqual((await learn(STRANGER, '--proven')).brief, brief.slice(0, 2));
  });

  it('keeps the entries of the file that it writes, and prefers the code whose parameters fit', async () => {
    const path = tempFile('catalog.json', [{ name: 'OpenGate' }]);
    const setup = siteOf(
      input(1, 7101, 'PanLeft stop', { Camera: 1 }, [], []),
      input(2, 7102, 'PanStop on motion', { VideoInput: 1 }, [], []),
      input(3, 7103, 'PanStop', { Camera: 1 }, [], []),
    );
    await runGevi('catalog', 'learn', setFile(setup), '-o', path);
    assert.deepEqual(
      JSON.parse(readFileSync(path)).map(({ name, code }) => [name, code]),
      [
        ['OpenGate', undefined],
        ['PanLeft', 7101],
        ['PanStop', 7103],
      ],
    );
  });

  it('lists disagreements and leaves them out, and fills no gap', async () => {
    const ptz = (number, code, caption, outputs = []) =>
      input(number, code, caption, { Camera: 1, Speed: 0 }, ['Camera'], outputs);
    const { brief, stderr } = await learn(
      siteOf(
        ptz(1, 7101, 'PanLeft', [toCore(1, 'PanLeft(Camera: 1)')]),
        ptz(2, 7101, 'PanRight', [toCore(2, 'TiltUp(Camera: 1)')]),
        ptz(3, 7103, 'TiltUp', [toCore(3, 'TiltUp(Camera: 1)')]),
        ptz(4, 7104, 'tilt up'),
        ptz(5, 7105, 'CrossSwitch'),
        ptz(6, 7102, 'between two known ones'),
      ),
    );
    assert.deepEqual(brief, []);
    for (const reason of [
      /7101.*different actions: PanLeft.*PanRight/,
      /7103, 7104 all name TiltUp/,
      /7105.*CrossSwitch has the code 100/,
      /7102.*no caption names/,
      /PanLeft has the code 1 .*9294 in the catalog/,
      /TiltUp has the code 2 .*otherwise/,
    ])
      assert.match(stderr, reason);
  });
});

describe('gevi catalog teach', () => {
  it('pairs what learn has left open, after which the list and the report name the device', async () => {
    const bytes = siteOf(input(1, 220, 'TiltUp', { Unit: 7 }, ['Unit'], []));
    const [setup, inventory] = [setFile(bytes), tempFile('names.csv', 'number,name\n7,Yard\n')];
    const { path, stderr } = await learn(bytes);
    assert.match(stderr, /Inferred: code 220.* is TiltUp[^]*Unpaired: GeViSoft's TiltUp has Unit/);
    const teach = (...more) => runGevi('catalog', 'teach', ...more, '--setup', setup, '-o', path);
    assert.equal((await teach('TiltUp', '--pair', 'Unit')).code, 2);
    assert.match((await teach('TiltUp(7,128)')).stderr, /Unit is taken for Camera/);
    assert.equal(JSON.parse(readFileSync(path)).length, 1);
    const common = [setup, '--catalog', path, '--inventory', inventory];
    const [list, report] = await Promise.all([
      runGevi('mappings', 'list', ...common),
      runGevi('mappings', 'report', ...common, '--language', 'de', '-o', '-'),
    ]);
    assert.match(list.stdout, /TiltUp\(Unit: 7 \[Yard\]\)/);
    assert.match(report.stdout, /Stand: .* · Revision [\da-f]{16}[^]*Unit: 7 \[Yard\]/);
  });
});

describe('gevi mappings report --flows', () => {
  it('lists the mappings that were moved', async () => {
    const [left, flows] = ['left.set', 'flows.json'].map((name) => join(tempFolder(), name));
    const setup = setFile(siteOf(rule(1, 1, [local(1, 2, 5)]), rule(2, 3, [local(1, 4, 5)], { caption: 'gate' })));
    await runGevi('mappings', 'move', setup, '--id', 2, '-o', left, '--flows-out', flows);
    const { stdout } = await runGevi('mappings', 'report', left, '--flows', flows, '-o', '-');
    assert.match(stdout, /has 1 mapping in 1 pattern. 1 more runs in Node-RED[^]*>N1<.*>gate<[^]*VideoInput: 4/);
  });
});

describe('gevi record', () => {
  it('sends nothing, masks secrets, marks an outage, and goes on in its own file', async () => {
    const [peer, path] = [await startPeer(), tempFile('day.jsonl', `${linesOf('Old()')}{"time":"20`)];
    const run = startGevi('record', `127.0.0.1:${peer.port}`, '-o', path);
    await peer.connected();
    peer.push(
      'Login(User: "anna", Password: "hunter2")',
      'CustomAction(1,"token: hunter2")',
      'Hello there',
      'Open(PIN: 1)',
      'Show("rtsp://a:b@c/")',
    );
    await until(() => readFileSync(path, 'utf8').includes('Show'));
    peer.drop();
    await peer.connected();
    peer.push('CustomAction(2,"T\xfcr")');
    await until(() => readFileSync(path, 'utf8').includes('Tür'));
    assert.deepEqual([(await run.stop()).code, peer.bytes], [0, '']);
    const { stderr, stdout } = await runGevi('mappings', 'try', setFile(SAMPLE), '--traffic', path);
    assert.match(stdout + stderr, /^6 actions[^]*1 gap[^]*1 line from the server[^]*cut off, and were skipped: 2/);
    writeFileSync(path, readFileSync(path, 'utf8').replace('{"time":"20\n', ''));
    assert.deepEqual(
      readLines(path).map(({ text, note }) => note ?? text),
      [
        'Old()',
        'connected',
        'Login(User: "anna", Password: "********")',
        'CustomAction(Int: 1, String: "********")',
        'skipped',
        'Open(PIN: "********")',
        'Show("********")',
        'gap',
        'connected',
        'CustomAction(2,"Tür")',
      ],
    );
  });

  it('fails, and names the line end, if it hears no action', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.write('CrossSwitch(1,2,0)\x03') });
    const { code, stderr } = await runGevi('record', `127.0.0.1:${peer.port}`, '-o', '-', '--seconds', 1);
    assert.match(`${code} ${stderr}`, /^1 [^]*--terminator/);
  });

  it('fails if it never reaches the server, and touches no file that is no recording', async () => {
    const [address, other] = [`127.0.0.1:${(await absentPeer()).port}`, setFile(SAMPLE)];
    const runs = await Promise.all(
      [join(tempFolder(), 'new'), other].map((path) => runGevi('record', address, '-o', path, '--seconds', 0.3)),
    );
    assert.match(
      runs.map(({ code, stderr }) => `${code} ${stderr}`).join(''),
      /^1 [^]*never reached.\n1 .*is no recording/,
    );
    assert.deepEqual(readFileSync(other), SAMPLE);
  });
});

describe('gevi simulate --replay', () => {
  it('plays a recording as it is to its first client, and adds no outputs', async () => {
    const texts = ['CrossSwitch(41,1,0)', 'CrossSwitch(900,77,0)', 'CustomAction(1,"Wejście")'];
    const run = startGevi('simulate', '--port', 0, '--replay', traffic(...texts), '--speed', 'max');
    const [, port] = await run.prints(/127.0.0.1:(\d+)/);
    let heard = '';
    const socket = connect(port, '127.0.0.1').on('data', (bytes) => (heard += bytes));
    afterTest(() => socket.destroy());
    await run.prints(/ended, after 3 actions/);
    socket.write('ClearVideoOutput(77)\r\n');
    await becomes(() => heard.trim().split('\r\n'), [...texts, '4;ClearVideoOutput(77)', 'ClearVideoOutput(77)']);
  });

  it('refuses a broken recording before it starts', async () => {
    const path = traffic('A()');
    appendFileSync(path, '{"time":"yesterday","text":"B()"}\n');
    const { code, stderr } = await runGevi('simulate', '--port', 0, '--replay', path);
    assert.match(`${code} ${stderr}`, /^1 Check line 2 .*ISO form/);
  });
});

describe('gevi mappings try', () => {
  const pan = (camera) => toCore(9294, `@ PanLeft (Camera: ${camera})`);
  const live = [
    rule(1, 1, [local(1, 2, 5)]),
    rule(2, 2, [pan(2)]),
    rule(3, 3, [local(1, 8, 5), local(2, 9, 5)]),
    rule(4, 4, [pan(4)]),
  ];
  const day = ['CrossSwitch(1,1,0)', 'CrossSwitch(2,5,0)', 'CrossSwitch(3,1,0)', 'CrossSwitch(2,1,0)'];
  const tryOut = async (rules, ...more) => {
    const { code, stdout, stderr } = await runGevi(
      'mappings',
      'try',
      setFile(siteOf(...rules)),
      '--traffic',
      traffic(...day),
      '--json',
      ...more,
    );
    return { code, stderr, ...JSON.parse(stdout) };
  };
  const against = (rules) => tryOut(rules, '--against', setFile(siteOf(...live)));

  it('counts each firing once, although the recording holds the outputs too', async () => {
    const { code, echoes, fired, never, untried } = await tryOut([...live, door(5, 1, 'door', [])]);
    assert.deepEqual(
      [code, echoes, fired.map(({ id, count }) => [id, count]), never[0].id, untried[0].id],
      [
        0,
        1,
        [
          [1, 1],
          [2, 2],
          [3, 1],
        ],
        4,
        5,
      ],
    );
  });

  it('lists exactly the outputs that a change adds, loses or reorders, chains included', async () => {
    const { code, differences } = await against([
      rule(1, 1, [pan(7)]),
      live[1],
      rule(3, 3, [local(1, 9, 5), local(2, 8, 5)]),
      live[3],
    ]);
    assert.deepEqual(
      [code, ...differences.map(({ change, count, output, first }) => `${change} ${count} ${output} on ${first.text}`)],
      [
        1,
        'added 1 PanLeft(Camera: 7) on G-Core north-core on CrossSwitch(1,1,0)',
        'lost 1 CrossSwitch(SwitchMode: 0, VideoInput: 2, VideoOutput: 5) on GeViSoft on CrossSwitch(1,1,0)',
        'lost 1 PanLeft(Camera: 2) on G-Core north-core on CrossSwitch(1,1,0)',
        'reordered 1 CrossSwitch(SwitchMode: 0, VideoInput: 9, VideoOutput: 5) on GeViSoft on CrossSwitch(3,1,0)',
      ],
    );
  });

  it('takes the outputs to a recorder that is gone for lost', async () => {
    const { code, stdout } = await runGevi(
      'mappings',
      'try',
      setFile(file(dir('MappingRules', ...live))),
      '--against',
      setFile(siteOf(...live)),
      '--traffic',
      traffic(...day),
    );
    assert.match(`${code} ${stdout}`, /^1 [^]*lost 2 x: PanLeft\(Camera: 2\) on G-Core north-core, code 9294/);
  });

  it('refuses a second recording, and to write over the first', async () => {
    const path = traffic(...day);
    for (const more of [
      ['--traffic', traffic(...day)],
      ['-o', path],
    ])
      assert.equal((await runGevi('mappings', 'try', setFile(SAMPLE), '--traffic', path, ...more)).code, 2);
  });

  it('says which changes the traffic does not test', async () => {
    const { code, differences, untested, stderr } = await against(live.slice(0, 3));
    assert.deepEqual([code, differences, untested.map(({ id, setup }) => [id, setup])], [0, [], [[4, 'earlier']]]);
    assert.match(stderr, /does not test 1 changed mapping/);
  });

  it('reads a recording as PowerShell saves it, and refuses one without actions', async () => {
    const run = (content) =>
      runGevi('mappings', 'try', setFile(siteOf(...live)), '--traffic', tempFile('day.jsonl', content));
    const [clean, wide, empty] = await Promise.all(
      [linesOf(...day), Buffer.from(`\ufeff${linesOf(...day).replaceAll('\n', '\r\n')}`, 'utf16le'), ''].map(run),
    );
    assert.deepEqual([wide.stdout, empty.code], [clean.stdout, 1]);
  });
});

describe('gevi survey', () => {
  it('prints types, shapes, codes and signatures, and no caption, alias, host, user name or value', async () => {
    const day = traffic('Login(anna, "hunter2", 4711, { Vault: 1 })', 'User:anna', 'anna (logged in)');
    const { stdout } = await runGevi('survey', setFile(siteOf(...RULES)), '--traffic', day);
    const { setup, traffic: heard } = JSON.parse(stdout);
    assert.equal(setup.inputs['gevisoft 7301 ?(GlobalContactID: int32, State: bool)'], 2);
    assert.equal(setup.outputs['gcore 8150 PrePosCallUp(Camera: integer, Position: integer)'], 1);
    assert.equal(setup.shapes['/Users/*/Password: type 7 (string)'], 1);
    assert.deepEqual(heard.signatures, { 'Login(word, text, integer, group)': 1, '(unreadable)': 2 });
    assert.doesNotMatch(stdout, /yard|Vault|siren|north|example|anna|admin|night|hunter2|ffff|4711/);
  });
});

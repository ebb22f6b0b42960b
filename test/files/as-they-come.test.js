const assert = require('node:assert/strict');
const fs = require('node:fs');
const { join } = require('node:path');
const iconv = require('iconv-lite');
const sinon = require('sinon');
const { Catalog, decodeSet, editSet, encodeSet, setFromJson, setToJson } = require('../..');
const { decodeTextFile } = require('#src/common/encodings');
const { GeviError } = require('#src/common/errors');
const { Poller } = require('#src/files/polling');
const { Recording } = require('#src/files/read-recording');
const { rewriteFile } = require('#src/files/safe-write');
const { Gatekeeper } = require('#src/gateway/gatekeeper');
const { createToken } = require('#src/gateway/tokens');
const { readInventory } = require('#src/inventory/read-inventory');
const { Site } = require('#src/site/site');
const { fakeClock, tempFile, tempFolder, until } = require('../support/lifecycle');
const { runGevi, startGevi } = require('../support/processes');
const { SAMPLE, SAMPLE_PATH, dir, entry, file, int, str } = require('../support/set-bytes');
const { version } = require('../../package.json');

const failure = (code) => Object.assign(new Error(code), { code });
const namesIn = (bytes, encoding) => readInventory(Buffer.from(bytes), encoding).list.cameras.map(({ name }) => name);

describe('the guess of a code page', () => {
  const TEXTS = {
    'windows-1250': [
      'Wejście główne',
      'Wejście',
      'Łódź',
      'Přízemí, dveře',
      'Vjezd do garáže, šatna, příjem',
      'Ušće, đak',
      'Poartă, ieşire',
    ],
    'windows-1251': ['Главный вход', 'Камера 1, Двор', "Під'їзд №2"],
    'windows-1252': [
      'Tür Süd, Straße',
      'Entrée, fenêtre, cœur, à côté',
      'España, Tür, fenêtre',
      'Dør på gården',
      'Portão, recepção',
      'Lager 20 m³, 5 €, ½',
      '¿Dónde?',
    ],
  };
  for (const [encoding, texts] of Object.entries(TEXTS))
    for (const text of texts)
      it(`reads "${text}" in ${encoding}`, () =>
        assert.equal(decodeTextFile(iconv.encode(`1,${text}\r\n`, encoding)).text, `1,${text}\r\n`));

  it('warns unless the text reads alike in all pages that make sense of it, and can be overridden', () => {
    const csv = (name, encoding) => iconv.encode(`number,name\n1,${name}\n`, encoding);
    assert.deepEqual(readInventory(csv('Tür', 'windows-1252')).warnings, []);
    assert.match(
      String(readInventory(csv('Dveře', 'windows-1250')).warnings[0]),
      /read as windows-1252, which is a guess.*inventoryEncoding/,
    );
    const site = new Site({
      inventoryFile: tempFile('a.csv', csv('Dveře', 'windows-1250')),
      inventoryEncoding: 'CP1250',
    });
    assert.deepEqual([site.inventory.nameOf('camera', 1), site.inventoryProblems], ['Dveře', []]);
    assert.deepEqual(
      [namesIn(csv('Είσοδος', 'windows-1253'), 'windows-1253'), namesIn(csv('Dveře', 'utf-8'), 'windows-1251')],
      [['Είσοδος'], ['Dveře']],
    );
  });

  it('serves a .set too, which keeps its bytes and gets new text in its own page', async () => {
    const polish = (text) => str('A', iconv.encode(text, 'windows-1250'));
    const bytes = file(polish('Wejście główne'));
    const setup = decodeSet(bytes);
    assert.deepEqual(
      [setup.root.children[0].value, setup.encoding, setup.warnings.length],
      ['Wejście główne', 'windows-1250', 1],
    );
    assert.deepEqual([encodeSet(setup), encodeSet(setFromJson(JSON.parse(setToJson(setup))))], [bytes, bytes]);
    assert.deepEqual(
      encodeSet(editSet(setup, [{ op: 'set', path: 'A', value: 'Żółć' }], Catalog.builtIn).setup),
      file(polish('Żółć')),
    );
    const { stdout, stderr } = await runGevi(
      'set',
      'get',
      tempFile('a.set', file(polish('Dveře'))),
      'A',
      '--encoding',
      '1250',
    );
    assert.deepEqual([stdout, stderr], ['Dveře\n', '']);
  });
});

describe('a CSV file', () => {
  it('with a quote that is never closed is refused with its row, whatever follows', () => {
    assert.throws(() => namesIn('number,name\n1,"Yard\n2,Gate\n3,Hall\n4,"Roof"\n'), /Row 2: a quote is never closed/);
  });

  it('may have spaces around a quoted cell', () => {
    assert.deepEqual(readInventory(Buffer.from('number,name,location\n1, "Yard, north" , Outside\n')).list.cameras, [
      { number: 1, name: 'Yard, north', location: 'Outside' },
    ]);
  });
});

describe('a .set with widths that were only reported', () => {
  const odd = (text) =>
    file(entry(2, 'A', Buffer.of(1)), str('Name', text), entry(3, 'B', Buffer.of(1, 2)), dir('Z', int('Port', 1)));

  it('is read with sane names, whatever text follows', () => {
    for (const text of ['Pxyz', 'Parking deck', '', '\x04\x01']) {
      const { root } = decodeSet(odd(text));
      assert.deepEqual(
        [root.children.map(({ name }) => name), root.children[1].value],
        [['A', 'Name', 'B', 'Z'], text],
      );
    }
  });

  it('has its first doubtful entry named if it cannot be read', () => {
    assert.throws(
      () => decodeSet(file(dir('X', entry(2, 'A', Buffer.of(1, 2, 3))), str('Name', 'Parking deck'), int('Port', 1))),
      /X\/A.*the type 2, whose width is not confirmed/,
    );
  });
});

describe('a write', () => {
  const replace = (path) => rewriteFile(path, 100, () => Buffer.from('new'));

  it('waits for a program that has the file open', async () => {
    const path = tempFile('a.set', 'old');
    sinon
      .stub(fs.promises, 'rename')
      .callThrough()
      .onCall(0)
      .rejects(failure('EPERM'))
      .onCall(1)
      .rejects(failure('EBUSY'));
    await replace(path);
    assert.equal(fs.readFileSync(path, 'utf8'), 'new');
  });

  it('works on a share without modes and links', async () => {
    const path = tempFile('a.set', 'old');
    const handle = await fs.promises.open(path);
    await handle.close();
    for (const [owner, method] of [
      [Object.getPrototypeOf(handle), 'chmod'],
      [fs.promises, 'link'],
      [fs.promises, 'copyFile'],
    ])
      sinon.stub(owner, method).rejects(failure('EPERM'));
    await replace(path);
    assert.deepEqual(
      [path, `${path}.bak-1`].map((each) => fs.readFileSync(each, 'utf8')),
      ['new', 'old'],
    );
  });

  it('says to mount the folder, and leaves nothing behind', async () => {
    const path = tempFile('a.set', 'old');
    let now = performance.now();
    sinon.stub(performance, 'now').callsFake(() => now);
    sinon.stub(fs.promises, 'rename').callsFake(() => ((now += 3000), Promise.reject(failure('EBUSY'))));
    await assert.rejects(replace(path), { code: 'FILE_ERROR', message: /mount its folder/ });
    assert.deepEqual(fs.readdirSync(join(path, '..')), ['a.set']);
  });
});

describe('a file that cannot be read for a moment', () => {
  it('is read again by a watch, although it has not changed', async () => {
    const [clock, seen] = [fakeClock(), []];
    let failures = 4;
    const read = async () =>
      failures-- > 0 ? Promise.reject(new GeviError('FILE_ERROR', 'in use')) : { revision: 'a' };
    const poller = new Poller(
      { read, signature: async () => 'same' },
      { changed: () => seen.push('changed'), failed: () => seen.push('failed') },
      500,
    );
    await clock.tickAsync(5000);
    poller.stop();
    assert.deepEqual(seen, ['failed', 'changed']);
  });

  it('is told as mended, also if it was seen half-written on its way back', async () => {
    const [clock, seen] = [fakeClock(), []];
    const faults = ['missing', 'missing', 'cut off'];
    const read = async () =>
      faults.length > 0 ? Promise.reject(new GeviError('FILE_ERROR', faults.shift())) : { revision: 'a' };
    const poller = new Poller(
      { read, readNow: () => ({ revision: 'a' }) },
      { changed: () => seen.push('changed'), failed: () => seen.push('failed') },
      500,
    );
    await clock.tickAsync(5000);
    poller.stop();
    assert.deepEqual(seen, ['changed', 'failed', 'changed']);
  });

  it('is read again by the gateway', async () => {
    const path = join(tempFolder(), 'tokens.json');
    const token = await createToken(path, { name: 'a', role: 'viewer' });
    const gatekeeper = new Gatekeeper({ tokenFile: path }, { failed() {}, warn() {} });
    const open = sinon.stub(fs, 'openSync').throws(failure('EBUSY'));
    await assert.rejects(gatekeeper.identify(`Bearer ${token}`), { code: 'UNAUTHENTICATED' });
    open.restore();
    assert.equal((await gatekeeper.identify(`Bearer ${token}`)).grant.name, 'a');
  });
});

describe('a recording with many lines that are cut off', () => {
  it('names the first, and counts them all', async () => {
    const whole = JSON.stringify({ time: '2026-01-31T13:05:04Z', text: 'CrossSwitch(1,2,0)' });
    const path = tempFile('cut.jsonl', `${'{"time":"20\n'.repeat(30)}${whole}\n`);
    const recording = new Recording(path, { product: 'gevisoft', catalog: Catalog.builtIn });
    for await (const { action } of recording.actions()) assert.equal(action.name, 'CrossSwitch');
    assert.match(recording.warnings.join(), /9, 10 and 20 more\.$/);
  });
});

describe('the command line, as a person means it', () => {
  const german = () => tempFile('a.set', file(str('Name', 'Tür 😀')));

  it('prints JSON in ASCII, and writes any result with -o', async () => {
    const [path, output] = [german(), join(tempFolder(), 'out')];
    const { stdout } = await runGevi('set', 'to-json', path, '-o', '-');
    assert.match(stdout, /^[\n -~]+$/);
    assert.equal(JSON.parse(stdout).entries[0].value, 'Tür 😀');
    assert.deepEqual(
      [(await runGevi('set', 'to-json', path, '-o', output)).stdout, fs.readFileSync(output, 'utf8')],
      ['', stdout],
    );
    assert.equal((await runGevi('set', 'stats', path, '-o', german())).code, 1);
    await runGevi('set', 'put', path, 'Name', 'Tor', '-o', output);
    assert.deepEqual(
      [output, path].map((each) => decodeSet(fs.readFileSync(each)).root.children[0].value),
      ['Tor', 'Tür 😀'],
    );
  });

  it('takes G-Core, Operator, HOST:PORT and --version', async () => {
    await startGevi('simulate', '--port', 0, '--product', 'G-Core').prints(/Simulated G-Core/);
    const tokens = join(tempFolder(), 'tokens.json');
    await runGevi('token', 'create', 'a', '--role', 'Operator', '--tokens', tokens);
    assert.equal(JSON.parse(fs.readFileSync(tokens)).tokens[0].role, 'operator');
    const { host, port } = JSON.parse(
      (await runGevi('mappings', 'to-flows', SAMPLE_PATH, '--host', 'nvr.example:7800')).stdout,
    ).find(({ product }) => product === 'gevisoft');
    assert.deepEqual([host, port, (await runGevi('--version')).stdout], ['nvr.example', 7800, `${version}\n`]);
  });

  it('keeps the exit code of a diff whose reader has left', async () => {
    const run = startGevi('set', 'diff', tempFile('a.set', SAMPLE), german(), '--json');
    run.child.stdout.destroy();
    await until(() => 'code' in run);
    assert.deepEqual([run.code, run.stderr], [1, '']);
  });
});

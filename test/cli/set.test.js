const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { runGevi } = require('../support/processes');
const { SAVED_FORMS } = require('../support/saved-forms');
const { SAMPLE, SAMPLE_PATH, SAMPLE_SECRETS, bool, edited, file, int, str } = require('../support/set-bytes');

async function fromJson(content, ...more) {
  const output = join(tempFolder(), 'out.set');
  const run = await runGevi('set', 'from-json', tempFile('in.json', content), '-o', output, ...more);
  return { ...run, bytes: existsSync(output) ? readFileSync(output) : undefined };
}

describe('gevi set', () => {
  it('converts to JSON and back, and says that the JSON holds secrets', async () => {
    const { stdout, stderr } = await runGevi('set', 'to-json', SAMPLE_PATH);
    assert.match(stderr, /passwords/);
    assert.deepEqual((await fromJson(stdout)).bytes, SAMPLE);
  });

  it('redacts, restores from the base, and writes nothing without it', async () => {
    const { stdout, stderr } = await runGevi('set', 'to-json', SAMPLE_PATH, '--redact');
    assert.deepEqual([SAMPLE_SECRETS.test(stdout), stderr], [false, '']);
    assert.deepEqual((await fromJson(stdout, '--base', SAMPLE_PATH)).bytes, SAMPLE);
    const { code, bytes } = await fromJson(stdout);
    assert.deepEqual([code, bytes], [1, undefined]);
  });

  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`reads JSON saved as ${form}`, async () => {
      assert.deepEqual((await fromJson(save('{\n"Tür": "Größe €"\n}\n'))).bytes, file(str('Tür', 'Größe €')));
    });
  }

  it('reads UTF-8 JSON with a stray Windows-1252 byte in it', async () => {
    const mixed = Buffer.concat([Buffer.from('{"a":"Größe '), Buffer.of(0xe9), Buffer.from('"}')]);
    assert.deepEqual((await fromJson(mixed)).bytes, file(str('a', 'Größe é')));
  });

  it('does not quote broken JSON, which may hold a password', async () => {
    const { code, stderr } = await fromJson(
      '{\n  "User": "operator",\n  "Password": hunter2,\n  "Host": "core.example"\n}',
    );
    assert.equal(code, 1);
    assert.match(stderr, /line 3, column 15/);
    assert.doesNotMatch(stderr, /hunter/);
  });

  it('gets values, masked unless revealed', async () => {
    const get = async (...args) => (await runGevi('set', 'get', SAMPLE_PATH, ...args)).stdout;
    const password = 'GeViGCoreServer/1/Password';
    assert.deepEqual(await Promise.all([get('GETAS/TCPPort'), get(password), get(password, '--reveal')]), [
      '7707\n',
      '********\n',
      'example-only\n',
    ]);
  });

  it('puts values in place', async () => {
    const path = tempFile('site.set', file(int('Offset', 1), str('Text', '')));
    assert.equal((await runGevi('set', 'put', path, 'Offset', '-5')).stdout, '~ Offset: 1 -> -5\n');
    assert.match((await runGevi('set', 'put', path, 'Ofset', '2')).stderr, /Did you mean "Offset"/);
    await runGevi('set', 'put', path, 'On', 'true', '--create');
    await runGevi('set', 'put', path, 'Text', 'true', '--create');
    assert.deepEqual(readFileSync(path), file(int('Offset', -5), bool('On', true), str('Text', 'true')));
  });

  it('applies a file of edits', async () => {
    const [path, edits] = [tempFile('site.set', SAMPLE), [{ op: 'delete-mapping', id: 2 }]];
    assert.equal((await runGevi('set', 'edit', path, tempFile('edits.json', edits))).code, 0);
    assert.deepEqual(readFileSync(path), edited(SAMPLE, edits));
  });

  it('exits 1 on a difference', async () => {
    const other = tempFile('other.set', edited(SAMPLE, { op: 'delete-mapping', id: 2 }));
    const [same, differs] = await Promise.all(
      [SAMPLE_PATH, other].map((path) => runGevi('set', 'diff', SAMPLE_PATH, path)),
    );
    assert.deepEqual(
      [same.code, same.stdout, differs.code, differs.stdout],
      [0, '', 1, '- MappingRules/2: "CrossSwitch C_101002 -> M"\n'],
    );
  });

  it('reports a damaged file in one line', async () => {
    const { code, stdout, stderr } = await runGevi('set', 'stats', tempFile('cut.set', SAMPLE.subarray(0, 260_000)));
    assert.deepEqual([code, stdout], [1, '']);
    assert.match(stderr, /^\S+cut\.set: Cannot read the .set file at offset \d+, in MappingRules\/\d+.*\n$/);
  });

  it('exits 2 without an output file', async () => assert.equal((await runGevi('set', 'from-json', 'x.json')).code, 2));
});

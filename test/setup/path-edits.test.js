const assert = require('node:assert/strict');
const { decodeSet, editSet, encodeSet } = require('../..');
const { SAMPLE, bool, dir, edited, entry, file, hex, int, str } = require('../support/set-bytes');

const getas = (...more) => file(dir('GETAS', bool('TCPEnabled', true), int('TCPPort', 7707), ...more));
const set = (path, value, more) => ({ op: 'set', path, value, ...more });

describe('set and delete', () => {
  it('keep the type of an entry', () => {
    assert.deepEqual(
      edited(getas(), [set('/GETAS/TCPPort', '80'), set(['GETAS', 'TCPEnabled'], 0)]),
      file(dir('GETAS', bool('TCPEnabled', false), int('TCPPort', 80))),
    );
  });

  const refusals = [
    [set('GETAS/TCPPort', 'high'), /GETAS\/TCPPort: expected a whole number/],
    [set('GETAS/TCPPort', 2 ** 31), /expected a whole number/],
    [set('GETAS/TCPPort', ''), /expected a whole number/],
    [set('GETAS/TCPPort', { a: 1 }), /type int32, which a set keeps/],
    [set('GETAS/TCPEnabled', 2), /true or false/],
    [set('GETAS', 1), /is a folder/],
    [set('', 1), /path is empty/],
    [set('GETAS/TCPPrt', 1), /Did you mean "GETAS\/TCPPort"/],
    [set('getas/TCPPort', 1), /Did you mean "GETAS\/TCPPort"/],
    [set('GETAS', { TCPPrt: 1 }), /Did you mean/],
    [set('GETAS/TCPPort/x', 1, { create: true }), /a value, not a folder/],
    [set('a/'.repeat(65), 1, { create: true }), /64 levels/],
    [set('x'.repeat(256), 1, { create: true }), /name has 256 bytes/],
    [{ op: 'delete', path: 'GETAS/Port' }, /no GETAS\/Port/],
    [{ op: 'set', path: 'GETAS/TCPPort' }, /value/],
    [{ op: 'sett' }, /op is set, delete/],
    [{ ...set('GETAS/TCPPort', 1), craete: true }, /craete/],
  ];
  for (const [edit, message] of refusals) {
    it(`refuse ${JSON.stringify(edit).slice(0, 70)}`, () => assert.throws(() => edited(getas(), edit), message));
  }

  it('create an entry at its sorted place when asked, and delete it without a trace', () => {
    const grown = edited(getas(), set('GETAS/Welcome/Text', 'hi', { create: true }));
    assert.deepEqual(grown, getas(dir('Welcome', str('Text', 'hi'))));
    assert.deepEqual(edited(grown, { op: 'delete', path: 'GETAS/Welcome' }), getas());
  });

  it('insert a number the way its siblings are ordered', () => {
    const withNames = (...names) => file(...names.map((name) => int(name, 0)));
    assert.deepEqual(
      edited(withNames('1', '10', '2'), set('11', 0, { create: true })),
      withNames('1', '10', '11', '2'),
    );
    assert.deepEqual(edited(withNames('1', '2'), set('11', 0, { create: true })), withNames('1', '2', '11'));
  });

  it('reach names with a slash and repeated names', () => {
    const odd = (a, b) => file(dir('a/b', int('x', 0), int('x', a), int('__proto__', b)));
    assert.deepEqual(edited(odd(0, 0), [set('a\\/b/x{#2}', 1), set(['a/b', '__proto__'], 2)]), odd(1, 2));
  });

  it('leave a value of unknown type alone', () => {
    assert.throws(
      () => edited(file(entry(9, 'Odd', hex('aabbccdd')), int('z', -1)), set('Odd', 1)),
      /kept but not changed/,
    );
  });

  it('never write a mask, or repeat a secret in an error', () => {
    assert.deepEqual(
      edited(SAMPLE, [set('Users/SysAdmin/Password', '********'), set('GeViGCoreServer/1', { Password: '********' })]),
      SAMPLE,
    );
    assert.throws(() => edited(SAMPLE, set('GETAS/Password', '********', { create: true })), /no real value to keep/);
    assert.throws(
      () => edited(file(int('Password', 1)), set('Password', 'hunter2')),
      (error) => !error.message.includes('hunter2'),
    );
  });

  it('warn that a changed user keeps its checksum', () => {
    assert.match(
      editSet(decodeSet(SAMPLE), set('Users/SysAdmin/Description', 'x')).warnings[0],
      /Checksum.*GeViSet may reject/,
    );
    assert.deepEqual(editSet(decodeSet(SAMPLE), set('GETAS/TCPPort', 1)).warnings, []);
  });

  it('apply a list wholly or not at all, and leave their input alone', () => {
    const setup = decodeSet(getas());
    assert.throws(() => editSet(setup, [set('GETAS/TCPPort', 1), set('GETAS/Nope', 1)]), /^GeviError: Edit 2: /);
    assert.deepEqual(encodeSet(setup), getas());
  });
});

describe('replace', () => {
  it('takes a Buffer that has been through JSON, and never empties the file', () => {
    assert.deepEqual(edited(SAMPLE, { op: 'replace', setup: JSON.parse(JSON.stringify(getas())) }), getas());
    assert.throws(() => edited(SAMPLE, { op: 'replace', setup: {} }), /would wipe/);
  });

  it('takes bytes or JSON, and keeps the secrets that are masked in them', () => {
    const users = (password, port) => file(str('Password', password), int('Port', port));
    for (const setup of [users('********', 2), { Password: '********', Port: 2 }, '{"Password":"********","Port":2}']) {
      assert.deepEqual(edited(users('hunter2', 1), { op: 'replace', setup }), users('hunter2', 2));
    }
  });
});

const assert = require('node:assert/strict');
const { decodeSet, editSet } = require('../..');
const { listServers } = require('#src/setup/views/servers');
const { SAMPLE, bool, dir, edited, file, int, mappingsOf, remote, rule, server, str } = require('../support/set-bytes');

const serversOf = (bytes) => listServers(decodeSet(bytes).root, { reveal: true });
const scope = (id, alias, password = 'hunter2') =>
  dir(
    String(id),
    str('Alias', alias),
    bool('Enabled', true),
    str('Host', `${alias}.example`),
    str('Password', password),
    int('Quirk', 5),
    str('User', 'admin'),
  );
const BOTH = file(
  dir('GeViGCoreServer', server(1, 'same')),
  dir('GeViGscServer', scope(1, 'same')),
  dir(
    'MappingRules',
    rule(1, 1, [remote(1, 'GCore', 9294, '@ PanLeft ()', 'same'), remote(2, 'Gsc', 4198, '@ PanLeft ()', 'same')]),
  ),
);
const aliasesIn = (bytes) => mappingsOf(bytes)[0].outputs.map(({ server }) => server);

describe('server edits', () => {
  it('create a G-Core server in the known layout, with the next id', () => {
    const edit = { op: 'create-server', server: { alias: 'new', host: 'new.example', password: 'hunter2' } };
    assert.deepEqual(edited(file(), edit), file(dir('GeViGCoreServer', server(1, 'new'))));
    assert.deepEqual(
      serversOf(edited(SAMPLE, [edit, { ...edit, server: { alias: 'b', host: 'b' } }])).map(({ id }) => id),
      [1, 2, 7, 8, 9],
    );
  });

  it('model a GeViScope server on a sibling, without its password', () => {
    const edit = { op: 'create-server', server: { product: 'geviscope', alias: 'new', host: 'new.example' } };
    assert.deepEqual(
      edited(file(dir('GeViGscServer', scope(4, 'old'))), edit),
      file(dir('GeViGscServer', scope(4, 'old'), scope(5, 'new', ''))),
    );
    assert.throws(() => edited(SAMPLE, edit), /Add one in GeViSet/);
  });

  it('read flags from numbers and write them as bool', () => {
    const before = file(dir('GeViGCoreServer', server(1, 'a', { flag: int })));
    const [read] = listServers(decodeSet(before).root);
    assert.deepEqual([read.enabled, read.deactivateEcho, read.password], [true, false, '********']);
    assert.deepEqual(
      edited(before, { op: 'update-server', id: 1, server: read }),
      file(dir('GeViGCoreServer', server(1, 'a'))),
    );
  });

  it('change nothing when what was read is written back', () => {
    assert.deepEqual(
      edited(
        BOTH,
        listServers(decodeSet(BOTH).root).map((read) => ({ op: 'update-server', id: read.id, server: read })),
      ),
      BOTH,
    );
  });

  it("carry a new alias into that product's mappings, however it is set", () => {
    assert.deepEqual(
      aliasesIn(edited(BOTH, { op: 'update-server', id: 'same', product: 'geviscope', server: { alias: 'x' } })),
      ['same', 'x'],
    );
    assert.deepEqual(aliasesIn(edited(BOTH, { op: 'set', path: 'GeViGCoreServer/1/Alias', value: 'y' })), [
      'y',
      'same',
    ]);
  });

  it('keep mappings with their server when another takes its old alias', () => {
    const after = edited(SAMPLE, {
      op: 'set',
      path: 'GeViGCoreServer',
      value: { 1: { Alias: 'old-east' }, 2: { Alias: 'core-east' } },
    });
    assert.equal(aliasesIn(after)[0], 'old-east');
  });

  it('delete a server in use only by force, or together with its mappings', () => {
    const remove = { op: 'delete-server', id: 1, product: 'gcore' };
    for (const edit of [remove, { op: 'delete', path: 'GeViGCoreServer' }]) {
      assert.throws(() => edited(BOTH, edit), { code: 'SERVER_IN_USE', message: /"same" is used by 1 mapping \(1\)/ });
    }
    assert.match(editSet(decodeSet(BOTH), { ...remove, force: true }).warnings[0], /lead nowhere/);
    assert.deepEqual(
      serversOf(edited(BOTH, [remove, { op: 'delete-mapping', id: 1 }])).map(({ product }) => product),
      ['geviscope'],
    );
  });

  const refusals = [
    [{ op: 'delete-server', id: 1 }, /More than one server.*product/],
    [{ op: 'delete-server', id: 'sane' }, /Did you mean "same"/],
    [{ op: 'create-server', server: { alias: 'same', host: 'h' } }, /already has the alias/],
    [{ op: 'create-server', server: { alias: 'x'.repeat(101), host: 'h' } }, /server.alias/],
    [{ op: 'create-server', server: { alias: 'x' } }, /server.host/],
    [{ op: 'create-server', server: { alias: 'x', host: 'h', password: '********' } }, /no real value/],
    [{ op: 'update-server', id: 1, product: 'geviscope', server: { deactivateEcho: true } }, /no entry DeactivateEcho/],
  ];
  for (const [edit, message] of refusals)
    it(`refuse with ${message}`, () => assert.throws(() => edited(BOTH, edit), message));
});

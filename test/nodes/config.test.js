const assert = require('node:assert/strict');
const { readFileSync, symlinkSync, writeFileSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { sleep, tempFile } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { SAMPLE, SAMPLE_PATH, SAMPLE_SECRETS, edited } = require('../support/set-bytes');

const SET_PORT = { op: 'set', path: 'GETAS/TCPPort', value: 7708 };
const PORT_CHANGE = { op: 'change', path: 'GETAS/TCPPort', before: 7707, after: 7708 };

async function start(config, server, options) {
  const source = { server: server ? 'server' : '', ...config };
  const flow = await startFlow(
    [
      ...(server ? [server] : []),
      gevi('config-read', 'read', source, 'emitted'),
      gevi('config-write', 'write', source),
    ],
    options,
  );
  return {
    flow,
    read: (payload, more) => flow.input('read', { payload, ...more }),
    write: (payload, more) => flow.input('write', { payload, ...more }),
  };
}

describe('gevi-config-read', () => {
  it('answers each view', async () => {
    const { read } = await start({ file: SAMPLE_PATH });
    const answer = async (select, path) => (await read({ select, path })).payload;
    assert.equal((await read(Date.now())).payload.GETAS.TCPPort, 7707);
    assert.equal(await answer(undefined, 'GETAS/TCPPort'), 7707);
    assert.deepEqual(await answer('find', 'tcpport'), [{ path: 'GETAS/TCPPort', type: 'int32', value: 7707 }]);
    assert.equal((await answer('mappings')).length, 64);
    assert.deepEqual(
      (await answer('servers')).map(({ id, alias }) => `${id} ${alias}`),
      ['1 core-east', '2 core-north', '7 core-spare'],
    );
    assert.deepEqual(await answer('users'), [
      { name: 'SysAdmin', description: 'Administrator', configured: true, password: '********' },
    ]);
    const { bytes, mappings, servers, users, depth } = await answer('stats');
    assert.deepEqual([bytes, mappings, servers, users, depth], [270_501, 64, 3, 1, 5]);
    assert.deepEqual(await answer('raw'), SAMPLE);
    await assert.rejects(answer('path'), /Give the path/);
  });

  for (const reveal of [false, true]) {
    it(`${reveal ? 'reveals secrets when set to' : 'masks secrets, whatever the msg asks'}`, async () => {
      const { read } = await start({ file: SAMPLE_PATH, reveal });
      for (const [select, path] of [
        ['tree'],
        ['path', 'Users'],
        ['path', 'GeViGCoreServer/1/Password'],
        ['find', 'pass'],
        ['servers'],
        ['users'],
      ]) {
        assert.equal(
          SAMPLE_SECRETS.test(JSON.stringify(await read({ select, path, reveal: true }, { reveal: true }))),
          reveal,
          select,
        );
      }
    });
  }

  it('reads a Buffer where it has no source', async () => {
    const { read } = await start({ path: 'GETAS/TCPPort' });
    assert.equal((await read(SAMPLE)).payload, 7707);
    await assert.rejects(read(SAMPLE.subarray(0, 999)), { code: 'BAD_SET_FILE' });
    await assert.rejects(read(SAMPLE_PATH, { filename: SAMPLE_PATH }), /as a Buffer, got text/);
  });

  it('compares with an earlier setup', async () => {
    const { read } = await start({ file: tempFile('site.set', edited(SAMPLE, SET_PORT)), select: 'diff' });
    assert.deepEqual((await read(SAMPLE)).payload.changes, [PORT_CHANGE]);
  });

  it('takes a file from the msg only inside its folder', async () => {
    const file = tempFile('site.set', SAMPLE);
    symlinkSync(SAMPLE_PATH, join(dirname(file), 'link.set'));
    const { read } = await start({ folder: dirname(file), select: 'stats' });
    assert.equal((await read('', { filename: 'site.set' })).payload.mappings, 64);
    for (const filename of [SAMPLE_PATH, '../site.set', 'link.set'])
      await assert.rejects(read('', { filename }), /outside the folder/);
    await assert.rejects(read(''), /msg.filename/);
  });

  it('emits the diff when a watched file changes', async () => {
    const file = tempFile('site.set', SAMPLE);
    const { flow } = await start({ file, watch: true });
    await flow.shows('read', 'watching');
    writeFileSync(file, edited(SAMPLE, SET_PORT));
    const [{ topic, payload }] = await flow.received('emitted');
    assert.deepEqual([topic, payload.changes], ['changed', [PORT_CHANGE]]);
  });

  it("reads a server's setup file from the user folder, without connecting", async () => {
    const [peer, file] = [await startPeer(), tempFile('site.set', SAMPLE)];
    const { read } = await start({ select: 'path' }, serverAt(peer, { setupFile: basename(file) }), {
      settings: { userDir: dirname(file) },
    });
    assert.equal((await read('GETAS/TCPPort')).payload, 7707);
    await sleep(20);
    assert.equal(peer.connections, 0);
  });

  it('says what to do where a server has no setup', async () => {
    const { read } = await start({}, serverAt({ port: 1 }));
    await assert.rejects(read(''), { code: 'NOT_SUPPORTED', message: /Export a .set file/ });
  });
});

describe('gevi-config-write', () => {
  it('edits a file, and refuses the revision from before', async () => {
    const file = tempFile('site.set', SAMPLE);
    const { read, write } = await start({ file });
    const { revision } = await read({ select: 'stats' });
    const written = await write(SET_PORT, { revision, topic: 'kept' });
    assert.deepEqual(written.payload, {
      changes: [PORT_CHANGE],
      warnings: [],
      revision: (await read({ select: 'stats' })).revision,
    });
    assert.deepEqual(
      [written.topic, written.revision, readFileSync(file)],
      ['kept', written.payload.revision, edited(SAMPLE, SET_PORT)],
    );
    await assert.rejects(write({ ...SET_PORT, value: 1 }, { revision }), { code: 'STALE_REVISION' });
  });

  it('only reports in a dry run, which no msg can switch off', async () => {
    const file = tempFile('site.set', SAMPLE);
    const { write } = await start({ file, dryRun: true });
    assert.deepEqual((await write(SET_PORT, { dryRun: false })).payload.changes, [PORT_CHANGE]);
    assert.deepEqual(readFileSync(file), SAMPLE);
  });

  it('keeps the secrets when a masked tree is written back', async () => {
    const file = tempFile('site.set', SAMPLE);
    const { read, write } = await start({ file });
    const { payload: setup } = await read('');
    setup.GETAS.TCPPort = 7708;
    await write({ op: 'replace', setup });
    assert.deepEqual(readFileSync(file), edited(SAMPLE, SET_PORT));
  });

  it('passes no new password on', async () => {
    const { write } = await start({}, simulated());
    assert.doesNotMatch(
      JSON.stringify(await write({ op: 'create-server', server: { alias: 'a', host: 'h', password: 'hunter2' } })),
      /hunter2/,
    );
  });

  it('edits a Buffer', async () => {
    const { write } = await start({});
    assert.deepEqual((await write(SET_PORT, { setup: SAMPLE })).setup, edited(SAMPLE, SET_PORT));
  });

  it("edits the simulator's own setup, which a raw read cannot damage", async () => {
    const { read, write } = await start({}, simulated());
    (await read({ select: 'raw' })).payload.fill(0);
    await write(SET_PORT);
    assert.equal((await read({ path: 'GETAS/TCPPort' })).payload, 7708);
    assert.equal((await read({ select: 'raw' })).payload[1], 19);
  });
});

describe('gevi-config-write with edits of its own', () => {
  it('applies them on any msg', async () => {
    const edits = JSON.stringify({ op: 'set', path: 'GETAS/MaxTCPConnections', value: 8 });
    const flow = await startFlow([simulated(), gevi('config-write', 'write', { edits })]);
    assert.deepEqual(
      (await flow.input('write', { payload: true })).payload.changes.map(({ after }) => after),
      [8],
    );
  });
});

describe('what a config node is given and does not use', () => {
  const unused = (name) => `The field "${name}" is not used.`;

  it('names each such field of a read once, and nothing of a mere trigger', async () => {
    const { flow, read } = await start({ file: SAMPLE_PATH, select: 'servers' });
    for (const trigger of [Date.now(), 'go', '2026/01/31', { select: 'Servers', door: 1 }]) await read(trigger);
    assert.deepEqual(flow.warnings('read'), []);
    const payload = { select: 'users', path: 'GETAS', reveal: true, setup: SAMPLE };
    for (const each of [payload, payload]) assert.equal((await read(each)).payload.length, 3);
    assert.deepEqual(flow.warnings('read'), Object.keys(payload).map(unused));
  });

  it('names a bare path or a setup that a read leaves aside', async () => {
    const { flow, read } = await start({ file: SAMPLE_PATH });
    for (const payload of ['GETAS/TCPPort', SAMPLE]) assert.equal((await read(payload)).payload.GETAS.TCPPort, 7707);
    assert.match(flow.warnings('read').join('\n'), /^The text "GETAS\/TCPPort" .*not used.*\nThe Buffer .*not used.*$/);
  });

  it('refuses to compare a Buffer with itself, or to find a list of names', async () => {
    const { read } = await start({});
    await assert.rejects(read({ select: 'diff', setup: SAMPLE }), /A diff needs a server, a file or a folder/);
    await assert.rejects(read({ select: 'find', path: ['a', 'b'], setup: SAMPLE }), /one name to find/);
  });

  it("names msg.filename only where the node's file stands in the way of its folder", async () => {
    const file = tempFile('site.set', SAMPLE);
    const flow = await startFlow(
      ['read', 'write'].flatMap((kind) => [
        gevi(`config-${kind}`, `${kind} file`, { server: '', file }),
        gevi(`config-${kind}`, `${kind} both`, { server: '', file, folder: dirname(file) }),
      ]),
    );
    const ids = ['read file', 'write file', 'read both', 'write both'];
    for (const id of ids) await flow.input(id, { payload: [], filename: 'other.set' });
    assert.deepEqual(ids.map(flow.warnings), [[], [], [unused('filename')], [unused('filename')]]);
  });

  it('writes nothing when a dry run is asked for in the wrong spelling or place', async () => {
    const file = tempFile('site.set', SAMPLE);
    const { write } = await start({ file, edits: JSON.stringify(SET_PORT) });
    for (const name of ['dry_run', 'dryrun', 'dry-run', 'DryRun', 'dryRn'])
      await assert.rejects(write(1, { [name]: true }), new RegExp(`Nothing was written: msg.${name} is not read`));
    await assert.rejects(write({ dryRun: 'true' }), /msg.payload.dryRun is not read/);
    assert.deepEqual(readFileSync(file), SAMPLE);
  });

  it('warns once of a user who has the factory password', async () => {
    const hash = { op: 'set', path: 'Users/SysAdmin/Password', value: 'abe6db4c9f5484fae8d79f2e868a673c' };
    const { flow, read, write } = await start({ file: tempFile('site.set', SAMPLE) });
    await read({ select: 'servers' });
    assert.deepEqual(flow.warnings('read'), []);
    await write(hash);
    for (const select of ['servers', 'mappings']) await read({ select });
    assert.match(flow.warnings('read').join('|'), /^The user "SysAdmin" still has the factory password[^|]*$/);
    const { payload } = await write({ ...hash, value: 'f'.repeat(32) });
    assert.doesNotMatch(payload.warnings.join(), /factory/);
  });

  it('names a misspelt dryRun that asks for a write, and a setup that a write leaves aside', async () => {
    const { flow, write } = await start({ file: tempFile('site.set', SAMPLE) });
    await write(SET_PORT, { dry_run: false, setup: SAMPLE, topic: 'port' });
    assert.deepEqual(flow.warnings('write'), [`${unused('dry_run')} Did you mean "dryRun"?`, unused('setup')]);
  });

  it("names what the node's own edits and dry run override", async () => {
    const { flow, write } = await start({ file: SAMPLE_PATH, edits: JSON.stringify(SET_PORT), dryRun: true });
    await write((await write(Date.now())).payload);
    assert.deepEqual(flow.warnings('write'), []);
    await write([{ op: 'delete', path: 'GETAS' }], { dryRun: false });
    await write({ revision: 'old' });
    assert.deepEqual(flow.warnings('write'), [
      unused('dryRun'),
      'The edits in msg.payload are not used: the node has edits of its own.',
      unused('revision'),
    ]);
  });
});

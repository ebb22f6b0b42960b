const assert = require('node:assert/strict');
const fs = require('node:fs');
const { hostname } = require('node:os');
const { dirname } = require('node:path');
const sinon = require('sinon');
const { Catalog } = require('../..');
const { FileStore } = require('#src/stores/file-store');
const { rewriteFile } = require('#src/files/safe-write');
const { afterTest, sleep, tempFile, until } = require('../support/lifecycle');
const { startNode } = require('../support/processes');
const { entry, file, hex, int } = require('../support/set-bytes');

const withPort = (port) => file(int('Port', port));
const setPort = (value) => [{ op: 'set', path: 'Port', value }];

function start(bytes = withPort(0)) {
  const path = tempFile('site.set', bytes);
  return {
    path,
    store: new FileStore(path, Catalog.builtIn),
    content: () => fs.readFileSync(path),
    beside: () => fs.readdirSync(dirname(path)).sort(),
  };
}

describe('a setup in a file', () => {
  it('keeps its mode and the last five versions', async () => {
    const { path, store, content, beside } = start();
    fs.chmodSync(path, 0o640);
    for (let port = 1; port <= 8; port++) await store.edit(setPort(port));
    assert.deepEqual(content(), withPort(8));
    assert.deepEqual(beside(), ['site.set', ...[4, 5, 6, 7, 8].map((number) => `site.set.bak-${number}`)]);
    assert.deepEqual(fs.readFileSync(`${path}.bak-8`), withPort(7));
    assert.deepEqual(
      [path, `${path}.bak-8`].map((name) => fs.statSync(name).mode & 0o777),
      [0o640, 0o640],
    );
  });

  it('takes writes in the order of their calls, and loses none made through a link', async () => {
    const { path, store, content } = start();
    await Promise.all([1, 2, 3, 4, 5].map((port) => store.edit(setPort(port))));
    assert.deepEqual(content(), withPort(5));
    fs.symlinkSync(path, `${path}.link`);
    const stores = [store, new FileStore(`${path}.link`, Catalog.builtIn)];
    await Promise.all(
      [...'abcdef'].map((name, at) => stores[at % 2].edit([{ op: 'set', path: name, value: 1, create: true }])),
    );
    assert.equal((await store.read()).file().setup.root.children.length, 7);
    assert.ok(fs.lstatSync(`${path}.link`).isSymbolicLink());
  });

  it('lets one of two writers with the same revision through', async () => {
    const { store, content } = start();
    const { revision } = await store.read();
    const [first, second] = await Promise.allSettled([1, 2].map((port) => store.edit(setPort(port), { revision })));
    assert.deepEqual(
      [first.value.revision, second.reason.code, content()],
      [(await store.read()).revision, 'STALE_REVISION', withPort(1)],
    );
  });

  it('is not touched by a dry run, a failed list or an edit that changes nothing', async () => {
    const { store, content, beside } = start();
    assert.deepEqual((await store.edit(setPort(1), { dryRun: true })).changes, [
      { op: 'change', path: 'Port', before: 0, after: 1 },
    ]);
    await assert.rejects(store.edit([...setPort(1), ...setPort('x')]), /Edit 2/);
    await store.edit(setPort(0));
    assert.deepEqual([content(), beside()], [withPort(0), ['site.set']]);
  });

  it('refuses an edit after which it could not be read again', async () => {
    const bytes = file(entry(9, 'Odd', hex('aa000000')), int('Port', -1));
    const { store, content } = start(bytes);
    await assert.rejects(store.edit([{ op: 'delete', path: 'Port' }]), /failed its check.*more than one width/);
    assert.deepEqual(content(), bytes);
  });

  it('stays whole, with nothing left beside it, when the rename fails', async () => {
    const { store, content, beside } = start();
    sinon.stub(fs.promises, 'rename').rejects(Object.assign(new Error('no'), { code: 'EROFS' }));
    await assert.rejects(store.edit(setPort(1)), { code: 'FILE_ERROR', message: /read-only/ });
    assert.deepEqual([content(), beside()], [withPort(0), ['site.set']]);
  });

  it('is not written over when another program changes it meanwhile', async () => {
    const { path, content } = start();
    const write = rewriteFile(path, 1000, () => {
      fs.writeFileSync(path, withPort(9));
      return withPort(1);
    });
    await assert.rejects(write, { code: 'STALE_REVISION' });
    assert.deepEqual(content(), withPort(9));
  });

  it('waits for the lock of a living process, and takes over that of a dead one', async () => {
    const { path, store, content } = start();
    const owner = startNode(['-e', 'setInterval(() => {}, 1000)']);
    fs.writeFileSync(`${path}.lock`, `${owner.child.pid}\n${hostname()}\n`);
    const write = store.edit(setPort(1));
    await sleep(150);
    assert.deepEqual(content(), withPort(0));
    await owner.stop();
    await write;
    assert.deepEqual(content(), withPort(1));
  });

  it('is watched through damage, deletion and return', async () => {
    const { path, store } = start();
    const seen = [];
    afterTest(
      store.watch({
        changed: (snapshot) => seen.push(snapshot.file().setup.root.children[0].value),
        failed: ({ code }) => seen.push(code),
      }),
    );
    const steps = [
      () => store.edit(setPort(1)),
      () => fs.writeFileSync(path, 'junk'),
      () => fs.rmSync(path),
      () => fs.writeFileSync(path, withPort(1)),
    ];
    for (const [at, step] of steps.entries()) await until(() => seen.length === at + 1).then(step);
    await until(() => seen.length === 5);
    assert.deepEqual(seen, [0, 1, 'BAD_SET_FILE', 'FILE_ERROR', 1]);
  });
});

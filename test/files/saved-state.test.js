const assert = require('node:assert/strict');
const { mkdirSync, promises, readFileSync, rmSync, statSync, utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const sinon = require('sinon');
const { z } = require('zod');
const { SavedState } = require('#src/files/saved-state');
const { DOUBTS } = require('#src/files/texts');
const { tempFolder, until } = require('../support/lifecycle');

/** `load` is that of another process, whose context store is empty unless `lasts`. */
async function saved({ lasts = false } = {}) {
  const path = join(tempFolder(), 'state.json');
  let inFallback;
  const fallback = { get: async () => (lasts ? inFallback : undefined), set: async (value) => (inFallback = value) };
  const open = () => new SavedState({ path, fallback, warn() {}, fellBack() {} }, z.object({ count: z.int() }));
  const state = open();
  const save = (count) => (state.save(() => ({ count })), state.flush());
  const load = async (next = open()) => [(await next.load()).count, next.doubt?.key];
  await save(1);
  return { path, save, load };
}

const failWrites = () => sinon.stub(promises, 'rename').rejects(Object.assign(new Error(), { code: 'ENOSPC' }));

describe('a saved state is in doubt', () => {
  it('after a save has failed, until one works', async () => {
    const { path, save, load } = await saved();
    assert.deepEqual(await load(), [1, undefined]);
    const failing = failWrites();
    // A full disk takes no quick copy either.
    mkdirSync(`${path}.recent`);
    await save(2);
    rmSync(`${path}.recent`, { recursive: true });
    assert.deepEqual(await load(), [1, DOUBTS.marked.key]);
    failing.restore();
    await save(3);
    assert.deepEqual(await load(), [3, undefined]);
  });

  it('but not if the fallback has what the file lacks', async () => {
    const { save, load } = await saved({ lasts: true });
    failWrites();
    await save(2);
    assert.deepEqual(await load(), [2, undefined]);
  });

  it('when its file has come from a backup', async function () {
    const { path, load } = await saved();
    const tenMinutesAgo = new Date(Date.now() - 600_000);
    utimesSync(path, tenMinutesAgo, tenMinutesAgo);
    const { birthtimeMs, mtimeMs } = statSync(path);
    // Not every system keeps the time at which a file was made.
    if (birthtimeMs <= mtimeMs) this.skip();
    assert.deepEqual(await load(), [1, DOUBTS.copied.key]);
  });

  it('when it was restored within a second of its last save', async function () {
    const { path, load } = await saved();
    const { birthtimeMs } = statSync(path);
    if (birthtimeMs === 0 || birthtimeMs % 1000 === 0) this.skip();
    const savedAt = (Math.floor(birthtimeMs) - 500.5) / 1000;
    await until(() => Date.now() > birthtimeMs + 50);
    utimesSync(path, savedAt, savedAt);
    assert.deepEqual(await load(), [1, DOUBTS.copied.key]);
  });

  it('when its folder cannot be written', async () => {
    const { load } = await saved();
    sinon.stub(promises, 'access').rejects(Object.assign(new Error(), { code: 'EROFS' }));
    assert.deepEqual(await load(), [1, DOUBTS.readOnly.key]);
  });

  it('when a kill has cut its quick copy off', async () => {
    const { path, load } = await saved();
    writeFileSync(`${path}.recent`, '{"count":');
    assert.deepEqual(await load(), [1, DOUBTS.otherCopyLost.key]);
  });

  it('when only an old quick copy is left of it', async () => {
    const { path, save, load } = await saved();
    const old = readFileSync(path);
    await save(2);
    writeFileSync(`${path}.recent`, old);
    assert.deepEqual(await load(), [2, undefined]);
    writeFileSync(path, 'damaged');
    assert.deepEqual(await load(), [1, DOUBTS.otherCopyLost.key]);
  });
});

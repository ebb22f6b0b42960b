const assert = require('node:assert/strict');
const { mkdirSync, mkdtempSync, writeFileSync } = require('node:fs');
const { rm } = require('node:fs/promises');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const sinon = require('sinon');

// Taken before any test fakes the clock.
const { setTimeout: realTimeout } = globalThis;
const realNow = performance.now.bind(performance);
const PATIENCE_MS = 15_000;

const cleanUps = [];
const fileCleanUps = [];

/** Runs after the current test, last in first out. */
function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

/** Runs after the last test of the current file. */
function afterFile(cleanUp) {
  fileCleanUps.push(cleanUp);
}

/**
 * For what is slow to start. `take` gives the tests of a file the same thing for as long as they name the same `key`,
 * and `isNew` to the first of them. What `start` leaves to clean up waits for `discard`, or for the end of the file.
 */
function keptForFile() {
  let kept;
  async function discard() {
    const due = kept?.cleanUps ?? [];
    kept = undefined;
    await runCleanUps(due);
  }
  async function take(start, key) {
    if (kept && kept.key === key) return { it: kept.it, isNew: false };
    await discard();
    const count = cleanUps.length;
    const it = await start();
    kept = { it, key, cleanUps: cleanUps.splice(count) };
    afterFile(discard);
    return { it, isNew: true };
  }
  return { take, discard };
}

async function runCleanUps(due = cleanUps) {
  const errors = [];
  for (const cleanUp of due.splice(0).reverse()) await (async () => cleanUp())().catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}

const runFileCleanUps = () => runCleanUps(fileCleanUps);

function sleep(ms) {
  return new Promise((resolve) => realTimeout(resolve, ms));
}

/** Resolves with the first truthy result of `check`. */
async function until(check, patience = PATIENCE_MS) {
  const start = realNow();
  for (;;) {
    const result = await check();
    if (result) return result;
    if (realNow() - start > patience) throw new Error(`Never became true: ${check}`);
    // What takes long is asked about less often.
    await sleep(Math.min(5 + (realNow() - start) / 20, 50));
  }
}

/** Waits until `read` gives `expected`, and fails with the difference if it never does. */
async function becomes(read, expected, patience) {
  await until(async () => isDeepStrictEqual(await read(), expected), patience).catch(async (error) => {
    assert.deepEqual(await read(), expected);
    throw error;
  });
}

function fakeClock(now = Date.UTC(2026, 0, 1)) {
  return sinon.useFakeTimers({
    now,
    shouldClearNativeTimers: true,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
  });
}

function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gevi-test-'));
  // The record of a server that a test has left may still be being written.
  afterTest(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

function folderWith(files) {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function tempFile(name, content) {
  const path = join(tempFolder(), name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

function withEnv(name, value) {
  process.env[name] = value;
  afterTest(() => delete process.env[name]);
}

module.exports = {
  afterFile,
  afterTest,
  keptForFile,
  runCleanUps,
  runFileCleanUps,
  sleep,
  until,
  becomes,
  fakeClock,
  folderWith,
  tempFolder,
  tempFile,
  withEnv,
};

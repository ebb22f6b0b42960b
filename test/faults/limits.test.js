const assert = require('node:assert/strict');
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { tempFile } = require('../support/lifecycle');
const { answers, startPeer } = require('../support/peer');
const { bool, dir, entry, file, int, little, str } = require('../support/set-bytes');
const { listeners, node, server } = require('./support/nodes');
const { times } = require('./support/noise');
const { startRuntime } = require('./support/runtime');
const { TIMEOUT_MS, scale } = require('./support/scale');

// Not taken from the product, so that a change to a limit shows here.
const SET_BYTES = 64 * 1024 * 1024;
const LINE_BYTES = 64 * 1024;

function assertRefused({ code, message }, limit) {
  assert.equal(code, 'LIMIT_EXCEEDED', message);
  assert.match(message, limit);
}

const setupNodes = (path) => [
  node('config-read', 'read', { file: path }),
  node('config-write', 'write', { file: path }),
];

/** Of exactly `size` bytes, in long texts. */
function setOfSize(size) {
  const texts = times(Math.floor(size / 60_020), (n) => str(`T${n}`, 'x'.repeat(60_000)));
  const withRest = (rest) => file(int('Port', 1), str('Rest', 'x'.repeat(rest)), ...texts);
  return withRest(size - withRest(0).length);
}

const folderOf = (name, count, bytes) => entry(0, name, little(count, 4), bytes);
const repeated = (name, count, one) => folderOf(name, count, Buffer.alloc(count * one.length, one));
const hundred = (value) => dir('F', ...times(100, (n) => bool(`K${n}`, value)));

/** Folders of `count` entries that take much heap for their bytes, each in another way. */
const CROWDS = {
  nested: (count, value) => repeated('Many', count / 100, hundred(value)),
  flat: (count, value) => repeated('Many', count, bool('K', value)),
  umlauts: (count, value) => repeated('Many', count, str('ä', value ? 'ö' : 'ü')),
  mappings: (count, value) => repeated('MappingRules', count, dir(value ? '1' : '2')),
  servers: (count, value) => repeated('GeViGCoreServer', count, dir(value ? '1' : '2')),
};

/** With a value whose path has `levels` names. */
function setOfDepth(levels) {
  const folders = Buffer.concat(times(levels - 1, () => folderOf('A', 1, Buffer.of())));
  return file(Buffer.concat([folders, int('A', 1)]));
}

describe('under a memory cap, Node-RED', function () {
  this.timeout(TIMEOUT_MS);

  it('reads and edits a .set of 64 MB or 64 levels, and refuses a byte or a level more', async () => {
    const path = tempFile('site.set', setOfSize(SET_BYTES));
    const runtime = await startRuntime(setupNodes(path));
    await runtime.ask('write', { op: 'set', path: 'Port', value: 2 });
    assert.deepEqual([await runtime.ask('read', { path: 'Port' }), statSync(path).size], [2, SET_BYTES]);
    assertRefused(await runtime.send('write', { op: 'set', path: 'More', value: true, create: true }), /64 MB/);
    assert.equal(statSync(path).size, SET_BYTES);
    writeFileSync(path, 'x', { flag: 'a' });
    assertRefused(await runtime.send('read'), /64 MB/);

    const deepest = times(64, () => 'A');
    writeFileSync(path, setOfDepth(64));
    await runtime.ask('write', { op: 'set', path: deepest, value: 2 });
    assert.equal(await runtime.ask('read', { path: deepest }), 2);
    const deeper = { op: 'set', path: [...deepest.slice(1), 'B'], value: { C: 1 }, create: true };
    const before = readFileSync(path);
    assertRefused(await runtime.send('write', deeper), /64 levels/);
    assert.deepEqual(readFileSync(path), before);
    for (const levels of [65, 100_000]) {
      writeFileSync(path, setOfDepth(levels));
      assertRefused(await runtime.send('read'), /64 levels/);
    }
    await runtime.assertSound();
  });

  it('refuses a .set whose entries do not fit its heap, and does not die of one that nearly does', async () => {
    const path = tempFile('site.set', '');
    const runtime = await startRuntime(setupNodes(path));
    const attempt = async (shape, count, request) => {
      writeFileSync(path, file(int('Port', 1), CROWDS[shape](count, true)));
      const edits = {
        set: () => ({ op: 'set', path: 'Port', value: 2 }),
        replace: () => ({ op: 'replace', setup: file(CROWDS[shape](count, false)) }),
      };
      const sent = edits[request]
        ? runtime.send('write', edits[request]())
        : runtime.send('read', { select: request, path: 'Port' });
      return sent.catch((error) => assert.fail(`${request} with ${count} ${shape}: ${error.message}`));
    };
    assertRefused(await attempt('nested', 5_000_000, 'tree'), /memory limit/);
    assertRefused(await attempt('flat', 1_500_000, 'tree'), /memory limit/);
    assertRefused(await attempt('umlauts', 1_000_000, 'stats'), /memory limit/);
    assertRefused(await attempt('mappings', 1_000_000, 'mappings'), /memory limit/);
    // Its tree fits, and the table that an edit makes of its mappings does not.
    assertRefused(await attempt('mappings', 1_450_000, 'set'), /memory limit/);
    for (const shape of scale([], Object.keys(CROWDS))) {
      for (const count of [100_000, 300_000, 600_000, 1_000_000, 1_500_000]) {
        for (const request of ['tree', 'find', 'mappings', 'stats', 'set', 'replace']) {
          const ending = await attempt(shape, count, request);
          if (ending.code) assertRefused(ending, /memory limit/);
        }
      }
    }
    assert.equal((await attempt('nested', 20_000, 'set')).message, undefined);
    await runtime.assertSound();
  });

  it('sends and hears a line of 64 KB, and neither a byte more nor a line without end', async () => {
    const lineOf = (size) => `CustomAction(1,"${'x'.repeat(size - 'CustomAction(1,"")'.length)}")`;
    const peer = await startPeer({ answer: () => '4\r\n' });
    const runtime = await startRuntime([
      server('site', { port: peer.port, replyDeadline: 60_000 }),
      node('action-out', 'out', { server: 'site' }),
      ...listeners('site'),
    ]);
    assert.equal((await runtime.send('out', lineOf(LINE_BYTES))).confirmed, true);
    assertRefused(await runtime.send('out', lineOf(LINE_BYTES + 1)), /64 KB/);
    assert.deepEqual(peer.lines, [lineOf(LINE_BYTES)]);

    peer.push(lineOf(LINE_BYTES), lineOf(LINE_BYTES + 1));
    const megabyte = Buffer.alloc(1024 * 1024, 'x');
    // More than the heap holds.
    for (let count = 0; count < scale(300, 3000); count++) peer.write(megabyte);
    peer.push('', lineOf(20));
    await runtime.until(() => runtime.heard.includes(lineOf(20)));
    assert.deepEqual(runtime.heard, [lineOf(LINE_BYTES), lineOf(20)]);
    assert.match(runtime.log, /Skipped a line longer than the limit of 64 KB/);
    await runtime.assertSound();
  });

  it('knows the names of 100,000 CSV rows, and works by number with a row more', async () => {
    const rows = (count) =>
      tempFile('site.csv', `number,name\n${times(count, (n) => `${n + 1},Camera ${n + 1}\n`).join('')}`);
    const peer = await startPeer();
    const runtime = await startRuntime(
      Object.entries({ full: 100_000, over: 100_001 }).flatMap(([id, count]) => [
        server(id, { port: peer.port, inventoryFile: rows(count), replyDeadline: 60_000 }),
        node('crossswitch', `${id}-switch`, { server: id, monitor: 1 }),
      ]),
    );
    assert.equal((await runtime.ask('full-switch', 'Camera 100000')).camera, 100_000);
    await runtime.until(() => runtime.reports.length > 0);
    assert.equal(runtime.reports.length, 1);
    assertRefused(runtime.reports[0], /limit of 100,000/);
    assert.equal((await runtime.send('over-switch', 'Camera 1')).code, 'UNKNOWN_NAME');
    assert.equal((await runtime.ask('over-switch', 7)).camera, 7);
    await runtime.assertSound();
  });

  it('lets 10,000 commands wait on a link, and refuses the next while they do', async () => {
    const peer = await startPeer({ answer: answers.never });
    const runtime = await startRuntime([
      server('site', { port: peer.port, replyDeadline: 60_000 }),
      node('action-out', 'out', { server: 'site' }),
    ]);
    const commands = (count) => times(count, (n) => ({ payload: `CustomAction(${n},"wait")` }));
    for (let round = 0; round < scale(2, 20); round++) {
      const waiting = runtime.sendAll('out', commands(10_000));
      // Once the server has replied, most commands wait in the queue and not on the wire.
      await runtime.until(() => peer.lines.length >= (round === 0 ? 10_000 : 1));
      for (const ending of await runtime.sendAll('out', commands(scale(100, 10_000)))) assertRefused(ending, /10,000/);
      assert.equal(runtime.unended, 10_000);
      peer.answer = answers.accept;
      peer.write(peer.lines.map(answers.accept).join(''));
      assert.equal((await waiting).filter(({ confirmed }) => confirmed).length, 10_000);
      assert.equal(peer.lines.splice(0).length, 10_000);
      peer.answer = answers.never;
    }
    await runtime.assertSound();
  });
});

const assert = require('node:assert/strict');
const { fakeClock, sleep, until } = require('../support/lifecycle');
const { openSite } = require('../support/links');
const { answers, startPeer } = require('../support/peer');

async function start(answer, config) {
  const peer = await startPeer({ answer });
  const site = await openSite({ port: peer.port, ...config });
  await peer.connected();
  const rounds = [];
  site.traffic.subscribe({ action: '', filters: [] }, ({ round }) => rounds.push(round));
  const send = (text) => site.traffic.send(site.traffic.prepare(text));
  const hear = async (...lines) => {
    const count = site.link.counters.received + lines.length;
    peer.push(...lines);
    await until(() => site.link.counters.received === count);
  };
  const shown = () => Object.fromEntries(site.routes.list().map(({ monitor, camera }) => [monitor, camera]));
  return { peer, site, rounds, send, hear, shown };
}

describe('own actions', () => {
  it('are one echo per command, however the server spells it', async () => {
    const { rounds, send, hear } = await start(answers.accept);
    await send('CrossSwitch(7,2,0)');
    await hear('CrossSwitch(8,2,0)', 'crossswitch (7, 2, 0)', 'CrossSwitch(7,2,0)');
    assert.deepEqual(rounds, [0, 1, 0]);
  });

  it('include an echo that comes before the reply', async () => {
    const { rounds, send } = await start((line) => `${line}\r\n4\r\n`);
    await send('OpenGate(1)');
    assert.deepEqual(rounds, [1]);
  });

  it('do not include a refused command, or the same action much later', async () => {
    const { rounds, send, hear } = await start((line) => (line.includes('1') ? '3\n' : '4\n'));
    const clock = fakeClock();
    await assert.rejects(send('OpenGate(1)'));
    await send('OpenGate(2)');
    await hear('OpenGate(1)');
    clock.tick(2001);
    await hear('OpenGate(2)');
    assert.deepEqual(rounds, [0, 0]);
  });

  it('reach the other listeners when one throws', async () => {
    const { site, hear } = await start(answers.accept);
    const seen = [];
    site.traffic.on('fault', ({ message }) => seen.push(message));
    site.traffic.subscribe({ action: '', filters: [] }, () => assert.fail('broken'));
    site.traffic.subscribe({ action: '', filters: [] }, ({ action }) => seen.push(action.name));
    await hear('OpenGate(1)');
    assert.deepEqual(seen, ['broken', 'OpenGate']);
  });
});

describe('routes', () => {
  it('follow what is heard from any product, and pass over odd values', async () => {
    const { hear, shown } = await start(answers.accept);
    await hear('CrossSwitch(7,1,0)', 'CopyCameraOnMonitor(1,2)', 'ClearVideoOutput(1)', 'ViewerConnected(3,9)');
    await hear(
      'ViewerConnectLive(4,5)',
      'ViewerCleared(4)',
      'CrossSwitch("x",2,0)',
      'CrossSwitch()',
      'CrossSwitch(1,,0)',
    );
    assert.deepEqual(shown(), { 1: null, 2: 7, 3: 9, 4: null });
  });

  it('follow what is sent and accepted, on a server that pushes nothing', async () => {
    const { send, shown } = await start((line) => (line.includes('99') ? '3\n' : '4\n'));
    await send('CrossSwitch(7,1,0)');
    await assert.rejects(send('CrossSwitch(99,1,0)'));
    assert.deepEqual(shown(), { 1: 7 });
  });

  it("keep the server's order when an operator switches right behind us", async () => {
    const { send, shown } = await start(() => '4\r\nCrossSwitch(8,1,0)\r\n');
    await send('CrossSwitch(7,1,0)');
    await until(() => shown()[1] === 8);
  });

  it('are not set back when an unconfirmed send ends', async () => {
    const { send, shown } = await start((line) => `${line}\nCrossSwitch(8,1,0)\n`, { replyDeadline: 200 });
    await send('CrossSwitch(7,1,0)');
    assert.deepEqual(shown(), { 1: 8 });
  });

  it("give way to an operator's switch while the first send waits for a reply", async () => {
    const { peer, send, hear, shown } = await start(answers.never, { replyDeadline: 400 });
    const sent = send('CrossSwitch(7,1,0)');
    await peer.received(1);
    await sleep(5);
    await hear('CrossSwitch(9,1,0)');
    await sent;
    assert.deepEqual(shown(), { 1: 9 });
  });

  it('count a copy once on a server that only pushes', async () => {
    const { send, hear, shown } = await start(answers.never, { replyMode: 'none' });
    await hear('CrossSwitch(5,1,0)');
    await Promise.all([send('CopyCameraOnMonitor(1,2)'), send('CrossSwitch(9,1,0)')]);
    await hear('CopyCameraOnMonitor(1,2)', 'CrossSwitch(9,1,0)');
    assert.deepEqual(shown(), { 1: 9, 2: 5 });
  });

  it('are stale after a drop, each until it is heard of again', async () => {
    const { peer, site, hear } = await start(answers.accept);
    await hear('CrossSwitch(7,1,0)', 'CrossSwitch(8,2,0)');
    peer.drop();
    await until(() => site.link.counters.connects === 2 && peer.sockets.size === 1);
    await hear('CrossSwitch(9,2,0)');
    assert.deepEqual(
      site.routes.list().map(({ camera, stale }) => [camera, stale]),
      [
        [7, true],
        [9, false],
      ],
    );
  });
});

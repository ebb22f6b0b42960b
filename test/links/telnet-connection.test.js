const assert = require('node:assert/strict');
const { Backoff } = require('#src/links/backoff');
const { readTelnetSettings } = require('#src/links/settings');
const { fakeClock, sleep, until } = require('../support/lifecycle');
const { custom, isConnected, linkTo, openLink, outcomes } = require('../support/links');
const { absentPeer, answers, startPeer } = require('../support/peer');

describe('telnet settings', () => {
  it('have working defaults, also for empty fields', () => {
    assert.deepEqual(readTelnetSettings({ port: '', terminator: '', heartbeat: ' ', encoding: null }), {
      product: 'gevisoft',
      transport: 'telnet',
      host: '127.0.0.1',
      port: 7707,
      terminator: '\r\n',
      encoding: 'windows-1252',
      argumentForm: 'auto',
      replyMode: 'auto',
      replyDeadline: 2000,
      heartbeat: 0,
    });
    assert.equal(readTelnetSettings({ product: 'gcore' }).port, 12007);
    assert.equal(readTelnetSettings({ host: '[::1]' }).host, '::1');
  });

  const faults = [
    [{ port: 70000 }, /port/],
    [{ port: '${NOT_SET}' }, /environment variable NOT_SET is not set/],
    [{ host: '${NOT_SET}' }, /environment variable NOT_SET is not set/],
    [{ replyPattern: '(' }, /replyPattern/],
    [{ replyPattern: '^OK$' }, /a group for the return value/],
    [{ terminator: 'end' }, /terminator/],
    [{ replyMode: 'sometimes' }, /replyMode.*"sometimes"/],
  ];
  for (const [config, message] of faults) {
    it(`refuse ${JSON.stringify(config)}`, () =>
      assert.throws(() => readTelnetSettings(config), { code: 'BAD_SETTINGS', message }));
  }
});

describe('the telnet wire', () => {
  const written = [
    [{}, 'CustomAction(1,"T\xfcr \x80")\r\n'],
    [{ encoding: 'utf-8', terminator: 'lf' }, 'CustomAction(1,"T\xc3\xbcr \xe2\x82\xac")\n'],
    [{ terminator: '\\x03' }, 'CustomAction(1,"T\xfcr \x80")\x03'],
  ];
  for (const [config, bytes] of written) {
    it(`is written as ${JSON.stringify(config)} says`, async () => {
      const peer = await startPeer({ answer: answers.never });
      await (await linkTo(peer, { ...config, replyMode: 'none' })).send(custom(1, 'Tür €'));
      assert.equal(await until(() => peer.bytes), bytes);
    });
  }

  it('takes no command with a character that does not fit, or with the terminator in it', async () => {
    const peer = await startPeer({ terminator: '#' });
    const link = await linkTo(peer, { terminator: '#' });
    await assert.rejects(link.send(custom(1, 'Dveře')), /no character "ř".*UTF-8/);
    await assert.rejects(link.send(custom(1, '#OpenContact(1)#')), /holds the terminator/);
    await link.send(custom(2));
    assert.deepEqual(peer.lines, ['CustomAction(2,"x")']);
  });

  it('doubles byte 255 for a peer that negotiates', async () => {
    const peer = await startPeer({
      answer: () => '4\n',
      onConnect: (socket) => socket.write('\xff\xfb\x01Hi()\n', 'latin1'),
    });
    const link = await linkTo(peer);
    await until(() => link.heard.length);
    await link.send(custom(1, 'ÿ'));
    assert.equal(peer.bytes, 'CustomAction(1,"\xff\xff")\r\n');
  });

  it('has its greeting, garbage and over-long lines counted and skipped', async () => {
    const peer = await startPeer();
    const link = await linkTo(peer);
    peer.push('Welcome', '\x01\x02\xfe', 'Cut(1,', 'x'.repeat(300_000), '4', 'GeVISoft:MBegLockCamera', 'Good(1)');
    await until(() => link.heard.length === 2);
    assert.deepEqual(link.heard, ['GeVISoft:MBegLockCamera', 'Good(1)']);
    assert.equal(link.counters.skipped, 5);
    assert.match(String(link.skipped[3]), /64 KB/);
  });
});

describe('a telnet connection', () => {
  it('is retried within 1 s, then ever more slowly up to 5 s, with jitter', () => {
    const backoff = new Backoff();
    const delays = Array.from({ length: 50 }, () => backoff.next());
    assert.ok(delays[0] < 1000);
    assert.ok(delays.slice(10).every((delay) => delay >= 2500 && delay <= 5000));
    assert.ok(new Set(delays.slice(10)).size > 1);
    backoff.reset();
    assert.ok(backoff.next() < 1000);
  });

  it('piles up no sockets or timers in hours without a server, and then picks it up', async () => {
    const peer = await absentPeer();
    const clock = fakeClock();
    const sockets = () => process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;
    const [others, link] = [sockets(), openLink({ port: peer.port })];
    for (let step = 0; step < 400; step++) {
      await sleep(1);
      await clock.tickAsync(30_000);
      assert.equal(clock.countTimers(), 1);
    }
    await sleep(20);
    assert.ok(sockets() <= others + 1);
    await peer.start();
    await until(() => link.state === 'connected' || void clock.tick(100));
    await peer.connected();
  });

  it('hears all of a burst that the server sends just before it hangs up', async () => {
    const lines = Array.from({ length: 2000 }, (_, at) => `CrossSwitch(${at + 1},1,0)`);
    const peer = await startPeer({ onConnect: (socket) => socket.end(`${lines.join('\r\n')}\r\n`) });
    const link = openLink({ port: peer.port });
    await until(() => link.heard.length >= lines.length);
    assert.deepEqual(link.heard.slice(0, lines.length), lines);
  });

  it('does not hammer a server that accepts and hangs up', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.destroy() });
    const clock = fakeClock();
    openLink({ port: peer.port });
    for (let elapsed = 0; elapsed < 10_000; elapsed += 100) {
      await sleep(3);
      clock.tick(100);
    }
    assert.ok(peer.connections >= 3 && peer.connections <= 9, `${peer.connections} connections`);
  });

  it('forgets half a line and half a negotiation when it drops', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.end('Open\xff\xfa\x18', 'latin1') });
    const link = openLink({ port: peer.port });
    await until(() => peer.connections === 1);
    peer.onConnect = (socket) => socket.write('Contact(1)\r\n');
    await until(() => link.heard.length);
    assert.deepEqual(link.heard, ['Contact(1)']);
  });

  it('fails a command in flight when it drops, and does not repeat it', async () => {
    const peer = await startPeer({ answer: (line, socket) => void socket.destroy() });
    const link = await linkTo(peer);
    await assert.rejects(link.send(custom(1)), { code: 'LINK_LOST', message: /may have been carried out/ });
    peer.answer = answers.accept;
    await link.send(custom(2));
    assert.deepEqual(peer.lines, [custom(1).text, custom(2).text]);
  });

  it('fails the commands that a peer never reads', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.pause() });
    const link = await linkTo(peer, { replyMode: 'none', replyDeadline: 200 });
    const big = custom(1, 'x'.repeat(60_000));
    const results = await outcomes(Array.from({ length: 1000 }, () => link.send(big)));
    assert.ok(results.includes('NO_REPLY'));
    assert.equal(results.at(-1), 'LINK_DOWN');
  });

  it('waits on close for the replies that are due', async () => {
    const peer = await startPeer({ answer: answers.never });
    const link = await linkTo(peer);
    const sent = link.send(custom(1));
    const closed = link.close();
    await peer.received(1);
    peer.push('4');
    assert.deepEqual(await sent, { confirmed: true });
    await closed;
    await until(() => peer.sockets.size === 0);
  });

  it('closes after 1 s however long the deadline is', async () => {
    const link = await linkTo(await startPeer({ answer: answers.never }), {
      replyMode: 'required',
      replyDeadline: 60_000,
    });
    const clock = fakeClock();
    const sends = outcomes([link.send(custom(1))]);
    const closed = link.close();
    clock.tick(1000);
    await closed;
    assert.deepEqual(await sends, ['LINK_LOST']);
    assert.equal(clock.countTimers(), 0);
  });
});

describe('the heartbeat', () => {
  it('is off by default', async () => {
    const peer = await startPeer();
    const clock = fakeClock();
    await linkTo(peer);
    clock.tick(3_600_000);
    await sleep(20);
    assert.equal(peer.bytes, '');
  });

  for (const [server, answer] of [
    ['replies', answers.acceptAndPush],
    ['only pushes', answers.pushOnly],
  ]) {
    it(`stays out of flows, and finds that a server that ${server} has gone mute`, async () => {
      const peer = await startPeer({ answer });
      const link = await linkTo(peer, { heartbeat: 0.03, replyDeadline: 300 });
      assert.deepEqual((await peer.received(3)).slice(0, 2), ['CustomAction(1,"alive!")', 'CustomAction(2,"alive!")']);
      assert.deepEqual([link.heard, link.state], [[], 'connected']);
      peer.answer = answers.never;
      await until(() => link.state === 'disconnected');
      peer.answer = answer;
      await isConnected(link);
    });
  }
});

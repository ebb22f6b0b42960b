const assert = require('node:assert/strict');
const { fakeClock, sleep, until } = require('../support/lifecycle');
const { command, custom, isConnected, linkTo, outcomes } = require('../support/links');
const { answers, startPeer } = require('../support/peer');

async function silentPeerAndLink(config) {
  const peer = await startPeer({ answer: answers.never });
  return { peer, link: await linkTo(peer, config) };
}

const sendNumbers = (link, ...numbers) => outcomes(numbers.map((number) => link.send(custom(number))));

describe('telnet replies', () => {
  const scripts = {
    'no echo, with actions and garbage between': [
      '4',
      'InputContact(1,true)',
      '4 users online',
      '3',
      'CustomAction(3,"x")',
      '4;',
    ],
    'echoes out of order': ['4;CustomAction(3,"x")', '3;CustomAction(2,"x")', '4;CustomAction(1,"x")'],
    'respelled echoes': ['4; customaction (1, "x")', '3,CustomAction(Int: 2, String: "x")', '4;CustomAction(3,"x",0)'],
    'a reason in place of the echo': ['4;OK', '3;Syntax error', '4;OK'],
    'a reason that looks like an action': ['4', '3;Error(12)', '4'],
    'a prompt in front': ['> 4', 'GETAS> 3', '>4'],
    'an undocumented return value': ['4', '7;CustomAction(2,"x")', '4'],
    "a reply to someone else's command": ['3;CustomAction(9,"x")', '4', '3', '4'],
  };
  for (const [name, script] of Object.entries(scripts)) {
    it(`fail exactly the refused command of a pipeline, given ${name}`, async () => {
      const { peer, link } = await silentPeerAndLink();
      const sends = sendNumbers(link, 1, 2, 3);
      await peer.received(3);
      peer.push(...script);
      assert.deepEqual(await sends, [true, 'REFUSED', true]);
    });
  }

  it('are not heard as actions', async () => {
    const link = await linkTo(await startPeer({ answer: answers.acceptAndPush }));
    await link.send(custom(1));
    await until(() => link.heard.length > 0);
    assert.deepEqual(link.heard, ['CustomAction(1,"x")']);
  });

  it('are matched when the server mangles an umlaut', async () => {
    const link = await linkTo(await startPeer({ answer: () => '4;CustomAction(1,"T?r")\r\n' }), {
      replyMode: 'required',
    });
    assert.deepEqual(await link.send(custom(1, 'Tür')), { confirmed: true });
  });

  for (const replyPattern of ['^<(?<echo>.*)> = (?<code>\\d)$', '= (\\d)$']) {
    it(`are read with the pattern ${replyPattern}`, async () => {
      const peer = await startPeer({ answer: (line) => `<${line}> = ${line.includes('2') ? 3 : 4}\n` });
      assert.deepEqual(await sendNumbers(await linkTo(peer, { replyPattern }), 1, 2), [true, 'REFUSED']);
    });
  }

  it('are waited for once in auto mode, and then no more, also after a reconnect', async () => {
    const { peer, link } = await silentPeerAndLink({ replyDeadline: 50 });
    assert.deepEqual(await sendNumbers(link, 1, 2), [false, false]);
    assert.equal(peer.connections, 1);
    peer.drop();
    await until(() => link.counters.connects === 2);
    fakeClock();
    assert.deepEqual(await sendNumbers(link, 3), [false]);
  });

  it("of a slow server are not mistaken for a later command's", async () => {
    const { peer, link } = await silentPeerAndLink();
    const clock = fakeClock();
    const early = sendNumbers(link, 1, 2);
    await peer.received(2);
    clock.tick(2000);
    assert.deepEqual(await early, [false, false]);
    peer.push('3');
    await until(() => link.skipped.length === 1);
    assert.deepEqual(await sendNumbers(link, 3), [false]);
    peer.push('3', '3');
    await until(() => link.skipped.length === 3);
    peer.answer = () => '4\n';
    assert.deepEqual(await sendNumbers(link, 4), [true]);
  });

  it('are paired again after a server has ignored its first command', async () => {
    const { peer, link } = await silentPeerAndLink({ replyDeadline: 300 });
    await sendNumbers(link, 1);
    peer.answer = (line) => (line.includes('9') ? '3\n' : '4\n');
    assert.deepEqual(await sendNumbers(link, 2), [false]);
    await sleep(500);
    assert.deepEqual(await sendNumbers(link, 3, 9, 4), [true, 'REFUSED', true]);
  });

  it('that fit no command do not pass for silence', async () => {
    const link = await linkTo(await startPeer({ answer: () => '3;CustomAction(9,"y")\n' }), { replyDeadline: 300 });
    assert.deepEqual(await sendNumbers(link, 1), ['NO_REPLY']);
  });

  it('may wait behind a burst of actions that takes longer than the deadline to read', async () => {
    const peer = await startPeer({ answer: () => `${'Busy(1)\n'.repeat(60_000)}4\n` });
    const link = await linkTo(peer, { replyMode: 'required' });
    const clock = fakeClock();
    link.on('action', () => link.counters.received % 10 === 0 && clock.tick(1));
    assert.deepEqual(await sendNumbers(link, 1), [true]);
    assert.equal(link.counters.received, 60_000);
  });

  it('count when they wait behind a few actions after a stall of this process', async () => {
    const { peer, link } = await silentPeerAndLink({ replyMode: 'required', replyDeadline: 200 });
    const outcome = sendNumbers(link, 1);
    await peer.received(1);
    await new Promise(setImmediate);
    peer.write(`${'Busy(1)\n'.repeat(1500)}4\n`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250);
    assert.deepEqual([await outcome, link.heard.length], [[true], 1500]);
  });

  it('are not waited for in mode none', async () => {
    const { link } = await silentPeerAndLink({ replyMode: 'none' });
    fakeClock();
    assert.deepEqual(await sendNumbers(link, 1), [false]);
  });

  it('must come in mode required', async () => {
    const { link } = await silentPeerAndLink({ replyMode: 'required', replyDeadline: 50 });
    assert.deepEqual(await sendNumbers(link, 1), ['NO_REPLY']);
  });

  it('that stop coming are an error and renew the link, and nothing is sent again', async () => {
    const peer = await startPeer();
    const link = await linkTo(peer, { replyDeadline: 300 });
    await link.send(custom(1));
    peer.answer = answers.never;
    assert.deepEqual(await sendNumbers(link, 2, 3), ['NO_REPLY', 'LINK_LOST']);
    peer.answer = answers.accept;
    await isConnected(link);
    assert.deepEqual(await sendNumbers(link, 4), [true]);
    assert.ok(peer.connections > 1);
    assert.deepEqual(
      peer.lines.filter((line) => !line.includes('alive!')),
      [1, 2, 3, 4].map((number) => custom(number).text),
    );
  });

  it('may take longer than the deadline in all while the server keeps answering', async () => {
    const { peer, link } = await silentPeerAndLink({ replyMode: 'required' });
    const clock = fakeClock();
    const sends = sendNumbers(link, 1, 2, 3);
    await peer.received(3);
    for (const count of [1, 2, 3]) {
      clock.tick(1500);
      await sleep(5);
      peer.push('4');
      await until(() => link.counters.sent === count);
    }
    assert.deepEqual(await sends, [true, true, true]);
  });

  it('name the refused command', async () => {
    const link = await linkTo(await startPeer({ answer: () => '3\r\n' }));
    await assert.rejects(link.send(command('OpenContact(5)')), /refused OpenContact\(5\)/);
  });
});

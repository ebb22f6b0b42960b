const assert = require('node:assert/strict');
const { Duplicates } = require('#src/links/pair/duplicates');
const { afterTest, fakeClock, until } = require('../support/lifecycle');
const { custom } = require('../support/links');
const { areBothUp, startPair } = require('../support/pair');
const { answers } = require('../support/peer');

describe('the copies of an action', () => {
  /** `hear('p1 s1')` gives those that count; `p1` is action 1 from the primary. */
  function start(goToBoth) {
    const [clock, duplicates] = [fakeClock(), new Duplicates(goToBoth)];
    afterTest(() => duplicates.clear());
    const counts = (word, delay) =>
      !duplicates.isCopy(custom(Number(word.slice(1))), word[0] === 'p' ? 'primary' : 'standby', delay);
    const hear = (words, delay) =>
      words
        .split(' ')
        .filter((word) => counts(word, delay))
        .join(' ');
    const isSparesCopy = (number) => duplicates.isCopy(custom(number), 'standby', undefined, true);
    return { clock, duplicates, hear, isSparesCopy };
  }

  for (const [heard, counted] of [
    ['p1 s1', 'p1'],
    ['s1 p1', 's1'],
    ['p1 p1 p1', 'p1 p1 p1'],
    ['p1 p1 s1 s1', 'p1 p1'],
    ['p1 s1 s1 p1 p1', 'p1 s1 p1'],
    ['p1 p2 p1 s1 s2 s1', 'p1 p2 p1'],
    ['p1 s2', 'p1 s2'],
  ])
    it(`in "${heard}" leave "${counted}"`, () => assert.equal(start().hear(heard), counted));

  it('count again after 2 s', () => {
    const { clock, hear } = start();
    hear('p1 p2');
    clock.tick(1990);
    assert.equal(hear('s1'), '');
    clock.tick(20);
    assert.equal(hear('s2'), 's2');
    clock.tick(301_000);
    assert.equal(clock.countTimers(), 0);
  });

  it('are recognised much later if they repeat a command of ours and come from the spare', () => {
    const { clock, duplicates, hear } = start(true);
    for (const number of [1, 2]) duplicates.noteCommand(custom(number));
    hear('p1 p2 p3');
    clock.tick(9000);
    const isCopy = (number, isFromSpare) => duplicates.isCopy(custom(number), 'standby', undefined, isFromSpare);
    assert.deepEqual(
      [isCopy(1, true), isCopy(1, true), isCopy(2, false), isCopy(3, true)],
      [true, false, false, false],
    );
  });

  it('are recognised minutes later from the third on, where a spare that has been repeating catches up', () => {
    const { clock, hear, isSparesCopy } = start();
    hear('p9 s9 p1 p2 p3 p4 p5 p5');
    clock.tick(240_000);
    assert.deepEqual([1, 2, 3, 5, 5, 4, 5].map(isSparesCopy), [false, false, true, true, true, false, false]);
  });

  for (const [how, lags, copies] of [
    ['grows', [500, 1200, 1900, 2600, 3300], [true, true, true, true, true]],
    ['jumps and stays', [0, 5000, 5100, 4900, 5000], [true, false, false, true, true]],
    ['is another each time', [0, 5000, 9000, 3000, 7000], [true, false, false, false, false]],
    ['has been steady and jumps', [0, 5000, 5000, 5000, 9000], [true, false, false, true, false]],
  ])
    it(`are taken for late only while that is seen, with a lag that ${how}`, () => {
      const { clock, hear, isSparesCopy } = start();
      const isCopyAfter = (ms, at) => (clock.tick(1000), hear(`p${at}`), clock.tick(ms), isSparesCopy(at));
      assert.deepEqual(lags.map(isCopyAfter), copies);
    });

  /** `+` and `-` are a door that opens and closes, and a number is a wait in ms. */
  for (const [what, steps, counted] of [
    ['a spare has stopped repeating', 'p- s- p+ 400 p- 6000 s+ 400 s-', 'p- p+ p- s+ s-'],
    ['a silent spare reports it open again', 'p+ 200 p- 800 s+ 200 s-', 'p+ p- s+ s-'],
    ['it opens again after a failure', 'p- s- p+ 200 p- 200 fails 400 s+', 'p- p+ p- s+'],
    ['a silent spare reports it open and closed', 'p- 500 s+ 500 s-', 'p- s+ s-'],
    ['only the copy of its opening is too late', 'p+ 400 p- 1700 s+ 100 s-', 'p+ p- s+ s-'],
    ['the spare was away', 'p- s- breaks p+ breaks 100 s+', 'p- p+ s+'],
    ['a new spare repeats at once', 'p+ p- 100 s+ s-', 'p+ p-'],
    ['a known spare repeats a second later', 'p- s- p+ 200 p- 800 s+ 200 s-', 'p- p+ p-'],
  ])
    it(`leave a door as it is where ${what}`, () => {
      const { clock, duplicates } = start();
      const counts = (step) => {
        if (step === 'fails') duplicates.noteFailure('primary');
        else if (step === 'breaks') duplicates.noteBreak('standby');
        else if (Number(step)) clock.tick(Number(step));
        else {
          const line = { name: 'InputContact', args: [3, step[1] === '+'] };
          return !duplicates.isCopy(line, step[0] === 'p' ? 'primary' : 'standby', undefined, step[0] === 's');
        }
        return false;
      };
      assert.equal(steps.split(' ').filter(counts).join(' '), counted);
    });

  it('are recognised when a gateway replays what it kept during a break', () => {
    const { clock, duplicates, hear } = start();
    hear('p1 p2', { ageMs: 0 });
    clock.tick(1000);
    duplicates.noteBreak('standby');
    assert.equal(hear('s1', { ageMs: 1000, replayed: true }), '');
    assert.equal(hear('s2', { ageMs: 0, replayed: false }), 's2');
  });

  for (const [when, before, meanwhile] of [
    ['that has never repeated', 'p1', () => undefined],
    ['after a takeover', 'p9 s9 p1', ({ duplicates }) => duplicates.noteTakeover()],
    ['that has not repeated for 5 minutes', 'p9 s9 p2', ({ clock, hear }) => (clock.tick(299_000), hear('p1'))],
  ])
    it(`count again after 2 s from a spare ${when}`, () => {
      const rig = start();
      rig.hear(before);
      meanwhile(rig);
      rig.clock.tick(3000);
      assert.equal(rig.isSparesCopy(1), false);
    });

  it('are recognised after a stall of this process', () => {
    const { clock, hear } = start();
    hear('p1');
    clock.jump(5000);
    assert.equal(hear('s1'), '');
  });

  it('are recognised when a gateway replays them minutes later', () => {
    const { clock, hear } = start();
    hear('p1', { ageMs: 0 });
    clock.tick(240_000);
    assert.equal(hear('s1', { ageMs: 250_000 }), 's1');
    assert.equal(hear('s1', { ageMs: 240_000 }), '');
    assert.equal(hear('s1', { ageMs: 0 }), 's1');
  });

  for (const [kind, before, counted] of [
    ['was silent', 'p9', 's1'],
    ['repeats', 'p9 s9', ''],
  ])
    it(`are told from new actions right after the primary has failed, with a standby that ${kind}`, () => {
      const { clock, duplicates, hear } = start();
      hear(before);
      clock.tick(5000);
      hear('p1 p2');
      duplicates.noteFailure('primary');
      assert.equal(hear('s1'), counted);
    });
});

describe('the actions of a pair', () => {
  it('come from either server, once and in order', async () => {
    const { primary, standby, link } = await startPair();
    const lines = Array.from({ length: 3000 }, (_, at) => custom(at % 7).text);
    primary.push(...lines);
    standby.push(...lines, 'Last(1)');
    await until(() => link.heard.includes('Last(1)'));
    primary.push('Last(2)');
    await until(() => link.heard.includes('Last(2)'));
    assert.deepEqual(link.heard, [...lines, 'Last(1)', 'Last(2)']);
  });

  it('count from a standby that was away when the primary reported the same', async () => {
    const { primary, standby, link } = await startPair();
    for (const peer of [primary, standby]) peer.push('Door(1)');
    standby.push('Last(1)');
    await until(() => link.heard.includes('Last(1)'));
    await standby.stop();
    await until(() => link.standby.state !== 'connected');
    primary.push('Door(2)');
    await until(() => link.heard.includes('Door(2)'));
    await standby.start();
    await Promise.all([areBothUp(link), standby.connected()]);
    standby.push('Door(2)', 'Last(2)');
    await until(() => link.heard.includes('Last(2)'));
    assert.deepEqual(link.heard, ['Door(1)', 'Last(1)', 'Door(2)', 'Door(2)', 'Last(2)']);
  });

  it('leave out heartbeats that the other server repeats', async () => {
    const { primary, standby, link } = await startPair({ heartbeat: 3600, replyMode: 'required' });
    await link.members.primary.check();
    standby.push(primary.lines.at(-1), 'Last(1)');
    await until(() => link.heard.length > 0);
    assert.deepEqual(link.heard, ['Last(1)']);
  });

  it('have one echo of a command that both carry out and both repeat', async () => {
    const { primary, standby, link } = await startPair({ sendTo: 'both' }, { standby: answers.never });
    primary.answer = (line) => `4;${line}\r\n${line}\r\n${line}\r\nLast(1)\r\n`;
    standby.answer = (line) => `${line}\r\n${line}\r\nLast(2)\r\n`;
    await link.send(custom(1));
    await until(() => link.heard.includes('Last(1)') && link.heard.includes('Last(2)'));
    assert.deepEqual(link.heard.toSorted(), [custom(1).text, 'Last(1)', 'Last(2)']);
  });
});

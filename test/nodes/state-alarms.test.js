const assert = require('node:assert/strict');
const { watchStates } = require('#nodes/state/watch');
const { fakeSite } = require('../support/fake-site');
const { gevi } = require('../support/flows');
const { afterTest, becomes, fakeClock, tempFile, until } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

describe("gevi-state's alarms", () => {
  const nodes = [
    gevi('state', 'state', { kind: 'alarms' }, 'out'),
    gevi('alarm', 'doors', { contacts: '1-200', latch: true, instruction: 'Look' }),
    gevi('alarm', 'fire', { priority: 'critical' }),
  ];
  const newest = ({ out }) => out.out.at(-1)?.payload.map(({ id, state, latched }) => [id, state, latched]);

  it('lists what runs, the most urgent first, and an id acknowledges through any alarm node', async () => {
    const { flow, peer, send } = await startWired(nodes);
    await becomes(() => newest(flow), []);
    peer.push('InputContact(3,true)');
    await send('fire', 'start');
    await becomes(
      () => newest(flow),
      [
        ['fire', 'active', undefined],
        ['doors#3', 'active', undefined],
      ],
    );
    await send('doors', { command: 'acknowledge', id: 'fire' });
    peer.push('InputContact(3,false)');
    await becomes(
      () => newest(flow),
      [
        ['doors#3', 'active', true],
        ['fire', 'acknowledged', undefined],
      ],
    );
    const { topic, payload, gevi: details } = flow.out.out.at(-1);
    assert.deepEqual([topic, details.kind, payload[0].instruction], ['main', 'alarms', 'Look']);
  });

  it('names the node of each alarm, also while a deploy replaces that', async () => {
    const named = (id, name) => gevi('alarm', id, { name, contacts: '3' });
    const { flow, peer, redeploy } = await startWired([nodes[0], named('a', 'Intrusion'), named('b', 'Held open')]);
    const namesIn = (alarms) => alarms.map(({ nodeName }) => nodeName).sort();
    peer.push('InputContact(3,true)');
    await becomes(() => namesIn(flow.out.out.at(-1)?.payload ?? []), ['Held open', 'Intrusion']);
    const { alarms, areas } = flow.node('server').getServer().control;
    const seen = new Set();
    areas.on('listed', () => seen.add(namesIn(alarms.summaries()).join()));
    await redeploy();
    await becomes(() => [...seen], ['Held open,Intrusion']);
  });

  it('gives one list for changes that come together, the list again after a deploy, and for any msg', async () => {
    const { flow, peer, send, redeploy } = await startWired(nodes);
    peer.push(...Array.from({ length: 200 }, (_, at) => `InputContact(${at + 1},true)`));
    await becomes(() => newest(flow)?.length, 200);
    flow.out.out.length = 0;
    await send('doors', 'acknowledge');
    await until(() => newest(flow)?.every(([, state]) => state === 'acknowledged'));
    assert.equal(flow.out.out.length, 1);
    flow.out.out.length = 0;
    await redeploy();
    assert.equal((await flow.received('out'))[0].payload.length, 200);
    await send('state', 'again', { mine: 1 });
    assert.equal((await until(() => flow.out.out.find(({ mine }) => mine))).payload.length, 200);
  });
});

describe("gevi-state's debounce", () => {
  function watch() {
    const clock = fakeClock();
    const inventoryFile = tempFile('site.csv', 'type,number,name,invert\ncontact,2,Closed at rest,yes');
    const { site } = fakeSite({ inventoryFile });
    const told = [];
    const node = { kind: 'contact', onChange: ({ value, stale }) => told.push(stale ? [value, 'stale'] : value) };
    const work = watchStates({ site, resumePoint: {} }, 'contact', 1000, (news) => news(node));
    afterTest(() => work.close());
    work.debounce.ms = 500;
    const table = site.states.of('contact');
    const edges = (contact, ...values) => values.forEach((value) => (clock.tick(20), table.set(contact, value)));
    return { clock, table, told, edges };
  }

  it('passes an on at once, and an off once it has lasted', () => {
    const { clock, told, edges } = watch();
    edges(1, true, false, true, false, true, false, true, false);
    clock.tick(499);
    assert.deepEqual(told, [true]);
    clock.tick(1);
    edges(1, true);
    assert.deepEqual(told, [true, false, true]);
  });

  it('does not lose an on that follows a first off', () => {
    const { clock, told, edges } = watch();
    edges(1, false, true);
    clock.tick(1000);
    assert.deepEqual(told, [true]);
  });

  it('does not lose the short off of a normally closed contact', () => {
    const { clock, told, edges } = watch();
    edges(2, false, true, false, true);
    assert.deepEqual(told, [false]);
    clock.tick(500);
    assert.deepEqual(told, [false, true]);
  });

  it('marks an off as stale if the link dropped meanwhile, and drops one whose contact became unknown', () => {
    const { clock, table, told, edges } = watch();
    edges(1, true, false);
    edges(3, false);
    table.forget(3);
    table.markStale();
    clock.tick(500);
    assert.deepEqual(told, [true, [false, 'stale']]);
  });

  it('keeps a waiting off through a deploy, and answers a msg with the on until then', async () => {
    const nodes = (debounce) => [gevi('state', 'state', { debounce }, 'out'), gevi('state', 'raw', {}, 'heard')];
    const { flow, peer, send, redeploy } = await startWired(nodes(3_600_000));
    peer.push('InputContact(1,true)', 'InputContact(1,false)');
    await flow.received('heard', 2);
    await redeploy(nodes(1));
    await send('state', 'again', { isAnswer: true });
    assert.equal((await until(() => flow.out.out.find(({ isAnswer }) => isAnswer))).payload, true);
    peer.push('InputContact(1,true)', 'InputContact(1,false)');
    await until(() => flow.out.out.at(-1).payload === false);
  });
});

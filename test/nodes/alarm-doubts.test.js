const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const sinon = require('sinon');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { becomes, tempFile, tempFolder, until } = require('../support/lifecycle');
const { deployWhile, heardBy } = require('../support/mid-deploy');
const { startSitePeer } = require('../support/site-peer');

const ROWS = 'type,number,name,invert\ncontact,1,Front,\ncontact,2,Back,yes\ncontact,50,Key,\ncontact,51,Other key,yes';
const BROKEN = `${ROWS}\ncontact,1,Twice,`;

const hall = (more) => gevi('area', 'hall', { area: 'Hall', keySwitch: 50, ...more });
const doors = (more) => gevi('alarm', 'doors', { name: 'Intrusion', contacts: '1-2', area: 'Hall', ...more }, 'alarms');

async function start(nodes, rows = ROWS) {
  const peer = await startSitePeer();
  const all = (list, more) => [serverAt(peer, { inventoryFile, ...more }), gevi('query', 'query'), ...list];
  const inventoryFile = tempFile('site.csv', rows);
  const flow = await startFlow(all(nodes), { settings: { userDir: tempFolder() } });
  await flow.shows('server', 'connected');
  let running;
  const server = () => (running = flow.node('server')?.getServer() ?? running);
  server();
  const post = (id, payload) => flow.input(id, { payload });
  const ask = async (select, more) => (await post('query', { select, ...more })).payload;
  const caughtUp = () => until(() => server().site.link.state === 'connected' && server().backlog.isCaughtUp);
  return {
    ...{ flow, peer, inventoryFile, server, post, ask, all, caughtUp },
    deploy: (list, more) => flow.deploy(all(list, more), 'full').then(caughtUp),
    hear: (...lines) => heardBy(server().site, lines.length, () => peer.push(...lines)),
    state: (name = 'Hall') => server().control.areas.summary(name).state,
    report: async () => String(await ask('report', { start: new Date(Date.now() - 3_600_000).toISOString() })),
    alarmsAre: (wanted) =>
      becomes(() => flow.out.alarms.map(({ payload }) => `${payload.key} ${payload.change}`), wanted),
  };
}

describe('a key that has stood at off since before an arming', () => {
  for (const [how, steps, name] of [
    ['its node comes back', [[], [hall()]], 'Hall'],
    ['the area is renamed', [[hall({ area: 'Shop' })]], 'Shop'],
  ])
    it(`does not disarm when ${how}, until it is turned`, async () => {
      const { hear, post, deploy, state } = await start([hall()]);
      await hear('InputContact(50,false)');
      await post('hall', 'arm');
      for (const nodes of steps) await deploy(nodes);
      await hear('InputContact(50,false)');
      assert.equal(state(name), 'armed');
      await hear('InputContact(50,true)', 'InputContact(50,false)');
      assert.equal(state(name), 'disarmed');
    });
});

describe('an area that its key switch has disarmed', () => {
  const named = hall({ keySwitch: 'Key' });
  const second = gevi('area', 'second', { area: 'Hall' });
  const renamed = ROWS.replace('50,Key', '50,Lock');
  for (const [how, nodes, rows, expected, more] of [
    ['the name is gone', [named], renamed, 'armed'],
    ['the name is gone on a new link', [named], renamed, 'armed', { replyDeadline: 4321 }],
    ['the name has gone to another contact', [named], `${renamed}\ncontact,52,Key,`, 'armed'],
    ['its node has no key switch any more', [hall({ keySwitch: '' })], ROWS, 'armed'],
    ['only a node without it is left', [second], ROWS, 'armed'],
    ['the node has its new name', [second, hall({ keySwitch: 'Lock' })], renamed, 'disarmed'],
    ['another node has taken it over', [{ ...named, id: 'heir' }], ROWS, 'disarmed'],
  ])
    it(`is ${expected} when ${how}`, async () => {
      const { hear, deploy, state, inventoryFile } = await start([named, second]);
      await hear('InputContact(50,false)');
      writeFileSync(inventoryFile, rows);
      await deploy(nodes, more);
      await becomes(state, expected);
    });

  it('stays as a guard has disarmed it since', async () => {
    const { hear, post, deploy, state, inventoryFile } = await start([named]);
    await hear('InputContact(50,false)');
    for (const command of ['arm', 'disarm']) await post('hall', command);
    writeFileSync(inventoryFile, renamed);
    await deploy([named]);
    assert.equal(state(), 'disarmed');
  });
});

describe('an alarm whose door a deploy takes away', () => {
  for (const type of ['full', 'flows', 'nodes'])
    it(`tells a node that starts long after it, in a deploy of type ${type}`, async () => {
      const between = Array.from({ length: 100 }, (_, at) => ({ id: `idle${at}`, type: 'status', scope: [] }));
      const first = (contacts) => gevi('alarm', 'doors', { contacts }, 'next');
      const next = (name) => ({ id: 'next', type: 'function', name, func: 'node.warn(msg.payload.change);' });
      const { flow, all, hear } = await start([first('1-2'), next('Before')]);
      const told = () => flow.warnings('next');
      await hear('InputContact(1,true)');
      await becomes(told, ['started']);
      await flow.deploy(all([first('2'), ...between, next('After')]), type);
      await becomes(told, ['started', 'stopped']);
    });
});

describe('with an inventory that cannot be read', () => {
  it('a new link has the saved names of key switches, doors and sirens', async () => {
    const nodes = [hall({ keySwitch: 'Key' }), doors({ contacts: 'Front', outputContacts: 'Other key' })];
    const { peer, hear, deploy, state } = await start(nodes);
    await hear('InputContact(50,false)');
    await deploy(nodes, { inventoryFile: tempFile('broken.csv', BROKEN), replyDeadline: 4321 });
    assert.equal(state(), 'disarmed');
    await hear('InputContact(50,true)', 'InputContact(1,true)');
    await becomes(() => peer.state().closed, [51]);
  });

  it('a new link has the saved polarities', async () => {
    const nodes = [hall({ keySwitch: 51 }), doors()];
    const { hear, deploy, state, alarmsAre } = await start(nodes);
    await deploy(nodes, { inventoryFile: tempFile('broken.csv', BROKEN), replyDeadline: 4321 });
    await hear('InputContact(51,true)');
    assert.equal(state(), 'disarmed');
    await hear('InputContact(51,false)', 'InputContact(2,false)', 'InputContact(2,true)');
    await alarmsAre(['2 started', '2 stopped']);
  });

  it('and no saved polarities, each report of the key arms and each of a door alarms', async () => {
    const { flow, hear, post, state, alarmsAre } = await start([hall({ keySwitch: 51 }), doors()], BROKEN);
    for (const value of [false, true]) {
      await post('hall', 'disarm');
      await hear(`InputContact(51,${value})`);
      assert.equal(state(), 'armed');
    }
    await hear('InputContact(2,false)', 'InputContact(1,true)', 'InputContact(1,false)');
    await alarmsAre(['2 started', '1 started']);
    for (const id of ['hall', 'doors']) assert.match(flow.errors(id).join(), /is inverted/);
  });
});

describe('an acknowledge that says what its sender saw', () => {
  for (const retrigger of [false, true])
    it(`is refused if the door has opened again since, with retrigger ${retrigger}`, async () => {
      const nodes = [hall(), doors({ latch: true, retrigger })];
      const { flow, hear, post, ask, deploy } = await start(nodes);
      const opening = async () => {
        await hear('InputContact(1,true)', 'InputContact(1,false)');
        return (await ask('running_alarms'))[0];
      };
      const acknowledge = (row) => post('doors', { ...row, command: 'acknowledge' });
      const rows = [await opening(), await opening(), await opening()];
      assert.deepEqual(
        rows.map(({ retriggers }) => retriggers),
        [undefined, 1, 2],
      );
      await becomes(() => flow.out.alarms[2]?.payload.time, rows[2].retriggeredAt);
      await deploy(nodes);
      for (const row of rows.slice(0, 2)) await assert.rejects(acknowledge(row), { code: 'CANCELLED' });
      await acknowledge(rows[2]);
      assert.equal((await opening()).retriggers, undefined);
    });

  it('fails if its reason cannot be kept', async () => {
    const { post } = await start([gevi('alarm', 'fire')]);
    const late = { command: 'acknowledge', id: 'fire', startedAt: 1, reason: 'toast' };
    await assert.rejects(post('fire', late), { code: 'NOT_FOUND', message: /not kept/ });
  });
});

describe('the journal', () => {
  it('has one alarm for one that retrigger has begun anew, whose msgs have each start', async () => {
    const { flow, post, ask, server } = await start([
      gevi('alarm', 'doors', { retrigger: true, latch: true }, 'alarms'),
    ]);
    let now = Date.now() - 60_000;
    sinon.stub(server().control.timers, 'wallTimeOf').callsFake(() => (now += 1000));
    for (const payload of [true, true, true, false, 'acknowledge', { command: 'acknowledge', reason: 'late' }])
      await post('doors', payload);
    const starts = (list) => new Set(list.map(({ startedAt }) => startedAt)).size;
    const entries = await ask('journal', { types: ['alarm'] });
    assert.deepEqual(
      [entries.length, starts(entries), starts(flow.out.alarms.map(({ payload }) => payload))],
      [6, 1, 3],
    );
    const csv = await ask('report', { start: new Date(Date.now() - 3_600_000).toISOString(), format: 'csv' });
    assert.equal(String(csv).trim().split('\n').length, 2);
  });

  it('has the area of a bypass', async () => {
    const { post, ask } = await start([hall(), doors()]);
    await post('doors', { command: 'bypass', key: 1 });
    assert.equal((await ask('journal', { types: ['bypass'] }))[0].area, 'Hall');
  });

  it('has what was heard while the nodes were away at its own time', async () => {
    const nodes = [hall({ entryDelay: 2 }), doors()];
    const { flow, all, hear, ask, alarmsAre } = await start(nodes);
    let skipped = 0;
    for (const clock of [performance, Date]) {
      const now = clock.now.bind(clock);
      sinon.stub(clock, 'now').callsFake(() => now() + skipped);
    }
    let heard;
    await deployWhile(flow, all(nodes), 'full', async () => {
      await hear('InputContact(1,true)');
      heard = Date.now();
      skipped = 40_000;
    });
    await alarmsAre(['1 started']);
    const tens = (time) => Math.abs(Math.round((Date.parse(time) - heard) / 10_000));
    const entries = await ask('journal', { types: ['area', 'alarm'] });
    assert.deepEqual(
      entries.map(({ change, time, startedAt = time }) => `${change} ${tens(time)} ${tens(startedAt)}`),
      ['entry 0 0', 'armed 0 0', 'started 0 0'],
    );
  });

  it('has stopped flows as an outage', async () => {
    const { server, ask, report } = await start([doors()]);
    server().onFlowsStopping('pause');
    await server().onFlowsStarted(Promise.resolve());
    const changes = (await ask('journal', { types: ['system'] })).map(({ change }) => change);
    assert.deepEqual(changes, ['started', 'flows_stopped', 'flows_started']);
    assert.match(await report(), /flows were stopped/);
  });

  it("keeps a second guard's reason on the alarm that the first has ended", async () => {
    const { flow, hear, post, report } = await start([hall(), doors({ latch: true })]);
    await hear('InputContact(1,true)', 'InputContact(1,false)');
    await post('doors', { command: 'acknowledge', key: 1, by: 'anna', reason: 'wind' });
    await post('doors', { command: 'acknowledge', id: 'doors#1', by: 'ben', reason: 'window broken' });
    await post('doors', { command: 'acknowledge', by: 'cleo', reason: 'police called' });
    assert.match(await report(), /wind; window broken; police called/);
    assert.match(flow.warnings('doors').join(), /"anna".*remark/);
    await assert.rejects(post('doors', { command: 'acknowledge', key: 1 }), { code: 'NOT_FOUND', message: /"anna"/ });
    await assert.rejects(post('doors', { command: 'acknowledge', id: 'doors#2' }), { message: /^[^*]*$/ });
  });

  it('has a dropped cause only where an alarm was due, with the name of a node that is gone', async () => {
    const held = gevi('alarm', 'held', { name: 'Held open', contacts: '1', delay: 600 });
    const { hear, post, deploy, ask } = await start([hall(), doors(), held]);
    await post('hall', 'disarm');
    await hear('InputContact(1,true)');
    await deploy([hall()]);
    assert.deepEqual(
      (await ask('journal', { types: ['fault'] })).map(({ id, nodeName }) => [id, nodeName]),
      [['held#1', 'Held open']],
    );
  });
});

const assert = require('node:assert/strict');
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
    ...{ flow, server, post, ask, all, caughtUp },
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

describe('with an inventory that cannot be read', () => {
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

describe('the journal', () => {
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

const assert = require('node:assert/strict');
const { gevi, serverAt } = require('../support/flows');
const { becomes, tempFile, until } = require('../support/lifecycle');
const { heardBy } = require('../support/mid-deploy');
const { startSitePeer } = require('../support/site-peer');
const { startWired } = require('../support/wired');

const query = gevi('query', 'query');

async function start(nodes, server) {
  const rig = await startWired([query, ...nodes], server, await startSitePeer());
  const { flow, peer, send, cut } = rig;
  const { site, control } = flow.node('server').getServer();
  const ask = async (select, more) => (await send('query', { select, ...more })).payload;
  return {
    ...{ ...rig, control, ask },
    hear: (...lines) => heardBy(site, lines.length, () => peer.push(...lines)),
    changes: async (...types) => (await ask('journal', { types })).map(({ change }) => change),
    report: async () => String(await ask('report', { start: new Date(Date.now() - 3_600_000).toISOString() })),
    async dropLink() {
      await cut();
      await peer.start();
      await until(() => site.link.state === 'connected');
      await peer.connected();
    },
  };
}

describe('after a drop of the link', () => {
  const WIRINGS = {
    'its contacts': [gevi('alarm', 'doors', { contacts: '1', latch: true })],
    'a state node': [gevi('state', 'state', {}, 'doors'), gevi('alarm', 'doors', { perTopic: true, latch: true })],
  };
  for (const [name, nodes] of Object.entries(WIRINGS))
    it(`an acknowledged door that an alarm hears by ${name} alarms again`, async () => {
      const { hear, send, dropLink, changes } = await start(nodes);
      await hear('InputContact(1,true)');
      await becomes(() => changes('alarm'), ['started']);
      await send('doors', { command: 'acknowledge', key: '*' });
      await dropLink();
      await hear('InputContact(1,true)', 'InputContact(1,false)');
      await becomes(() => changes('alarm'), ['started', 'acknowledged', 'stopped', 'started']);
    });

  it('the warning names the open doors alone', async () => {
    const { hear, cut, flow } = await start([gevi('alarm', 'doors', { contacts: '1-2', latch: true })]);
    await hear('InputContact(1,true)', 'InputContact(2,true)', 'InputContact(1,false)');
    await cut();
    await until(() => /count as unchanged: 2\./.test(flow.warnings('doors').join()));
  });

  it('a key switch whose off was lost arms', async () => {
    const { hear, send, dropLink, control } = await start([gevi('area', 'hall', { area: 'Hall', keySwitch: '50' })]);
    await hear('InputContact(50,true)');
    await dropLink();
    await send('hall', 'disarm');
    await hear('InputContact(50,true)');
    await becomes(() => control.areas.summary('Hall').state, 'armed');
  });

  it('a key switch behind a state node acts by its next report alone, and not by its stale value', async () => {
    const nodes = [gevi('state', 'state', {}, 'hall'), gevi('area', 'hall', { area: 'Hall' })];
    const { hear, send, dropLink, control } = await start(nodes);
    const state = () => control.areas.summary('Hall').state;
    await hear('InputContact(50,false)');
    await becomes(state, 'disarmed');
    await send('hall', 'arm');
    await dropLink();
    await send('state', '');
    await send('query', { select: 'alarms' });
    assert.equal(state(), 'armed');
    await hear('InputContact(50,false)');
    await becomes(state, 'disarmed');
  });
});

describe('a deploy, which is no gap,', () => {
  it("leaves a guard's disarming in place while the key switch stays on", async () => {
    const nodes = [gevi('area', 'hall', { area: 'Hall', keySwitch: '50' })];
    const { flow, redeploy, hear, send, changes } = await start(nodes);
    await hear('InputContact(50,true)');
    await send('hall', 'disarm');
    await redeploy();
    await flow.shows('hall', 'disarmed');
    assert.deepEqual(await changes('area'), ['disarmed']);
  });
});

describe('an alarm node that holds its monitors', () => {
  for (const pool of [false, true])
    it(`keeps its first door on show until that is acknowledged, ${pool ? 'with' : 'without'} a pool`, async () => {
      const inventoryFile = tempFile('site.csv', 'type,number,name,camera\ncontact,1,Front,11\ncontact,2,Back,12');
      const doors = gevi('alarm', 'doors', { contacts: '1-2', monitors: '1', hold: true, pool });
      const { hear, send, ask } = await start([doors], { inventoryFile });
      const shown = async () =>
        (await ask('running_alarms')).flatMap(({ key, shownOn }) => (shownOn.length ? key : []));
      await hear('InputContact(1,true)', 'InputContact(2,true)');
      await becomes(shown, ['1']);
      await send('doors', { command: 'acknowledge', key: 1 });
      await becomes(shown, ['2']);
    });
});

describe('the journal and the report', () => {
  it("keep a second guard's reason, and a further opening", async () => {
    const { hear, send, ask, changes, report } = await start([gevi('alarm', 'doors', { contacts: '1', latch: true })]);
    await hear('InputContact(1,true)', 'InputContact(1,false)', 'InputContact(1,true)');
    await send('doors', { command: 'acknowledge', key: 1, by: 'anna', reason: 'on my way' });
    await send('doors', { command: 'acknowledge', key: 1, by: 'ben', reason: 'lock broken' });
    assert.deepEqual(await changes('alarm'), ['started', 'retriggered', 'acknowledged', 'remarked']);
    assert.match(await report(), /on my way; lock broken/);
    assert.match(JSON.stringify(await ask('audit')), /lock broken/);
  });

  it("have the outage of a camera's recorder", async () => {
    const north = await startSitePeer();
    const inventoryFile = tempFile('site.csv', 'type,number,name,recorder\ncamera,2,Yard,North');
    const { flow, changes, report } = await start([serverAt(north, { id: 'north', name: 'North' })], { inventoryFile });
    await flow.shows('north', 'connected');
    await north.stop();
    await becomes(() => changes('recorder'), ['lost']);
    assert.match(await report(), /not always reachable.*: North.*Recorder North not reachable/s);
    await north.start();
    await becomes(() => changes('recorder'), ['lost', 'back']);
  });

  it('have the outage of a recorder whose server node is gone', async () => {
    const inventoryFile = tempFile('site.csv', 'type,number,name,recorder\ncamera,2,Yard,North\ncamera,3,Gate,South');
    const north = serverAt(await startSitePeer(), { id: 'north', name: 'North' });
    const south = serverAt(await startSitePeer(), { id: 'south', name: 'South' });
    const { redeploy, changes } = await start([north, south], { inventoryFile });
    await redeploy([query, north, south]);
    assert.deepEqual(await changes('recorder'), []);
    await redeploy([query, north], 'nodes');
    await becomes(() => changes('recorder'), ['lost']);
    await redeploy([query, north, south], 'nodes');
    await becomes(() => changes('recorder'), ['lost', 'back']);
  });

  it("end the entry delay and the bypass of the server's former address, with a warning", async () => {
    const nodes = [
      gevi('area', 'hall', { area: 'Hall', entryDelay: 600 }),
      gevi('alarm', 'doors', { contacts: '1-2', area: 'Hall' }),
    ];
    const { flow, hear, send, changes, report } = await start(nodes);
    await send('doors', { command: 'bypass', key: 2 });
    await hear('InputContact(1,true)');
    await flow.deploy([serverAt(await startSitePeer()), query, ...nodes], 'full');
    await until(() => /has left .*bypasses have ended.*had a cause/.test(flow.warnings('server').join()));
    assert.deepEqual(await changes('bypass'), ['bypassed', 'unbypassed']);
    assert.deepEqual(await changes('area'), ['entry', 'armed']);
    assert.match(await report(), /change of the flows.*dropped without an alarm/s);
  });
});

const assert = require('node:assert/strict');
const { fakeSite } = require('../support/fake-site');
const { gevi } = require('../support/flows');
const { becomes, fakeClock, until } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

const [ON, OFF] = ['CloseContact(3)', 'OpenContact(3)'];
const contact = (settings) => gevi('contact', 'c', { contact: 3, ...settings });

describe('gevi-contact', () => {
  for (const [server, lines] of [
    [{ product: 'gevisoft' }, [ON, OFF]],
    [{ product: 'geviscope' }, ['SetDigitalOutput(3,1)', 'SetDigitalOutput(3,0)']],
    [
      { product: 'gcore', contactStates: 'low,high' },
      ['high', 'low'].map((state) => `SetDigitalOutput(Contact: 3, State: ${state})`),
    ],
  ]) {
    it(`switches an output of ${server.product}`, async () => {
      const { peer, send } = await startWired([contact({ contact: '' })], server);
      assert.equal((await send('c', '{"contact":3,"state":"ON"}')).gevi.confirmed, true);
      await send('c', { contact: 3, state: 0, pulse: 'long' });
      assert.deepEqual(peer.lines, lines);
    });
  }

  it('pulses on a trigger, but not on what may mean off', async () => {
    const { peer, send } = await startWired([contact({ pulse: 20 })]);
    const plate = (watchlistMatch) => ({ type: 'license_plate', severity: 'info', data: { watchlistMatch } });
    for (const payload of [
      'closed',
      7,
      '',
      { state: 'idle' },
      { value: 'idle' },
      { contact: false },
      {},
      { pulse: 0 },
      { name: 'InputContact', params: { State: false } },
      plate(false),
      plate(null),
    ])
      await assert.rejects(send('c', payload), { code: 'BAD_INPUT' });
    for (const payload of [true, Date.now(), plate(true), { name: 'InputContact', params: {} }]) {
      await send('c', payload);
      await becomes(() => peer.lines, [ON, OFF]);
      peer.lines.length = 0;
    }
  });

  it('is not left on by a misspelt pulse', async () => {
    const { peer, send } = await startWired([contact()]);
    for (const more of [{ duration: 300 }, { puls: 300 }, { pulse: '' }])
      await assert.rejects(send('c', { state: true, ...more }), /length of a pulse/);
    assert.deepEqual(peer.lines, []);
  });

  it('is not pulsed by other events of a node with a watchlist', async () => {
    const { flow, peer } = await startWired([gevi('event', 'e', { plates: 'A 1' }, 'c'), contact({ pulse: 600_000 })]);
    peer.push('VideoSyncFailed(1)');
    await flow.shows('c', 'bad input');
    assert.deepEqual(peer.lines, []);
  });

  it('says so when the end of its pulse is refused', async () => {
    const { flow, peer, send } = await startWired([contact({ pulse: 10 })]);
    peer.answer = (line) => `${line === OFF ? 3 : 4};${line}\r\n`;
    await send('c', true);
    await flow.shows('c', 'stop refused');
    await until(() => /may still be on/.test(flow.errors('c').join()));
  });

  for (const type of ['full', 'nodes']) {
    it(`ends a pulse when a deploy of type ${type} removes it`, async () => {
      const { peer, send, redeploy } = await startWired([contact({ pulse: 600_000 })]);
      await send('c', true);
      await redeploy([], type);
      await becomes(() => peer.lines, [ON, OFF]);
    });
  }
});

describe('a pulse', () => {
  function start(record, clock = fakeClock()) {
    const { control, link } = fakeSite({}, record);
    const pulse = () => control.outputs.pulse(3, 1000, control, {}).catch(({ code }) => code);
    return { control, link, clock, pulse, after: async (ms = 0) => (await clock.tickAsync(ms), link.take()) };
  }

  it('lasts from its newest start', async () => {
    const { pulse, after } = start();
    await pulse();
    await after(600);
    await pulse();
    assert.deepEqual([await after(999), await after(1)], [[ON], [OFF]]);
  });

  for (const ms of [10, 3_600_000]) {
    it(`keeps its own length when a second one of ${ms} ms is refused`, async () => {
      const { control, link, pulse, after } = start();
      await pulse();
      await after(600);
      link.failWith = (line) => line === ON && 'REFUSED';
      await assert.rejects(control.outputs.pulse(3, ms, control, {}), { code: 'REFUSED' });
      assert.deepEqual([await after(399), await after(1)], [[ON], [OFF]]);
    });
  }

  it('is ended by off, and made to last by on', async () => {
    const { control, pulse, after } = start();
    await pulse();
    await control.outputs.set(3, false, {});
    await pulse();
    await control.outputs.set(3, true, {});
    assert.deepEqual(await after(5000), [ON, OFF, ON, ON]);
    assert.deepEqual(control.save().owed, []);
  });

  it('is ended after an outage', async () => {
    const { link, pulse, after } = start();
    await pulse();
    link.drop();
    assert.deepEqual(await after(60_000), [ON]);
    link.open();
    assert.deepEqual(await after(), [OFF]);
  });

  it('is ended by the next process after a kill', async () => {
    const { control, pulse, clock } = start();
    await pulse();
    assert.deepEqual(await start(control.save(), clock).after(), [OFF]);
  });

  it('is ended if its start may have arrived, and not if it was refused', async () => {
    const { link, pulse, after } = start();
    for (const [code, lines] of [
      ['NO_REPLY', [ON, OFF]],
      ['REFUSED', [ON]],
    ]) {
      link.failWith = (line) => line === ON && code;
      assert.equal(await pulse(), code);
      assert.deepEqual(await after(1000), lines);
    }
  });

  it('never begins late', async () => {
    const { link, pulse, after } = start();
    link.drop();
    const outcome = pulse();
    await after(60_000);
    link.open();
    assert.deepEqual([await outcome, await after(5000)], ['LINK_DOWN', []]);
  });
});

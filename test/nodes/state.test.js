const assert = require('node:assert/strict');
const { fakeSite, INVENTORY_PATH } = require('../support/fake-site');
const { gevi } = require('../support/flows');
const { becomes, fakeClock, tempFile, until } = require('../support/lifecycle');
const { startWired } = require('../support/wired');

const plain = (msgs) => msgs.map(({ topic, payload }) => [topic, payload]);
const state = (settings) => gevi('state', 'state', settings, 'out');

describe('gevi-state', () => {
  for (const [product, line] of [
    ['gevisoft', (contact, on) => `InputContact(${contact},${on})`],
    ['geviscope', (contact, on) => `DigitalInput(${contact},${Number(on)})`],
    ['gcore', (contact, on) => `DigitalInput(Contact: ${contact}, State: ${Number(on)})`],
  ]) {
    it(`gives the changes of the chosen contacts of ${product}`, async () => {
      const inventoryFile = tempFile('site.csv', 'type,number,name\ncontact,2,Gate\ncontact,9,Hatch');
      const { flow, peer } = await startWired([state({ kind: 'contact', devices: '1-3, hatch' })], {
        product,
        inventoryFile,
      });
      peer.push(line(1, true), line(1, true), line(4, true), line(2, false), line(9, true), line(1, false));
      const out = await flow.received('out', 4);
      assert.deepEqual(plain(out), [
        ['1', true],
        ['Gate', false],
        ['Hatch', true],
        ['1', false],
      ]);
      assert.deepEqual([out[1].gevi.number, out[1].gevi.stale], [2, false]);
    });
  }

  it('says nothing of what is unknown, and marks what is stale after a drop and a deploy', async () => {
    const { flow, peer, send, cut, redeploy } = await startWired([state({ kind: 'contact', devices: '1-5' })]);
    const asked = async () => {
      flow.out.out.length = 0;
      await send('state', 'again');
      return (await flow.received('out')).map(({ topic, payload, gevi: { stale } }) => [topic, payload, stale]);
    };
    peer.push('InputContact(1,true)');
    await flow.received('out');
    assert.deepEqual(await asked(), [['1', true, false]]);
    await cut();
    assert.deepEqual(await asked(), [['1', true, true]]);
    await peer.start();
    await redeploy();
    await flow.shows('server', 'connected');
    assert.deepEqual(await asked(), [['1', true, true]]);
    peer.push('InputContact(1,true)');
    assert.equal((await flow.received('out', 2))[1].gevi.stale, false);
  });

  it("follows the server's own words for a contact, and reports others", async () => {
    const { flow, peer } = await startWired([state({ kind: 'contact' })], {
      product: 'gcore',
      contactStates: 'low, high',
    });
    peer.push('DigitalInput(1,High)', 'DigitalInput(2,middle)', 'DigitalInput(1,low)');
    assert.deepEqual(plain(await flow.received('out', 2)), [
      ['1', true],
      ['1', false],
    ]);
    assert.match(flow.errors('server').join(), /Contact 2 reports the state "middle"/);
  });

  it('gives monitors, cameras and the link, and shares them with a query', async () => {
    const nodes = ['monitor', 'camera', 'link'].map((kind) => gevi('state', kind, { kind }, `${kind}s`));
    const { flow, peer, send, cut } = await startWired([...nodes, gevi('query', 'q', { select: 'states' })], {
      product: 'gcore',
    });
    peer.push(
      'ViewerConnectLive(Viewer: 2, Channel: 7)',
      'ViewerClear(Viewer: 2)',
      'VideoSyncFailed(Channel: 7)',
      'VideoSyncDetected(Channel: 7)',
    );
    assert.deepEqual(plain(await flow.received('monitors', 2)), [
      ['2', 7],
      ['2', null],
    ]);
    assert.deepEqual(plain(await flow.received('cameras', 2)), [
      ['7', false],
      ['7', true],
    ]);
    await cut();
    assert.deepEqual(plain(await flow.received('links', 2)), [
      ['main', true],
      ['main', false],
    ]);
    assert.deepEqual(
      (await send('q')).payload.map(({ kind, value, stale }) => [kind, value, stale]),
      [
        ['camera', true, true],
        ['monitor', null, true],
        ['link', false, false],
      ],
    );
  });

  it('ends motion that began before a deploy', async () => {
    const { flow, peer, redeploy } = await startWired([state({ kind: 'motion', offAfter: 600 })], {
      inventoryFile: INVENTORY_PATH,
    });
    peer.push('VSAlarmInField(77,0,A)');
    await until(() => flow.out.out.length > 0);
    await redeploy([state({ kind: 'motion', offAfter: 0.05 })]);
    await becomes(
      () => plain(flow.out.out),
      [
        ['77', true],
        ['77', false],
      ],
    );
  });
});

describe('motion', () => {
  function start() {
    const clock = fakeClock();
    const { site, link } = fakeSite({ product: 'gcore' });
    const seen = [];
    site.states.of('motion').on('changed', ({ value }) => seen.push(value));
    return { clock, link, seen, push: (text) => link.hear(site.traffic.prepare(text)) };
  }

  it('ends 30 s after it was last heard', () => {
    const { clock, push, seen } = start();
    push('GTectVMDAlarm(Channel: 3)');
    clock.tick(20_000);
    push('GTectVMDAlarm(Channel: 3)');
    clock.tick(29_999);
    assert.deepEqual(seen, [true]);
    clock.tick(1);
    assert.deepEqual(seen, [true, false]);
  });

  it("ends with the Axis plug-in's SensorAlarmFinished, by name or by position", () => {
    const { push, seen } = start();
    for (const end of ['SensorAlarmFinished(Channel: 3)', 'SensorAlarmFinished(3)']) {
      push('SensorVideoAlarm(Channel: 3, SensorType: 1)');
      assert.equal(seen.at(-1), true);
      push(end);
      assert.equal(seen.at(-1), false);
    }
  });

  it('ends when all its sensors have finished', () => {
    const { push, seen } = start();
    for (const sensor of [1, 2]) push(`SensorVideoAlarm(Channel: 3, SensorType: ${sensor})`);
    push('SensorVideoAlarmFinished(Channel: 3, SensorType: 1)');
    assert.deepEqual(seen, [true]);
    push('SensorVideoAlarmFinished(Channel: 3, SensorType: 2)');
    assert.deepEqual(seen, [true, false]);
  });

  it('does not end while nothing can be heard', () => {
    const { clock, link, push, seen } = start();
    push('GTectVMDAlarm(Channel: 3)');
    link.drop();
    clock.tick(100_000);
    assert.deepEqual(seen, [true]);
    link.open();
    clock.tick(30_000);
    assert.deepEqual(seen, [true, false]);
  });
});

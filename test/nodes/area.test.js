const assert = require('node:assert/strict');
const sinon = require('sinon');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { becomes, tempFile, tempFolder, until } = require('../support/lifecycle');
const { deployWhile, heardBy } = require('../support/mid-deploy');
const { startSitePeer } = require('../support/site-peer');

const INVENTORY = [
  'type,number,name,camera,invert',
  'camera,7,Dome,,',
  'preset,4,Hatch,Dome,',
  'contact,1,Front,7,',
  'contact,2,Back,8,yes',
  'contact,50,Key,,',
];

const hall = (more) => gevi('area', 'hall', { area: 'Hall', ...more }, 'areas');
const doors = (more) => gevi('alarm', 'doors', { contacts: '1-2', area: 'hall', ...more }, 'alarms');
const alarm = (more, id = 'doors') => gevi('alarm', id, more, 'alarms');

async function start(nodes) {
  const peer = await startSitePeer();
  const server = serverAt(peer, { inventoryFile: tempFile('site.csv', INVENTORY.join('\n')) });
  const flow = await startFlow([server, ...nodes], { settings: { userDir: tempFolder() } });
  await flow.shows('server', 'connected');
  const { site, control } = flow.node('server').getServer();
  return {
    ...{ peer, flow, server, control },
    hear: (...lines) => heardBy(site, lines.length, () => peer.push(...lines)),
    post: (id, payload, more) => flow.input(id, { payload, ...more }),
    alarmsAre: (wanted) =>
      becomes(() => flow.out.alarms.map(({ payload }) => `${payload.key} ${payload.change}`), wanted),
    statesAre: (wanted) => becomes(() => flow.out.areas.map(({ gevi }) => gevi.state), wanted),
    /** Moves the clock of alarms and areas on. No timer fires until the next event, or the end of a deploy. */
    skip: (() => {
      const [now, skipped] = [performance.now.bind(performance), { ms: 0 }];
      sinon.stub(performance, 'now').callsFake(() => now() + skipped.ms);
      return (seconds) => (skipped.ms += seconds * 1000);
    })(),
  };
}

describe('an area node', () => {
  it('emits each change, with the msg that has caused it', async () => {
    const { flow, post, statesAre } = await start([hall({ exitDelay: 0.05 }), doors()]);
    await flow.shows('hall', 'armed');
    await post('hall', { command: 'disarm', reason: 'cleaning' }, { user: 'anna', mine: 1 });
    await post('hall', 'OFF');
    await post('hall', true);
    await statesAre(['disarmed', 'arming', 'armed']);
    const [{ topic, mine, gevi: told }] = flow.out.areas;
    assert.deepEqual([topic, mine, told.by, told.reason], ['Hall', 1, 'anna', 'cleaning']);
    assert.deepEqual(
      flow.out.areas.map(({ payload }) => payload),
      [false, true, true],
    );
  });

  it('follows its key switch, and is armed by one that reports nonsense', async () => {
    const { flow, hear, post, statesAre } = await start([hall({ keySwitch: 'Key' })]);
    await hear('InputContact(50,false)');
    await statesAre(['disarmed']);
    await post('hall', 'arm');
    await hear('InputContact(50,false)', 'InputContact(50,true)', 'InputContact(50,false)', 'InputContact(50,"cut")');
    await statesAre(['disarmed', 'armed', 'disarmed', 'armed']);
    assert.equal(flow.out.areas[0].gevi.by, 'Key');
    assert.match(flow.errors('hall').join(), /neither on nor off/);
  });

  for (const type of ['full', 'flows', 'nodes']) {
    it(`stays disarmed, and keeps the open doors, through a deploy of type ${type}`, async () => {
      const { flow, server, hear, post, alarmsAre } = await start([hall(), doors()]);
      await post('hall', false);
      await hear('InputContact(1,true)', 'InputContact(2,true)');
      await flow.deploy([server, hall({ name: 'new' }), doors({ name: 'new' })], type);
      await flow.shows('doors', 'disarmed');
      await post('hall', true);
      await alarmsAre(['1 started']);
    });
  }

  for (const [when, seconds, expected] of [
    ['within', 500, []],
    ['after', 700, ['1 started', '1 stopped']],
  ]) {
    it(`reads a key that was turned ${when} the entry delay, while the nodes were away, at its true time`, async () => {
      const nodes = [hall({ keySwitch: 50, entryDelay: 600 }), doors()];
      const { flow, server, hear, skip, alarmsAre, statesAre } = await start(nodes);
      await hear('InputContact(1,true)');
      await statesAre(['entry']);
      await deployWhile(flow, [server, ...nodes], 'full', async () => {
        skip(seconds);
        await hear('InputContact(50,false)');
        skip(600);
      });
      await until(() => flow.out.areas.at(-1).gevi.state === 'disarmed');
      await flow.shows('doors', 'disarmed');
      await alarmsAre(expected);
    });
  }

  for (const [how, nodes] of [
    ['deleted', []],
    ['broken', [hall({ exitDelay: 'soon' })]],
  ]) {
    it(`leaves its area armed when it is ${how}, and the alarm node says so`, async () => {
      const { flow, server, hear, post, alarmsAre } = await start([hall(), doors()]);
      await post('hall', false);
      await hear('InputContact(2,false)');
      await flow.deploy([server, doors(), ...nodes], 'nodes');
      await alarmsAre(['2 started']);
      assert.match(flow.warnings('doors').join(), /No area node defines the area "hall"/);
    });
  }

  it('shares its area with a second node, whose longer delay does not count', async () => {
    const second = gevi('area', 'second', { name: 'HALL', entryDelay: 900 }, 'others');
    const { flow, control, post } = await start([hall({ entryDelay: 600 }), second]);
    await post('hall', false);
    assert.equal((await flow.received('others'))[0].payload, false);
    await until(() => /shorter delay/.test(flow.warnings('second').join()));
    assert.equal(control.areas.rules('Hall').entryMs, 600_000);
  });

  it('alarms for a door that was open before the alarm node came', async () => {
    const { flow, server, hear, alarmsAre } = await start([hall()]);
    await hear('InputContact(1,true)', 'InputContact(2,true)');
    await flow.deploy([server, hall(), doors()]);
    await alarmsAre(['1 started']);
  });
});

describe('the list of areas', () => {
  const list = gevi('state', 'list', { kind: 'areas' }, 'lists');
  const rowsOf = ({ payload }) => payload.map(({ name, isDefined, hasAlarmNode }) => [name, isDefined, hasAlarmNode]);
  const isListed = (flow, ...rows) => becomes(() => flow.out.lists.map(rowsOf).at(-1), rows);

  for (const type of ['full', 'nodes']) {
    it(`says that no alarm node names an area, as its node does, after a deploy of type ${type}`, async () => {
      const { flow, server, post } = await start([list, hall(), doors()]);
      for (const gone of [[], [doors({ d: true })], [doors({ area: '' })], [doors({ delay: 'soon' })]]) {
        await flow.deploy([server, list, hall(), doors()], type);
        await isListed(flow, ['Hall', true, true]);
        await flow.shows('hall', 'armed');
        await flow.deploy([server, list, hall(), ...gone], type);
        await isListed(flow, ['Hall', true, false]);
        await flow.shows('hall', 'armed, unguarded');
      }
      await post('hall', false);
      await flow.shows('hall', 'disarmed');
      assert.deepEqual([flow.out.areas.at(-1).payload, flow.warnings('hall'), flow.errors('hall')], [false, [], []]);
    });

    it(`never doubts a guarded area in a start or a deploy of type ${type}`, async () => {
      const { flow, server, control } = await start([list, hall(), doors()]);
      const seen = [];
      control.areas.on('listed', () => seen.push(control.areas.summary('Hall').hasAlarmNode));
      for (const id of ['doors', 'other']) {
        await flow.deploy([server, list, hall(), alarm({ name: id, area: 'Hall' }, id)], type);
        await until(() => control.alarms.nodes.get(id)?.label === id);
      }
      await isListed(flow, ['Hall', true, true]);
      const listed = flow.out.lists.flatMap(rowsOf).map(([, , hasAlarmNode]) => hasAlarmNode);
      assert.deepEqual([...new Set([...seen, ...listed])], [true]);
    });

    it(`loses a renamed or deleted area in that deploy of type ${type}`, async () => {
      const { flow, server, control, post } = await start([list, hall(), doors()]);
      await post('hall', false);
      await flow.deploy([server, list, hall({ area: 'Yard' }), doors({ area: 'Yard' })], type);
      await isListed(flow, ['Yard', true, true]);
      await flow.deploy([server, list, doors({ area: 'Roof' })], type);
      await isListed(flow, ['Roof', false, true]);
      await flow.deploy([server, list, doors({ area: '' })], type);
      await isListed(flow);
      assert.deepEqual(control.save().areas, []);
    });
  }
});

describe("an alarm node's latch", () => {
  const TRIGGERS = { startOn: ['CustomAction(1,"on")'], stopOn: ['CustomAction(1,"off")'] };
  for (const [source, settings, key, flicker] of [
    ['contacts', { contacts: '1' }, '1', ({ hear }) => hear('InputContact(1,true)', 'InputContact(1,false)')],
    ['triggers', TRIGGERS, null, ({ hear }) => hear(...TRIGGERS.startOn, ...TRIGGERS.stopOn)],
    ['msgs', {}, null, ({ post }) => post('doors', true).then(() => post('doors', false))],
  ]) {
    it(`works for ${source}, as its bypass does`, async () => {
      const rig = await start([alarm({ latch: true, ...settings })]);
      await flicker(rig);
      await until(() => rig.control.alarms.summaries().some(({ latched }) => latched));
      await rig.post('doors', { command: 'acknowledge', by: 'anna', reason: 'wind' });
      await rig.post('doors', { command: 'bypass', key });
      await flicker(rig);
      await rig.flow.shows('doors', key ? 'bypassed (1)' : 'bypassed');
      await rig.post('doors', 'unbypass');
      await flicker(rig);
      await rig.alarmsAre(['started', 'acknowledged', 'stopped', 'started'].map((change) => `${key} ${change}`));
      assert.equal(rig.flow.out.alarms[1].payload.reason, 'wind');
    });
  }

  it('says that a stop has not ended the alarm, and that a second reason is a remark', async () => {
    const { flow, post, alarmsAre } = await start([alarm({ latch: true })]);
    for (const payload of ['start', 'stop', 'acknowledge', { command: 'acknowledge', reason: 'me too' }])
      await post('doors', payload);
    await alarmsAre(['null started', 'null acknowledged', 'null stopped']);
    assert.match(flow.warnings('doors').join(), /runs on until someone acknowledges.*kept as a remark/);
  });
});

describe('an alarm node', () => {
  it('bypasses one door for eight hours, by its name, and refuses to bypass all or a stranger', async () => {
    const { control, post } = await start([alarm({ contacts: '1-2' })]);
    for (const key of [undefined, '*', 'Vault'])
      await assert.rejects(post('doors', { command: 'bypass', key }), { code: 'BAD_INPUT' });
    await post('doors', { command: 'bypass', key: 'Front' });
    const [{ name, since, until: end }] = control.alarms.bypasses();
    assert.deepEqual([name, Math.round((end - since) / 60_000)], ['Front', 480]);
  });

  it('acknowledges and stops any alarm of the server by its id, and never its own instead', async () => {
    const { flow, control, post, alarmsAre } = await start([alarm({ perTopic: true }), alarm({}, 'desk')]);
    await post('desk', 'start');
    for (const topic of ['a', 'b']) await post('doors', true, { topic });
    await assert.rejects(post('desk', { command: 'stop', id: 'gone#a' }), { code: 'NOT_FOUND' });
    await post('desk', { ...control.alarms.summary('doors#a'), command: 'acknowledge' });
    await post('desk', { command: 'stop', id: 'doors#b' });
    await alarmsAre(['null started', 'a started', 'b started', 'a acknowledged', 'b stopped']);
    assert.deepEqual(flow.warnings('desk'), []);
  });

  it("keeps a msg's preset and instruction through a delay and a deploy", async () => {
    const settings = { cameras: 'Dome', instruction: 'Look', delay: 600 };
    const { flow, peer, server, post } = await start([alarm(settings)]);
    await post('doors', { state: true, preset: 'Hatch', instruction: 'Call 110', reason: 'drill' });
    await flow.shows('doors', 'delayed');
    await flow.deploy([server, alarm({ ...settings, delay: 0.01 })]);
    const [{ payload }] = await flow.received('alarms');
    assert.deepEqual([payload.instruction, payload.preset, payload.reason], ['Call 110', 4, 'drill']);
    await until(() => peer.lines.includes('PrePosCallUp(7,4)'));
    await post('doors', false);
    await post('doors', true);
    assert.equal((await flow.received('alarms', 3))[2].payload.instruction, 'Look');
  });

  it('does not forget the open doors when a trigger stops all its alarms', async () => {
    const { hear, post, alarmsAre } = await start([hall(), doors({ stopOn: ['CustomAction(1,"reset")'] })]);
    await post('hall', false);
    await hear('InputContact(1,true)', 'CustomAction(1,"reset")');
    await post('hall', true);
    await alarmsAre(['1 started']);
  });

  it('warns once of a door that chatters', async () => {
    const { flow, hear, alarmsAre } = await start([alarm({ contacts: '1', debounce: 600_000, chatterLimit: 5 })]);
    await hear(...Array.from({ length: 40 }, (_, at) => `InputContact(1,${at % 2 === 0})`));
    await alarmsAre(['1 started']);
    await until(() => flow.warnings('doors').length > 0);
    assert.match(flow.warnings('doors').join('|'), /^[^|]*"Front" has changed more than 5 times[^|]*$/);
  });

  it('takes contacts under "outputs" with a warning, but not the number of its ports', async () => {
    const { flow, peer, post } = await start([alarm({ outputs: [9] }), alarm({ outputs: 1 }, 'plain')]);
    for (const id of ['plain', 'doors']) await post(id, true);
    assert.deepEqual([peer.state().closed, flow.warnings('plain')], [[9], []]);
    assert.match(flow.warnings('doors').join(), /Name it "outputContacts"/);
  });
});

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Catalog, PRODUCTS } = require('../..');
const table = require('../../src/actions/data/events.json');
const { EVENT_TYPES } = require('#src/actions/event-types');
const { EventStream } = require('#src/site/events');
const { fakeSite, INVENTORY_PATH } = require('../support/fake-site');
const { gevi, serverAt, simulated, startFlow } = require('../support/flows');
const { fakeClock, tempFile } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');

async function eventsFrom(config, lines, count, serverConfig) {
  const peer = await startPeer();
  const flow = await startFlow([
    serverAt(peer, { product: 'gcore', inventoryFile: INVENTORY_PATH, ...serverConfig }),
    gevi('event', 'event', config, 'events'),
  ]);
  await peer.connected();
  peer.push(...lines);
  return flow.received('events', count);
}

const outline = (msgs) => msgs.map(({ payload }) => `${payload.type} ${payload.camera}`);

describe('gevi-event', () => {
  it('gives an action the one shape, with the name and the raw action', async () => {
    const line = 'NPRRecognition(Channel: 101028, PlateNo: "B-X 1", ForeignKey: 9)';
    const [
      {
        topic,
        payload: { id, timestamp, ...event },
        gevi,
      },
    ] = await eventsFrom({}, ['CrossSwitch(1,1,0)', line], 1);
    const data = { Channel: 101028, PlateNo: 'B-X 1', ForeignKey: 9 };
    assert.deepEqual(event, {
      type: 'license_plate',
      severity: 'info',
      camera: 101028,
      cameraName: 'Yard',
      foreignKey: 9,
      data,
    });
    assert.deepEqual(
      [topic, gevi.action, gevi.text, Date.parse(timestamp), id.length],
      ['license_plate', { name: 'NPRRecognition', params: data }, line, gevi.time, 36],
    );
  });

  const LINES = [
    'SensorVideoAlarm(1,1)',
    'VideoSyncFailed(2)',
    'PPZoneAlarm(ZoneID: 1, State: 0)',
    'PPZoneAlarm(ZoneID: 1, State: 1)',
    'VideoContrastFailed({odd: 1})',
    'SensorVideoAlarm(101028,1)',
    'VideoSyncFailed(101028)',
  ];
  const filters = [
    [
      { types: 'motion_detected, camera_tamper' },
      ['motion_detected 1', 'camera_tamper null', 'motion_detected 101028'],
    ],
    [{ cameras: ['yard', '2'] }, ['camera_offline 2', 'motion_detected 101028', 'camera_offline 101028']],
    [{ minSeverity: 'error' }, ['camera_offline 2', 'perimeter_breach null', 'camera_offline 101028']],
  ];
  for (const [config, expected] of filters) {
    it(`filters by ${Object.keys(config)}`, async () =>
      assert.deepEqual(outline(await eventsFrom(config, LINES, 3)), expected));
  }

  it("takes further events from a site's catalog", async () => {
    const catalogFile = tempFile('site.json', [
      { name: 'Fence', params: ['Camera'], event: { type: 'perimeter_breach', severity: 'critical' } },
    ]);
    assert.deepEqual(outline(await eventsFrom({}, ['Fence(2)'], 1, { catalogFile })), ['perimeter_breach 2']);
  });

  for (const product of PRODUCTS) {
    it(`hears what a simulated ${product} raises`, async () => {
      const flow = await startFlow([simulated({ product }), gevi('event', 'event', {}, 'events')]);
      const { simulator } = flow.node('server').getServer().site;
      await flow.shows('event', 'connected');
      simulator.raiseMotion(1);
      simulator.raisePlate(5, 'B-X 1');
      simulator.setContact(2, true);
      const events = await flow.received('events', 3);
      assert.deepEqual(
        [outline(events), events[2].payload.data.contactName],
        [['motion_detected 1', 'license_plate 5', 'contact_changed null'], 'Fire panel'],
      );
    });
  }

  it('holds a chatty sensor off, but not another camera or plate', () => {
    const clock = fakeClock();
    const { site, link } = fakeSite();
    const stream = new EventStream(site.traffic.dialect, site.inventory, {
      types: [],
      minSeverity: 'info',
      holdOffMs: 10_000,
    });
    const passed = [];
    site.listen({ action: '', filters: [] }, (heard) => passed.push(Boolean(stream.eventFor(heard))));
    for (const line of [
      'VSAlarmInField(1,0,A)',
      'VSAlarmInField(1,0,B)',
      'VSAlarmInField(2,0,A)',
      'NPRRecognition(1,,"A")',
      'NPRRecognition(1,,"B")',
      'VSAlarmInField(1,0,A)',
    ]) {
      link.push(line);
      clock.tick(2000);
    }
    assert.deepEqual(passed, [true, false, true, true, true, true]);
  });

  it('tells perimeter sensors apart by their interface', async () => {
    const { site, link } = fakeSite({ product: 'gcore' });
    const stream = new EventStream(site.traffic.dialect, site.inventory, {
      types: [],
      minSeverity: 'info',
      holdOffMs: 30_000,
    });
    const passed = [];
    site.listen({ action: '', filters: [] }, (heard) => passed.push(Boolean(stream.eventFor(heard))));
    for (const id of [1, 2, 1]) link.push(`PPDeviceAlarm(InterfaceID: ${id}, DeviceAddress: 4, Sensor: 1, State: 1)`);
    assert.deepEqual(passed, [true, true, false]);
  });

  it("has a subject for each event that fits the action's signature", () => {
    // A parameter that names equipment belongs in the subject, unless it only places an alarm within its zone.
    const EQUIPMENT =
      /^(InterfaceID|ZoneID|DeviceAddress|Cable|Subcell|Sensor|Contact|Destination|CounterType|PlateNo|TypeID)$/;
    const WITHIN_ZONE = ['DeviceAddress', 'Cable', 'Subcell'];
    for (const { action, products, subject = [] } of table) {
      for (const product of products) {
        const { keys } = Catalog.builtIn.find(action, product);
        const needed = keys.filter(
          (key) => EQUIPMENT.test(key) && !(keys.includes('ZoneID') && WITHIN_ZONE.includes(key)),
        );
        assert.deepEqual(
          [needed.filter((key) => !subject.includes(key)), subject.filter((key) => !keys.includes(key))],
          [[], []],
          action,
        );
      }
    }
  });

  it('never holds a change of state off', async () => {
    const lines = [
      'VideoSyncFailed(1)',
      'VideoSyncFailed(1)',
      'VideoSyncDetected(1)',
      'VideoSyncFailed(1)',
      'DigitalInput(1,1)',
      'DigitalInput(1,0)',
      'DigitalInput(1,0)',
      'DigitalInput(1,1)',
    ];
    const events = await eventsFrom({ holdOff: 600 }, lines, 6);
    assert.deepEqual(
      events.map(({ gevi }) => gevi.text),
      lines.filter((line, at) => line !== lines[at - 1]),
    );
  });

  it('has a table that covers every type with actions of the catalog, and help that agrees with it', () => {
    assert.deepEqual([...new Set(table.map(({ type }) => type))].sort(), [...EVENT_TYPES].sort());
    assert.deepEqual(
      table.filter(({ action, products }) => !products.every((product) => Catalog.builtIn.isNative(action, product))),
      [],
    );
    const help = readFileSync(join(__dirname, '../../nodes/event/locales/en-US/event.html'), 'utf8');
    for (const [product, title] of Object.entries({ gevisoft: 'GeViSoft', geviscope: 'GeViScope', gcore: 'G-Core' })) {
      const listed = new RegExp(`<dt>${title}</dt>\\s*<dd>(.*?)</dd>`, 's').exec(help)[1].match(/\w+_\w+/g);
      assert.deepEqual(listed, [
        ...new Set(table.filter(({ products }) => products.includes(product)).map(({ type }) => type)),
      ]);
    }
  });
});

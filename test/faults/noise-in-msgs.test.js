const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const fc = require('fast-check');
const { decodeSet } = require('../..');
const manifest = require('../../package.json');
const { tempFile } = require('../support/lifecycle');
const { node, server } = require('./support/nodes');
const { Noise, ODD_VALUES, times } = require('./support/noise');
const { startRuntime, tally } = require('./support/runtime');
const { TIMEOUT_MS, scale } = require('./support/scale');
const { SMALL_SITE } = require('./support/small-site');

const MAPPING = {
  caption: 'Gate',
  input: { name: 'CrossSwitch', params: { VideoInput: 9 } },
  outputs: [{ server: 'core', name: 'PanLeft', params: { Camera: 9 } }],
};

/** By node type, payloads that it takes. Those of the three that have no input are there to be ignored. */
const PAYLOADS = {
  'action-in': ['CrossSwitch(7,2,0)'],
  event: ['CrossSwitch(7,2,0)'],
  'action-out': [
    'CrossSwitch(7,2,0)',
    { name: 'CrossSwitch', params: { VideoInput: 7, VideoOutput: 2, SwitchMode: 0 } },
    ['InputContact(1,true)', { name: 'Other', params: { Group: { A: 1 }, Text: 'b' } }],
  ],
  crossswitch: [{ camera: 7, monitor: 2, mode: 0 }, [{ command: 'copy', from: 2, monitor: 3 }]],
  ptz: [
    { camera: 3, command: 'move', pan: 50, tilt: -20, duration: 100 },
    { camera: 3, command: 'save_preset', preset: 4 },
  ],
  alarm: [{ command: 'start', by: 'anna' }, 'acknowledge', 'stop', { command: 'start', key: 'a', cameras: [1, '2-3'] }],
  area: [{ command: 'disarm', by: 'anna', reason: 'Delivery' }, 'arm', true],
  state: [true],
  contact: [
    { contact: 3, state: true, pulse: 20 },
    { contact: 'Barrier', state: 'off' },
  ],
  sequence: [true, 'next', { command: 'pause' }, 'off'],
  picture: [{ camera: 3, at: 1e12, before: 2 }, { cameras: [1, 'Gate'], time: 1e12 }, 'cancel'],
  mqtt: [true],
  query: [
    'cameras',
    { select: 'audit', limit: 2 },
    { select: 'stream', camera: 1, start: 0, end: '2026-01-01' },
    { select: 'events', camera: '1-3', types: ['motion_detected'], start: 0, offset: 1 },
  ],
  mappings: [{ command: 'disable', id: [1] }],
  'config-read': [{ select: 'path', path: ['GETAS', 'TCPPort'] }, { select: 'find', path: 'Port' }, SMALL_SITE],
  'config-write': [
    { op: 'set', path: 'GETAS/New', value: { A: 1 }, create: true },
    [{ op: 'create-mapping', mapping: MAPPING }],
    { op: 'update-server', id: 'core', server: { host: 'east.example', enabled: false } },
    { op: 'replace', setup: SMALL_SITE },
  ],
};
const SETTINGS = {
  mqtt: { url: '127.0.0.1:1' },
  alarm: { perTopic: true, pool: true, monitors: '1-2' },
  area: { area: 'Hall', exitDelay: 1 },
  sequence: { monitor: 3, steps: [{ camera: '1-4' }] },
};
const BESIDE_PAYLOAD = { topic: 'a', user: { name: 'anna' }, gevi: { round: 1, text: 'A(1)', product: 'gcore' } };

function oddValues() {
  const loop = {};
  loop.self = loop;
  const deep = times(500, () => 0).reduce((inner) => ({ inner }), {});
  const exotic = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
  const beyondJson = [undefined, NaN, -Infinity, 2n ** 70n, new Date(NaN), Buffer.of(255), '\ud800', 'a\r\nb'];
  return [
    ...times(4, () => [...ODD_VALUES, ...beyondJson, loop, deep, { toString: 1 }, 'x'.repeat(70_000)]).flat(),
    ...fc.sample(fc.anything({ ...exotic, withSparseArray: true, maxDepth: 2 }), 100),
  ];
}

describe('random msgs', function () {
  this.timeout(TIMEOUT_MS);

  it('end once in every type of node, which then still works', async () => {
    const types = Object.keys(PAYLOADS);
    assert.deepEqual(
      Object.keys(manifest['node-red'].nodes).sort(),
      ['server', ...types].map((type) => `gevi-${type}`).sort(),
    );
    const [noise, values] = [new Noise(), oddValues()];
    const setupFile = tempFile('site.set', SMALL_SITE);
    const runtime = await startRuntime([
      server('site', { transport: 'simulator', setupFile }),
      ...types.map((type) => node(type, type, { server: 'site', ...SETTINGS[type] })),
    ]);
    const msgFor = (type) => {
      const payload = noise.pick(PAYLOADS[type]);
      const property = noise.pick(['revision', 'dryRun', 'filename', 'setup']);
      return noise.pick([
        () => ({ payload: noise.twisted(payload, values) }),
        () => ({ payload: noise.twisted(noise.twisted(payload, values), values) }),
        () => ({ payload: noise.damaged(JSON.stringify(payload).replace(/^"|"$/g, '')).toString() }),
        () => ({ payload, user: noise.twisted(BESIDE_PAYLOAD.user, values), [property]: noise.pick(values) }),
        () => ({ payload, gevi: noise.twisted(BESIDE_PAYLOAD.gevi, values), topic: noise.pick(values) }),
      ])();
    };
    const counts = {};
    for (let round = 0; round < scale(1, 40); round++) {
      for (const type of types) {
        const msgs = times(250, () => msgFor(type));
        counts[type] = tally(await runtime.sendAll(type, msgs));
      }
    }
    await runtime.assertSound();
    assert.deepEqual(
      types.filter((type) => !counts[type].ok),
      [],
    );
    assert.deepEqual(
      types.filter((type) => counts[type].ok === 250),
      ['action-in', 'event', 'state', 'mqtt'],
    );
    decodeSet(readFileSync(setupFile));
    for (const type of types.filter((type) => type !== 'mappings')) await runtime.ask(type, PAYLOADS[type][0]);
  });
});

const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { bothOf, setStatus, STATUS_TEXTS, StatusLine } = require('#nodes/common/status');
const { joined } = require('#src/common/messages');
const { gevi, simulated, startFlow } = require('../support/flows');
const { becomes, tempFile } = require('../support/lifecycle');

function watchedNode() {
  const [statuses, published] = [[], []];
  const node = Object.assign(new EventEmitter(), { id: 'n', status: ({ text }) => statuses.push(text) });
  return { node, statuses, published, RED: { comms: { publish: (...call) => published.push(call) } } };
}

describe('a status', () => {
  it('is English for flows, and has its translations retained only while the editor needs them', () => {
    const { RED, node, statuses, published } = watchedNode();
    for (const text of ['Gate', joined([STATUS_TEXTS.off(), '(3)'], ' '), 'off', 'Lobby', 'node.label'])
      setStatus(RED, node, { text });
    node.emit('close');
    assert.deepEqual(statuses, ['Gate', 'off (3)', 'off', 'Lobby', 'node.label']);
    assert.deepEqual(published, [
      ['gevi-status/n', { en: 'off (3)', de: 'aus (3)' }, true],
      ['gevi-status/n', {}, false],
      ['gevi-status/n', { en: 'node.label', de: 'node.label' }, true],
      ['gevi-status/n', {}, false],
    ]);
  });

  it('is cut to fit in each language by itself', () => {
    const { RED, node, published } = watchedNode();
    const line = new StatusLine(RED, node);
    line.showActivity(bothOf('North gate', ': ', STATUS_TEXTS.closed(), '-'));
    line.close();
    assert.deepEqual(published[0][1], { en: 'North gate: closed', de: 'North gate: -' });
  });

  it('names the devices, in under 20 characters', async () => {
    const cameras = ['2,Lobby', '5,Gate', '7,Side door', '9,The north gate by the canal', '20,'].map(
      (row) => `camera,${row},`,
    );
    const others = [
      'preset,2,Ramp,5',
      'monitor,1,Desk left,',
      'monitor,2,Desk right,',
      'monitor,12,,',
      'contact,3,Barrier,',
    ];
    const inventoryFile = tempFile('site.csv', ['kind,number,name,camera', ...cameras, ...others].join('\n'));
    const kinds = ['crossswitch', 'ptz', 'contact', 'event', 'action-out'];
    const flow = await startFlow([simulated({ inventoryFile }), ...kinds.map((kind) => gevi(kind, kind, {}))]);
    const cases = [
      ['crossswitch', { camera: 5, monitor: 1 }, 'Gate → Desk left'],
      ['crossswitch', { camera: 7, monitor: 2 }, 'Side door → 2'],
      ['crossswitch', { camera: 9, monitor: 12 }, 'The north gat… → 12'],
      ['ptz', { camera: 5, command: 'goto_preset', preset: 2 }, 'Gate → Ramp'],
      ['ptz', { camera: 20, command: 'goto_preset', preset: 3 }, '20 → preset 3'],
      ['ptz', { camera: 2, command: 'pan_left' }, 'Lobby: pan left'],
      ['contact', { contact: 3, state: true }, 'Barrier: on'],
      ['action-out', 'VSAlarmInField(7,0,A)', 'Side door: motion', 'event'],
    ];
    for (const [id, payload, text, shownOn = id] of cases) {
      await flow.input(id, { payload });
      await becomes(() => flow.status(shownOn).text, text);
    }
    assert.deepEqual(kinds.flatMap(flow.errors), []);
  });
});

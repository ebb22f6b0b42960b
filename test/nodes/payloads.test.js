const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { until, withEnv } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { startWired } = require('../support/wired');

const BAD_INPUT = { code: 'BAD_INPUT' };

describe('a PTZ node, wired to other packs', () => {
  const ptz = (more) => startWired([gevi('ptz', 'ptz', { camera: 3, ...more })]);

  for (const [payload, lines] of [
    ['{"pan":60}', ['PanRight(3,153)']],
    [Buffer.from('{"x":-1,"y":0.2}'), ['PanLeft(3,255)', 'TiltUp(3,51)']],
    [{ vector: { x: 0.6, y: 0 }, angle: { degree: 0 } }, ['PanRight(3,153)']],
    [{ pan: -101, y: -7 }, ['PanLeft(3,255)', 'TiltDown(3,255)']],
  ]) {
    it(`moves on ${JSON.stringify(Buffer.isBuffer(payload) ? String(payload) : payload)}`, async () => {
      const { peer, send } = await ptz({ command: 'move' });
      await send('ptz', payload);
      assert.deepEqual(peer.lines, lines);
    });
  }

  it('does not take what it cannot read for a centred stick', async () => {
    const { peer, send } = await ptz({ command: 'move' });
    for (const payload of [true, 'left', { Pan: 60 }, { vector: {} }, '{"pan":', { pan: 'fast' }])
      await assert.rejects(send('ptz', payload), BAD_INPUT);
    await assert.rejects(send('ptz', { Pan: 60 }), /got \{ Pan: 60 \}.*takes \{ pan, tilt, zoom \}/);
    assert.deepEqual(peer.lines, []);
  });

  for (const stop of [
    false,
    'OFF',
    [0],
    { state: 'OFF' },
    [false, false],
    { decr_incr: 1, data: 0 },
    'stop',
    { command: 'stop', speed: 0, preset: {}, duration: -1 },
    { speed: 0 },
  ]) {
    it(`set to a direction, stops on ${JSON.stringify(stop)}`, async () => {
      const { peer, send } = await ptz({ command: 'pan_left', speed: 20 });
      await send('ptz', true);
      await send('ptz', stop);
      assert.deepEqual(peer.lines.slice(0, 2), ['PanLeft(3,51)', 'PanStop(3)']);
    });
  }

  it('leaves another direction going when one button is released', async () => {
    const { peer, send } = await startWired(
      ['pan_left', 'zoom_in'].map((command) => gevi('ptz', command, { camera: 3, command })),
    );
    await send('pan_left', true);
    await send('zoom_in', true);
    await send('zoom_in', false);
    assert.deepEqual(peer.lines, ['PanLeft(3,128)', 'ZoomIn(3,128)', 'ZoomStop(3)']);
  });

  it('without a camera of its own, stops those that it has moved', async () => {
    const { peer, send } = await ptz({ camera: '', command: 'pan_left' });
    await assert.rejects(send('ptz', false), BAD_INPUT);
    await send('ptz', 1);
    await send('ptz', 2);
    await send('ptz', false);
    assert.deepEqual(peer.lines.slice(2), ['PanStop(1)', 'PanStop(2)']);
  });
});

describe('an action-out, wired to other packs', () => {
  it('takes its values from JSON text, and refuses what fills none', async () => {
    const { peer, send } = await startWired([gevi('action-out', 'out', { action: 'CustomAction' })]);
    await send('out', '{"Int":1,"String":"gate"}');
    await assert.rejects(send('out', 'gate'), /got "gate".*Int, String/);
    assert.deepEqual(peer.lines, ['CustomAction(1,"gate")']);
  });

  it('does not take a state for an action', async () => {
    const { peer, send } = await startWired([gevi('action-out', 'out', {})]);
    for (const payload of ['ON', 'Off', 'open', 'ALARM', true, Buffer.from('ein')])
      await assert.rejects(send('out', payload), BAD_INPUT);
    await send('out', Buffer.from('CustomAction(1,„Tor auf“)'));
    await send('out', 'ResetAll');
    assert.deepEqual(peer.lines, ['CustomAction(1,"Tor auf")', 'ResetAll()']);
  });
});

describe('a crossswitch and a query', () => {
  it('read Buffers and JSON text', async () => {
    const { peer, send } = await startWired([gevi('crossswitch', 'x', { monitor: 2 }), gevi('query', 'q', {})]);
    await send('x', Buffer.from('7'));
    await send('x', '[{"camera":8}]');
    await assert.rejects(send('x', true), /"camera" is missing.*was true/);
    assert.deepEqual(peer.lines, ['CrossSwitch(7,2,0)', 'CrossSwitch(8,2,0)']);
    assert.equal((await send('q', Buffer.from('{"select":"status"}'))).payload.connected, true);
  });
});

describe('what cannot match', () => {
  for (const [filter, cause] of [
    [{ param: 'Contakt', op: 'eq', value: '1' }, /no parameter "Contakt". Did you mean "Contact"/],
    [{ param: 'State', op: 'eq', value: 'open' }, /State of InputContact is .* never "open"/],
  ]) {
    it(`is named on deploy: ${filter.param} is ${filter.value}`, async () => {
      const { flow } = await startWired([
        gevi('action-in', 'in', { action: 'InputContact', filters: [filter] }),
        gevi('alarm', 'alarm', { startOn: [{ action: 'InputContact', filters: [filter] }] }),
        gevi('action-in', 'unsure', { action: 'InputContact, SiteAction', filters: [filter] }),
      ]);
      for (const id of ['in', 'alarm']) {
        await flow.shows(id, 'cannot match');
        assert.match(String(await until(() => flow.errors(id)[0])), cause);
      }
      assert.deepEqual(flow.errors('unsure'), []);
    });
  }

  it('is not a trigger with typographic quotes', async () => {
    const { flow, peer } = await startWired([
      gevi('alarm', 'alarm', { startOn: ['CustomAction(1,„Tor auf“)'] }, 'out'),
    ]);
    peer.push('CustomAction(1,"Tor auf")');
    assert.equal((await flow.received('out'))[0].payload.state, 'active');
  });
});

describe('a variable that is not set', () => {
  const UNSET = '${GEVI_NOT_SET}';
  const row = (type, value) => [
    { name: 'Int', type: 'num', value: '1' },
    { name: 'String', type, value },
  ];
  const places = {
    'an event type': ['alarm', { eventType: UNSET }],
    'a foreign key': ['alarm', { eventType: 1, foreignKey: UNSET }],
    'a trigger': ['alarm', { startOn: [UNSET] }],
    'part of an action': ['alarm', { startActions: [`CloseContact(${UNSET})`] }],
    "an alarm's env row": ['alarm', { stopActions: [{ action: 'CustomAction', params: row('env', 'GEVI_NOT_SET') }] }],
    'an env row': ['action-out', { action: 'CustomAction', params: row('env', 'GEVI_NOT_SET') }],
    'part of an env row': ['action-out', { action: 'CustomAction', params: row('env', `door ${UNSET}`) }],
    'a text row': ['action-out', { action: 'CustomAction', params: row('str', UNSET) }],
    'a filter': ['action-in', { action: 'CustomAction', filters: [{ param: 'String', value: UNSET }] }],
    'a preset': ['ptz', { preset: UNSET }],
    'a list of plates': ['event', { plates: `B-X 1, ${UNSET}` }],
    'a step': ['sequence', { monitor: 1, steps: [{ camera: 1, preset: UNSET }] }],
    'a list of devices': ['state', { devices: `1, ${UNSET}` }],
  };
  for (const [place, [type, settings]] of Object.entries(places)) {
    it(`is named as ${place}`, async () => {
      const flow = await startFlow([serverAt(await startPeer()), gevi(type, 'node', settings)]);
      assert.match(String(await until(() => flow.errors('node')[0])), /environment variable GEVI_NOT_SET is not set/);
    });
  }

  it('is named as the token', async () => {
    const server = serverAt(await startPeer(), { transport: 'bridge' });
    const flow = await startFlow([server], { credentials: { server: { token: UNSET } } });
    assert.throws(() => flow.node('server').getServer(), /token: the environment variable GEVI_NOT_SET is not set/);
  });

  it("is filled in an alarm's action where it is set", async () => {
    withEnv('GEVI_DOOR', 'north');
    const { peer, send } = await startWired([
      gevi('alarm', 'alarm', { startActions: [{ action: 'CustomAction', params: row('env', 'GEVI_DOOR') }] }),
    ]);
    await send('alarm', true);
    assert.deepEqual(peer.lines, ['CustomAction(1,"north")']);
  });
});

describe('the times of a recording', () => {
  it('must exist, may be seconds, and are refused by name in the repeated hour', async () => {
    const { send } = await startWired([gevi('query', 'q', { select: 'stream', camera: 1 })], {
      product: 'gcore',
      rtspTimeZone: 'Europe/Berlin',
    });
    await assert.rejects(send('q', { start: '2026-10-25T00:45:00Z', end: '2026-10-25T01:15:00Z' }), /repeated hour/);
    for (const start of ['2026-02-30T10:00:00', '2026-02-30T10:00:00Z', '2026-03-29 02:30'])
      await assert.rejects(send('q', { start }), BAD_INPUT);
    assert.match((await send('q', { start: 1_769_861_104 })).payload, /Start=2026-01-31T13:05:04.000$/);
    assert.match(
      (await send('q', { start: '2026-10-24T23:45:00Z', end: '2026-10-25T02:15:00Z' })).payload,
      /T01:45:00.000&End=2026-10-25T03:15/,
    );
  });
});

// One table of inputs, given to each front as its users give them, with a scripted GeViSoft at the other end.
const assert = require('node:assert/strict');
const { restFront } = require('#src/gateway/rest/command-routes');
const { MQTT_FRONT } = require('#src/mqtt/commands');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { tempFile } = require('../support/lifecycle');
const { describeWithMosquitto } = require('../support/mosquitto');
const { startPeer } = require('../support/peer');
const { startRest } = require('../support/rest');
const { startSite } = require('../support/site-on-mqtt');

const STOP = 'PanStop(#) TiltStop(#) ZoomStop(#)';
const [ON, OFF, BAD] = ['CloseContact(#)', 'OpenContact(#)', 'BAD_INPUT'];
const [STARTED, NOTHING] = ['CustomAction(#,"siren")', ''];
const coil = (bit) => [bit, ...Array(7).fill(false)];

/**
 * [value, what goes out or the error's code, the released differences]. Each row has devices of its own, whose number
 * stands for `#`. A `?name` is a warning that names that field.
 */
const TABLE = {
  ptz: [
    ['stop', STOP],
    [{ command: 'STOP' }, STOP],
    [{ command: 'stop', camera: 'Cam #' }, STOP],
    [{ command: 'stop', camera: '#' }, STOP],
    [{ command: 'stop', speed: 'x', bogus: 1 }, `${STOP} ?speed ?bogus`],
    [false, STOP],
    [
      { command: 'stop', camera: 9999 },
      `${STOP} ?camera`,
      { mqtt: ['refusesOtherDevice', BAD], rest: ['stopsDespiteOtherDevice', `${STOP} ?camera`] },
    ],
    [
      { command: 'home', camera: 9999 },
      'DefaultPosCallUp(#) ?camera',
      { mqtt: ['refusesOtherDevice', BAD], rest: ['refusesOtherDevice', BAD] },
    ],
    ['pan_left', 'PanLeft(#,128)'],
    [{ command: 'pan_left', speed: '100' }, 'PanLeft(#,255)'],
    [{ command: 'pan_left', speed: 0 }, 'PanStop(#)'],
    [{ command: 'pan_left', speed: 101 }, BAD],
    [{ command: 'pan_left', Speed: 100 }, 'PanLeft(#,128) ?Speed', { rest: ['refusesForeignFields', BAD] }],
    [{ command: 'pan_left', battery: 90 }, 'PanLeft(#,128) ?battery', { rest: ['refusesForeignFields', BAD] }],
    [{ command: 'pan_left', preset: 4, tilt: 5 }, 'PanLeft(#,128) ?preset ?tilt'],
    [{ command: 'move', pan: 100, speed: 10 }, 'PanRight(#,255) ?speed'],
    [{ command: 'move', pan: -250 }, 'PanLeft(#,255) ?pan'],
    [{ pan: 100, x: -1, y: 1 }, 'PanRight(#,255) TiltUp(#,255) ?x'],
    [{ vector: { x: 0, y: -1 } }, 'TiltDown(#,255)'],
    [{ command: 'move', pan: 0, tilt: 0 }, NOTHING, { rest: ['centreStopsCamera', STOP] }],
    [{ command: 'move' }, NOTHING, { rest: ['refusesEmptyMove', BAD] }],
    [{ command: 'move', pan: null }, NOTHING, { rest: ['refusesEmptyMove', BAD] }],
    [{ command: 'goto_preset', preset: 4, duration: 500 }, 'PrePosCallUp(#,4) ?duration'],
    [{ command: 'move', pan: 0, duration: 0 }, NOTHING, { rest: ['centreStopsCamera', STOP] }],
    [{ pan: 100, tlit: 5 }, 'PanRight(#,255) ?tlit', { rest: ['refusesForeignFields', BAD] }],
    [{ command: 'pan_left', state: true }, 'PanLeft(#,128)', { rest: ['refusesForeignFields', BAD] }],
    [{ command: 'pan_left', state: false }, 'PanStop(#)'],
    [{ value: 'stop' }, STOP, { rest: ['refusesForeignFields', BAD] }],
    [{ command: 'save_preset', preset: 4, state: false }, BAD],
    [{ command: 'clear_preset', preset: 4, value: 'off' }, BAD],
    [{ command: 'goto_preset' }, BAD],
    [{ command: 'spin' }, BAD],
    [{}, BAD],
  ],
  contact: [
    [true, ON],
    ['OFF', OFF],
    [coil(true), ON],
    [coil(false), OFF],
    [[false, true, false, false, false, false, false, false], BAD],
    [{ state: 'ein' }, ON],
    [{ state: false, contact: 'Door #' }, OFF],
    [{ state: false, pulse: 'x', bogus: 1 }, `${OFF} ?pulse`, { mqtt: ['namesForeignFields', `${OFF} ?pulse ?bogus`] }],
    [{ state: true, seconds: 2 }, `${ON} ?seconds`, { rest: ['refusesForeignFields', BAD] }],
    [{ state: true, value: false }, `${ON} ?value`, { rest: ['refusesForeignFields', BAD] }],
    [{ value: false }, OFF, { rest: ['refusesForeignFields', BAD] }],
    [
      { state: true, contact: 9999 },
      `${ON} ?contact`,
      { mqtt: ['refusesOtherDevice', BAD], rest: ['refusesOtherDevice', BAD] },
    ],
    [{ pulse: 600_000 }, ON],
    [{ state: true, pulse: null }, BAD],
    [{ state: true, pulse: '' }, BAD],
    [{ state: true, puls: 500 }, BAD],
    [{ state: true, pulse: 0 }, ON, { rest: ['refusesZeroPulse', BAD] }],
    [{ state: null, pulse: 600_000 }, BAD, { rest: ['ignoresNullState', ON] }],
    [{ state: 'maybe', pulse: 600_000 }, BAD],
    [{}, BAD],
  ],
  switch: [
    [{ camera: 7 }, 'CrossSwitch(7,#,0)'],
    [{ camera: '7', mode: 2 }, 'CrossSwitch(7,#,2)'],
    [{ camera: 0 }, 'CrossSwitch(0,#,0)', { mqtt: ['cameraZeroClears', 'ClearVideoOutput(#)'] }],
    [{ command: 'clear' }, 'ClearVideoOutput(#)'],
    [{ camera: -1 }, BAD],
    [{ camera: null }, BAD],
    [{}, BAD],
  ],
  /** REST has the COLSYS project's bodies for a switch, which have neither names nor a copy. */
  switchByName: [
    ['Cam #', 'CrossSwitch(#,#,0)'],
    [{ camera: 7, monitor: 'Wall #' }, 'CrossSwitch(7,#,0)'],
    [{ command: 'copy', from: 1 }, 'CopyCameraOnMonitor(1,#)'],
    [{ command: 'clear', camera: 7, mode: 1 }, 'ClearVideoOutput(#) ?camera ?mode'],
    [{ camera: 7, monitor: 9999 }, 'CrossSwitch(7,#,0) ?monitor', { mqtt: ['refusesOtherDevice', BAD] }],
    [{ camera: 7, duration: 5000, preset: 4 }, 'CrossSwitch(7,#,0) ?duration ?preset'],
    ['Nowhere', 'UNKNOWN_NAME'],
  ],
  /** The gateway runs no alarms. */
  alarm: [
    ['START', STARTED],
    [{ value: 'start' }, STARTED],
    [{ command: 'start', cameras: [7] }, `CrossSwitch(7,#,0) ${STARTED}`],
    [{ command: 'start', preset: 4, reason: 'drill', camera: 7 }, `${STARTED} ?camera ?preset`],
    [{ command: 'start', by: 'x'.repeat(200) }, `${STARTED} ?by`],
    [{ command: 'stop', by: {}, cameras: [7] }, '?by ?cameras'],
    [{ command: 'start', key: 'a' }, `${STARTED} ?key`, { mqtt: ['refusesOtherDevice', BAD] }],
    [true, STARTED, { mqtt: ['alarmNeedsWord', BAD] }],
    [coil(true), STARTED, { mqtt: ['alarmNeedsWord', BAD] }],
    [{ command: 'silence' }, BAD],
    [
      { command: 'start', cameras: [7], instruction: {}, reason: [] },
      `CrossSwitch(7,#,0) ${STARTED} ?instruction ?reason`,
    ],
    [{ command: 'acknowledge', reason: {} }, BAD],
    [{ command: 'bypass', for: '60', reason: 'repair' }, NOTHING],
    [{ command: 'bypass', duration: 60 }, '?duration'],
    [{ command: 'bypass', for: 0 }, BAD],
    [{ command: 'bypass', for: 1e9 }, BAD],
    ['unbypass', NOTHING],
  ],
  /** Each is disarmed or not afterwards. */
  area: [
    ['DISARM', 'disarmed'],
    [false, 'disarmed'],
    [{ state: 'OFF' }, 'disarmed'],
    [{ command: 'disarm', by: 'anna', reason: 'cleaning', area: 'zone #' }, 'disarmed'],
    [{ command: 'disarm', for: 60 }, 'disarmed ?for'],
    [{ command: 'disarm', area: 'Vault' }, BAD],
    [{ command: 'disarm', by: {} }, BAD],
    [{ command: 'arm', by: {}, exitDelay: 5 }, '?by ?exitDelay'],
    [true, NOTHING],
    ['toggle', BAD],
  ],
};

const ROWS = Object.entries(TABLE)
  .flatMap(([kind, rows]) =>
    rows.map(([value, expected, differences = {}]) => ({ kind, value, expected, differences })),
  )
  .map((row, at) => ({ ...row, number: 1000 + at }));

const inventoryFile = () =>
  tempFile(
    'site.csv',
    [
      'type,number,name',
      ...ROWS.flatMap(({ number: n }) => [`camera,${n},Cam ${n}`, `contact,${n},Door ${n}`, `monitor,${n},Wall ${n}`]),
    ].join('\n'),
  );

const nodeFor = ({ kind, number }) =>
  ({
    ptz: gevi('ptz', `n${number}`, { camera: number, maxMove: 600_000 }),
    contact: gevi('contact', `n${number}`, { contact: number }),
    alarm: gevi('alarm', `n${number}`, { monitors: [number], startActions: [STARTED.replace('#', number)] }),
    area: gevi('area', `n${number}`, { area: `Zone ${number}` }),
  })[kind] ?? gevi('crossswitch', `n${number}`, { monitor: number });

/** `give` resolves with `{ code, warnings }`. `control` has the areas. */
async function runTable(front, peer, kinds, give, control) {
  const [actual, wanted] = [[], []];
  for (const row of ROWS.filter(({ kind }) => kinds.includes(kind))) {
    const { kind, number, value, expected, differences } = row;
    const { code, warnings = [] } = await give(row, JSON.parse(JSON.stringify(value).replaceAll('#', number)));
    const lines = peer.lines.filter((line) => new RegExp(`\\b${number}\\b`).test(line));
    if (control?.areas.summary(`Zone ${number}`)?.state === 'disarmed') lines.push('disarmed');
    const named = warnings.map((warning) => `?${/"(\w+)"/.exec(warning)[1]}`);
    const title = `${kind} ${JSON.stringify(value).slice(0, 80)}`;
    actual.push([title, [code ?? [], lines, named].flat().join(' ').replaceAll(number, '#')]);
    wanted.push([title, differences[front]?.[1] ?? expected]);
  }
  assert.deepEqual(actual, wanted);
}

describe('a command has one meaning', () => {
  it('in a node', async () => {
    const peer = await startPeer();
    const flow = await startFlow([serverAt(peer, { inventoryFile: inventoryFile() }), ...ROWS.map(nodeFor)]);
    await runTable(
      'node',
      peer,
      Object.keys(TABLE),
      ({ number }, payload) =>
        flow.input(`n${number}`, { payload }).then(
          () => ({ warnings: flow.warnings(`n${number}`) }),
          ({ code }) => ({ code }),
        ),
      flow.node('server').getServer().control,
    );
  });

  it('over REST', async () => {
    const peer = await startPeer();
    const { ask } = await startRest({ site: { port: peer.port, inventoryFile: inventoryFile() } });
    await runTable('rest', peer, ['ptz', 'contact', 'switch'], async ({ kind, number }, value) => {
      const { command, camera, mode } = value;
      const [path, body] = {
        ptz: [`/cameras/${number}/ptz`, value],
        contact: [`/contacts/${number}`, value],
        switch: [command ? '/crossswitch/clear' : '/crossswitch', { camera_id: camera, monitor_id: number, mode }],
      }[kind];
      return (await ask(`POST ${path}`, { body: JSON.stringify(body) })).json;
    });
  });

  describeWithMosquitto('over MQTT', () => {
    it('too', async () => {
      const { command, peer, flow } = await startSite({
        mqtt: { commands: true },
        server: { product: 'gevisoft', rtspHost: '', inventoryFile: inventoryFile() },
        nodes: ROWS.filter(({ kind }) => kind === 'alarm' || kind === 'area').map(nodeFor),
      });
      await runTable(
        'mqtt',
        peer,
        Object.keys(TABLE),
        ({ kind, number }, value) => {
          const topic = {
            ptz: `camera/${number}/ptz`,
            contact: `contact/${number}`,
            alarm: `alarm/n${number}`,
            area: `area/Zone ${number}`,
          }[kind];
          return command(topic ?? `monitor/${number}`, JSON.stringify(value));
        },
        flow.node('server').getServer().control,
      );
    });
  });

  it('but for the differences that the table names, each of which is an option of its front', () => {
    for (const [front, options] of Object.entries({ mqtt: MQTT_FRONT, rest: restFront() })) {
      const named = new Set(ROWS.flatMap(({ differences }) => differences[front]?.[0] ?? []));
      assert.deepEqual(
        [...named].sort(),
        Object.keys(options)
          .filter((name) => options[name] === true)
          .sort(),
      );
    }
  });
});

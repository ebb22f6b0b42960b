// What each step does and each expectation means, against real flows.
const assert = require('node:assert/strict');
const { tempFile } = require('../support/lifecycle');
const { inSubflows } = require('../support/subflows');
const { button, keysIn, node, run, script, server, verdicts } = require('./support/run');

const INVENTORY = ['type,number,name', 'camera,501,Dock', 'camera,502,Yard', 'monitor,21,Desk', 'monitor,22,Wall'].join(
  '\n',
);
const onContact = (id, contact, to) =>
  node(
    id,
    'gevi-action-in',
    { server: 'Site', action: 'InputContact', filters: [{ param: 'Contact', value: contact }] },
    to,
  );
const show = (id, camera, monitor) =>
  node(id, 'gevi-crossswitch', { server: 'Site', command: 'switch', camera, monitor }, []);

const site = () => ({
  flows: [
    server('Site', { host: 'site.invalid', inventoryFile: tempFile('site.csv', INVENTORY) }),
    server('Site again', { host: 'SITE.invalid' }),
    server('Recorder', { host: 'recorder.invalid', product: 'gcore' }),
    server('Bridge', { host: 'bridge.invalid', product: 'gcore', transport: 'sdk-bridge' }),
    server('Unused', { host: 'unused.invalid', product: 'geviscope' }),
    onContact('Door', 1, 'Show dock'),
    show('Show dock', 'Dock', 'Desk'),
    onContact('Gate', 2, 'Later'),
    node('Later', 'delay', { pauseType: 'delay', timeout: '8', timeoutUnits: 'hours' }, 'Show yard'),
    show('Show yard', 'Yard', 'Wall'),
    node(
      'Fire',
      'gevi-alarm',
      { server: 'Site', contacts: '3', cameras: 'Yard', monitors: 'Desk', stopAfter: 600 },
      [],
    ),
    ...['Site', 'Recorder', 'Bridge'].flatMap((name) => [
      button(`To ${name}`, `${name} out`),
      node(`${name} out`, 'gevi-action-out', { server: name }, []),
    ]),
    node('Second node', 'gevi-action-in', { server: 'Site again', action: 'CustomAction' }, 'Heard'),
    node('Heard', 'debug'),
    button('Evening', 'Lights', { crontab: '00 22 * * *', payload: 'on' }),
    node('Lights', 'knx-out'),
    node('Panel', 'knx-in', { topic: 'fire/panel' }, 'Mail', 'Lights'),
    button('Press', 'Mail', {
      props: [{ p: 'payload' }, { p: 'topic', vt: 'str' }],
      payload: '7',
      payloadType: 'num',
      topic: 'own',
    }),
    node('Mail', 'e-mail'),
    button('Count', 'Counter'),
    script('Counter', 'flow.set("n", (flow.get("n") ?? 0) + 1); return { payload: flow.get("n") };', 'Mail'),
    button('Break', 'Broken'),
    script('Broken', 'throw new Error("Out of paper");', []),
    node('Catch', 'catch', { scope: ['Broken'] }, 'Mail'),
    button('Link', 'Link out'),
    node('Link out', 'link out', { mode: 'link', links: ['Link in'] }),
    node('Link in', 'link in', { links: ['Link out'] }, 'Nested'),
    ...inSubflows({ id: 'Nested', type: 'gevi-action-out', name: 'Inner', server: 'Site' }, 2),
    node('Off', 'debug', { d: true }),
    node('twin1', 'debug', { name: 'Twin' }),
    node('twin2', 'debug', { name: 'Twin' }),
    node('Alone', 'debug'),
  ],
});

describe('the steps of a plan', function () {
  this.timeout(120_000);
  const DOOR = 'hear | | InputContact(1,true)';
  const result = verdicts(site, {
    'finds an action by names, numbers or some of its values': [
      ...[DOOR, 'expect | | CrossSwitch(Dock, Desk)', DOOR, 'expect | site | crossswitch(501)'],
      ...[DOOR, 'expect | | CrossSwitch(VideoOutput: „Desk“)', DOOR, 'expect | | CrossSwitch(*, 21, 0)'],
      ...['expect nothing else', 'shows | Desk | Dock', 'shows | 22'],
    ],
    'fails on another value': [
      DOOR,
      'expect | | CrossSwitch(Yard, Desk) => notSent',
      'expect no | | CrossSwitch(Dock) => wasSent',
      'expect nothing else => surplus',
      'shows | Desk | Yard => showsOther',
      'shows | Desk => showsOther',
    ],
    'does not count what is heard as sent': [DOOR, 'expect | | InputContact => notSent'],
    'looks only at what came since the expectations before': [
      DOOR,
      'expect | | CrossSwitch',
      'wait | | 1 s',
      'expect | | CrossSwitch => notSent',
    ],
    'needs an action for each row': [DOOR, 'expect | | CrossSwitch', 'expect | | CrossSwitch => notSent'],
    'notices an action that came twice': [DOOR, DOOR, 'expect | | CrossSwitch', 'expect nothing else => surplus'],
    'lets a wide row give way to a narrow one': [
      ...[DOOR, 'inject | To Site | CrossSwitch(502,22)'],
      ...['expect | | CrossSwitch', 'expect | | CrossSwitch(501)', 'expect nothing else'],
    ],
    'allows no further value where it is to be exact': [
      'inject | To Recorder | PanLeft(Camera: 9, Speed: 5)',
      'expect exactly | Recorder | PanLeft(Camera: 9) => notSent',
      'expect exactly | Recorder | PanLeft(Speed: 5, Camera: 9)',
      'expect nothing else',
    ],
    'runs eight hours to the millisecond': [
      ...['hear | | InputContact(2,true)', 'wait | | 28799.999 s', 'expect nothing else'],
      ...['wait | | 1 ms', 'expect | | CrossSwitch(Yard, Wall)'],
    ],
    'leaves a delayed msg behind': [
      'hear | | InputContact(2,true)',
      'inject | Count',
      'hear | | InputContact(3,true)',
      'shows | Desk | Yard',
    ],
    'starts afresh, with no delayed msg, context, alarm or picture of the test before': [
      ...['shows | Desk', 'wait | | 9 h', 'inject | Count', 'expect | Mail | 1', 'expect nothing else'],
    ],
    'begins at a time, and waits for a later one': [
      ...['at | | 2026-03-02 21:59:00', 'wait | | 59 s', 'expect no | Lights', 'at | | 22:00', 'expect | Lights | on'],
      ...['at | | 21:00', 'expect no | Lights', 'at | | 2026-03-04 22:00', 'expect | Lights', 'expect | Lights'],
    ],
    'keeps an alarm and its deadline over a restart, but no context': [
      ...['inject | Count', 'hear | | InputContact(3,true)', 'expect | | CrossSwitch(Yard, Desk)', 'restart | | 1 min'],
      ...[
        'inject | Count',
        'wait | | 8 min',
        'expect | Mail | 1',
        'shows | Desk | Yard',
        'wait | | 1 min',
        'shows | Desk',
      ],
    ],
    'hears nothing while the link is down, and fails a command': [
      ...[
        'link down',
        DOOR,
        'inject | To Site | CrossSwitch(501,21)',
        'wait | | 1 min',
        'expect error | Site out | LINK_DOWN',
      ],
      ...['link up', 'expect nothing else', DOOR, 'expect | | CrossSwitch'],
    ],
    'sends what is owed when the link is back': [
      ...[
        'hear | | InputContact(3,true)',
        'shows | Desk | Yard',
        'link down',
        'wait | | 11 min',
        'expect error | Fire',
        'shows | Desk | Yard',
      ],
      ...['link up', 'shows | Desk'],
    ],
    'fails on an error, also one that is caught': ['inject | Break => errorAt', 'expect | Mail'],
    'fails on an error after the last expectation': ['expect nothing else', 'inject | Break => errorAt'],
    'takes an error that is expected': ['inject | Break', 'expect error | Broken | out of paper'],
    'takes no other error for it': [
      ...[
        'inject | Break => errorAt',
        'expect error | Broken | ink => noSuchError',
        'expect error | Counter => noSuchError',
      ],
      ...[DOOR, 'expect error => noError'],
    ],
    'has only the cameras of the inventory, and a refused command meets nothing': [
      ...['inject | To Site | CrossSwitch(1,21)', 'expect error | | REFUSED', 'expect | | CrossSwitch => notSent'],
      ...['expect no | | CrossSwitch => wasSent', 'expect nothing else => surplus'],
    ],
    'has any number where there is no inventory': [
      ...['inject | To Recorder | CrossSwitch(9001,77)', 'expect | Recorder | ViewerConnectLive(Channel: 9001)'],
      ...['shows | Recorder/77 | 9001', 'expect nothing else | Site'],
    ],
    'keeps the limits of the SDK bridge': [
      'inject | To Bridge | PanLeft(Camera: 1, Speed: 5)',
      'expect error | Bridge out | NOT_SUPPORTED',
    ],
    'gives server nodes with one address one server': [
      'inject | To Site | CustomAction(1,"x")',
      'expect | Heard | CustomAction',
    ],
    'injects at a stand-in, with its topic, and at a second output': [
      ...['inject | Panel | {"zone": 4, "state": "fire"}', 'expect | Mail | {"zone": 4}', 'expect no | Lights'],
      ...['inject | Panel | x', 'expect | Mail | msg {"topic": "fire/panel"}'],
      ...[
        'inject | Main/Panel [2] | msg {"topic": "t", "payload": true}',
        'expect | Lights | true',
        'expect no | Mail',
      ],
    ],
    'finds whole words and values in a payload': [
      ...[
        'inject | Panel | Door 12 is open',
        'expect | Mail | Door 12',
        'expect no | Mail | Door 1',
        'expect no | Mail | 2',
      ],
      ...['inject | Panel | 10', 'expect | Mail | 1 => notReceived', 'expect no | Mail | 10 => wasReceived'],
    ],
    'presses an inject node, or gives it another payload': [
      ...['inject | Press', 'expect | Mail | msg {"topic": "own", "payload": 7}'],
      ...['inject | Press | 8', 'expect | Mail | msg {"topic": "own", "payload": 8}'],
    ],
    'follows links into nested subflows': [
      'inject | Link | CrossSwitch(Dock, Wall)',
      'expect | Inner',
      'shows | Wall | Dock',
    ],
    'hears an unlisted device where the plan says so': ['hear unlisted | | CrossSwitch(999,21)', 'expect nothing else'],
  });

  it('shows what happened, and names the node behind it', async () => {
    const { failures, timeline, began } = (await result()).tests[1];
    assert.equal(began, '2026-01-05 12:00:00');
    assert.deepEqual(
      timeline.slice(0, 2).map(({ ms, kind, where, text, node }) => [ms, kind, where, text, node?.id]),
      [
        [0, 'step', '', 'InputContact(1,true)', undefined],
        [0, 'sent', 'Site', 'CrossSwitch(501,21,0)', 'Show dock'],
      ],
    );
    assert.match(String(failures[0].problem), /not sent CrossSwitch\(Yard, Desk\).*CrossSwitch\(501,21,0\)/);
    assert.deepEqual(failures[0].nodes, [
      { id: 'Show dock', name: 'Show dock', type: 'gevi-crossswitch', tab: 'Main' },
    ]);
  });

  it('keeps real time apart from simulated time', async () => {
    const { simulatedMs, realMs } = (await result()).tests.find(({ name }) => name.startsWith('runs eight hours'));
    assert.deepEqual([simulatedMs, realMs < simulatedMs], [8 * 3600_000, true]);
  });

  it('lists what was replaced, what no test reached, and the files', async () => {
    const { passed, replaced, nodes, files } = await result();
    assert.equal(passed, false);
    assert.deepEqual(
      replaced.map(({ node }) => node.name),
      ['Site', 'Site again', 'Recorder', 'Bridge', 'Unused', 'Lights', 'Panel', 'Mail'],
    );
    assert.deepEqual(
      nodes.unreached.map(({ id }) => id),
      ['twin1', 'twin2', 'Alone'],
    );
    assert.deepEqual(
      files.map(({ name }) => name),
      ['site.csv'],
    );
  });

  it('names every row that could never do what it says, and runs no test', async () => {
    const rows = {
      'hear | Sight | InputContact(1,true)': 'unknownServer',
      'hear | | InputContakt(1,true)': 'unknownAction',
      'hear | | CrossSwitch(999,21)': 'unknownDevice',
      'hear | | CrossSwitch(Entrance,21)': 'unknownCamera',
      'hear unlisted | | UnknownCode77(1)': 'placeholder',
      'expect no | Male': 'unknownPlace',
      'expect no | | CrossSwich(501)': 'unknownAction',
      'expect no | | CrossSwitch(7)': 'unknownDevice',
      'expect no | | CrossSwitch(Dok)': 'unknownCamera',
      'expect no | Recorder | ViewerConnectLive(Channel: Entrance)': 'unknownCamera',
      'expect no | | CrossSwitch(Input: 501)': 'cannotMatch',
      'expect no | | CrossSwitch(501,21,0,4)': 'cannotMatch',
      'expect no | | CrossSwitch(501,21,fast)': 'cannotMatch',
      'expect no | | CrossSwitch(VideoInput: 501, videoinput: 502)': 'givenTwice',
      'expect no | | CrossSwitch(501, VideoInput: 502)': 'givenTwice',
      'expect no | | Counter(Step: 1)': 'namelessParam',
      'expect no | Recorder | CrossSwitch(1,1)': 'otherWords',
      'expect no | Unused': 'sentNothing',
      'expect no | Alone': 'getsNothing',
      'expect no | Door': 'getsNothing',
      'expect no | Off': 'disabledNode',
      'expect no | Twin': 'twoNodes',
      'expect no | Mail | msg {topic}': 'badJson',
      'expect exactly | Mail | 1': 'exactlyAtNode',
      'expect error | Mail': 'standInError',
      'inject | Mail | 1': 'notWired',
      'inject | Panel [3] | 1': 'notWired',
      'inject | Nested | 1': 'injectAtInstance',
      'shows | Lobby': 'unknownMonitor',
      'shows | Desk | 1': 'unknownDevice',
      'link up': 'upAlready',
      'at | | 2025-01-01 10:00': 'timeIsPast',
      'at | | 2036-01-01 10:00': 'tooFarAhead',
    };
    const error = await run({ all: Object.keys(rows) }, site(), assert.fail).then(assert.fail, (thrown) => thrown);
    assert.deepEqual(
      error.problems.map((problem) => `${problem.place[1]} ${keysIn(problem)[0]}`),
      Object.values(rows).map((key, at) => `Row ${at + 2} ${key}`),
    );
  });
});

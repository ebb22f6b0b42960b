// A row that passes for another reason than it seems to is refused, fails, or gets a remark.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { inWords } = require('#src/common/messages');
const { protocolPage } = require('#src/testing/protocol/page');
const { STEP_TEXTS } = require('#src/testing/protocol/texts');
const { kindOf } = require('#src/testing/plan/read-step');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { rule } = require('../support/set-bytes');
const { button, keysIn, node, run, script, server, verdicts } = require('./support/run');

const FILES = {
  'settings.js': 'process.env.ENTRY = require("./delays.json").entry; process.env.DOOR_TOKEN = "4711";',
  'delays.json': '{"entry": 20}',
  'permits.csv': 'plate\nK-AB 123\n',
};
const pressed = (first) => [button(`To ${first.id}`, first.id), first];

function site() {
  const userDir = tempFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(userDir, name), text);
  const flows = [
    server('Soft', { host: '127.0.0.1' }),
    server('Core', { product: 'gcore', host: '127.0.0.2' }),
    server('Left', { product: 'geviscope', transport: 'simulator' }),
    ...['Soft', 'Core', 'Left'].flatMap((id) => pressed(node(`${id} out`, 'gevi-action-out', { server: id }))),
    node('Plates', 'gevi-event', { server: 'Core', types: ['license_plate'], platesFile: 'permits.csv' }, []),
    node('Area', 'gevi-area', { server: 'Soft', area: 'Hall', entryDelay: '${ENTRY}', keySwitch: '7' }, []),
    ...pressed(node('Log', 'debug')),
    ...pressed(node('Mail', 'e-mail')),
    ...pressed(script('Broken', 'throw new Error(msg.payload);')),
    ...pressed(node('Request', 'http request', {}, 'Keep')),
    script('Keep', 'flow.set("open", env.get("DOOR_TOKEN"));'),
    script('Skipped', 'return null;', 'Log'),
    { id: 'broker', type: 'mqtt-broker' },
    { id: 'manual', type: 'mqtt-broker', autoConnect: false },
    node('Panel', 'mqtt in', { broker: 'broker', topic: 'bma/fire' }, 'Log'),
    node('Deaf', 'mqtt in', { broker: 'manual', topic: 'a' }, 'Log'),
    ...pressed(node('Mute', 'mqtt out', { broker: 'manual', topic: 'a' })),
    ...pressed(node('Wild', 'mqtt out', { broker: 'broker', topic: 'a/+' })),
    ...pressed(node('Open', 'mqtt out', { broker: 'broker' })),
  ];
  return { userDir, flows };
}

describe('rows that could mislead', function () {
  this.timeout(120_000);
  const [NOTHING, WAIT] = ['expect nothing else', 'wait | | 2 s'];
  const SIREN = 'inject | To Soft out | CloseContact(9)';
  const remarked = {
    'notes that another server got what an empty where forbids': [
      ['inject | To Core out | SetDigitalOutput(5,1)', 'expect no | | CustomAction', 'expect no | | '],
      'otherServerGot',
    ],
    "notes that an empty where reports another server's action": [
      ['hear | | NPRRecognition(Channel: 1, PlateNo: "A")', NOTHING],
      'otherServerReports',
    ],
    'notes a node whose logic is skipped': [['inject | Skipped | x', 'expect | Log'], 'skipped'],
    'notes a member that no msg has': [
      ['inject | To Log | {"state": 1}', 'expect no | Log | {"stat": 1}'],
      'otherShape',
    ],
    'notes a number where msgs have names': [
      ['inject | To Log | {"cameras": ["Lobby"]}', 'expect no | Log | {"cameras": [102]}'],
      'otherShape',
    ],
    'notes what an earlier row has used up': [
      [SIREN, 'shows | 1', WAIT, 'expect no | | CloseContact(9)'],
      'cameEarlier',
    ],
    'notes that for "nothing else" too': [[SIREN, 'shows | 1', WAIT, NOTHING], 'cameEarlier'],
    'notes a mail beside "nothing else"': [['inject | To Mail', NOTHING], 'onlyServers'],
    'notes a second mail': [['inject | To Mail', 'inject | To Mail', 'expect | Mail', NOTHING], 'onlyServers'],
    'notes an error that repeats': [
      ['inject | To Broken | boom', 'inject | To Broken | boom', 'expect error | | boom'],
      'errorRepeats',
    ],
    'notes a stand-in before a variable': [['inject | To Request', 'expect no | | CloseContact(9)'], 'standIn'],
    'notes a server that is left on the simulator': [
      ['inject | To Left out | PanLeft(1,1)', 'expect | Left'],
      'onSimulator',
    ],
    'notes what nobody heard': [['link down', 'hear | | InputContact(1,true)', NOTHING], 'unheard'],
  };
  const result = verdicts(site, {
    ...Object.fromEntries(Object.entries(remarked).map(([name, [rows]]) => [name, rows])),
    'forbids again what a row has expected': [
      SIREN,
      'expect | | CloseContact(9)',
      WAIT,
      'expect no | | CloseContact(9)',
    ],
    'forbids another value': ['inject | To Log | {"state": 1}', 'expect no | Log | {"state": 2}'],
    'takes a mail that a row expects': ['inject | To Mail', 'expect | Mail', NOTHING],
    'takes one error for an empty row': ['inject | To Broken | a', 'inject | To Broken | b => errorAt', 'expect error'],
    'publishes nothing without a topic': ['inject | To Open | x => errorAt', 'expect | Open => notReceived'],
    'does not find a plate in a longer one': ['inject | To Log | K-AB 123-4', 'expect | Log | K-AB 123 => notReceived'],
    'disarms an area': ['hear | | InputContact(7,false)', 'inject | Panel | ON', 'expect | Log'],
  });

  it('makes those remarks and no others', async () => {
    assert.deepEqual(
      (await result()).tests.flatMap(({ name, remarks }) => remarks.map(({ problem }) => [name, keysIn(problem)[0]])),
      Object.entries(remarked).map(([name, [, key]]) => [name, key]),
    );
  });

  it('counts a node without wires as reached, and not one that was skipped', async () => {
    const unreached = (await result()).nodes.unreached.map(({ id }) => id);
    assert.deepEqual([unreached.includes('Area'), unreached.includes('Skipped')], [false, true]);
  });

  it('hashes each file that was read', async () => {
    assert.deepEqual(
      Object.fromEntries((await result()).files.map(({ name, hash }) => [name, hash])),
      Object.fromEntries(
        Object.entries(FILES).map(([name, text]) => [name, createHash('sha256').update(text).digest('hex')]),
      ),
    );
  });

  it('prints variables, servers, addresses and topics', async () => {
    const page = protocolPage(await result());
    for (const text of ['DOOR_TOKEN, ENTRY=20', '<td>expect no</td><td>Soft</td>', '127.0.0.2', 'Panel (bma/fire)'])
      assert.ok(page.includes(text), text);
  });

  it('refuses rows that could not work', async () => {
    const rows = {
      'hear | Core | NPRRecognition(Channel: 1, Plate: "A")': 'unknownParam',
      'hear | Core | NPRRecognition(Chanel: 1, PlateNo: "A")': 'unknownParam',
      'hear | Core | NPRRecognition(1, "K-AB 123")': 'noTime',
      'inject | Deaf | x': 'brokerIdle',
      'expect | Mute': 'brokerIdle',
      'expect | Wild': 'badTopic',
      'expect no | Log | Alarm at *': 'starAtNode',
      'expect no | | CustomAction(1,"Fire*")': 'starInText',
      'expect no | Core | CloseContact(5)': 'otherWords',
    };
    const problems = await run({ all: Object.keys(rows) }, site()).then(assert.fail, (error) => error.problems);
    assert.deepEqual(
      problems.map((problem) => keysIn(problem)[0]),
      Object.values(rows),
    );
  });

  it("notes a recorder's node whose host is not the setup's", async () => {
    const flows = (host) => [
      server('Soft', { setupFile: tempFile('site.set', siteWith(rule(1, 1, [pan(1, 11)]))) }),
      server('recorder', { name: 'core', product: 'gcore', host }),
      ...pressed(node('Out', 'gevi-action-out', { server: 'recorder' })),
    ];
    const remarksWith = async (host) => {
      const { tests } = await run(
        { moved: ['inject | To Out | PanLeft(11)', 'expect | core'] },
        { flows: flows(host) },
      );
      return tests[0].remarks.map(({ problem }) => keysIn(problem)[0]);
    };
    assert.deepEqual(await Promise.all(['127.0.0.2', 'core.example'].map(remarksWith)), [['otherHost'], []]);
  });

  it('reads the steps as the protocol prints them', () => {
    for (const [kind, text] of Object.entries(STEP_TEXTS))
      for (const language of ['en', 'de'])
        assert.equal(kindOf(inWords(text(), { language })), kind.replace(' unlisted', ''));
    assert.equal(kindOf('erwarte'), 'expect');
  });
});

// A run is no kinder than the site, and a test does not pass on what it could not see.
const assert = require('node:assert/strict');
const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { rule } = require('../support/set-bytes');
const { inSubflows } = require('../support/subflows');
const { button, keysIn, node, run, script, server, verdicts } = require('./support/run');

const delay = (id, ms, to) => node(id, 'delay', { pauseType: 'delay', timeout: ms, timeoutUnits: 'milliseconds' }, to);
const subscriber = (id, topic, datatype, more) =>
  node(id, 'mqtt in', { broker: 'broker', topic, datatype, ...more }, 'Type');
const pressed = (first, ...rest) => [button(`To ${first.id}`, first.id), first, ...rest];
const refusal = (tests, request) => run(tests, request).then(assert.fail, (error) => error.problems);

function userFolder() {
  const folder = tempFolder();
  const other = join(folder, 'node_modules', '@some', 'nodes');
  mkdirSync(other, { recursive: true });
  writeFileSync(join(other, 'package.json'), JSON.stringify({ 'node-red': { nodes: { a: 'a.js' } } }));
  writeFileSync(join(other, 'a.js'), 'RED.nodes.registerType("installed", A);');
  writeFileSync(
    join(folder, 'settings.js'),
    'process.env.TOPIC = "fire/env"; module.exports = { functionGlobalContext: { site: { since: new Date(0) } } };',
  );
  return folder;
}

const site = () => ({
  userDir: userFolder(),
  flows: [
    server('Site', { setupFile: tempFile('site.set', siteWith(rule(1, 1, [pan(1, 11)]))) }),
    server('Gateway', { product: 'gcore', transport: 'bridge', hearActions: 'Pan*', hearCameras: '3' }),
    node('Listen', 'gevi-action-in', { server: 'Gateway', action: 'PanLeft, TiltUp' }, 'Log'),
    node('Log', 'debug'),
    script('Siren', 'return { payload: "CloseContact(9)" };', 'Out'),
    ...pressed(node('Out', 'gevi-action-out', { server: 'Site' })),
    button('Say', 'Log'),
    ...pressed(node('Foreign', 'installed', {}, 'Link out')),
    node('Link out', 'link out', { mode: 'link', links: ['Link in'] }),
    node('Link in', 'link in', {}, 'Nested'),
    ...inSubflows({ id: 'Nested', type: 'gevi-action-out', name: 'Inner', server: 'Site' }, 2),
    ...pressed(node('Request', 'http request', {}, 'Log')),
    ...pressed(node('Module', 'function', { libs: [{ var: 'os', module: 'os' }] })),
    node('Absent', 'not-installed'),
    ...pressed(delay('Soon', 1, 'Siren')),
    ...pressed(delay('Late', 60_000, 'Only later'), script('Only later', 'return msg;', 'Siren')),
    ...pressed(
      node('Dice', 'delay', { pauseType: 'random', randomFirst: 1, randomLast: 9, randomUnits: 'seconds' }, 'Log'),
    ),
    ...pressed(
      script('Year', 'return { payload: new Intl.DateTimeFormat("en", { year: "numeric" }).format() };', 'Log'),
    ),
    ...pressed(script('Since', 'return { payload: global.get("site").since.getTime() };', 'Log')),
    { id: 'broker', type: 'mqtt-broker' },
    { id: 'off', type: 'mqtt-broker', d: true },
    ...['utf8', 'buffer', 'json', 'auto-detect'].map((type) => subscriber(type, `as/${type}`, type)),
    subscriber('Wild', 'fire/+/alarm', 'utf8'),
    subscriber('Variable', '${TOPIC}', 'utf8'),
    subscriber('No broker', 'a', 'utf8', { broker: '' }),
    subscriber('Broker off', 'a', 'utf8', { broker: 'off' }),
    ...pressed(node('Mail off', 'installed', { account: 'off' })),
    script('Type', 'return { topic: msg.topic, payload: msg.payload.constructor.name };', 'Log'),
    ...pressed(node('Publish', 'mqtt out', { broker: 'broker', topic: 'fire/env' })),
  ],
});

describe('what a run can show', function () {
  this.timeout(120_000);
  const NOTHING = 'expect nothing else';
  const remarked = {
    'notes a stand-in whose msg the plan expects': [['inject | To Foreign', 'expect | Foreign', NOTHING], 'standIn'],
    'notes a function that did not run': [['inject | To Module', NOTHING], 'standIn'],
    'passes where a stand-in leads elsewhere': [['inject | To Request', NOTHING], 'onlyServers'],
    'notes what comes after the end': [['inject | To Late', NOTHING], 'later'],
    'notes a random delay': [['inject | To Dice', 'wait | | 9 s', 'expect | Log'], 'randomDelay'],
    'notes a mapping that did not run': [['hear | | CrossSwitch(1,1)', NOTHING], 'mappingNotRun'],
  };
  const result = verdicts(site, {
    ...Object.fromEntries(Object.entries(remarked).map(([name, [rows]]) => [name, rows])),
    "applies a gateway's filters": [
      ...['hear | Gateway | TiltUp(Camera: 3)', 'hear | Gateway | PanLeft(Camera: 4)', 'expect no | Log'],
      ...['hear | Gateway | PanLeft(Camera: 3)', 'expect | Log'],
    ],
    'fails behind a stand-in, across links and subflows': ['inject | To Foreign', `${NOTHING} => behindStandIn`],
    'fails at a node behind a stand-in': ['inject | To Request', 'expect no | Log => behindStandIn'],
    'passes once the plan has answered for it': [
      'inject | To Request',
      'inject | Request | ok',
      'expect no | Log | bad',
    ],
    'fails a row that is checked too early': ['inject | To Soon', `${NOTHING} => tooEarly`],
    'fails on a command after the last check': ['inject | To Soon', NOTHING, 'wait | | 8 h => unchecked'],
    'gives Intl the virtual time': ['at | | 2041-03-01 10:00', 'inject | To Year', 'expect | Log | "2041"'],
    'takes a date in the global context for data': ['inject | To Since', 'expect | Log | 0'],
    ...Object.fromEntries(
      Object.entries({ utf8: 'String', buffer: 'Buffer', json: 'Object', 'auto-detect': 'Object' }).map(
        ([type, name]) => [
          `gives the output ${type} of mqtt in`,
          [`inject | ${type} | {"fire": true}`, `expect | Log | ${name}`],
        ],
      ),
    ),
    'takes a topic within the subscription': ['inject | Wild | msg {"topic": "fire/2/alarm"}', 'expect | Log'],
    'hands what mqtt out publishes to mqtt in': [
      'inject | To Publish | msg {"topic": "other"}',
      ...['expect | Publish | msg {"topic": "fire/env"}', 'expect | Log | msg {"topic": "fire/env"}'],
    ],
    'does not find a number in a longer one': [
      ...[
        'inject | Say | Zone 1.2 at -5.',
        'expect | Log | Zone 1 => notReceived',
        'expect | Log | "5" => notReceived',
      ],
      'expect | Log | at -5',
    ],
    'wants a whole list, and forbids a part of one': [
      ...['inject | Say | {"a": [1, 2]}', 'expect | Log | {"a": [1]} => notReceived', 'expect | Log | {"a": [2, 1]}'],
      'expect no | Log | {"a": [1]} => wasReceived',
    ],
    'picks an object from a list': ['inject | Say | [{"a": 1}, {"a": 2}]', 'expect | Log | [{"a": 2}]'],
    'forbids text in any case, and a number in text': [
      ...['inject | Say | FIRE in zone 12', 'inject | To Out | CustomAction(1,"FIRE")'],
      ...['expect no | Log | Fire => wasReceived', 'expect no | Log | 12 => wasReceived'],
      'expect no | Site | CustomAction(1,"fire") => wasSent',
    ],
  });

  it('makes those remarks and no others', async () => {
    const made = (await result()).tests.flatMap(({ name, remarks }) =>
      remarks.map(({ problem }) => [name, keysIn(problem)[0]]),
    );
    assert.deepEqual(
      made,
      Object.entries(remarked).map(([name, [, key]]) => [name, key]),
    );
  });

  it('counts no node as reached that did not run within a test', async () => {
    const unreached = (await result()).nodes.unreached.map(({ id }) => id);
    assert.deepEqual(
      ['Foreign', 'Module', 'Only later', 'Publish'].map((id) => unreached.includes(id)),
      [true, true, true, false],
    );
  });

  it('warns of a type that is not installed, and of a setup that did not run', async () => {
    assert.deepEqual(
      (await result()).warnings.map((warning) => /: "not-installed"\.|site\.set/.exec(warning)?.[0]),
      [': "not-installed".', 'site.set'],
    );
  });

  it('refuses rows that the real nodes could not do', async () => {
    const rows = {
      'inject | Wild | x': 'otherTopic',
      'inject | Wild | msg {"topic": "fire/2"}': 'otherTopic',
      'inject | json | fire': 'takesOnlyJson',
      'inject | No broker | x': 'noBroker',
      'inject | Broker off | x': 'noBroker',
      'expect | Mail off': 'disabledConfig',
      'expect no | Log | *': 'starAtNode',
      'expect no | Log | {"zone": "*"}': 'starAtNode',
    };
    const problems = await refusal({ all: Object.keys(rows) }, site());
    assert.deepEqual(
      problems.map((problem) => keysIn(problem)[0]),
      Object.values(rows),
    );
  });

  it('refuses a server node whose real link could not be made', async () => {
    const [problem] = await refusal({ all: [NOTHING] }, { flows: [server('Site', { host: '${NO_SUCH_HOST}' })] });
    assert.match(String(problem), /Site.*host/is);
  });

  describe('with a recorder that the setup does not list', () =>
    void verdicts(() => ({ setup: siteWith(rule(1, 1, [pan(1, 11, 'gone')])) }), {
      'sends it nothing, and fails': ['hear | | CrossSwitch(1,1) => errorAt', 'expect | gone | PanLeft => notSent'],
    }));
});

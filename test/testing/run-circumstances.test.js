// What goes on around a test's rows: areas, schedules, tours and warnings. A run tells of it where it could mislead.
const assert = require('node:assert/strict');
const { ITEMS_SHOWN } = require('#src/common/wording');
const { pan } = require('../support/mapping-flows');
const { dir, file, rule, server: recorder } = require('../support/set-bytes');
const { button, keysIn, node, run, script, server, verdicts } = require('./support/run');

const pressed = (first) => [button(`To ${first.id}`, first.id), first];
const daily = (id, crontab, payload) => button(id, 'Area', { crontab, payload, payloadType: 'bool' });
const ours = (id, type, properties, ...outputs) =>
  node(id, `gevi-${type}`, { server: 'Soft', ...properties }, ...outputs);
const pulse = (id, op1, op2) =>
  pressed(node(id, 'trigger', { op1, op2, op1type: 'str', op2type: 'str', duration: '2', units: 'min' }, 'Out'));
const stop = (camera) => ({ camera, preset: '1', dwell: '20' });

const site = () => ({
  flows: [
    server('Soft', { host: '127.0.0.1' }),
    daily('Closing', '00 18 * * *', 'true'),
    daily('Opening', '00 09 * * *', 'false'),
    ...pressed(ours('Area', 'area', { area: 'Hall' }, 'Tour')),
    ours('Tour', 'sequence', { monitor: '3', steps: [stop('1'), stop('2')] }, []),
    ...pressed(ours('Door', 'alarm', { area: 'hall', outputContacts: '10' }, [])),
    ...pressed(ours('Out', 'action-out', {}, [])),
    ...pulse('Light', 'CloseContact(12)', 'OpenContact(12)'),
    ...pulse('Other', 'CloseContact(12)', 'OpenContact(13)'),
    ...pressed(node('Mail', 'e-mail')),
  ],
});

describe('the circumstances of a test', function () {
  this.timeout(120_000);
  const NOTHING = 'expect nothing else';
  const ALARM = ['inject | To Door | start', 'expect | | CloseContact(10)'];
  const NIGHT = ['at | | 2026-03-03 08:59', 'at | | 18:01:05'];
  const [SIREN, SOUNDED] = ['inject | To Out | CloseContact(9)', 'expect | | CloseContact(9)'];
  const MAIL = 'inject | To Mail | msg {"topic": "ALARM Door", "payload": "Come"}';
  const cases = {
    'notes an alarm in an area that was never told': [ALARM, 'areaUntold'],
    'takes an area that was told to arm': [['inject | To Area | arm', 'restart', ...ALARM]],
    'takes an area that its schedule has armed': [[...NIGHT, ...ALARM]],
    'notes a row that the tour met before the cause': [[...NIGHT, SIREN, 'expect | | PrePosCallUp(2,1)'], 'metEarlier'],
    'notes a row that an earlier cause has met': [[SIREN, 'wait | | 1 h', 'inject | To Mail', SOUNDED], 'metEarlier'],
    'takes a row that is met again': [[SIREN, 'wait | | 1 h', SIREN, SOUNDED]],
    'takes causes that come together': [[SIREN, 'inject | To Mail', SOUNDED]],
    'notes forbidden text in the topic': [[MAIL, 'expect no | Mail | alarm door'], 'inTopic'],
    'takes forbidden text that is nowhere': [[MAIL, 'expect no | Mail | Fire']],
    'takes a tour before the cause and after the end': [[...NIGHT, 'shows | 3 | 2', SIREN, SOUNDED, NOTHING]],
    'notes a tour that will do what a row names': [
      [...NIGHT, 'shows | 3 | 2', SIREN, 'expect no | | PrePosCallUp(1,1)'],
      'later',
    ],
    'notes what comes beside a tour': [
      [...NIGHT, 'shows | 3 | 2', 'inject | To Other', 'expect | | CloseContact(12)', NOTHING],
      'later',
    ],
    'takes the release of a contact': [['inject | To Light', 'expect | | CloseContact(12)', NOTHING]],
    'takes a schedule after the end': [['at | | 2026-03-03 08:59', 'at | | 17:30', SIREN, SOUNDED, NOTHING]],
  };
  const result = verdicts(site, Object.fromEntries(Object.entries(cases).map(([name, [rows]]) => [name, rows])));

  it('makes those remarks and no others', async () => {
    assert.deepEqual(
      (await result()).tests.flatMap(({ name, remarks }) => remarks.map(({ problem }) => [name, keysIn(problem)[0]])),
      Object.entries(cases).flatMap(([name, [, key]]) => (key ? [[name, key]] : [])),
    );
  });

  it('warns of a recorder that mappings send to and that has no host', async () => {
    const recorders = ['core', 'unused'].map((alias, at) => recorder(at + 1, alias, { host: '' }));
    const setup = file(dir('GeViGCoreServer', ...recorders), dir('MappingRules', rule(1, 1, [pan(1, 11)])));
    const { warnings } = await run({ quiet: [NOTHING] }, { setup });
    const found = warnings.filter((warning) => keysIn(warning)[0] === 'noHost');
    assert.deepEqual(
      found.map((warning) => /"\w+"/.exec(warning)[0]),
      ['"core"'],
    );
  });

  it('lists each warning of a node once, and a port that cannot work, but no link that the plan has cut', async () => {
    const flows = [
      server('Soft', { host: '127.0.0.1', port: 7700 }),
      ours('Door', 'alarm', { area: 'Hal', outputContacts: '10' }, []),
      ...pressed(script('Chatty', 'for (let n = 0; n < 99; n++) node.warn(`No recipient ${n}`);')),
    ];
    const rows = ['link down', 'inject | To Chatty', 'wait | | 1 min', 'link up', NOTHING];
    const { passed, warnings } = await run({ first: rows, second: rows }, { flows });
    assert.ok(passed);
    const [port, area, ...others] = warnings.map(String);
    assert.match(port, /"Soft".*Port 7700/);
    assert.match(area, /^"Door" warned, first in the test "first": No area node defines the area "Hal"/);
    assert.deepEqual(others, [
      ...Array.from({ length: ITEMS_SHOWN }, (_, n) => `"Chatty" warned, first in the test "first": No recipient ${n}`),
      '"Chatty" gave further warnings.',
    ]);
  });
});

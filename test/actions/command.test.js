const assert = require('node:assert/strict');
const { parseAction, translateAction } = require('../..');
const { toCommand } = require('#src/actions/command');
const { dialect } = require('../support/links');

function passOn(text, from, to, change = {}) {
  const { name, params } = parseAction(text, from);
  return toCommand({ name, params: { ...params, ...change } }, dialect(to), { text, product: from }).text;
}

describe('passing an action on', () => {
  for (const text of [
    'CrossSwitch (7,2,0)',
    'Odd( A ,0x1F,, 007, "C:\\x", "a""b")',
    '@ odd (B: 1)',
    'GeVISoft:MBegLockCamera',
  ]) {
    it(`sends ${text} to the same product as it came`, () => assert.equal(passOn(text, 'gevisoft', 'gevisoft'), text));
  }

  it('keeps the spelling of the values that were not changed', () => {
    assert.equal(passOn('Odd(A, 0x1F, 3)', 'gevisoft', 'gevisoft', { arg3: 4 }), 'Odd(A,0x1F,4)');
  });

  it('ignores the origin of another action', () => {
    const origin = { text: 'OpenContact(5)', product: 'gevisoft' };
    assert.equal(
      toCommand({ name: 'CloseContact', params: { Contact: 5 } }, dialect(), origin).text,
      'CloseContact(5)',
    );
  });

  it('lets no origin carry a second command', () => {
    const origin = { text: 'Odd("a\r\nOpenContact(1)")', product: 'gevisoft' };
    const { text } = toCommand(parseAction(origin.text), dialect(), origin);
    assert.equal(text, 'Odd("a  OpenContact(1)")');
  });

  const across = [
    ['CrossSwitch (7,2,0)', 'gevisoft', 'gcore', 'ViewerConnectLive(Viewer: 2, Channel: 7)'],
    ['CrossSwitch (7,2,0)', 'gevisoft', 'geviscope', 'ViewerConnectLive(2,7)'],
    ['ViewerConnectLive(Viewer: 2, Channel: 7)', 'gcore', 'gevisoft', 'CrossSwitch(7,2,0)'],
    ['ViewerConnectLive(Viewer: 2, Channel: 7)', 'gcore', 'geviscope', 'ViewerConnectLive(2,7)'],
    ['ClearVideoOutput(1)', 'gevisoft', 'gcore', 'ViewerClear(Viewer: 1)'],
    ['ViewerClear(1)', 'geviscope', 'gevisoft', 'ClearVideoOutput(1)'],
    ['VSAlarmInField(1, 0, A)', 'gevisoft', 'gcore', 'SensorVideoAlarm(Channel: 1)'],
    ['SensorVideoAlarm(Channel: 3, SensorType: 1)', 'gcore', 'gevisoft', 'VSAlarmInField(3)'],
    ['CrossSwitch(7,2,1)', 'gevisoft', 'gcore', 'CrossSwitch(VideoInput: 7, VideoOutput: 2, SwitchMode: 1)'],
    ['Odd(Url: a:b, T: 1)', 'gcore', 'gevisoft', 'Odd("a:b",1)'],
    ['CloseContact (5)', 'gevisoft', 'gcore', 'CloseContact(Contact: 5)'],
    ['OpenGate(Gate: North, Id: 0x10)', 'gcore', 'gevisoft', 'OpenGate(North,0x10)'],
  ];
  for (const [text, from, to, expected] of across) {
    it(`turns ${from}'s ${text} into ${to}'s ${expected}`, () => assert.equal(passOn(text, from, to), expected));
  }

  it('names what a translation lacks', () => {
    assert.throws(
      () => translateAction({ name: 'CrossSwitch', params: { VideoInput: 1 } }, 'gcore'),
      /VideoOutput is missing/,
    );
  });
});

describe('sending action text', () => {
  const cases = [
    [' VSAlarmInField(1, 0, A)\r\n', 'gevisoft', 'VSAlarmInField(1, 0, A)'],
    ['crossswitch(7,2)', 'gevisoft', 'CrossSwitch(7,2,0)'],
    ['CrossSwitch(7,2,0)', 'gcore', 'ViewerConnectLive(Viewer: 2, Channel: 7)'],
    ['@ PanLeft (Comment: "", Camera: 101028)', 'gcore', 'PanLeft(Camera: 101028, Comment: "")'],
  ];
  for (const [text, product, expected] of cases) {
    it(`sends ${expected} to ${product}`, () => assert.equal(toCommand(text, dialect(product)).text, expected));
  }
});

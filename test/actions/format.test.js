const assert = require('node:assert/strict');
const fc = require('fast-check');
const { formatAction, parseAction, PRODUCTS } = require('../..');

const format = (product, name, params, options) => formatAction({ name, params }, product, options);

describe('formatAction', () => {
  const cases = [
    ['gevisoft', 'CrossSwitch', { SwitchMode: 1, VideoOutput: 2, VideoInput: 7 }, 'CrossSwitch(7,2,1)'],
    ['gevisoft', 'crossswitch', { IDVideoInput: '7', ARG2: ' 2 ' }, 'CrossSwitch(7,2,0)'],
    ['gevisoft', 'CustomAction', { Int: 1, String: 5 }, 'CustomAction(1,"5")'],
    ['gevisoft', 'CustomAction', { Int: '9223372036854775807', String: '' }, 'CustomAction(9223372036854775807,"")'],
    ['gevisoft', 'CustomAction', { Int: 1, String: '9223372036854775807' }, 'CustomAction(1,"9223372036854775807")'],
    ['gevisoft', 'VSAlarmInField', { VideoInput: 1, Group: 0, Field: 'A' }, 'VSAlarmInField(1,0,A)'],
    ['gevisoft', 'GeVISoft:MBegLockCamera', {}, 'GeVISoft:MBegLockCamera'],
    ['gevisoft', 'OpenGate', { Gate: 3, Who: 'me' }, 'OpenGate(3,"me")'],
    ['gevisoft', 'OpenGate', { arg3: true, arg1: 1.5 }, 'OpenGate(1.5,,true)'],
    ['gevisoft', 'PanLeft', { Comment: '', Camera: 4 }, 'PanLeft(4)'],
    ['gcore', 'ViewerConnectLive', { Channel: '7', Viewer: 2 }, 'ViewerConnectLive(Viewer: 2, Channel: 7)'],
    ['gcore', 'ViewerConnectLive', { arg1: 2, arg2: 7 }, 'ViewerConnectLive(Viewer: 2, Channel: 7)'],
    ['gcore', 'OpenGate', { Area: { Left: 1, Top: 2 } }, 'OpenGate(Area: { Left: 1, Top: 2 })'],
    ['gcore', 'OpenGate', { arg1: 3 }, 'OpenGate(3)'],
    [
      'gcore',
      'Stamp',
      { At: new Date(Date.UTC(2009, 4, 6, 12, 47, 48, 359)) },
      'Stamp(At: "2009/05/06 12:47:48,359 GMT+00:00")',
    ],
    ['geviscope', 'CustomAction', { Int: 1, String: 'x' }, 'CustomAction(1,"x")'],
    ['geviscope', 'PanLeft', { Camera: 4 }, 'PanLeft(Camera: 4)'],
    ['geviscope', 'PanLeft', { Camera: 4, Speed: 9, Comment: 'c' }, 'PanLeft(Camera: 4, Speed: 9, Comment: "c")'],
    ['geviscope', 'SensorVideoAlarm', { Channel: 4, SensorType: 1 }, 'SensorVideoAlarm(Channel: 4, SensorType: 1)'],
  ];
  for (const [product, name, params, text] of cases) {
    it(`writes ${text} for ${product}`, () => assert.equal(format(product, name, params), text));
  }

  it('follows the argument form setting', () => {
    const params = { Viewer: 2, Channel: 7 };
    assert.equal(format('gcore', 'ViewerConnectLive', params, { argumentForm: 'position' }), 'ViewerConnectLive(2,7)');
    assert.equal(format('geviscope', 'ViewerClear', { Viewer: 2 }, { argumentForm: 'name' }), 'ViewerClear(Viewer: 2)');
  });

  it('lets no text end the command', () => {
    const String = 'a"),\\\r\nOpenContact(1)\0\x85';
    assert.equal(
      format('gevisoft', 'CustomAction', { Int: 1, String }),
      'CustomAction(1,"a\\"),\\\\  OpenContact(1)  ")',
    );
  });

  const circular = {};
  circular.self = circular;
  const faults = [
    ['gevisoft', 'Foo(1)\r\nBar', {}, /no action name/],
    ['gcore', 'Foo', { 'a: 1)\r\nBar(b': 1 }, /no parameter name/],
    ['gcore', 'Foo', { A: { 'x }': 1 } }, /member name/],
    ['gevisoft', 'CrossSwitch', { VideoInput: 7 }, /VideoOutput is missing/],
    ['gevisoft', 'CrossSwitch', { VideoInput: 7, VideoOutpt: 2 }, /Did you mean "VideoOutput"/],
    ['gevisoft', 'CrossSwitch', { VideoInput: 7, arg1: 8, VideoOutput: 2 }, /VideoInput is given twice/],
    ['gevisoft', 'CrossSwitch', { VideoInput: 1.5, VideoOutput: 2 }, /VideoInput: expected a whole number/],
    ['gevisoft', 'CrossSwitch', { VideoInput: 2 ** 31, VideoOutput: 2 }, /fits 32 bits/],
    ['gevisoft', 'CloseContact', {}, /Contact is missing/],
    ['gevisoft', 'CrossSwitch', { VideoInput: null, VideoOutput: 2 }, /VideoInput is missing/],
    ['gcore', 'ViewerConnectLive', { Viewer: 1, Chanel: 2 }, /no "Chanel". Did you mean "Channel"/],
    ['gevisoft', 'Foo', { A: NaN }, /finite/],
    ['gevisoft', 'Foo', { A: [1] }, /got a list/],
    ['gevisoft', 'Foo', { A: circular }, /nested at most 16/],
    ['gevisoft', 'Foo', { arg999999999: 1 }, /limit of 1000/],
    ['gevisoft', 'Foo', { A: 'x'.repeat(70_000) }, /64 KB/],
    ['gevisoft', 'Foo', 'text', /must be an object/],
  ];
  for (const [product, name, params, message] of faults) {
    it(`refuses with ${message}`, () => assert.throws(() => format(product, name, params), message));
  }

  it('is read back as the same values', () => {
    const key = fc.stringMatching(/^[A-Z][a-z]{1,6}X$/);
    const scalar = fc.oneof(
      fc.integer(),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      fc.boolean(),
      fc.string({ unit: 'grapheme' }),
      fc.string({ unit: fc.constantFrom(...'"\\,(){}: a') }),
      fc.bigInt({ min: 2n ** 53n, max: 2n ** 63n - 1n }).map(String),
    );
    const value = fc.oneof(scalar, fc.dictionary(key, scalar, { noNullPrototype: true }));
    fc.assert(
      fc.property(
        fc.constantFrom(...PRODUCTS),
        fc.dictionary(key, value, { noNullPrototype: true }),
        (product, params) => {
          const read = parseAction(format(product, 'SiteAction', params), product);
          assert.deepEqual(Object.values(read.params), Object.values(params));
          if (product !== 'gevisoft') assert.deepEqual(read.params, params);
        },
      ),
    );
  });
});

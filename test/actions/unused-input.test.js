const assert = require('node:assert/strict');
const iconv = require('iconv-lite');
const { formatAction, parseAction } = require('../..');
const { toCommand } = require('#src/actions/command');
const { filterSchema } = require('#src/actions/filters');
const { validate } = require('#src/common/validation');
const { loadCatalog } = require('#src/files/catalog-file');
const { tempFile } = require('../support/lifecycle');
const { dialect } = require('../support/links');

function send(input, product) {
  const warnings = [];
  const { text } = toCommand(input, { ...dialect(product), warn: (warning) => warnings.push(String(warning)) });
  return [text, ...warnings];
}

describe('a part of an action that is not sent', () => {
  it('is named where the equivalent has no place for it', () => {
    const params = { VideoInput: 7, VideoOutput: 2, SwichMode: 1 };
    assert.deepEqual(send({ name: 'CrossSwitch', params }, 'gcore'), [
      'ViewerConnectLive(Viewer: 2, Channel: 7)',
      'CrossSwitch is sent as ViewerConnectLive, which has no place for "SwichMode".',
    ]);
    assert.deepEqual(send('CrossSwitch(7,2,0)', 'gcore'), ['ViewerConnectLive(Viewer: 2, Channel: 7)']);
    assert.deepEqual(send('ViewerConnectLive(Comment: "", Viewer: 2, Channel: 7)'), ['CrossSwitch(7,2,0)']);
  });

  it('is named where it stands beside the params', () => {
    assert.deepEqual(send({ name: 'OpenGate', param: { Gate: 1 }, topic: 'theirs' }), [
      'OpenGate()',
      'OpenGate: The field "param" is not used. Did you mean "params"?',
    ]);
    assert.deepEqual(send({ name: 'OpenGate', args: [1] }), ['OpenGate()', 'OpenGate: The field "args" is not used.']);
    const action = { name: 'CrossSwitch', params: { VideoInput: 7, VideoOutput: 2 }, args: [7, 2], text: 'x' };
    assert.deepEqual(send(action), ['CrossSwitch(7,2,0)']);
    assert.deepEqual(send({ ...action, SwitchMode: 1 }), [
      'CrossSwitch(7,2,0)',
      'CrossSwitch: The field "SwitchMode" is not used.',
    ]);
  });

  it('is refused where an alias contradicts the name, on every product', () => {
    const params = { VideoInput: 7, IDVideoInput: 8, VideoOutput: 2 };
    for (const product of ['gevisoft', 'gcore'])
      assert.throws(() => send({ name: 'CrossSwitch', params }, product), /CrossSwitch: VideoInput is given twice/);
    assert.deepEqual(send({ name: 'CrossSwitch', params: { ...params, IDVideoInput: 7 } }, 'gcore'), [
      'ViewerConnectLive(Viewer: 2, Channel: 7)',
    ]);
  });
});

describe('a value that cannot be used as given', () => {
  it('is refused if it is a date whose year would be cut', () => {
    const action = { name: 'Odd', params: { At: new Date(1.7e15) } };
    assert.throws(() => formatAction(action), /At: expected a date in the years 0 to 9999/);
  });

  it('is refused if it is an unknown argument form', () => {
    const format = (argumentForm) =>
      formatAction({ name: 'PanStop', params: { Camera: 7 } }, 'gcore', { argumentForm });
    assert.throws(() => format('positional'), /Check the argument form: .*"positional"/);
    assert.equal(format('Position'), 'PanStop(7)');
  });

  it("is kept if it is a group's member whose key is taken", () => {
    assert.deepEqual(parseAction('Odd({arg2: 1, 5})').params, { arg1: { arg2: 1, arg3: 5 } });
  });

  it("is refused if it is a filter's value from the msg", () => {
    const read = (type) => validate(filterSchema, { param: 'Camera', value: 'x', type }, 'BAD_INPUT', 'it');
    assert.throws(() => read('msg'), /type: a filter compares with a fixed value, not with one from msg/);
    for (const type of ['str', null, undefined])
      assert.deepEqual(read(type), { param: 'Camera', op: 'eq', value: 'x' });
  });
});

describe('a catalog file', () => {
  function warningsOf(content) {
    const path = tempFile('catalog.json', content);
    const warnings = [];
    loadCatalog(path, (warning) => warnings.push(String(warning).replace(`${path}: `, '')));
    return warnings;
  }

  it('names a field of an entry that stands beside the list', () => {
    assert.deepEqual(warningsOf({ product: 'gcore', note: 'ours', actions: [{ name: 'OpenGate' }] }), [
      'The field "product" is not used.',
    ]);
  });

  it('names what a later entry or key overwrites', () => {
    const entry = { name: 'OpenGate', product: 'gevisoft', code: 900 };
    assert.deepEqual(warningsOf([entry, { ...entry, params: ['Gate'] }, { ...entry, product: 'gcore', code: 5 }]), []);
    assert.deepEqual(warningsOf([entry, { ...entry, code: 901 }]), [
      'OpenGate is listed more than once, with different values for code. The last one counts.',
    ]);
    assert.deepEqual(
      warningsOf('[{"name": "A", "note": "\\"name\\": {", "params": [{"name": "B"}],\n"n\\u0061me": "C"}]'),
      ['"name" is given more than once, again in line 2. Only the last value is used.'],
    );
  });

  it("names an event's parameter that the action lacks", () => {
    const event = { type: 'alarm_triggered', unlessOff: 'Stat', subject: ['gate'] };
    assert.deepEqual(warningsOf([{ name: 'GateAlarm', params: ['Gate', 'State'], event }]), [
      'The event of GateAlarm names "Stat", which is none of its parameters, so that is not used. Did you mean "State"?',
    ]);
  });

  it('says when its encoding is a guess', () => {
    const bytes = iconv.encode('[{"name": "A", "note": "Dveře"}]', 'windows-1250');
    assert.match(warningsOf(bytes).join(), /is a guess\. If letters are wrong, save it as UTF-8/);
  });
});

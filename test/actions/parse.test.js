const assert = require('node:assert/strict');
const fc = require('fast-check');
const { parseAction, GeviError } = require('../..');

const valueOf = (text) => parseAction(`Unknown(${text})`, 'gevisoft').params.arg1;

describe('parseAction', () => {
  const manualLines = [
    ['gevisoft', 'CrossSwitch (7,2,0)', 'CrossSwitch', { VideoInput: 7, VideoOutput: 2, SwitchMode: 0 }],
    ['gevisoft', 'CopyCameraOnMonitor (2,4)', 'CopyCameraOnMonitor', { SourceOutput: 2, TargetOutput: 4 }],
    ['gevisoft', 'ClearVideoOutput(1)', 'ClearVideoOutput', { VideoOutput: 1 }],
    ['gevisoft', 'CloseContact (5)', 'CloseContact', { Contact: 5 }],
    ['gevisoft', 'VSAlarmInField(1, 0, A)', 'VSAlarmInField', { VideoInput: 1, Group: 0, Field: 'A' }],
    ['gcore', 'ViewerConnectLive(Viewer: 1, Channel: 2)', 'ViewerConnectLive', { Viewer: 1, Channel: 2 }],
    ['geviscope', 'ViewerConnectLive(1,2)', 'ViewerConnectLive', { Viewer: 1, Channel: 2 }],
    ['gcore', 'ViewerClear(Viewer: 1)', 'ViewerClear', { Viewer: 1 }],
    ['gevisoft', 'GeVISoft:MBegLockCamera', 'GeVISoft:MBegLockCamera', {}],
    ['geviscope', '@ PanLeft (Comment: "", Camera: 101028)', 'PanLeft', { Comment: '', Camera: 101028 }],
  ];
  for (const [product, text, name, params] of manualLines) {
    it(`reads ${text} for ${product}`, () => assert.deepEqual(parseAction(text, product), { name, params }));
  }

  const values = [
    ['-12', -12],
    ['1.5', 1.5],
    ['-2.5e3', -2500],
    ['0x1F', 31],
    ['TRUE', true],
    ['false', false],
    ['9007199254740991', 9007199254740991],
    ['9223372036854775807', '9223372036854775807'],
    ['-9007199254740993', '-9007199254740993'],
    ['0x7FFFFFFFFFFFFFFF', '9223372036854775807'],
    ['"2009/05/06 14:47:48,359 GMT+02:00"', '2009/05/06 14:47:48,359 GMT+02:00'],
    ['2009/05/06 14:47:48,359 GMT+02:00', '2009/05/06 14:47:48,359 GMT+02:00'],
    ['{6B29FC40-CA47-1067-B31D-00DD010662DA}', '{6B29FC40-CA47-1067-B31D-00DD010662DA}'],
    ['6b29fc40-ca47-1067-b31d-00dd010662da', '6b29fc40-ca47-1067-b31d-00dd010662da'],
    ['{ Left: 1, Top: { Inner: "}" } }', { Left: 1, Top: { Inner: '}' } }],
    ['{1, 2}', { arg1: 1, arg2: 2 }],
    [String.raw`"a \"b\" \\ c"`, 'a "b" \\ c'],
    ['"a ""b"" c"', 'a "b" c'],
    [String.raw`"C:\new\table"`, String.raw`C:\new\table`],
    [String.raw`C:\new`, String.raw`C:\new`],
    ['"a, (b): c"', 'a, (b): c'],
    ['""', ''],
    [' two words ', 'two words'],
  ];
  for (const [text, value] of values) it(`reads the value ${text}`, () => assert.deepEqual(valueOf(text), value));

  it('reads digits alike, whatever their number and whatever follows them', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^\d{1,20}$/), (digits) => {
        const wanted = Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits).toString();
        const { params } = parseAction(`Foo(${digits},${digits} ,{${digits}},${digits}z,${digits})`);
        assert.deepEqual(Object.values(params), [wanted, wanted, { arg1: wanted }, `${digits}z`, wanted]);
      }),
    );
  });

  it('keeps the places of empty arguments', () => {
    assert.deepEqual(parseAction('Odd(1,,3,)').params, { arg1: 1, arg2: null, arg3: 3, arg4: null });
    assert.deepEqual(parseAction('Odd( )').params, {});
  });

  it("uses the catalog's spelling for names in any case, aliases and argN", () => {
    assert.deepEqual(
      parseAction('crossswitch(idvideoinput: 7, arg2: 2, Switchmode: 0)'),
      parseAction('CrossSwitch(7,2,0)'),
    );
  });

  it('numbers the arguments beyond a signature', () => {
    assert.deepEqual(parseAction('CloseContact(5,6)').params, { Contact: 5, arg2: 6 });
  });

  it('keeps the digits of a text parameter that came without quotes', () => {
    assert.equal(parseAction('CustomAction(1,007)').params.String, '007');
  });

  it('keeps both values of a name that is given twice', () => {
    assert.deepEqual(parseAction('Odd(A: 1, A: 2)').params, { A: 1, arg2: 2 });
  });

  it('treats __proto__ and constructor as names like any other', () => {
    const { params } = parseAction('constructor(__proto__: { polluted: 1 }, constructor: 2)');
    assert.deepEqual(Object.keys(params), ['__proto__', 'constructor']);
    assert.equal(params.polluted, undefined);
  });

  const faults = [
    ['', 1, /name of an action/],
    ['(1)', 1, /name of an action/],
    ['CrossSwitch(7,2', 16, /expected "," or "\)"/],
    ['CustomAction(1,"x)', 16, /never closed/],
    ['Foo(1) Bar(2)', 8, /nothing after/],
    ['Foo(1)\r\nBar(2)', 9, /nothing after/],
    ['Foo("a"b)', 8, /expected ","/],
    ['Foo({A: 1)', 10, /expected "," or "}"/],
    ['Welcome to GETAS', 9, /expected "\("/],
    [`Foo(${'{'.repeat(5000)})`, 21, /limit of 16/],
  ];
  for (const [text, column, message] of faults) {
    it(`gives column ${column} for ${JSON.stringify(text.slice(0, 30))}`, () => {
      assert.throws(() => parseAction(text), { code: 'BAD_ACTION_TEXT', column, message });
      assert.throws(() => parseAction(text), new RegExp(`column ${column}:`));
    });
  }

  it('refuses what is no text, no product or over the limit', () => {
    assert.throws(() => parseAction(7), { code: 'BAD_INPUT' });
    assert.throws(() => parseAction('A()', 'geviplus'), /gevisoft.*geviplus/);
    assert.throws(() => parseAction(`A("${'x'.repeat(70_000)}")`), { code: 'LIMIT_EXCEEDED', message: /64 KB/ });
  });

  it('answers any text with an action or an error of its own', () => {
    const unit = fc.constantFrom(...'Ab1(){},:"\\ @.-x\né');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
        try {
          return parseAction(`A(${text})`).name === 'A';
        } catch (error) {
          return error instanceof GeviError && error.column >= 1;
        }
      }),
      { numRuns: 5000 },
    );
  });
});

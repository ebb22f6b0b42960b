const assert = require('node:assert/strict');
const { onOrOff, readPayload, showPayload } = require('#src/common/payload');

describe('the payload reader', () => {
  const read = (payload) => onOrOff(readPayload(payload));
  const forms = (value) => [
    value,
    [value],
    ` ${String(value).toUpperCase()}\r\n`,
    Buffer.from(String(value)),
    JSON.stringify([value]),
  ];

  it('knows on and off as values, text, Buffers and lists of one', () => {
    for (const value of [true, 1, 'on', 'yes', 'ein'].flatMap(forms)) assert.equal(read(value), true, String(value));
    for (const value of [false, 0, 'off', 'no', 'aus'].flatMap(forms)) assert.equal(read(value), false, String(value));
  });

  it('takes nothing else for either', () => {
    for (const value of [undefined, null, '', 2, -1, NaN, 'open', [], [true, false], {}, Buffer.from([1])])
      assert.equal(read(value), undefined);
  });

  it('reads JSON objects and lists, and leaves other text alone', () => {
    assert.deepEqual([Buffer.from('\ufeff{"a":"ü"}'), ' [1] ', '{"a":', '"x"', '7'].map(readPayload), [
      { a: 'ü' },
      [1],
      '{"a":',
      '"x"',
      '7',
    ]);
  });

  it('shows a payload without its secrets', () => {
    assert.equal(
      String(String(showPayload({ pan: 'x', password: 'p4ss', inner: { token: 't' } }))),
      '{ pan: "x", password: ********, inner: an object }',
    );
    assert.doesNotMatch(showPayload('{"password":"p4ss"'), /p4ss/);
  });
});

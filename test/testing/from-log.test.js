const assert = require('node:assert/strict');
const { MASK } = require('#src/common/secrets');
const { testFromLog } = require('#src/testing/generate/from-log');
const { readPlan } = require('#src/testing/plan/read-plan');
const { writePlan } = require('#src/testing/plan/write-plan');

const BEGINS = new Date(2026, 0, 31, 22, 0, 0).getTime();

/** Each line is `[ms, use, text, more]`. */
function convert(given, expectsNothingElse = false) {
  const lines = given.map(([ms, use, text, more], seq) => ({
    ...{ seq, time: BEGINS + ms, use, text, own: use === 'expect', isListed: true },
    ...more,
  }));
  const { rows, warnings } = testFromLog({ server: 'Site', lines, expectsNothingElse });
  const [{ steps }] = readPlan(writePlan([{ name: 'A', rows }], 'csv'), 'a.csv').plan.tests;
  return {
    steps: steps.map(({ kind, what, ms }) => `${kind} ${ms ?? what}`.trim()),
    warnings: warnings.map(({ key }) => key.split('.').at(-1)),
  };
}

describe('a test from the live log', () => {
  it('begins at the same local time, keeps the pauses, and judges each burst after it', () => {
    const lines = [
      [0, 'hear', 'A()'],
      [20, 'expect', 'On()'],
      [2020, 'expect', 'Off()'],
      [3_725_007, 'hear', 'B()', { isListed: false }],
      [3_725_010, 'expect', 'On()'],
      [3_800_000, 'hear', 'Unchecked()'],
    ];
    assert.deepEqual(convert(lines), {
      steps: [
        ...['at 2026-01-31 22:00:00', 'hear A()', 'wait 500', 'expect On()'],
        ...['wait 1020', 'expect no Off()', 'wait 750', 'expect Off()'],
        ...['wait 3722237', 'expect no On()', 'wait 500', 'hear unlisted B()', 'wait 500', 'expect On()'],
      ],
      warnings: [],
    });
  });

  it('does not let a delayed command come early', () => {
    const lines = [
      [0, 'hear', 'A()'],
      [20_000, 'expect', 'X()'],
    ];
    assert.deepEqual(convert(lines, true).steps.slice(1), [
      ...['hear A()', 'wait 250', 'expect nothing else', 'wait 19250', 'expect nothing else'],
      ...['wait 750', 'expect X()', 'expect nothing else'],
    ]);
  });

  it('does not depend on the order within a burst', () => {
    const lines = [
      [0, 'hear', 'A()'],
      [5, 'expect', 'X()'],
      [6, 'hear', 'B()'],
      [9, 'expect', 'Y()'],
    ];
    assert.deepEqual(convert(lines, true).steps.slice(1), [
      ...['hear A()', 'wait 6', 'hear B()', 'wait 500'],
      ...['expect X()', 'expect Y()', 'expect nothing else'],
    ]);
  });

  it('lets a hidden value match any', () => {
    const { steps } = convert([
      [0, 'expect', `Open(Door: 1, PIN: "${MASK}")`],
      [0, 'expect', `Login(${MASK})`],
    ]);
    assert.deepEqual(steps.slice(-2), ['expect Open(Door: 1, PIN: *)', 'expect Login()']);
  });

  for (const [key, line] of Object.entries({
    gap: [1, 'hear', 'B()', { seq: 5 }],
    masked: [1, 'hear', `Open(PIN: "${MASK}")`],
    commandLeftOut: [1, 'skip', 'X()', { own: true }],
  }))
    it(`warns: ${key}`, () => assert.deepEqual(convert([[0, 'hear', 'A()'], line], true).warnings, [key]));

  it('warns of a command without a cause', () =>
    assert.deepEqual(convert([[0, 'expect', 'X()']]).warnings, ['noCause']));

  for (const [key, line] of Object.entries({
    nothingChosen: [0, 'skip', 'A()'],
    nothingExpected: [0, 'hear', 'A()'],
    cut: [0, 'expect', 'A("long…'],
  }))
    it(`is refused: ${key}`, () => assert.throws(() => convert([line]), { key: `testFromLog.${key}` }));
});

const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { readPlan } = require('#src/testing/plan/read-plan');
const { writePlan } = require('#src/testing/plan/write-plan');
const { rowsOf, workbook } = require('../support/workbook');

const HEADER = 'test,step,where,what';
const read = (...lines) => readPlan(Buffer.from(lines.join('\n')), 'plan.csv');
const outline = ({ plan }) =>
  plan.tests.map(({ name, steps }) => [name, ...steps.map(({ row, kind }) => `${row} ${kind}`)]);
const stepOf = (kind, what, where = '') =>
  read(HEADER, `t,${kind},${where},"${what.replaceAll('"', '""')}"`, ',expect nothing else').plan.tests[0].steps[0];

describe('reading a test plan', () => {
  it('gives each test its steps with their rows, and the hash of the file', () => {
    const lines = [HEADER, 'Door,hear,,"InputContact(1,true)"', ',Expect  No,nvr,PanLeft()', '', 'Idle,shows,Desk,'];
    const { plan, warnings } = read(...lines);
    assert.deepEqual(plan, {
      name: 'plan.csv',
      hash: createHash('sha256').update(lines.join('\n')).digest('hex'),
      tests: [
        {
          name: 'Door',
          steps: [
            { row: 2, kind: 'hear', where: '', what: 'InputContact(1,true)' },
            { row: 3, kind: 'expect no', where: 'nvr', what: 'PanLeft()' },
          ],
        },
        { name: 'Idle', steps: [{ row: 5, kind: 'shows', where: 'Desk', what: '' }] },
      ],
    });
    assert.deepEqual(warnings, []);
  });

  it('takes a title, German headings in any order, comments, a repeated header and a name on every row', () => {
    const header = 'Schritt;Was;Wo;Testfall;Bemerkung';
    const lines = ['Abnahme Halle 3', header, '# Türen', ';;;Tür', 'wait;1 s;;Tür;kurz', header, 'shows;7;1;Tür'];
    assert.deepEqual(outline(read(...lines)), [['Tür', '5 wait', '7 shows']]);
  });

  it('takes "# 12" for the name of a test, and not for a comment', () => {
    assert.deepEqual(outline(read(HEADER, 'A,shows,1', '# 12', ',shows,2')), [
      ['A', '2 shows'],
      ['# 12', '4 shows'],
    ]);
  });

  it('refuses steps above the header', () =>
    assert.throws(() => read('A,expect no,,X()', HEADER, 'B,shows,1,7'), /plan\.csv: .*above the header.*\b1\b/));

  it('warns of a filled column that it does not use', () => {
    const { warnings } = read(`${HEADER},within,empty`, 'B,shows,1,7,5 s');
    assert.equal(String(warnings[0]), 'plan.csv: These columns are not used: "within".');
  });

  for (const [cell, ms] of Object.entries({
    '90 s': 90_000,
    '5min': 300_000,
    '1,5 Std.': 5_400_000,
    '1 h 30 min': 5_400_000,
    '0.25 s': 250,
    '500 ms': 500,
    '365 days': 31_536_000_000,
  }))
    it(`waits ${cell}`, () => assert.equal(stepOf('wait', cell).ms, ms));

  for (const [cell, date, time] of [
    ['2026-01-31 22:00', '2026-01-31', '22:00:00'],
    ['31.01.2026 22:00:05', '2026-01-31', '22:00:05'],
    ['Sat, 31 Jan 2026 10:30 pm', '2026-01-31', '22:30:00'],
    ['2026-03-29T02:30', '2026-03-29', '02:30:00'],
    ['2026-01-31', '2026-01-31', '00:00:00'],
    ['2026-01-31 24:00', '2026-02-01', '00:00:00'],
    ['6:05', undefined, '06:05:00'],
    ['22 Uhr', undefined, '22:00:00'],
  ])
    it(`reads the time ${cell}`, () => {
      const step = stepOf('at', cell);
      assert.deepEqual([step.date, step.time], [date, time]);
    });

  it('undoes what a spreadsheet does to flags and numbers', () => {
    assert.deepEqual(
      ['TRUE', 'FALSCH', '"TRUE"', "'007", '="007"', '[fire] hall'].map((cell) => stepOf('inject', cell, 'n').what),
      ['true', 'false', '"TRUE"', '007', '007', '[fire] hall'],
    );
    assert.deepEqual(stepOf('shows', '7.0', '2.0'), { row: 2, kind: 'shows', where: '2', what: '7' });
  });

  for (const [row, problem] of Object.entries({
    ',haer,,X()': /There is no step "haer"\. Did you mean "hear"\?/,
    ',,nvr,X()': /"step" is empty/,
    ',hear,,': /"hear" needs a value in the column "what"/,
    ',inject,,true': /"inject" needs a value in the column "where"/,
    ',wait,5 s,': /"wait" takes nothing in the column "where", but it holds "5 s"/,
    ',expect nothing else,,X()': /takes nothing in the column "what"/,
    ',hear,,CrossSwitch(7,2,0)': /more cells than the header/,
    ',expect no,mail,{door: 1}': /begins like JSON/,
    ',inject,mail,{“door”: 1}': /begins like JSON/,
    ',wait,,90': /"90" is no duration/,
    ',wait,,1:30': /is no duration/,
    ',wait,,5 m': /is no duration/,
    ',wait,,-5 s': /is no duration/,
    ',wait,,1.000 s': /decimal mark or a thousands separator/,
    ',restart,,367 d': /limit of a year/,
    ',at,,01/02/2026 10:00': /"01\/02\/2026 10:00"/,
    ',at,,2026-02-30 10:00': /no local time/,
    ',at,,2026-01-31 10:00 UTC': /no local time/,
    ',at,,2026-01-31T10:00+01:00': /no local time/,
    ',at,,Sunday 10:00': /no local time/,
    ',at,,25:00': /no local time/,
    'Other,wait,,1 s': /"Other" expects nothing/,
    Other: /"Other" expects nothing/,
  }))
    it(`refuses the row ${row}`, () =>
      assert.throws(
        () => read(HEADER, 'Door,shows,1,7', row),
        ({ message }) => message.startsWith('plan.csv: Row 3: ') && problem.test(message),
      ));

  it('refuses a plan without tests, a step without a test, a test in two places and a column twice', () => {
    assert.throws(() => read(HEADER), /has no tests/);
    assert.throws(
      () => read('test,step,what', 'A,shows,1'),
      /no header row with the columns test, step, where and what/,
    );
    assert.throws(() => read(HEADER, ',shows,1', 'A,shows,1'), /Row 2: This step belongs to no test/);
    assert.throws(
      () => read(HEADER, 'A,shows,1', 'B,shows,1', 'A,shows,2'),
      /Row 4: The test "A" already began in row 2/,
    );
    assert.throws(() => read(`${HEADER},Was`, 'A,shows,1'), /Row 1: the columns "what" and "Was" mean the same/);
  });

  it('names the first ten mistakes, and counts the rest', () => {
    assert.throws(
      () => read(HEADER, ...Array(13).fill('A,nonsense')),
      ({ message }) => message.match(/Row \d+/g).length === 10 && message.endsWith('3 more problems are not shown.'),
    );
  });

  it('refuses more than 100,000 rows', () => {
    assert.throws(() => read(HEADER, 'A,shows,1\n'.repeat(100_001)), { code: 'LIMIT_EXCEEDED' });
  });

  describe('from a workbook', () => {
    const styles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs>';
    const date = (days) => `<c s="1"><v>${days}</v></c>`;
    const readBook = (rows, merges) =>
      readPlan(workbook({ Tests: rowsOf(HEADER.split(','), ...rows) }, { styles, merges }), 'plan.xlsx');

    it('refuses steps on a sheet without the header, and takes no offence at a cover sheet', () => {
      const Tests = rowsOf(HEADER.split(','), ['A', 'shows', '1', '7']);
      const readWith = (...rows) => readPlan(workbook({ Other: rowsOf(...rows), Tests }), 'plan.xlsx');
      const step = ['B', 'expect', '', 'X()'];
      assert.throws(() => readWith(['Test', 'Schritte', 'Wo', 'Was'], step), /lack the header.*"Other"/);
      assert.throws(() => readWith(step.slice(1)), /lack the header.*"Other"/);
      assert.deepEqual(readWith(['Site', 'Hamburg']).warnings, []);
    });

    it('takes dates, times, flags and a merged name', () => {
      const rows = [
        ['Night', 'at', '', date(46053.75)],
        ['', 'at', '', date(0.25)],
        ['', 'expect', 'lamp', '<c t="b"><v>1</v></c>'],
      ];
      const [first, second, third] = readBook(rows, ['A2:A4']).plan.tests[0].steps;
      assert.deepEqual(
        [first.date, first.time, second.date, second.time, third.what],
        ['2026-01-31', '18:00:00', undefined, '06:00:00', 'true'],
      );
    });

    it('refuses a payload that has been turned into a date', () => {
      assert.throws(
        () => readBook([['A', 'expect no', 'lamp', date(46053)]]),
        /Row 2: the "what" has been turned into a date/,
      );
    });
  });

  for (const format of ['csv', 'xlsx'])
    it(`reads back what it has written as ${format}`, () => {
      const rows = [
        { step: 'expect', where: '007', what: '=1+1' },
        { step: 'expect exactly', where: '-Tür; "1"', what: 'Note("a, \\"b\\"")' },
      ];
      const [test] = readPlan(writePlan([{ name: '1.2', rows }], format), 'plan').plan.tests;
      assert.equal(test.name, '1.2');
      assert.deepEqual(
        test.steps.map(({ kind, where, what }) => ({ step: kind, where, what })),
        rows,
      );
    });
});

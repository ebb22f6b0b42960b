const assert = require('node:assert/strict');
const { SaxesParser } = require('saxes');
const { verbatim } = require('#src/common/messages');
const { junitOf, unusableJunit } = require('#src/testing/protocol/junit');
const { protocolPage, unusablePage } = require('#src/testing/protocol/page');
const { failureText, summaryText, testText } = require('#src/testing/protocol/terminal');

const step = (row, kind, where, what, outcome = 'passed') => ({ row, kind, where, what, outcome });
const test = (name, outcome, steps, more) => ({
  ...{ name, outcome, steps, failures: [], remarks: [], timeline: [], omitted: 0 },
  ...{ began: '2026-01-05 12:00:00', simulatedMs: 0, realMs: 1500, ...more },
});
const node = (name) => ({ id: 'n1', name, type: 'e-mail', tab: 'Doors' });

const failed = (text) =>
  test(text, 'failed', [step(3, 'wait', '', '26 h'), step(4, 'expect', text, text, 'failed')], {
    failures: [{ row: 4, problem: verbatim(`No ${text}.`), nodes: [node(text)] }],
    timeline: [
      { ms: -1000, kind: 'warning', where: text, text },
      { ms: 0, kind: 'step', where: '', text: '26 h', step: { row: 3, kind: 'wait' } },
      { ms: 61_500, kind: 'sent', where: 'nvr', text: 'PanLeft(1)', node: node('turn') },
      { ms: 61_500, kind: 'sent', where: 'nvr', text: 'PanStop(1)', mapping: 12 },
      { ms: 93_600_000, kind: 'step', where: text, text, step: { row: 4, kind: 'expect' } },
    ],
    omitted: 2,
  });

const resultWith = (text, more) => ({
  plan: { name: text, hash: 'a'.repeat(64) },
  flows: { name: 'flows.json', hash: 'b'.repeat(64) },
  setup: { name: 'site.set', hash: 'c'.repeat(64) },
  files: [{ name: 'doors.csv', hash: 'd'.repeat(64) }],
  versions: { pack: '1.2.3', node: '20.1.0', nodeRed: '4.1.0' },
  timeZone: 'Europe/Berlin',
  ranAt: '2026-07-01T22:30:00.000Z',
  replaced: [{ node: node(text), reason: verbatim('It would send mail.') }],
  warnings: [verbatim(`Mind ${text}.`)],
  passed: false,
  tests: [
    test('Quiet', 'passed', [step(2, 'shows', 'Desk', '')]),
    failed(text),
    test('Later', 'not run', [step(5, 'expect', '', 'X()', 'not run')]),
  ],
  nodes: { total: 9, unreached: [node('forgotten')] },
  mappings: { total: 3, unreached: [{ id: 7, caption: `Idle ${text}`, setup: 'site.set' }] },
  realMs: 3000,
  ...more,
});

const wordsOf = (page) =>
  page
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');

/** Throws unless it is well-formed. */
function elementsOf(xml) {
  const [parser, elements] = [new SaxesParser(), []];
  parser.on('opentag', ({ name, attributes }) => elements.push({ ...attributes, tag: name, text: '' }));
  parser.on('text', (text) => elements.length > 0 && (elements.at(-1).text += text));
  parser.write(xml).close();
  return elements;
}

describe('the protocol of a test run', () => {
  it('has the verdict, the hashes, each step, what was not tested, and lines to sign', () => {
    const words = wordsOf(protocolPage(resultWith('mail'), 'en'));
    for (const part of [
      'Not passed: 1 of 3 tests failed. 1 did not run.',
      'These tests ran on a simulation',
      `flows.json SHA-256 ${'b'.repeat(64)}`,
      ...['a', 'c', 'd'].map((digit) => digit.repeat(64)),
      '2 July 2026',
      'Mind mail.',
      '2 monitor shows Desk no camera passed',
      '3 wait 26 h done',
      '4 expect mail mail failed',
      '5 expect X() not run',
      '+0:01:01.500 sent to nvr PanStop(1) by mapping 12',
      'mail e-mail Doors It would send mail.',
      'Nodes that no test reached Node Type Tab forgotten',
      '7 Idle mail site.set',
      'Tested by: name, date, signature',
    ])
      assert.ok(words.includes(part), `${part}\n${words}`);
  });

  it('is German throughout', () => {
    const page = protocolPage(resultWith('mail', { replaced: [], warnings: [] }), 'de');
    assert.match(page, /<html lang="de">/);
    assert.match(
      wordsOf(page),
      /Nicht bestanden: 1 von 3 Tests fehlgeschlagen.*Simulation.*2\. Juli 2026.*Unterschrift/,
    );
    assert.doesNotMatch(wordsOf(page), /\b(?:passed|failed|expect|wait|Row|the|by|sent)\b/);
  });

  it('says that a run has passed, with how far it reached', () => {
    const result = resultWith('plan', { passed: true, tests: resultWith('').tests.slice(0, 1) });
    assert.equal(
      summaryText(result),
      'Passed: 1 of 1 test. The tests reached 8 of 9 nodes. The tests fired 2 of 3 mappings.',
    );
    assert.doesNotMatch(wordsOf(protocolPage(result, 'en')), /Not passed|Failed tests|What happened/);
  });

  it("keeps users' text as text", () => {
    const text = '</style><script>"&\u001b[2J\uffff\ud800';
    const result = resultWith(text);
    assert.doesNotMatch(protocolPage(result, 'en') + unusablePage(text, [text], 'en'), /<script/);
    assert.ok(!failureText(result.tests[1]).includes('\u001b'));
    for (const xml of [junitOf(result), unusableJunit(text, [text])])
      assert.ok(elementsOf(xml).some(({ tag, name }) => tag === 'testcase' && name.startsWith('</style><script>"&')));
  });

  it('masks secrets everywhere', () => {
    const result = resultWith('Login(Password: "hunter2")', { plan: { name: 'plan.csv', hash: '' } });
    for (const text of [protocolPage(result, 'en'), junitOf(result), failureText(result.tests[1])])
      assert.doesNotMatch(text, /hunter2/);
  });

  it('shows a failure in the terminal beside its timeline', () => {
    assert.deepEqual(failureText(failed('mail')).split('\n'), [
      'FAILED mail',
      '  Row 4: No mail. Look at: "mail" on the tab "Doors".',
      '  What happened, from 2026-01-05 12:00:00:',
      '         at start    warning in mail: mail',
      '     +0:00:00.000  row 3: wait 26 h',
      '     +0:01:01.500    sent to nvr: PanLeft(1) by "turn"',
      '     +0:01:01.500    sent to nvr: PanStop(1) by mapping 12',
      '  > +26:00:00.000  row 4: expect mail: mail',
      '    2 more lines are not shown.',
    ]);
  });

  it('gives CI a failure for a failed test, and an error for one that did not run', () => {
    const elements = elementsOf(junitOf(resultWith('mail')));
    const [suite, failure] = ['testsuite', 'failure'].map((wanted) => elements.find(({ tag }) => tag === wanted));
    assert.deepEqual([suite.tests, suite.failures, suite.errors, suite.time], ['3', '1', '1', '3.000']);
    assert.deepEqual(
      elements.map(({ tag }) => tag).filter((tag) => ['testcase', 'failure', 'error'].includes(tag)),
      ['testcase', 'testcase', 'failure', 'testcase', 'error'],
    );
    assert.equal(failure.text.trim(), failureText(failed('mail')));
  });
});

describe('a remark on a test that has passed', () => {
  it('stands at that test in every form, and the verdict counts it', () => {
    const remarks = [{ row: 2, problem: verbatim('A <msg> ended.'), nodes: [] }];
    const tests = [test('Quiet', 'passed', [step(2, 'shows', 'Desk', '')], { remarks })];
    const result = resultWith('plan', { passed: true, tests });
    assert.equal(testText(tests[0]), 'passed Quiet\n  Remark: Row 2: A <msg> ended.');
    assert.match(summaryText(result), /^Passed: 1 of 1 test\. 1 has a remark\./);
    assert.match(protocolPage(result, 'de'), /id="test-1"(?:(?!<\/section>).)*Anmerkung: Zeile 2: A &\S+msg/s);
    assert.match(elementsOf(junitOf(result)).find(({ tag }) => tag === 'system-err').text, /Row 2: A <msg>/);
  });
});

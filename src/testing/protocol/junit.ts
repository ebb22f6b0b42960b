import { escapeMarkup, markup, Markup } from '../../common/markup';
import { inWords, type Phrase } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import type { RunResult, TestResult } from '../result';
import { failureText, remarkLines } from './terminal';
import { TEXTS } from './texts';
import { failureMessage, softwareOf, testsThat } from './wording';

const NOT_IN_XML = /[\p{Surrogate}\ufffe\uffff]/gu;

const asXml = ({ source }: Markup): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${source.replace(NOT_IN_XML, '\ufffd')}\n`;

const seconds = (ms: number): string => (ms / 1000).toFixed(3);

function outcomeOf(test: TestResult): Markup | string {
  if (test.outcome === 'passed')
    return test.remarks.length > 0
      ? markup`<system-err>${remarkLines(test).map((text) => markup`${text.trim()}\n`)}</system-err>`
      : '';
  // Not `skipped`, which CI servers count as a success.
  if (test.outcome === 'not run') return markup`<error type="not run" message="${inWords(TEXTS.notRun())}"/>`;
  const [first] = test.failures;
  const message = maskWithin(inWords(first ? failureMessage(first) : TEXTS.failed()));
  return markup`<failure type="failed" message="${message}">${new Markup(escapeMarkup(failureText(test)))}</failure>`;
}

export function junitOf(result: RunResult): string {
  const { plan, flows, setup, files, tests, ranAt, realMs, warnings } = result;
  const sources = [plan, flows ?? [], setup ?? [], files].flat();
  const properties: [string, string][] = [
    ['simulated', 'true'],
    ['software', softwareOf(result)],
    ...sources.map(({ name, hash }): [string, string] => [`sha256 ${name}`, hash]),
  ];
  const [failures, errors] = [testsThat(result, 'failed').length, testsThat(result, 'not run').length];
  const counts = markup`tests="${tests.length}" failures="${failures}" errors="${errors}" time="${seconds(realMs)}"`;
  const caseOf = (test: TestResult): Markup =>
    markup`    <testcase classname="${plan.name}" name="${maskWithin(test.name)}" time="${seconds(test.realMs)}">${outcomeOf(test)}</testcase>\n`;
  return asXml(markup`<testsuites ${counts}>
  <testsuite name="${plan.name}" ${counts} skipped="0" timestamp="${ranAt.slice(0, 19)}">
    <properties>
${properties.map(([name, value]) => markup`      <property name="${name}" value="${value}"/>\n`)}    </properties>
${tests.map(caseOf)}    <system-err>${warnings.map((warning) => markup`${maskWithin(inWords(warning))}\n`)}</system-err>
  </testsuite>
</testsuites>`);
}

/** For a plan that could not be run. */
export function unusableJunit(plan: string, problems: readonly Phrase[]): string {
  const lines = problems.map((problem) => markup`${maskWithin(inWords(problem))}\n`);
  return asXml(markup`<testsuites tests="1" failures="0" errors="1">
  <testsuite name="${plan}" tests="1" failures="0" errors="1" skipped="0">
    <testcase classname="${plan}" name="${plan}"><error type="unusable" message="${inWords(TEXTS.unusable())}">${lines}</error></testcase>
  </testsuite>
</testsuites>`);
}

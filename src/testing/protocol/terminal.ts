import { inWords, joined, type Phrase } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { withoutControls } from '../../common/wording';
import type { Happening, RunResult, TestResult } from '../result';
import { TEXTS } from './texts';
import { detailOf, elapsed, failureMessage, reachOf, remarkMessage, verdictOf } from './wording';

const line = (phrase: Phrase): string => withoutControls(maskWithin(inWords(phrase)));

export const remarkLines = ({ remarks }: TestResult): string[] =>
  remarks.map((each) => `  ${line(remarkMessage(each))}`);

function timelineLines({ timeline, failures }: TestResult): string[] {
  const failedRows = new Set(failures.map(({ row }) => row));
  const labelOf = ({ kind, step }: Happening): string =>
    kind === 'step' ? `row ${step?.row ?? ''}: ${step?.kind ?? ''}` : `  ${line(TEXTS[kind]())}`;
  const width = timeline.reduce((widest, { ms }) => Math.max(widest, line(elapsed(ms)).length), 0);
  return timeline.map((happening) => {
    const { ms, where, step } = happening;
    const mark = step && failedRows.has(step.row) ? '>' : ' ';
    const detail = line(joined([where, line(detailOf(happening))], ': '));
    return `  ${mark} ${line(elapsed(ms)).padStart(width)}  ${labelOf(happening)} ${detail}`.trimEnd();
  });
}

/** What a failed test expected, and its timeline, in which `>` marks the rows that failed. */
export function failureText(test: TestResult): string {
  const { name, failures, timeline, omitted, began } = test;
  return [
    `FAILED ${line(name)}`,
    ...failures.map((failure) => `  ${line(failureMessage(failure))}`),
    ...remarkLines(test),
    ...(timeline.length > 0 ? [`  ${line(TEXTS.timeline())}, from ${began}:`, ...timelineLines(test)] : []),
    ...(omitted > 0 ? [`    ${line(TEXTS.omitted({ count: omitted }))}`] : []),
  ].join('\n');
}

export const testText = (test: TestResult): string =>
  test.outcome === 'failed'
    ? `${failureText(test)}\n`
    : [`${test.outcome} ${line(test.name)}`, ...remarkLines(test)].join('\n');

export function summaryText(result: RunResult): string {
  return line(joined([verdictOf(result), reachOf(result)], ' ')).trimEnd();
}

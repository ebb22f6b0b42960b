import { markup, type Markup } from '../../common/markup';
import type { Message, Phrase } from '../../common/messages';
import { isExpectation, type Step } from '../plan/types';
import type { Happening, TestResult } from '../result';
import { STEP_TEXTS, TEXTS } from './texts';
import { detailOf, elapsed, failureMessage, remarkMessage } from './wording';

/** Words a phrase in the page's language, without its secrets. */
export type Say = (phrase: Phrase) => string;

const OUTCOMES = { passed: TEXTS.passed, failed: TEXTS.failed, 'not run': TEXTS.notRun };

const EMPTY_MEANS: Partial<Record<Step['kind'], () => Message>> = {
  shows: TEXTS.noCamera,
  expect: TEXTS.anything,
  'expect no': TEXTS.anything,
};

const classOf = (outcome: TestResult['outcome']): string => outcome.replace(' ', '-');

/** A heading is a text and the class that sets its column's width. */
export function table(say: Say, headings: [Message, string?][], rows: Markup[]): Markup {
  const head = headings.map(([heading, width = '']) => markup`<th class="${width}">${say(heading)}</th>`);
  return markup`<table><thead><tr>${head}</tr></thead><tbody>\n${rows}</tbody></table>`;
}

function stepRow(say: Say, step: TestResult['steps'][number]): Markup {
  const { row, kind, what, outcome, place } = step;
  const where = place ?? (step.where || (kind === 'expect nothing else' ? TEXTS.allServers() : ''));
  const result =
    outcome === 'passed' && !isExpectation(step)
      ? markup`<td>${say(TEXTS.done())}</td>`
      : markup`<td class="${classOf(outcome)}">${say(OUTCOMES[outcome]())}</td>`;
  const shown = what || (EMPTY_MEANS[kind]?.() ?? '');
  return markup`<tr><td>${row}</td><td>${say(STEP_TEXTS[kind]())}</td><td>${say(where)}</td><td>${say(shown)}</td>${result}</tr>\n`;
}

function timelineOf(say: Say, { timeline, failures, omitted }: TestResult): Markup {
  const failedRows = new Set(failures.map(({ row }) => row));
  const rowOf = (happening: Happening): Markup => {
    const { ms, kind, where, step } = happening;
    const label = kind === 'step' ? step && STEP_TEXTS[step.kind]() : TEXTS[kind]();
    const style = step && kind === 'step' ? `planned${failedRows.has(step.row) ? ' failed' : ''}` : '';
    const cells = [elapsed(ms), step?.row ?? '', label ?? '', where, detailOf(happening)];
    return markup`<tr class="${style}">${cells.map((cell) => markup`<td>${say(cell)}</td>`)}</tr>\n`;
  };
  const headings: [Message, string?][] = [
    [TEXTS.time(), 'time'],
    [TEXTS.row(), 'number'],
    [TEXTS.event(), 'step'],
    [TEXTS.where(), 'where'],
    [TEXTS.what()],
  ];
  return markup`<h4>${say(TEXTS.timeline())}</h4><div class="timeline">${table(say, headings, timeline.map(rowOf))}</div>
${omitted > 0 ? markup`<p>${say(TEXTS.omitted({ count: omitted }))}</p>` : ''}`;
}

export function testSection(say: Say, test: TestResult, number: number): Markup {
  const { name, outcome, steps, failures, remarks, timeline, began } = test;
  const headings: [Message, string?][] = [
    [TEXTS.row(), 'number'],
    [TEXTS.step(), 'step'],
    [TEXTS.where(), 'where'],
    [TEXTS.what()],
    [TEXTS.result(), 'outcome'],
  ];
  const rows = steps.map((step) => stepRow(say, step));
  const hasTimeline = outcome === 'failed' && timeline.length > 0;
  return markup`<section class="test" id="test-${number}">
<h3><span>${say(name)}</span> <span class="${classOf(outcome)}">${say(OUTCOMES[outcome]())}</span></h3>
${table(say, headings, rows)}
${failures.map((failure) => markup`<p class="failed">${say(failureMessage(failure))}</p>\n`)}
${remarks.map((remark) => markup`<p class="remark">${say(remarkMessage(remark))}</p>\n`)}
${hasTimeline ? markup`<p>${say(TEXTS.began({ time: began }))}</p>${timelineOf(say, test)}` : ''}</section>\n`;
}

import { basename } from 'node:path';
import { markup, type Markup } from '../../common/markup';
import { inWords, type Language, type Message, type Phrase } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import type { NodeRef, RunResult, Source } from '../result';
import { styleWith } from './style';
import { table, testSection, type Say } from './test-section';
import { TEXTS } from './texts';
import { reachOf, softwareOf, verdictOf } from './wording';

const LOCALES: Record<Language, string> = { en: 'en-GB', de: 'de-DE' };

function factsOf(say: Say, result: RunResult, language: Language): Markup {
  const { plan, flows, setup, files, variables = [], ranAt, timeZone } = result;
  const fact = (label: Message, value: Markup | string): Markup =>
    markup`<tr><th scope="row">${say(label)}</th><td>${value}</td></tr>\n`;
  const source = (label: Message, file?: Source): Markup | string =>
    file ? fact(label, markup`${file.name}<br><code>SHA-256 ${file.hash}</code>`) : '';
  const time = new Date(ranAt).toLocaleString(LOCALES[language], { dateStyle: 'long', timeStyle: 'short', timeZone });
  return markup`<table class="facts">${[
    source(TEXTS.plan(), plan),
    source(TEXTS.flows(), flows),
    source(TEXTS.setup(), setup),
    files.map((file) => source(TEXTS.file(), file)),
    variables.length > 0 ? fact(TEXTS.variables(), variables.join(', ')) : '',
    fact(TEXTS.ranAt(), `${time} (${timeZone})`),
    fact(TEXTS.software(), softwareOf(result)),
  ]}</table>`;
}

/** What the tests say nothing about. */
function gapsOf(say: Say, { replaced, nodes, mappings }: RunResult): Markup {
  const section = (heading: Message, headings: [Message, string?][], rows: Phrase[][]): Markup => {
    const lines = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${say(cell)}</td>`)}</tr>\n`);
    const body = rows.length > 0 ? table(say, headings, lines) : markup`<p>${say(TEXTS.none())}</p>`;
    return markup`<h2>${say(heading)}</h2>${body}\n`;
  };
  const cellsOf = ({ name, type, tab = '' }: NodeRef): Phrase[] => [name, type, tab];
  const ofNode: [Message, string?][] = [[TEXTS.node()], [TEXTS.type(), 'step'], [TEXTS.tab(), 'medium']];
  const replacedRows = replaced.map(({ node, reason }) => [...cellsOf(node), reason]);
  const mappingRows = mappings.unreached.map(({ id, caption, setup }) => [id, caption, setup]);
  const ofMapping: [Message, string?][] = [[TEXTS.number(), 'narrow'], [TEXTS.caption()], [TEXTS.setup(), 'medium']];
  return markup`${[
    replaced.length > 0 ? section(TEXTS.replaced(), [...ofNode, [TEXTS.how()]], replacedRows) : '',
    nodes.total > 0 ? section(TEXTS.unreachedNodes(), ofNode, nodes.unreached.map(cellsOf)) : '',
    mappings.total > 0 ? section(TEXTS.unreachedMappings(), ofMapping, mappingRows) : '',
  ]}`;
}

const sayIn =
  (language: Language): Say =>
  (phrase) =>
    maskWithin(inWords(phrase, { language }));

function pageOf(plan: string, language: Language, footer: string, body: Markup): string {
  const title = sayIn(language)(TEXTS.title({ plan: basename(plan) }));
  return markup`<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${styleWith(footer)}</style></head><body>
<h1>${title}</h1>
${body}
</body></html>
`.source;
}

/** For a plan that could not be run. It has nothing to sign. */
export function unusablePage(plan: string, problems: readonly Phrase[], language: Language): string {
  const say = sayIn(language);
  const items = problems.map((problem) => markup`<li>${say(problem)}</li>\n`);
  return pageOf(plan, language, '', markup`<p class="verdict failed">${say(TEXTS.unusable())}</p><ul>${items}</ul>`);
}

/** One page to print and sign, which needs no other file, runs no script and holds no secret. */
export function protocolPage(result: RunResult, language: Language = 'en'): string {
  const { plan, tests, warnings, passed, ranAt } = result;
  const say = sayIn(language);
  const list = (heading: Message, items: (Markup | string)[]): Markup | string =>
    items.length > 0 ? markup`<h2>${say(heading)}</h2><ul>${items.map((item) => markup`<li>${item}</li>\n`)}</ul>` : '';
  const failed = tests.flatMap(({ name, outcome }, at) =>
    outcome === 'failed' ? markup`<a href="#test-${at + 1}">${say(name)}</a>` : [],
  );
  const [verdict, outcome] = [say(verdictOf(result)), passed ? 'passed' : 'failed'];
  const body = markup`<p class="verdict ${outcome}">${verdict}</p>
<p>${say(reachOf(result))}</p>
<p><strong>${say(TEXTS.simulated())}</strong></p>
<h2>${say(TEXTS.subject())}</h2>${factsOf(say, result, language)}
${list(TEXTS.warnings(), warnings.map(say))}
${list(TEXTS.failedTests(), failed)}
<h2>${say(TEXTS.tests())}</h2>
${tests.map((test, at) => testSection(say, test, at + 1))}
${gapsOf(say, result)}
<section class="signing"><h2>${say(TEXTS.signatures())}</h2>
<p><strong class="${outcome}">${verdict}</strong> ${say(TEXTS.signsFor())}</p>
<div class="lines"><p>${say(TEXTS.tester())}</p><p>${say(TEXTS.customer())}</p></div></section>`;
  // With this footer, a printed sheet cannot pass for one of another run.
  return pageOf(plan.name, language, `${plan.hash.slice(0, 16)} · ${ranAt}`, body);
}

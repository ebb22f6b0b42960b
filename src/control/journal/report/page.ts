import { escapeMarkup, markup, Markup } from '../../../common/markup';
import { withoutControls } from '../../../common/wording';
import { chartOf } from './chart';
import type { Table, Tables } from './tables';
import { TEXTS } from './texts';
import type { Heading, Wording } from './wording';

const STYLE = new Markup(`
body { font: 10.5pt/1.4 system-ui, sans-serif; color: #1a1a1a; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0.2rem; overflow-wrap: anywhere }
h2 { border-bottom: 2px solid #35608a; margin: 1.6em 0 0.5em; font-size: 1.3em }
h2, h2 + .small, thead { break-after: avoid }
tr, svg, dl { break-inside: avoid }
.small { margin: 0.3em 0; color: #555 }
.note { border-left: 4px solid #b36b00; background: #fff6e0; padding: 0.4em 0.8em }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 0.6em }
dl div { border: 1px solid #ccc; padding: 0.4em 0.7em }
dt { color: #555 } dd { margin: 0; font-size: 1.5em; font-weight: 600 }
table { border-collapse: collapse; width: 100%; table-layout: fixed; overflow-wrap: break-word; font-size: 0.92em; font-variant-numeric: tabular-nums }
th, td { border-bottom: 1px solid #ccc; padding: 0.25em 0.35em; box-sizing: border-box; text-align: left; vertical-align: top }
th { background: #eef3f8 }
svg { width: 100%; font-size: 10px } svg path { stroke: #ddd } svg pattern path { stroke: #999 }
.bar { fill: #35608a } .unobserved { fill: url(#hatch) }
@page { size: A4; margin: 16mm 12mm 18mm 18mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt system-ui, sans-serif } }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 8.5pt } }
`);

const SECTIONS = ['noisiest', 'bypasses', 'cameras', 'outages', 'alarms'] as const;

/** In percent, so that no name can push a column off the paper. The other columns share what is left. */
const WIDTHS: Record<string, (number | undefined)[]> = {
  noisiest: [36, 16],
  bypasses: [11.5, 16, 9, 11, undefined, 11.5, 10, 12],
  cameras: [9, 35],
  outages: [20, undefined, 20, 12],
  alarms: [11, 17, 9, 9, 13, 12.5, undefined, 11],
};

/** By the column's place, since a class on each cell would double the size of a long page. */
function columnStyle(id: string, { columns }: Table): string {
  const rules = columns.map(({ unit }, at) => {
    const width = WIDTHS[id]?.[at];
    const alignment = unit === 'text' || unit === 'time' ? '' : 'text-align: right';
    return `#${id} tr > :nth-child(${at + 1}) { ${width ? `width: ${width}%; ` : ''}${alignment} }\n`;
  });
  return rules.join('');
}

function* tableOf(id: string, table: Table, wording: Wording): Generator<string> {
  if (table.length === 0) {
    yield markup`<p>${wording.say(TEXTS.none())}</p>\n`.source;
    return;
  }
  const headings = table.columns.map(({ heading }) => markup`<th scope="col">${heading}`);
  yield markup`<table id="${id}"><thead><tr>${headings}<tbody>\n`.source;
  for (const row of table.rows()) {
    const cells = table.columns.map(({ unit }, at) => escapeMarkup(withoutControls(wording.value(row[at], unit))));
    yield `<tr><td>${cells.join('<td>')}\n`;
  }
  yield '</table>\n';
}

/** One page for the customer, which needs no other file and runs no script. */
export function* pageOf(tables: Tables, { title, edition, notes }: Heading, wording: Wording): Generator<string> {
  const columnStyles = new Markup(SECTIONS.map((id) => columnStyle(id, tables[id])).join(''));
  const figures = tables.summary.map(
    ({ label, value, unit }) => markup`<div><dt>${label}</dt><dd>${wording.value(value, unit) || '–'}</dd></div>`,
  );
  yield markup`<!doctype html>
<html lang="${wording.language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}${columnStyles}</style></head><body>
<h1>${title}</h1>
<p class="small">${edition}</p>
${notes.map((note) => markup`<p class="note">${note}</p>\n`)}<dl>${figures}</dl>
<h2>${tables.days.title}</h2><p class="small">${wording.say(TEXTS.aboutDays())}</p>
${chartOf(tables.days, wording)}\n`.source;
  for (const id of SECTIONS) {
    yield markup`<h2>${tables[id].title}</h2>`.source;
    if (id === 'cameras') yield markup`<p class="small">${wording.say(TEXTS.aboutCameras())}</p>`.source;
    yield* tableOf(id, tables[id], wording);
  }
  yield markup`<p class="small">${wording.say(TEXTS.notCertified())}</p></body></html>\n`.source;
}

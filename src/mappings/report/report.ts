import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import { Markup, markup } from '../../common/markup';
import { inWords } from '../../common/messages';
import { plural } from '../../common/wording';
import type { Folder } from '../../setup/tree';
import { listMappings } from '../../setup/views/mappings';
import { checkMappings, type MappingFinding } from '../check';
import type { NameOf } from '../describe';
import { byPattern, type ListedMapping } from '../listed';
import { listed } from '../overview';
import { diagramOf } from './diagram';

const STYLE = new Markup(`
body { font: 10.5pt/1.4 system-ui, sans-serif; color: #1a1a1a; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { border-bottom: 2px solid #35608a; margin-top: 2rem }
h2, h3 { break-after: avoid }
a { color: #24507a; text-decoration: none }
nav a { margin-right: 1.2rem }
table { border-collapse: collapse; width: 100%; table-layout: fixed }
th, td { border-bottom: 1px solid #ccc; padding: 0.25rem 0.5rem; text-align: left; vertical-align: top; overflow-wrap: anywhere }
th { background: #eef3f8 }
tr, svg { break-inside: avoid }
td ol { margin: 0; padding-left: 1.4rem }
tr:target { background: #fff6d6 }
.narrow { width: 4.5rem } .medium { width: 21% }
.error { color: #a40000; font-weight: bold }
svg { max-width: 48rem; font-size: 12px }
svg path { fill: none; stroke: #35608a; opacity: 0.5 }
svg rect { fill: #eef3f8; stroke: #35608a }
@media print { body { margin: 0; max-width: none; font-size: 9pt } nav { display: none } }
`);

export interface ReportOptions {
  /** The setup's name. */
  title: string;
  catalog: Catalog;
  nameOf?: NameOf;
}

/** Runs of numbers stand as their two ends, such as 1–64. */
function linksTo(ids: readonly number[]): Markup[] {
  return ids.flatMap((id, at) => {
    const [continues, goesOn] = [ids[at - 1] === id - 1, ids[at + 1] === id + 1];
    if (continues && goesOn) return [];
    return markup`${continues ? '–' : at > 0 ? ', ' : ''}<a href="#m${id}">${id}</a>`;
  });
}

function table(columns: [heading: string, width: string][], rows: Markup[]): Markup {
  if (rows.length === 0) return markup`<p>None.</p>`;
  const headings = columns.map(([heading, width]) => markup`<th class="${width}">${heading}</th>`);
  return markup`<table><thead><tr>${headings}</tr></thead><tbody>\n${rows}</tbody></table>`;
}

function findingsTable(findings: MappingFinding[]): Markup {
  const rows = findings.map(
    ({ level, ids, message }) =>
      markup`<tr><td class="${level}">${level}</td><td>${linksTo(ids)}</td><td>${inWords(message)}</td></tr>\n`,
  );
  return table(
    [
      ['Level', 'narrow'],
      ['Mappings', 'medium'],
      ['Finding', ''],
    ],
    rows,
  );
}

function patternSection([pattern, mappings]: [string, ListedMapping[]]): Markup {
  const rows = mappings.map(({ id, caption, input, outputs }) => {
    const steps = outputs.map((output) => markup`<li>${output}</li>`);
    return markup`<tr id="m${id}"><td>${id}</td><td>${caption}</td><td>${input}</td><td><ol>${steps}</ol></td></tr>\n`;
  });
  return markup`<h3>${pattern} (${mappings.length})</h3>
${table(
  [
    ['No.', 'narrow'],
    ['Caption', 'medium'],
    ['When', 'medium'],
    ['Do', ''],
  ],
  rows,
)}`;
}

function indexOf<Key>(mappings: ListedMapping[], keysOf: (mapping: ListedMapping) => Key[]): [Key, number[]][] {
  const index = new Map<Key, number[]>();
  for (const mapping of mappings) for (const key of keysOf(mapping)) getOrCreate(index, key, () => []).push(mapping.id);
  return [...index];
}

/** One page that needs no other file, runs no script and holds no secret. */
export function mappingReport(root: Folder, { title, catalog, nameOf }: ReportOptions): string {
  const mappings = listMappings(root, catalog).map((mapping) => listed(mapping, nameOf));
  const findings = checkMappings(root, catalog);
  const errors = findings.filter(({ level }) => level === 'error').length;
  const patterns = byPattern(mappings);
  const cameras = indexOf(mappings, (mapping) => mapping.cameras)
    .sort(([a], [b]) => a - b)
    .map(
      ([camera, ids]) =>
        markup`<tr><td>${camera}</td><td>${nameOf?.('camera', camera) ?? ''}</td><td>${linksTo(ids)}</td></tr>\n`,
    );
  const servers = indexOf(mappings, (mapping) => mapping.servers)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([server, ids]) => markup`<tr><td>${server}</td><td>${linksTo(ids)}</td></tr>\n`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Action mappings of ${title}</title><style>${STYLE}</style></head><body>
<h1>Action mappings of ${title}</h1>
<p>A mapping tells GeViSoft: when this happens, do that. This setup has ${plural(mappings.length, 'mapping')} in
${plural(patterns.length, 'pattern')}. The check found ${plural(errors, 'error')} and ${plural(findings.length - errors, 'warning')}.</p>
<nav><a href="#diagram">Overview</a><a href="#findings">Findings</a><a href="#patterns">Mappings</a><a href="#cameras">By camera</a><a href="#servers">By server</a></nav>
<h2 id="diagram">Which inputs drive which servers</h2><p>The numbers count mappings.</p>${diagramOf(mappings)}
<h2 id="findings">Findings</h2>${findingsTable(findings)}
<h2 id="patterns">Mappings by pattern</h2>${patterns.map(patternSection)}
<h2 id="cameras">Index by camera</h2>${table(
    [
      ['Camera', 'medium'],
      ['Name', 'medium'],
      ['Mappings', ''],
    ],
    cameras,
  )}
<h2 id="servers">Index by server</h2>${table(
    [
      ['Server', 'medium'],
      ['Mappings', ''],
    ],
    servers,
  )}
</body></html>
`.source;
}

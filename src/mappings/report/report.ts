import type { Catalog } from '../../actions/catalog';
import { markup, type Markup } from '../../common/markup';
import { joined, worded, type Language, type Message } from '../../common/messages';
import { describe, someOf } from '../../common/wording';
import { isRemark } from '../../setup/edits/stored-names';
import type { Folder } from '../../setup/tree';
import { listMappings, type Mapping } from '../../setup/views/mappings';
import { checkMappings, type MappingFinding } from '../check';
import type { NameOf } from '../describe';
import type { Running } from '../flows/places';
import { byPattern } from '../listed';
import { overviewOf } from '../overview';
import { diagramOf } from './diagram';
import { STYLE } from './style';
import { breakable, Tables, type ReportedMapping } from './tables';
import { TEXTS } from './texts';

const LOCALES: Record<Language, string> = { en: 'en-GB', de: 'de-DE' };

export interface ReportOptions {
  /** The setup's name. */
  title: string;
  catalog: Catalog;
  nameOf?: NameOf;
  language?: Language;
  date?: Date;
  /** Its number in a history, or else the hash of its file. */
  revision?: number | string;
  /** The mappings that have left the setup and run in Node-RED. */
  moved?: readonly Mapping[];
  /** Where the flows are known. */
  running?: Running;
}

type Section = [id: string, heading: Message, body: Markup | Markup[]];

/** A gap in our catalog is no fault of the setup, so the customer gets only its extent. */
const isAboutCatalog = ({ kind }: MappingFinding): boolean => kind === 'unverified';

/** GeViSet adds `Comment: ""` to an output. */
function withoutEmptyRemarks(mapping: Mapping): Mapping {
  const outputs = mapping.outputs.map((output) => ({
    ...output,
    params: Object.fromEntries(
      Object.entries(output.params).filter(([name, value]) => value !== '' || !isRemark(name)),
    ),
  }));
  return { ...mapping, outputs };
}

function checkSummary(findings: MappingFinding[]): Message {
  const faults = findings.filter((finding) => !isAboutCatalog(finding));
  const errors = faults.filter(({ level }) => level === 'error').length;
  const count = new Set(findings.filter(isAboutCatalog).flatMap(({ ids }) => ids)).size;
  return TEXTS.checked({ errors, warnings: faults.length - errors }).and(
    count > 0 ? TEXTS.partlyChecked({ count }) : undefined,
  );
}

function runningSummary({ inNodeRed, twice, nowhere }: Running): (Message | undefined)[] {
  const named = (text: typeof TEXTS.runTwice, captions: string[]): Message | undefined =>
    captions.length > 0
      ? text({ count: captions.length, captions: someOf(captions.map((each) => describe(each))) })
      : undefined;
  return [
    inNodeRed > 0 ? TEXTS.movedCount({ count: inNodeRed }) : undefined,
    named(TEXTS.runTwice, twice),
    named(TEXTS.runNowhere, nowhere),
  ];
}

/** One page for the customer, which needs no other file, runs no script and holds no secret. */
export function mappingReport(root: Folder, options: ReportOptions): string {
  const { catalog, nameOf, language = 'en', date = new Date(), revision } = options;
  const tables = new Tables({ language });
  const { say } = tables;
  const reported = (mapping: Mapping): ReportedMapping =>
    worded(overviewOf(withoutEmptyRemarks(mapping), nameOf, catalog), { language });
  const stored = listMappings(root, catalog);
  const mappings = stored.map(reported);
  const moved = (options.moved ?? []).map((mapping, at) => ({ ...reported(mapping), id: at + 1, isMoved: true }));
  const [all, patterns, findings] = [[...mappings, ...moved], byPattern(mappings), checkMappings(root, catalog)];

  const title = say(TEXTS.title({ setup: options.title }));
  const edition = joined(
    [
      TEXTS.dated({ date: date.toLocaleDateString(LOCALES[language], { dateStyle: 'long' }) }),
      revision === undefined ? undefined : TEXTS.revision({ revision }),
    ],
    ' · ',
  );
  const hasCodes = stored.some(({ input, outputs }) => [input, ...outputs].some(({ name }) => name === null));
  const summary = TEXTS.summary({ mappings: mappings.length, patterns: patterns.length }).and(
    ...runningSummary(options.running ?? { inNodeRed: moved.length, twice: [], nowhere: [] }),
    checkSummary(findings),
    hasCodes ? TEXTS.byCode() : undefined,
  );
  const movedSection: Section = [
    'moved',
    TEXTS.moved(),
    markup`<p>${say(TEXTS.aboutMoved())}</p>${tables.mappings(moved)}`,
  ];
  const sections: Section[] = [
    [
      'diagram',
      TEXTS.overview(),
      markup`<p>${say(TEXTS.countsMappings())}</p>${diagramOf(all, say(TEXTS.overview()))}`,
    ],
    ['findings', TEXTS.findings(), tables.findings(findings.filter((finding) => !isAboutCatalog(finding)))],
    [
      'patterns',
      TEXTS.byPattern(),
      patterns.length === 0
        ? tables.mappings([])
        : patterns.map(
            ([pattern, alike]) => markup`<h3>${breakable(pattern)} (${alike.length})</h3>\n${tables.mappings(alike)}`,
          ),
    ],
    ...(moved.length > 0 ? [movedSection] : []),
    ['cameras', TEXTS.byCamera(), tables.cameras(all, nameOf)],
    ['servers', TEXTS.byServer(), tables.servers(all)],
  ];
  return markup`<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head><body>
<h1>${breakable(title)}</h1>
<p class="edition">${say(edition)}</p>
<p>${say(summary)}</p>
<nav>${sections.map(([id, heading]) => markup`<a href="#${id}">${say(heading)}</a> `)}</nav>
${sections.map(([id, heading, body]) => markup`<h2 id="${id}">${say(heading)}</h2>${body}\n`)}</body></html>
`.source;
}

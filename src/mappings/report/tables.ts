import { getOrCreate } from '../../common/collections';
import { markup, type Markup } from '../../common/markup';
import { inWords, Message, type Phrase, type Reader } from '../../common/messages';
import type { MappingFinding } from '../check';
import type { NameOf } from '../describe';
import type { ListedMapping } from '../listed';
import { TEXTS } from './texts';

/** A moved mapping has no number in the setup, so the report counts those as N1, N2 and so on. */
interface Numbered {
  id: number;
  isMoved?: boolean;
}
export type ReportedMapping = ListedMapping & Numbered;

type Column = [heading: Message, width?: 'number' | 'narrow' | 'medium' | 'wide'];

const labelOf = ({ id, isMoved }: Numbered): string => `${isMoved ? 'N' : ''}${id}`;

/** Runs of numbers stand as their two ends, such as 1–64. */
function linksTo(mappings: readonly Numbered[]): Markup[] {
  return mappings.flatMap((mapping, at) => {
    const isNeighbour = (step: number): boolean =>
      mappings[at + step]?.id === mapping.id + step && mappings[at + step]?.isMoved === mapping.isMoved;
    if (isNeighbour(-1) && isNeighbour(1)) return [];
    const label = labelOf(mapping);
    return markup`${isNeighbour(-1) ? '–' : at > 0 ? ', ' : ''}<a href="#m${label}">${label}</a>`;
  });
}

/** Lets a line end after the signs that join the parts of a name or an action. */
export function breakable(text: string): Markup[] {
  return text.split(/(?<=[(_/])(?=\w)/).map((part, at) => (at > 0 ? markup`<wbr>${part}` : markup`${part}`));
}

function indexOf<Key>(
  mappings: readonly ReportedMapping[],
  keysOf: (mapping: ReportedMapping) => Key[],
): [Key, Numbered[]][] {
  const index = new Map<Key, Numbered[]>();
  for (const mapping of mappings) for (const key of keysOf(mapping)) getOrCreate(index, key, () => []).push(mapping);
  return [...index];
}

/** What follows a finding's first sentence is advice for the integrator. */
const withoutAdvice = ({ key, params, texts, place }: Message): Message => new Message(key, params, texts, place);

export class Tables {
  constructor(private readonly reader: Reader) {}

  readonly say = (phrase: Phrase): string => inWords(phrase, this.reader);

  findings(findings: readonly MappingFinding[]): Markup {
    const rows = findings.map(({ level, ids, message }) => {
      const [links, text] = [linksTo(ids.map((id) => ({ id }))), this.say(withoutAdvice(message))];
      return markup`<tr><td class="${level}">${this.say(TEXTS[level]())}</td><td>${links}</td><td>${text}</td></tr>\n`;
    });
    return this.table([[TEXTS.level(), 'narrow'], [TEXTS.mappings(), 'medium'], [TEXTS.finding()]], rows);
  }

  mappings(mappings: readonly ReportedMapping[]): Markup {
    const rows = mappings.map((mapping) => {
      const steps = mapping.outputs.map((output) => markup`<li>${breakable(output)}</li>`);
      return markup`<tbody class="mapping" id="m${labelOf(mapping)}">
<tr><td>${labelOf(mapping)}</td><td colspan="2">${breakable(mapping.caption)}</td></tr>
<tr><td></td><td>${breakable(mapping.input)}</td><td><ol>${steps}</ol></td></tr></tbody>\n`;
    });
    return this.table([[TEXTS.number(), 'number'], [TEXTS.when(), 'wide'], [TEXTS.outputs()]], rows);
  }

  /** Without any names, it has no column for them. */
  cameras(mappings: readonly ReportedMapping[], nameOf: NameOf | undefined): Markup {
    const index = indexOf(mappings, ({ cameras }) => cameras).sort(([a], [b]) => a - b);
    const hasNames = index.some(([camera]) => nameOf?.('camera', camera));
    const rows = index.map(([camera, users]) => {
      const name = hasNames ? markup`<td>${breakable(nameOf?.('camera', camera) ?? '')}</td>` : '';
      return markup`<tr><td>${camera}</td>${name}<td>${linksTo(users)}</td></tr>\n`;
    });
    const names: Column[] = hasNames ? [[TEXTS.name(), 'wide']] : [];
    return this.table([[TEXTS.camera(), 'narrow'], ...names, [TEXTS.mappings()]], rows);
  }

  servers(mappings: readonly ReportedMapping[]): Markup {
    const rows = indexOf(mappings, ({ servers }) => servers)
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([server, users]) => markup`<tr><td>${breakable(server)}</td><td>${linksTo(users)}</td></tr>\n`);
    return this.table([[TEXTS.server(), 'wide'], [TEXTS.mappings()]], rows);
  }

  private table(columns: Column[], rows: Markup[]): Markup {
    if (rows.length === 0) return markup`<p>${this.say(TEXTS.none())}</p>`;
    const headings = columns.map(([heading, width = '']) => markup`<th class="${width}">${this.say(heading)}</th>`);
    return markup`<table><thead><tr>${headings}</tr></thead>\n${rows}</table>`;
  }
}

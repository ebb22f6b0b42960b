// Shows what the runtime has made of pasted rows, with the choices that correct it.
import { MEANINGS, PASTE_KINDS, type Meaning, type PasteChoices } from '../../src/inventory/paste/choices';
import type { Worded } from '../../src/common/messages';
import { columnLetter } from '../../src/common/table';
import type { Pasted } from '../../editor/api/api-types';
import { checkbox, element, note, textOf } from '../../editor/browser/dom';
import { t, type EditorNode } from '../../editor/browser/red';

const WARNINGS_SHOWN = 5;

export function warningNotes(warnings: string[]): JQuery[] {
  const rest = warnings.length - WARNINGS_SHOWN;
  return [...warnings.slice(0, WARNINGS_SHOWN), ...(rest > 0 ? [t('andMore', { number: rest })] : [])].map((text) =>
    note('warning', text),
  );
}

export function pasteSummary(node: EditorNode, { counts, problem, warnings }: Worded<Pasted>): JQuery[] {
  const parts = Object.entries(counts).map(([outcome, number]) => `${node._(`node.paste.${outcome}`)}: ${number}`);
  const isPlain = problem === undefined && warnings.length === 0 && counts.kept === undefined;
  return [
    ...(parts.length > 0 ? [note(isPlain ? 'ok' : 'note', parts.join(', '))] : []),
    ...(problem === undefined ? [] : [note('problem', problem)]),
    ...warningNotes(warnings),
  ];
}

export class PasteTable {
  constructor(
    private readonly node: EditorNode,
    private readonly choose: (change: PasteChoices) => void,
  ) {}

  /** Each control has a `data-focus`, by which it gets the focus back. */
  draw(pasted: Worded<Pasted>): JQuery[] {
    const { columns, rows, rowsNotShown } = pasted;
    if (rows.length === 0) return [];
    const selects = columns.map((meaning, at) => this.columnChoice(meaning, at));
    for (const select of selects)
      select.on('change', () => this.choose({ columns: selects.map((each) => textOf(each) as Meaning) }));
    const title = (text: string): JQuery => element('th', '', text).attr('scope', 'col');
    const titles = selects.map((select, at) =>
      title('').append(element('div', 'gevi-faint', `${columnLetter(at)} ${pasted.headings[at] ?? ''}`), select),
    );
    const table = element('table', 'gevi-paste-table').append(
      element('thead').append(element('tr').append(title(this.word('row')), title(this.word('result')), titles)),
      element('tbody').append(rows.map((row) => this.row(row, columns))),
    );
    return [
      element('div', 'gevi-paste-choices').append(this.kindChoice(pasted), this.renameChoice(pasted)),
      element('div', 'gevi-scroll')
        .attr({ tabindex: 0, role: 'region', 'aria-label': this.node._('node.names'), 'data-focus': 'table' })
        .append(table, rowsNotShown > 0 ? element('div', 'gevi-faint', t('andMore', { number: rowsNotShown })) : []),
    ];
  }

  private word(key: string, values?: object): string {
    return this.node._(`node.paste.${key}`, values);
  }

  private columnChoice(meaning: Meaning, at: number): JQuery {
    return element('select', meaning === 'open' ? 'input-error' : '')
      .attr({ 'aria-label': this.word('column', { letter: columnLetter(at) }), 'data-focus': `column ${at}` })
      .append(MEANINGS.map((each) => new Option(this.word(`columns.${each}`), each)))
      .val(meaning);
  }

  private kindChoice({ columns, kind }: Worded<Pasted>): JQuery[] {
    if (columns.includes('type')) return [];
    const select: JQuery = element('select', kind ? '' : 'input-error')
      .attr({ 'aria-label': this.word('rowsAre'), 'data-focus': 'kind' })
      .append(
        kind ? [] : new Option(this.word('columns.open'), ''),
        PASTE_KINDS.map((each) => new Option(this.word(`kinds.${each}`), each)),
      )
      .val(kind ?? '')
      .on('change', () => this.choose({ kind: PASTE_KINDS.find((each) => each === textOf(select)) }));
    return [element('label', '', `${this.word('rowsAre')} `).append(select)];
  }

  private renameChoice({ counts: { kept, renamed } }: Worded<Pasted>): JQuery[] {
    const number = kept ?? renamed;
    if (number === undefined) return [];
    const box = checkbox(this.word('rename', { number }), renamed !== undefined);
    box.row
      .find('input')
      .attr('data-focus', 'rename')
      .on('change', () => this.choose({ rename: box.isChecked() }));
    return [box.row];
  }

  private row({ line, cells, outcome, before = [] }: Worded<Pasted>['rows'][number], columns: Meaning[]): JQuery {
    const cell = (meaning: Meaning, at: number): JQuery => {
      const [old, text] = [before.find(({ column }) => column === meaning), cells[at] ?? ''];
      if (!old) return element('td', meaning === 'unused' ? 'gevi-faint' : '', text);
      if (outcome === 'kept') return element('td', '', `${old.value} `).append(element('del', '', text));
      return element('td').append(element('del', '', old.value), ' → ', element('ins', '', text));
    };
    return element('tr').append(
      element('td', 'gevi-faint', String(line)),
      element('td', `gevi-paste-${outcome ?? 'same'}`, outcome ? this.word(outcome) : ''),
      columns.map(cell),
    );
  }
}

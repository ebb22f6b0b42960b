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

/** Its controls stay while the rows change, so that they keep the focus and what is being typed into them. */
export class PasteTable {
  readonly view = element('div', 'gevi-paste-preview gevi-hidden');
  private readonly kind = element('select');
  private readonly rename = checkbox('');
  private readonly titles = element('tr');
  private readonly body = element('tbody');
  private readonly rest = element('div', 'gevi-faint');
  private readonly otherColumns = element('div', 'gevi-faint');
  private columns: JQuery[] = [];
  private shape: string | undefined;

  constructor(
    private readonly node: EditorNode,
    private readonly choose: (change: PasteChoices) => void,
  ) {
    const open = Object.assign(new Option(this.word('columns.open'), ''), { disabled: true });
    this.kind
      .append(
        open,
        PASTE_KINDS.map((each) => new Option(this.word(`kinds.${each}`), each)),
      )
      .on('change', () => choose({ kind: PASTE_KINDS.find((each) => each === textOf(this.kind)) }));
    this.rename.row.on('change', () => choose({ rename: this.rename.isChecked() }));
    const table = element('table', 'gevi-paste-table').append(element('thead').append(this.titles), this.body);
    this.view.append(
      element('div', 'gevi-paste-choices').append(
        element('label', '', `${this.word('rowsAre')} `).append(this.kind),
        this.rename.row,
      ),
      element('div', 'gevi-scroll')
        .attr({ tabindex: 0, role: 'region', 'aria-label': this.word('result') })
        .append(table, this.rest),
      this.otherColumns.text(this.word('otherColumns')),
    );
  }

  show(pasted: Worded<Pasted> | undefined): void {
    this.view.toggleClass('gevi-hidden', !pasted?.rows.length);
    if (!pasted) return;
    const { columns, kind, counts, rows, rowsNotShown } = pasted;
    if (pasted.shape !== this.shape) this.drawTitles(pasted);
    for (const [at, meaning] of columns.entries())
      this.columns[at]?.val(meaning).toggleClass('input-error', meaning === 'open');
    this.kind.val(kind ?? '').toggleClass('input-error', !kind);
    this.kind.parent().toggleClass('gevi-hidden', columns.includes('type'));
    const number = counts.kept ?? counts.renamed;
    this.rename.row.toggleClass('gevi-hidden', number === undefined);
    this.rename.row.find('span').text(this.word('rename', { number }));
    this.rename.row.find('input').prop('checked', counts.renamed !== undefined);
    this.otherColumns.toggleClass('gevi-hidden', (number ?? counts.changed ?? counts.same) === undefined);
    this.body.empty().append(rows.map((row) => this.row(row, columns)));
    this.rest.text(rowsNotShown > 0 ? t('andMore', { number: rowsNotShown }) : '');
  }

  private word(key: string, values?: object): string {
    return this.node._(`node.paste.${key}`, values);
  }

  private drawTitles({ shape, headings }: Worded<Pasted>): void {
    this.shape = shape;
    this.columns = headings.map((_, at) =>
      element('select')
        .attr('aria-label', this.word('column', { letter: columnLetter(at) }))
        .append(MEANINGS.map((each) => new Option(this.word(`columns.${each}`), each)))
        .on('change', () => this.choose({ columns: this.columns.map((each) => textOf(each) as Meaning) })),
    );
    const title = (text: string): JQuery => element('th', '', text).attr('scope', 'col');
    const titles = this.columns.map((select, at) =>
      title('').append(element('div', 'gevi-faint', `${columnLetter(at)} ${headings[at] ?? ''}`), select),
    );
    this.titles.empty().append(title(this.word('row')), title(this.word('result')), titles);
  }

  /** What is struck through will not be in the inventory. */
  private row(row: Worded<Pasted>['rows'][number], columns: Meaning[]): JQuery {
    const { line, cells, outcome, before = [], instead = [] } = row;
    const orEmpty = (tag: string, value: string): JQuery =>
      value === '' ? element('em', '', this.word('empty')) : element(tag, '', value);
    const cell = (meaning: Meaning, at: number): JQuery => {
      const text = cells[at] ?? '';
      const [old, other] = [before, instead].map((list) => list.find(({ column }) => column === meaning));
      const view = element('td', meaning === 'unused' ? 'gevi-faint' : '');
      if (old) view.append(orEmpty('del', old.value), ' → ', orEmpty('ins', other?.value ?? text));
      else view.text(other?.value ?? text).toggleClass('gevi-lines', meaning === 'instruction');
      return other && text !== '' ? view.append(' ', element('del', '', text)) : view;
    };
    return element('tr').append(
      element('td', 'gevi-faint', String(line)),
      element('td', `gevi-paste-${outcome ?? 'same'}`, outcome ? this.word(outcome) : ''),
      columns.map(cell),
    );
  }
}

import { element, textInput, textOf } from '../dom';
import { t } from '../red';

/** Leaves the pairing to the names, the line or the order. */
const UNDECIDED = '?';

/** Asks, for each of a setup's parameter names, which of the catalog's it stands for. */
export class PairFields {
  readonly view = element('div');
  private readonly selects = new Map<string, JQuery>();
  private readonly order: JQuery;

  /** Only GeViSoft's text goes by position, so only its actions ask for the order. */
  constructor(
    private readonly names: readonly string[],
    private readonly asksOrder: boolean,
  ) {
    const hint = t('codeOrder', { params: names.join(', ') });
    this.order = textInput('', hint).attr({ title: hint, 'aria-label': hint });
  }

  offer(ours: readonly string[], proposed: Readonly<Record<string, string>> = {}): this {
    const option = (value: string, label: string): JQuery => element('option', '', label).val(value);
    const open = ours.length === 0 ? [] : this.names.filter((name) => !ours.includes(name));
    this.selects.clear();
    const rows = open.map((name) => {
      const select = element('select', 'gevi-grow')
        .append(
          option(UNDECIDED, t('pairUndecided')),
          ours.filter((key) => !this.names.includes(key)).map((key) => option(key, key)),
          option('', t('pairNone')),
        )
        .val(Object.hasOwn(proposed, name) ? (proposed[name] ?? UNDECIDED) : UNDECIDED);
      this.selects.set(name, select);
      return element('label', 'gevi-bar').append(element('span', '', t('pairIs', { name })), select);
    });
    this.order.detach();
    this.view.empty().append(rows, this.asksOrder ? this.order : []);
    return this;
  }

  read(): { pairs: Record<string, string>; order: string } {
    const chosen = [...this.selects].map(([name, select]) => [name, textOf(select)] as const);
    return { pairs: Object.fromEntries(chosen.filter(([, ours]) => ours !== UNDECIDED)), order: textOf(this.order) };
  }
}

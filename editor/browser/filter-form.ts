import type { FilterRow } from '../../src/actions/filters';
import { MASK } from '../../src/common/secrets';
import type { ActionFields, ParamChoice } from '../api/api-types';
import { ActionPicker } from './action-picker';
import type { ServerChoice } from './api';
import { pickFrom, searchIn } from './completions';
import { deviceSearch } from './device-picker';
import { asText, debounced, element, note, textInput, textOf } from './dom';
import { t, type CompletionSearch } from './red';
import { RowList } from './row-list';
import { ValueAid } from './value-aid';

const OPERATORS = ['eq', 'neq', 'in', 'between', 'contains'] as const;

/** Filters for an action that was heard or pasted: for its devices and state, or else for every value. */
export function filtersFor(fields: ActionFields, onlyDevices: boolean): FilterRow[] {
  const rows = fields.rows.filter(({ value }) => value !== MASK);
  const telling = rows.filter(({ role, name }) => role !== undefined || name === 'State');
  return (onlyDevices && telling.length > 0 ? telling : rows).map(({ name, value, type }) => ({
    param: name,
    op: 'eq',
    value: asText(value),
    ...(type === 'json' && asText(value).startsWith('"') && { type }),
  }));
}

/** Which actions to listen for: their names, and filters on their parameters. */
export class FilterForm {
  readonly picker: ActionPicker;
  readonly filters: RowList<FilterRow>;
  private readonly problem = element('div', 'gevi-remark').attr('role', 'status');
  private checks = 0;

  constructor(
    nameInput: JQuery,
    parent: JQuery,
    private readonly server: ServerChoice,
  ) {
    this.picker = new ActionPicker(
      nameInput,
      server,
      { pasted: (fields) => this.filters.show(filtersFor(fields, false)) },
      true,
    );
    const check = debounced(() => void this.showProblem(), 400);
    this.filters = new RowList<FilterRow>(
      parent,
      t('addFilter'),
      (container, filter) => this.buildRow(container, filter),
      check,
    );
    parent.append(this.problem);
    nameInput.on('change', () => parent.find('.gevi-row').trigger('change')).on('change input', check);
    server.onChange(check);
    check();
  }

  private async showProblem(): Promise<void> {
    if (!this.problem[0]?.isConnected) return;
    const turn = ++this.checks;
    const filters = this.filters.read().filter(({ param, value }) => param !== '' && value !== '');
    // On deploy it is checked in any case.
    const answer =
      filters.length === 0
        ? undefined
        : await this.server.view('match', { action: this.picker.name, filters }).catch(() => undefined);
    if (turn === this.checks)
      this.problem.empty().append(answer?.problem === undefined ? [] : note('problem', answer.problem));
  }

  private async loadParams(): Promise<ParamChoice[]> {
    const actions = await this.picker.chosen().catch(() => []);
    return [...new Map(actions.flatMap(({ params }) => params.map((param) => [param.key, param] as const))).values()];
  }

  private buildRow(container: JQuery, filter: Partial<FilterRow>): () => FilterRow | undefined {
    const param = textInput(filter.param, t('param')).addClass('gevi-param');
    const op = element('select')
      .attr('aria-label', t('op'))
      .append(OPERATORS.map((name) => new Option(t(`operators.${name}`), name)))
      .val(filter.op ?? 'eq');
    const value = textInput(filter.value, t('value')).addClass('gevi-value');
    container.addClass('gevi-row').append(param, op, value);
    pickFrom(
      param,
      searchIn(async () => (await this.loadParams()).map(({ key }) => ({ value: key, title: key, detail: '' }))),
    );
    const aid = new ValueAid(
      container,
      {
        view: value,
        read: () => (textOf(op) === 'between' || textOf(op) === 'contains' ? undefined : textOf(value)),
        write: (text) => void value.val(text),
        key: () => textOf(param).trim(),
        params: () => this.loadParams(),
        emptyLabel: '',
      },
      this.server,
    );
    // The number stays true when a device is renamed, and the name shows beside it.
    const searchFor = (isList: boolean): CompletionSearch =>
      deviceSearch(this.server, () => aid.role, { byNumber: true, isList });
    pickFrom(value, (typed, done) => searchFor(textOf(op) === 'in')(typed, done));
    return () => {
      const row = { param: textOf(param).trim(), op: textOf(op) as FilterRow['op'], value: textOf(value) };
      if (row.param === '' && row.value === '') return undefined;
      // A list or a JSON value stays one for as long as its text is not touched.
      return filter.value !== undefined && row.value === asText(filter.value)
        ? { ...filter, ...row, value: filter.value }
        : row;
    };
  }
}

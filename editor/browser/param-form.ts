import { messageOf } from '../../src/common/errors';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import type { ActionChoice, ParamChoice } from '../api/api-types';
import { ActionPicker } from './action-picker';
import type { ServerChoice } from './api';
import { steerList } from './completions';
import { deviceSearch } from './device-picker';
import { asText, debounced, element, note, textInput, textOf } from './dom';
import { t, type InputType } from './red';
import { RowList } from './row-list';
import { ValueAid } from './value-aid';

const FROM_MSG = ['msg', 'flow', 'global', 'jsonata', 'env', 'date'];

interface Seed extends ParamRow {
  /** Offered by the catalog, and so dropped again if it stays empty. */
  isOptional?: boolean;
}

export interface ParamFormOptions {
  /** Whether values can come from a msg. */
  hasMsg: boolean;
  ignoresPayload(): boolean;
}

/** An action to send: its name, a typed field per parameter, and the text that this gives. */
export class ParamForm {
  readonly picker: ActionPicker;
  readonly rows: RowList<ParamRow, Seed>;
  /** The caller places it. */
  readonly preview = element('div', 'gevi-preview');
  readonly refresh = debounced(() => void this.showPreview());
  private previews = 0;

  constructor(
    nameInput: JQuery,
    parent: JQuery,
    private readonly server: ServerChoice,
    private readonly options: ParamFormOptions,
  ) {
    this.picker = new ActionPicker(nameInput, server, {
      picked: (action) => this.offer(action),
      pasted: ({ rows }) => this.rows.show(rows),
    });
    this.rows = new RowList<ParamRow, Seed>(
      parent,
      t('addParameter'),
      (container, seed) => this.buildRow(container, seed),
      this.refresh,
    );
    nameInput.on('change input', this.refresh);
    server.onChange(this.refresh);
    this.refresh();
  }

  /** Values that the new action has a place for stay. */
  private offer({ params }: ActionChoice): void {
    const present = this.rows.read();
    const seedFor = ({ key, input, initial = '', isEssential }: ParamChoice): Seed =>
      present.find(({ name }) => name === key) ?? { name: key, type: input, value: initial, isOptional: !isEssential };
    this.rows.show(params.map(seedFor));
    this.refresh();
  }

  private buildRow(container: JQuery, seed: Partial<Seed>): () => ParamRow | undefined {
    const name = textInput(seed.name, t('param')).addClass('gevi-param');
    const value = textInput(seed.value, '');
    const view = element('div', 'gevi-value').append(value);
    container.addClass('gevi-row').append(name, view);
    steerList(view);
    const autoComplete = deviceSearch(this.server, () => aid.role, { byNumber: true });
    // Node-RED's own number type marks an empty field, which here means "from the payload".
    const own = (type: string, label: string, icon: string): InputType => ({
      value: type,
      label: t(label),
      icon,
      autoComplete,
    });
    const types = [
      own('str', 'types.text', 'red/images/typedInput/az.svg'),
      own('num', 'types.number', 'red/images/typedInput/09.svg'),
      'bool',
      'json',
      own('raw', 'types.raw', 'fa fa-terminal'),
    ];
    const inferred =
      typeof seed.value === 'number'
        ? 'num'
        : typeof seed.value === 'boolean'
          ? 'bool'
          : typeof seed.value === 'object'
            ? 'json'
            : 'str';
    if (inferred === 'json') value.val(JSON.stringify(seed.value));
    value.typedInput({ default: seed.type ?? inferred, types: this.options.hasMsg ? [...types, ...FROM_MSG] : types });
    const aid = new ValueAid(
      container,
      {
        view,
        read: () => (FROM_MSG.includes(value.typedInput('type')) ? undefined : asText(value.typedInput('value'))),
        write(text) {
          value.typedInput('type', 'raw');
          value.typedInput('value', text);
        },
        key: () => textOf(name).trim(),
        params: async () => (await this.picker.chosen()).flatMap(({ params }) => params),
        emptyLabel: this.options.hasMsg ? t('fromPayload') : '',
      },
      this.server,
    );
    return () => {
      const row = {
        name: textOf(name).trim(),
        value: asText(value.typedInput('value')),
        type: value.typedInput('type') as ParamRow['type'],
      };
      return row.value === '' && row.type !== 'date' && (row.name === '' || seed.isOptional) ? undefined : row;
    };
  }

  private async showPreview(): Promise<void> {
    const turn = ++this.previews;
    const request = {
      action: this.picker.name,
      params: this.rows.read(),
      ignorePayload: this.options.ignoresPayload(),
    };
    let content = this.options.hasMsg ? note('note', t('actionFromPayload')) : $();
    try {
      const answer = request.action === '' ? undefined : await this.server.view('preview', request);
      if (answer) content = 'text' in answer ? element('code', '', answer.text) : note('problem', answer.problem);
    } catch (error) {
      content = note('problem', messageOf(error));
    }
    if (turn === this.previews) this.preview.empty().append(content);
  }
}

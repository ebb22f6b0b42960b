import { messageOf } from '../../src/common/errors';
import type { ActionChoice, ActionFields } from '../api/api-types';
import type { ServerChoice } from './api';
import { pickFrom, searchIn, type Choice } from './completions';
import { debounced, element, note, textOf } from './dom';
import { t, editorLanguage } from './red';

export interface PickerHandlers {
  /** The user has chosen another action of the list. */
  picked?(action: ActionChoice): void;
  /** The user has pasted or typed whole action text. */
  pasted(fields: ActionFields): void;
}

const descriptionOf = (action: Pick<ActionChoice, 'description'> | undefined): string | undefined =>
  action?.description?.[editorLanguage()];

/** A field for an action's name: searchable by name, category and description, open to any other name, and to pasted text. */
export class ActionPicker {
  /** Says how sure the signature is. The caller places it. */
  readonly remark = element('div', 'gevi-remark');
  private pickedName: string;

  constructor(
    private readonly input: JQuery,
    private readonly server: ServerChoice,
    private readonly handlers: PickerHandlers,
    isList = false,
  ) {
    this.pickedName = this.name;
    const choices = async (): Promise<Choice[]> =>
      (await server.list('actions')).map(({ name, category, standing, description, onlyOn }) => ({
        value: name,
        title: name,
        isUnlikely: onlyOn !== undefined,
        detail: onlyOn
          ? t('onlyOn', { product: onlyOn })
          : standing === 'unconfirmed'
            ? `${category} · ${t('unconfirmed')}`
            : category,
        description: descriptionOf({ description }),
        keywords: description && `${description.en} ${description.de}`,
      }));
    pickFrom(input, searchIn(choices, isList));
    input
      // Node-RED fires a change on every field as the dialog opens.
      .on('change', () => (this.name === this.pickedName ? void this.refresh(false) : server.track(this.refresh(true))))
      .on(
        'input',
        debounced(() => void this.refresh(true), 400),
      );
    server.onChange(() => void this.refresh(false));
    void this.refresh(false);
  }

  get name(): string {
    return textOf(this.input).trim();
  }

  /** Those of the catalog that the field names. */
  async chosen(): Promise<ActionChoice[]> {
    const names = this.name
      .toLowerCase()
      .split(',')
      .map((name) => name.trim());
    return (await this.server.list('actions')).filter(({ name }) => names.includes(name.toLowerCase()));
  }

  fill(fields: ActionFields): void {
    this.pickedName = fields.action;
    this.input.val(fields.action);
    this.handlers.pasted(fields);
    this.input.trigger('change');
  }

  private async refresh(isByUser: boolean): Promise<void> {
    const { name } = this;
    try {
      const isText = /\(.*\)$/s.test(name);
      const [chosen, parsed] = await Promise.all([
        this.chosen(),
        isText && isByUser ? this.server.view('parse', { text: name }) : undefined,
      ]);
      if (name !== this.name || !this.input[0]?.isConnected) return;
      if (parsed && 'problem' in parsed) throw new Error(parsed.problem);
      const [action] = chosen;
      if (parsed) this.fill(parsed);
      else if (isByUser && action && name !== this.pickedName) this.handlers.picked?.(action);
      if (action) this.pickedName = name;
      const isUnconfirmed = chosen.some(({ standing }) => standing === 'unconfirmed');
      const remark = isUnconfirmed
        ? note('warning', t('unconfirmedSignature'))
        : !action && /^[\w:]+$/.test(name)
          ? note('note', t('freeName'))
          : [];
      const description = chosen.length === 1 ? descriptionOf(action) : undefined;
      this.remark.empty().append(description === undefined ? [] : note('note', description), remark);
    } catch (error) {
      this.remark.empty().append(note('problem', messageOf(error)));
    }
  }
}

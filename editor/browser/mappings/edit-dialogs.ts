// The questions that come before a change: which tabs, which cameras, which servers.
import { messageOf } from '../../../src/common/errors';
import { checkbox, element, note, textInput, textOf } from '../dom';
import { showModal } from '../modal';
import { t, type EditorTab } from '../red';
import type { Listed } from './mapping-list';

/** Opens the preview in place of the dialog, or rejects with what is wrong, which the dialog then shows. */
type Run = (values: object) => Promise<void>;

function askForEdit(
  title: string,
  hint: string,
  fields: [label: string, input: JQuery][],
  run: () => Promise<void>,
): void {
  const remark = element('div');
  const rows = fields.map(([label, input]) => element('label', 'gevi-field').append(element('span', '', label), input));
  const act = async (): Promise<false> => {
    await run().catch((error: unknown) => remark.empty().append(note('problem', messageOf(error))));
    return false;
  };
  const form = element('div')
    .append(rows)
    .on('keydown', (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      void modal.whileBusy(act);
    });
  const modal = showModal(
    title,
    [note('note', hint), form, remark],
    [{ label: t('showChanges'), isPrimary: true, act }],
  );
}

export function askForClone(models: Listed[], run: Run): void {
  const [from, to] = [textInput(models[0]?.cameras[0], ''), textInput('', '101002-101300, 101400')];
  askForEdit(
    t('clone'),
    t('cloneHint', { number: models.length }),
    [
      [t('cloneTo'), to],
      [t('cloneFrom'), from],
    ],
    () => run({ from: textOf(from), to: textOf(to) }),
  );
}

export function askForRetarget(mappings: Listed[], aliases: string[], run: Run): void {
  const choice = (initial: number): JQuery =>
    element('select')
      .append(aliases.map((alias) => new Option(alias)))
      .prop('selectedIndex', initial);
  const [from, to] = [choice(0), choice(Math.min(1, aliases.length - 1))];
  askForEdit(
    t('retarget'),
    t('retargetHint', { number: mappings.length }),
    [
      [t('retargetFrom'), from],
      [t('retargetTo'), to],
    ],
    () => run({ from: textOf(from), to: textOf(to) }),
  );
}

/** The tabs that an export takes beside the import's own. */
export class TabChoice {
  readonly view = element('details', 'gevi-tabs');
  private readonly summary = element('summary');
  private readonly list = element('div');
  private readonly ticked = new Set<string>();
  private tabs: EditorTab[] = [];
  private shown = '';

  constructor() {
    this.view.append(this.summary, this.list);
  }

  get ids(): string[] {
    return this.tabs.flatMap(({ id }) => (this.ticked.has(id) ? id : []));
  }

  offer(tabs: EditorTab[]): void {
    const state = JSON.stringify(tabs.map(({ id, label }) => [id, label]));
    if (state === this.shown) return;
    [this.tabs, this.shown] = [tabs, state];
    const rows = tabs.map(({ id, label }) => {
      const box = checkbox(label, this.ticked.has(id));
      return box.row.on('change', () => {
        this.ticked[box.isChecked() ? 'add' : 'delete'](id);
        this.count();
      });
    });
    this.list.empty().append(rows);
    this.view.toggleClass('gevi-hidden', tabs.length === 0);
    this.count();
  }

  private count(): void {
    this.summary.text(t('otherTabs', { ticked: this.ids.length, number: this.tabs.length }));
  }
}

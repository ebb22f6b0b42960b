import type { Worded } from '../../../src/common/messages';
import type { HeldRecord } from '../../api/api-types';
import { poll, post } from '../api';
import { busyButton, button, element, note, showError } from '../dom';
import { t } from '../red';

const ICONS = { deliver: 'paper-plane', discard: 'trash' };
type Choice = keyof typeof ICONS;
type Held = Worded<HeldRecord>;

/** The records that no server node has, which the user delivers or discards. They show whichever server is chosen. */
export class HeldRecords {
  readonly view = element('div', 'gevi-records').attr('tabindex', -1);
  /** By id and choices, so that a card keeps its focus and its open question while its text changes. */
  private cards = new Map<string, JQuery>();

  async update(): Promise<void> {
    if (RED.user.hasPermission('gevi.write')) this.show(await poll<Held[]>('records', {}).catch(() => []));
  }

  private show(records: Held[]): void {
    const [before, hadFocus] = [this.cards, this.view.find(':focus').length > 0];
    this.cards = new Map();
    for (const record of records) {
      const { id, address, reason, commands, count, canDeliver } = record;
      const key = `${id} ${canDeliver}`;
      const card = before.get(key) ?? this.card(record).appendTo(this.view);
      const more = count > commands.length ? [t('records.more', { number: count - commands.length })] : [];
      card.find('.gevi-note > span').text(`${address} ${t('records.owed')} ${[...commands, ...more].join(', ')}`);
      card.find('.gevi-reason').text(reason);
      this.cards.set(key, card);
    }
    for (const [key, card] of before) if (!this.cards.has(key)) card.remove();
    if (hadFocus && this.view.find(':focus').length === 0) this.view.trigger('focus');
  }

  private card({ id, address, canDeliver }: Held): JQuery {
    const bar = element('div', 'gevi-bar');
    const choices: Choice[] = canDeliver ? ['deliver', 'discard'] : ['discard'];
    const offer = (): JQuery =>
      bar.empty().append(choices.map((choice) => button(t(`records.${choice}`), ICONS[choice], () => ask(choice))));
    const ask = (choice: Choice): void => {
      const decide = (): Promise<void> =>
        post<Held[]>('records/decide', { id, choice }).then((records) => this.show(records), showError);
      const cancel = button(t('records.cancel'), 'times', () => void offer().children().first().trigger('focus'));
      const question = element('div', 'gevi-question', t(`records.${choice}Question`)).attr('role', 'alert');
      // Cancel stands where the first click was, so that a double click decides nothing.
      const confirm = busyButton(t(`records.${choice}Now`), ICONS[choice], decide).addClass('gevi-confirm');
      bar.empty().append(cancel, question, confirm);
      cancel.trigger('focus');
    };
    offer();
    return element('div', 'gevi-record')
      .attr({ role: 'group', 'aria-label': `${t('records.title')}: ${address}` })
      .append(note('warning', ''), element('div', 'gevi-reason'), bar);
  }
}

import type { Worded } from '../../../src/common/messages';
import type { GuardState } from '../../api/api-types';
import { element, note } from '../dom';
import { t } from '../red';
import { shortTime } from './times';

const OPEN_SETTING = 'geviflow-journal';

/** The last entries of the journal, the newest first. A journal that cannot write says so even while it is folded. */
export class JournalPanel {
  private readonly problem = element('div');
  private readonly entries = element('div', 'gevi-entries').attr({ tabindex: 0, 'aria-label': t('guard.journal') });
  private readonly title = element('summary', '', t('guard.journal'));
  private readonly fold = element('details').append(this.title, this.entries);
  readonly view = element('div', 'gevi-journal').append(this.problem, this.fold).hide();
  private shown = '';

  constructor() {
    this.title.on('click', () => localStorage.setItem(OPEN_SETTING, String(!this.fold.prop('open'))));
  }

  show(guard: Worded<GuardState> | undefined): void {
    const { journal, areas = [] } = guard ?? {};
    const state = JSON.stringify([journal, areas.length, new Date().toDateString()]);
    if (state === this.shown) return;
    this.shown = state;
    this.view.toggle(journal !== undefined);
    if (!journal) return;
    // Until the user chooses, a site without areas keeps the room for the action log.
    this.fold.prop('open', (localStorage.getItem(OPEN_SETTING) ?? String(areas.length > 0)) === 'true');
    const { isOn, problem, entries } = journal;
    this.problem.empty().append(problem === null ? [] : note('problem', problem));
    this.entries
      .empty()
      .append(
        entries.map(({ time, text }) =>
          element('div', 'gevi-journal-line').append(
            element('span', 'gevi-faint', shortTime(time, true)),
            element('span', '', text),
          ),
        ),
      );
    if (!isOn || entries.length === 0)
      this.entries.prepend(element('div', 'gevi-faint', t(isOn ? 'guard.noEntries' : 'guard.journalOff')));
  }
}

import { messageOf } from '../../../src/common/errors';
import { element, note, textOf } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import type { Bench } from './bench';
import { ChangeViews, entryList } from './change-views';
import { ask } from './history-api';
import { revisionTitle } from './revision-text';

/** What changes from one revision to another. Either can be chosen anew in the dialog. */
export function showComparison({ server, state }: Bench, from: number, to: number): void {
  const views = new ChangeViews(() => modal.close());
  const result = element('div').attr('role', 'status');
  const choice = (initial: number): JQuery =>
    element('select')
      .append((state?.revisions ?? []).map((revision) => new Option(revisionTitle(revision), String(revision.number))))
      .val(initial)
      .on('change', () => void compare());
  const selects = { compareFrom: choice(from), compareTo: choice(to) };
  const chosen = (): { from: number; to: number } => ({
    from: Number(textOf(selects.compareFrom)),
    to: Number(textOf(selects.compareTo)),
  });
  const compare = async (): Promise<void> => {
    const asked = chosen();
    result.empty().append(note('note', t('reading')));
    const parts = await ask(server, 'compare', asked).then(
      ({ counts, changes, entries }) => [
        element('p', 'gevi-counts', t('counts', counts)),
        element('div', 'gevi-scroll').append(
          (['removed', 'changed', 'added'] as const).map((kind) => views.changes(kind, changes)),
          entryList(entries),
        ),
      ],
      (error: unknown) => [note('problem', messageOf(error))],
    );
    if (JSON.stringify(asked) === JSON.stringify(chosen())) result.empty().append(parts);
  };
  const rows = Object.entries(selects).map(([label, select]) =>
    element('label', 'gevi-field').append(element('span', '', t(label)), select),
  );
  const modal = showModal(t('compareTitle'), [...rows, result], [], t('close'));
  void compare();
}

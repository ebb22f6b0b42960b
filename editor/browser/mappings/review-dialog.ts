import type { Worded } from '../../../src/common/messages';
import { linesOf, type Side } from '../../../src/mappings/change-sides';
import type { Note } from '../../../src/mappings/plan';
import type { MappingChange, Review } from '../../../src/mappings/review';
import { element, note, pagedList } from '../dom';
import { showModal, type Choice } from '../modal';
import { t } from '../red';

const LINKS_SHOWN = 3;

function side(label: string, wording: Worded<Side> | undefined, other: Worded<Side> | undefined): JQuery[] {
  if (!wording) return [];
  const lines = linesOf(wording, other).map(({ part, text, differs }) =>
    element('div', differs ? 'gevi-differs' : '').append(
      element('span', 'gevi-faint', `${t(`parts.${part}`)} `),
      element('span', '', text),
    ),
  );
  return [element('div', 'gevi-faint', label), element('div').append(lines)];
}

class ReviewView {
  /** `reveal` shows a node on the canvas. */
  constructor(private readonly reveal: (id: string) => void) {}

  notes(level: 'problem' | 'warning', notes: Worded<Note>[]): JQuery {
    return pagedList(notes, ({ text, nodes }) => note(level, text).append(this.links(nodes)));
  }

  changes(kind: MappingChange['kind'], all: Worded<MappingChange>[]): JQuery[] {
    const changes = all.filter((change) => change.kind === kind);
    if (changes.length === 0) return [];
    const list = pagedList(changes, ({ id, before, after, nodes }) =>
      element('div', 'gevi-mapping').append(
        element('div', 'gevi-bar').append(
          element('b', 'gevi-grow', `${id}  ${(after ?? before)?.caption ?? ''}`),
          this.links(nodes),
        ),
        element('div', 'gevi-sides').append(...side(t('before'), before, after), ...side(t('after'), after, before)),
      ),
    );
    return [
      element('section', `gevi-changes gevi-${kind}`).append(
        element('h5', '', t(`kinds.${kind}`, { number: changes.length })),
        list,
      ),
    ];
  }

  private links(nodes: string[]): JQuery[] {
    return nodes.slice(0, LINKS_SHOWN).map((id) =>
      element('button', 'red-ui-button red-ui-button-small gevi-reveal', t('show'))
        .attr('type', 'button')
        .on('click', () => this.reveal(id)),
    );
  }
}

/** Shows what would change, and calls `save` only if the user then asks for the file. */
export function showReview(review: Worded<Review>, save: () => void, further: Choice[] = []): void {
  const { counts, changes, problems, warnings, isRefused } = review;
  const view = new ReviewView((id) => {
    close();
    RED.view.reveal(id);
  });
  const hasProblems = problems.length > 0;
  const warningList = element('details').prop('open', warnings.length <= LINKS_SHOWN);
  const body = [
    element('p', 'gevi-counts', isRefused ? t('refused') : t('counts', counts)),
    ...(hasProblems && !isRefused ? [note('problem', t('someFail', { number: problems.length }))] : []),
    element('div', 'gevi-scroll').append(
      view.notes('problem', problems),
      ...view.changes('removed', changes),
      warnings.length > 0
        ? warningList.append(
            element('summary', '', t('warnings', { number: warnings.length })),
            view.notes('warning', warnings),
          )
        : [],
      ...view.changes('changed', changes),
      ...view.changes('added', changes),
    ),
  ];
  const canSave = !isRefused && (!hasProblems || changes.length > 0);
  const saving = { label: t(hasProblems ? 'downloadRest' : 'download'), isPrimary: !hasProblems, act: save };
  const close = showModal(t('exportTitle'), canSave ? [...body, note('note', t('untriedFile'))] : body, [
    ...further,
    ...(canSave ? [saving] : []),
  ]);
}

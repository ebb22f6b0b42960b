import type { Worded } from '../../../src/common/messages';
import type { RevisionView } from '../../api/history-types';
import { button, element, note, pagedList } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { downloadRevision, markOnServer, type Bench } from './bench';
import { showComparison } from './compare-dialog';
import { ask } from './history-api';
import { propose } from './preview-dialog';
import { authorText, countsText, toolText } from './revision-text';

const REVISIONS_PER_PAGE = 10;

export function forgetButton(bench: Bench): JQuery {
  const forget = (): Promise<void> =>
    bench.perform(async () => {
      await ask(bench.server, 'forget', {});
      await bench.refresh();
    });
  return button(t('forget'), 'trash', () =>
    showModal(t('forget'), [note('warning', t('forgetWarning'))], [{ label: t('delete'), act: forget }]),
  );
}

function restore(bench: Bench, revision: number): Promise<void> {
  return propose(bench, { title: t('restoreTitle', { revision }), change: () => ({ tool: 'restore', revision }) });
}

function changeLines({ counts, summary }: Worded<RevisionView>): JQuery[] {
  const total = counts.added + counts.changed + counts.removed + counts.other;
  const lines = total > summary.length ? [...summary, t('inAll', { counts: countsText(counts) })] : summary;
  return lines.map((line) => element('div', '', line));
}

function row(bench: Bench, revision: Worded<RevisionView>): JQuery {
  const { number } = revision;
  const { revisions = [], onServer } = bench.state ?? {};
  const previous = revisions.find((other) => other.number < number)?.number ?? number;
  const tool = (name: string, icon: string, work: () => unknown): JQuery =>
    button('', icon, () => void bench.perform(work)).attr({
      title: t(name),
      'aria-label': t(name),
      'data-focus': `${name} ${number}`,
    });
  return element('div', 'gevi-mapping gevi-revision').append(
    element('div', 'gevi-bar').append(
      element('b', 'gevi-grow', `${number}  ${toolText(revision)}`),
      number === onServer ? element('span', 'gevi-badge', t('onServer')) : [],
    ),
    element('div', 'gevi-faint', authorText(revision)),
    changeLines(revision),
    element('div', 'gevi-bar').append(
      revisions.length > 1 ? tool('compare', 'exchange', () => showComparison(bench, previous, number)) : [],
      tool('download', 'download', () => downloadRevision(bench.server, number)),
      revision === revisions[0] ? [] : tool('restore', 'undo', () => restore(bench, number)),
      number === onServer ? [] : tool('mark', 'flag', () => markOnServer(bench, number)),
    ),
  );
}

/** The revisions, newest first. */
export function revisionList(bench: Bench): JQuery {
  const revisions = bench.state?.revisions ?? [];
  return element('details', 'gevi-history').append(
    element('summary', '', t('history', { number: revisions.length })),
    pagedList(revisions, (revision) => row(bench, revision), REVISIONS_PER_PAGE),
    element('div', 'gevi-mapping').append(forgetButton(bench)),
  );
}

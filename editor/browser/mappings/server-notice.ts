// How the newest revision stands to what the server runs.
import { button, element, note } from '../dom';
import { t } from '../red';
import { downloadRevision, markOnServer, type Bench } from './bench';
import { showComparison } from './compare-dialog';
import { ask, type Answer } from './history-api';
import { countsText } from './revision-text';
import { takeServerSetup } from './sources';

/** What is still to be imported in GeViSet. Nothing if the newest revision is marked, or none is. */
export async function pendingOf(server: string, state: Answer<'state'>): Promise<Answer<'compare'> | undefined> {
  const [from, to] = [state.onServer, state.revisions[0]?.number];
  return from === null || to === undefined || from === to ? undefined : ask(server, 'compare', { from, to });
}

export function serverNotice(bench: Bench, pending: Answer<'compare'> | undefined): JQuery[] {
  const { state, server } = bench;
  const revision = state?.revisions[0]?.number;
  if (!state || revision === undefined) return [];
  const { onServer, serverHasChanged } = state;
  const tool = (label: string, icon: string, work: () => unknown): JQuery =>
    button(t(label), icon, () => void bench.perform(work)).attr('data-focus', label);
  const changed = element('div', 'gevi-notice gevi-server-changed').append(
    note('warning', t('serverHasChanged')),
    tool('showChanges', 'search', () => takeServerSetup(bench)),
  );
  const notices = serverHasChanged ? [changed] : [];
  if (pending ? pending.changes.length + pending.entries.length === 0 : onServer === revision)
    return serverHasChanged ? notices : [note('ok', t('nothingPending', { onServer })).addClass('gevi-on-server')];
  const text = pending
    ? t('pending', { counts: countsText({ ...pending.counts, other: pending.entries.length }), onServer })
    : t('noneOnServer');
  const waiting = element('div', 'gevi-notice gevi-pending').append(
    note('warning', text),
    element('div', 'gevi-bar').append(
      onServer === null ? [] : tool('show', 'exchange', () => showComparison(bench, onServer, revision)),
      tool('download', 'download', () => downloadRevision(server, revision)).attr('title', t('untriedFile')),
      tool('mark', 'flag', () => markOnServer(bench, revision)),
    ),
  );
  return [...notices, waiting];
}

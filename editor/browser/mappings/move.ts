// Moving mappings out of the server's setup, so that their nodes run them.
import { element, note } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { refuseWhileEditing } from './apply-patch';
import { downloadRevision, type Bench } from './bench';
import { allFlows, mappingsOnCanvas } from './canvas';
import { folded } from './change-views';
import type { Answer } from './history-api';
import { revealButton } from './mapping-list';
import { propose, stepList } from './preview-dialog';

function showSteps(bench: Bench, revision: number, { steps, cautions }: Answer<'preview'>): void {
  const act = async (): Promise<false> => {
    await bench.perform(() => downloadRevision(bench.server, revision));
    return false;
  };
  showModal(
    t('nextSteps'),
    [
      note('ok', t('movedIn', { revision })),
      stepList(steps),
      ...cautions.map((text) => note('warning', text)),
      note('note', t('untriedFile')),
    ],
    [{ label: t('download'), isPrimary: true, act }],
    t('close'),
  );
}

export function move(bench: Bench, identities: string[], moved: () => void): Promise<void> {
  refuseWhileEditing();
  return propose(bench, {
    title: t('move'),
    change: () => ({ tool: 'move', identities, flows: allFlows() }),
    saved(revision, preview) {
      moved();
      showSteps(bench, revision, preview);
    },
  });
}

export function movedList({ server, newest }: Bench, status: Answer<'flows'>): JQuery {
  const nodes = mappingsOnCanvas(server);
  const all = [
    ...(newest?.moved ?? []).map(({ identity, caption, revision }) => ({
      text: t('movedLine', { caption, revision }),
      node: nodes.get(identity),
    })),
    ...status.moved.map(({ node, caption }) => ({ text: caption, node })),
  ];
  const list = folded(
    t('moved', { number: all.length }),
    all,
    ({ text, node }) =>
      element('div', 'gevi-bar gevi-mapping').append(
        element('span', 'gevi-grow', text),
        node ? revealButton(() => node) : [],
      ),
    0,
  );
  return list.addClass('gevi-moved').attr('data-fold', 'moved');
}

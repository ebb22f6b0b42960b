// Moving mappings out of the server's setup, so that their nodes run them.
import { element, note } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { refuseWhileEditing } from './apply-patch';
import { downloadRevision, type Bench } from './bench';
import { allFlows, mappingsOnCanvas } from './canvas';
import { folded } from './change-views';
import { revealButton } from './mapping-list';
import { propose, stepList } from './preview-dialog';

function showSteps(bench: Bench, revision: number, steps: string[]): void {
  const act = async (): Promise<false> => {
    await bench.perform(() => downloadRevision(bench.server, revision));
    return false;
  };
  showModal(
    t('nextSteps'),
    [note('ok', t('movedIn', { revision })), stepList(steps), note('note', t('untriedFile'))],
    [{ label: t('download'), isPrimary: true, act }],
    t('close'),
  );
}

export function move(bench: Bench, identities: string[], moved: () => void): Promise<void> {
  refuseWhileEditing();
  return propose(bench, {
    title: t('move'),
    change: () => ({ tool: 'move', identities, flows: allFlows() }),
    saved(revision, { steps }) {
      moved();
      showSteps(bench, revision, steps);
    },
  });
}

/** The moved mappings. One that runs twice or not at all is said above the list. */
export function movedList({ server, state, newest }: Bench): JQuery[] {
  const all = newest?.moved ?? [];
  const nodes = mappingsOnCanvas(server);
  const isOnServer = ({ revision }: (typeof all)[number]): boolean => revision > (state?.onServer ?? 0);
  const sends = ({ identity }: (typeof all)[number]): boolean => {
    const links = RED.nodes.getNodeLinks(nodes.get(identity) ?? '', 0);
    return links.some(({ target }) => !target.d && String(target.mirror) !== 'true');
  };
  const warning = (name: string, mappings: typeof all): JQuery[] => {
    const captions = mappings.slice(0, 3).map(({ caption }) => caption);
    const names = [...captions, ...(mappings.length > captions.length ? ['…'] : [])].join(', ');
    return mappings.length > 0 ? [note('warning', t(name, { names })).addClass(`gevi-${name}`)] : [];
  };
  const list = folded(
    t('moved', { number: all.length }),
    all,
    ({ identity, caption, revision }) =>
      element('div', 'gevi-bar gevi-mapping').append(
        element('span', 'gevi-grow', t('movedLine', { caption, revision })),
        nodes.has(identity) ? revealButton(() => nodes.get(identity)) : [],
      ),
    0,
  );
  const [twice, idle] = [all.filter((each) => sends(each) && isOnServer(each)), all.filter((each) => !sends(each))];
  return [...warning('twice', twice), ...warning('idle', idle), list.addClass('gevi-moved').attr('data-fold', 'moved')];
}

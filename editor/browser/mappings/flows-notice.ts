// How the flows stand to the newest revision, and the button that brings them up to date.
import { messageOf } from '../../../src/common/errors';
import type { Choices } from '../../api/history-types';
import { button, element, note, pagedList } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { applyPatch, refuseLocked, refuseWhileEditing } from './apply-patch';
import type { Bench } from './bench';
import { ChangeViews, folded, itemLine } from './change-views';
import { ask, askAboutFlows, type Answer } from './history-api';

const NAMES_SHOWN = 5;

const warningList = (lines: string[]): JQuery[] =>
  lines.length > 0 ? [pagedList(lines, (text) => note('warning', text), NAMES_SHOWN)] : [];

export const flowsStatus = (server: string, choices?: Choices): Promise<Answer<'flows'>> =>
  askAboutFlows((flows) => ask(server, 'flows', { flows, choices }));

function bringUpToDate({ patch, stops }: Answer<'flows'>): void {
  refuseWhileEditing();
  refuseLocked(patch);
  applyPatch(patch);
  if (stops.length > 0) RED.notify(element('div').append(warningList(stops)), { type: 'warning', timeout: 30_000 });
}

function settleConflicts(server: string, first: Answer<'flows'>): void {
  let { conflicts } = first;
  const views = new ChangeViews(() => modal.close());
  const versions = (status: Pick<Answer<'flows'>, 'conflicts'>): string =>
    JSON.stringify(status.conflicts.map(({ identity, mine, theirs }) => [identity, mine, theirs]));
  const choose = (choices: Choices): void => {
    conflicts = conflicts.map((conflict) => ({ ...conflict, choice: choices[conflict.identity] ?? conflict.choice }));
    draw();
  };
  const act = async (): Promise<boolean> => {
    try {
      const choices = conflicts.flatMap(({ identity, choice }) => (choice ? [[identity, choice] as const] : []));
      const status = await flowsStatus(server, Object.fromEntries(choices));
      if (versions(status) === versions({ conflicts })) {
        bringUpToDate(status);
        return true;
      }
      conflicts = status.conflicts.map((conflict) => ({ ...conflict, choice: undefined }));
      draw(note('warning', t('previewOutdated')));
    } catch (error) {
      draw(note('problem', messageOf(error)));
    }
    return false;
  };
  const draw = (remark: JQuery = $()): void =>
    modal.update(
      [
        remark,
        note('note', t('settleHint')),
        element('div', 'gevi-scroll').append(views.conflicts(conflicts, t('myFlows'), choose)),
      ],
      [{ label: t('update'), isPrimary: conflicts.every(({ choice }) => choice), act }],
    );
  const modal = showModal(t('update'), [], []);
  draw();
}

async function update({ server }: Bench): Promise<void> {
  refuseWhileEditing();
  const status = await flowsStatus(server);
  if (status.conflicts.length > 0) settleConflicts(server, status);
  else bringUpToDate(status);
}

/** The rules that run twice or nowhere, and the nodes that listen to the wrong server. */
function runningNotes(status: Answer<'flows'>): JQuery[] {
  const rules = (['twice', 'nowhere'] as const).flatMap((name) => {
    const captions = status[name];
    const names = [...captions.slice(0, NAMES_SHOWN), ...(captions.length > NAMES_SHOWN ? ['…'] : [])].join(', ');
    return captions.length > 0
      ? note('warning', t(name, { names, number: captions.length })).addClass(`gevi-${name}`)
      : [];
  });
  return [...rules, ...warningList(status.switched).map((list) => list.addClass('gevi-switched'))];
}

export function flowsNotice(bench: Bench, status: Answer<'flows'>): JQuery[] {
  const { behind, conflicts, unexported, stops } = status;
  const list = (name: string, lines: string[], most?: number): JQuery =>
    folded(t(name, { number: lines.length }), lines, itemLine, most).attr('data-fold', name);
  const edits = list('unexported', unexported, 0).addClass('gevi-unexported');
  if (behind.length + conflicts.length === 0) return [...runningNotes(status), edits];
  const captions = conflicts.map(({ caption }) => caption);
  const notice = element('div', 'gevi-notice gevi-behind').append(
    note('warning', t('flowsBehind')),
    warningList(stops),
    list('behind', behind),
    list('conflicts', captions),
    button(t('update'), 'refresh', () => void bench.perform(() => update(bench))).attr('data-focus', 'update'),
  );
  return [...runningNotes(status), notice, edits];
}

// Where a setup comes from: a file, the server node, or the history of a server node that is gone.
import { LIMITS } from '../../../src/common/limits';
import type { Change } from '../../api/history-types';
import { button, element, note } from '../dom';
import { t } from '../red';
import type { Bench } from './bench';
import { fileChooser } from './files';
import { ask } from './history-api';
import { legacyFileOffer } from './legacy-file';
import { propose, type Proposal } from './preview-dialog';
import { timeText } from './revision-text';

/** The first revision replaces nothing, so it needs no preview. */
async function takeIn(bench: Bench, first: Change, proposal: Proposal): Promise<void> {
  const { server } = bench;
  await bench.refresh();
  if (bench.state?.revisions.length !== 0) return propose(bench, proposal);
  const preview = await ask(server, 'preview', { change: first }, proposal.file);
  const { basedOn, hash } = preview;
  if (basedOn !== 0) return propose(bench, proposal);
  const { revision } = await ask(server, 'commit', { change: first, basedOn, hash }, proposal.file);
  proposal.saved?.(revision, preview);
  return bench.refresh();
}

async function takeFile(bench: Bench, file: File, saved?: () => void): Promise<void> {
  if (file.size > LIMITS.setBytes) throw new Error(t('tooLarge'));
  const upload = { tool: 'upload', name: file.name } as const;
  return takeIn(bench, upload, {
    title: t('newerFileTitle', { name: file.name }),
    file: await file.arrayBuffer(),
    saved,
    change: ({ carryOver, choices, isOnServer }) => ({ ...upload, carryOver, choices, isOnServer }),
  });
}

export function takeServerSetup(bench: Bench): Promise<void> {
  return takeIn(
    bench,
    { tool: 'server' },
    { title: t('serverSetup'), change: ({ carryOver, choices }) => ({ tool: 'server', carryOver, choices }) },
  );
}

export function sourceButtons(bench: Bench): JQuery[] {
  const chooser = fileChooser('.set', (file) => bench.perform(() => takeFile(bench, file)));
  const buttons = element('div', 'gevi-bar').append(
    button(t('chooseFile'), 'folder-open', () => chooser.trigger('click')),
    button(t('serverSetup'), 'server', () => void bench.perform(() => takeServerSetup(bench))),
    chooser,
  );
  return [buttons, legacyFileOffer(bench, (file, saved) => takeFile(bench, file, saved))];
}

/** After a reload without a deploy, a server node that was new is gone, and its history is not. */
export function orphanOffers(bench: Bench): JQuery[] {
  const adopt = async (from: string): Promise<void> => {
    await ask(bench.server, 'adopt', { from });
    await bench.refresh();
  };
  return (bench.state?.orphans ?? []).map(({ server, name, revisions, time }) =>
    element('div', 'gevi-notice gevi-orphan').append(
      note('note', t('orphan', { name, number: revisions, time: timeText(time) })),
      button(t('adopt'), 'history', () => void bench.perform(() => adopt(server))),
    ),
  );
}

import { MANY_NODES } from '../../../src/mappings/flows/import-size';
import { element, note, pagedList } from '../dom';
import { showModal } from '../modal';
import { t } from '../red';
import { applyPatch, refuseLocked, refuseWhileEditing } from './apply-patch';
import type { Bench } from './bench';
import { allFlows } from './canvas';
import { itemLine } from './change-views';
import { ask, askAboutFlows, type Answer } from './history-api';

const LINES_SHOWN = 5;
const MEGABYTE = 1024 * 1024;

function firstOf(lines: string[]): JQuery[] {
  const rest = lines.length - LINES_SHOWN;
  return [...lines.slice(0, LINES_SHOWN), ...(rest > 0 ? [t('andMore', { number: rest })] : [])].map(itemLine);
}

function sizeNotes({ patch: { add }, deployLimit }: Answer<'import'>): JQuery[] {
  const bytes = new Blob([JSON.stringify([allFlows(), add])]).size;
  const [size, limit] = [bytes, deployLimit].map((each) => (each / MEGABYTE).toFixed(1));
  return [
    ...(add.length > 0 && bytes > deployLimit ? [note('problem', t('pastDeployLimit', { size, limit }))] : []),
    ...(add.length > MANY_NODES ? [note('warning', t('manyNodes', { number: add.length }))] : []),
  ];
}

function draw({ patch, present, warnings }: Answer<'import'>): void {
  refuseWhileEditing();
  refuseLocked(patch);
  applyPatch(patch);
  const newTab = patch.add.find(({ type }) => type === 'tab');
  const shown = patch.add.find(({ type }) => type === 'gevi-action-in')?.id ?? present[0];
  if (newTab) RED.workspaces.show(newTab.id);
  else if (shown !== undefined) RED.view.reveal(shown);
  if (present.length > 0) RED.notify(element('p', '', t('alreadyDrawn', { number: present.length })), {});
  if (warnings.length > 0) RED.notify(element('div').append(firstOf(warnings)), { type: 'warning', timeout: 30_000 });
}

/** Imports at once, unless the flows would get too large, or nodes that are there would start or stop sending. */
export async function importMappings(
  bench: Bench,
  request: { identities: string[]; run: boolean },
  imported: () => void,
): Promise<void> {
  refuseWhileEditing();
  const offer = await askAboutFlows((flows) => ask(bench.server, 'import', { ...request, flows }));
  const accept = (): void => {
    draw(offer);
    imported();
  };
  const switchesMode = offer.patch.set.some(({ values }) => 'mirror' in values);
  const notes = [
    ...sizeNotes(offer),
    ...(offer.stops.length > 0 ? [pagedList(offer.stops, (text) => note('warning', text))] : []),
    ...(switchesMode ? [note('warning', t('switchesMode')), ...firstOf(offer.warnings)] : []),
  ];
  if (notes.length === 0) accept();
  else showModal(t('importTitle'), notes, [{ label: t('importAnyway'), act: () => bench.perform(accept) }]);
}

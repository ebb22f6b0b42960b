import type { Worded } from '../../../src/common/messages';
import { MANY_NODES } from '../../../src/mappings/flows/import-size';
import type { MappingsImport } from '../../api/mapping-types';
import { element, note, showError } from '../dom';
import { showModal, type Choice } from '../modal';
import { t } from '../red';
import { allFlows, importMappings } from './canvas';

const LINES_SHOWN = 5;
const MEGABYTE = 1024 * 1024;

function firstOf(lines: string[]): JQuery[] {
  const rest = lines.length - LINES_SHOWN;
  return [...lines.slice(0, LINES_SHOWN), ...(rest > 0 ? [t('andMore', { number: rest })] : [])].map((line) =>
    element('div', 'gevi-item-line', line),
  );
}

function sizeNotes({ flows, earlier, deployLimit }: Worded<MappingsImport>): JQuery[] {
  const replaced = new Set(earlier?.tabs.map(({ id }) => id));
  const staying = allFlows().filter(({ id, z }) => !replaced.has(id) && !replaced.has(z ?? ''));
  const bytes = new Blob([JSON.stringify([staying, flows])]).size;
  const [size, limit] = [bytes, deployLimit].map((each) => (each / MEGABYTE).toFixed(1));
  return [
    ...(bytes > deployLimit ? [note('problem', t('pastDeployLimit', { size, limit }))] : []),
    ...(flows.length > MANY_NODES ? [note('warning', t('manyNodes', { number: flows.length }))] : []),
  ];
}

function earlierNotes({ earlier }: Worded<MappingsImport>): JQuery[] {
  if (!earlier) return [];
  const { tabs, moved, unexported, otherNodes } = earlier;
  return [
    ...(unexported.length > 0
      ? [note('problem', t('unexported', { number: unexported.length })), ...firstOf(unexported)]
      : []),
    note('note', t('importedBefore')),
    ...firstOf([
      ...tabs.map(({ label }) => label),
      ...(moved.length > 0 ? [t('movedNodes', { number: moved.length })] : []),
    ]),
    ...(otherNodes > 0 ? [note('warning', t('otherNodes', { number: otherNodes }))] : []),
  ];
}

/** Imports at once, unless there is something to say first. */
export function offerImport(offer: Worded<MappingsImport>, imported: () => void): void {
  const { flows, warnings, earlier } = offer;
  const act = (replaces: boolean) => (): void => {
    try {
      importMappings(flows, (replaces && earlier) || undefined);
      imported();
      if (warnings.length > 0)
        RED.notify(element('div').append(firstOf(warnings)), { type: 'warning', timeout: 30_000 });
    } catch (error) {
      showError(error);
    }
  };
  const sizes = sizeNotes(offer);
  if (!earlier && sizes.length === 0) {
    act(false)();
    return;
  }
  const isSafe = sizes.length === 0 && earlier?.unexported.length === 0;
  const choices: Choice[] = [
    ...(!earlier || earlier.canStay ? [{ label: t(earlier ? 'importBeside' : 'importAnyway'), act: act(false) }] : []),
    ...(earlier ? [{ label: t('replace'), isPrimary: isSafe, act: act(true) }] : []),
  ];
  showModal(t('importTitle'), [element('div', 'gevi-scroll').append(...earlierNotes(offer), ...sizes)], choices);
}

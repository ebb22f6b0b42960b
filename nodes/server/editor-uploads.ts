import { messageOf } from '../../src/common/errors';
import { LIMITS } from '../../src/common/limits';
import type { Understood, UploadKind } from '../../editor/api/api-types';
import { post } from '../../editor/browser/api';
import type { Dialog } from '../../editor/browser/dialog';
import { button, element, note } from '../../editor/browser/dom';
import { fileChooser } from '../../editor/browser/mappings/files';
import { t } from '../../editor/browser/red';
import type { Worded } from '../../src/common/messages';
import { openPaste } from './editor-paste';
import { warningNotes } from './editor-paste-table';

const ACCEPTED = { inventoryFile: '.csv,.xlsx,.txt,.tsv,.json', setupFile: '.set', catalogFile: '.json' } as const;

function upload(dialog: Dialog, kind: UploadKind, file: File): Promise<Worded<Understood>> {
  const draft = { id: dialog.node.id, config: dialog.config };
  return post('upload', new Blob([JSON.stringify({ kind, name: file.name, draft }), '\n', file]), dialog.closed.signal);
}

function understoodView({ node }: Dialog, { counts, rows, warnings }: Worded<Understood>): JQuery[] {
  const parts = Object.entries(counts).flatMap(([what, number]) =>
    number > 0 ? node._(`node.counts.${what}`, { number }) : [],
  );
  return [
    parts.length > 0 ? note('ok', parts.join(', ')) : note('warning', node._('node.emptyUpload')),
    ...warningNotes(warnings),
    element('table', 'gevi-rows').append(
      rows.map((row) => element('tr').append(row.map((cell) => element('td', '', cell)))),
    ),
  ];
}

/** Puts an upload button beside each file field. */
export function addUploads(dialog: Dialog): void {
  for (const [property, accept] of Object.entries(ACCEPTED) as [keyof typeof ACCEPTED, string][]) {
    const input = dialog.input(property);
    const place = element('div', 'gevi-indented').attr('id', `gevi-${property}-result`);
    const chooser = fileChooser(accept, async (file) => {
      place.empty().append(note('note', t('reading')));
      try {
        if (file.size > LIMITS.setBytes) throw new Error(t('tooLarge'));
        const understood = await upload(dialog, property, file);
        input.val(understood.value).trigger('change');
        place.empty().append(understoodView(dialog, understood));
      } catch (error) {
        place.empty().append(note('problem', messageOf(error)));
      }
    });
    const tool = (label: string, icon: string, act: () => void): JQuery =>
      button('', icon, act).attr({ title: dialog.node._(label), 'aria-label': dialog.node._(label) });
    input.wrap(element('div', 'gevi-field')).closest('.form-row').after(place);
    input.after(
      tool('node.upload', 'upload', () => chooser.trigger('click')),
      property === 'inventoryFile' ? tool('node.names', 'paste', () => openPaste(dialog, place)) : [],
      chooser,
    );
  }
}

import { messageOf } from '../../src/common/errors';
import { LIMITS } from '../../src/common/limits';
import type { DeviceChoices, Understood, UploadKind } from '../../editor/api/api-types';
import { post } from '../../editor/browser/api';
import type { Dialog } from '../../editor/browser/dialog';
import { button, debounced, element, note, textOf } from '../../editor/browser/dom';
import { fileChooser } from '../../editor/browser/mappings/files';
import { t } from '../../editor/browser/red';
import type { Worded } from '../../src/common/messages';

const ACCEPTED = { inventoryFile: '.csv,.xlsx,.txt,.tsv,.json', setupFile: '.set', catalogFile: '.json' } as const;
const WARNINGS_SHOWN = 5;

function upload(
  dialog: Dialog,
  kind: UploadKind,
  name: string,
  content: Blob | string,
  isPreview = false,
): Promise<Worded<Understood>> {
  const draft = { id: dialog.node.id, config: dialog.config };
  return post(
    'upload',
    new Blob([JSON.stringify({ kind, name, draft, isPreview }), '\n', content]),
    dialog.closed.signal,
  );
}

function understoodView({ node }: Dialog, { counts, rows, warnings }: Worded<Understood>): JQuery[] {
  const parts = Object.entries(counts).flatMap(([what, number]) =>
    number > 0 ? node._(`node.counts.${what}`, { number }) : [],
  );
  return [
    parts.length > 0 ? note('ok', parts.join(', ')) : note('warning', node._('node.emptyUpload')),
    ...warnings.slice(0, WARNINGS_SHOWN).map((warning) => note('warning', warning)),
    ...(warnings.length > WARNINGS_SHOWN
      ? [note('warning', t('andMore', { number: warnings.length - WARNINGS_SHOWN }))]
      : []),
    element('table', 'gevi-rows').append(
      rows.map((row) => element('tr').append(row.map((cell) => element('td', '', cell)))),
    ),
  ];
}

/** A row to fill in for each device that the running server has heard of and cannot name. */
async function unnamedDevices({ node }: Dialog): Promise<string> {
  const devices = await post<Worded<DeviceChoices> | null>(`servers/${encodeURIComponent(node.id)}/devices`, {}).catch(
    () => null,
  );
  return (['camera', 'monitor', 'contact'] as const)
    .flatMap((kind) =>
      (devices?.[kind] ?? []).flatMap(({ number, name }) => (name === '' ? `${kind}\t${number}\t\n` : [])),
    )
    .join('');
}

function openNames(dialog: Dialog, place: JQuery): void {
  const { node } = dialog;
  const text = element('textarea', 'gevi-names').attr({
    rows: 6,
    placeholder: node._('node.namesHint'),
    'aria-label': node._('node.names'),
  });
  const preview = element('div').attr('role', 'status');
  const send = (isPreview: boolean): Promise<Worded<Understood>> =>
    upload(dialog, 'names', 'inventory.csv', textOf(text), isPreview);
  const fail = (error: unknown): void => void preview.empty().append(note('problem', messageOf(error)));
  // The names need a request, for which the dialog's own button would not wait.
  const holdDialog = (isHeld: boolean): void =>
    void $('#node-config-dialog-ok')
      .toggleClass('disabled', isHeld)
      .attr('title', isHeld ? node._('node.useNames') : '');
  text.on('input', () => holdDialog(textOf(text).trim() !== '')).on('remove', () => holdDialog(false));
  const use = button(node._('node.useNames'), 'check', () => {
    send(false).then((understood) => {
      dialog
        .input('inventoryFile')
        .val(understood.value ?? '')
        .trigger('change');
      place.empty().append(understoodView(dialog, understood));
    }, fail);
  });
  const showPreview = debounced(() => {
    const asked = textOf(text);
    send(true).then(
      (understood) => asked === textOf(text) && preview.empty().append(understoodView(dialog, understood)),
      fail,
    );
  }, 300);
  place.empty().append(text.on('input', showPreview), preview, use);
  text.trigger('focus');
  void unnamedDevices(dialog).then((rows) => textOf(text) === '' && text.val(rows));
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
        const understood = await upload(dialog, property, file.name, file);
        input.val(understood.value ?? '').trigger('change');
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
      property === 'inventoryFile' ? tool('node.names', 'paste', () => openNames(dialog, place)) : [],
      chooser,
    );
  }
}

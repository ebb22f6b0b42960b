import { messageOf } from '../../src/common/errors';
import type { Worded } from '../../src/common/messages';
import type { PasteChoices } from '../../src/inventory/paste/choices';
import type { DeviceChoices, Pasted } from '../../editor/api/api-types';
import { post } from '../../editor/browser/api';
import type { Dialog } from '../../editor/browser/dialog';
import { debounced, element, note, textOf } from '../../editor/browser/dom';
import { showModal } from '../../editor/browser/modal';
import { pasteSummary, PasteTable } from './editor-paste-table';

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

/** Takes names as text. Once they are used, `place` says what they have changed. */
export function openPaste(dialog: Dialog, place: JQuery): void {
  const { node } = dialog;
  const text = element('textarea', 'gevi-names').attr({
    rows: 5,
    placeholder: node._('node.namesHint'),
    'aria-label': node._('node.names'),
  });
  const summary = element('div', 'gevi-paste-summary').attr('role', 'status');
  let choices: PasteChoices = {};
  let shown: Worded<Pasted> | undefined;
  /** Counts what the user does, so that a late answer is dropped. */
  let [edits, editsShown] = [0, -1];

  const table = new PasteTable(node, (change) => {
    // Leave to rename is for the devices that were shown.
    choices = { ...(choices.shape === shown?.shape && choices), shape: shown?.shape, rename: false, ...change };
    edits++;
    void ask(true);
  });
  const show = (pasted: Worded<Pasted> | undefined, notes: JQuery[]): void => {
    [shown, editsShown] = [pasted, edits];
    table.show(pasted);
    summary.empty().append(notes);
  };
  const ask = async (isPreview: boolean): Promise<Worded<Pasted> | undefined> => {
    const asked = edits;
    const request = { ...choices, draft: { id: node.id, config: dialog.config }, isPreview };
    try {
      const body = new Blob([JSON.stringify(request), '\n', textOf(text)]);
      const pasted = await post<Worded<Pasted>>('names', body, dialog.closed.signal);
      if (asked === edits) show(pasted, pasteSummary(node, pasted));
      return pasted;
    } catch (error) {
      if (asked === edits) show(undefined, [note('problem', messageOf(error))]);
      return undefined;
    }
  };
  const use = async (): Promise<boolean> => {
    if (editsShown !== edits) {
      // Only plain additions go in unseen.
      const { counts = {}, warnings = [] } = (await ask(true)) ?? {};
      if ((counts.changed ?? counts.kept) !== undefined || warnings.length > 0) return false;
    }
    const pasted = await ask(false);
    if (pasted?.value === undefined) return false;
    dialog.input('inventoryFile').val(pasted.value).trigger('change');
    place.empty().append(pasteSummary(node, pasted));
    return true;
  };

  const preview = debounced(() => void (editsShown !== edits && ask(true)), 300);
  text.on('input', () => {
    choices.rename = false;
    edits++;
    preview();
  });
  showModal(
    node._('node.names'),
    [text, table.view, summary],
    [{ label: node._('node.useNames'), isPrimary: true, act: use }],
  );
  text.trigger('focus');
  void unnamedDevices(dialog).then((rows) => textOf(text) === '' && text.val(rows));
}

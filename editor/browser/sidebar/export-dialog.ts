import type { MappingsExport } from '../../api/api-types';
import { element, note } from '../dom';
import { t } from '../red';

const LINES_SHOWN = 500;

function download(base64: string, filename: string): void {
  const url = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]));
  element('a').attr({ href: url, download: filename }).get(0)?.click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Shows what would change, and downloads the file only if the user then asks for it. */
export function showExport({ summary, changes, problems, warnings, file }: MappingsExport, filename: string): void {
  const lines = [
    ...problems.map((text) => note('problem', text)),
    ...warnings.map((text) => note('warning', text)),
    ...summary.map((text) => note('ok', text)),
  ];
  const diff =
    changes.length > 0
      ? element('pre', '', changes.slice(0, LINES_SHOWN).join('\n') + (changes.length > LINES_SHOWN ? '\n…' : ''))
      : note('note', t('noChanges'));
  const content = element('div', 'gevi-export').append(
    element('h4', '', t('exportTitle')),
    element('div', 'gevi-scroll').append(lines, diff),
    note('note', t('untriedFile')),
  );
  const save = (): void => {
    download(file, filename);
    dialog.close();
  };
  const buttons = [
    { text: t('cancel'), click: () => dialog.close() },
    { text: t(problems.length > 0 ? 'downloadRest' : 'download'), class: 'primary', click: save },
  ];
  const dialog = RED.notify(content, {
    modal: true,
    fixed: true,
    width: 720,
    buttons,
    ...(problems.length > 0 && { type: 'warning' }),
  });
}

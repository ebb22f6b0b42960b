import { element } from './dom';
import { t } from './red';

export interface Choice {
  label: string;
  isPrimary?: boolean;
  /** Returning false keeps the dialog open. */
  act(): unknown;
}

/** A dialog with Cancel and the given choices, which Esc closes. Returns what closes it. */
export function showModal(title: string, body: JQuery[], choices: Choice[]): () => void {
  const opener = document.activeElement;
  const close = (): void => {
    document.removeEventListener('keydown', onKey, true);
    dialog.close();
    if (opener instanceof HTMLElement) opener.focus();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') close();
    // Delete would otherwise reach the canvas behind the dialog.
    if (event.key !== 'Tab' && event.key !== 'Enter' && event.key !== ' ') event.stopPropagation();
  };
  const content = element('div', 'gevi-modal').attr({ role: 'dialog', tabindex: -1, 'aria-label': title });
  const buttons = choices.map((choice) => ({
    text: choice.label,
    class: choice.isPrimary ? 'primary' : '',
    click: () => choice.act() === false || close(),
  }));
  const dialog = RED.notify(content.append(element('h4', '', title), body), {
    modal: true,
    fixed: true,
    width: Math.min(780, window.innerWidth - 80),
    buttons: [{ text: t('cancel'), click: close }, ...buttons],
  });
  document.addEventListener('keydown', onKey, true);
  const takeFocus = (): void => (content.find('input[type=text]').get(0) ?? content.get(0))?.focus();
  // At once, or a quick Enter would press the button that opened it again. And later, since a click takes the focus last.
  takeFocus();
  setTimeout(takeFocus);
  return close;
}

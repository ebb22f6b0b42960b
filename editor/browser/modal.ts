import { element } from './dom';
import { noteFocus } from './focus';
import { t } from './red';

export interface ModalButton {
  label: string;
  isPrimary?: boolean;
  /** The dialog closes once this has finished, unless it gives false. */
  act(): unknown;
}

export interface Modal {
  /** Replaces the body and the buttons. An input with a `data-focus` keeps the focus. */
  update(body: JQuery[], buttons: ModalButton[]): void;
  /** Runs `work` unless other work is running. The dialog takes no input meanwhile. */
  whileBusy(work: () => unknown): Promise<void>;
  close(): void;
}

/** jQuery does not know `:is`. */
const FOCUSABLE = 'button:enabled, input:enabled, select:enabled, textarea:enabled, summary, [tabindex="0"]';

let closeOpenOne: (() => void) | undefined;

/** Tab would otherwise reach the editor behind the dialog. */
function keepFocusIn(content: JQuery, event: KeyboardEvent): void {
  const stops = content.find(FOCUSABLE).filter(':visible').get();
  const at = stops.findIndex((stop) => stop === document.activeElement);
  const leaves = at === -1 ? !content.is(':has(:focus)') : at === (event.shiftKey ? 0 : stops.length - 1);
  if (!leaves) return;
  event.preventDefault();
  stops.at(event.shiftKey ? -1 : 0)?.focus();
}

/** A dialog with the given buttons and one that closes it, as Esc does. It replaces the one that is open. */
export function showModal(title: string, body: JQuery[], buttons: ModalButton[], closeLabel = t('cancel')): Modal {
  closeOpenOne?.();
  const restoreFocus = noteFocus();
  const [main, footer] = [element('div', 'gevi-modal-body'), element('div', 'ui-dialog-buttonset')];
  const content = element('div', 'gevi-modal')
    .attr({ role: 'dialog', tabindex: -1, 'aria-modal': 'true', 'aria-label': title })
    .append(element('h4', '', title), main, footer);
  let [isBusy, isClosed] = [false, false];

  const close = (): void => {
    if (isClosed) return;
    [isClosed, closeOpenOne] = [true, undefined];
    document.removeEventListener('keydown', onKey, true);
    // It takes a moment to slide away.
    content.attr('inert', '').removeAttr('role');
    notification.close();
    restoreFocus();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (isBusy) event.preventDefault();
    else if (event.key === 'Escape') close();
    else if (event.key === 'Tab') keepFocusIn(content, event);
    // Delete would otherwise reach the canvas behind the dialog.
    if (event.key !== 'Enter' && event.key !== ' ') event.stopPropagation();
  };
  const whileBusy = async (work: () => unknown): Promise<void> => {
    if (isBusy || isClosed) return;
    content.attr('aria-busy', String((isBusy = true)));
    try {
      await work();
    } finally {
      content.attr('aria-busy', String((isBusy = false)));
    }
  };
  const press = (button: ModalButton): JQuery =>
    element('button', button.isPrimary ? 'primary' : '', button.label)
      .attr('type', 'button')
      .on('click', () => void whileBusy(async () => (await button.act()) === false || close()));
  const update = (parts: JQuery[], given: ModalButton[]): void => {
    const [focused, scrolled] = [content.find(':focus').attr('data-focus'), main.find('.gevi-scroll').scrollTop()];
    main.empty().append(parts);
    footer.empty().append([{ label: closeLabel, act: close }, ...given].map(press));
    main.find('.gevi-scroll').scrollTop(scrolled ?? 0);
    const same = main.find('[data-focus]').filter((_, input) => input.dataset.focus === focused);
    if (!isClosed) (same.get(0) ?? content.find('input[type=text]').get(0) ?? content.get(0))?.focus();
  };

  const notification = RED.notify(content, { modal: true, fixed: true, width: Math.min(780, window.innerWidth - 80) });
  closeOpenOne = close;
  document.addEventListener('keydown', onKey, true);
  // It takes the focus at once, or a quick Enter would press the button that opened it again.
  update(body, buttons);
  const first = document.activeElement;
  const refocus = (): void => {
    if (!isClosed && first instanceof HTMLElement) first.focus();
  };
  // Node-RED 5 is about to focus the first button, where Enter would cancel.
  content.on('focusin', 'button', refocus);
  setTimeout(() => {
    content.off('focusin', 'button', refocus);
    // A click takes the focus last.
    if (!content.is(':has(:focus)')) refocus();
  });
  return { update, whileBusy, close };
}

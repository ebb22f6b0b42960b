import { STORED_PASSWORD } from './api';
import type { Dialog } from './dialog';
import { textOf } from './dom';
import { t } from './red';

/** Nothing where the stored one is meant. */
export function typedPassword(dialog: Dialog, name: string): string | undefined {
  const text = textOf(dialog.input(name));
  return text === STORED_PASSWORD ? undefined : text;
}

/** A stored password is for the stored address; for another it has to be entered again. */
export function guardPassword(
  dialog: Dialog,
  name: string,
  address: string[],
  addressNow = (): string => address.map((part) => dialog.text(part)).join(),
): void {
  const stored = addressNow();
  let wasCleared = false;
  dialog.watch(address, () => {
    if (addressNow() !== stored && dialog.text(name) === STORED_PASSWORD) {
      wasCleared = true;
      dialog.input(name).val('').attr('placeholder', t('enterAgain'));
    } else if (addressNow() === stored && wasCleared && dialog.text(name) === '') {
      dialog.input(name).val(STORED_PASSWORD);
    }
  });
}

import { STORED_PASSWORD } from './api';
import type { Dialog } from './dialog';
import { element, note, textOf } from './dom';
import { labelOf } from './problems';
import { t } from './red';

/** Nothing where the stored one is meant. */
export function typedPassword(dialog: Dialog, name: string): string | undefined {
  const text = textOf(dialog.input(name));
  return text === STORED_PASSWORD ? undefined : text;
}

/**
 * A stored password is for the stored address; for another it has to be entered again, unless it `isStillNeeded`.
 * Either is said below the field that was changed, since the password's own may be folded away.
 */
export function guardPassword(
  dialog: Dialog,
  name: string,
  address: string[],
  addressNow = (): string => address.map((part) => dialog.text(part)).join(),
  isStillNeeded = (): boolean => false,
): void {
  const stored = addressNow();
  const remark = element('div', 'gevi-indented gevi-password-remark').attr('role', 'status');
  let wasCleared = false;
  const update = (): void => {
    const isSame = addressNow() === stored;
    const isKept = isSame || isStillNeeded();
    if (!isKept && dialog.text(name) === STORED_PASSWORD) {
      wasCleared = true;
      dialog.input(name).val('').attr('placeholder', t('enterAgain')).closest('details').prop('open', true);
    } else if (isKept && wasCleared && dialog.text(name) === '') {
      dialog.input(name).val(STORED_PASSWORD);
    }
    const label = labelOf(dialog.node, name);
    remark.empty();
    if (wasCleared && dialog.text(name) === '') remark.append(note('warning', t('passwordCleared', { label })));
    if (!isSame && dialog.text(name) === STORED_PASSWORD) remark.append(note('warning', t('passwordKept', { label })));
  };
  for (const part of address)
    dialog.input(part).on('change input', () => {
      const before = remark.text();
      update();
      if (remark.text() !== before) dialog.input(part).closest('.form-row').after(remark);
    });
  dialog.input(name).on('input', () => remark.empty());
}

// Files to and from the user's machine.
import { element } from '../dom';

export const bytesOf = (base64: string): ArrayBuffer =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer;

export function download(bytes: ArrayBuffer | string, filename: string): void {
  const url = URL.createObjectURL(new Blob([bytes]));
  element('a').attr({ href: url, download: filename }).get(0)?.click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** A hidden input. The same file can be chosen twice in a row. */
export function fileChooser(accept: string, chosen: (file: File) => Promise<void>): JQuery {
  const input = element('input').attr({ type: 'file', accept }).hide();
  return input.on('change', () => {
    const file = (input.get(0) as HTMLInputElement).files?.[0];
    if (file) void chosen(file).then(() => input.val(''));
  });
}

import type { Area } from './header';

/** 0 for `A` or `A7`. */
export function columnOf(reference: string): number {
  const letters = /^[a-z]*/i.exec(reference)?.[0] ?? '';
  return Array.from(letters).reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0) - 1;
}

/** From `A2:C9`, `A2`, `A:C` or `2:9`. None for anything else. */
export function areaOf(range: string): Area[] {
  const found = /^(?=.)([a-z]*)(\d*)(?::([a-z]*)(\d*))?$/i.exec(range.replaceAll('$', ''));
  if (!found) return [];
  const [, left = '', top = '', right = left, bottom = top] = found;
  return [
    {
      top: Number(top || 1),
      bottom: Number(bottom || Infinity),
      left: columnOf(left || 'A'),
      right: right ? columnOf(right) : Infinity,
    },
  ];
}

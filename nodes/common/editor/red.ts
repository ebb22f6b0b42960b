import type { EditorRED } from 'node-red';

declare global {
  const RED: EditorRED;
}

export const CATEGORY = 'Geutebrück';
export const COLOR = '#8fb4d6';

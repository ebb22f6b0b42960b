// What the user says of pasted rows. The editor's script loads this too.

/** In the order of the inventory that a paste writes. */
export const PASTE_COLUMNS = [
  'type',
  'number',
  'name',
  'location',
  'ptz',
  'channel',
  'camera',
  'preset',
  'snapshot',
  'recorder',
  'instruction',
  'invert',
] as const;
export const PASTE_KINDS = ['camera', 'monitor', 'contact', 'preset'] as const;

/** `open` is a column of which nobody has said yet what it holds. */
export const MEANINGS = ['open', ...PASTE_COLUMNS, 'unused'] as const;
export type Meaning = (typeof MEANINGS)[number];

export interface PasteChoices {
  /** Of the table that `columns` and `kind` were chosen for. They do not apply to another. */
  shape?: string;
  columns?: Meaning[];
  kind?: (typeof PASTE_KINDS)[number];
  rename?: boolean;
}

// What the two nodes show on the canvas. The layout of imported mappings depends on its length.

const LONGEST_LABEL = 44;
const LONGEST_IMPORTED_LABEL = 100;

interface Listener {
  action?: string;
  filters?: readonly { param: string; op?: string; value: unknown }[];
}

const SIGNS: Record<string, string> = { eq: '=', neq: '≠', in: '∈', between: '∈', contains: '∋' };

export function shortLabel(text: string, length = LONGEST_LABEL): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A value in the label of an imported node, with the name of its device if it has one. */
export const withName = (value: unknown, name: string | null | undefined): unknown =>
  name ? `${String(value)} [${name}]` : value;

/** With `server`, in the full form of an imported node. */
export function listenerLabel({ action = '', filters = [] }: Listener, server?: string): string {
  const conditions = filters.map(({ param, op = 'eq', value }) => `${param} ${SIGNS[op] ?? op} ${String(value)}`);
  const label = action === '' ? '' : [action, conditions.join(', ')].join(' ').trim();
  return server === undefined ? shortLabel(label) : shortLabel(`${server}: ${label}`, LONGEST_IMPORTED_LABEL);
}

/** Of an imported output. `mode` is the word for mirroring or sending. */
export function senderLabel(
  { action, params }: { action: string; params: readonly { name: string; value?: unknown }[] },
  server: string,
  mode: string,
): string {
  const values = params.flatMap(({ name, value }) =>
    value === undefined || value === '' ? [] : `${name} ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return shortLabel(`${mode} → ${server}: ${[action, values.join(', ')].join(' ').trim()}`, LONGEST_IMPORTED_LABEL);
}

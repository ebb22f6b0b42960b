// What the two nodes show on the canvas. The layout of imported mappings depends on its length.

const LONGEST_LABEL = 44;
const LONGEST_BRIEF_LABEL = 36;
const LONGEST_STATE = 10;
const LONGEST_IMPORTED_LABEL = 100;

interface Condition {
  param: string;
  op?: string;
  value: unknown;
}

interface Listener {
  action?: string;
  filters?: readonly Condition[];
}

const SIGNS: Record<string, string> = { eq: '=', neq: '≠', in: '∈', between: '∈', contains: '∋' };

export function shortLabel(text: string, length = LONGEST_LABEL): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A value in the label of an imported node, with the name of its device if it has one. */
export const withName = (value: unknown, name: string | null | undefined): unknown =>
  name ? `${String(value)} [${name}]` : value;

const conditionOf = ({ param, op = 'eq', value }: Condition): string => `${param} ${SIGNS[op] ?? op} ${String(value)}`;

/** Of an imported node. */
export function listenerLabel({ action = '', filters = [] }: Listener, server: string): string {
  const label = action === '' ? '' : [action, filters.map(conditionOf).join(', ')].join(' ').trim();
  return shortLabel(`${server}: ${label}`, LONGEST_IMPORTED_LABEL);
}

/** A device goes by its name alone. The state comes last and is never cut: it is what tells two nodes on one door apart. */
export function briefListenerLabel(
  { action = '', filters = [] }: Listener,
  nameOf: (filter: Condition) => string | undefined,
): string {
  if (action === '') return '';
  const isEqual = ({ op = 'eq' }: Condition): boolean => op === 'eq';
  const state = filters.find((filter) => filter.param === 'State' && isEqual(filter));
  const end = state ? `: ${shortLabel(String(state.value), LONGEST_STATE)}` : '';
  const conditions = filters
    .filter((filter) => filter !== state)
    .map((filter) => {
      const name = nameOf(filter);
      return name !== undefined && isEqual(filter) ? name : conditionOf({ ...filter, value: name ?? filter.value });
    })
    .join(', ');
  const room = LONGEST_BRIEF_LABEL - end.length;
  const start = shortLabel(action, Math.max(Math.floor(room / 2), room - conditions.length - 1));
  return shortLabel(`${start} ${conditions}`.trim(), room) + end;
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

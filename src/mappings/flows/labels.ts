// What the two nodes show on the canvas. The layout of imported mappings depends on its length.

const LONGEST_LABEL = 44;

interface Listener {
  action?: string;
  filters?: readonly { param: string; op?: string; value: unknown }[];
}

const SIGNS: Record<string, string> = { eq: '=', neq: '≠', in: '∈', between: '∈', contains: '∋' };

export function shortLabel(text: string): string {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

export function listenerLabel({ action = '', filters = [] }: Listener): string {
  const conditions = filters.map(({ param, op = 'eq', value }) => `${param} ${SIGNS[op] ?? op} ${String(value)}`);
  return shortLabel(action === '' ? '' : [action, conditions.join(', ')].join(' ').trim());
}

import { excerpt } from '../common/wording';
import type { Change } from './diff';
import type { Plain } from './json/plain';
import { CAPTION } from './views/mappings';

function show(value: Plain | undefined): string {
  // A whole mapping is best known by its caption.
  const caption = typeof value === 'object' ? value[CAPTION] : undefined;
  return excerpt(JSON.stringify(caption ?? value), 200);
}

export function changeLine({ op, path, before, after, from = '', note }: Change): string {
  const place = excerpt(path || '(root)', 400);
  switch (op) {
    case 'add':
      return `+ ${place}: ${show(after)}`;
    case 'remove':
      return `- ${place}: ${show(before)}`;
    case 'move':
      return `> ${place}: was ${excerpt(from)}`;
    case 'change':
      return after === undefined
        ? `~ ${place}: ${note ?? ''}`
        : `~ ${place}: ${show(before)} -> ${show(after)}${note ? ` (${note})` : ''}`;
  }
}

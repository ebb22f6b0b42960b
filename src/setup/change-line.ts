import { joined, type Message, type Phrase } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Change } from './diff';
import type { Plain } from './json/plain';
import { TEXTS } from './texts';
import { CAPTION } from './views/mappings';

const SIGNS = { add: '+', remove: '-', move: '>', change: '~' };

function show(value: Plain | undefined): string {
  // A whole mapping is best known by its caption.
  const caption = typeof value === 'object' ? value[CAPTION] : undefined;
  return excerpt(JSON.stringify(caption ?? value), 200);
}

function detailOf({ op, before, after, from = '', note }: Change): Phrase {
  if (op === 'move') return TEXTS.movedFrom({ path: excerpt(from) });
  if (op !== 'change') return show(op === 'add' ? after : before);
  if (after === undefined) return note ?? '';
  return joined([`${show(before)} -> ${show(after)}`, ...(note ? [' (', note, ')'] : [])], '');
}

export function changeLine(change: Change): Message {
  const place = change.path === '' ? TEXTS.wholeFile() : excerpt(change.path, 400);
  return joined([SIGNS[change.op], ' ', place, ': ', detailOf(change)], '');
}

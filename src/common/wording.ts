import { joined, type Message, type Phrase } from './messages';
import { isList, isRecord } from './records';
import { TEXTS } from './texts';

const LONGEST_EXCERPT = 120;
const CONTROL_CHARACTERS = /\p{Cc}/gu;

export function withoutControls(text: string): string {
  return text.replace(CONTROL_CHARACTERS, ' ');
}

/** Outside text made fit for one line of a log or terminal. */
export function excerpt(text: string, length = LONGEST_EXCERPT): string {
  return withoutControls(text.length > length ? `${text.slice(0, length - 1)}…` : text);
}

/** A name or other outside text in quotes, cut if it is long. */
export const quoted = (text: string): string => `"${excerpt(text, 60)}"`;

/** Names an unexpected value in an error without dumping it. */
export function describe(value: unknown): Phrase {
  if (typeof value === 'string') return quoted(value);
  if (value === undefined || value === null) return TEXTS.nothing();
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (isList(value)) return TEXTS.aList();
  if (Buffer.isBuffer(value)) return TEXTS.aBuffer();
  return isRecord(value) ? TEXTS.anObject() : TEXTS.valueOfType({ type: typeof value });
}

/** For logs and the command's output, which are English. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export const ITEMS_SHOWN = 10;

/** The first few of a list that may be long. `count` is its length, where only those few were kept. */
export function someOf(items: readonly Phrase[], count = items.length): Message {
  const shown = joined(items.slice(0, ITEMS_SHOWN));
  return count > ITEMS_SHOWN ? TEXTS.andMore({ items: shown, count: count - ITEMS_SHOWN }) : shown;
}
